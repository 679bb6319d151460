"""Each fault is planted in a simulated registry, and only the checks named for it must notice."""

import json
import re
import subprocess
import sys

import duckdb
import great_expectations as gx
import great_expectations.expectations as gxe
import pytest
from great_expectations.expectations.row_conditions import Column

from eskd.base.contract import TABLES
from eskd.base.errors import InputError
from eskd.base.fingerprints import own_hashes
from eskd.base.layout import Workspace
from eskd.base.quality_settings import FAILURES, WARNINGS
from eskd.base.settings import Settings, read_settings
from eskd.load.folder import load_folder
from eskd.quality.feeds import check_feeds
from eskd.quality.profiles import as_table, profile_feeds
from eskd.simulate.files import write_registry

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


@pytest.fixture(scope="module")
def loaded(tmp_path_factory):
    """A clean registry's ``raw``, and a workspace in which it is the last published build."""
    workspace = Workspace(tmp_path_factory.mktemp("feeds"))
    write_registry(workspace.data, patients=3000, claims=False)
    connection = duckdb.connect()
    load_folder(connection, workspace.data, {}, 0)
    connection.execute(
        "create or replace table raw.population as from raw.population where state = 'CO'"
    )
    connection.execute("update raw.evidence_forms set weight_kg = 50 + rowid % 50")
    with duckdb.connect(workspace.warehouse) as warehouse:
        warehouse.execute("create schema meta")
        profiles = as_table(profile_feeds(connection, Settings().quality))
        warehouse.from_arrow(profiles).create("meta.published_feed_profiles")
    return connection, workspace


@pytest.fixture
def check(loaded):
    """Checks the feeds after some statements, and undoes them."""
    connection, published = loaded

    def run(*statements, workspace=published, write_docs=False, **quality):
        settings = Settings.model_validate({"quality": quality})
        connection.begin()
        try:
            for statement in statements:
                connection.execute(statement)
            found = check_feeds(
                connection, workspace, settings, docs=workspace.data_docs if write_docs else None
            )
        finally:
            connection.rollback()
        return {row.check_name.removeprefix("feed_"): row for row in found}

    return run


def alarms(checks):
    return {name: row.status for name, row in checks.items() if row.status in ("warn", "fail")}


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


def docs_text(workspace, feed):
    page = (workspace.data_docs / f"{feed}.html").read_text()
    return " ".join(re.sub("<[^>]*>", " ", page).split())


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


def suite(*expectations):
    return json.dumps(gx.ExpectationSuite("ours", expectations).to_json_dict(), indent=1)


def entry(kind="expect_column_values_to_not_be_null", **arguments):
    return json.dumps({"expectations": [{"type": kind, "kwargs": arguments}]})


@pytest.fixture
def own(check, tmp_path):
    """Checks the feeds with these files in expectations/, and gives the checks that they add."""
    (tmp_path / "expectations").mkdir()

    def run(files, *statements, **quality):
        for name, text in files.items():
            data = text if isinstance(text, bytes) else text.encode()
            (tmp_path / "expectations" / name).write_bytes(data)
        checks = check(*statements, workspace=Workspace(tmp_path), write_docs=True, **quality)
        return {name: row for name, row in checks.items() if not name.endswith(FAILURES + WARNINGS)}

    return run


def verdicts(checks):
    return {
        name.removeprefix("patients_own_"): (row.status, row.failing_rows, row.checked_rows)
        for name, row in checks.items()
    }


