import duckdb
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import eskd
from eskd.stats.glm import fit_glm
from stats.referee import assert_equals_r, assert_fit_equals_r, cgd, mgus

COLUMNS = {"events": "death", "exposure": "years"}
FORMULA = "sex + C(era) + age + I(age**2) + hgb"


def measured():
    return mgus().dropna(subset="hgb")


def centres(deaths):
    return pd.DataFrame({"centre": [*"ABC"], "death": deaths, "years": [50, 20, 40]})


@pytest.mark.parametrize(("name", "robust"), [("mgus", False), ("robust", True)])
def test_equals_r_and_counts_the_rows_left_out(name, robust):
    with pytest.warns(eskd.FitWarning, match=r"13 of 1,384 rows .* hgb \(13\)"):
        fit = eskd.poisson(mgus(), FORMULA, **COLUMNS, robust=robust)
    assert_fit_equals_r(fit, "poisson", name)
    assert_equals_r(fit.log_likelihood, "poisson", "log_likelihood")
    assert ("robust errors" in repr(fit)) == robust


@pytest.mark.parametrize(("name", "robust"), [("weighted", False), ("weighted_robust", True)])
def test_weights_and_an_offset_equal_r(name, robust):
    fit = eskd.poisson(measured(), "sex + hgb", **COLUMNS, weights="w", offset="o", robust=robust)
    assert_fit_equals_r(fit, "poisson", name)


def test_clustered_errors_equal_r():
    data = cgd().assign(days=lambda d: d.tstop - d.tstart, treated=lambda d: d.treat == "rIFN-g")
    fit = eskd.poisson(data, "treated + age", events="status", exposure="days", cluster="id")
    assert_fit_equals_r(fit, "poisson", "clustered")


def test_predictions_equal_r_and_keep_the_callers_index():
    fit = eskd.poisson(measured(), "sex + hgb", **COLUMNS, weights="w", offset="o")
    new = pd.DataFrame({"sex": ["M", "F"], "hgb": [10, 15], "o": [0.5, 0.8]}, index=[7, 3])
    rates = fit.predict(new)
    assert list(rates.index) == [7, 3]
    for column in ("rate", "std_error", "lower", "upper"):
        assert_equals_r(rates[column], "poisson", f"predicted.{column}")


@pytest.mark.parametrize("convert", [pd.DataFrame, pa.table, duckdb.from_df])
def test_the_crude_rate_from_any_kind_of_table(convert):
    data = convert(centres([6, 1, 4]))
    rates = eskd.poisson(data, "1", **COLUMNS).predict(data)
    np.testing.assert_allclose(rates[["rate", "std_error"]], [[0.1, np.sqrt(11) / 110]] * 3)


def test_a_centre_with_no_events_is_named_and_has_no_interval():
    with pytest.warns(eskd.FitWarning, match="no events at centre = B"):
        fit = eskd.poisson(centres([6, 0, 8]), "centre", **COLUMNS)
    assert fit.coefficients.iloc[1].drop("term").isna().all()
    np.testing.assert_allclose(fit.coefficients.ratio, [0.12, np.nan, 0.2 / 0.12])
    np.testing.assert_allclose(fit.coefficients.std_error**2, [1 / 6, np.nan, 1 / 6 + 1 / 8])


def test_a_reference_with_no_events_leaves_no_ratio_but_exact_rates():
    data = centres([0, 6000, 8000])
    with pytest.warns(eskd.FitWarning, match="no events at centre = A"):
        fit = eskd.poisson(data, "centre", **COLUMNS)
    assert fit.coefficients.estimate.isna().all()
    rates = fit.predict(data)
    np.testing.assert_allclose(rates.rate, [0, 300, 200])
    np.testing.assert_allclose(rates.std_error, np.sqrt([np.nan, 6000, 8000]) / data.years)


