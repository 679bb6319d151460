"""A declared table's layout, checked against the table before any of it is shown."""

from collections.abc import Mapping, Sequence

from eskd.base.errors import InputError, suggest
from eskd.base.sql import Connection, count, has_table, identifier, records
from eskd.charts.figure import KINDS
from eskd.report.catalog import Layout, relations_text
from eskd.report.declaration import Declaration
from eskd.report.estimator_results import recognise_estimator
from eskd.report.known_results import recognise
from eskd.report.table_options import TABLE_OPTIONS, check_table_options
from eskd.results.kinds import COLUMN_OPTIONS, ROLES

_EXAMPLE = "`labels: [year]`, `counts: [deaths]` and `estimates: [rate, lower, upper]`"
_CHARTS = (
    *("trend", "columns", "band", "ratio_band", "bars", "intervals", "forest", "heat_map"),
    "funnel",
)
_SHAPED_CHARTS = {"curve": ("curve", "line", "stacked"), "chain": ("attrition",)}
_COLUMN_OPTIONS = (*COLUMN_OPTIONS, "colour", "show", "across")
_OTHER_OPTIONS = (
    *("chart", "panels", "scales", "unit", "join"),
    *("whole_years", "years", "adjusted", "predicted"),
)


def describe_table(
    connection: Connection, unique_id: str, table: str, given: Declaration, place: str
) -> tuple[Layout, Declaration]:
    """The layout, and the declaration with all that a macro's result need not say.

    Raises InputError, naming ``place``, if the table may not leave the warehouse.
    """
    relation = ".".join(map(identifier, table.split(".", 1)))
    held = connection.sql(f"from {relation}")
    columns = [name for name in held.columns if not name.startswith("eskd_")]
    if "patient_id" in map(str.lower, columns):
        raise _holds_ids(place, "patient_id")
    own = given.model_dump(exclude_unset=True)
    source = relation
    if known := recognise(connection, unique_id, columns):
        source = known.source.replace("{}", relation, 1)
    elif known := recognise_estimator(connection, relation, columns, given, place):
        source = known.source
    if known:
        added = {r: [*own.get(r, ()), *known.declared.get(r, ())] for r in (*ROLES, "left_out")}
        is_redrawn = given.chart and given.chart != known.declared["layout"].get("chart")
        options = {} if is_redrawn else known.declared["layout"]
        roles = {role: list(dict.fromkeys(names)) for role, names in added.items()}
        given = Declaration(**known.declared | own | roles | {"layout": options | given.layout})
    _require_roles(given, columns, connection.sql(f"from {source}").columns, place)
    if not ((known and known.is_guarded) or given.counts or given.guards or "guards" in own):
        raise InputError(
            f"{place}: the table has no count, so an estimate that rests on a few patients could "
            "not be hidden. Add the count under counts, or under guards if it is not to be shown. "
            "If no estimate rests on patients, write `guards: []`."
        )
    _require_numbers(connection, source, given, place)
    _require_no_ids(connection, source, given, place)
    layout = Layout(
        table,
        keys=given.labels,
        **given.model_dump(include={*ROLES[1:], "order_by", "sums_over", "footnote"}),
        parts=relations_text(given.parts),
        rests_on=relations_text(given.rests_on),
        shape="baseline" if known and known.kind == "baseline_table" else given.shape,
        source=source,
    )
    return layout, given


