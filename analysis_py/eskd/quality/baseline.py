"""The feeds' profiles at the last published build. macros/project/end_of_run.sql stores them."""

from pathlib import Path

import duckdb

from eskd.base.layout import Workspace
from eskd.base.query import open_warehouse
from eskd.base.sql import Connection
from eskd.base.storage import readable
from eskd.quality.profiles import Profile, from_rows


def read_baseline(connection: Connection, workspace: Workspace) -> dict[str, Profile]:
    """Empty if no build has been published. Raises EskdError if the warehouse cannot be read."""
    warehouse = workspace.warehouse
    if not warehouse.exists():
        return {}
    ((path,),) = connection.execute(
        "select path from duckdb_databases() where database_name = current_database()"
    ).fetchall()
    if path and Path(path).resolve() == warehouse.resolve():
        return _published(connection)
    with readable(workspace) as path, open_warehouse(path) as last:
        return _published(last)


def _published(connection: Connection) -> dict[str, Profile]:
    try:
        return from_rows(connection.execute("from meta.published_feed_profiles").fetchall())
    except duckdb.CatalogException:
        return {}
