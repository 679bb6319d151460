"""Ederer II, Pohar Perme and expected lifetimes, against published tables, R and worked cases."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from estimators.cohorts import LIFE_TABLE, TWO_YEARS, assert_columns_equal_r, dated_mgus, from_2015
from stats.referee import assert_equals_r, r_answer

R = "sql_population"
NET = "from net_survival('cohort', 'rates') where day in (360, 1800, 3600, 5400)"


@pytest.mark.parametrize(("source", "years"), [("anzdata", 20), ("dickman", 10)])
def test_published_life_tables(ask, source, years):
    """Children on kidney replacement in ANZDATA, 1980-2006, and Dickman's example of 2004."""
    printed = pd.read_csv(Path(__file__).with_name(f"life_table_{source}.csv"))
    ours = ask("from relative_survival('intervals')", intervals=printed.assign(stratum=source))
    assert len(ours) == years
    # Half of the last printed place, for the figure and for each rounded input behind it.
    rounded_inputs = dict.fromkeys(
        ["expected_survival", "relative_survival", "lower", "upper"], printed.follow_up_year + 1
    ) | {"interval_relative": 1}
    for column in printed:
        allowed = 5e-6 * (1 + rounded_inputs.get(column, 0))
        assert (abs(ours[column] - printed[column]) <= allowed).all(), column


def test_ederer_ii_equals_a_life_table_made_patient_by_patient_in_r(ask):
    table = ask("from ederer_ii('cohort', 'rates')", cohort=dated_mgus(), rates=LIFE_TABLE)
    columns = "at_risk deaths withdrawals relative_survival std_error"
    assert_columns_equal_r(table, R, "ederer", columns)


def test_a_life_table_year_ends_the_day_before_the_anniversary(ask):
    cohort = from_2015((0, 364, 0), (0, 365, 0), (0, 365, 1), (0, 366, 1), (0, 732, 0))
    table = ask("from ederer_ii('cohort', 'rates')", cohort=cohort, rates=TWO_YEARS)
    counts = table[["at_risk", "deaths", "withdrawals", "fallback_patients"]]
    assert counts.values.tolist() == [[5, 1, 1, 5], [2, 1, 0, 2], [1, 0, 1, 1]]
    np.testing.assert_allclose(table.interval_expected, np.exp([-0.02, -0.2, -0.2]))


@pytest.mark.parametrize("name", ["net", "net_delayed"])
def test_net_survival_equals_its_definition_day_by_day_in_r(ask, name):
    cohort = dated_mgus()
    if name == "net_delayed":
        cohort["entry_day"] = cohort.id % 3 * (cohort.exit_day // 4)
    net = ask(NET, cohort=cohort, rates=LIFE_TABLE)
    assert_columns_equal_r(net, R, name, "net_survival std_error cumulative_excess_hazard")


def test_net_survival_is_near_relsurv(ask):
    """rs.surv adds the two hazards within a day, and puts birthdays 365.25 days apart."""
    net = ask(NET, cohort=dated_mgus(), rates=LIFE_TABLE)
    for column in ("net_survival", "std_error", "lower", "upper"):
        np.testing.assert_allclose(net[column], r_answer(R, f"relsurv.{column}"), rtol=5e-4)


def test_each_day_takes_the_rate_of_its_own_year(ask):
    cohort = from_2015((0, 365, 1), (0, 366, 0), (0, 367, 1))
    net = ask(
        "from net_survival('cohort', 'rates') where day >= 365", cohort=cohort, rates=TWO_YEARS
    )
    expected = np.exp(-np.array([365 * 0.02, 365 * 0.02 + 0.2]) / 365.25)
    np.testing.assert_allclose(net.net_survival, [*(2 / 3 / expected), 0])


def test_net_survival_after_a_day_with_nobody_at_risk_is_marked(ask):
    cohort = from_2015((0, 1, 0), (1, 2, 0), (3, 4, 1))
    net = ask("from net_survival('cohort', 'rates')", cohort=cohort, rates=TWO_YEARS)
    assert net[["day", "is_from_origin"]].values.tolist() == [[1, True], [2, True], [4, False]]


def test_expected_lifetime_equals_the_area_that_r_integrates(ask):
    rates = f"select sex as stratum, age, rate from ({LIFE_TABLE}) where year = 2010"
    query = "from expected_lifetime('rates') where stratum = 'female' and age in (0, 40, 65, 99)"
    assert_equals_r(ask(query, rates=rates).remaining_years, R, "lifetime")


def test_expected_lifetime_stops_at_age_100(ask):
    rates = pd.DataFrame({"stratum": "all", "age": [60, 80, 105], "rate": [0, 0.1, 1]})
    last = (1 - np.exp(-2)) / 0.1
    lives = ask("from expected_lifetime('rates')", rates=rates)
    np.testing.assert_allclose(lives.remaining_years, [20 + last, last, np.nan])
