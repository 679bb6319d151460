"""Each fault is planted in a simulated registry, and only the checks named for it must notice."""

import re
import subprocess
import sys

import pytest

from eskd.base.contract import TABLES
from eskd.base.errors import InputError
from eskd.base.layout import Workspace
from eskd.base.quality_settings import FAILURES, WARNINGS
from eskd.base.settings import read_settings
from quality.findings import alarms, docs_text

CLAIMS_OF = "delete from raw.dialysis_claims where strftime(from_date, '%Y-%m') = "
HALVE_DEATHS = "delete from raw.death_reports where rowid % 2 = 0"

# The statement that plants a fault, and each check that it trips.
FAULTS = {
    "no patients": (
        "delete from raw.patients",
        {"patients_has_rows": "fail", "patients_not_vanished": "fail"},
    ),
    "vanished": ("delete from raw.death_reports", {"death_reports_not_vanished": "fail"}),
    "shrunk": (HALVE_DEATHS, {"death_reports_not_shrunk": "fail"}),
    "sent twice": (
        "insert into raw.transplant_reports from raw.transplant_reports",
        {"transplant_reports_growth": "warn"},
    ),
    "repeated id": ("insert into raw.patients from raw.patients limit 1", {"patients_key": "fail"}),
    "blank id": (
        "insert into raw.patients (sex) values ('male')",
        {"patients_key": "fail", "patients_completeness": "warn"},
    ),
    "ids padded": (
        "update raw.death_reports set patient_id = '0' || patient_id",
        {"death_reports_ids_match": "fail", "death_reports_known_patients": "warn"},
    ),
    "some ids padded": (
        "update raw.death_reports set patient_id = '0' || patient_id where rowid % 10 = 0",
        {"death_reports_known_patients": "warn"},
    ),
    "blanks": (
        "update raw.patients set sex = null where rowid % 3 = 0",
        {"patients_completeness": "warn", "patients_drift": "warn"},
    ),
    "column dropped": ("update raw.patients set race = null", {"patients_drift": "warn"}),
    "height in metres": (
        "update raw.evidence_forms set height_cm = 1.7 where rowid = 0",
        {"evidence_forms_ranges": "warn"},
    ),
    "placeholder date": (
        "update raw.death_reports set death_date = '1900-01-01' where rowid = 0",
        {"death_reports_ranges": "warn"},
    ),
    "new label": (
        "update raw.patients set race = 'Caucasian' where rowid = 0",
        {"patients_value_sets": "warn"},
    ),
    "missing month": (f"{CLAIMS_OF} '2009-03'", {"dialysis_claims_missing_months": "warn"}),
    "ends early": (f"{CLAIMS_OF} '2014-12'", {"dialysis_claims_missing_months": "warn"}),
    "part of a month": (
        f"{CLAIMS_OF} '2009-03' and rowid % 4 > 0",
        {"dialysis_claims_monthly_falls": "warn"},
    ),
    "recoded": ("update raw.patients set sex = 'male'", {"patients_drift": "warn"}),
    "weight in pounds": (
        "update raw.evidence_forms set weight_kg = weight_kg * 2.2",
        {"evidence_forms_drift": "warn"},
    ),
    "not loaded": ("drop table raw.death_reports", {"death_reports_has_rows": "fail"}),
}


def test_clean_feeds_pass_every_kind_of_check(check):
    checks = check()
    assert alarms(checks) == {}
    assert len(checks) == len(TABLES) * len(FAILURES + WARNINGS)
    for kind in FAILURES + WARNINGS:
        assert any(checks[f"{feed}_{kind}"].status == "pass" for feed in TABLES), kind


@pytest.mark.parametrize("fault", FAULTS)
def test_a_planted_fault_is_caught_by_its_check(check, fault):
    statement, expected = FAULTS[fault]
    found = alarms(check(statement))
    if fault == "no patients":
        found = {name: status for name, status in found.items() if name.startswith("patients")}
    assert found == expected


def test_a_finding_names_the_month_or_the_column(check):
    checks = check(FAULTS["missing month"][0], FAULTS["height in metres"][0])
    assert "no records: 2009-03 (0, usually" in checks["dialysis_claims_missing_months"].message
    assert "height_cm are outside 30 to 250" in checks["evidence_forms_ranges"].message
    assert checks["evidence_forms_ranges"].failing_rows == 1


def test_with_no_published_build_nothing_is_compared(check, tmp_path):
    checks = check(HALVE_DEATHS, workspace=Workspace(tmp_path))
    for kind in ("not_vanished", "not_shrunk", "growth", "drift"):
        assert checks[f"death_reports_{kind}"].status == "not_applicable"
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("statement", [HALVE_DEATHS, "delete from raw.death_reports"])
def test_the_setting_in_the_message_accepts_that_count_only(check, tmp_path, statement):
    (message,) = (row.message for row in check(statement).values() if row.status == "fail")
    (tmp_path / "eskd.yml").write_text(message.split("`")[1])
    accepted = read_settings(Workspace(tmp_path)).quality.accept_row_counts
    assert alarms(check(statement, accept_row_counts=accepted)) == {}
    other = {"death_reports": accepted["death_reports"] + 1}
    assert list(alarms(check(statement, accept_row_counts=other)).values()) == ["fail"]


