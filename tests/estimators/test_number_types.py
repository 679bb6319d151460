"""Small integer types never overflow, and days that differ only by rounding are one day."""

import duckdb
import numpy as np
import pytest
from pandas.testing import assert_frame_equal

from estimators.calls import CALLS, INPUTS, call
from estimators.cohorts import one_stratum, periods

# Each is near the top of SMALLINT, so that a sum or a difference of two is beyond it.
LARGE = {
    "cohort": {
        "entry_day": "-20000 * (patient_id % 2)",
        "exit_day": "32767 - exit_day % 100",
    },
    "cells": dict.fromkeys(["at_risk", "events", "population", "observed", "patients"], "32767"),
}
DATED = ("ederer_ii", "net_survival", "years_lost")


@pytest.mark.parametrize("name", [name for name in CALLS if name not in DATED])
def test_small_integers_give_what_large_ones_give(ask, name):
    results = []
    for kind in ("smallint", "bigint"):
        views = dict(INPUTS)
        for view, columns in LARGE.items():
            casts = ", ".join(f"({value})::{kind} as {column}" for column, value in columns.items())
            views[view] = f"select * replace ({casts}) from ({INPUTS[view]})"
        results.append(ask(f"from {call(name)} order by all", **views))
    assert_frame_equal(*results, check_dtype=False)


def test_the_median_of_20000_and_25000_small_days(ask):
    cohort = """select 'all' as stratum, 0::smallint as entry_day, day::smallint as exit_day,
        1 as outcome from (values (20000), (25000)) as days (day)"""
    assert list(ask("from survival_quartiles('cohort')", cohort=cohort).day) == [20e3, 22.5e3, 25e3]


def test_an_unsigned_exit_before_its_entry_is_counted(ask):
    cohort = "select 1 as stratum, 9::utinyint as entry_day, 5::utinyint as exit_day, 1 as outcome"
    with pytest.raises(duckdb.InvalidInputException, match=r"1 row.* exit_day <= entry_day"):
        ask("from kaplan_meier('cohort')", cohort=cohort)


def test_a_patient_censored_at_0_3_is_at_risk_of_a_death_at_0_1_plus_0_2(ask):
    # The third enters at that time, and so is not at risk.
    cohort = one_stratum((0, 0.1 + 0.2, 1), (0, 0.3, 0), (0.7 - 0.4, 1, 0), (0, 0.300001, 1))
    curve = ask("from kaplan_meier('cohort')", cohort=cohort)
    assert list(curve.at_risk) == [3, 2, 1]
    assert list(curve.survival) == pytest.approx([2 / 3, 1 / 3, 1 / 3])


@pytest.mark.parametrize(
    "query",
    [
        "log_rank('cohort')",
        "survival_quartiles('cohort')",
        "restricted_mean('cohort', 0.5)",
        "restricted_mean('cohort', 1.1)",
        "weighted_kaplan_meier('cohort')",
        "cumulative_incidence('cohort')",
        "kaplan_meier_at('cohort', [0.3, 0.5, 1.1])",
        "cumulative_incidence_at('cohort', [0.3, 0.5, 1.1])",
        "smoothed_hazard('cohort', 0.25, [0.3, 1.1])",
        "conditional_half_life('cohort', 0.3, to_day := 1.1)",
    ],
)
@pytest.mark.parametrize("error", [-1e-12, 1e-12])
def test_rounding_error_changes_no_estimate(ask, query, error):
    days = [("a", 0.3, 1), ("b", 0.3, 0), ("a", 0.5, 2), ("b", 0.5, 1), ("a", 1.1, 0)]
    exact = periods(*((stratum, 0, day, outcome) for stratum, day, outcome in days)).assign(
        weight=2
    )
    rounded = exact.assign(exit_day=exact.exit_day + error * np.array([2, 1, 1, 3, 1]))
    assert_frame_equal(*(ask(f"from {query}", cohort=cohort) for cohort in (rounded, exact)))


def test_a_32_bit_day_is_the_day_that_it_prints_as(ask):
    cohort = "select 1 as stratum, 0 as entry_day, 1.1::float as exit_day, 1 as outcome"
    assert list(ask("from kaplan_meier_at('cohort', [1.1e0])", cohort=cohort).survival) == [0]


def test_a_row_whose_length_is_rounding_error_is_refused(ask):
    cohort = one_stratum((0.3, 0.1 + 0.2, 1), (0.3, 0.4, 1))
    with pytest.raises(duckdb.InvalidInputException, match=r"\b1 row.* exit_day <= entry_day"):
        ask("from kaplan_meier('cohort')", cohort=cohort)
