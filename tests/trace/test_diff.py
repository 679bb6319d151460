"""`eskd diff` between the worked warehouse and a copy of it that SQL has altered."""

import json
import shlex
import shutil

import pytest

from eskd.base.layout import Workspace
from support import connect, run_eskd

MOVE_END = """
    update registry.study_window set study_end = '2005-06-30';
    update meta.build_info set value = '"2005-06-30"' where name = 'study_end';
    update registry.treatment_periods set end_date = '2005-06-30' where end_date = '2004-12-31';
    update registry.stable_treatment_periods set end_date = '2005-06-30'
    where end_date = '2004-12-31';
    update registry.patients set death_date = '2005-01-01'
    where patient_id = 'death_after_study_end';
    update registry.treatment_periods set end_date = '2005-01-01'
    where patient_id = 'death_after_study_end';
    update registry.treatment_periods set facility_id = 'Z' where patient_id = 'recovered_too_late';
"""


@pytest.fixture
def refreshed(worked, tmp_path):
    def refresh(after="", before=""):
        workspace = Workspace(tmp_path / "Zoë's {x} registry")
        for side, statements in ((workspace, after), (workspace.previous, before)):
            side.root.mkdir()
            shutil.copy(worked / "warehouse.duckdb", side.warehouse)
            with connect(side.root, read_only=False) as connection:
                connection.execute(statements)
        return workspace.root

    return refresh


def diff(workspace):
    return json.loads(run_eskd("diff", workspace, "--json").stdout)


def changes(found):
    return {
        kind: [tuple(patient.values()) for patient in listed["patients"]]
        for kind, listed in found["patients"].items()
        if listed and listed["count"]
    }


def test_no_warehouse_and_no_previous_one(worked, tmp_path):
    assert "Run `eskd build" in run_eskd("diff", tmp_path, status=2).stderr
    shutil.copy(worked / "warehouse.duckdb", tmp_path)
    assert "There is no previous warehouse" in run_eskd("diff", tmp_path).stdout
    assert diff(tmp_path) == {"has_previous": False}


def test_a_damaged_previous_warehouse(refreshed):
    workspace = refreshed()
    Workspace(workspace).previous.warehouse.write_text("not a database")
    assert "cannot be opened" in run_eskd("diff", workspace, status=1).stderr


def test_a_later_build_and_rounding_are_no_change(refreshed):
    workspace = refreshed(
        """
        update meta.build_info set value = '2030-01-01' where name = 'started_at';
        update analysis.overview set excess_rate = excess_rate * (1 + 1e-13)"""
    )
    assert "Nothing changed in the inputs" in run_eskd("diff", workspace).stdout


def test_each_kind_of_change_to_a_patient(refreshed):
    workspace = refreshed(
        """
        insert into registry.patients (patient_id, first_service_date)
        values ('0071', '2004-02-02');
        delete from registry.patients where patient_id = 'stable_never';
        delete from registry.treatment_periods where patient_id = 'stable_never';
        insert into registry.exclusions
        values ('stable_never', 'born_after_first_service', ''), ('x', 'unknown_patient', '');
        update registry.patients
        set first_service_date = '2001-02-01', initial_modality = 'capd', sex = null
        where patient_id = 'lost_and_found';
        update registry.patients set death_date = null where patient_id = 'death_on_first_day';
        update registry.transplants set failure_date = '2003-01-01'
        where patient_id = 'transplant_preemptive';
        update registry.treatment_periods set end_date = '2004-03-05'
        where patient_id = 'death_median_of_three';
        update registry.stable_treatment_periods set modality = 'capd'
        where patient_id = 'recovered_too_late'"""
    )
    assert changes(diff(workspace)) == {
        "added": [("0071", "not in the inputs", "first service 2004-02-02", None)],
        "removed": [
            ("stable_never", "first service 2004-01-01", "excluded: born_after_first_service", None)
        ],
        "exclusions": [("x", None, "unknown_patient", None)],
        "first_service_dates": [("lost_and_found", "2001-01-01", "2001-02-01", None)],
        "initial_modalities": [("lost_and_found", "center_hd", "capd", None)],
        "deaths": [("death_on_first_day", "2004-01-01", None, None)],
        "other_columns": [("lost_and_found", "sex female", "sex blank", None)],
        "grafts": [("transplant_preemptive", "2001-03-01", "2001-03-01 failed 2003-01-01", None)],
        "histories": [
            (
                "death_median_of_three",
                "center_hd at A, 2004-01-01 to 2004-03-03",
                "center_hd at A, 2004-01-01 to 2004-03-05",
                "differs from 2004-03-04",
            )
        ],
        "stable_histories": [
            (
                "recovered_too_late",
                "center_hd, 2004-01-01 to 2004-12-31",
                "capd, 2004-01-01 to 2004-12-31",
                "differs from 2004-01-01",
            )
        ],
    }
    (hint,) = [line for line in run_eskd("diff", workspace).stdout.split("\n") if "explain" in line]
    assert shlex.split(hint.partition(": ")[2]) == ["eskd", "explain", str(workspace), "0071"]


