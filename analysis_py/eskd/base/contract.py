"""The input tables: their columns, and what each column may hold."""

from dataclasses import dataclass, replace
from typing import Literal

Kind = Literal["id", "text", "note", "label", "code", "country", "date", "number", "integer"]


@dataclass(frozen=True)
class Column:
    """A ``code`` must be one of ``values``; a ``label`` may be anything else too.

    A ``note`` is free text. A ``required`` column must be in the file and, unless it
    ``may_be_blank``, filled. ``default`` stands in for a blank. A number that ``is_band`` may be
    written as the band that it begins, such as 0-4 or 85+.
    """

    name: str
    kind: Kind = "text"
    required: bool = False
    may_be_blank: bool = False
    values: tuple[str, ...] = ()
    limits: tuple[float, float] | None = None
    default: str | None = None
    is_band: bool = False


@dataclass(frozen=True)
class RowRule:
    """A row is rejected, on account of ``column``, when the SQL condition holds."""

    column: str
    broken_when: str
    reason: str


@dataclass(frozen=True)
class Table:
    name: str
    columns: tuple[Column, ...]
    key: tuple[str, ...] = ()
    rules: tuple[RowRule, ...] = ()
    keeps_other_columns: bool = False


DIALYSIS = (
    "center_hd",
    "center_self_hd",
    "home_hd",
    "capd",
    "ccpd",
    "other_pd",
    "unknown_dialysis",
)
MODALITIES = (*DIALYSIS, "transplant")
HISTORY_MODALITIES = (*MODALITIES, "uncertain_dialysis", "discontinued", "recovered", "lost")
SEXES = ("female", "male")
RACES = ("white", "black", "native_american", "asian", "other")
PRIMARY_CAUSES = (
    *("diabetes", "hypertension", "glomerulonephritis", "cystic_kidney", "congenital", "reflux"),
    *("interstitial", "other_urologic", "cancer", "other", "unknown"),
)
EVENT_TYPES = (
    *("new_patient", "dialysis", "transfer_out", "transfer_out_for_transplant", "transplant"),
    *("graft_failure", "discontinued", "recovered"),
)
TRANSPLANT_SOURCES = ("optn", "cms", "inpatient_claim")
CANCER_SITES = (
    *("all", "lip_oral", "digestive", "respiratory", "skin_bone_connective"),
    *("reproductive_genitourinary", "neurological", "endocrine", "hematological"),
)

ACCESSES = ("fistula", "graft", "catheter", "catheter_with_fistula", "catheter_with_graft")
NEPHROLOGY_CARE = ("no_care", "under_6_months", "6_to_12_months", "over_12_months", "some_care")
REJECTIONS = ("no_rejection", "reported", "treated", "biopsy_proven", "caused_failure")
REMOVAL_REASONS = (
    *("transplant", "death", "too_sick", "unsuitable", "improved", "refused", "transferred"),
    *("changed_list", "no_contact", "removed_in_error", "other"),
)
COUNTRY_MEASURES = (
    *("population", "new_patients", "new_with_diabetes", "prevalent_patients"),
    *("functioning_grafts", "deceased_donor_transplants", "living_donor_transplants"),
    *("other_donor_transplants", "dialysis", "hemodialysis", "peritoneal", "home_hemodialysis"),
)
COUNTRY_AGE_GROUPS = ("all", "0-19", "20-44", "45-64", "65-74", "75+")
CLAIM_TYPES = (
    *("inpatient", "outpatient", "carrier", "dme", "snf", "home_health", "hospice", "part_d"),
)
CODE_SYSTEMS = (
    *("icd9_diagnosis", "icd9_procedure", "icd10_diagnosis", "icd10_procedure", "condition"),
)

# Years outside these are typing slips, or stand-ins such as 9999-12-31 that would move study_end.
YEARS = (1850, 2099)

