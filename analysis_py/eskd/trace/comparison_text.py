"""A comparison of two warehouses as lines of text."""

import json
import shlex
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from eskd.base.layout import Workspace
from eskd.trace.changed_patients import KINDS
from eskd.trace.comparison import MODELS
from eskd.trace.output import NOT_AVAILABLE, Row, aligned

_NOT_REBUILT = "not rebuilt"
# The table in which each part of a comparison is found, where that is not registry.patients.
_TABLES = {
    "files": "meta.manifest",
    "vars": "meta.build_info",
    "versions": "meta.build_info",
    "exclusions": "registry.exclusions",
    "grafts": "registry.transplants",
    "histories": "registry.treatment_periods",
    "stable_histories": "registry.stable_treatment_periods",
}


def describe_comparison(comparison: Row, folder: Path) -> Iterator[str]:
    if not comparison["has_previous"]:
        yield f"There is no previous warehouse to compare with: {Workspace(folder).previous.root}"
        yield "holds one once a build has replaced an earlier warehouse."
        return
    built = {side: time or NOT_AVAILABLE for side, time in comparison["built_at"].items()}
    yield f"Before: built {built['before']}. After: built {built['after']}."
    if not comparison["has_changed"] and comparison["is_complete"]:
        yield "Nothing changed in the inputs, vars, versions, patients or headline figures."
        return
    if older := comparison["not_rebuilt"]:
        yield f"The last build was partial, and {len(older):,} tables were {_NOT_REBUILT}."
        yield "A whole build may change what they show. meta.tables lists them."
    if not comparison["is_complete"]:
        yield f'What either warehouse lacks, as after a partial build, is "{NOT_AVAILABLE}".'
    if not comparison["has_changed"]:
        yield "Nothing changed in what can be compared."
    yield ""
    yield from _causes(comparison)
    yield ""
    yield from _patients(comparison, folder)
    for table in ("overview", *MODELS):
        yield ""
        yield from _headlines(table, comparison[table], f"analysis.{table}" in older)


def _causes(comparison: Row) -> Iterator[str]:
    for part, title, say in (
        ("files", "Input files", _file),
        ("vars", "Vars", lambda row: _arrow(*map(json.dumps, (row["before"], row["after"])))),
        ("versions", "Versions", lambda row: _arrow(row["before"], row["after"])),
        ("patient_columns", "Patient columns", lambda row: "added" if row["after"] else "removed"),
    ):
        changes = comparison[part]
        if changes is None:
            yield f"{title} changed: {NOT_AVAILABLE}"
        elif not changes and part in _TABLES and _is_older(comparison, part):
            yield f"{title} changed: {_NOT_REBUILT}"
        elif changes or part != "patient_columns":
            yield f"{title} changed: {len(changes):,}"
            yield from aligned((row["name"], say(row)) for row in changes)
    if _has_end_moved(comparison):
        yield f"The study's end moved: {_arrow(*comparison['study_end'].values())}"


def _is_older(comparison: Row, part: str) -> bool:
    return _TABLES.get(part, "registry.patients") in comparison["not_rebuilt"]


def _has_end_moved(comparison: Row) -> bool:
    before, after = comparison["study_end"].values()
    return bool(before and after and before != after)


def _file(change: Row) -> str:
    before, after = change["before"], change["after"]
    if not (before and after):
        return f"{'added' if after else 'removed'}, {_figure((before or after)['rows_read'])} rows"
    content = "same content" if before["sha256"] == after["sha256"] else "content changed"
    rest = [
        f"{name} {_arrow(_figure(before[name]), _figure(after[name]))}"
        for name in before
        if name != "sha256" and before[name] != after[name]
    ]
    return ", ".join([content, *(rest or ["same number of rows"])])


def _patients(comparison: Row, folder: Path) -> Iterator[str]:
    example, is_cut = None, False
    for kind, title in KINDS.items():
        changes = comparison["patients"][kind]
        if kind.endswith(("_ends", "_end")) and not _has_end_moved(comparison):
            continue
        if changes is None:
            yield f"{title}: {NOT_AVAILABLE}"
            continue
        if not changes["count"] and _is_older(comparison, kind):
            yield f"{title}: {_NOT_REBUILT}"
            continue
        yield f"{title}: {changes['count']:,}"
        unlisted = changes["count"]
        for row in changes["patients"]:
            detail = f" ({row['detail']})" if row["detail"] else ""
            yield f"  {row['patient_id']}: {_arrow(row['before'], row['after'])}{detail}"
            unlisted -= 1
            if example is None and kind not in ("removed", "exclusions"):
                example = row["patient_id"]
        if unlisted:
            is_cut = True
            yield f"  and {unlisted:,} more"
    if is_cut:
        yield "--all lists every patient."
    if example:
        guard = ["--"] if example.startswith("-") else []
        command = shlex.join(["eskd", "explain", *guard, str(folder), example])
        yield f"For a patient's records and rules: {command}"
        yield f"Give the folder {Workspace(folder).previous.root} to see them as they were."


def _headlines(table: str, rows: list[Row] | None, is_older: bool) -> Iterator[str]:
    title = f"analysis.{table}" + (", ratios with 95% limits" if table in MODELS else "")
    if not rows:
        yield f"{title}: {NOT_AVAILABLE}"
    elif is_older and not any(row["has_changed"] for row in rows):
        yield f"{title}: {_NOT_REBUILT}"
    elif table in MODELS and all(row["has_changed"] is False for row in rows):
        yield f"{title}: unchanged"
    else:
        yield title
        lines = [
            (
                row["name"],
                *(_figure(row[side], row["name"]) for side in ("before", "after")),
                "changed" if row["has_changed"] else "",
            )
            for row in rows
            if row["before"] or row["after"] or not row["name"].startswith(("is_", "no_"))
        ]
        yield from aligned([("", "before", "after", ""), *lines])


def _figure(value: Any, name: str = "") -> str:
    if value is None:
        return "none" if name.endswith("_reason") else NOT_AVAILABLE
    if isinstance(value, dict):
        if None in value.values():
            return "no finite estimate"
        return "{ratio:#.5g} ({lower:#.5g} to {upper:#.5g})".format_map(value)
    if isinstance(value, float):
        return f"{value:,.2f}"
    return f"{value:,}" if type(value) is int else str(value)


def _arrow(before: object, after: object) -> str:
    return " -> ".join("none" if value is None else str(value) for value in (before, after))
