"""Rounded counts, and what is worked out again from them, in tables that can be checked by eye."""

import duckdb
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from scipy.stats import beta, chi2, norm
from statsmodels.stats.proportion import proportion_confint

import eskd

YEARS = np.array([123.4, 256.7, 789.1, 345.6])
DEATHS, ROUNDED = np.array([13, 27, 64, 0]), np.array([15, 25, 65, 0])
PATIENTS, ROUNDED_PATIENTS = np.array([31, 73, 97, 43]), np.array([30, 75, 95, 45])


def protected(columns, **roles):
    table = pd.DataFrame(columns)
    table.insert(0, "group", [f"g{place}" for place in range(len(table))])
    return eskd.protect(table, **roles)


def poisson(counts):
    return np.nan_to_num(chi2.ppf(0.025, 2 * counts) / 2), chi2.ppf(0.975, 2 * counts + 2) / 2


def assert_columns(result, expected):
    for name, values in expected.items():
        assert list(result.rows[name]) == pytest.approx(list(values), rel=6e-4, abs=1e-9), name


@pytest.mark.parametrize(
    ("threshold", "expected"),
    [
        (10, [0, "*", "*", "*", "*", "*", 15, 15, 20, 905]),
        (7, [0, "*", "*", "*", 10, 10, 15, 15, 20, 905]),
        (0, [0, "*", 5, 5, 10, 10, 15, 15, 20, 905]),
    ],
)
def test_a_count_is_hidden_only_if_it_is_small_or_would_round_to_one(threshold, expected):
    counts = {"n": [0, 2, 3, 7, 8, 12, 13, 17, 18, 903]}
    assert list(protected(counts, counts="n", hide_counts_up_to=threshold).marked().n) == expected


def rates(deaths):
    lower, upper = poisson(deaths)
    return {
        "rate": 1000 * deaths / YEARS,
        "lower": 1000 * lower / YEARS,
        "upper": 1000 * upper / YEARS,
    }


@pytest.mark.parametrize("exposure", [{"person_years": YEARS}, {"person_days": YEARS * 365.25}, {}])
def test_a_rate_and_its_exact_interval_come_from_the_rounded_count(exposure):
    result = protected({"deaths": DEATHS, **exposure, **rates(DEATHS)}, counts="deaths")
    assert_columns(result, {"deaths": ROUNDED, **exposure, **rates(ROUNDED)})
    assert result.from_counts == ("rate", "lower", "upper")


def test_so_do_an_excess_rate_and_a_ratio_beside_its_expected_count():
    expected = np.array([3.21, 30.7, 11.9, 2.3])

    def figures(deaths):
        return {"ratio": deaths / expected, "excess_rate": 100 * (deaths - expected) / YEARS}

    given = {"deaths": DEATHS, "person_years": YEARS, "expected": expected}
    result = protected(given | figures(DEATHS), counts="deaths")
    assert_columns(result, figures(ROUNDED) | {"expected": expected})


def shares(deaths, patients):
    lower, upper = proportion_confint(deaths, patients, method="wilson")
    return {"percent": 100 * deaths / patients, "lower": 100 * lower, "upper": 100 * upper}


@pytest.mark.parametrize("role", ["counts", "guards", None])
def test_a_share_has_its_total_rounded_too_even_if_that_is_no_column(role):
    given = {"deaths": DEATHS} | ({"patients": PATIENTS} if role else {})
    roles = {"counts": ["deaths"], "guards": []}
    roles.get(role, []).append("patients")
    result = protected(given | shares(DEATHS, PATIENTS), **roles)
    expected = shares(ROUNDED, ROUNDED_PATIENTS)
    assert_columns(result, expected if role else {"percent": expected["percent"]})
    assert ("patients" in result.rows) == (role == "counts")


def test_a_share_that_its_author_rounded_is_found_too():
    """They are 13, 27 and 64 of 104, and become 15, 25 and 65 of 105."""
    result = protected({"n": DEATHS, "percent": [12.5, 26.0, 61.5, 0]}, counts="n")
    assert_columns(result, {"percent": [14.29, 23.81, 61.90, 0]})


def test_an_interval_of_another_kind_gives_no_count_back():
    """Clopper and Pearson's is much like Wilson's. One that is three times as wide only moves."""
    deaths, patients, years = DEATHS[:3], PATIENTS[:3], YEARS[:3]
    given = {"deaths": deaths, "patients": patients, "percent": 100 * deaths / patients}
    given["lower"] = 100 * beta.ppf(0.025, deaths, patients - deaths + 1)
    given["upper"] = 100 * beta.ppf(0.975, deaths + 1, patients - deaths)
    result = protected(given, counts=["deaths", "patients"])
    assert_columns(result, shares(ROUNDED[:3], ROUNDED_PATIENTS[:3]))

    def robust(count):
        return {"rate": count / years, "lower": count / years / 3, "upper": count / years * 3}

    result = protected({"deaths": deaths, "years": years} | robust(deaths), counts="deaths")
    assert_columns(result, robust(ROUNDED[:3]))


