"""A workspace that the release built goes on working. scripts/store_workspace.py stored it."""

import json
import shutil
import tarfile
from pathlib import Path

import pandas as pd
import pytest

from support import frame, rows, run_eskd
from surface import report_files

pytestmark = pytest.mark.long

HISTORY = "from meta.refreshes order by refresh"
FIGURES = (
    "registry.patients",
    "registry.treatment_periods",
    "analysis.follow_up",
    "analysis.overview",
    "local_cohort",
    "local_survival",
    "local_rate",
)


@pytest.fixture(scope="module")
def old(tmp_path_factory):
    folder = tmp_path_factory.mktemp("released")
    with tarfile.open(Path(__file__).with_name("workspace.tar.xz")) as archive:
        archive.extractall(folder, filter="data")
    return folder / "registry"


@pytest.fixture(scope="module")
def patient(old):
    """One of the user's cohort, whose death is reported after the upgrade."""
    query = """select min(patient_id) from local_cohort
        semi join registry.treatment_periods as periods
            on local_cohort.patient_id = periods.patient_id
            and start_date < '2004-12-01' and end_date = '2004-12-31' and modality = 'center_hd'
        where patient_id not in (select patient_id from raw.death_reports)"""
    return rows(old, query)[0][0]


@pytest.fixture(scope="module")
def rebuilt(old, patient, tmp_path_factory):
    workspace = shutil.copytree(old, tmp_path_factory.mktemp("rebuilt") / "registry")
    with (workspace / "data" / "death_reports.csv").open("a", encoding="utf-8") as file:
        file.write(f"{patient},2004-12-31,death_form\n")
    run_eskd("build", workspace)
    return workspace


def assert_same(old, new, query):
    """In the columns that the release had."""
    before = frame(old, query)
    assert len(before)
    assert frame(new, query)[before.columns].to_csv() == before.to_csv()


def test_the_old_warehouse_is_read_as_it_is(old, patient):
    query = "select survival from {} order by stratum"
    stored, built = (
        run_eskd("sql", old, query.format(source), "--format", "csv").stdout.split()
        for source in ("kaplan_meier_at('local_cohort', [365])", "local_survival")
    )
    assert stored == built
    assert 0 < float(built[1]) < 1
    explained = json.loads(run_eskd("explain", old, patient, "--json").stdout)
    assert explained["status"] == "in_registry"
    traced = run_eskd("lineage", "local_cohort.stratum", "--workspace", old).stdout
    assert "primary_cause_codes" in traced


def test_a_rebuild_continues_the_history_and_moves_only_the_new_death(old, rebuilt, patient):
    assert_same(old, rebuilt, f"{HISTORY} limit 1")
    first, second = frame(rebuilt, HISTORY).itertuples()
    assert (second.refresh, second.status) == (2, "built")
    assert (second.patients, second.deaths) == (first.patients, first.deaths + 1)
    assert second.person_years == first.person_years
    for table in ("registry.patients", "registry.treatment_periods", "analysis.follow_up"):
        assert_same(old, rebuilt, f"from {table} where patient_id <> '{patient}' order by all")
    assert report_files(old) <= report_files(rebuilt)


def test_a_rebuild_uses_the_own_models_macro_var_and_seed(old, rebuilt):
    assert_same(old, rebuilt, "select * exclude (outcome) from local_cohort order by patient_id")
    assert rows(rebuilt, "select distinct stratum from local_cohort") == [("reflux",)]
    assert len(rows(rebuilt, "from local_cohort")) < len(rows(rebuilt, "from analysis.follow_up"))
    ((deaths, years),) = rows(old, "select sum(outcome), sum(years) from local_cohort")
    rate = frame(rebuilt, "from local_rate").ratio.item()
    assert rate == pytest.approx((deaths + 1) / years)


def test_diff_compares_across_the_upgrade(rebuilt, patient):
    found = json.loads(run_eskd("diff", rebuilt, "--json").stdout)
    assert found["is_complete"]
    assert [file["name"] for file in found["files"]] == ["data/death_reports.csv"]
    assert [row["patient_id"] for row in found["patients"]["deaths"]["patients"]] == [patient]
    changed = {row["patient_id"] for kind in found["patients"].values() for row in kind["patients"]}
    assert changed == {patient}


def assert_same_where_shown(old, new):
    """Other cells are hidden now, and a curve has no rows for its hidden points."""
    before, after = (pd.read_csv(path, dtype=str, keep_default_na=False) for path in (old, new))
    assert list(after) == list(before)
    if "day" in before:
        labels = list(before.loc[:, :"day"])
        before = after[labels].merge(before, on=labels)
    assert len(after) == len(before)
    assert ((after == before) | (after == "*") | (before == "*")).all(axis=None), new.name


def test_rollback_brings_back_the_old_figures_and_their_report(old, rebuilt, tmp_path):
    workspace = shutil.copytree(rebuilt, tmp_path / "registry")
    assert "Brought back refresh 1." in run_eskd("rollback", workspace).stdout
    for table in (*FIGURES, "meta.refreshes"):
        assert_same(old, workspace, f"from {table} order by all")
    downloads = [name for name in report_files(old) if name.endswith(".csv")]
    assert downloads
    assert not list((workspace / "report" / "csv").glob("*--pooled.csv"))
    for name in downloads:
        assert_same_where_shown(*(side / "report" / name for side in (old, workspace)))

    run_eskd("build", workspace, "--select", "local_rate", "--no-report")
    assert list(frame(workspace, HISTORY).refresh) == [1, 2, 3]
    before, after = (frame(side, "from local_rate").ratio.item() for side in (old, workspace))
    assert after == pytest.approx(before)


def test_one_model_can_be_rebuilt_though_it_now_reads_a_new_seed(old, tmp_path):
    workspace = shutil.copytree(old, tmp_path / "registry")
    run_eskd("build", workspace, "--select", "smoothed_mortality", "--no-report")
    query = "select {} from adr.smoothed_mortality order by all"
    assert_same(old, workspace, query.format("analysis, cohort, year, level, deaths"))


def test_a_model_that_needs_a_new_column_is_rebuilt_with_its_inputs(old, tmp_path):
    workspace = shutil.copytree(old, tmp_path / "registry")
    run_eskd("build", workspace, "--select", "follow_up", "--no-report")
    assert_same(old, workspace, "from analysis.follow_up order by patient_id")