@pytest.mark.parametrize("side", ["after", "before"])
def test_a_moved_study_end_is_counted_apart(refreshed, side):
    found = changes(diff(refreshed(**{side: MOVE_END})))
    ids = {kind: [patient[0] for patient in patients] for kind, patients in found.items()}
    # Of the 40 patients, 12 die in the study, and two of the rest change in other ways.
    assert len(ids.pop("histories_moved_end")) == 26
    assert ids == {
        "histories": ["recovered_too_late"],
        "deaths_between_ends": ["death_after_study_end"],
        "histories_between_ends": ["death_after_study_end"],
    }


def test_the_first_few_are_listed_unless_all_are_asked_for(refreshed):
    workspace = refreshed(MOVE_END)
    few, every = (run_eskd("diff", workspace, *more).stdout for more in ([], ["--all"]))
    assert "The study's end moved: 2004-12-31 -> 2005-06-30" in few
    assert "and 21 more" in few
    assert (few.count("to 2005-06-30 (differs from 2005"), every.count("(differs from")) == (5, 28)


def test_causes_and_headlines(refreshed):
    term = "insert into analysis.mortality_model (term, ratio, lower, upper) values"
    workspace = refreshed(
        before=f"delete from analysis.mortality_model; {term} ('a', 2, 1, 4), ('b', 1, 1, 1)",
        after=f"""
        delete from analysis.mortality_model; {term} ('a', 3, 1.5, 6), ('c', 'inf', null, null);
        update analysis.overview set patients = 1234;
        update meta.manifest set sha256 = 'x', rows_read = 20 where file like '%death_reports.csv';
        delete from meta.manifest where file like '%dialysis_claims.csv';
        update meta.build_info set value = '90' where name = 'lost_after_days';
        update meta.build_info set value = '99' where name = 'format'""",
    )
    output = " ".join(run_eskd("diff", workspace).stdout.split())
    for expected in (
        "Input files changed: 2 data/death_reports.csv content changed, rows_read 18 -> 20",
        "data/dialysis_claims.csv removed, 22 rows",
        "Vars changed: 1 lost_after_days 365 -> 90 Versions changed: 1 format",
        "patients 40 1,234 changed",
        "a 2.0000 (1.0000 to 4.0000) 3.0000 (1.5000 to 6.0000) changed",
        "c not available no finite estimate changed",
        "b 1.0000 (1.0000 to 1.0000) not available changed",
    ):
        assert expected in output
    assert diff(workspace)["mortality_model"][1]["after"]["ratio"] is None


@pytest.mark.parametrize("side", ["after", "before"])
def test_what_one_side_lacks_is_not_available(refreshed, side):
    statements = """
        drop table analysis.overview; drop table meta.manifest; drop table registry.exclusions;
        drop table registry.study_window; alter table registry.transplants drop donor_type;
        alter table registry.treatment_periods rename to moved;
        create view registry.treatment_periods as from warehouse.registry.moved"""
    output = " ".join(run_eskd("diff", refreshed(**{side: statements})).stdout.split())
    for title in ("Input files", "Other exclusions", "Grafts", "Histories"):
        assert f"{title} changed: not available" in output
    assert "Nothing changed in what can be compared" in output
    assert "Deaths changed: 0" in output
    assert f"patients {'40 not available' if side == 'after' else 'not available 40'}" in output


def test_a_warehouse_without_patients(refreshed):
    found = diff(refreshed(before="drop table registry.patients"))
    assert set(found["patients"].values()) == {None}
    assert not found["is_complete"]
