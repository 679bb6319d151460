"""Spark gives DuckDB's tables: counts, dates and text exactly, and estimates to 8 digits."""

import json
import shutil
from types import SimpleNamespace

import pandas as pd
import pytest

from eskd.simulate.files import write_registry
from registry.random_registry import write_random_registry
from registry.reference_tables import project_vars
from spark.engines import IS_CORE, OWN_MODELS, build, difference, differences, tables, whole_only
from support import WORKED, rows, run_eskd

CORE = ("--select", "+analysis", "--no-report")
# CI leaves dbt's tests to DuckDB, since Spark takes a second over each and every row is compared.
SCOPE = (*CORE, "--exclude", "resource_type:test") if IS_CORE else ()


@pytest.fixture(scope="module")
def worked_pair(worked, tmp_path_factory):
    folder = tmp_path_factory.mktemp("worked")
    shutil.copytree(OWN_MODELS, folder, dirs_exist_ok=True)
    own = ("--select", "own_dialect") if IS_CORE else ()
    return SimpleNamespace(duckdb=worked, spark=build(folder, WORKED, "spark", *SCOPE, *own))


def on_both(folder, *arguments):
    built = {name: build(folder / name, folder, name, *arguments) for name in ("duckdb", "spark")}
    return SimpleNamespace(**built)


@pytest.fixture(scope="module")
def simulated_pair(tmp_path_factory):
    folder = tmp_path_factory.mktemp("Zoë's [x] {1}")
    patients = 300 if IS_CORE else 1500
    write_registry(folder / "data", patients=patients, file_format="parquet", claims=not IS_CORE)
    if IS_CORE:
        for unused in ("population", "cancer_incidence"):
            (folder / "data" / f"{unused}.parquet").unlink()
    for engine in ("duckdb", "spark"):
        shutil.copytree(WORKED.with_name("cohorts"), folder / engine)
    return on_both(folder, *SCOPE, *(("--select", "cohorts") if IS_CORE else ()))


def assert_agreement(pair, layers, *left_out):
    built = tables(pair.spark)
    wanted = {name for name in tables(pair.duckdb) if name.partition(".")[0] in layers}
    assert len(wanted) > 10
    assert wanted - built == set()
    shared = {name for name in built if "own_" not in name} - set(left_out)
    assert differences(pair.duckdb, pair.spark, shared) == {}


LAYERS = ("analysis",) if IS_CORE else ("staging", "registry", "analysis", "studies", "adr")


def test_the_worked_cases_agree(worked_pair):
    # Plain dbt built the other, and so ran more tests.
    assert_agreement(worked_pair, LAYERS, "quality.checks")


def test_a_simulated_registry_agrees(simulated_pair):
    assert rows(simulated_pair.spark, "select count(*) > 5 from analysis.mortality_model")[0][0]
    assert rows(simulated_pair.spark, "select count(*) > 5 from main.incidences")[0][0]
    assert_agreement(simulated_pair, (*LAYERS, "main"))


@whole_only
def test_a_registry_of_boundary_cases_agrees(tmp_path):
    variables = {"study_end": "2004-12-31"}
    write_random_registry(tmp_path / "data", project_vars(**variables), patients=1500, seed=1)
    assert_agreement(on_both(tmp_path, *CORE, "--vars", json.dumps(variables)), ["analysis"])


def test_spark_reads_every_parquet_file_itself(simulated_pair):
    files = len(list((simulated_pair.spark / "data").glob("*.parquet")))
    query = "select message from meta.step_notes where step = 'manifest' and position = 0"
    assert rows(simulated_pair.spark, query) == [
        (f"{files} files were loaded. Spark read {files} of them itself.",)
    ]


def test_text_nulls_and_quotients_read_as_on_duckdb(worked_pair):
    written = r"O'Brien \n \ ${x} -- / concat("
    assert rows(worked_pair.spark, "from main.own_dialect order by place") == [
        (1, written, "a1b", 1 / 3, 1),
        (2, written, "a2b", 1 / 3, 2),
        (None, written, "ab", 1 / 3, 3),
    ]


def test_an_estimators_refusal_keeps_its_words(tmp_path):
    shutil.copytree(WORKED / "data", tmp_path / "data")
    (tmp_path / "models").mkdir()
    (tmp_path / "models" / "refused.sql").write_text("""
        with rates as (select 'a' as stratum, 1 as category, 0.1 as rate, 0.01 as std_error),
        standard as (select 1 as category, -1 as weight)
        select * from ({{ eskd.standardised_rate('rates', 'standard') }}) as standardised
    """)
    selected = ("--select", "refused", "--vars", "{parts: []}")
    said = run_eskd("build", tmp_path, "--target", "spark", *selected, status=1).stderr
    assert "1 row(s) of the standard have a null, negative or infinite weight" in said
    assert "The standard needs a weight above 0." in said
    assert "org.apache" not in said


def test_lineage_reads_what_spark_ran(worked_pair):
    duckdb, spark = (
        run_eskd("lineage", "follow_up.exit_day", "--workspace", workspace).stdout
        for workspace in (worked_pair.duckdb, worked_pair.spark)
    )
    assert "death_reports" in duckdb
    assert spark.replace(str(worked_pair.spark), str(worked_pair.duckdb)) == duckdb


@whole_only
def test_the_reports_have_the_same_pages_and_downloads(simulated_pair):
    duckdb, spark = (
        {path.relative_to(workspace) for path in (workspace / "report").rglob("*")}
        for workspace in (simulated_pair.duckdb, simulated_pair.spark)
    )
    assert len(duckdb) > 100
    assert spark == duckdb


@pytest.mark.parametrize(
    ("column", "other"),
    [("rate", [1.0000001]), ("rate", [float("nan")]), ("rate", ["1.0"]), ("day", [None])],
)
def test_the_comparison_sees_a_difference(column, other):
    table = pd.DataFrame({"day": ["2001-01-01"], "rate": [1.0]})
    assert difference(table, table.assign(rate=1.000000001)) is None
    assert difference(table, table.assign(**{column: other}))
