"""The checks within a build: what stops it, what it records, and what becomes the baseline."""

import json
import shutil

import duckdb
import pytest

from eskd.base.layout import Workspace
from eskd.refresh.summary import MAX_NOTES, read_summary
from support import WORKED, rows, run_dbt, run_eskd

BASELINE = (
    "select amount from meta.published_feed_profiles "
    "where feed = 'treatment_events' and measure = 'rows'"
)


@pytest.fixture
def shrunk(worked, tmp_path):
    """The worked cases as built, after which all but 10 of their 32 events were lost."""
    workspace = shutil.copytree(WORKED, tmp_path / "registry")
    shutil.copy(worked / "warehouse.duckdb", workspace)
    events = workspace / "data" / "treatment_events.csv"
    events.write_text("".join(events.read_text().splitlines(keepends=True)[:11]))
    return workspace


def test_every_dbt_test_is_among_the_checks(worked):
    results = json.loads((worked / "build_results.json").read_text())["results"]
    tests = [r["unique_id"].split(".")[2] for r in results if r["unique_id"].startswith("test.")]
    listed = rows(worked, "select check_name from quality.checks where check_name like 'dbt%'")
    assert sorted(name for (name,) in listed) == sorted(f"dbt_{name}" for name in tests)
    assert rows(
        worked,
        "select status, failing_rows, checked_rows from quality.checks "
        "where check_name = 'dbt_key_patients_patient_id'",
    ) == [("pass", 0, 40)]


@pytest.mark.long
def test_a_shrunken_feed_stops_a_refresh_and_keeps_the_last_warehouse(shrunk):
    before = (shrunk / "warehouse.duckdb").read_bytes()
    errors = run_eskd("build", shrunk, status=1).stderr
    assert errors.count("The check feed_treatment_events_not_shrunk failed") == 1
    assert "`quality: {accept_row_counts: {treatment_events: 10}}` in eskd.yml" in errors
    assert "Building registry" not in errors
    assert "dbt_key" not in errors
    assert (shrunk / "warehouse.duckdb").read_bytes() == before
    failed = shrunk / "logs" / "failed"
    assert "not_shrunk" in (failed / "data_docs" / "treatment_events.html").read_text()
    assert "feed_treatment_events_not_shrunk,fail" in (failed / "checks.csv").read_text()
    assert not (shrunk / "data_docs").exists()


@pytest.mark.long
def test_a_failed_run_of_plain_dbt_is_recorded_and_does_not_become_the_baseline(shrunk):
    run_dbt(shrunk, "build", "--vars", "{study_end: 2004-12-31}", status=1)
    assert rows(shrunk, BASELINE) == [(32,)]
    checks = dict(rows(shrunk, "select check_name, status from quality.checks"))
    assert checks["feed_treatment_events_not_shrunk"] == "fail"
    assert checks["dbt_key_manifest_file"] == "pass"
    assert checks["dbt_key_patients_patient_id"] == "fail"


def test_the_demo_raises_no_false_alarm(demo):
    assert rows(
        demo.workspace,
        "select count(*) filter (status = 'pass') > 40, count(*) filter (status = 'warn') "
        "from (from quality.feed_checks union all by name from quality.plausibility_checks)",
    ) == [(True, 0)]


def test_the_summary_shows_a_few_notes_and_counts_the_rest(worked, tmp_path):
    warehouse = shutil.copy(worked / "warehouse.duckdb", tmp_path / "warehouse.duckdb")
    with duckdb.connect(warehouse) as connection:
        connection.execute("update quality.checks set status = if(rowid < 30, 'warn', 'pass')")
    lines = read_summary(Workspace(tmp_path)).lines
    assert sum(line.startswith("  note") for line in lines) == MAX_NOTES
    assert f"and {30 - MAX_NOTES} more: select * from quality.checks" in lines[-1]
