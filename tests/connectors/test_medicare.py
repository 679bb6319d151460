import pytest

from connectors.claim_files import CODES, COUNTS, COVER, numbered, table
from eskd.base.errors import InputError

ENROLLMENT, BUY_IN = "data/mbsf_abcd_summary_res01_req02_2015.csv", "MDCR_ENTLMT_BUYIN_IND_{:02}"
PERSON = (
    {"BENE_ID": "p", "BENE_ENROLLMT_REF_YR": 2015, "BENE_DEATH_DT": "", "ESRD_IND": "Y"}
    | numbered(BUY_IN, "3" * 12)
    | numbered("HMO_IND_{:02}", "0" * 12)
)
CLAIM = {"BENE_ID": "p", "CLM_ID": "c", "CLM_FROM_DT": "01SEP2015", "CLM_THRU_DT": "30SEP2015"}
OUTPATIENT = "data/outpatient_base_claims_2015.csv"
GOOD = {
    "eskd.yml": "connector: medicare",
    ENROLLMENT: table(PERSON, {}),
    OUTPATIENT: table(CLAIM, {}),
}


def test_monthly_flags_become_periods_and_a_months_status_can_make_a_patient(registry):
    patient = (
        {"ESRD_IND": 0, "MDCR_STATUS_CODE_11": 31, "BENE_DEATH_DT": "15NOV2015"}
        | numbered(BUY_IN, "001333CC3330")
        | numbered("HMO_IND_{:02}", "00000000CC00")
        | numbered("DUAL_STUS_CD_{:02}", ["00"] * 2 + ["NA"] * 4 + ["02"] * 2 + ["NA"] * 4)
    )
    control = {"BENE_ID": "q", "ESRD_IND": 0} | numbered(BUY_IN, "000000333333")
    later = table(PERSON, control | {"BENE_ENROLLMT_REF_YR": 2016} | numbered(BUY_IN, "3" * 12))
    files = {ENROLLMENT: table(PERSON, patient, control), "data/mbsf_abcd_2016.csv": later}
    registry.load(GOOD | files)
    assert registry.rows(COVER) == [
        ("p", "2015-01-01", "2015-02-28", "no", "no", "no", None),
        ("p", "2015-03-01", "2015-03-31", "yes", "no", "no", "no"),
        ("p", "2015-04-01", "2015-06-30", "yes", "yes", "no", "no"),
        ("p", "2015-07-01", "2015-08-31", "yes", "yes", "no", "yes"),
        ("p", "2015-09-01", "2015-10-31", "yes", "yes", "yes", "no"),
        ("p", "2015-11-01", "2015-11-15", "yes", "yes", "no", "no"),
        ("q", "2015-01-01", "2015-06-30", "no", "no", "no", None),
        ("q", "2015-07-01", "2015-12-31", "yes", "yes", "no", None),
        ("q", "2016-01-01", "2016-12-31", "yes", "yes", "no", None),
    ]
    assert registry.rows("select patient_id from raw.patients") == [("p",)]
    controls = registry.rows("select patient_id, entry_date, end_date from raw.controls")
    assert controls == [("q", "2015-07-01", "2016-12-31")]


def test_one_claim_id_in_three_types_is_three_claims_with_their_own_lines(registry):
    stay = {
        "CLM_ADMSN_DT": "20AUG2015", "PRVDR_NUM": "10001", "CLM_FREQ_CD": 3, "CLM_DRG_CD": 8,
        "PTNT_DSCHRG_STUS_CD": 2, "CLM_PMT_AMT": 900, "CLM_PASS_THRU_PER_DIEM_AMT": 1.5,
        "CLM_UTLZTN_DAY_CNT": 10, "NCH_BENE_IP_DDCTBL_AMT": 7, "NCH_BENE_PTA_COINSRNC_LBLTY_AM": 2,
    }  # fmt: skip
    files = {
        "data/inpatient_base_claims.csv": table(CLAIM, stay),
        "data/bcarrier_claims.csv": table(CLAIM, {"CLM_PMT_AMT": 80}),
        "data/bcarrier_line.csv": """
            CLM_ID,LINE_NUM,HCPCS_CD,LINE_NCH_PMT_AMT,LINE_BENE_PTB_DDCTBL_AMT,LINE_COINSRNC_AMT
            c,1,90960,50,1,10
            c,2,G0008,30,0,6
        """,
        "data/outpatient_revenue_center.csv": """
            CLM_ID,CLM_LINE_NUM,REV_CNTR,HCPCS_CD,REV_CNTR_PMT_AMT_AMT
            c,1,821,90999,200
            c,2,0001,,200
            lost,1,0821,90999,200
        """,
        "data/outpatient_condition_codes.csv": "CLM_ID,CLM_RLT_COND_CD\nc,74\n",
    }
    registry.load(GOOD | files)
    assert registry.rows(
        "select claim_id, from_date, provider_id, discharge_status, interim, drg, payment, "
        "pass_through_payment, patient_payment from raw.claims"
    ) == [
        ("carrier-c", "2015-09-01", None, None, None, None, "80.0", None, "17.0"),
        ("inpatient-c", "2015-08-20", "010001", "02", "yes", "008", "900.0", "15.0", "9.0"),
        ("outpatient-c", "2015-09-01", *[None] * 7),
    ]
    assert registry.rows("select claim_id, hcpcs, revenue_code, payment from raw.claim_lines") == [
        ("carrier-c", "90960", None, "50.0"),
        ("carrier-c", "G0008", None, "30.0"),
        ("outpatient-c", "90999", "0821", "200.0"),
    ]
    assert registry.rows(CODES) == [("outpatient-c", "condition", None, "74")]
    assert ("data/outpatient_revenue_center.csv", "3", "3", "0", "2") in registry.rows(COUNTS)
    assert "with no base claim, which are left out: 1." in registry.warnings


