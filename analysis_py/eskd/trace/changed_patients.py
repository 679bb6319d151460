"""The patients who differ between two warehouses. It is all SQL, so that millions fit.

Each kind of change is a temporary table of patient_id, before, after and detail.
"""

from collections.abc import Iterator
from datetime import date

from eskd.base.sql import Connection, identifier, literal
from eskd.trace.pair import SIDES, both_have, stored_columns

KINDS = {
    "added": "Patients added",
    "removed": "Patients removed",
    "exclusions": "Other exclusions changed",
    "first_service_dates": "First service dates changed",
    "initial_modalities": "Initial modalities changed",
    "deaths": "Deaths changed",
    "other_columns": "Other patient columns changed",
    "grafts": "Grafts changed",
    "histories": "Histories changed",
    "stable_histories": "Stable histories changed",
    "deaths_between_ends": "Deaths between the two study ends",
    "histories_between_ends": "Histories with a change only between the two study ends",
    "histories_moved_end": "Histories whose last period only follows the study's end",
}
_NAMED_COLUMNS = ("patient_id", "first_service_date", "initial_modality", "death_date")
_BOTH = "earlier.registry.patients as a join later.registry.patients as b using (patient_id)"

Query = tuple[str, str]


def find_changes(connection: Connection, study_ends: list[date] | None) -> set[str]:
    """Make the table ``changed_<kind>`` for each kind that can be compared, and name those."""
    if not both_have(connection, "registry.patients", " ".join(_NAMED_COLUMNS)):
        return set()
    connection.execute(f"create temp table stayed as select patient_id from {_BOTH}")
    # Up to the earlier end, both warehouses describe the same days.
    first_end, last_end = (f"date '{pick(study_ends or [date.max])}'" for pick in (min, max))
    queries = dict(
        [
            *_membership(connection),
            *_patient_columns(connection, first_end),
            *_grafts(connection, first_end),
            *_histories(connection, first_end, last_end),
        ]
    )
    for kind, query in queries.items():
        connection.execute(
            f"create temp table changed_{kind} as "
            f'from ({query}) as changed (patient_id, "before", "after", detail)'
        )
    return {kind for kind in queries if study_ends or not kind.endswith(("_ends", "_end"))}


def _membership(connection: Connection) -> Iterator[Query]:
    has_reasons = both_have(connection, "registry.exclusions", "patient_id reason")
    reasons = {
        side: f"(select patient_id, string_agg(reason, ', ' order by reason) as reason "
        f"from {side}.registry.exclusions group by patient_id)"
        if has_reasons
        else "(select null::varchar as patient_id, null::varchar as reason)"
        for side in SIDES
    }
    absent = "'not in the inputs'" if has_reasons else "'not in the registry'"
    outside = f"coalesce('excluded: ' || reason, {absent})"
    inside = "'first service ' || first_service_date"
    for kind, (has, lacks), values in (
        ("added", SIDES[::-1], f"{outside}, {inside}"),
        ("removed", SIDES, f"{inside}, {outside}"),
    ):
        query = f"""
            select patient_id, {values}, null
            from (select patient_id, first_service_date from {has}.registry.patients)
            anti join stayed using (patient_id) left join {reasons[lacks]} using (patient_id)"""
        yield kind, query
    if has_reasons:
        query = f"""
            select patient_id, a.reason, b.reason, null
            from {reasons["earlier"]} as a full join {reasons["later"]} as b using (patient_id)
            where a.reason is distinct from b.reason and patient_id not in (
                select patient_id from earlier.registry.patients
                union all select patient_id from later.registry.patients
            )"""
        yield "exclusions", query


