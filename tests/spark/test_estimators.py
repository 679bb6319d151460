"""Estimators that no shipped model calls give the same rows on Spark as on DuckDB."""

import shutil

from estimators.calls import INPUTS, call
from spark.engines import difference, read, whole_only
from support import WORKED, connect, run_eskd

NAMES = ["restricted_mean", "restricted_mean_difference", "weighted_kaplan_meier", "years_lost"]
LATE = f"select * replace (patient_id % 4 * (exit_day // 5) as entry_day) from ({INPUTS['cohort']})"
GIVEN = {"cohort": LATE, "life_table": f"from ({INPUTS['life_table']}) where sex = 'male'"}


def as_values(relation):
    """A query, for either engine, with the relation's rows and types."""
    kinds = [str(kind).replace("VARCHAR", "STRING") for kind in relation.types]
    columns = [f"cast({c} as {k}) as {c}" for c, k in zip(relation.columns, kinds, strict=True)]
    lines = [
        f"({', '.join('null' if value is None else repr(str(value)) for value in row)})"
        for row in relation.fetchall()
    ]
    names = ", ".join(relation.columns)
    return f"select {', '.join(columns)} from (values {', '.join(lines)}) as given ({names})"


@whole_only
def test_the_estimators_agree(worked, tmp_path):
    shutil.copytree(WORKED / "data", tmp_path / "data")
    (models := tmp_path / "models" / "calls").mkdir(parents=True)
    with connect(worked) as duckdb:
        for table, query in GIVEN.items():
            (models / f"{table}.sql").write_text(as_values(duckdb.sql(query)))
            duckdb.execute(f"create temp view {table} as {query}")
        for name in NAMES:
            macro = call(name, refer=lambda table: f"ref('{table}')")
            (models / f"call_{name}.sql").write_text(f"{{{{ eskd.{macro} }}}}")
            duckdb.execute(f"create temp table call_{name} as from {call(name)}")
        selected = ("--select", "calls", "--vars", "{parts: []}", "--no-report")
        run_eskd("build", tmp_path, "--target", "spark", *selected)
        with connect(tmp_path) as spark:
            for table in (f"call_{name}" for name in NAMES):
                assert len(ours := read(duckdb, table)) > 1
                assert difference(ours, read(spark, table)) is None, table
