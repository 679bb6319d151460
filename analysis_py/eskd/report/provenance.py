"""When and from what the warehouse was built, and how its checks went."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from eskd.base.sql import Connection, has_table, records
from eskd.report.checks import Checks, for_readers

# models/quality/opening_checks.sql has these. They come before every other warning.
SURVIVORS_CHECK = "opened_with_survivors"
OPENING_CHECKS = (SURVIVORS_CHECK, "opened_with_new_patients")


@dataclass(frozen=True)
class Provenance:
    """``study_end`` is a month: its day is often the date of one patient's record."""

    is_synthetic: bool
    older_tables: set[str]
    rebuilt_tables: set[str]
    overrides: list[dict[str, Any]]
    study_start: str | None
    study_end: str
    counts_unobserved_time: bool
    built_at: str | None
    version: str
    files: list[dict[str, Any]]
    # None if they were not run.
    checks: Checks | None


def older_tables(connection: Connection) -> list[str]:
    """Those that the last refresh did not rebuild."""
    return _tables(connection, "is_older")


def _tables(connection: Connection, condition: str) -> list[str]:
    if not has_table(connection, "meta.tables"):
        return []
    query = f"select table_name from meta.tables where {condition} order by 1"
    return [name for (name,) in connection.execute(query).fetchall()]


def read_overrides(connection: Connection) -> list[dict[str, Any]]:
    """Each shipped model that was last built from a file of the workspace, with the file's hash."""
    if not has_table(connection, "meta.overrides"):
        return []
    return records(connection, "select model, file, sha256 from meta.overrides order by model")


def read_provenance(connection: Connection) -> Provenance:
    (overview,) = records(connection, "from analysis.overview")
    start = overview.get("study_start")
    info = {}
    if has_table(connection, "meta.build_info"):
        info = dict(connection.execute("select name, value from meta.build_info").fetchall())
    checks = None
    if has_table(connection, "quality.checks"):
        checks = records(connection, "from quality.checks order by check_name")
    started = info.get("started_at")
    return Provenance(
        is_synthetic=bool(overview["is_synthetic"]),
        older_tables=set(older_tables(connection)),
        rebuilt_tables=set(_tables(connection, "not is_older")),
        overrides=read_overrides(connection),
        study_end=f"{overview['study_end']:%B %Y}",
        study_start=start and f"{start.day} {start:%B %Y}",
        counts_unobserved_time=any(
            check["check_name"] == SURVIVORS_CHECK and check["status"] == "warn"
            for check in checks or []
        ),
        built_at=started and f"{datetime.fromisoformat(started):%d %B %Y, %H:%M} UTC",
        version=info.get("eskd-warehouse", ""),
        files=records(connection, "select file, sha256 from meta.manifest order by 1"),
        checks=None if checks is None else for_readers(checks),
    )
