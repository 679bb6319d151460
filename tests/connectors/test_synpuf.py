import pytest

from connectors.claim_files import CODES, COUNTS, COVER, numbered, table
from eskd.base.errors import InputError

YEAR = "data/DE1_0_{}_Beneficiary_Summary_File_Sample_1.csv"
CLAIMS = "data/DE1_0_2008_to_2010_{}_Sample_1{}.csv"
INPATIENT, OUTPATIENT = (CLAIMS.format(f"{kind}patient_Claims", "") for kind in ("In", "Out"))
A, B, HMO = (f"BENE_{cover}_CVRAGE_TOT_MONS" for cover in ("HI", "SMI", "HMO"))
PERSON = {
    "DESYNPUF_ID": "00A", "BENE_BIRTH_DT": "19400501", "BENE_DEATH_DT": "",
    "BENE_SEX_IDENT_CD": 1, "BENE_RACE_CD": 2, "BENE_ESRD_IND": "Y", "SP_STATE_CODE": "05",
    A: 12, B: 12, HMO: 0,
}  # fmt: skip
CLAIM = {"DESYNPUF_ID": "00A", "CLM_ID": 7, "CLM_FROM_DT": "20080301", "CLM_THRU_DT": "20080305"}
FIRST = CLAIM | {"SEGMENT": 1, "PRVDR_NUM": "0500AB", "CLM_PMT_AMT": "100.10"}
SECOND = {"SEGMENT": 2, "CLM_FROM_DT": "", "CLM_THRU_DT": "", "PRVDR_NUM": "9900ZZ"}
LINES = (
    CLAIM
    | numbered("LINE_PRCSG_IND_CD_{}", [""] * 13)
    | numbered("LINE_ALOWD_CHRG_AMT_{}", [0] * 13)
    | numbered("LINE_NCH_PMT_AMT_{}", [0] * 13)
)
GOOD = {
    "eskd.yml": "connector: synpuf",
    YEAR.format(2008): table(PERSON, {}),
    OUTPATIENT: table(FIRST, {}),
}


def test_one_flagged_year_makes_a_patient_and_the_rest_are_controls(registry):
    other = {"DESYNPUF_ID": "00B", "BENE_ESRD_IND": 0, "BENE_RACE_CD": 5, "BENE_SEX_IDENT_CD": 2}
    dead = {"BENE_ESRD_IND": 0, "BENE_DEATH_DT": "20090601"}
    years = {
        YEAR.format(2008): table(PERSON, {}, other | {A: 3, B: 0}),
        YEAR.format(2009): table(PERSON, dead | {"SP_STATE_CODE": 45}, other | dead),
    }
    registry.load(GOOD | years)
    person = "patient_id, birth_date, sex, race, hispanic, state"
    assert registry.rows(f"select {person} from raw.patients") == [
        ("00A", "1940-05-01", "male", "black", "no", "TX")
    ]
    assert registry.rows(f"select {person}, entry_date, death_date from raw.controls") == [
        ("00B", "1940-05-01", "female", None, "yes", "CA", "2008-10-01", "2009-06-01")
    ]
    deaths = registry.rows("select patient_id, death_date from raw.death_reports")
    assert deaths == [("00A", "2009-06-01")]
    # The build holds the rows of a `patients` file equal to the patients kept and excluded.
    assert registry.rows("select distinct table_name from manifest") == [
        ("claims",),
        ("enrollment",),
    ]


def test_months_of_cover_lie_beside_the_year_that_has_more_and_end_at_death(registry):
    years = {
        YEAR.format(2008): table(PERSON, {B: 2, HMO: 12}),
        YEAR.format(2009): table(PERSON, {HMO: 3}),
        YEAR.format(2010): table(PERSON, {B: 1, "BENE_DEATH_DT": "20100401"}),
    }
    registry.load(GOOD | years)
    assert [row[1:] for row in registry.rows(COVER)] == [
        ("2008-01-01", "2008-10-31", "yes", "no", "yes", None),
        ("2008-11-01", "2008-12-31", "yes", "yes", "yes", None),
        ("2009-01-01", "2009-03-31", "yes", "yes", "yes", None),
        ("2009-04-01", "2009-12-31", "yes", "yes", "no", None),
        ("2010-01-01", "2010-01-31", "yes", "yes", "no", None),
        ("2010-02-01", "2010-04-01", "yes", "no", "no", None),
    ]


