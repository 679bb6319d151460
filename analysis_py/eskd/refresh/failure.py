"""What a failed refresh leaves to read: the error, the checks and the Data Docs."""

import csv
import errno
import os
import shutil
from contextlib import suppress

import duckdb

from eskd.base.errors import EskdError
from eskd.base.layout import Workspace
from eskd.base.query import open_warehouse
from eskd.base.sql import has_table
from eskd.base.text import spreadsheet_safe

_COLUMNS = ("check_name", "status", "failing_rows", "checked_rows", "message")
_FULL_DISK = (os.strerror(errno.ENOSPC), "Disk quota exceeded", "not enough space on the disk")
# A build that stops for lack of space leaves less than this.
_NEARLY_FULL_BYTES = 2**20


def record_failure(workspace: Workspace, error: Exception) -> str:
    """Returns the message for the user. It frees the scratch space before it writes anything."""
    lines, checks = [str(error)], _checks(workspace.draft)
    is_full = shutil.disk_usage(workspace.root).free < _NEARLY_FULL_BYTES
    if is_full or any(words in lines[0] for words in _FULL_DISK):
        # The first fault is enough: the rest follow from it.
        lines = [
            lines[0].partition("\n")[0],
            f"The disk of {workspace.root} is full. A refresh needs room for a second warehouse "
            "and for DuckDB's working files. Free some, and run it again.",
        ]
    # dbt has reported its own tests and the feed checks already.
    lines += [
        f"The check {name} failed: {message}."
        for name, status, *_, message in checks
        if status == "fail" and not name.startswith(("dbt_", "feed_"))
    ]
    _free_scratch(workspace)
    forget_failure(workspace)
    with suppress(OSError):
        _write(workspace, "\n".join(lines), checks)
    if workspace.warehouse.exists():
        lines.append("The last warehouse is unchanged.")
    if (workspace.failure / "checks.csv").exists():
        lines.append(f"The checks are in {workspace.failure / 'checks.csv'}.")
    if workspace.log_file.exists():
        lines.append(f"dbt's log is {workspace.log_file}.")
    return "\n".join(lines)


def forget_failure(workspace: Workspace) -> None:
    shutil.rmtree(workspace.failure, ignore_errors=True)


def _free_scratch(workspace: Workspace) -> None:
    """Only the Data Docs stay. The disk may have filled before the warehouse was begun."""
    draft = workspace.draft
    paths = {*workspace.scratch.glob("*"), *draft.root.glob("*")} - {draft.root, draft.data_docs}
    for path in paths:
        if path.is_dir():
            shutil.rmtree(path, ignore_errors=True)
        else:
            path.unlink(missing_ok=True)


def _checks(draft: Workspace) -> list[tuple[str, str, int, int, str]]:
    with suppress(EskdError, duckdb.Error), open_warehouse(draft.warehouse) as connection:
        if has_table(connection, "quality.checks"):
            return connection.execute(
                f"select {', '.join(_COLUMNS)} from quality.checks "
                "order by status <> 'fail', contains(message, 'did not run'), check_name"
            ).fetchall()
    return []


def _write(
    workspace: Workspace, message: str, checks: list[tuple[str, str, int, int, str]]
) -> None:
    folder = workspace.failure
    folder.mkdir(parents=True)
    if workspace.draft.data_docs.exists():
        shutil.move(workspace.draft.data_docs, folder)
    (folder / "error.txt").write_text(f"{message}\n", encoding="utf-8")
    if checks:
        with (folder / "checks.csv").open("w", newline="", encoding="utf-8-sig") as file:
            csv.writer(file).writerows([_COLUMNS, *(map(spreadsheet_safe, row) for row in checks)])
