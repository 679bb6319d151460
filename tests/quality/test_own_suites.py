"""The Great Expectations suites that a workspace adds in expectations/."""

import json
import re

import great_expectations as gx
import great_expectations.expectations as gxe
import pytest
from great_expectations.expectations.row_conditions import Column

from eskd.base.fingerprints import own_hashes
from eskd.base.layout import Workspace
from eskd.base.quality_settings import FAILURES, WARNINGS
from quality.findings import alarms, docs_text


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
