"""The dbt project as a whole: plain dbt runs it, and every model is keyed and described."""

import json
import shutil

import pytest
import yaml

from eskd.report.declaration import parse_declaration
from support import ROOT, WORKED, rows, run_dbt, run_eskd

MARKS = ("Public table.", "Working step.")


@pytest.fixture(scope="module")
def docs(documented):
    """dbt's manifest and catalogue, as the page of `eskd docs` holds them."""
    page = (documented / "docs.html").read_text(encoding="utf-8")
    manifest, end = json.JSONDecoder().raw_decode(
        page, page.index('{manifest:{"') + len("{manifest:")
    )
    return manifest, json.JSONDecoder().raw_decode(page, end + len(",catalog:"))[0]


@pytest.fixture(scope="module")
def tables(docs):
    """The shipped models and seeds."""
    nodes = [node for node in docs[0]["nodes"].values() if not node["name"].startswith("own_")]
    return [node for node in nodes if node["resource_type"] in ("model", "seed")]


def test_plain_dbt_runs_the_data_tests_and_the_unit_tests(worked):
    results = json.loads((worked / "build_results.json").read_text())["results"]
    assert {result["status"] for result in results} == {"success", "pass"}
    assert {"test", "unit_test"} < {result["unique_id"].split(".")[0] for result in results}


def test_the_graph_runs_from_the_files_to_the_fits(docs):
    parents = docs[0]["parent_map"]
    for fit in ("mortality_model", "excess_mortality_model"):
        reached, waiting = set(), [f"model.eskd.{fit}"]
        while waiting:
            new = set(parents[waiting.pop()]) - reached
            reached |= new
            waiting += new
        assert {"model.eskd.manifest", "source.eskd.raw.dialysis_claims"} <= reached


def test_every_model_has_a_grain_a_key_test_and_described_columns(docs, tables):
    manifest, catalog = docs
    nodes = manifest["nodes"].values()
    keyed = {n["attached_node"] for n in nodes if n.get("test_metadata", {}).get("name") == "key"}
    assert len(tables) > 50
    for table in tables:
        assert table["description"].startswith("One row"), table["name"]
        assert table["unique_id"] in keyed, table["name"]
        described = {name for name, column in table["columns"].items() if column["description"]}
        assert described == set(catalog["nodes"][table["unique_id"]]["columns"]), table["name"]


def test_every_description_is_a_comment_in_the_warehouse(worked, docs, tables):
    stored = """
        select schema_name, table_name, null, comment from duckdb_tables()
        union all select schema_name, view_name, null, comment from duckdb_views()
        union all select schema_name, table_name, column_name, comment from duckdb_columns()
    """
    comments = {tuple(place): comment for *place, comment in rows(worked, stored)}
    for table in [*tables, *docs[0]["sources"].values()]:
        place = table["schema"], table.get("alias", table["name"])
        description = table["description"].strip()
        assert description
        assert comments[*place, None] in [f"{description} {mark}" for mark in MARKS]
        for name, column in table["columns"].items():
            assert comments[*place, name] == column["description"].strip()
    assert all(
        comment
        for (schema, _, column), comment in comments.items()
        if schema == "raw" and not column
    )


def test_every_table_is_marked_and_each_released_one_is_public(worked):
    stored = """select schema_name || '.' || table_name, comment from duckdb_tables()
        union all select schema_name || '.' || view_name, comment from duckdb_views()
        where not internal"""
    comments = dict(rows(worked, stored))
    assert [name for name, text in comments.items() if not (text or "").endswith(MARKS)] == []
    released = yaml.safe_load((ROOT / "tests" / "release" / "surface.yml").read_bytes())["tables"]
    assert [name for name in released if not comments[name].endswith(MARKS[0])] == []


def test_every_stored_macro_has_a_comment(worked):
    query = "select comment from duckdb_functions() where database_name = current_database()"
    comments = [comment for (comment,) in rows(worked, query)]
    assert len(comments) > 15
    assert all(comments)


def test_every_declaration_of_a_result_is_well_formed(worked):
    results = rows(worked, "select file, declaration from meta.results")
    assert len(results) > 90
    for file, text in results:
        assert parse_declaration(text, file).each_item()


def test_a_users_description_is_stored_as_written(documented):
    models = yaml.safe_load((documented / "models" / "_own.yml").read_text(encoding="utf-8"))
    written = models["models"][0]["description"]
    assert rows(
        documented, "select comment from duckdb_views() where view_name = 'own_deaths'"
    ) == [(written,)]
    columns = (
        "select comment from duckdb_columns() where table_name = 'own_deaths' order by column_index"
    )
    assert rows(documented, columns) == [(None,), (written,)]


def test_the_page_has_the_sql_that_was_run_and_no_folder_or_tracking(documented, docs, tables):
    assert all(table["compiled_code"] for table in tables if table["resource_type"] == "model")
    assert "2004-12-31" in docs[0]["nodes"]["model.eskd.study_window"]["compiled_code"]
    assert docs[0]["metadata"]["send_anonymous_usage_stats"] is False
    page = (documented / "docs.html").read_text(encoding="utf-8")
    assert str(documented) not in page
    assert page.count("</script>") == 1


def test_docs_keeps_a_users_own_file(worked_copy):
    (worked_copy / "docs.html").write_text("mine")
    assert "nothing of yours is overwritten" in run_eskd("docs", worked_copy, status=1).stderr
    assert (worked_copy / "docs.html").read_text() == "mine"


@pytest.mark.long
def test_plain_dbt_stops_when_it_was_not_given_the_vars_of_eskd_yml(tmp_path):
    workspace = shutil.copytree(WORKED, tmp_path / "registry")
    output = run_dbt(workspace, "build", "--vars", "{country: FR}", status=2).stdout
    assert """--vars '{"country": "FR", "study_end": "2004-12-31"}'""" in output
    assert not (workspace / "warehouse.duckdb").exists()