# Columns that the models compute beside the ones passed through from `patients`.
COMPUTED_PATIENT_COLUMNS = frozenset(
    {
        *("first_service_date", "first_service_rule", "first_service_source", "first_service_year"),
        *("initial_modality", "initial_modality_source", "primary_cause_group"),
        *("death_date", "death_date_rule", "death_date_source", "primary_cause_rule"),
        *("is_birth_date_estimated", "is_country_assumed", "entry_day", "exit_day", "died"),
    }
)

_PATIENT_ID = Column("patient_id", "id", required=True)
_CLAIM_ID = Column("claim_id", "id", required=True)
_FACILITY_ID = Column("facility_id")
_SEX = Column("sex", "code", values=SEXES)
_RACE = Column("race", "label", values=RACES)
_HISPANIC = Column("hispanic", "label", values=("yes", "no"))
_DONOR_TYPE = Column("donor_type", "label", values=("deceased", "living"))
_ORGANS = Column("organs", "label", values=("kidney", "kidney_pancreas", "kidney_other"))
_YEAR = Column("year", "integer", required=True, limits=(1700, 2200))
_AGE = Column("age", "integer", required=True, limits=(0, 130))
_SEX_AND_RACE_OR_ALL = (
    replace(_SEX, values=(*SEXES, "all"), default="all"),
    replace(_RACE, values=(*RACES, "all"), default="all"),
    Column("hispanic", "code", values=("yes", "no", "all"), default="all"),
)


def _amount(name: str) -> Column:
    """An adjustment may be negative."""
    return Column(name, "number", limits=(-(10**10), 10**10))


def _yes_or_no(name: str) -> Column:
    return Column(name, "code", values=("yes", "no"))


def _not_before(end: str, start: str) -> RowRule:
    return RowRule(end, f"{end} < {start}", f"is before {start}. Correct one of the two")


def _rates(name: str, kind: Column, highest: float) -> Table:
    """A population's events per person-year. A blank ``kind`` means all kinds together."""
    cell = (
        Column("country", "country", required=True),
        replace(_SEX, required=True),
        replace(kind, default="all"),
        _YEAR,
        _AGE,
    )
    rate = Column("rate", "number", required=True, limits=(0, highest))
    return Table(name, (*cell, rate), key=tuple(column.name for column in cell))