def test_the_through_date_says_which_icd_and_the_principal_diagnosis_comes_once(registry):
    nine = {"PRNCPAL_DGNS_CD": "5856", "ICD_DGNS_CD1": "5856", "ICD_DGNS_CD2": "4019"}
    ten = {"CLM_ID": "d", "CLM_THRU_DT": "01OCT2015", "PRNCPAL_DGNS_CD": "N186"}
    void = nine | {"CLM_ID": "e", "CLM_FREQ_CD": 8}
    rows = table(CLAIM, nine, ten | {"ICD_DGNS_CD1": "I10", "ICD_PRCDR_CD1": "0TY00Z0"}, void)
    registry.load(GOOD | {OUTPATIENT: rows})
    assert registry.rows(CODES) == [
        ("outpatient-c", "icd9_diagnosis", "1", "5856"),
        ("outpatient-c", "icd9_diagnosis", "2", "4019"),
        ("outpatient-d", "icd10_diagnosis", "1", "N186"),
        ("outpatient-d", "icd10_diagnosis", "2", "I10"),
        ("outpatient-d", "icd10_procedure", "1", "0TY00Z0"),
    ]
    assert "Void claims, which are left out with their lines: 1." in registry.warnings


def test_the_older_summary_file_is_read_under_its_own_names(registry):
    older = (
        {"BENE_ID": "p", "BENE_ENROLLMT_REF_YR": 2012, "BENE_DEATH_DT": "", "BENE_ESRD_IND": 0}
        | {"BENE_MDCR_STATUS_CD": 31}
        | numbered(f"BENE_{BUY_IN}", "111333333333")
        | numbered("BENE_HMO_IND_{:02}", "00000000000C")
    )
    registry.load(GOOD | {ENROLLMENT: None, "data/mbsf_ab_summary_2012.csv": table(older, {})})
    assert registry.rows("select patient_id from raw.patients") == [("p",)]
    assert registry.rows(COVER) == [
        ("p", "2012-01-01", "2012-03-31", "yes", "no", "no", None),
        ("p", "2012-04-01", "2012-11-30", "yes", "yes", "no", None),
        ("p", "2012-12-01", "2012-12-31", "yes", "yes", "yes", None),
    ]
    assert "unverified" not in registry.warnings


def test_further_state_codes_and_older_bill_frequencies_are_known(registry):
    states = {
        "5": "CA", "55": "CA", "67": "TX", "74": "TX", "68": "FL", "69": "FL", "70": "KS",
        "71": "LA", "72": "OH", "73": "PA", "80": "MD", "97": "MP", "98": "GU", "56": None,
    }  # fmt: skip
    people = table(PERSON, *({"BENE_ID": code, "STATE_CODE": code} for code in states))
    bills = table(CLAIM, *({"CLM_ID": code, "CLM_FREQ_CD": code} for code in "6ABCDEXZ"))
    registry.load(GOOD | {ENROLLMENT: people, OUTPATIENT: bills})
    assert dict(registry.rows("select patient_id, state from raw.patients")) == states
    assert "the meaning of 55 is unverified" in registry.warnings
    kept = registry.rows("select right(claim_id, 1), interim from raw.claims")
    assert kept == [(code, "no") for code in "6ABCEXZ"]


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({ENROLLMENT: table(PERSON, {"HMO_IND_07": "Z"})}, "HMO_IND_07: 'Z' is not a known code"),
        ({ENROLLMENT: table(PERSON, {}).replace("HMO_IND_12", "X")}, "no column hmo_ind_12"),
        ({ENROLLMENT: None}, "needs a file named mbsf_abcd. "),
        ({"data/mbsf_abcd_copy.csv": table(PERSON, {})}, "is on more than one row"),
        ({OUTPATIENT: table(CLAIM, {"CLM_THRU_DT": "31AUG2015"})}, "is before clm_from_dt"),
    ],
)
def test_bad_files_are_refused(registry, files, message):
    with pytest.raises(InputError, match=message):
        registry.load(GOOD | files)
