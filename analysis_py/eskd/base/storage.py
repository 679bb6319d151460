"""The warehouse as a file: its format, and reading it while others have it open."""

import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import duckdb

from eskd.base.errors import EskdError
from eskd.base.layout import Workspace
from eskd.base.query import STRAY_LOG, open_warehouse
from eskd.base.sql import Connection, has_table, offline_config

# Raise it, with a migration, when a warehouse built before would no longer open whole.
FORMAT_VERSION = 1
# The oldest DuckDB that can open the warehouse. Analysts' R and SQL clients lag behind ours.
STORAGE_VERSION = "v1.4.0"


def write_ahead_log(warehouse: Path) -> Path:
    return Path(f"{warehouse}.wal")


def open_draft(path: Path) -> Connection:
    return duckdb.connect(
        path, config=offline_config(storage_compatibility_version=STORAGE_VERSION)
    )


def copy_warehouse(warehouse: Path, copy: Path) -> None:
    shutil.copyfile(warehouse, copy)
    if write_ahead_log(warehouse).exists():
        shutil.copyfile(write_ahead_log(warehouse), write_ahead_log(copy))


@contextmanager
def readable(workspace: Workspace) -> Iterator[Path]:
    """The warehouse, or a copy if a notebook has opened it for writing and so locked us out."""
    warehouse = workspace.warehouse
    with ExitStack() as copies:
        if not _opens(warehouse):
            warehouse = Path(copies.enter_context(workspace.temporary_folder())) / warehouse.name
            copy_warehouse(workspace.warehouse, warehouse)
            if not _opens(warehouse):
                raise EskdError(
                    f"{workspace.warehouse} cannot be read, so the feeds cannot be compared with "
                    "the last build. Close any program that has it open, run `eskd rollback`, or "
                    "move it away to start afresh."
                )
        yield warehouse


def set_aside_stray_log(workspace: Workspace) -> None:
    """A program that had the old warehouse open for writing goes on logging beside the new one."""
    log = write_ahead_log(workspace.warehouse)
    if log.exists() and workspace.warehouse.exists():
        try:
            open_warehouse(workspace.warehouse).close()
        except EskdError as error:
            if STRAY_LOG in str(error):
                log.replace(log.with_suffix(".wal.stray"))


def require_known_format(connection: Connection, workspace: Workspace) -> None:
    if has_table(connection, "meta.build_info"):
        query = "select value::int from meta.build_info where kind = 'version' and name = 'format'"
        if any(found > FORMAT_VERSION for (found,) in connection.execute(query).fetchall()):
            raise EskdError(
                f"{workspace.warehouse} was built by a later version of eskd, and this one could "
                "lose some of its history. Upgrade eskd, or move the warehouse away."
            )


def _opens(warehouse: Path) -> bool:
    try:
        open_warehouse(warehouse).close()
    except EskdError:
        return False
    return True