@pytest.mark.parametrize("method", ["rounded", "exact"])
def test_an_estimate_from_a_model_stays_if_it_rests_on_more_events_than_the_threshold(method):
    given = {"events": [10, 11, 1108], "ratio": [1.23456, 0.87654, 2.34567]}
    result = protected(given, counts="events", method=method)
    assert list(result.marked().ratio) == ["*", 0.8765, 2.346]
    assert result.hidden.events[1]


@pytest.mark.parametrize("seed", range(10))
def test_means_and_medians_never_pass_for_a_formula(seed):
    rng = np.random.default_rng(seed)
    sizes = rng.integers(13, 120, rng.integers(1, 60))
    ages = [rng.integers(20, 90, size) for size in sizes]
    given = {
        "mean_age": [own.mean() for own in ages],
        "weight": [float(np.median(own)) for own in ages],
        "hazard_ratio": rng.uniform(0.2, 1, len(sizes)),
    }
    counts = {"patients": sizes, "deaths": np.maximum(13, rng.binomial(sizes, 0.6))}
    assert_columns(protected(counts | given, counts=list(counts), estimates=list(given)), given)


def test_person_years_stay_beside_a_hidden_count_and_missing_is_not_zero():
    given = {
        "n": pd.array([3, 20, 0, None], "Int64"),
        "person_years": [100, 100.5, 0.5, 100],
        "rate": [0.03, 20 / 100.5, 0, None],
    }
    result = protected(given, counts="n")
    assert list(result.marked().person_years) == [100, 100.5, "*", 100]
    assert list(result.marked().rate[:3]) == ["*", 0.199, "*"]
    assert result.rows[["n", "rate"]].iloc[3].isna().all()
    assert not result.hidden.iloc[3].any()


def test_a_notebooks_table_keeps_its_order_and_its_text_in_any_form():
    table = pd.DataFrame({"New patients": [43, 7], 'it\'s; "x"': ["<b>", "a"]})
    grouped = table.set_index('it\'s; "x"')
    for given in (table, pa.table(table), duckdb.from_df(table), grouped):
        result = eskd.protect(given, counts="New patients")
        assert result.marked()[list(table)].to_numpy().tolist() == [[45, "<b>"], ["*", "a"]]
    assert "rounded to the nearest 5" in repr(result)
    assert "<b>" not in result._repr_html_()
    assert list(table["New patients"]) == [43, 7]


@pytest.mark.parametrize(
    ("columns", "roles", "message"),
    [
        ({"n": [20]}, {}, "Name the columns that count"),
        ({"deaths": [20]}, {"counts": "death"}, "Did you mean deaths"),
        ({"n": [20], "deaths": [3]}, {"counts": "n"}, "deaths holds whole numbers"),
        ({"n": [2.5]}, {"counts": "n"}, "n must hold whole numbers"),
        ({"n": [1], "patient_id": ["a"]}, {"counts": "n"}, "patients' ids"),
        ({"n": [20, 30], "sex": ["f", "f"]}, {"counts": "n"}, "the same labels"),
        ({"n": [20]}, {"counts": "n", "method": "round"}, "no method 'round'"),
    ],
)
def test_a_table_that_could_not_be_protected_is_refused(columns, roles, message):
    with pytest.raises(eskd.ModelError, match=message):
        eskd.protect(pd.DataFrame(columns), **roles)


@pytest.mark.parametrize(("weights", "scale"), [((1, 1.1), 15 / 17), ((1, 6), 1)])
def test_a_standardised_rate_is_scaled_only_if_its_interval_gives_the_count_back(weights, scale):
    """Strata have 12 and 5 events. With weights so alike, the interval is that of 16.97 events."""
    events, weights = np.array([12, 5]), np.array(weights) * 1.2345678
    rate, error = events @ weights, np.sqrt(events @ weights**2)

    def figures(by):
        ends = rate * by * np.exp(np.array([-1, 1]) * norm.ppf(0.975) * error / rate / by**0.5)
        return {"adjusted_rate": [rate * by], "lower": ends[:1], "upper": ends[1:]}

    assert_columns(protected({"n": [17]} | figures(1), counts="n"), figures(scale))


def test_survival_beside_a_single_death_is_hidden_with_it():
    """From the rounded survivors, 262 of 263 would print as 260 of 265."""
    counts = {
        "alive": np.array([262, 100]),
        "deaths": np.array([1, 33]),
        "all": np.array([263, 133]),
    }
    result = protected(
        counts | {"percent": 100 * counts["alive"] / counts["all"]}, guards=list(counts)
    )
    assert list(result.marked().percent) == ["*", 74.07]
