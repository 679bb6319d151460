import duckdb
import pytest

from eskd.base.layout import Workspace
from eskd.base.settings import Settings
from eskd.load.folder import load_folder
from eskd.quality.feeds import check_feeds
from eskd.quality.profiles import as_table, profile_feeds
from eskd.simulate.files import write_registry


@pytest.fixture(scope="session")
def loaded(tmp_path_factory):
    """A clean registry's ``raw``, and a workspace in which it is the last published build."""
    workspace = Workspace(tmp_path_factory.mktemp("feeds"))
    write_registry(workspace.data, patients=3000, claims=False)
    connection = duckdb.connect()
    load_folder(connection, workspace.data, {}, 0)
    connection.execute(
        "create or replace table raw.population as from raw.population where state = 'CO'"
    )
    connection.execute("update raw.evidence_forms set weight_kg = 50 + rowid % 50")
    with duckdb.connect(workspace.warehouse) as warehouse:
        warehouse.execute("create schema meta")
        profiles = as_table(profile_feeds(connection, Settings().quality))
        warehouse.from_arrow(profiles).create("meta.published_feed_profiles")
    return connection, workspace


@pytest.fixture
def check(loaded):
    """Checks the feeds after some statements, and undoes them."""
    connection, published = loaded

    def run(*statements, workspace=published, write_docs=False, **quality):
        settings = Settings.model_validate({"quality": quality})
        connection.begin()
        try:
            for statement in statements:
                connection.execute(statement)
            found = check_feeds(
                connection, workspace, settings, docs=workspace.data_docs if write_docs else None
            )
        finally:
            connection.rollback()
        return {row.check_name.removeprefix("feed_"): row for row in found}

    return run
