"""The lists of claims codes are well formed, and hold the codes that they should. No build."""

import csv
import re
from datetime import date
from itertools import combinations

import pytest

from support import ROOT

SEEDS = sorted((ROOT / "seeds" / "claims").glob("*.csv"))
HEADER = "code_list,code_system,first_code,last_code,valid_from,valid_to,amount,source,meaning"
FORMS = {
    "icd9_diagnosis": r"(\d{3}|V\d\d|E\d{3})(\.\d\d?)?",
    "icd9_procedure": r"\d\d(\.\d\d?)?",
    "icd10_diagnosis": r"[A-Z]\d[\dA-Z](\.[\dA-Z]{1,4})?",
    "icd10_procedure": r"[\dA-HJ-NP-Z]{3,7}",
    "drg": r"\d{3}",
    "hcpcs": r"[\dA-Z]\d{3}[\dA-Z]",
    "revenue": r"\d{4}",
    "condition": r"[\dA-Z]{2}",
    "discharge_status": r"\d\d",
}
LAST_ICD9_DAY, FIRST_ICD10_DAY = "2015-09-30", "2015-10-01"
# ICD-10-PCS does not say whether a donor was alive.
WITHOUT_ICD10 = {"living_donor", "deceased_donor"}
# The groups of Tables G.11 to G.15.
GROUPS = {
    *("circulatory", "digestive", "genitourinary", "endocrine"),
    *("respiratory", "infectious", "cancer"),
}


def read(seed):
    with seed.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


DIAGNOSES = read(ROOT / "seeds" / "claims" / "diagnosis_codes.csv")
each_seed = pytest.mark.parametrize("seed", SEEDS, ids=lambda seed: seed.stem)


def span(row):
    """Bounds for undotted codes as text. The tilde sorts after every subcode."""
    last = row["last_code"] or row["first_code"]
    return row["first_code"].replace(".", ""), last.replace(".", "") + "~"


def lists_holding(system, code):
    return {
        row["code_list"]
        for row in DIAGNOSES
        if row["code_system"] == system and span(row)[0] <= code.replace(".", "") <= span(row)[1]
    }


@each_seed
def test_rows_are_well_formed(seed):
    assert seed.read_text(encoding="utf-8").splitlines()[0] == HEADER
    for row in read(seed):
        assert list(row) == HEADER.split(","), row
        assert re.fullmatch(r"[a-z][a-z\d_]*", row["code_list"]), row
        assert row["code_system"] in FORMS, row
        for code in (row["first_code"], row["last_code"] or row["first_code"]):
            assert re.fullmatch(FORMS[row["code_system"]], code), row
        first, last = span(row)
        assert first <= last, row
        days = [date.fromisoformat(row[end]) for end in ("valid_from", "valid_to") if row[end]]
        assert days == sorted(days), row
        assert not row["amount"] or float(row["amount"]) > 0, row
        assert row["source"] in {"usrds_2014", "usrds_2009", "ours"}, row
        assert row["meaning"], row


@each_seed
def test_each_revision_keeps_to_its_years_and_icd10_is_ours(seed):
    for row in read(seed):
        if row["code_system"].startswith("icd9"):
            assert "" < row["valid_to"] <= LAST_ICD9_DAY, row
        if row["code_system"].startswith("icd10"):
            assert row["valid_from"] >= FIRST_ICD10_DAY, row
            assert row["source"] == "ours", row


@each_seed
def test_every_icd9_list_has_an_icd10_twin(seed):
    held = {(row["code_list"], row["code_system"]) for row in read(seed)}
    twins = {(name, system.replace("icd9", "icd10")) for name, system in held}
    assert {name for name, _ in twins - held} <= WITHOUT_ICD10


def test_no_list_is_in_two_seeds():
    names = [name for seed in SEEDS for name in {row["code_list"] for row in read(seed)}]
    assert {name for name in names if names.count(name) > 1} == set()


@pytest.mark.parametrize(
    "names", [GROUPS, {"cardiovascular", "infection"}, {"vascular_access", "peritoneal_access"}]
)
@pytest.mark.parametrize("system", ["icd9_diagnosis", "icd10_diagnosis"])
def test_rival_causes_share_no_code(system, names):
    rows = [row for row in DIAGNOSES if row["code_system"] == system and row["code_list"] in names]
    assert {row["code_list"] for row in rows} == names
    for one, other in combinations(rows, 2):
        assert span(one)[1] < span(other)[0] or span(other)[1] < span(one)[0], (one, other)


# The lists are read from the USRDS 2014 methods for the ICD-9 code, but for ckd and the
# codes of sepsis beyond 038, which are ours.
@pytest.mark.parametrize(
    ("icd9", "icd10", "lists"),
    [
        ("410.71", "I21.4", "cardiovascular circulatory ami"),
        ("404.93", "I13.2", "cardiovascular circulatory chf ckd"),
        ("434.91", "I63.9", "cardiovascular circulatory cva_tia stroke"),
        ("435.9", "G45.9", "cardiovascular circulatory cva_tia"),
        ("438.20", "I69.359", "cardiovascular circulatory"),
        ("427.89", "R00.1", "cardiovascular circulatory dysrhythmia"),
        ("276.69", "E87.70", "cardiovascular endocrine"),
        ("421.0", "I33.0", "infection circulatory"),
        ("038.9", "A41.9", "infection infectious sepsis"),
        ("995.92", "R65.20", "infection sepsis"),
        ("785.52", "R65.21", "infection sepsis"),
        ("995.91", "T81.44XA", "infection sepsis"),
        ("112.5", "B37.7", "infection infectious sepsis"),
        ("003.1", "A02.1", "infection infectious sepsis"),
        ("995.93", "R65.10", ""),  # the same response, without infection
        ("486", "J18.9", "infection respiratory pneumonia"),
        ("567.29", "K65.8", "infection digestive peritonitis"),
        ("999.32", "T80.211A", "infection access_infection vascular_access"),
        ("996.68", "T85.71XA", "infection peritoneal_access"),
        ("996.73", "T82.868A", "vascular_access"),
        ("996.72", "T82.867A", ""),  # a cardiac device
        ("250.40", "E11.22", "endocrine diabetes ckd"),
        ("584.9", "N17.9", "genitourinary aki"),
        ("162.9", "C34.90", "cancer"),
        ("173.31", "C44.319", ""),  # skin cancer other than melanoma
        ("209.36", "C4A.9", ""),  # Merkel cell cancer, which sorts between C49 and C50
    ],
)
def test_a_condition_is_in_the_same_lists_in_both_revisions(icd9, icd10, lists):
    assert lists_holding("icd9_diagnosis", icd9) == set(lists.split())
    assert lists_holding("icd10_diagnosis", icd10) == set(lists.split())


@pytest.mark.parametrize("code", ["C9441", "J1439", "Q9976", "J1443"])
def test_an_iron_product_is_listed_under_its_temporary_code_too(code):
    rows = read(ROOT / "seeds" / "claims" / "care_codes.csv")
    assert [row["code_list"] for row in rows if span(row)[0] <= code <= span(row)[1]] == ["iv_iron"]
