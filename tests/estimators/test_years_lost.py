"""Years of life lost, against their definition, survexp, relsurv and worked cases."""

import numpy as np
import pytest

from estimators.cohorts import LIFE_TABLE, TWO_YEARS, assert_columns_equal_r, dated_mgus, from_2015
from stats.referee import assert_equals_r, r_answer

R = "sql_time"
LOST = "from years_lost('cohort', 'rates', 3600)"


@pytest.mark.parametrize("name", ["lost", "lost_delayed"])
def test_years_lost_equal_their_definition_day_by_day_in_r(ask, name):
    cohort = dated_mgus()
    if name == "lost_delayed":
        cohort["entry_day"] = cohort.id % 3 * (cohort.exit_day // 4)
    columns = "years_lost std_error lower upper observed_years expected_years"
    assert_columns_equal_r(ask(LOST, cohort=cohort, rates=LIFE_TABLE), R, name, columns)


def test_with_rates_that_ignore_birthdays_it_equals_survexp(ask):
    rates = f"select * replace (0 as age) from ({LIFE_TABLE}) where age = 75"
    lost = ask(LOST, cohort=dated_mgus(), rates=rates)
    assert_equals_r(lost.expected_years, R, "survexp")
    # relsurv also holds the mix of the matches fixed within each day.
    np.testing.assert_allclose(lost.years_lost, r_answer(R, "relsurv_ageless.by_trapezoids"), 2e-6)


@pytest.mark.parametrize("name", ["relsurv", "relsurv_by_age"])
def test_years_lost_are_within_half_a_day_of_relsurv(ask, name):
    """relsurv sums a rectangle for each day, and puts birthdays 365.25 days apart."""
    cohort, horizon = dated_mgus(), 3600
    if name == "relsurv_by_age":
        age = (cohort.origin_date - cohort.birth_date).dt.days
        cohort = cohort.assign(
            origin_date=cohort.birth_date, entry_day=age, exit_day=age + cohort.exit_day
        )[age > 65 * 365]
        horizon = 85 * 365
    lost = ask(f"from years_lost('cohort', 'rates', {horizon})", cohort=cohort, rates=LIFE_TABLE)
    assert_equals_r(lost.std_error, R, f"{name}.std_error")
    assert abs(lost.years_lost - r_answer(R, f"{name}.years_lost")).max() < 0.5 / 365.25


def test_a_match_is_followed_to_the_horizon_after_the_patient_has_died(ask):
    query = "from years_lost('cohort', 'rates', 1095.75)"
    lost = ask(query, cohort=from_2015((0, 100, 1)), rates=TWO_YEARS).iloc[0]
    first = 365 / 365.25
    later = np.exp(-0.02 * first) * -np.expm1(-0.2 * (3 - first)) / 0.2
    assert lost.years_lost == pytest.approx(-np.expm1(-0.02 * first) / 0.02 + later - 100 / 365.25)
    assert (lost.patients, lost.events, lost.fallback_patients) == (1, 1, 1)


@pytest.mark.parametrize("rate", [0, 1e-7, 0.1, 20])
def test_at_one_rate_delayed_entry_leaves_expected_survival_as_it_is(ask, rate):
    cohort = from_2015((0, 900, 0), (1, 900, 0), (151, 900, 0), (365, 900, 0), (800, 900, 0))
    rates = f"select * replace ({rate} as rate) from ({TWO_YEARS})"
    lost = ask("from years_lost('cohort', 'rates', 730.5)", cohort=cohort, rates=rates).iloc[0]
    assert lost.expected_years == pytest.approx(-np.expm1(-2 * rate) / rate if rate else 2, 1e-9)
    assert (lost.observed_years, lost.patients, lost.is_from_origin) == (2, 4, True)


def test_past_follow_up_only_the_expected_years_are_known(ask):
    lost = ask(LOST, cohort=from_2015((0, 100, 0)), rates=TWO_YEARS)
    assert lost[["years_lost", "std_error", "lower", "observed_years"]].isna().all(axis=None)
    assert lost.expected_years.notna().all()
