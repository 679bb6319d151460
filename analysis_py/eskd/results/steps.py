"""Reading a curve that has a row for each exit day on other days, as SQL."""

from collections.abc import Collection, Sequence

from eskd.base.sql import identifier
from eskd.results.kinds import FROM_ORIGIN, Kind


def has_exit_days(kind: Kind, columns: Collection[str]) -> bool:
    """A table that has ``remaining`` was made for chosen days."""
    is_counted = {"at_risk", "events"} <= {*columns} and "remaining" not in columns
    return kind.start is not None and is_counted


def missing_steps(kind: Kind, table: str, keys: Sequence[str], columns: Collection[str]) -> str:
    """A query for the number of rows at which the curve moves more than their events can explain.

    Rows before them have been filtered out, so the curve is not known between its rows.
    """
    prefix = "weighted_" * ({"weighted_events", "weighted_at_risk"} <= {*columns})
    return f"""
        select count(*) from (
            select 1 from {table}
            qualify abs({kind.value} - lag({kind.value}, 1, {kind.start}) over ({_along(keys)}))
                > 1e-9 + {prefix}events / {prefix}at_risk
        )"""


def on_days(
    kind: Kind, table: str, keys: Sequence[str], columns: Collection[str], days: Sequence[int]
) -> str:
    """A query for each curve on those of the ``days`` that it reaches, with its events so far.

    The table does not say when patients entered, so ``at_risk`` is null between two rows if some
    did. ``remaining`` is then the number that stayed after the first of those rows.
    """
    estimates = kind.held("estimates", columns)
    flags = [FROM_ORIGIN] * (FROM_ORIGIN in columns)
    quoted = [identifier(key) for key in keys]
    groups = "".join(f"{key}, " for key in quoted)
    staying = "at_risk - events - censored" if "censored" in columns else "null"
    starts = [f"{kind.start} as {name}" for name in estimates]
    starts += [f"arg_min({name}, day) as {name}" for name in flags]
    is_closed = " and ".join(["(eskd_stays is not null or eskd_is_last)", *flags])
    matched = "".join(f"reached.{key} is not distinct from steps.{key} and " for key in quoted)
    return f"""
with exits as (
    select {groups}day, at_risk, {", ".join([*estimates, *flags])},
        sum(events) over curve as events,
        coalesce({staying}, least(at_risk - events, lead(at_risk, 1, 0) over curve)) as remaining,
        if({staying} = lead(at_risk) over curve, {staying}, null) as eskd_stays,
        lead(day) over curve is null as eskd_is_last
    from {table} window curve as ({_along(keys)})
),
steps as (
    from exits
    union all by name
    select {groups}0 as day, 0 as events, {", ".join(starts)}, arg_min(at_risk, day) as remaining,
        if(bool_and({is_closed}), arg_min(at_risk, day), null) as eskd_stays
    from exits group by all having min(day) > 0
),
reached as (
    select * from (select {groups}max(day) as eskd_last_day from exits group by all)
    join unnest({list(days)}) as days (day) on day <= eskd_last_day
)
select steps.* exclude (eskd_stays, eskd_is_last) replace (
    reached.day as day, cast(events as bigint) as events,
    if(reached.day = steps.day and steps.day <> 0, at_risk, eskd_stays) as at_risk
)
from reached asof join steps on {matched}reached.day >= steps.day"""


def _along(keys: Sequence[str]) -> str:
    return f"partition by {', '.join(map(identifier, keys)) or 'true'} order by day"
