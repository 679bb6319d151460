"""Read-only access to a warehouse."""

import csv
import os
import shutil
import sys
from pathlib import Path
from uuid import uuid4

import duckdb

from eskd.base.errors import EskdError, UsageError
from eskd.base.layout import Workspace
from eskd.base.sql import Connection, identifier, literal, offline_config

MAX_TABLE_ROWS = 200
STRAY_LOG = "WAL does not match"

# DuckDB's own `show tables` would list only the schema main. The hooks write the comments' marks.
_PUBLIC_TABLES = """
    select
        if(schema_name = 'main', name, schema_name || '.' || name) as name,
        regexp_replace(comment, '\\s*Public table.$', '') as description
    from (
        select database_name, schema_name, table_name as name, comment from duckdb_tables()
        union all
        select database_name, schema_name, view_name, comment from duckdb_views()
        where not internal
    )
    where database_name = current_database()
        and not ends_with(coalesce(comment, ''), 'Working step.')
    order by list_position(['main', 'registry', 'analysis', 'studies', 'adr'], schema_name), 1
"""


def connect(folder: str | os.PathLike[str] = ".") -> Connection:
    """A read-only DuckDB connection to a workspace's warehouse.

    It keeps the tables that it opened while a refresh publishes new ones. Connect again for those.

    References
    ----------
    Raasveldt M, Muehleisen H (2019). DuckDB: an embeddable analytical database. Proceedings of the
    2019 International Conference on Management of Data (SIGMOD), 1981-1984.

    Examples
    --------
    >>> warehouse = eskd.connect("demo")  # doctest: +SKIP
    >>> cohort = warehouse.sql("select * from analysis.follow_up").df()  # doctest: +SKIP
    """
    return _attach(Workspace(Path(folder).expanduser()).warehouse)


def open_warehouse(path: Path) -> Connection:
    """A connection that can change neither the warehouse nor any other file."""
    connection = _attach(path)
    connection.execute("set enable_external_access = false")
    return connection


def require_warehouse(path: Path) -> None:
    if not path.is_file():
        raise UsageError(f"There is no {path}. Run `eskd build {path.parent}` first.")


def _attach(path: Path) -> Connection:
    """Given a path that this process has open, ``duckdb.connect`` would return the old tables."""
    require_warehouse(path)
    path, name = path.absolute(), identifier(path.stem)
    # Spilled rows stay in the workspace, under its permissions.
    connection = duckdb.connect(config=offline_config(temp_directory=f"{path}.{uuid4().hex}.tmp"))
    try:
        connection.execute(f"attach {literal(str(path))} as {name} (read_only)")
        return connection.execute(f"use {name}; detach memory")
    except duckdb.Error as error:
        connection.close()
        if STRAY_LOG in str(error):
            raise EskdError(
                f"{path} cannot be opened: its {STRAY_LOG} it. A program wrote to the old "
                f"warehouse after a refresh. Close that, and run `eskd build {path.parent}`."
            ) from None
        raise EskdError(
            f"{path} cannot be opened: {error}\nClose any program that is writing to it, or "
            "build it again."
        ) from None


def print_query(warehouse: Path, query: str, *, as_csv: bool) -> None:
    """Print the result of the query's last statement. ``show tables`` lists the public ones."""
    max_rows = MAX_TABLE_ROWS
    if query.lower().replace(";", " ").split() == ["show", "tables"]:
        query, max_rows = _PUBLIC_TABLES, 10_000
    with open_warehouse(warehouse) as connection:
        try:
            if as_csv:
                _write_csv(connection.execute(query))
            elif (result := connection.sql(query)) is not None:
                width = shutil.get_terminal_size().columns if sys.stdout.isatty() else 10_000
                result.show(max_rows=max_rows, max_width=width, max_col_width=200)
        except duckdb.Error as error:
            raise EskdError(f"The query failed. {error}") from None


def _write_csv(result: Connection) -> None:
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(name for name, *_ in result.description or ())
    while rows := result.fetchmany(10_000):
        writer.writerows(rows)
