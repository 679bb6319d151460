"""What a refresh changed: inputs, settings, patients and headline figures."""

import json
import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from eskd.base.errors import UsageError
from eskd.base.layout import Workspace
from eskd.base.sql import Connection, count
from eskd.trace.changed_patients import KINDS, find_changes
from eskd.trace.output import Row, each_row
from eskd.trace.pair import SIDES, open_pair, stored_columns

MODELS = ("mortality_model", "excess_mortality_model")
# Two fits to the same data can differ in their last digits.
TOLERANCE = 1e-9

Values = dict[str, Any]


@contextmanager
def compared(workspace: Workspace, limit: int | None) -> Iterator[Row]:
    """The object that ``--json`` prints, with up to ``limit`` patients of each kind.

    A part that cannot be compared is None. The patients can be read only inside the block.
    """
    if not workspace.warehouse.is_file():
        raise UsageError(
            f"There is no {workspace.warehouse}. Run `eskd build {workspace.root}` first."
        )
    if not workspace.previous.warehouse.is_file():
        yield {"has_previous": False}
        return
    with open_pair(workspace) as connection:
        yield _compare(connection, limit)


def _compare(connection: Connection, limit: int | None) -> Row:
    ends = [_first_row(connection, side, "registry.study_window") or {} for side in SIDES]
    study_ends = [end["study_end"] for end in ends if end.get("study_end")]
    kinds = find_changes(connection, study_ends if len(study_ends) == len(SIDES) else None)
    counts = {kind: count(connection, f"select count(*) from changed_{kind}") for kind in kinds}
    columns = [stored_columns(connection, side, "registry.patients") for side in SIDES]
    causes = {
        "files": _changes(*(_files(connection, side) for side in SIDES)),
        "vars": _changes(*(_build_info(connection, side, "var") for side in SIDES)),
        "versions": _changes(*(_build_info(connection, side, "version") for side in SIDES)),
        "patient_columns": _changes(*(dict.fromkeys(names, True) or None for names in columns)),
    }
    headlines = {
        "overview": _paired(*(_first_row(connection, side, "analysis.overview") for side in SIDES)),
        **{name: _paired(*(_terms(connection, side, name) for side in SIDES)) for name in MODELS},
    }
    older = _not_rebuilt(connection)
    for table in (table for table in headlines if f"analysis.{table}" in older):
        for row in headlines[table] or []:
            row["has_changed"] = row["has_changed"] or None
    started = [(_build_info(connection, side, "build") or {}).get("started_at") for side in SIDES]
    first_few = "" if limit is None else f"limit {limit}"
    return {
        "has_previous": True,
        "has_changed": any(counts.values())
        or any(causes.values())
        or (len(set(study_ends)) > 1)
        or any(row["has_changed"] for rows in headlines.values() for row in rows or []),
        "is_complete": kinds == set(KINDS)
        and None not in causes.values()
        and not older
        and all(stored_columns(connection, s, f"analysis.{t}") for s in SIDES for t in headlines),
        "not_rebuilt": older,
        "built_at": {"before": started[0], "after": started[1]},
        "study_end": {"before": ends[0].get("study_end"), "after": ends[1].get("study_end")},
        **causes,
        "patients": {
            kind: {
                "count": counts[kind],
                "patients": each_row(
                    connection, f"from changed_{kind} order by patient_id {first_few}"
                ),
            }
            if kind in kinds
            else None
            for kind in KINDS
        },
        **headlines,
    }


def _not_rebuilt(connection: Connection) -> list[str]:
    """The tables that the present warehouse's refresh left as they were."""
    tables = _rows(connection, SIDES[1], "meta.tables") or []
    return sorted(table["table_name"] for table in tables if table["is_older"])


def _first_row(connection: Connection, side: str, table: str) -> Values | None:
    return next(iter(_rows(connection, side, table) or []), None)


def _rows(connection: Connection, side: str, table: str) -> list[Row] | None:
    if not stored_columns(connection, side, table):
        return None
    return list(each_row(connection, f"from {side}.{table}"))


def _keyed(rows: list[Row] | None, key: str, columns: str) -> Values | None:
    if rows is None:
        return None
    return {row[key]: {name: row.get(name) for name in columns.split()} for row in rows}


def _files(connection: Connection, side: str) -> Values | None:
    rows = _rows(connection, side, "meta.manifest")
    return _keyed(rows, "file", "table_name sha256 rows_read rows_loaded rows_rejected")


def _terms(connection: Connection, side: str, model: str) -> Values | None:
    return _keyed(_rows(connection, side, f"analysis.{model}"), "term", "ratio lower upper")


def _build_info(connection: Connection, side: str, kind: str) -> Values | None:
    rows = _rows(connection, side, "meta.build_info")
    if rows is None:
        return None
    return {
        row["name"]: json.loads(row["value"]) if kind == "var" else row["value"]
        for row in rows
        if row["kind"] == kind
    }


def _changes(before: Values | None, after: Values | None) -> list[Row] | None:
    if before is None or after is None:
        return None
    return [
        {"name": name, "before": before.get(name), "after": after.get(name)}
        for name in sorted(before | after)
        if before.get(name) != after.get(name)
    ]


def _paired(before: Values | None, after: Values | None) -> list[Row] | None:
    """Every figure of either side. Whether it changed is null if a side lacks the table."""
    if before is None and after is None:
        return None
    is_comparable = before is not None and after is not None
    before, after = before or {}, after or {}
    return [
        {
            "name": name,
            "before": before.get(name),
            "after": after.get(name),
            "has_changed": not _same(before.get(name), after.get(name)) if is_comparable else None,
        }
        for name in after | before
    ]


def _same(before: Any, after: Any) -> bool:
    if isinstance(before, dict) and isinstance(after, dict):
        return all(_same(before[name], after[name]) for name in before)
    if isinstance(before, float) and isinstance(after, float):
        both_nan = math.isnan(before) and math.isnan(after)
        return both_nan or math.isclose(before, after, rel_tol=TOLERANCE)
    return bool(before == after)