def test_a_second_segment_joins_its_first_and_one_without_a_first_is_set_aside(registry):
    coded = {"ICD9_DGNS_CD_1": "5856", "HCPCS_CD_1": "90999", "NCH_BENE_PTB_COINSRNC_AMT": 20}
    more = {"CLM_PMT_AMT": "0.20", "ICD9_DGNS_CD_1": "4019", "NCH_BENE_PTB_DDCTBL_AMT": 5}
    rows = table(FIRST | coded, SECOND | more, {}, SECOND | {"CLM_ID": 8})
    registry.load(GOOD | {OUTPATIENT: rows})
    assert registry.rows(
        "select claim_id, from_date, provider_id, payment, patient_payment from raw.claims"
    ) == [("outpatient-7", "2008-03-01", "0500AB", "100.3", "45.0")]
    assert [row[2:] for row in registry.rows(CODES)] == [("1", "5856"), ("11", "4019")]
    lines = registry.rows("select line_number, hcpcs, revenue_code, payment from raw.claim_lines")
    assert lines == [("1", "90999", None, None), ("46", "90999", None, None)]
    assert (OUTPATIENT, "3", "2", "1", "0") in registry.rows(COUNTS)
    assert registry.rows("select file, line, value from raw.rejected_values") == [
        (OUTPATIENT, "4", "8")
    ]
    assert "line 4: CLM_ID is a second segment whose claim has no first" in registry.warnings


def test_a_stay_has_its_pass_through_and_only_its_first_procedure(registry):
    stay = {
        "CLM_ADMSN_DT": "20080228", "NCH_BENE_DSCHRG_DT": "20080305", "CLM_DRG_CD": "008",
        "CLM_PASS_THRU_PER_DIEM_AMT": "10.50", "CLM_UTLZTN_DAY_CNT": 4,
        "NCH_BENE_IP_DDCTBL_AMT": 1024, "ICD9_PRCDR_CD_1": "0066", "ICD9_PRCDR_CD_2": "5569",
    }  # fmt: skip
    registry.load(GOOD | {INPATIENT: table(FIRST, stay)})
    assert registry.rows(
        "select claim_id, from_date, drg, pass_through_payment, patient_payment from raw.claims"
    ) == [
        ("inpatient-7", "2008-02-28", "008", "42.0", "1024.0"),
        ("outpatient-7", "2008-03-01", None, None, None),
    ]
    assert registry.rows(CODES) == [("inpatient-7", "icd9_procedure", "1", "0066")]


def test_a_carrier_claim_is_paid_for_its_allowed_lines(registry):
    claim = (
        numbered("LINE_PRCSG_IND_CD_{}", "ASSO")
        | numbered("LINE_ALOWD_CHRG_AMT_{}", [0, 9, 0, 9])
        | numbered("LINE_NCH_PMT_AMT_{}", [1, 2, 4, 8])
        | numbered("LINE_COINSRNC_AMT_{}", [10, 20, 40, 80])
        | numbered("LINE_ICD9_DGNS_CD_{}", ["25000", "4019", "4019"])
        | {"ICD9_DGNS_CD_1": "25000"}
    )
    parts = {
        CLAIMS.format("Carrier_Claims", "A"): table(LINES, claim),
        CLAIMS.format("Carrier_Claims", "B"): table(LINES),
    }
    registry.load(GOOD | parts)
    paid = "select payment, patient_payment from raw.claims where claim_type = 'carrier'"
    assert registry.rows(paid) == [("3.0", "30.0")]
    lines = registry.rows("select line_number, payment from raw.claim_lines")
    assert lines == [("1", "1.0"), ("2", "2.0"), ("3", "0.0"), ("4", "0.0")]
    assert [row[2:] for row in registry.rows(CODES)] == [("1", "25000"), ("9", "4019")]
    assert "which count as unpaid: 2." in registry.warnings


def test_a_prescription_costs_what_the_patient_did_not_pay(registry):
    drugs = "DESYNPUF_ID,PDE_ID,SRVC_DT,PTNT_PAY_AMT,TOT_RX_CST_AMT\n00A,7,20080115,10.00,50.00\n"
    registry.load(GOOD | {CLAIMS.format("Prescription_Drug_Events", ""): drugs})
    assert registry.rows(
        "select claim_id, through_date, payment, patient_payment from raw.claims "
        "where claim_type = 'part_d'"
    ) == [("part_d-7", "2008-01-15", "40.0", "10.0")]


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({YEAR.format(2008): table(PERSON, {"BENE_ESRD_IND": 1})}, "BENE_ESRD_IND: '1' is not a"),
        ({YEAR.format(2008): table(PERSON, {"BENE_ESRD_IND": 0})}, "No beneficiary is marked"),
        ({YEAR.format(2008): None}, "Put the yearly beneficiary files"),
        ({YEAR.format(2008): table(PERSON, {A: 13})}, "'13' is not a whole number from 0 to 12"),
        ({OUTPATIENT: table(FIRST, {"CLM_THRU_DT": ""})}, "line 2, column CLM_THRU_DT"),
        ({OUTPATIENT: table(FIRST, {}, {})}, "is on more than one row"),
        ({OUTPATIENT: table(FIRST, {"CLM_PMT_AMT": "1e30"})}, "'1e30' is not a number"),
        ({"eskd.yml": "connector: {name: synpuf, release: 2010}"}, "has no setting release"),
    ],
)
def test_bad_files_are_refused(registry, files, message):
    with pytest.raises(InputError, match=message):
        registry.load(GOOD | files)
