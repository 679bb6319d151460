"""Applies a workspace's settings when dbt connects, and keeps patients' values out of dbt's log."""

from typing import Any

import duckdb
from dbt.adapters.duckdb.plugins import BasePlugin

from eskd.base.dbt_settings import warehouse_config
from eskd.base.withholding import withholding

# These are about a query's text or the machine. Any other, such as a failed cast, may quote a row.
_QUOTE_NO_ROW = (
    *(duckdb.ParserException, duckdb.BinderException, duckdb.CatalogException),
    *(duckdb.DependencyException, duckdb.OutOfMemoryException, duckdb.InterruptException),
    duckdb.IOException,
)


class Plugin(BasePlugin):
    def update_connection_config(self, creds: Any, config: dict[str, Any]) -> None:
        config |= warehouse_config()

    def modify_cursor(self, cursor: Any) -> Any:
        return _Cursor(cursor)


class _Cursor:
    """DuckDB's cursor, but for the errors of the methods by which dbt runs a query."""

    def __init__(self, cursor: Any) -> None:
        self._cursor = cursor

    def __getattr__(self, name: str) -> Any:
        found = getattr(self._cursor, name)
        is_query = name in ("execute", "fetchone", "fetchmany", "fetchall")
        return withholding(_QUOTE_NO_ROW)(found) if is_query else found
