"""The test that guards every model's key, which takes a shorter way through rows of input files."""

import duckdb
import jinja2
import pytest

from support import ROOT

SOURCE = ["source_file", "source_row"]


def failures(added, columns, nullable=()):
    text = (ROOT / "macros" / "project" / "key_test.sql").read_text()
    macro = text.replace("{% test ", "{% macro ").replace("endtest", "endmacro")
    query = jinja2.Template(macro).module.key("records", columns, nullable)
    with duckdb.connect() as connection:
        connection.execute("""
            create table records as
            select source_file, range as source_row, 1 as part
            from range(1, 200), (values ('a'), ('b')) as files (source_file)
        """)
        connection.execute("insert into records values (?, ?, ?)", added)
        return connection.execute(query).fetchall()


@pytest.mark.parametrize("columns", [SOURCE, SOURCE[::-1]])
@pytest.mark.parametrize("row", [1, 61, 62, 63, 199])
def test_a_repeated_row_is_found(columns, row):
    key = dict(zip(SOURCE, ("b", row), strict=True))
    assert failures(("b", row, 1), columns) == [(*map(key.get, columns), 2)]


@pytest.mark.parametrize("added", [(None, 5, 1), ("a", None, 1), ("a", 300, None)])
def test_a_null_is_found(added):
    assert failures(added, [*SOURCE, "part"]) == [(*added, 1)]


@pytest.mark.parametrize("added", [("a", 5, 2), ("a", 5, None), ("c", 5, 1), ("a", 200, 1)])
def test_a_new_key_passes(added):
    assert failures(added, [*SOURCE, "part"], ["part"]) == []
