"""The var `parts`, and the chapters that need claims."""

import json
import re
import shutil
from graphlib import TopologicalSorter

import pytest

from eskd.base.errors import InputError
from eskd.base.layout import Workspace
from eskd.base.settings import read_settings
from eskd.refresh.dbt_manifest import dbt_manifest
from eskd.refresh.project import assemble
from support import ROOT, STUDIES, WORKED, connect, rows, run_dbt, run_eskd, write

SCHEMAS = "select distinct table_schema from information_schema.tables"


def pages(workspace):
    return set(re.findall(r'href="(\w+)\.html"', (workspace / "report" / "index.html").read_text()))


@pytest.fixture(scope="module")
def models(worked):
    nodes = json.loads((worked / "target" / "manifest.json").read_bytes())["nodes"]
    return {name: node for name, node in nodes.items() if node["resource_type"] == "model"}


@pytest.fixture(scope="module")
def needing_claims(models):
    marked = [node for node in models.values() if node["config"]["meta"].get("needs_claims")]
    assert {"hospital_rates", "spending", "readmissions"} <= {node["name"] for node in marked}
    return [node for node in marked if node["language"] == "sql"]


@pytest.mark.parametrize("value", ["adr", "[ADR]", "[adr, adr]", "[[adr]]", "null", "{adr: true}"])
def test_a_wrong_choice_of_parts_lists_the_right_ones(tmp_path, value):
    workspace = Workspace(write(tmp_path, {"eskd.yml": f"vars: {{parts: {value}}}"}))
    with pytest.raises(InputError, match="a list of some of: excess_mortality, competing_risks"):
        read_settings(workspace)


def test_a_part_that_is_off_is_not_given_to_dbt(tmp_path):
    assemble(None, tmp_path, {"parts": ["competing_risks"]})
    names = {path.stem for path in tmp_path.rglob("*")}
    assert {"competing_cohort", "year_groups", "follow_up"} <= names
    assert not names & {"adr", "excess_cohort", "paediatric_cancer", "marginal_standardization"}


def test_own_files_that_need_a_part_that_is_off_are_named(tmp_path):
    states = (ROOT / "seeds" / "adr" / "us_states.csv").read_bytes()
    workspace = Workspace(write(tmp_path / "registry", {"seeds/us_states.csv": states}))
    assert assemble(workspace, tmp_path / "on", {}).warnings == []
    (warning,) = assemble(workspace, tmp_path / "off", {"parts": []}).warnings
    assert "us_states.csv has nothing to do" in warning

    write(workspace.root, {"models/mine.sql": "from {{ ref('competing_cohort') }}"})
    with pytest.raises(InputError, match=r"mine\.sql reads competing_cohort.* Add competing_risks"):
        assemble(workspace, tmp_path / "refused", {"parts": ["adr"]})


@pytest.mark.long
@pytest.mark.parametrize("part", [*STUDIES, "adr"])
def test_each_part_parses_without_the_others(tmp_path, part):
    variables = assemble(None, tmp_path / "project", {"parts": [part]}).variables
    manifest = dbt_manifest(Workspace(tmp_path), tmp_path / "project", ["parse"], variables)
    assert any(part in node["fqn"] for node in manifest["nodes"].values())
    called = {
        name
        for file in (tmp_path / "project").rglob("*.sql")
        for name in re.findall(r"(\w+)\(", file.read_text(encoding="utf-8"))
    }
    shipped = "".join(file.read_text(encoding="utf-8") for file in (ROOT / "macros").rglob("*.sql"))
    present = {macro["name"] for macro in manifest["macros"].values()}
    assert called & set(re.findall(r"macro (\w+)\(", shipped)) <= present


@pytest.mark.long
def test_one_study_alone_has_the_same_results_and_only_its_own_page(worked, tmp_path):
    workspace = shutil.copytree(WORKED, tmp_path / "registry")
    write(workspace, {"models/adr/mine.sql": "select 1 as one"})
    run_eskd("build", workspace, "--vars", "{parts: [competing_risks]}")

    assert pages(workspace) == {"index", "core", "competing_risks"}
    in_adr = "select table_name from information_schema.tables where table_schema = 'adr'"
    assert rows(workspace, in_adr) == [("mine",)]
    query = "from studies.catalog {} order by item"
    expected = rows(worked, query.format("where study = 'competing_risks'"))
    assert rows(workspace, query.format("")) == expected
    for _, relation in rows(workspace, "select item, relation from studies.catalog"):
        query = f"from {relation} order by all"
        assert rows(workspace, query) == rows(worked, query)


@pytest.mark.long
def test_plain_dbt_builds_the_core_alone_and_leaves_no_old_part(worked_copy):
    run_dbt(worked_copy, "build", "--vars", "{study_end: 2004-12-31, parts: []}")
    assert not {("adr",), ("studies",)} & set(rows(worked_copy, SCHEMAS))
    assert rows(worked_copy, "from meta.tables where is_older") == []
    checks = "from quality.checks where regexp_matches(check_name, 'adr_|paediatric|competing')"
    assert rows(worked_copy, checks) == []
    run_eskd("report", worked_copy)
    assert pages(worked_copy) == {"index", "core"}


def test_without_claims_the_claims_chapters_ask_only_for_their_columns(worked, needing_claims):
    for node in needing_claims:
        assert rows(worked, f"from adr.{node['name']}") == []
        sent = worked / "target" / "run" / "eskd" / node["original_file_path"]
        assert re.search(r"limit 0\s*\)\s*$", sent.read_text(encoding="utf-8")), node["name"]


def test_no_row_is_lost_by_skipping_them(demo, models, needing_claims, tmp_path):
    """Their queries are run in full, on a registry that has all but the claims themselves."""
    marked = {node["unique_id"] for node in needing_claims}
    on_claims = ("claim_findings", "claim_events", "stay_claims", "hospital_stays")
    marked |= {f"model.eskd.{name}" for name in on_claims}
    shutil.copy(demo.workspace / "warehouse.duckdb", tmp_path)
    with connect(tmp_path, read_only=False) as warehouse:
        warehouse.execute("delete from raw.claims")
        code = dict(
            warehouse.execute("select unique_id, compiled_code from meta.models").fetchall()
        )
        parents = {name: node["depends_on"]["nodes"] for name, node in models.items()}
        for name in filter(marked.__contains__, TopologicalSorter(parents).static_order()):
            table = models[name]["relation_name"]
            warehouse.execute(f"create or replace table {table} as ({code[name]}\n)")
            assert not len(warehouse.sql(f"from {table}")), name
