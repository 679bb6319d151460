"""A workspace's previous and present warehouses, side by side and read-only."""

from collections.abc import Iterator
from contextlib import contextmanager
from tempfile import TemporaryDirectory

import duckdb

from eskd.base.errors import EskdError
from eskd.base.layout import Workspace
from eskd.base.settings import read_settings
from eskd.base.sql import Connection, literal, offline_config

# Views name their tables by the catalogue `warehouse`. Neither side has that name here, so no view
# can reach the other side's tables, and only stored tables are read.
SIDES = ("earlier", "later")


@contextmanager
def open_pair(workspace: Workspace) -> Iterator[Connection]:
    settings = read_settings(workspace)
    with TemporaryDirectory(prefix="eskd-") as spill:
        config = offline_config(temp_directory=spill, **settings.limits)
        with duckdb.connect(config=config) as connection:
            connection.execute("set enable_progress_bar = false")
            for side, folder in zip(SIDES, (workspace.previous, workspace), strict=True):
                path = literal(str(folder.warehouse.resolve()))
                try:
                    connection.execute(f"attach {path} as {side} (type duckdb, read_only)")
                except duckdb.Error as error:
                    raise EskdError(
                        f"{folder.warehouse} cannot be opened: {error}\nClose any program that "
                        "is writing to it."
                    ) from None
            try:
                yield connection
            except duckdb.OutOfMemoryException:
                raise EskdError(
                    "The comparison ran out of memory. Raise memory_limit in eskd.yml."
                ) from None


def stored_columns(connection: Connection, side: str, table: str) -> list[str]:
    """The columns of a stored table. There are none if it is absent or a view."""
    found = connection.execute(
        "select column_name from duckdb_columns() "
        "semi join duckdb_tables() using (database_name, schema_name, table_name) "
        "where database_name = $1 and schema_name || '.' || table_name = $2 order by column_index",
        [side, table],
    )
    return [name for (name,) in found.fetchall()]


def both_have(connection: Connection, table: str, columns: str = "patient_id") -> bool:
    wanted = set(columns.split())
    return all(wanted <= set(stored_columns(connection, side, table)) for side in SIDES)
