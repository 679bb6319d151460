import numpy as np
import pandas as pd
import pytest

import eskd
from stats.referee import assert_equals_r, assert_fit_equals_r, cgd, mgus

# The weights here are not whole numbers, and most tests want the model's own standard errors.
pytestmark = pytest.mark.filterwarnings("ignore:The weights are not whole")

DEATH = {"time": "futime", "event": "death"}
PEOPLE = pd.DataFrame({"age": [60, 80], "sex": ["F", "M"], "era": [1970, 1980], "o": [0.5, 0.9]})
MONTHS = [12, 60, 120]

both_ties = pytest.mark.parametrize("ties", ["efron", "breslow"])


def small():
    return mgus().query("id <= 300")


@both_ties
def test_predicted_survival_equals_survfit(ties):
    fit = eskd.cox(mgus(), "age + sex", strata="era", weights="w", ties=ties, **DEATH)
    curves = fit.predict_survival(PEOPLE, MONTHS)
    names = {"survival": "surv", "std_error": "std.err", "lower": "lower", "upper": "upper"}
    for ours, theirs in names.items():
        assert_equals_r(curves[ours], "cox_fit", f"{theirs}.{ties}")


def test_a_prediction_takes_the_offset():
    curves = eskd.cox(mgus(), "age + sex", offset="o", **DEATH).predict_survival(PEOPLE, MONTHS)
    assert_equals_r(curves.survival, "cox_fit", "offset_survival")


@both_ties
def test_baseline_and_residuals_equal_r(ties):
    fit = eskd.cox(small(), "age + sex", strata="era", weights="w", ties=ties, **DEATH)
    assert_equals_r(fit.baseline_hazard().cumulative_hazard, "cox_fit", f"baseline.{ties}")
    assert_equals_r(fit.martingale_residuals()[:60], "cox_fit", f"martingale.{ties}")
    schoenfeld = fit.schoenfeld_residuals()[["age", "sex[T.M]"]]
    assert_equals_r(schoenfeld[:60], "cox_fit", f"schoenfeld.{ties}")
    assert fit.expected_events() @ small().w == pytest.approx(small().death @ small().w)


@both_ties
def test_the_proportional_hazards_test_equals_cox_zph(ties):
    fit = eskd.cox(mgus(), "age + sex + C(era)", weights="w", ties=ties, **DEATH)
    table = fit.proportional_hazards_test().set_index("term")
    assert list(table.index) == ["age", "sex", "C(era)", "GLOBAL"]
    assert_equals_r(table, "cox_fit", f"zph.{ties}")


@both_ties
@pytest.mark.parametrize("transform", ["km", "rank", "log", "identity"])
def test_start_stop_rows_equal_r(ties, transform):
    columns = {"entry": "tstart", "time": "tstop", "event": "status", "strata": "treat"}
    fit = eskd.cox(cgd(), "age + inherit + `hos.cat`", ties=ties, **columns)
    table = fit.proportional_hazards_test(transform).set_index("term")
    assert_equals_r(table, "cox_fit", f"zph_start_stop_{transform}.{ties}")
    assert_equals_r(fit.martingale_residuals()[:60], "cox_fit", f"martingale_start_stop.{ties}")


@both_ties
def test_time_interactions_equal_r_on_split_rows(ties):
    fit = eskd.cox(
        small(),
        "age + sex",
        time_interactions={"sex": "log", "age": lambda months: months > 60},
        **DEATH | {"strata": "era", "weights": "w", "cluster": "id", "ties": ties},
    )
    assert list(fit.coefficients.term[2:]) == ["sex[T.M]:log(time)", "age:f(time)"]
    assert_fit_equals_r(fit, "cox_fit", f"timed.{ties}")
    assert_equals_r(fit.martingale_residuals()[:60], "cox_fit", f"timed_martingale.{ties}")
    man = pd.DataFrame({"age": [80], "sex": "M", "era": 1970})
    for curve in (fit.predict_survival(man, MONTHS), fit.adjusted_survival(man, MONTHS)):
        assert_equals_r([curve.survival, curve.std_error], "cox_fit", f"timed_survival.{ties}")


def test_an_interaction_already_fitted_is_not_tested_again():
    fit = eskd.cox(small(), "age + sex", time_interactions={"sex": "log"}, **DEATH)
    assert list(fit.proportional_hazards_test("log").df) == [1, 0, 1, 2]


