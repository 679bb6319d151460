from textwrap import dedent

import duckdb
import pytest

from eskd.base.layout import Workspace
from eskd.base.settings import read_settings
from eskd.load.folder import load_workspace


class Registry:
    """A workspace that is loaded into memory, without dbt."""

    def __init__(self, root):
        self.root, self.connection = root, duckdb.connect()

    def write(self, files):
        for name, text in files.items():
            path = self.root / name
            path.parent.mkdir(parents=True, exist_ok=True)
            if text is not None:
                path.write_text(dedent(text).lstrip("\n"), encoding="utf-8")

    def load(self, files):
        self.write(files)
        workspace = Workspace(self.root)
        loaded = load_workspace(self.connection, workspace, read_settings(workspace))
        self.connection.register("manifest", loaded.manifest)
        self.warnings = "\n".join(loaded.warnings)

    def rows(self, query):
        """In order, with every value as text."""
        return self.connection.execute(
            f"select columns(*)::varchar from ({query}) order by all"
        ).fetchall()


@pytest.fixture
def registry(tmp_path):
    return Registry(tmp_path)
