import numpy as np
import pytest

import eskd
from stats.referee import assert_equals_r, mgus

AGES = [40, 55, 70, 85, 90]
NUMBERS = ["ratio", "lower", "upper", "std_error"]


def cox(formula, data=None, **options):
    return eskd.cox(
        mgus() if data is None else data, formula, time="futime", event="death", **options
    )


@pytest.fixture(scope="module")
def spline():
    return cox("ns(age, 4) + sex")


def test_a_spline_s_curve_equals_r(spline):
    table = spline.hazard_ratio_curve("age", 60, AGES)
    assert list(table) == ["covariate", "value", "reference", *NUMBERS, "events"]
    assert_equals_r(table[NUMBERS], "ratio_curve", "spline")
    assert_equals_r(table.ratio, "ratio_curve", "predicted")
    assert table.events.dtype == "int64"
    assert set(table.events) == {963}


def test_each_level_of_an_interaction_has_its_own_curve():
    fit = cox("ns(age, 3) * sex", weights="w", robust=True)
    table = fit.ratio_curve("age", 60, AGES, at={"sex": ["F", "M"]})
    assert list(table.iloc[:, 0]) == ["F"] * 5 + ["M"] * 5
    assert_equals_r(table[NUMBERS], "ratio_curve", "interaction")
    with pytest.raises(eskd.ModelError, match=r"depends on sex.*at=\{'sex'"):
        fit.ratio_curve("age", 60)


def test_the_curve_goes_through_every_term_that_has_the_covariate():
    fit = cox("poly(age, 2) + I(age > 80) + age:hgb", mgus().dropna(subset="hgb"))
    assert_equals_r(fit.ratio_curve("age", 60, AGES, {"hgb": 12})[NUMBERS], "ratio_curve", "powers")


def test_rate_and_fine_gray_curves_equal_r():
    rates = {"events": "death", "exposure": "years"}
    nothing_expected = mgus().assign(expected=0)
    for name, fit in [
        ("poisson", eskd.poisson(mgus(), "ns(age, 3) + sex", **rates)),
        (
            "poisson",
            eskd.excess_hazard(nothing_expected, "ns(age, 3) + sex", expected="expected", **rates),
        ),
        ("fine_gray", eskd.fine_gray(mgus(), "ns(age, 4) + sex", time="first", event="cause")),
    ]:
        assert_equals_r(fit.ratio_curve("age", 60, AGES)[NUMBERS], "ratio_curve", name)


def test_a_pooled_curve_follows_rubin_s_rules_although_the_knots_differ():
    fits = [cox("ns(age, 3)", mgus()[start::2]) for start in (0, 1)]
    one, other = (fit.ratio_curve("age", 60, [80]).iloc[0] for fit in fits)
    pooled = eskd.pool(fits).ratio_curve("age", 60, [60, 80])
    between = np.log(one.ratio / other.ratio) ** 2 / 2
    variance = (one.std_error**2 + other.std_error**2) / 2 + 1.5 * between
    np.testing.assert_allclose(pooled.ratio, [1, np.sqrt(one.ratio * other.ratio)])
    np.testing.assert_allclose(pooled.std_error, [0, np.sqrt(variance)])
    assert list(pooled.loc[0, ["lower", "upper"]]) == [1, 1]


def test_default_values_are_round_and_leave_out_the_extremes(spline):
    # Ages run from 24 to 96, and their 1st and 99th percentiles are 33 and 93.
    table = spline.ratio_curve("age", 60.5).set_index("value")
    assert list(table.index) == sorted([*range(33, 94), 60.5])
    assert list(table.loc[60.5, NUMBERS]) == [1, 1, 1, 0]
    fractions = cox("o").ratio_curve("o", 0.6).value
    assert list(fractions) == [age / 100 for age in range(33, 94)]
    assert list(cox("C(era)").ratio_curve("era", 1970).value) == [1960, 1970, 1980, 1990]


def test_values_outside_the_data_are_noted(spline):
    with pytest.warns(eskd.FitWarning, match="2 of 3 values of age"):
        spline.ratio_curve("age", 10, [50, 120])


def test_a_ratio_that_needs_an_infinite_coefficient_is_missing():
    data = mgus().assign(death=lambda d: d.death * (d.age >= 40))
    with pytest.warns(eskd.FitWarning):
        fit = cox("age + I(age < 40)", data)
    table = fit.ratio_curve("age", 60, [35, 70])
    assert table.loc[0, NUMBERS].isna().all()
    assert table.ratio[1] == pytest.approx(np.exp(10 * fit.coefficients.estimate[0]))


def test_only_a_covariate_that_interacts_with_time_is_refused():
    fit = cox(
        "age + male", mgus().assign(male=mgus().sex == "M"), time_interactions={"male": "log"}
    )
    ratio = fit.ratio_curve("age", 60, [61]).ratio[0]
    assert ratio == pytest.approx(fit.coefficients.ratio[0])
    with pytest.raises(eskd.ModelError, match="male interacts with time"):
        fit.ratio_curve("male", 0)


def test_plot_draws_the_curve_only_if_it_is_given_a_covariate(spline):
    curve = eskd.plot(spline.ratio_curve("age", 60), title="Age")
    assert spline.plot("age", reference=60, title="Age").to_dict() == curve.to_dict()
    assert repr(spline.plot()) == repr(eskd.plot(spline.coefficients)) != repr(curve)
    with pytest.raises(eskd.ModelError, match="needs a covariate and a reference"):
        spline.plot("age")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("ns(age, 4)", 60), "not a covariate of the fit.*age, sex"),
        (("sex", "F"), "holds no numbers"),
        (("age", None), "reference must be one number"),
        (("age", [50, 60]), "reference must be one number"),
        (("age", 60, []), "values must be"),
        (("age", 60, None, {"age": 50}), "Give values="),
        (("age", 60, None, {"sex": "X"}), "not one of F, M"),
        (("age", 60, None, "sex"), "at must map"),
    ],
)
def test_a_wrong_request_is_refused(spline, arguments, message):
    with pytest.raises(eskd.ModelError, match=message):
        spline.ratio_curve(*arguments)
