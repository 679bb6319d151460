"""The roles and chart of an estimator's table, which is known by its columns."""

from collections.abc import Sequence

from eskd.base.errors import InputError
from eskd.base.sql import Connection, count, identifier
from eskd.charts.figure import KINDS
from eskd.charts.labels import CURVE_DAYS
from eskd.report.declaration import Declaration
from eskd.report.known_results import GAPS, Known
from eskd.results.kinds import FROM_ORIGIN, NUMBERED_GROUPS, POSITION, ROLES, Kind, kind_of
from eskd.results.steps import has_exit_days, missing_steps, on_days

_GROUP_TYPES = ("varchar", "enum", "boolean")


def recognise_estimator(
    connection: Connection, table: str, columns: Sequence[str], given: Declaration, place: str
) -> Known | None:
    """None if the YAML gives a role to the estimate, and so describes the table itself.

    A role that it gives to any other column holds.
    """
    taken = {name for role in (*ROLES, "left_out") for name in getattr(given, role)}
    kind = kind_of(columns)
    if not kind or kind.value in taken or {*columns} <= taken:
        return None
    source = kind.source(table)
    rows = connection.sql(f"from {source}")
    _require_counts(kind, rows.columns, place)
    groups = [
        name
        for name, held in zip(rows.columns, rows.types, strict=True)
        if name not in kind.columns and not name.startswith("eskd_")
        if name in given.labels
        or (name not in taken and (held.id in _GROUP_TYPES or name in NUMBERED_GROUPS))
    ]
    roles = {role: [n for n in kind.held(role, rows.columns) if n not in taken] for role in ROLES}
    labels = roles["labels"] = [*groups, *kind.held("labels", rows.columns)]
    if has_exit_days(kind, columns):
        source = _on_grid(connection, kind, table, labels[:-1], columns, place)
        roles["guards"].append("remaining")
    shown = {name for names in roles.values() for name in names}
    left_out = [name for name in columns if name in kind.columns - shown - taken]
    declared = {**kind.report, **roles, "left_out": left_out}
    declared |= {"order_by": [POSITION] * kind.ordered, "unit": _unit(connection, kind, table)}
    if FROM_ORIGIN in columns and rows.filter(f"not {FROM_ORIGIN}").limit(1).fetchall():
        blanks = ", ".join(f"if({FROM_ORIGIN}, {n}, null) as {n}" for n in roles["estimates"])
        source = f"(select * replace ({blanks}) from {source})"
        declared["footnote"] = f"{declared.get('footnote', '')} {GAPS}".strip()
    if "sums_over" in declared or "shape" not in declared:
        declared["sums_over"] = [*groups, *kind.held("sums_over", labels)]
    varying = [name for name in labels if _varies(connection, source, name)]
    declared["layout"] = _layout(kind, varying or labels, [*shown, *taken], given)
    is_guarded = {"counts", "guards"} & kind.report.keys()
    return Known(kind.name, declared, source, is_guarded=bool(is_guarded))


def _require_counts(kind: Kind, held: Sequence[str], place: str) -> None:
    needed = [*kind.report.get("counts", ()), *kind.report.get("guards", ())]
    if lacking := [name for name in needed if name not in held]:
        raise InputError(
            f"{place}: an estimate that rests on a few patients could not be hidden without these "
            f"columns: {', '.join(lacking)}. Keep all that the estimator gives. For a curve on "
            "chosen days, use eskd.survival_by or eskd.incidence_by."
        )


def _on_grid(
    connection: Connection,
    kind: Kind,
    table: str,
    keys: Sequence[str],
    columns: Sequence[str],
    place: str,
) -> str:
    """A row for each exit day would date single patients' exits."""
    if count(connection, missing_steps(kind, table, keys, columns)):
        raise InputError(
            f"{place}: some days of the curve have been left out, so it cannot be drawn. Keep "
            "every day up to the last that you want, and every column that tells two curves apart."
        )
    return f"({on_days(kind, table, keys, columns, CURVE_DAYS)})"


def _unit(connection: Connection, kind: Kind, table: str) -> str:
    rows = connection.sql(f"from {table}")
    held = {n: rows.project(n).distinct().fetchall() for n in kind.stated if n in rows.columns}
    return kind.unit({name: values[0][0] for name, values in held.items() if len(values) == 1})


def _varies(connection: Connection, source: str, label: str) -> bool:
    values = f"select distinct {identifier(label)} from {source}"
    return count(connection, f"select count(*) from ({values})") > 1


def _layout(
    kind: Kind, labels: Sequence[str], columns: Sequence[str], given: Declaration
) -> dict[str, str]:
    """A table with nothing to set its rows against has no chart."""
    chosen = given.options
    if chosen.get("chart", kind.chart) not in KINDS:
        return {}
    layout = kind.layout(labels, columns, chosen)
    first = KINDS[layout["chart"]].places[:1]
    return layout if first == ("series",) or all(map(layout.get, first)) else {}
