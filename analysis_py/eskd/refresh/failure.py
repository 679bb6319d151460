"""What a failed refresh leaves to read: the error, the checks and the Data Docs.

The logs hold no patient's value. The messages in full are in the workspace's file of messages.
"""

import csv
import errno
import os
import shutil
from contextlib import suppress

import duckdb

from eskd.base.errors import EskdError, PrivateError
from eskd.base.layout import Workspace
from eskd.base.privacy import forget_messages, keep_messages, outline
from eskd.base.query import open_warehouse
from eskd.base.text import spreadsheet_safe
from eskd.refresh.findings import Finding, read_findings

_COLUMNS = ("check_name", "status", "failing_rows", "checked_rows", "message")
_FULL_DISK = (os.strerror(errno.ENOSPC), "Disk quota exceeded", "not enough space on the disk")
# A build that stops for lack of space leaves less than this.
_NEARLY_FULL_BYTES = 2**20


def record_failure(workspace: Workspace, error: Exception) -> PrivateError:
    """Returns the error for the user. It frees the scratch space before it writes anything."""
    message, checks = str(error), _checks(workspace)
    # Each line in full, and as a log may have it.
    lines = [(message, _for_logs(workspace, error))]
    is_full = shutil.disk_usage(workspace.root).free < _NEARLY_FULL_BYTES
    if is_full or any(words in message for words in _FULL_DISK):
        advice = (
            f"The disk of {workspace.root} is full. A refresh needs room for a second warehouse "
            "and for DuckDB's working files. Free some, and run it again."
        )
        # The first fault is enough: the rest follow from it.
        lines = [(message.partition("\n")[0], lines[0][1].partition("\n")[0]), (advice, advice)]
    for check in (check for check in checks if check.status == "fail"):
        failed = f"The check {check.check_name} failed:"
        if not check.check_name.startswith(("dbt_", "feed_")):
            lines.append((f"{failed} {check.message}.", f"{failed} {check.for_logs}."))
        elif check.check_name.startswith("feed_"):
            # dbt has reported it already, but to the log only by its name.
            lines.append(("", f"{failed} {check.for_logs}"))
    shown, logged = ([line[side] for line in lines if line[side]] for side in (0, 1))
    _free_scratch(workspace)
    forget_failure(workspace)
    warnings = [check.message for check in checks if check.status == "warn"]
    keep_messages(workspace, "\n".join([*shown, *warnings, *getattr(error, "__notes__", ())]))
    with suppress(OSError):
        _write(workspace, "\n".join(logged), checks)
    places = {
        workspace.warehouse: "The last warehouse is unchanged.",
        workspace.failure / "checks.csv": f"The checks are in {workspace.failure / 'checks.csv'}.",
        workspace.log_file: f"dbt's log is {workspace.log_file}.",
    }
    ending = [words for path, words in places.items() if path.exists()]
    if shown != logged and workspace.messages.exists():
        shown.append(f"This message is kept in {workspace.messages}.")
    return PrivateError("\n".join(shown + ending), "\n".join(logged + ending))


def forget_failure(workspace: Workspace) -> None:
    shutil.rmtree(workspace.failure, ignore_errors=True)
    forget_messages(workspace)


def _for_logs(workspace: Workspace, error: Exception) -> str:
    if isinstance(error, duckdb.Error):
        return outline(workspace, f"The build failed with {type(error).__name__}", "")
    return error.for_logs if isinstance(error, EskdError) else str(error)


def _free_scratch(workspace: Workspace) -> None:
    """Only the Data Docs stay. The disk may have filled before the warehouse was begun."""
    draft = workspace.draft
    paths = {*workspace.scratch.glob("*"), *draft.root.glob("*")} - {draft.root, draft.data_docs}
    for path in paths:
        if path.is_dir():
            shutil.rmtree(path, ignore_errors=True)
        else:
            path.unlink(missing_ok=True)


def _checks(workspace: Workspace) -> list[Finding]:
    """The failures first, and among them those that ran."""
    with suppress(EskdError, duckdb.Error), open_warehouse(workspace.draft.warehouse) as connection:
        checks = read_findings(connection, workspace)
        return sorted(checks, key=lambda c: (c.status != "fail", "did not run" in c.message))
    return []


def _write(workspace: Workspace, message: str, checks: list[Finding]) -> None:
    folder = workspace.failure
    folder.mkdir(parents=True)
    if workspace.draft.data_docs.exists():
        shutil.move(workspace.draft.data_docs, folder)
    (folder / "error.txt").write_text(f"{message}\n", encoding="utf-8")
    rows = [(c.check_name, c.status, c.failing_rows, c.checked_rows, c.for_logs) for c in checks]
    if rows:
        with (folder / "checks.csv").open("w", newline="", encoding="utf-8-sig") as file:
            csv.writer(file).writerows([_COLUMNS, *(map(spreadsheet_safe, row) for row in rows)])
