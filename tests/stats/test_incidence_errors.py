import numpy as np
import pandas as pd
import pytest

import eskd
from stats.referee import assert_equals_r, mgus, r_answer

PEOPLE = pd.DataFrame({"age": [60, 80], "sex": ["F", "M"]})
MONTHS = [12, 60, 120, 240]
INTERVAL = ["std_error", "lower", "upper"]
METHODS = ["product_limit", "exponential"]


def late_entrants():
    return mgus().assign(
        entry=lambda d: np.minimum(d.id % 4 * 5, d["first"] - 1), centre=lambda d: d.id % 40
    )


def fit_causes(data, formula, **options):
    return {
        cause: eskd.cox(
            data.assign(event=data.cause == cause), formula, time="first", event="event", **options
        )
        for cause in (1, 2)
    }


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("suffix", "options"),
    [
        ("", {}),
        (".id", {"weights": "w", "robust": True}),
        (".centre", {"weights": "w", "cluster": "centre"}),
    ],
)
def test_errors_with_delayed_entry_strata_and_ties_equal_own_r(method, suffix, options):
    shuffled = late_entrants().sample(frac=1, random_state=3)
    fits = fit_causes(shuffled, "age", entry="entry", strata="sex", **options)
    table = eskd.cause_specific_incidence(fits, PEOPLE, MONTHS, method=method)
    assert list(table) == ["cause", "row", "time", "incidence", "survival", *INTERVAL]
    assert_equals_r(table.std_error, "incidence_errors", method + suffix)
    every_month = eskd.cause_specific_incidence(fits, PEOPLE, range(300), method=method)
    chosen = every_month[every_month.time.isin(MONTHS)]
    assert_equals_r(chosen.std_error, "incidence_errors", method + suffix)


def test_incidence_equals_mstate_whose_errors_are_smaller():
    """probtrans takes the steps of a hazard as independent, though they share the coefficients."""
    fits = fit_causes(late_entrants(), "age + sex", entry="entry", ties="breslow")
    table = eskd.cause_specific_incidence(fits, PEOPLE, MONTHS)
    assert_equals_r(table.incidence, "incidence_mstate", "incidence")
    assert (table.std_error / r_answer("incidence_mstate", "std_error")).between(1, 1.24).all()


@pytest.mark.parametrize(("name", "shift", "tolerance"), [("tied", 0, 0.06), ("untied", 1, 0.01)])
def test_robust_errors_are_near_risk_regression_s(name, shift, tolerance):
    """Its influence function is for small steps of the hazard, so ties set the two apart."""
    data = mgus().assign(first=lambda d: d["first"] - shift * d.id / 2000)
    fits = fit_causes(data, "age + sex", ties="breslow", robust=True)
    errors = eskd.cause_specific_incidence(fits, PEOPLE, MONTHS).std_error
    np.testing.assert_allclose(errors, r_answer("incidence_errors", name), rtol=tolerance)


def test_with_no_covariates_robust_errors_are_binomial_until_someone_is_censored():
    data = pd.DataFrame({"first": [3, 3, 5, 5, 8, 9], "cause": [1, 2, 1, 1, 2, 1]})
    fits = fit_causes(data, "1", ties="breslow", robust=True)
    table = eskd.cause_specific_incidence(fits, data[:1], [2, 3, 5, 9, 10])
    shares = np.array([0, 1, 3, 4, np.nan, 0, 1, 1, 2, np.nan]) / 6
    np.testing.assert_allclose(table.std_error, np.sqrt(shares * (1 - shares) / 6))
    # A half with a standard error of 0.2041 is log(log(2)) with one of 0.5890.
    assert list(table.loc[2, ["lower", "upper"]].round(3)) == [0.111, 0.804]
    assert list(table.loc[0, INTERVAL]) == [0, 0, 0]


def test_a_step_in_time_gives_the_errors_of_the_fit_on_split_rows():
    data = mgus().assign(male=lambda d: (d.sex == "M") * 1, entry=0, late=0)
    stepped = fit_causes(data, "male", time_interactions={"male": lambda month: month > 60})
    early = data.assign(
        first=data["first"].clip(upper=60), cause=data.cause * (data["first"] <= 60)
    )
    late = data[data["first"] > 60].assign(entry=60, late=data.male)
    split = fit_causes(pd.concat([early, late]), "male + late", entry="entry")
    ours, theirs = (
        eskd.cause_specific_incidence(fits, pd.DataFrame({"male": [0, 1], "late": 0}), [48, 120])
        for fits in (stepped, split)
    )
    # Only a man after the step cannot be predicted by one row of the split fit.
    shared = (ours.row == 0) | (ours.time == 48)
    np.testing.assert_allclose(ours.std_error[shared], theirs.std_error[shared])


def test_errors_stay_finite_where_the_hazards_exceed_1():
    table = eskd.cause_specific_incidence(fit_causes(mgus(), "age"), pd.DataFrame({"age": [140]}))
    ended = table[table.survival == 0]
    # With nobody left, one incidence is 1 less the other.
    np.testing.assert_allclose(*(ended.std_error[ended.cause == cause] for cause in (1, 2)))
    assert table.std_error.between(0, 0.1).all()


