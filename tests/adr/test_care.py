"""Chapter 3 against the simulator's known values, and against its files read with pandas."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

from eskd.simulate import truth
from support import frame, rows

KINDS = pytest.mark.parametrize(("kind", "modality"), [(0, "hemodialysis"), (1, "peritoneal")])


def monthly(demo, measure, modality):
    """With the years from the first bill to the start of each month."""
    months = frame(
        demo.workspace,
        f"from adr.anemia_trends where measure = '{measure}' and modality_group = '{modality}'",
    )
    days = (pd.to_datetime(months.period) - truth.FIRST_BILL_DAY).dt.days
    return months.assign(elapsed=days / 365.25)


def is_near_share(count, total, share):
    return abs(count - total * share) < 4 * np.sqrt(total * share * (1 - share))


def test_every_item_is_built_and_few_values_are_left_out(demo):
    items = "select status from adr.catalog semi join reference.adr_care_items using (item)"
    assert set(rows(demo.workspace, items)) == {("built",)}
    assert set(rows(demo.workspace, "select status from adr.care_checks")) == {("pass",)}


def test_without_claims_or_measurements_nothing_is_built(worked):
    items = "select status from adr.catalog semi join reference.adr_care_items using (item)"
    assert set(rows(worked, items)) == {("no_data",)}
    assert set(rows(worked, "select status from adr.care_checks")) == {("not_applicable",)}


@KINDS
def test_anemia_treatment_is_the_simulated_one(demo, kind, modality):
    levels = monthly(demo, "hemoglobin_on_esa", modality)
    assert len(levels) == 60
    errors = levels["mean"] - truth.HEMOGLOBIN - truth.HEMOGLOBIN_PER_YEAR * levels.elapsed
    assert abs(np.average(errors, weights=levels.patients)) < 4 * 1.2 / levels.patients.sum() ** 0.5

    doses = monthly(demo, "weekly_epo", modality)
    ratios = doses["mean"] / (truth.EPO_UNITS_A_WEEK * truth.EPO_TREND**doses.elapsed)
    assert np.average(ratios, weights=doses.patients) == pytest.approx(1, abs=0.03)

    iron = monthly(demo, "iv_iron", modality)
    assert is_near_share(iron.treated.sum(), iron.patients.sum(), truth.IRON_SHARES[kind])


@KINDS
def test_adequacy_is_the_simulated_share(demo, kind, modality):
    counts = dict(
        rows(
            demo.workspace,
            "select answer, patients from adr.care_shares "
            f"where indicator = 'adequacy' and modality_group = '{modality}'",
        )
    )
    share = norm.sf(np.log((1.2, 1.7)[kind] / truth.MEDIAN_KTV[kind]) / 0.16)
    assert is_near_share(counts["target_met"], counts["all"], share)


def test_a_month_of_transfusions_equals_a_count_from_the_files(demo):
    def read(name):
        return pd.read_csv(demo.workspace / "data" / f"{name}.csv", dtype=str)

    claims, lines, codes = read("claims"), read("claim_lines"), read("claim_codes")
    june = claims[claims.from_date.str.startswith("2014-06")]
    bills = june[june.claim_id.isin(lines.claim_id[lines.revenue_code == "0821"])]
    adults = read("patients").query("birth_date <= '1996-06-01'").patient_id
    billed = set(bills.patient_id[bills.claim_type == "outpatient"]) & set(adults)
    procedures = codes[(codes.code_system == "icd9_procedure") & (codes.code == "9904")]
    given = {*lines.claim_id[lines.hcpcs == "36430"], *procedures.claim_id}
    transfused = billed & set(june.patient_id[june.claim_id.isin(given)])

    ours = monthly(demo, "transfusion", "hemodialysis").set_index("period")
    assert len(ours) == 36
    assert list(ours.loc["2014-06", ["patients", "treated"]]) == [len(billed), len(transfused)]


@pytest.mark.parametrize("population", ["esrd", "general"])
def test_people_with_diabetes_are_tested_at_the_simulated_rate(demo, population):
    """Visits are Poisson, and these shares of them have each test."""
    for service, share in {
        "one_hba1c_test": 0.45,
        "one_lipid_test": 0.25,
        "eye_exam": 0.15,
    }.items():
        ((served, people),) = rows(
            demo.workspace,
            "select sum(served), sum(patients) from adr.preventive_care "
            f"where service = '{service}' and population = '{population}'",
        )
        assert is_near_share(served, people, 1 - np.exp(-truth.VISITS_A_YEAR[0] * share)), service


def test_first_access_is_that_of_section_c_without_the_unknown(demo):
    ours = rows(
        demo.workspace,
        "select period::int, answer, patients from adr.care_shares "
        "where indicator = 'first_access' and level = 'all' and answer <> 'all' order by all",
    )
    assert len(ours) == 8 * 5
    assert ours == rows(
        demo.workspace,
        "select year, answer, patients from adr.form_answers where question = 'vascular_access' "
        "and not is_pooled and year > 2006 and answer not in ('all', 'unknown') order by all",
    )


@pytest.mark.parametrize("months", [3, 6, 9, 12])
def test_catheters_give_way_at_the_simulated_rate(demo, months):
    """A fifth begin with a fistula or graft, and 8% of the rest never get one."""
    counts = dict(
        rows(
            demo.workspace,
            f"select answer, patients from adr.care_shares where level = '{months} months'",
        )
    )
    share = 0.8 * (0.08 + 0.92 * np.exp(-months * 30.44 / truth.CATHETER_DAYS))
    assert is_near_share(counts["catheter"], counts["all"], share)
