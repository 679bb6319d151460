"""The refresh history. macros/project/refreshes.sql records each refresh; this carries it on."""

from contextlib import suppress
from typing import Any

import duckdb
import pyarrow as pa

from eskd.base.errors import EskdError
from eskd.base.layout import Workspace
from eskd.base.query import open_warehouse
from eskd.base.sql import Connection, has_table, records
from eskd.base.storage import open_draft, readable, require_known_format

_TABLE = "meta.refreshes"


def latest_refresh(connection: Connection) -> dict[str, Any]:
    """Its row. Empty for a warehouse that has no history."""
    if not has_table(connection, _TABLE):
        return {}
    return next(iter(records(connection, f"from {_TABLE} order by refresh desc limit 1")), {})


def published_refresh(workspace: Workspace) -> dict[str, Any]:
    if not workspace.warehouse.exists():
        return {}
    with readable(workspace) as path, open_warehouse(path) as connection:
        require_known_format(connection, workspace)
        return latest_refresh(connection)


def published_values(workspace: Workspace, query: str) -> set[str]:
    """One column from the published warehouse. It is empty if that cannot be read."""
    with suppress(EskdError, duckdb.Error), open_warehouse(workspace.warehouse) as connection:
        return {value for (value,) in connection.sql(query).fetchall()}
    return set()


def carry_history(workspace: Workspace) -> None:
    """Give the draft every refresh so far, with any that was rolled back."""
    histories = []
    if workspace.warehouse.exists():
        with readable(workspace) as path, open_warehouse(path) as connection:
            histories += _history(connection)
    with suppress(EskdError), open_warehouse(workspace.previous.warehouse) as connection:
        histories += _history(connection)
    if histories:
        with open_draft(workspace.draft.warehouse) as draft:
            draft.register("earlier", pa.concat_tables(histories, promote_options="permissive"))
            draft.execute(
                f"create schema if not exists meta; create or replace table {_TABLE} as "
                "select distinct on (run_id) * from earlier order by refresh"
            )


def seal(draft: Workspace, fingerprint: str | None) -> None:
    """Record what the draft was built from, and leave it as one file with no write-ahead log."""
    with open_draft(draft.warehouse) as connection:
        latest = f"refresh = (select max(refresh) from {_TABLE})"
        connection.execute(f"update {_TABLE} set fingerprint = ? where {latest}", [fingerprint])
        connection.execute("checkpoint")


def _history(connection: Connection) -> list[pa.Table]:
    found = has_table(connection, _TABLE)
    return [connection.table(_TABLE).to_arrow_table()] if found else []