def test_a_workspace_adds_its_own_suite(own, tmp_path):
    text = suite(
        gxe.ExpectColumnValuesToNotBeNull(column="sex", mostly=0.99),
        gxe.ExpectColumnValuesToNotBeNull(column="sex", severity="warning"),
        gxe.ExpectColumnValuesToBeBetween(column="birth_date", min_value="1900-01-01"),
        gxe.ExpectColumnValuesToNotBeInSet(column="birth_date", value_set=["1899-12-31"]),
        gxe.ExpectColumnValuesToBeBetween(
            column="Donor's age", max_value=9, meta={"name": "Young"}
        ),
        gxe.ExpectColumnValuesToBeNull(column="race", row_condition=Column("sex") == "neither"),
        gxe.ExpectColumnValuesToBeBetween(column="sex", min_value=1, severity="warning"),
    )
    checks = own(
        {"patients.json": text},
        "update raw.patients set sex = if(rowid < 30, null, 'male'), "
        "birth_date = if(rowid < 2, '1899-12-31', '1900-01-01')::date",
        "create or replace table raw.patient_extras as "
        """select patient_id, if(rowid < 5, 9, null) as "Donor's age" from raw.patients""",
    )
    assert verdicts(checks) == {
        "sex_values_to_not_be_null": ("pass", 30, 3000),
        "sex_values_to_not_be_null_2": ("warn", 30, 3000),
        "birth_date_values_to_be_between": ("fail", 2, 3000),
        "birth_date_values_to_not_be_in_set": ("fail", 2, 3000),
        "young": ("pass", 0, 5),
        "race_values_to_be_null": ("not_applicable", 0, 0),
        "sex_values_to_be_between": ("fail", 0, 0),
    }
    assert "From expectations/patients.json. feed_patients_own_young 0 of 5 unexpected" in (
        docs_text(Workspace(tmp_path), "patients")
    )


def test_a_sample_never_passes_for_the_feed(own):
    text = suite(
        gxe.ExpectColumnValuesToNotBeNull(column="patient_id"),
        gxe.ExpectColumnValuesToBeInSet(column="sex", value_set=["male"]),
        gxe.ExpectColumnValuesToBeInSet(column="sex", value_set=["male"], mostly=0.99),
        gxe.ExpectColumnUniqueValueCountToBeBetween(column="patient_id", max_value=1000),
        gxe.ExpectTableRowCountToEqual(value=3000),
    )
    checks = list(own({"patients.json": text}, max_suite_rows=500).values())
    assert [row.status for row in checks] == ["warn", "fail", "warn", "warn", "pass"]
    assert 300 < checks[0].checked_rows <= 500
    assert all("sample" in row.message and "max_suite_rows" in row.message for row in checks[:4])
    assert list(own({}, max_suite_rows=500).values()) == checks
    whole = own({}, max_suite_rows=3000).values()
    assert [row.status for row in whole] == ["pass", "fail", "fail", "fail", "pass"]


def test_own_suites_show_no_value_of_a_patient_and_text_stays_text(own, tmp_path, caplog, capfd):
    weight = {"column": "weight_kg", "max_value": 1}
    forms = suite(
        gxe.ExpectColumnValuesToBeBetween(**weight, result_format="COMPLETE"),
        gxe.ExpectColumnMaxToBeBetween(**weight),
        gxe.ExpectColumnMeanToBeBetween(**weight, row_condition=Column("insurance") == "x"),
        gxe.ExpectColumnMedianToBeBetween(**weight, description="<script>{{ 7 * 7 }}</script>"),
        gxe.ExpectColumnDistinctValuesToBeInSet(column="facility_id", value_set=["<img src=x>"]),
        gxe.ExpectColumnMostCommonValueToBeInSet(column="facility_id", value_set=["a"]),
        gxe.ExpectColumnValuesToBeUnique(
            column="facility_id", row_condition=Column("modality") != "<img>"
        ),
        gxe.ExpectColumnMeanToBeBetween(column="facility_id", max_value=1),
    )
    checks = own(
        {"evidence_forms.json": forms},
        "update raw.evidence_forms set weight_kg = 987.5, facility_id = 'MARKED', insurance = 'x'",
    )
    assert [row.status for row in checks.values()] == ["fail"] * 8
    page = (tmp_path / "data_docs" / "evidence_forms.html").read_text()
    assert not re.search(r"MARKED|987\.5", f"{page} {checks} {caplog.text} {capfd.readouterr()}")
    assert not re.search("<script|<img", page)
    assert "&lt;script&gt;{{ 7 * 7 }}" in page


