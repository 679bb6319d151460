"""Times that differ only by rounding, columns named like ours, and weights that are not counts."""

import numpy as np
import pandas as pd
import pytest

import eskd
from stats.referee import assert_fit_equals_r, mgus

DEATH = {"time": "futime", "event": "death"}
ROLES = {"time": "t", "event": "e"}
EXACT = pd.DataFrame(
    {"t": [0.3, 0.3, 0.5, 0.7, 0.9, 1.1], "e": [1, 0, 1, 1, 0, 1], "x": [1, 0, 0, 1, 1, 0]}
)
ROUNDED = EXACT.assign(t=[0.1 + 0.2, *EXACT.t[1:]])


@pytest.mark.parametrize("fit", [eskd.cox, eskd.fine_gray])
def test_a_patient_censored_at_0_3_is_at_risk_of_a_death_at_0_1_plus_0_2(fit):
    # R's coxph.
    assert fit(ROUNDED, "x", **ROLES).coefficients.estimate[0] == pytest.approx(0.481212, abs=1e-6)


def test_entries_and_exits_are_tied_as_in_coxph():
    d = mgus()
    exits = np.where(d.id % 2 == 0, (12 * d.age + d.futime) / 12, d.age + d.futime * (1 / 12))
    fit = eskd.cox(d.assign(exit=exits), "sex + dxyr", entry="age", time="exit", event="death")
    assert_fit_equals_r(fit, "formulas", "rounded")


def test_a_real_difference_is_no_tie():
    apart, ranked = EXACT.assign(t=[0.300001, *EXACT.t[1:]]), EXACT.assign(t=[2, 1, 3, 4, 5, 6])
    estimates = [
        eskd.cox(data, "x", **ROLES).coefficients.estimate[0]
        for data in (apart, ranked, ranked.assign(t=ranked.t + 10**9))
    ]
    assert estimates == pytest.approx([0.340144] * 3, abs=1e-6)


def test_a_row_whose_length_is_rounding_error_is_refused():
    with pytest.raises(eskd.ModelError, match="1 row has t not after entry"):
        eskd.cox(ROUNDED.assign(entry=[0.3, 0, 0, 0, 0, 0]), "x", entry="entry", **ROLES)


@pytest.mark.parametrize("error", [-1e-12, 1e-12])
def test_a_prediction_at_a_rounded_time_is_that_at_the_time(error):
    cox, fine_gray = eskd.cox(EXACT, "x", **ROLES), eskd.fine_gray(EXACT, "x", **ROLES)
    times = np.array([0.5, 1.1])
    for predict in (
        lambda times: cox.predict_survival(EXACT, times).survival,
        lambda times: cox.adjusted_survival(EXACT, times).std_error,
        lambda times: fine_gray.predict_incidence(EXACT, times).incidence,
        lambda times: eskd.cause_specific_incidence({1: cox}, EXACT, times).incidence,
    ):
        assert list(predict(times + error)) == list(predict(times))


@pytest.mark.parametrize("name", ["time", "survival", "lower"])
def test_a_covariate_named_like_a_result_keeps_its_levels(name):
    data = mgus().rename(columns={"sex": name})
    table = eskd.cox(data, name, **DEATH).adjusted_survival(data, 12, at={name: ["F", "M"]})
    usual = eskd.cox(mgus(), "sex", **DEATH).adjusted_survival(mgus(), 12, at={"sex": ["F", "M"]})
    pd.testing.assert_frame_equal(table, usual.rename(columns={"sex": f"{name}_"}))


def test_other_tables_keep_both_columns_too():
    data = mgus().assign(time=mgus().sex, hazard=mgus().era, rate=mgus().sex, ratio=mgus().age)
    baseline = eskd.cox(data, "age", strata=["time", "hazard"], **DEATH).baseline_hazard()
    assert list(baseline) == ["time_", "hazard_", "time", "hazard", "cumulative_hazard"]
    residuals = eskd.cox(data.assign(time=data.age), "time", **DEATH).schoenfeld_residuals()
    assert list(residuals) == ["time", "time_"]
    fit = eskd.poisson(data, "rate + ratio", events="death", exposure="years")
    rates = eskd.marginal_standardize(fit, data, {"rate": ["F", "M"], "ratio": 60})
    assert list(rates.rates)[:3] == ["rate_", "ratio", "rate"]
    assert list(rates.ratio(rates))[:3] == ["rate", "ratio_", "ratio"]


def test_two_coefficients_never_share_a_name():
    data = mgus().assign(Intercept=mgus().age, time=mgus().dxyr)
    with pytest.raises(eskd.ModelError, match="would be named Intercept"):
        eskd.poisson(data, "Intercept", events="death", exposure="years")
    with pytest.raises(eskd.ModelError, match="would be named age:time"):
        eskd.cox(data, "age * time", time_interactions={"age": "identity"}, **DEATH)


def test_at_takes_single_values():
    data = mgus().assign(sex=mgus().sex.map({"F": "female", "M": "male"}), flag=mgus().id % 2 == 0)
    fit, person = eskd.cox(data, "age + sex + C(flag)", **DEATH), {"age": 60, "sex": "male"}
    adjusted = fit.adjusted_survival(data, 12, at=person | {"flag": 1})
    predicted = fit.predict_survival(pd.DataFrame([person | {"flag": True}]), 12)
    assert list(adjusted.survival) == pytest.approx(list(predicted.survival))


def test_robust_errors_equal_rs_and_need_no_note():
    fit = eskd.cox(mgus(), "age + sex", weights="w", robust=True, **DEATH)
    assert_fit_equals_r(fit, "formulas", "weighted")
    assert fit.notes == ()


@pytest.mark.parametrize(
    ("fit", "roles", "remedy"),
    [
        (eskd.cox, DEATH, "robust=True"),
        (eskd.poisson, {"events": "death", "exposure": "years"}, "robust=True"),
        (
            eskd.excess_hazard,
            {"events": "death", "exposure": "years", "expected": "expected"},
            "bootstrap",
        ),
    ],
)
def test_weights_that_are_not_counts_get_a_note(fit, roles, remedy):
    with pytest.warns(eskd.FitWarning, match=f"inverse-probability .* wrong.*{remedy}"):
        fit(mgus(), "sex", weights="w", **roles)
    assert fit(mgus().eval("w = 2 * w"), "sex", weights="w", **roles).notes == ()
