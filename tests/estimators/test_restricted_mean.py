"""Restricted means and their differences, against R's survfit and worked cases."""

import numpy as np
import pytest

from estimators.cohorts import assert_columns_equal_r, one_stratum, periods, real_cohort

R = "sql_time"


@pytest.mark.parametrize(
    ("name", "horizon", "reference"),
    [("mgus", 120, "M"), ("mgus_by_age", 960.5, "M"), ("flchain", 1826, 2), ("heart", 150, 1)],
)
def test_means_and_differences_equal_survfit(ask, name, horizon, reference):
    means = ask(f"from restricted_mean('cohort', {horizon})", cohort=real_cohort(name))
    columns = "std_error lower upper"
    assert_columns_equal_r(means, R, f"mean.{name}", f"mean_days patients events {columns}")
    table = ask(f"from restricted_mean_difference('cohort', {horizon}, reference := {reference!r})")
    assert_columns_equal_r(table, R, f"difference.{name}", f"difference_days p_value {columns}")
    assert set(table.reference) == {reference}


ENDS = periods(
    *[("all died", 0, 2, 1), ("all died", 0, 6, 2)],
    *[("censored", 0, 2, 1), ("censored", 0, 6, 0)],
    *[("gap", 0, 2, 1), ("gap", 0, 3, 0), ("gap", 4, 9, 0), ("gap", 6, 9, 0)],
    ("late", 6, 9, 1),
)


@pytest.mark.parametrize(
    ("horizon", "means", "patients", "events", "is_from_origin"),
    [
        (1, [1, 1, 1, None], [2, 2, 2, 0], [0, 0, 0, 0], [True, True, True, None]),
        (6, [4, 4, 4, None], [2, 2, 3, 0], [2, 1, 1, 0], [True, True, False, None]),
        (7, [4, None, 4.5, 7], [2, 2, 4, 1], [2, 1, 1, 0], [True, None, False, False]),
        (1e15, [4, None, None, 9], [2, 2, 4, 1], [2, 1, 1, 1], [True, None, None, False]),
    ],
)
def test_a_mean_needs_follow_up_to_the_horizon_or_a_curve_at_zero(
    ask, horizon, means, patients, events, is_from_origin
):
    table = ask(f"from restricted_mean('cohort', {horizon})", cohort=ENDS)
    np.testing.assert_allclose(table.mean_days, np.array(means, dtype=float))
    assert table.std_error.isna().equals(table.mean_days.isna())
    assert (list(table.patients), list(table.events)) == (patients, events)
    assert list(table.is_from_origin.to_numpy(dtype=object, na_value=None)) == is_from_origin


def test_with_no_censoring_it_is_the_plain_mean(ask):
    days = np.array([-3, 2, 2, 7, 30])
    cohort = one_stratum(*((-5, day, 1) for day in days))
    mean = ask("from restricted_mean('cohort', 10)", cohort=cohort).iloc[0]
    lived = np.minimum(days, 10)
    assert [mean.mean_days, mean.std_error] == pytest.approx([lived.mean(), lived.std() / 5**0.5])


def test_the_default_reference_is_the_first_stratum_even_if_it_has_no_mean(ask):
    cohort = ENDS[ENDS.stratum != "all died"]
    table = ask("from restricted_mean_difference('cohort', 7)", cohort=cohort)
    counts = table[["stratum", "reference", "events", "reference_events"]]
    assert counts.values.tolist() == [["gap", "censored", 1, 1], ["late", "censored", 0, 1]]
    assert table[["difference_days", "p_value", "is_from_origin"]].isna().all(axis=None)


def test_a_difference_is_from_origin_only_if_both_means_are(ask):
    table = ask("from restricted_mean_difference('cohort', 6, reference := 'gap')", cohort=ENDS)
    assert list(table.is_from_origin[:2]) == [False, False]


def test_with_no_events_there_is_no_p_value(ask):
    first = ask("from restricted_mean_difference('cohort', 1)", cohort=ENDS).iloc[0]
    assert (first.difference_days, first.std_error, np.isnan(first.p_value)) == (0, 0, True)


def test_a_whole_number_names_a_stratum_of_any_numeric_type(ask):
    cohort = "select id % 2 * 1.0::double as stratum, 0 as entry_day, id as exit_day, 1 as outcome"
    query = "from restricted_mean_difference('cohort', 9, reference := 1)"
    table = ask(query, cohort=f"{cohort} from range(1, 5) as ids (id)")
    assert table[["stratum", "difference_days"]].values.tolist() == [[0, 1]]
