"""The same inputs give the same tables, whatever the row order or thread count."""

import os
import random

import duckdb
import pytest

from eskd.base.sql import identifier
from support import connect, rows

SCHEMAS = ("staging", "registry", "analysis", "studies", "adr", "quality")
# Shuffled files have other line numbers, and are no longer the simulator's own.
MAY_DIFFER = ("source_row", "failure_row", "details_row", "is_synthetic")


@pytest.fixture(scope="module")
def shuffled(once, installed, demo):
    """The demo with every file's rows shuffled, and other numbers of threads in SQL and algebra."""

    def build(folder):
        (folder / "data").mkdir()
        for path in (demo.workspace / "data").glob("*.csv"):
            header, *lines = path.read_bytes().splitlines(keepends=True)
            random.Random(path.name).shuffle(lines)
            (folder / "data" / path.name).write_bytes(b"".join([header, *lines]))
        (folder / "eskd.yml").write_text(f"threads: {os.cpu_count() + 1}\n")
        installed.run("eskd", "build", folder, "--no-report", OPENBLAS_NUM_THREADS="1")
        return folder

    return once("shuffled", build)


def tables(workspace, schema):
    query = f"select table_name from information_schema.tables where table_schema = '{schema}'"
    return sorted(f"{schema}.{name}" for (name,) in rows(workspace, query))


def compared(connection, table):
    """A float becomes text with every digit and its sign, so that equal means equal bits."""
    columns = (
        identifier(name) + ("::varchar" if kind in ("DOUBLE", "FLOAT") else "")
        for name, kind, *_ in connection.execute(f"describe {table}").fetchall()
        if name not in MAY_DIFFER
    )
    return connection.sql(f"select {', '.join(columns)} from {table}").to_arrow_table()


def differences(first, second, schema):
    """For each table that differs, a few of the rows that one side has more often."""
    found = {}
    with connect(first) as one, connect(second) as other, duckdb.connect() as judge:
        for table in tables(first, schema):
            judge.register("one", compared(one, table))
            judge.register("other", compared(other, table))
            if unmatched := judge.sql(
                "select * exclude (_side), sum(_side) as _surplus from "
                "(select *, 1 as _side from one union all select *, -1 from other) "
                "group by all having _surplus <> 0 order by all limit 4"
            ).fetchall():
                found[table] = unmatched
    return found


def test_the_rows_did_arrive_in_another_order(demo, shuffled):
    query = "select patient_id from staging.stg_dialysis_claims order by source_row limit 100"
    assert rows(shuffled, query) != rows(demo.workspace, query)


@pytest.mark.parametrize("schema", SCHEMAS)
def test_every_table_has_the_same_rows_to_the_last_bit(demo, shuffled, schema):
    assert tables(shuffled, schema) == tables(demo.workspace, schema) != []
    assert differences(demo.workspace, shuffled, schema) == {}
