"""Admissions and hospital days against R, a count by days, and the simulator's truth."""

from collections import Counter, defaultdict

import numpy as np
import pandas as pd
import pytest

from eskd.simulate.truth import AdmissionTruth
from eskd.steps.adr.hospital_rates import adjust_hospital_rates
from eskd.steps.adr.shared.rate_model import Smoothing
from stats.referee import assert_equals_r
from support import frame, rows, seed, step_session


@pytest.mark.parametrize("measure", ["admissions", "hospital_days"])
def test_rates_and_errors_on_hemodialysis_equal_glm(demo, measure):
    ours = frame(
        demo.workspace,
        f"from adr.hospital_rates where cohort = 'hemodialysis' and measure = '{measure}' "
        "and year = 2014 and characteristic in ('all', 'sex') order by level",
    )
    assert_equals_r(ours[["rate", "std_error"]][:1], "hospital", f"{measure}.crude")
    adjusted = ours[["adjusted_rate", "adjusted_std_error"]]
    assert_equals_r(adjusted, "hospital", f"{measure}.adjusted")


def test_the_interval_model_of_children_equals_glm(demo):
    ours = frame(
        demo.workspace,
        "select adjusted_rate, adjusted_std_error from adr.hospital_comparisons "
        "where analysis = 'children' and measure = 'admissions' and period = '2009-2013' "
        "and characteristic = 'age_group' order by position",
    )
    assert_equals_r(ours / 1000, "hospital", "children.adjusted")


def test_each_admission_and_each_hospital_day_is_counted_once(demo):
    def days(first, last):
        return range(first.toordinal(), last.toordinal() + 1)

    admitted, nights = defaultdict(set), defaultdict(set)
    stays = "select patient_id, admission_date, discharge_date from registry.hospital_stays"
    for patient, admission, discharge in rows(demo.workspace, stays):
        admitted[patient].add(admission.toordinal())
        nights[patient].update(days(admission, discharge)[:-1])
    at_risk = defaultdict(set)
    for patient, year, start, end in rows(
        demo.workspace,
        "select patient_id, year, start_date, end_date from adr.hospital_follow_up "
        "where cohort = 'esrd' and year >= 2013",
    ):
        at_risk[patient, year].update(days(start, end))
    counts = Counter()
    for (patient, year), own in at_risk.items():
        admissions = len(own & admitted[patient])
        counts[year, "admissions"] += np.array(
            [admissions, max(len(own - nights[patient]), min(admissions, 1))]
        )
        counts[year, "hospital_days"] += np.array(
            [len(own & (admitted[patient] | nights[patient])), len(own)]
        )
    published = rows(
        demo.workspace,
        "select year, measure, rate * person_years, person_years * 365.25 from adr.hospital_trends "
        "where cohort = 'esrd' and year >= 2013 and measure in ('admissions', 'hospital_days')",
    )
    assert len(published) == 4
    for year, measure, *ours in published:
        assert ours == pytest.approx(counts[year, measure], rel=1e-10)


def test_the_nine_causes_add_up_to_all_admissions(demo):
    table = frame(demo.workspace, "from adr.hospital_by_cause").pivot(
        index=["cohort", "period", "characteristic", "level"],
        columns="admission_cause",
        values="admissions",
    )
    causes = table.drop(columns="all")
    assert (causes.sum() > 0).sum() == 9
    assert (causes.sum(axis=1) == table["all"]).all()