def _patient_columns(connection: Connection, first_end: str) -> Iterator[Query]:
    for kind, column, condition in (
        ("first_service_dates", "first_service_date", "true"),
        ("initial_modalities", "initial_modality", "true"),
        ("deaths", "death_date", f"least(a.death_date, b.death_date) <= {first_end}"),
        ("deaths_between_ends", "death_date", f"least(a.death_date, b.death_date) > {first_end}"),
    ):
        query = f"""
            select patient_id, a.{column}, b.{column}, null from {_BOTH}
            where a.{column} is distinct from b.{column} and {condition}"""
        yield kind, query

    earlier, later = (stored_columns(connection, side, "registry.patients") for side in SIDES)
    # These follow from the named columns, and would list their patients again.
    skipped = {
        *(*_NAMED_COLUMNS, "first_service_rule", "first_service_source"),
        *("initial_modality_source", "death_date_rule", "death_date_source"),
    }
    # As text, since a user's column can change its type.
    differs = {
        name: "a.{0}::varchar is distinct from b.{0}::varchar".format(identifier(name))
        for name in later
        if name in earlier and name not in skipped
    }
    if differs:
        before, after = (
            ", ".join(
                f"case when {test} then {literal(name + ' ')} "
                f"|| coalesce({side}.{identifier(name)}::varchar, 'blank') end"
                for name, test in differs.items()
            )
            for side in "ab"
        )
        query = f"""
            select patient_id, concat_ws(', ', {before}), concat_ws(', ', {after}), null
            from {_BOTH} where {" or ".join(differs.values())}"""
        yield "other_columns", query


def _grafts(connection: Connection, first_end: str) -> Iterator[Query]:
    columns = "patient_id transplant_date failure_date donor_type"
    if both_have(connection, "registry.transplants", columns):
        earlier, later = (
            f"""
            select patient_id, string_agg(concat_ws(
                ' ', transplant_date, donor_type,
                case when failure_date <= {first_end} then 'failed ' || failure_date end
            ), ', ' order by transplant_date) as grafts
            from {side}.registry.transplants semi join stayed using (patient_id)
            where transplant_date <= {first_end} group by patient_id"""
            for side in SIDES
        )
        query = f"""
            select patient_id, a.grafts, b.grafts, null
            from ({earlier}) as a full join ({later}) as b using (patient_id)
            where a.grafts is distinct from b.grafts"""
        yield "grafts", query


def _histories(connection: Connection, first_end: str, last_end: str) -> Iterator[Query]:
    revised = f"first_day <= {first_end}"
    only_follows = f"periods = 1 and shared_period_end is not distinct from {last_end}"
    for table, state, kinds in (
        (
            "treatment_periods",
            ["modality", "facility_id"],
            {
                "histories": revised,
                "histories_between_ends": f"not {revised} and not ({only_follows})",
                "histories_moved_end": f"not {revised} and {only_follows}",
            },
        ),
        ("stable_treatment_periods", ["modality"], {"stable_histories": revised}),
    ):
        columns = " ".join(["patient_id", "start_date", "end_date", *state])
        if both_have(connection, f"registry.{table}", columns):
            connection.execute(f"create temp table first_{table} as {_first_days(table, state)}")
            for kind, condition in kinds.items():
                yield kind, _periods_on_first_day(table, state, condition)


def _first_days(table: str, state: list[str]) -> str:
    """For each patient whose periods differ, the first day on which they do."""
    alike = " and ".join(f"a.{name} is not distinct from b.{name}" for name in state)
    return f"""
        select
            patient_id,
            min(case when {alike} then least(a.end_date, b.end_date) + 1 else start_date end)
                as first_day,
            count(*) as periods,
            max(greatest(a.end_date, b.end_date)) filter ({alike}) as shared_period_end
        from earlier.registry.{table} as a
        full join later.registry.{table} as b using (patient_id, start_date)
        where (a.end_date is distinct from b.end_date or not ({alike}))
            and patient_id in (from stayed)
        group by patient_id"""


def _periods_on_first_day(table: str, state: list[str], condition: str) -> str:
    """Each side's period on that day, or its last if the history has ended by then."""
    earlier, later = (
        f"""
        select patient_id, arg_max(
            concat_ws(' at ', {", ".join(state)}) || ', ' || start_date || ' to ' || end_date,
            start_date
        ) as period
        from {side}.registry.{table} join first_{table} using (patient_id)
        where start_date <= first_day and {condition} group by patient_id"""
        for side in SIDES
    )
    return f"""
        select patient_id, a.period, b.period, 'differs from ' || first_day
        from first_{table}
        left join ({earlier}) as a using (patient_id) left join ({later}) as b using (patient_id)
        where {condition}"""
