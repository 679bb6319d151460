"""No few records can move the end of the study. Today is 15 June 2020 here."""

import re
import shutil
from datetime import date

import duckdb
import pytest

from eskd.base.contract import TABLES
from eskd.base.errors import InputError
from eskd.base.layout import Workspace
from eskd.base.settings import read_settings
from eskd.load import stray_dates
from eskd.load.reuse import load_changes
from eskd.refresh.build import parse_vars
from support import ROOT, write, write_workspace

DEATHS = "patient_id,death_date\n"
PERIODS = "patient_id,start_date,end_date,modality\n"
CLAIMS = "claim_id,patient_id,claim_type,from_date,through_date\n"


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Every patient starts on 2010-03-01. Returns the warnings, and reuses the last load."""
    monkeypatch.setattr(stray_dates, "today", lambda: date(2020, 6, 15))

    def run(size=3, study_end=None, settings="max_rejected_rows: 9", **tables):
        usual = {
            "patients": "patient_id\n" + "".join(f"{n}\n" for n in range(size)),
            "evidence_forms": "patient_id,start_date\n"
            + "".join(f"{n},2010-03-01\n" for n in range(size)),
        }
        workspace = Workspace(write_workspace(tmp_path, settings, **usual | tables))
        given = read_settings(workspace).with_vars({"study_end": study_end})
        (new := tmp_path / "new.duckdb").unlink(missing_ok=True)
        with duckdb.connect(new) as connection:
            connection.execute("create schema meta")
            loaded = load_changes(connection, workspace, given, workspace.warehouse)
            connection.from_arrow(loaded.manifest).create("meta.manifest")
        shutil.copy(new, workspace.warehouse)
        return loaded.warnings

    return run


@pytest.mark.parametrize(
    ("table", "text", "column"),
    [
        ("death_reports", DEATHS + "1,{}\n", "death_date"),
        ("patients", "patient_id,birth_date\n1,{}\n", "birth_date"),
        ("patients", "patient_id,death_date\n1,{}\n", "death_date"),
        ("treatment_periods", PERIODS + "1,{},,capd\n", "start_date"),
        ("cancers", "patient_id,diagnosis_date\n1,{}\n", "diagnosis_date"),
    ],
)
def test_what_has_happened_may_be_dated_today_and_no_later(load, table, text, column):
    assert load(**{table: text.format("2020-06-15")}) == []
    message = f"data/{table}.csv, line 2, column {column}: 2020-06-16 is after today"
    with pytest.raises(InputError, match=f"{message}.*`study_end: 2010-03-01`"):
        load(**{table: text.format("2020-06-16")})


@pytest.mark.parametrize(
    ("size", "days", "refusal"),
    [
        (200, ["2011-03-01"], None),
        (200, ["2011-03-02"], "line 2, column death_date: 2011-03-02 lies .*end: 2010-03-01`"),
        (199, ["2019-01-01"], None),
        (200, ["2019-01-01"] * 3, "in 3 rows: lines 2, 3 and 4"),
        (200, ["2019-01-01"] * 4, None),
        (200, ["2010-09-09", "2019-01-01", "2015-01-01"], "end: 2010-09-09`.*lines 3 and 4"),
        (200, ["2091-01-01", "2019-01-01"], "2091-01-01 lies .*end: 2010-03-01`.*lines 2 and 3"),
    ],
)
def test_up_to_three_patients_over_a_year_beyond_the_rest_are_refused(load, size, days, refusal):
    deaths = DEATHS + "".join(f"{n},{day}\n" for n, day in enumerate(days))
    if refusal:
        with pytest.raises(InputError, match=refusal):
            load(size, death_reports=deaths)
    else:
        assert load(size, death_reports=deaths) == []


def test_the_patient_tables_own_years_and_deaths_are_judged(load):
    assert not load(patients="patient_id,birth_year\n1,2020\n")
    with pytest.raises(InputError, match="line 2, column birth_year: 2021 is after today"):
        load(patients="patient_id,birth_year\n1,2021\n")
    patients = "patient_id,death_date\n0,2019-01-01\n" + "".join(f"{n},\n" for n in range(1, 200))
    with pytest.raises(InputError, match="line 2, column death_date: 2019-01-01 lies more than"):
        load(200, patients=patients)


def test_patients_are_counted_and_not_their_records(load):
    with pytest.raises(InputError) as raised:
        load(
            200,
            death_reports=DEATHS + "1,2019-01-01\n" * 7,
            treatment_periods=PERIODS + "1,2010-03-01,2019-01-01,capd\n",
        )
    assert "in 7 rows: lines 2, 3, 4, 5, 6 and 2 more" in str(raised.value)
    assert "treatment_periods.csv, line 2, column end_date" in str(raised.value)


def test_dates_that_do_not_set_the_end_may_run_on(load):
    assert not load(
        200,
        cancers="patient_id,diagnosis_date\n1,2019-01-01\n",
        enrollment="patient_id,start_date,end_date\n1,2010-01-01,2045-06-30\n",
        controls="patient_id,entry_date\nc,2010-01-01\n",
        claims=CLAIMS + "1,c,carrier,2019-01-01,2021-01-01\n",
    )


def test_a_planned_end_may_move_the_study_by_a_month_with_a_warning(load):
    (warning,) = load(treatment_periods=PERIODS + "1,2020-06-01,2020-07-02,capd\n")
    assert "line 2, column end_date: 2020-07-02 is after today" in warning
    with pytest.raises(InputError, match=r"2020-07-03 is after today.*`study_end: 2020-06-01`"):
        load(treatment_periods=PERIODS + "1,2020-06-01,2020-07-03,capd\n")


def test_the_same_files_are_judged_anew_by_each_study_end(load):
    deaths = DEATHS + "1,2019-01-01\n2,2091-01-01\n"
    assert load(200, "2091-01-01", death_reports=deaths) == []
    for _ in range(2):
        (warning,) = load(200, "2010-12-31")
        assert warning.startswith("data/death_reports.csv, line 3, column death_date: 2091-01-01")
    assert load(200, "2095-12-31") == []
    with pytest.raises(InputError, match=r"death_reports\.csv, line 2"):
        load(200)


def test_a_connectors_rows_are_judged_too(load, tmp_path):
    query = "select who as patient_id, died as death_date from register"
    write(tmp_path, {"connector/death_reports.sql": query})
    with pytest.raises(InputError, match=r"death_reports\.sql, result row 1, .* is after today"):
        load(settings="connector: sql", register="who,died\n1,2091-01-01\n")


def test_the_loader_watches_every_date_that_the_model_takes_for_the_end():
    model = (ROOT / "models/registry/records/record_summaries.sql").read_text()
    dates = re.findall(r"'stg_(\w+)': '(.*)'", model)
    assert len(dates) >= 7
    for table, sql in dates:
        assert set(re.findall(r"\w+_date", sql)) <= set(stray_dates.SETS_STUDY_END[table])


def test_a_study_end_past_2099_admits_its_years(tmp_path):
    workspace = Workspace(write_workspace(tmp_path, "vars: {study_end: 2180-12-31}"))
    settings, deaths = read_settings(workspace), TABLES["death_reports"]
    assert settings.quality.range_of(deaths, deaths.columns[1]) == (1940, 2180)
    unshifted = settings.with_vars({"study_end": "2014-12-31"})
    assert unshifted.quality.range_of(deaths, deaths.columns[1]) == (1940, 2099)
    assert parse_vars("{adr_report_year: 2180}", workspace) == {"adr_report_year": 2180}