def test_data_docs_hold_no_median(check, loaded):
    check("update raw.evidence_forms set weight_kg = 987.5", write_docs=True)
    text = docs_text(loaded[1], "evidence_forms")
    assert "not met median must be within 0.5 interquartile ranges" in text
    assert "987" not in text


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("patient.json", entry(column="sex"), "Did you mean patients?"),
        ("patients.json", '{"expectations": [,]}', "line 1 column 19"),
        ("patients.yml", "expectations: [", "it cannot be read: line 1"),
        ("patients.json", b'{"name": "caf\xe9"}', "it is not UTF-8 text"),
        ("patients.json", entry(column="sex").replace("ions", "ion"), "Give it a list"),
        ("patients.json", entry(column="sx"), "1: there is no column sx. Did you mean sex?"),
        ("patients.json", entry(column="sex", mostley=1), "Did you mean mostly?"),
        ("patients.json", entry(column="sex", mostly=95), "mostly"),
        ("patients.json", entry(column="sex", severity="fatal"), "severity"),
        ("patients.json", entry(), "column field required"),
        ("patients.json", entry("expect_column_values_not_null"), "Did you mean expect_column_"),
        ("patients.json", entry("unexpected_rows_expectation"), "Write it as a dbt test"),
        ("patients.json", entry(column="sex", row_condition="race > 'a'"), "not as text"),
        ("patients.json", entry(column="sex", mostly={"$PARAMETER": "m"}), "in place of"),
        ("patients.yml", "expectations: [expect_column_to_exist]", "it must have a `type`"),
        (
            "patients.json",
            suite(
                gxe.ExpectColumnValuesToBeNull(column="sex", row_condition=Column("rase") == "a")
            ),
            "Did you mean race?",
        ),
    ],
    ids=lambda value: value[:20],
)
@pytest.mark.filterwarnings("ignore:Passing a string to the row_condition")
def test_a_bad_suite_fails_and_is_named(own, name, text, message):
    ((check_name, row),) = own({name: text}).items()
    assert (check_name, row.status) == ("suites", "fail")
    assert row.message.startswith(f"expectations/{name}: ")
    assert message in row.message


def test_a_folder_kept_for_something_else_stops_nothing(own):
    assert own({"README.md": "#", "targets.json": '{"deaths": 9}', "plan.yml": "a: ["}) == {}
    old_format = '{"expectations": [{"expectation_type": "expect_column_to_exist"}]}'
    files = {"patients.json": "[5000]", "claims.json": old_format, "labs.json": entry(column="a")}
    (row,) = own(files).values()
    assert row.status == "warn"
    assert all(f"expectations/{name}: " in row.message for name in files)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_suite_may_be_yaml_saved_on_windows(own, encoding):
    text = "expectations:\r\n- type: ExpectTableRowCountToEqual\r\n  kwargs: {value: 3000}\r\n"
    checks = own({"Patients.YML": text.encode(encoding)})
    assert verdicts(checks) == {"table_row_count_to_equal": ("pass", 0, 3000)}


def test_fail_on_raises_an_own_warning_and_refuses_an_unknown_name(own):
    files = {"patients.json": entry("expect_table_row_count_to_equal", value=1, severity="warning")}
    assert alarms(own(files, fail_on=["feed_*_own_*"])) == {
        "patients_own_table_row_count_to_equal": "fail"
    }
    assert alarms(own(files, fail_on=["feed_patients_own_slip"]))["fail_on"] == "fail"


def test_a_changed_suite_changes_the_fingerprint(tmp_path):
    (tmp_path / "expectations").mkdir()
    seen = [own_hashes(Workspace(tmp_path))]
    for column in ("sex", "race"):
        (tmp_path / "expectations" / "patients.json").write_text(entry(column=column))
        assert own_hashes(Workspace(tmp_path)) not in seen
        seen.append(own_hashes(Workspace(tmp_path)))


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
