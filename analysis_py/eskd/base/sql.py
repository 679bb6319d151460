"""Quoting, so that users' text stays text in DuckDB's SQL, and a connection that stays offline."""

from typing import Any

import duckdb

Connection = duckdb.DuckDBPyConnection

_OFFLINE = {"autoinstall_known_extensions": "false", "autoload_known_extensions": "false"}


def offline_config(**settings: str | None) -> dict[str, Any]:
    """DuckDB's configuration, with those of the settings that have a value."""
    return _OFFLINE | {name: value for name, value in settings.items() if value}


def identifier(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def literal(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def count(connection: Connection, query: str) -> int:
    """The one number that a query returns."""
    return int(connection.execute(query).fetchall()[0][0])


def records(connection: Connection, query: str) -> list[dict[str, Any]]:
    return list(connection.sql(query).to_arrow_table().to_pylist())


def has_table(connection: Connection, name: str) -> bool:
    """Whether the database has a table or view with this schema and name."""
    listed = "information_schema.tables where table_catalog = current_database()"
    named = f"table_schema || '.' || table_name = {literal(name)}"
    return bool(count(connection, f"select count(*) from {listed} and {named}"))