_TABLES = (
    Table(
        "patients",
        (
            _PATIENT_ID,
            Column("birth_date", "date"),
            Column("age_at_start", "number", limits=(0, 130)),
            _SEX,
            _RACE,
            _HISPANIC,
            Column("country", "country"),
            Column("state"),
            Column("zip_code"),
            Column("primary_cause", "code", values=PRIMARY_CAUSES),
            Column("primary_cause_code"),
        ),
        key=("patient_id",),
        keeps_other_columns=True,
    ),
    Table(
        "evidence_forms",
        (
            _PATIENT_ID,
            Column("start_date", "date", required=True),
            Column("modality", "code", values=MODALITIES),
            _FACILITY_ID,
            Column("form_version"),
            Column("insurance"),
            Column("height_cm", "number"),
            Column("weight_kg", "number"),
            Column("creatinine", "number"),
            Column("hemoglobin", "number"),
            Column("albumin", "number"),
            Column("albumin_lower_limit", "number"),
            Column("vascular_access", "label", values=ACCESSES),
            Column("nephrology_care", "label", values=NEPHROLOGY_CARE),
            Column("nursing_home"),
            Column("urea_nitrogen", "number"),
            Column("hba1c", "number"),
            Column("total_cholesterol", "number"),
            Column("ldl_cholesterol", "number"),
            Column("hdl_cholesterol", "number"),
            _yes_or_no("esa_before_start"),
        ),
    ),
    Table(
        "treatment_events",
        (
            _PATIENT_ID,
            Column("event_date", "date", required=True),
            Column("event_type", "code", required=True, values=EVENT_TYPES),
            Column("modality", "code", values=MODALITIES),
            _FACILITY_ID,
        ),
        rules=(
            RowRule(
                "modality",
                "modality = 'transplant' and event_type in ('new_patient', 'dialysis')",
                "is not a kind of dialysis. Give a transplant the event_type transplant",
            ),
        ),
    ),
    Table(
        "dialysis_claims",
        (
            _PATIENT_ID,
            Column("from_date", "date", required=True),
            Column("through_date", "date", required=True, may_be_blank=True),
            Column("modality", "code", values=DIALYSIS),
            _FACILITY_ID,
        ),
        rules=(_not_before("through_date", "from_date"),),
    ),
    Table(
        "transplant_reports",
        (
            _PATIENT_ID,
            Column("transplant_date", "date", required=True),
            Column("source", "code", values=TRANSPLANT_SOURCES),
            _DONOR_TYPE,
            Column("failure_date", "date"),
            _ORGANS,
            Column("pra", "number"),
            *(
                Column(f"{whose}{virus}_serology", "label", values=("positive", "negative"))
                for whose in ("", "donor_")
                for virus in ("cmv", "ebv", "hcv")
            ),
            Column("cold_ischemia_hours", "number"),
            Column("discharge_date", "date"),
        ),
    ),
    Table(
        "death_reports",
        (
            _PATIENT_ID,
            Column("death_date", "date", required=True),
            Column("source"),
            Column("cause_code"),
            Column("secondary_cause_code"),
        ),
    ),
    Table(
        "treatment_periods",
        (
            _PATIENT_ID,
            Column("start_date", "date", required=True),
            Column("end_date", "date"),
            Column("modality", "code", required=True, values=HISTORY_MODALITIES),
            _FACILITY_ID,
            # A donor of any kind begins a new graft, so here `unknown` is no blank.
            replace(_DONOR_TYPE, values=(*_DONOR_TYPE.values, "unknown")),
        ),
        rules=(_not_before("end_date", "start_date"),),
    ),
    Table(
        "comorbidities",
        (_PATIENT_ID, Column("condition", required=True), Column("recorded_date", "date")),
    ),
    Table(
        "cancers",
        (_PATIENT_ID, Column("diagnosis_date", "date", required=True), Column("icd10")),
    ),
    Table(
        "controls",
        (
            _PATIENT_ID,
            Column("birth_date", "date"),
            _SEX,
            _RACE,
            _HISPANIC,
            Column("state"),
            Column("entry_date", "date", required=True),
            Column("end_date", "date"),
            Column("death_date", "date"),
        ),
        key=("patient_id",),
        rules=(_not_before("end_date", "entry_date"), _not_before("death_date", "entry_date")),
    ),
    Table(
        "zip_income",
        (
            Column("zip_code", required=True),
            Column("median_income", "number", required=True, limits=(0, 1_000_000_000)),
        ),
        key=("zip_code",),
    ),
    Table(
        "enrollment",
        (
            _PATIENT_ID,
            Column("start_date", "date", required=True),
            Column("end_date", "date"),
            *map(_yes_or_no, ("part_a", "part_b", "medicare_advantage", "medicaid")),
            Column("secondary_payer", "code", values=("eghp", "other")),
        ),
        rules=(_not_before("end_date", "start_date"),),
    ),
    Table(
        "waitlist",
        (
            _PATIENT_ID,
            Column("listed_date", "date", required=True),
            Column("center_id"),
            replace(_ORGANS, name="organ", default="kidney"),
            Column("removed_date", "date"),
            Column("removal_reason", "label", values=REMOVAL_REASONS),
        ),
        rules=(_not_before("removed_date", "listed_date"),),
    ),
    Table(
        "transplant_follow_up",
        (
            _PATIENT_ID,
            Column("report_date", "date", required=True),
            Column("rejection", "code", values=REJECTIONS),
            Column("medication"),
        ),
    ),
    Table(
        "population",
        (
            Column("country", "country", required=True),
            Column("state", default="all"),
            _YEAR,
            *_SEX_AND_RACE_OR_ALL,
            replace(_AGE, is_band=True),
            Column("population", "number", required=True, limits=(0, 10_000_000_000)),
        ),
        key=("country", "state", "year", "sex", "race", "hispanic", "age"),
    ),
    Table(
        "country_counts",
        (
            Column("country_name", required=True),
            _YEAR,
            Column("age_group", "code", values=COUNTRY_AGE_GROUPS, default="all"),
            Column("measure", "code", required=True, values=COUNTRY_MEASURES),
            Column("number", "integer", required=True, may_be_blank=True, limits=(0, 2 * 10**9)),
        ),
        key=("country_name", "year", "age_group", "measure"),
    ),
    Table(
        "claims",
        (
            _CLAIM_ID,
            _PATIENT_ID,
            Column("claim_type", "code", required=True, values=CLAIM_TYPES),
            Column("from_date", "date", required=True),
            Column("through_date", "date", required=True),
            Column("provider_id"),
            Column("discharge_status"),
            _yes_or_no("interim"),
            Column("drg"),
            *map(_amount, ("payment", "pass_through_payment", "total_charge", "patient_payment")),
        ),
        key=("claim_id",),
        rules=(_not_before("through_date", "from_date"),),
    ),
    Table(
        "claim_codes",
        (
            _CLAIM_ID,
            Column("code_system", "code", required=True, values=CODE_SYSTEMS),
            Column("position", "integer", limits=(1, 1000)),
            Column("code", required=True),
        ),
    ),
    Table(
        "claim_lines",
        (
            _CLAIM_ID,
            Column("line_number", "integer"),
            Column("service_date", "date"),
            Column("hcpcs"),
            Column("revenue_code"),
            *map(_amount, ("units", "charge", "payment")),
        ),
    ),
    Table(
        "measurements",
        (
            _PATIENT_ID,
            Column("measured_date", "date", required=True),
            Column("source", "code", values=("clinical", "claim"), default="clinical"),
            Column("hemoglobin", "number"),
            Column("hematocrit", "number"),
            Column("ktv", "number"),
            Column("vascular_access", "label", values=ACCESSES),
        ),
    ),
    Table(
        "facilities",
        (
            Column("facility_id", required=True),
            replace(_YEAR, required=False),
            Column("facility_name", "note"),
            Column("state"),
            Column("chain"),
            Column("ownership", "code", values=("for_profit", "non_profit")),
            _yes_or_no("hospital_based"),
            Column("stations", "integer", limits=(0, 10_000)),
            Column("patients", "integer", limits=(0, 1_000_000)),
        ),
    ),
    Table(
        "diabetes_prevalence",
        (
            _YEAR,
            Column("age_group", "code", values=COUNTRY_AGE_GROUPS, default="all"),
            *_SEX_AND_RACE_OR_ALL,
            Column("share", "number", required=True, limits=(0, 1)),
        ),
        key=("year", "age_group", "sex", "race", "hispanic"),
    ),
    Table(
        "medicare_spending",
        (_YEAR, Column("total", "number", required=True, limits=(0, 10**14))),
        key=("year",),
    ),
    # Unsmoothed tables pass 1 at the oldest ages. Rates per 1,000 pass 20 by age 75.
    _rates("population_mortality", Column("race", "label", values=(*RACES, "all")), 20),
    _rates("cancer_incidence", Column("site", "label", values=CANCER_SITES), 1),
)

TABLES = {table.name: table for table in _TABLES}

# At least one of these must have rows.
FIRST_SERVICE_TABLES = (
    "evidence_forms",
    "treatment_events",
    "dialysis_claims",
    "transplant_reports",
    "treatment_periods",
    "claims",
)

# The tables that say who someone is, and those that hold records of controls as well as patients.
PEOPLE = ("patients", "controls")
SHARED_WITH_CONTROLS = ("comorbidities", "enrollment", "claims")