def test_the_simulators_rate_and_ratios_are_found(demo):
    truth = AdmissionTruth()
    rates = frame(
        demo.workspace,
        "from adr.hospital_rates where cohort = 'dialysis' and measure = 'admissions'",
    )
    logs = rates.assign(log=np.log(rates.adjusted_rate)).set_index(["characteristic", "level"])
    logs = logs.sort_index()
    mean = logs.groupby(level=[0, 1])["log"].mean()
    assert mean["sex", "male"] - mean["sex", "female"] == pytest.approx(truth.male, abs=0.03)
    diabetes = mean["cause", "diabetes"] - mean["cause", "hypertension"]
    assert diabetes == pytest.approx(truth.diabetes, abs=0.04)
    trend = logs.loc["all", "all"]
    slope = np.polyfit(trend.year, trend["log"], 1)[0]
    assert slope == pytest.approx(truth.per_calendar_year, abs=0.006)

    # Past their first six months, with each one's known ratio taken out.
    ((rate,),) = rows(
        demo.workspace,
        f"""
        select 365.25 * sum(admissions) / sum(days_at_risk * exp(
            {truth.per_year_of_age} * (age + 1 - 60) + {truth.per_calendar_year} * (year - 2010)
            + {truth.male} * (followed.sex = 'male')::int
            + {truth.diabetes} * (cause = 'diabetes')::int
        ))
        from adr.hospital_follow_up as followed join registry.patients using (patient_id)
        where cohort = 'dialysis' and start_date - first_service_date > 183
        """,
    )
    assert rate == pytest.approx(truth.dialysis_rate, rel=0.05)


def test_every_item_is_built_and_the_tables_reconcile(demo):
    items = "select status from adr.catalog semi join reference.adr_hospital_items using (item)"
    assert set(rows(demo.workspace, items)) == {("built",)}
    assert set(rows(demo.workspace, "select status from adr.hospital_checks")) == {("pass",)}


def test_a_registry_with_no_claims_has_no_rates(worked):
    items = "select status from adr.catalog semi join reference.adr_hospital_items using (item)"
    assert set(rows(worked, items)) == {("no_data",)}
    assert set(rows(worked, "select status from adr.hospital_checks")) == {("not_applicable",)}


def adjust(cells):
    """Each cell is one patient's (cohort, sex, race, admissions) in the reference year."""
    table = pd.DataFrame(cells, columns=["cohort", "sex", "race", "admissions"])
    with step_session() as session:
        relation = session.from_df(table).select("""
            *, row_number() over () as cell, 'section_g' as analysis, 'admissions' as measure,
            2010 as year, admissions as events, admissions ** 2 as events_squared,
            365.25 * admissions as events_by_days, 365.25 as person_days,
            365.25 ** 2 as days_squared, 365.25 as reference_days, null as age_group,
            null as age_band, null as cause, null as ethnicity, null as modality, null as quarter,
            null as child_id
        """)
        analyses, smoothing = seed(session, "hospital_analyses"), Smoothing([1, 0.25, 0.25], 5)
        found = adjust_hospital_rates(session, analyses, relation, smoothing).to_pandas()
    return found.set_index(["cohort", "level"])


def test_terms_are_given_up_as_admissions_become_few():
    groups = [(sex, race) for sex in ("female", "male") for race in ("black", "white")]
    counts = {
        "esrd": [5, 10, 10, 40],
        "rare_pair": [4, 8, 8, 16],
        "rare_level": [2, 10, 2, 20],
        "too_few": [1, 1, 1, 1],
    }
    cells = [(c, *g, n) for c, own in counts.items() for g, n in zip(groups, own, strict=True)]
    cells += [("lacks_level", "female", "white", 6), ("lacks_level", "male", "white", 12)]
    cells += [("confounded", "female", "black", 6), ("confounded", "male", "white", 12)]
    found = adjust(cells)
    overall = found.xs("all", level="level")
    assert overall.terms.to_dict() == {
        "esrd": "year + sex + race + sex:race",
        "rare_pair": "year + sex + race",
        "rare_level": "year + sex + pooled(race)",
        "lacks_level": "year + sex + pooled(race)",
    }
    expected = {"esrd": 16.25, "rare_pair": 9, "rare_level": 8.5, "lacks_level": 9}
    assert overall.model_rate.to_dict() == pytest.approx(expected)
    assert list(overall.adjusted_for[["esrd", "rare_level"]]) == ["sex, race", "sex"]
    assert ("rare_level", "black") not in found.index
    # The model fits each patient exactly, so the Poisson error is the larger.
    assert overall.model_std_error["esrd"] == pytest.approx(np.sqrt(65) / 4)