def test_adjusted_survival_equals_r():
    fit = eskd.cox(small(), "age + sex", ties="breslow", **DEATH)
    table = fit.adjusted_survival(
        small()[["age", "w"]], MONTHS, at={"sex": ["F", "M"]}, weights="w"
    )
    for sex in "FM":
        assert_equals_r(table.survival[table.sex == sex], "cox_fit", f"adjusted_{sex}")
        assert_equals_r(table.std_error[table.sex == sex], "cox_fit", f"adjusted_error_{sex}")


def test_wald_tests_equal_r():
    fit = eskd.cox(mgus(), "age + sex + C(era)", **DEATH)
    assert_equals_r(fit.wald_tests().set_index("term").loc["C(era)"], "cox_fit", "wald_era")
    a, b, c = (f"C(era)[T.{era}]" for era in (1970, 1980, 1990))
    # The third contrast follows from the others, and must add no degree of freedom.
    test = fit.wald_test({a: 1, b: -1}, {b: 1, c: -1}, {a: 1, c: -1})
    assert_equals_r(test, "cox_fit", "wald_equal_eras")
    relevelled = eskd.cox(mgus(), "age + sex + C(era, contr.treatment(1970))", **DEATH)
    expected = relevelled.coefficients.iloc[3, 1:].astype(float)
    np.testing.assert_allclose(fit.contrast({b: 1, a: -1}).astype(float), expected, rtol=1e-8)


def test_results_line_up_with_a_filtered_frame():
    data = mgus().query("age > 80 and hgb > 0").iloc[::-1]
    fit = eskd.cox(data, "hgb", **DEATH)
    assert fit.martingale_residuals().index.equals(data.index)
    assert (data.death[fit.schoenfeld_residuals().index] == 1).all()
    assert list(fit.predict_survival(data[:2], [12]).row) == list(data.index[:2])


def test_survival_is_1_before_any_event_and_not_available_after_follow_up():
    fit = eskd.cox(mgus(), "age", **DEATH)
    for curve in (
        fit.predict_survival(PEOPLE[:1], [0, 999]),
        fit.adjusted_survival(PEOPLE, [0, 999]),
    ):
        np.testing.assert_array_equal(
            curve[["survival", "std_error", "lower", "upper"]], [[1, 0, 1, 1], [np.nan] * 4]
        )


def test_a_term_made_from_the_whole_column_cannot_be_predicted_unless_it_remembers_it():
    with pytest.raises(eskd.ModelError, match="depends on the whole column"):
        eskd.cox(mgus(), "I(age - age.mean())", **DEATH).predict_survival(PEOPLE, MONTHS)
    centred, plain = (
        eskd.cox(mgus(), formula, **DEATH).predict_survival(PEOPLE, MONTHS)
        for formula in ("center(age)", "age")
    )
    pd.testing.assert_frame_equal(centred, plain)


def test_an_empty_cell_of_an_interaction_has_no_prediction():
    with pytest.warns(eskd.FitWarning, match="redundant"):
        fit = eskd.cox(mgus().query("sex == 'F' or era != 1980"), "sex * C(era)", **DEATH)
    assert fit.predict_survival(PEOPLE[:1], MONTHS).survival.notna().all()
    with pytest.raises(eskd.ModelError, match="1 row has covariates whose hazard"):
        fit.predict_survival(PEOPLE, MONTHS)


def test_a_model_with_no_terms_gives_nelson_aalen():
    data = pd.DataFrame({"futime": [1, 2, 2, 3], "death": [1, 1, 0, 1]})
    baseline = eskd.cox(data, "1", **DEATH).baseline_hazard()
    np.testing.assert_allclose(baseline.hazard, [1 / 4, 1 / 3, 1])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"sex": "X"}, "a sex that is not one of F, M"),
        ({"era": 2020}, r"a stratum \(era\) that the fit did not have"),
        ({"age": [60, None]}, "1 row has a missing age"),
        ({"pstat": 7}, "cannot be evaluated"),
    ],
)
def test_rows_that_the_fit_cannot_speak_for_are_refused(change, message):
    fit = eskd.cox(mgus(), "age + sex + C(pstat)", strata="era", **DEATH)
    with pytest.raises(eskd.ModelError, match=message):
        fit.predict_survival(PEOPLE.assign(**{"pstat": 0} | change), MONTHS)
