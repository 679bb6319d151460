"""Each invariant must notice the damage that it guards against."""

import shutil

import duckdb
import pytest

from support import rows, run_dbt

DAMAGE = {
    "treatment_periods_do_not_overlap": "update registry.treatment_periods "
    "set end_date = end_date + 1 where patient_id = 'stable_never' and modality = 'center_hd'",
    "treatment_periods_leave_no_gaps": "delete from registry.treatment_periods "
    "where patient_id = 'stable_60_days_kept' and modality = 'capd'",
    "stable_treatment_periods_cover_follow_up": "delete from registry.stable_treatment_periods "
    "where patient_id = 'transplant_preemptive'",
    "cell_days_equal_history_days": "update analysis.person_time set person_days = person_days + 1",
    "cell_deaths_equal_history_deaths": "update analysis.person_time set deaths = 0",
    "patients_read_equal_kept_plus_excluded": "delete from registry.exclusions",
    "rows_read_equal_loaded_plus_rejected": "update meta.manifest set rows_read = rows_read + 1",
}


@pytest.mark.parametrize("check", DAMAGE)
def test_a_sound_warehouse_passes(worked, check):
    assert rows(worked, f"select status from quality.checks where check_name = '{check}'") == [
        ("pass",)
    ]


@pytest.mark.long
def test_damage_fails_the_check_for_it_and_the_build(worked, tmp_path):
    with duckdb.connect(shutil.copy(worked / "warehouse.duckdb", tmp_path)) as connection:
        for statement in DAMAGE.values():
            connection.execute(statement)
    output = run_dbt(tmp_path, "build", "--select", "integrity_checks+", status=1).stdout
    assert "Failure in test no_check_fails" in output
    # Tests that this run did not select keep their results, and none is listed twice.
    tests = "select check_name from quality.checks where check_name like 'dbt%' order by 1"
    assert rows(tmp_path, tests) == rows(worked, tests)
    failed = rows(tmp_path, "select check_name from quality.checks where status = 'fail'")
    assert {name for (name,) in failed} == {*DAMAGE, "dbt_no_check_fails"}
