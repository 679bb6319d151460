import re

import pytest

from eskd.base.errors import InputError

PATIENTS, COURSE = "data/7_AnzdataPatients.csv", "data/7 ANZDATACourseOfTreatments.csv"
GOOD = {
    "eskd.yml": "connector: {name: anzdata, country: NZ}",
    PATIENTS: """
        ppn,rrtstartdate,age,gendercode,dateofdeath,deathcausecode,primaryrenaldiseasecode
        1,2010-01-01,61,Female,,,151
        2,2010-01-01,40,M,2012-05-06,11,302
    """,
    COURSE: "id,treatmentdate,treatmentcode\n1,2010-01-01,B\n2,2010-01-01,M\n2,2012-05-06,Z\n",
}


def test_patients_and_deaths_are_mapped(registry):
    registry.load(GOOD)
    assert registry.rows(
        "select patient_id, age_at_start, sex, country, primary_cause from raw.patients"
    ) == [
        ("1", "61.0", "female", "NZ", "glomerulonephritis"),
        ("2", "40.0", "male", "NZ", "hypertension"),
    ]
    deaths = registry.rows("select patient_id, death_date, cause_code from raw.death_reports")
    assert deaths == [("2", "2012-05-06", "11")]
    assert "the meaning of B, M, Z is unverified (rows: 3)" in registry.warnings


@pytest.mark.parametrize(
    ("course", "periods"),
    [
        ("1B 2F 3W 4Z", "1center_hd 2ccpd 3discontinued"),
        ("1B 2G 3P 4C", "1center_hd 2transplant 3unknown_dialysis 4home_hd"),
        ("1G 2P 2D", "1transplant 2center_hd"),
        ("1G 2B 3P", "1transplant 2center_hd"),
        ("1B 1G", "1transplant"),
        ("1G 2B 3H", "1transplant"),
        ("1G 2T 2B 3H 4K", "1transplant 4lost"),
        ("1G 2B 3G 4B 5H", "1transplant 2center_hd 3transplant"),
    ],
)
def test_a_course_becomes_periods_in_any_row_order(registry, course, periods):
    rows = [f"1,2010-0{month}-01,{code}\n" for month, code in course.split()]
    for ordered in (rows, rows[::-1]):
        registry.load(GOOD | {COURSE: "id,treatmentdate,treatmentcode\n" + "".join(ordered)})
        found = registry.rows("select month(start_date) || modality from raw.treatment_periods")
        assert [period for (period,) in found] == periods.split()


def test_a_second_graft_does_not_continue_the_first(registry):
    course = "id,treatmentdate,treatmentcode\n1,2010-01-01,G\n1,2011-01-01,X\n"
    registry.load(GOOD | {COURSE: course})
    assert registry.rows("select start_date, donor_type from raw.treatment_periods") == [
        ("2010-01-01", None),
        ("2011-01-01", "unknown"),
    ]


def test_transplants_comorbidities_and_cancers_are_mapped(registry):
    others = {
        "data/7_AnzdataTransplants.csv": """
            id,transplantdate,donorsourcecode,graftfailuredate
            1,2011-01-01,100,2011-02-01
        """,
        "data/7_AnzdataComorbidities.csv": """
            id,codate,chroniclungcode,coronaryarterycode,diabetescode
            1,2010-01-01,Y,S,Q
            2,2010-01-01,N,N,N
        """,
        "data/7_AnzdataOtherComorbidities.csv": "id,code\n1,9\n",
        "data/7_AnzdataCancerNonSkinTumours.csv": "id,diagnosisdate,icd10\n1,2011-03-01,C64\n",
        "data/7_AnzdataCancerSkinTumours.csv": "id,diagnosisdate\n2,2011-04-01\n",
    }
    registry.load(GOOD | others)
    assert registry.rows("select donor_type, failure_date from raw.transplant_reports") == [
        ("deceased", "2011-02-01")
    ]
    assert registry.rows("select patient_id, condition from raw.comorbidities") == [
        ("1", "chronic_lung_disease"),
        ("1", "diabetes"),
        ("1", "diabetes_type_2"),
        ("1", "suspected_coronary_artery_disease"),
    ]
    assert registry.rows("select patient_id, diagnosis_date, icd10 from raw.cancers") == [
        ("1", "2011-03-01", "C64"),
        ("2", "2011-04-01", None),
    ]
    assert registry.rows(
        "select rows_loaded, unused_rows from manifest where table_name = 'comorbidities'"
    ) == [("2", "1")]
    assert "transplantdate that is no transplant in the course" in registry.warnings
    assert "OtherComorbidities.csv matches no input table" in registry.warnings


def test_the_codes_and_columns_of_published_extracts_are_read(registry):
    files = {
        PATIENTS: "id,dateofdeath,primaryrenaldiseasecode\n1,,200\n2,,18\n3,,1\n",
        "data/AnzdataTransplants.csv": "id,transplantdate,donorsourcecode\n"
        "1,2011-01-01,402\n2,2011-01-01,403\n3,2011-01-01,500\n",
        "data/AnzdataCancerSkinTumours.csv": "id,firstdiagnosisposttransplantdate\n1,2012-01-01\n",
        "data/AnzdataCancerNonSkinTumours.csv": """
            id,diagnosisdate,firstdiagnosisposttransplantdate
            2,2012-02-02,2013-01-01
            3,,2012-03-03
        """,
    }
    registry.load(GOOD | files)
    assert registry.rows(
        "select patient_id, primary_cause, donor_type, diagnosis_date from raw.patients "
        "join raw.transplant_reports using (patient_id) join raw.cancers using (patient_id)"
    ) == [
        ("1", "other", "living", "2012-01-01"),
        ("2", "other", "living", "2012-02-02"),
        ("3", "unknown", "living", "2012-03-03"),
    ]
    assert "were read as other: 18, 200 (rows: 2)" in registry.warnings
    assert "were read as living: 500 (rows: 1)" in registry.warnings


def test_treatments_given_as_labels_are_read_through_the_workspaces_map(registry):
    course = 'id,treatmentdate,treatmentcode_text\n1,2010-01-01,"HD, at home"\n'
    labels = 'code,value\n"HD, at home",home_hd\n'
    registry.load(GOOD | {COURSE: course, "seeds/anzdata_treatment.csv": labels})
    assert registry.rows("select modality from raw.treatment_periods") == [("home_hd",)]


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"eskd.yml": "connector: anzdata"}, "`connector: {name: anzdata, country: AU}`"),
        ({"seeds/anzdata_treatment.csv": "code,value\nG,Tx\n"}, "line 2, column value: 'Tx'"),
        ({COURSE: None}, "needs a file named AnzdataCourseOfTreatments."),
        (
            {COURSE: "id,treatmentdate,treatmentcode_text\n1,2010-01-01,Hospital HD\n"},
            "line 2, column treatmentcode_text: 'Hospital HD' is not a known code. "
            "Add it, with its meaning, to seeds/anzdata_treatment.csv",
        ),
        ({COURSE: "id,treatmentdate,treatmentcode\n1,18336,B\n"}, "until its unit is declared"),
        (
            {PATIENTS: "id,dateofdeath,primaryrenaldiseasecode\n1,,Diabetes\n"},
            "'Diabetes' is not a known code",
        ),
        (
            {"data/AnzdataCancerSkinTumours.csv": "id,date\n1,2011-01-01\n"},
            "is not a date, and nor is firstdiagnosisposttransplantdate",
        ),
    ],
)
def test_refusals_name_the_cause(registry, files, message):
    with pytest.raises(InputError, match=re.escape(message)):
        registry.load(GOOD | files)
