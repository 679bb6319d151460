"""The weighted Kaplan-Meier curve and its robust standard error, against R and worked cases."""

import duckdb
import numpy as np
import pytest
from pandas.testing import assert_frame_equal

from estimators.cohorts import assert_columns_equal_r, one_stratum, real_cohort
from stats.referee import assert_equals_r, r_answer

R = "sql_time"
CURVE = "from weighted_kaplan_meier('cohort')"


def weighted(name):
    cohort = real_cohort(name)
    return cohort.assign(weight=0.2 + (np.arange(1, len(cohort) + 1) % 11) ** 2 / 7)


@pytest.mark.parametrize("name", ["mgus", "mgus_by_age", "heart"])
def test_the_curve_equals_survfit_with_robust_errors(ask, name):
    query = f"{CURVE} where day % 3 = 0 and survival > 0 and survival < 1"
    columns = "day at_risk survival std_error lower upper weighted_at_risk weighted_events"
    assert_columns_equal_r(ask(query, cohort=weighted(name)), R, f"weighted.{name}", columns)


def test_the_curve_equals_svykm_and_its_error_is_near(ask):
    """With se = TRUE, svykm changes to exp(-cumulative hazard), which differs where events tie."""
    query = f"""
        from (values ('F'), ('M')) as sexes (stratum)
        cross join (values (12), (60), (120)) as chosen (day)
        asof join ({CURVE}) using (stratum, day) order by stratum, day
    """
    curve = ask(query, cohort=weighted("mgus"))
    assert_equals_r(curve.survival, R, "svykm.survival")
    np.testing.assert_allclose(curve.std_error, r_answer(R, "svykm.std_error"), rtol=0.02)


@pytest.mark.parametrize("scale", [1e-200, 1e-9, 1e9, 1e200])
def test_the_scale_of_the_weights_changes_only_their_totals(ask, scale):
    cohort = weighted("heart")
    scaled = ask(CURVE, cohort=cohort.assign(weight=cohort.weight * scale))
    scaled[["weighted_at_risk", "weighted_events"]] /= scale
    assert_frame_equal(scaled, ask(CURVE, cohort=cohort), rtol=1e-11, atol=0)


def test_equal_weights_give_kaplan_meier_and_greenwood(ask):
    curve = ask(CURVE, cohort=real_cohort("mgus").assign(weight=3))
    plain = ask("from kaplan_meier('cohort')")
    shared = curve.columns.intersection(plain.columns)
    assert len(shared) == 10
    assert_frame_equal(curve[shared], plain[shared], rtol=1e-10, atol=0)


def test_kaplan_meier_ignores_a_column_named_weight(ask):
    cohort = one_stratum((0, 5, 1), (0, 9, 0), (0, 9, 0)).assign(weight=[120, None, -1])
    assert list(ask("from kaplan_meier('cohort')", cohort=cohort).survival) == pytest.approx(
        [2 / 3, 2 / 3]
    )


def test_a_row_of_weight_zero_is_in_no_count_and_fills_no_gap(ask):
    cohort = one_stratum((0, 2, 1), (0, 3, 0), (0, 8, 1), (5, 9, 0)).assign(weight=[1, 3, 0, 2])
    curve = ask(CURVE, cohort=cohort)
    counts = curve[["day", "at_risk", "events", "is_from_origin"]]
    assert counts.values.tolist() == [[2, 2, 1, True], [3, 1, 0, True], [9, 1, 0, False]]
    # The influences of the first two on survival are -3/16 and 3/16.
    np.testing.assert_allclose(curve[["survival", "std_error"]], [[3 / 4, 2**0.5 * 3 / 16]] * 3)


@pytest.mark.parametrize("weights", [[1e-11, 1], [1, 1e-11]])
def test_light_and_heavy_patients_in_turn_keep_their_digits(ask, weights):
    cohort = one_stratum((0, 1, 1), (0, 2, 0), (2, 3, 1), (2, 4, 0))
    curve = ask(CURVE, cohort=cohort.assign(weight=np.repeat(weights, 2)))
    # Each pair halves survival, and adds 1/2 to the variance of its logarithm.
    np.testing.assert_allclose(curve.iloc[-1][["survival", "std_error"]].astype(float), 1 / 4, 5e-7)


def test_a_weight_too_small_to_keep_its_digits_is_refused(ask):
    cohort = one_stratum((0, 1, 1), (0, 2, 0)).assign(weight=[1, 1e-13])
    with pytest.raises(duckdb.InvalidInputException, match=r"\b1 row.* below 1e-12"):
        ask(CURVE, cohort=cohort)
