"""Every model and estimator, with each dispatched macro in its Spark form, must be Spark SQL."""

import json
import re
import shutil

import pytest
import sqlglot
from sqlglot import exp
from sqlglot.errors import SqlglotError
from sqlglot.optimizer.annotate_types import annotate_types
from sqlglot.optimizer.qualify import qualify
from sqlglot.schema import MappingSchema

from estimators.calls import CALLS, INPUTS, call
from support import ROOT, rows, run_dbt

# sqlglot reads many functions that Spark lacks. Add one here once Spark's manual has it.
SPARK_FUNCTIONS = """
    abs aggregate array array_append array_sort asin avg bool_and bool_or cast ceil coalesce
    collect_list concat concat_ws count count_if date_add datediff day dayofyear dense_rank exp
    explode first_value floor get greatest grouping instr lag last_value lead least left length ln
    lower lpad make_date max md5 min month named_struct nullif pi power raise_error rank
    regexp_extract regexp_replace replace right round row_number rpad sequence sign sin split sqrt
    stddev_samp substring sum transform trim upper year
"""
KEYWORDS = """
    all and as between by case decimal distinct else except exists from having in join not on or
    over rollup select sets then union values when where
"""
DUCKDB_SYNTAX = r"::|//|\*\*|\[|\{|\b(qualify|asof|exclude|varchar|text|distinct\s+on|filter)\b"


def faults(sql, schema):
    """What in a query Spark would refuse, or would answer differently."""
    bare = re.sub(r"--[^\n]*|'[^']*'", " ", sql).lower()
    found = [match.group() for match in re.finditer(DUCKDB_SYNTAX, bare)]
    try:
        tree = sqlglot.parse_one(sql, read="spark")
        aliases = {alias.name for alias in tree.find_all(exp.TableAlias)}
        known = {*SPARK_FUNCTIONS.split(), *KEYWORDS.split(), *aliases}
        found += sorted(set(re.findall(r"(\w+)\s*\(", bare)) - known)
        typed = annotate_types(
            qualify(tree, dialect="spark", schema=schema), schema=schema, dialect="spark"
        )
    except SqlglotError as error:
        return [*found, str(error)]
    for cte in typed.find_all(exp.CTE):
        for table in cte.find_all(exp.Table):
            is_recursive = table.name == cte.alias and not table.db
            if is_recursive and table.parent_select.find(exp.Window, exp.AggFunc):
                found.append(f"a window or an aggregate in the recursion of {cte.alias}")
    for node in typed.find_all(exp.Sub):
        if node.left.is_type("date") and node.right.is_type("date"):
            found.append(f"an interval on Spark: {node}")
    for node in typed.find_all(exp.Cast):
        if node.is_type(*exp.DataType.INTEGER_TYPES) and _may_have_fraction(node.this):
            found.append(f"rounds on DuckDB and truncates on Spark: {node}")
    return found


def _may_have_fraction(value):
    whole = exp.Floor | exp.Round | exp.Case | exp.Count
    return any(
        isinstance(node, exp.Div)
        or (isinstance(node, exp.Column | exp.Literal) and node.is_type(*exp.DataType.REAL_TYPES))
        or (isinstance(node, exp.Case) and any(map(_may_have_fraction, _branches(node))))
        for node in value.walk(prune=lambda node: isinstance(node, whole))
    )


def _branches(case):
    return filter(
        None, [*(branch.args["true"] for branch in case.args["ifs"]), case.args["default"]]
    )


@pytest.fixture(scope="module")
def schema(worked):
    tables = {}
    for layer, table, column, kind in rows(
        worked, "select schema_name, table_name, column_name, data_type from duckdb_columns()"
    ):
        kind = sqlglot.exp.DataType.build(kind, dialect="duckdb", udt=True)
        tables.setdefault(layer, {}).setdefault(table, {})[column] = kind
    for table, query in INPUTS.items():
        for column, kind, *_ in rows(worked, f"describe {query}"):
            kind = sqlglot.exp.DataType.build(kind, dialect="duckdb")
            tables.setdefault("given", {}).setdefault(table, {})[column] = kind
    # Given a dictionary, sqlglot would index every table again for each query.
    return MappingSchema({"warehouse": tables}, dialect="spark")


@pytest.mark.long
def test_every_model_and_estimator_is_spark_sql(schema, tmp_path):
    project = tmp_path / "project"
    for folder in ("macros", "models", "profiles", "seeds", "tests/dbt"):
        unread = shutil.ignore_patterns("_unit_tests.yml")
        shutil.copytree(ROOT / folder, project / folder, ignore=unread)
    shutil.copy(ROOT / "dbt_project.yml", project)
    (project / "macros" / "dates" / "duckdb.sql").unlink()
    for name in CALLS:
        macro = call(name, refer=lambda table: f"'warehouse.given.{table}'")
        (project / "models" / f"call_{name}.sql").write_text(f"{{{{ eskd.{macro} }}}}")
    run_dbt(tmp_path, "compile", "--select", "resource_type:model", project=project)

    nodes = json.loads((tmp_path / "target" / "manifest.json").read_text())["nodes"].values()
    compiled = {
        node["name"]: node["compiled_code"].replace('"', "`")
        for node in nodes
        if node["resource_type"] == "model" and node["language"] == "sql"
    }
    assert len(compiled) == len(list((ROOT / "models").rglob("*.sql"))) + len(CALLS)
    assert {name: found for name, sql in compiled.items() if (found := faults(sql, schema))} == {}


@pytest.mark.parametrize(
    "selected",
    [
        "death_date - birth_date",
        "cast(age_at_start / 10 as integer)",
        "cast(64.7 as integer)",
        "age_at_start::double",
        "age_at_start // 5",
        "cast(sex as varchar)",
        "arg_max(sex, birth_date)",
        "date_diff('day', birth_date, death_date)",
        "unnest([1, 2])",
        "* exclude (sex)",
        "distinct on (sex) race",
    ],
)
def test_duckdb_only_sql_is_caught(schema, selected):
    assert faults(f"select {selected} from warehouse.registry.patients", schema)
