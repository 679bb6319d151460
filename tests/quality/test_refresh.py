"""The checks within a build: what stops it, what it records, and what becomes the baseline."""

import json
import shutil

import duckdb
import pytest

from eskd.base.layout import Workspace
from eskd.refresh.summary import read_summary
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


def test_the_summary_orders_warnings_by_patients_and_folds_only_the_small_ones(worked, tmp_path):
    """There are 41 patients."""
    counted = [(f"few_{n}", n, 41, f"{n} of 41 patients") for n in range(1, 10)]
    others = [
        ("z_most", 30, 41, "30 of 41 patients"),
        ("years", 3, 4, "3 of 4 years"),
        ("share_of_days", 5000, 10_000, "5,000 of 10,000 days"),
        ("feed_claims_ranges", 21, 10**6, "a row each for 21"),
        ("manifest_note_10", 0, 0, "a later note on a file"),
        ("manifest_note_2", 0, 0, "a note on a file"),
        ("mortality_model_note_1", 0, 41, "a note on a fit"),
        ("mortality_model_note_2", 0, 41, "No estimate. Merge levels"),
    ]
    with duckdb.connect(shutil.copy(worked / "warehouse.duckdb", tmp_path)) as connection:
        connection.execute("delete from quality.checks")
        insert = "insert into quality.checks values (?, 'warn', ?, ?, ?)"
        connection.executemany(insert, counted + others)
    lines = read_summary(Workspace(tmp_path)).lines
    assert [line[18:] for line in lines if line.startswith("  note")] == [
        *("3 of 4 years", "30 of 41 patients", "5,000 of 10,000 days"),
        *("9 of 41 patients", "8 of 41 patients", "7 of 41 patients"),
        *("a row each for 21", "a note on a file", "a later note on a file"),
        "No estimate. Merge levels",
    ]
    assert "and 7 more: select * from quality.checks" in lines[-1]