def chart_options(given: Mapping[str, str], layout: Layout, place: str) -> dict[str, str]:
    """The options of an item. What they leave open follows from the order of the columns."""
    options, known = dict(given), (*_COLUMN_OPTIONS, *_OTHER_OPTIONS, *TABLE_OPTIONS)
    for name in options.keys() - set(known):
        raise InputError(f"{place}: a layout has no option {name}. Use: {', '.join(known)}.")
    charts = _SHAPED_CHARTS.get(layout.shape or "", _CHARTS)
    if (chart := options.get("chart")) and chart not in charts:
        raise InputError(f"{place}: this table has no chart {chart}. Use: {', '.join(charts)}.")
    if chart:
        value, places = KINDS[chart].role, () if layout.shape else KINDS[chart].places
        figures = [name for name in layout.estimates if name != "person_years"]
        options.setdefault(value, next(iter([*figures, *layout.counts]), ""))
        used = ",".join(options.values()).split(",")
        labels = [name for name in layout.keys if name not in used]
        options |= dict(zip([name for name in places if name not in options], labels, strict=False))
        needed = (value, *places[: 2 if chart == "heat_map" else 1])
        if options[value] not in layout.numbers or not all(map(options.get, needed)):
            raise InputError(
                f"{place}: the chart {chart} needs a layout with {' and '.join(needed)}, "
                f"where {value} is a count or an estimate."
            )
    shown = [*layout.labels, *layout.numbers]
    for option in _COLUMN_OPTIONS:
        named = filter(None, options.get(option, "").split(","))
        _require_among(list(named), shown, f"{place}: {option} in its layout")
    if not options.get("panels", "1").isdigit():
        raise InputError(f"{place}: panels in its layout must be a whole number.")
    check_table_options(options, layout, place)
    return options


def _require_roles(given: Declaration, own: list[str], held: list[str], place: str) -> None:
    with_roles = [name for role in ROLES for name in getattr(given, role)]
    _require_among(with_roles, held, f"{place}: report")
    if lacking := [name for name in own if name not in (*with_roles, *given.left_out)]:
        raise InputError(
            f"{place}: these columns have no role, so their small counts could not be protected: "
            f"{', '.join(lacking)}. Under report, list each among the labels, counts, estimates "
            f"or left_out, as in {_EXAMPLE}."
        )
    for name in (name for name in with_roles if with_roles.count(name) > 1):
        raise InputError(f"{place}: the column {name} has two roles. Keep one.")
    _require_among(given.order_by, held, f"{place}: order_by")
    _require_among(given.sums_over, given.labels, f"{place}: sums_over")
    counted = [*given.counts, *given.guards]
    parts = [name for whole, names in given.parts.items() for name in (whole, *names)]
    _require_among([*parts, *given.rests_on], counted, f"{place}: parts or rests_on")
    _require_among([term.count for term in given.sums], counted, f"{place}: sums")
    needed = {"curve": "day at_risk events", "chain": "step criterion removed remaining"}
    _require_among(needed.get(given.shape or "", "").split(), with_roles, f"{place}: its shape")


def _require_among(names: Sequence[str], known: Sequence[str], subject: str) -> None:
    for name in (name for name in names if name not in known):
        raise InputError(
            f"{subject} needs a column {name}.{suggest(name, known)} "
            f"The columns that it can use are: {', '.join(known) or 'none'}."
        )


def _require_numbers(connection: Connection, source: str, given: Declaration, place: str) -> None:
    for name in (*given.counts, *given.guards, *given.estimates):
        value, is_count = identifier(name), name not in given.estimates
        kind = connection.sql(f"select {value} from {source}").types[0].id
        is_number = "int" in kind.replace("interval", "") or kind in ("double", "float", "decimal")
        faults = f"select count(*) from {source} where {value} < 0 or {value} % 1 <> 0"
        if not is_number or (is_count and count(connection, faults)):
            raise InputError(
                f"{place}: {name} must hold {'whole numbers from 0' if is_count else 'numbers'} "
                "to have its role. Give it another, or change the column."
            )


def _require_no_ids(connection: Connection, source: str, given: Declaration, place: str) -> None:
    """An id under another name. A centre's id may look like one, but has several patients."""
    if not has_table(connection, "registry.patients"):
        return
    largest = ", ".join(["0", *map(identifier, (*given.counts, *given.guards))])
    for name in map(identifier, (*given.labels, *given.notes)):
        (found,) = records(
            connection,
            f"""select bool_and(typeof({name}) = 'VARCHAR' and {name}::text in (
                select patient_id from registry.patients
            )) and max(greatest({largest})) <= 1 as is_id from {source}""",
        )
        if found["is_id"]:
            raise _holds_ids(place, name)


def _holds_ids(place: str, column: str) -> InputError:
    return InputError(
        f"{place}: the column {column} holds patients' ids, which never go into the report. Give "
        "`report` to a model that sums the patients, such as one made by eskd.baseline_table."
    )