def test_fractional_weights_without_robust_errors_are_noted():
    with pytest.warns(eskd.FitWarning):
        fits = fit_causes(mgus(), "age", weights="w")
    with pytest.warns(eskd.FitWarning, match="take each weight as a count"):
        eskd.cause_specific_incidence(fits, PEOPLE, MONTHS)


def test_robust_errors_that_cannot_be_given_are_missing_with_the_reason():
    robust = fit_causes(mgus(), "age + sex", robust=True)
    timed = fit_causes(mgus(), "sex", robust=True, time_interactions={"sex": "log"})
    for fits, rows, times, reason in [
        (robust | {2: fit_causes(mgus(), "age")[2]}, PEOPLE, MONTHS, "differ in their rows or"),
        (robust | {2: fit_causes(mgus()[::-1], "age", robust=True)[2]}, PEOPLE, MONTHS, "differ"),
        (timed, PEOPLE, MONTHS, "interact with time"),
        (robust, mgus(), range(100), "at most 90,317 in one call"),
    ]:
        with pytest.warns(eskd.FitWarning, match=reason):
            table = eskd.cause_specific_incidence(fits, rows, times)
        assert table[INTERVAL].isna().all(axis=None)
        assert table.incidence.notna().all()


@pytest.mark.parametrize("cause", [1, 2])
def test_fine_gray_errors_equal_own_r(cause):
    shuffled = mgus().sample(frac=1, random_state=3)
    fit = eskd.fine_gray(shuffled, "age + sex", time="first", event="cause", cause=cause)
    assert_equals_r(
        fit.predict_incidence(PEOPLE, MONTHS)[INTERVAL], "incidence_errors", f"fine_gray{cause}"
    )
    ends = fit.predict_incidence(PEOPLE[:1], [0, 999])[INTERVAL]
    np.testing.assert_array_equal(ends, [[0] * 3, [np.nan] * 3])
    assert list(fit.predict_incidence(PEOPLE, std_errors=False)) == ["row", "time", "incidence"]


@pytest.mark.filterwarnings("ignore::eskd.FitWarning")
def test_a_level_with_no_events_has_no_confidence_interval():
    data = mgus().assign(cause=lambda d: d.cause.mask((d.cause == 1) & (d.sex == "F"), 0))
    fit = eskd.fine_gray(data, "age + sex", time="first", event="cause")
    assert list(fit.predict_incidence(PEOPLE, [120]).upper.isna()) == [True, False]
    table = eskd.cause_specific_incidence(fit_causes(data, "age + sex"), PEOPLE, [120])
    assert list(table.upper.isna()) == [True, False, False, False]


def coverage(predict, truth, runs=400):
    """The share of runs whose confidence interval has the truth, and standard error over spread."""
    tables = pd.concat([predict(np.random.default_rng(seed)) for seed in range(runs)])
    covered = (tables.lower <= truth) & (truth <= tables.upper)
    return covered.mean(), tables.std_error.mean() / tables.incidence.std()


@pytest.mark.long
def test_fine_gray_intervals_cover_the_true_incidence():
    def predict(random):
        x = random.normal(size=500)
        # The incidence of cause 1 is 1 - (1 - 0.4 * (1 - exp(-t))) ** exp(0.5 * x).
        reached = (1 - random.random(500) ** np.exp(-0.5 * x)) / 0.4
        time = np.where(reached < 1, -np.log1p(-reached % -1), random.exponential(size=500))
        end = random.uniform(0, 3, 500)
        cause = np.where(reached < 1, 1, 2) * (time < end)
        data = pd.DataFrame({"x": x, "first": np.minimum(time, end), "cause": cause})
        fit = eskd.fine_gray(data, "x", time="first", event="cause")
        return fit.predict_incidence(pd.DataFrame({"x": [1]}), [2])

    covered, calibration = coverage(predict, 1 - (1 - 0.4 * (1 - np.exp(-2))) ** np.exp(0.5))
    assert covered == pytest.approx(0.95, abs=0.03)
    assert calibration == pytest.approx(1, abs=0.1)


@pytest.mark.long
@pytest.mark.parametrize("sampled", [False, True])
def test_cause_specific_intervals_cover_the_true_incidence(sampled):
    def predict(random):
        x = random.normal(size=800)
        times = [random.exponential(1 / rate, 800) for rate in (0.3 * np.exp(x / 2), 0.5, 0.2)]
        data = pd.DataFrame(
            {"x": x, "first": np.min(times, 0), "entry": random.uniform(-1, 1, 800).clip(0)}
        )
        data["cause"] = (np.argmin(times, 0) + 1) % 3
        # A third of those with cause 2 are sampled, and each stands for three.
        data["w"] = np.where(sampled & (data.cause == 2), 3, 1)
        data = data[(data["first"] > data.entry) & (random.random(800) < 1 / data.w)]
        fits = fit_causes(data, "x", entry="entry", weights="w", robust=sampled)
        return eskd.cause_specific_incidence(fits, pd.DataFrame({"x": [1]}), [2])[:1]

    rate = 0.3 * np.exp(0.5)
    covered, calibration = coverage(predict, rate / (rate + 0.5) * -np.expm1(-2 * (rate + 0.5)))
    assert covered == pytest.approx(0.95, abs=0.03)
    assert calibration == pytest.approx(1, abs=0.1)