def test_a_slope_within_a_level_with_no_events_has_no_estimate():
    data = mgus().assign(death=lambda d: d.death * (d.sex == "F"))
    with pytest.warns(eskd.FitWarning, match="no events at sex = M"):
        fit = eskd.poisson(data, "sex * age", **COLUMNS, robust=True).coefficients
    women = eskd.poisson(data[data.sex == "F"], "age", **COLUMNS, robust=True).coefficients
    assert list(fit.term[fit.estimate.isna()]) == ["sex[T.M]", "sex[T.M]:age"]
    pd.testing.assert_frame_equal(fit.dropna().reset_index(drop=True), women, rtol=1e-7)


def test_an_empty_cell_of_an_interaction_is_named_and_not_predicted():
    cells = pd.DataFrame({"a": [*"xxyy"], "b": [*"pqpq"], "death": [2, 4, 6, 1], "years": 10})
    with pytest.warns(eskd.FitWarning, match=r"redundant: a\[T.y\]:b\[T.q\]"):
        fit = eskd.poisson(cells[:3], "a * b", **COLUMNS)
    with pytest.warns(eskd.FitWarning, match="does not determine the rate of 1 of 4 rows"):
        np.testing.assert_allclose(fit.predict(cells).rate, [0.2, 0.4, 0.6, np.nan])


def test_a_lost_reference_level_is_reported():
    data = centres([6, 1, 8]).astype({"centre": "category"})[1:]
    with pytest.warns(eskd.FitWarning, match="reference, is now B"):
        assert eskd.poisson(data, "centre", **COLUMNS).coefficients.ratio[1] == pytest.approx(4)


def test_robust_errors_of_a_saturated_model_are_warned_of():
    with pytest.warns(eskd.FitWarning, match="robust errors are too small"):
        eskd.poisson(centres([6, 1, 8]), "centre", **COLUMNS, robust=True)


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"years": [1, 0, 1]}, eskd.ModelError, "1 row has no years"),
        ({"death": [1, -1, 1]}, eskd.ModelError, "1 row has death below 0"),
        ({"death": [1, None, 1]}, eskd.ModelError, "1 row has a missing or infinite death"),
        ({"w": [1, 0, 0]}, eskd.ModelError, "2 rows have w not above 0"),
        ({"death": 0}, eskd.FitError, "no events: death is 0"),
    ],
)
def test_impossible_rows_are_refused(change, error, message):
    with pytest.raises(error, match=message):
        eskd.poisson(centres([6, 1, 8]).assign(w=1).assign(**change), "1", **COLUMNS, weights="w")


def test_failure_to_converge_is_an_error(monkeypatch):
    monkeypatch.setattr("eskd.stats.glm.MAX_ITERATIONS", 1)
    with pytest.raises(eskd.FitError, match="did not converge"):
        eskd.poisson(mgus(), "age", **COLUMNS)


def test_a_matrix_that_must_be_fitted_whole_has_its_infinite_column_named():
    arrays = np.array([[1.0, 0], [1, 1]]), np.array([3.0, 0]), np.ones(2), np.ones(2)
    robust = fit_glm(*arrays, clusters=np.arange(2))
    assert np.exp(robust.maximum.estimates[0]) == pytest.approx(3)
    with pytest.raises(eskd.FitError, match="No finite estimate exists for rural"):
        fit_glm(*arrays, names=["Intercept", "rural"], require_all=True)


def test_a_steep_curve_is_fitted_though_its_far_rates_underflow():
    """The deaths' ages have a mean of 70 and a variance of 4/3, which the fit must return."""
    data = pd.DataFrame({"age": range(100), "years": 1.0})
    data["death"] = data.age.map({68: 1, 70: 4, 72: 1}).fillna(0)
    rates = eskd.poisson(data, "age + I(age**2)", **COLUMNS).predict(data).rate
    assert [rates @ (data.age - 70) ** n for n in range(3)] == pytest.approx([6, 0, 8], abs=1e-7)