@pytest.mark.parametrize(("kept", "status"), [(2400, "pass"), (2399, "fail")])
def test_a_feed_may_lose_a_fifth_and_no_more(check, kept, status):
    checks = check(f"delete from raw.patients where rowid >= {kept}")
    assert checks["patients_not_shrunk"].status == status


@pytest.mark.parametrize(
    ("fault", "quality", "expected"),
    [
        ("shrunk", {"max_shrink": 0.6}, {}),
        ("new label", {"labels": {"patients.race": ["Caucasian", "O'Odham"]}}, {}),
        ("height in metres", {"ranges": {"evidence_forms.height_cm": [1, 250]}}, {}),
        ("recoded", {"fail_on": ["feed_*_drift"]}, {"patients_drift": "fail"}),
        (
            "recoded",
            {"max_share_drift": 1, "required_feeds": ["treatment_periods"]},
            {"treatment_periods_has_rows": "fail"},
        ),
    ],
)
def test_settings_change_the_verdict(check, fault, quality, expected):
    assert alarms(check(FAULTS[fault][0], **quality)) == expected


def test_a_check_that_cannot_run_has_failed(check, tmp_path):
    assert alarms(check("alter table raw.patients drop column sex")) == {"profiles": "fail"}
    Workspace(tmp_path).warehouse.write_text("not a database")
    assert alarms(check(workspace=Workspace(tmp_path))) == {"baseline": "fail"}


@pytest.mark.parametrize("read_only", [True, False])
def test_the_baseline_is_read_while_an_analyst_has_it_open(check, loaded, read_only):
    code = (
        f"import duckdb, sys; held = duckdb.connect(sys.argv[1], read_only={read_only}); "
        "print(flush=True); sys.stdin.read()"
    )
    command = [sys.executable, "-c", code, loaded[1].warehouse]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as analyst:
        assert analyst.stdout.readline()
        assert alarms(check(HALVE_DEATHS)) == {"death_reports_not_shrunk": "fail"}


def test_data_docs_hold_no_value_of_a_patient_and_load_nothing(check, loaded, caplog):
    connection, workspace = loaded
    faults = [FAULTS[name][0] for name in ("new label", "placeholder date", "missing month")]
    check(*faults, write_docs=True)
    pages = {page.name: page.read_text() for page in workspace.data_docs.iterdir()}
    text = "".join(pages.values())

    assert set(re.findall('href="([^"#]+)"', text)) == set(pages)
    assert "value_sets" in pages["patients.html"]
    assert 'fa-times text-danger"' in pages["patients.html"]
    assert not re.search(r"https?:|<script|<link|<img|src=|url\(|@import", text)
    assert not re.search(r"Caucasian|\b(19\d\d|200\d|201\d)-\d\d", text)
    ids = {
        patient for (patient,) in connection.sql("select patient_id from raw.patients").fetchall()
    }
    assert ids.isdisjoint(re.findall(r"[\w-]+", text))
    assert [record.message for record in caplog.records if record.levelname == "ERROR"] == []


def test_data_docs_say_what_was_expected_of_which_column(check, loaded):
    check("update raw.patients set sex = if(rowid < 750, null, 'male')", write_docs=True)
    text = docs_text(loaded[1], "patients")
    assert "Must have greater than or equal to 2400 rows." in text
    assert (
        "sex Status Expectation Observed Value not met values must not be null, at least 80 % of "
        "the time. feed_patients_completeness 750 of 3,000 unexpected (25%) met values must belong "
        "to this set: female male . feed_patients_value_sets 0 of 2,250 unexpected"
    ) in text
    assert "greater than or equal to 1870 and less than or equal to 2099" in text


@pytest.mark.parametrize(("share", "most"), [(0.2, 600), (0.7, 2100), (0.29, 870), (1 / 3, 1000)])
def test_a_share_may_reach_its_limit_and_not_pass_it(check, share, most):
    for blanks, status in ((most, "pass"), (most + 1, "warn")):
        blanked = f"update raw.patients set sex = if(rowid < {blanks}, null, 'male')"
        checks = check(blanked, max_blank_share=share, max_growth=float("inf"))
        assert checks["patients_completeness"].status == status


def test_data_docs_hold_no_median(check, loaded):
    check("update raw.evidence_forms set weight_kg = 987.5", write_docs=True)
    text = docs_text(loaded[1], "evidence_forms")
    assert "not met median must be within 0.5 interquartile ranges" in text
    assert "987" not in text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("quality: {max_shrnk: 0.5}", "Did you mean max_shrink?"),
        ("quality: {max_shrink: 20}", "quality.max_shrink: Input should be less"),
        ("quality: {required_feeds: [death_report]}", "Did you mean death_reports?"),
        ("quality: {fail_on: [feed_patient_drift]}", "Did you mean feed_patients_drift?"),
        ("quality: {ranges: {evidence_forms.albumin: [7, 1]}}", "give the lower limit"),
        ("quality: {labels: {patients.sex: [x]}}", "there is no label column patients.sex"),
        ("quality: strict", "must hold settings"),
        ("vars: {yearly_loss_share: 5}", "a number from 0 to 1"),
        ("vars: {oldest_start_age: old}", "a whole number"),
    ],
)
def test_a_bad_setting_is_named(tmp_path, text, message):
    (tmp_path / "eskd.yml").write_text(text)
    with pytest.raises(InputError, match=re.escape(message)):
        read_settings(Workspace(tmp_path))
