"""What the adapter changes in a statement before Spark reads it. These tests need no Spark."""

import pytest

from eskd.base.errors import EskdError
from eskd.spark.dialect import as_duckdb_reads


@pytest.mark.parametrize(
    ("given", "sent"),
    [
        ("a * b/c / 2L", "a * b/ 1e0 /c / 1e0 / 2L"),
        ("CONCAT(a, concat (b, c))", "concat_ws('', a, concat_ws ('', b, c))"),
        (r"'O''Brien \n \', ''", r"'O\'Brien \\n \\', ''"),
        ("order by a, f(b, c) desc", "order by a nulls last , f(b, c) desc nulls last "),
        ("ORDER /* x */ BY a -- y", "ORDER /* x */ BY a nulls last  -- y"),
        ("order by a nulls first, nulls;", "order by a nulls first, nulls nulls last ;"),
        ("order by t.offset limit 1", "order by t.offset nulls last  limit 1"),
        ("(order by a rows 1 preceding), b", "(order by a nulls last  rows 1 preceding), b"),
        (
            "order by f() over (order by a)",
            "order by f() over (order by a nulls last ) nulls last ",
        ),
    ],
)
def test_spark_is_told_what_duckdb_assumes(given, sent):
    assert as_duckdb_reads(given) == sent


@pytest.mark.parametrize(
    "sql",
    [
        "select median(a), percentile_disc(0.5), cast(a as int), b[0], datediff(c, d), own(e)",
        "select /*+ broadcast(t) */ `a/b`, 'order by a / concat(', own.concat(a) -- it's a / b",
        r"""select r'\d/\', "it's \"a/b\"" /* a /* nested */ / comment */""",
        "show table extended in registry like '*'",
        "",
    ],
)
def test_all_else_stays_as_written(sql):
    assert as_duckdb_reads(sql) == sql


@pytest.mark.parametrize("sql", [r"select 'O\'Brien'", "select `a / b", "select 1 /* a / b"])
def test_a_statement_that_cannot_be_read_is_refused(sql):
    with pytest.raises(EskdError, match="not closed"):
        as_duckdb_reads(sql)
