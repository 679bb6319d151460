import duckdb
import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import eskd
from stats.referee import TOLERANCE, assert_equals_r, r_answer
from stats.yearly_series import drivers, melanoma

COLUMNS = {"year": "year", "rate": "rate"}
REAL = {"melanoma": (melanoma, None), "drivers": (drivers, "std_error")}
BENT = ("melanoma_1", "melanoma_3", "drivers_1", "drivers_2")
TABLES = ("segments", "average", "joinpoints", "fitted", "criteria")


def real_fit(name, count):
    series, std_error = REAL[name]
    counts = {"min_joinpoints": count, "max_joinpoints": count}
    return eskd.joinpoint(series(), **COLUMNS, std_error=std_error, **counts)


def line(years, changes, bends=()):
    """A rate of 100 in the first year, which changes by these percentages between the bends."""
    years, slopes = np.array(years), np.diff(np.log1p(np.array(changes) / 100), prepend=0)
    logs = np.maximum(years[:, None] - [years[0], *bends], 0) @ slopes
    return pd.DataFrame({"year": years, "rate": 100 * np.exp(logs)})


def noisy(series, runs, noise=0.02):
    copies = pd.DataFrame({"run": range(runs)}).merge(series, how="cross")
    errors = np.random.default_rng(1).normal(0, noise, len(copies))
    return copies.assign(truth=copies.rate, rate=copies.rate * np.exp(errors))


@pytest.mark.parametrize("name", REAL)
def test_no_joinpoint_equals_lm_and_confint(name):
    fit = real_fit(name, 0)
    assert_equals_r(fit.segments.iloc[:, 2:], "trends", name)
    assert_equals_r(fit.fitted[["fitted_rate", "lower", "upper"]], "trends", f"{name}.fitted")
    assert_frame_equal(fit.average, fit.segments.drop(columns="p_value"))


@pytest.mark.parametrize("case", BENT)
def test_the_search_equals_lm_at_every_placement(case):
    fit = real_fit(case[:-2], int(case[-1]))
    assert_equals_r(fit.joinpoints.year, "trends", f"{case}.joinpoints")
    assert_equals_r(fit.fitted.query("is_joinpoint").year, "trends", f"{case}.joinpoints")
    assert_equals_r(fit.segments.annual_percent_change, "trends", f"{case}.changes")
    assert_equals_r(fit.average.annual_percent_change, "trends", f"{case}.average")
    assert_equals_r(fit.fitted.fitted_rate, "trends", f"{case}.fitted")
    assert_equals_r(fit.criteria.sum_of_squares, "trends", f"{case}.squares")
    segments = fit.segments
    assert list(segments.p_value < 0.05) == list(segments.lower * segments.upper > 0)


@pytest.mark.parametrize("case", BENT)
def test_segmented_differs_only_by_bending_between_two_years(case):
    fit, count = real_fit(case[:-2], int(case[-1])), int(case[-1])
    years, changes, squares = (
        r_answer("trends", f"{case}.segmented.{name}")
        for name in ("joinpoints", "changes", "squares")
    )
    assert (abs(fit.joinpoints.year - years) < 1).all()
    assert 1 - 1e-6 < fit.criteria.sum_of_squares[0] / squares[0] < 1.1
    if case == "melanoma_1":
        assert_equals_r(fit.joinpoints.year, "trends", f"{case}.segmented.joinpoints")
        np.testing.assert_allclose(fit.segments.annual_percent_change, changes[:2], rtol=TOLERANCE)
    segments, changes = fit.segments, changes[: count + 1]
    assert ((segments.lower < changes) & (changes < segments.upper)).all()


@pytest.mark.parametrize(
    ("years", "changes", "bends"),
    [
        (range(2000, 2020), [0], []),
        (range(2000, 2020), [3], []),
        (range(2000, 2020), [5, 0], [2002]),
        ([*range(1990, 2010, 2), *range(2010, 2020)], [5, -2], [2004]),
        (range(1970, 2020), [5, -2, 1, 4, -3, 2], [1975, 1978, 1990, 2005, 2017]),
    ],
)
def test_an_exact_line_is_recovered(years, changes, bends):
    most = max(len(bends), 3)
    fit = eskd.joinpoint(line(years, changes, bends), **COLUMNS, max_joinpoints=most)
    assert fit.joinpoints.to_numpy().tolist() == [[year] * 3 for year in bends]
    for column in ("annual_percent_change", "lower", "upper"):
        np.testing.assert_allclose(fit.segments[column], changes, atol=1e-3)
    assert list(fit.segments.p_value.round(6)) == [change == 0 for change in changes]
    assert list(fit.criteria.joinpoints) == list(range(most + 1))


def test_groups_are_fitted_apart_in_any_row_order_and_short_ones_are_named():
    parts = {"long": melanoma(), "short": melanoma()[:11], "tiny": melanoma()[:2]}
    rows = pd.concat([part.assign(site=site) for site, part in parts.items()])
    with pytest.warns(eskd.FitWarning):
        fit, shuffled = (
            eskd.joinpoint(data, **COLUMNS, by="site")
            for data in (rows, duckdb.from_df(rows.sample(frac=1, random_state=1)))
        )
    assert fit.notes == (
        "Where site is short: max_joinpoints is lowered to 1, since there are 11 years.",
        "Where site is tiny: A trend needs at least 3 years.",
    )
    alone = eskd.joinpoint(melanoma(), **COLUMNS)
    for name in TABLES:
        table = getattr(fit, name)
        assert_frame_equal(table, getattr(shuffled, name), check_exact=True)
        assert_frame_equal(table.query("site == 'long'").iloc[:, 1:], getattr(alone, name))
    assert fit.segments.iloc[-1, 3:].isna().all()


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        ({"rate": [1, 0, 2]}, {}, "1 row has rate not above 0"),
        ({"rate": [1, None, 2]}, {}, "1 row has a missing or infinite rate"),
        ({"year": [1, 1, 2]}, {}, "2 rows have the same year"),
        ({"error": [1, 0, 1]}, {"std_error": "error"}, "1 row has error not above 0"),
        ({}, {"max_joinpoints": 1.5}, "whole numbers from 0"),
        ({}, {"min_joinpoints": 4}, "in that order"),
    ],
)
def test_bad_input_is_refused(change, options, message):
    with pytest.raises(eskd.ModelError, match=message):
        eskd.joinpoint(line(range(3), [1]).assign(**change), **COLUMNS, **options)


def test_too_few_years_and_too_many_placements_are_refused():
    with pytest.raises(eskd.FitError, match="at least 3 years"):
        eskd.joinpoint(line(range(2), [1]), **COLUMNS)
    with pytest.raises(eskd.ModelError, match="Lower max_joinpoints"):
        eskd.joinpoint(line(range(100), [1]), **COLUMNS, max_joinpoints=9)


@pytest.mark.long
def test_a_straight_trend_seldom_gets_a_joinpoint():
    fit = eskd.joinpoint(noisy(line(range(20), [2]), 400), **COLUMNS, by="run")
    assert fit.joinpoints.run.nunique() / 400 < 0.08


@pytest.mark.long
@pytest.mark.parametrize(("changes", "bend"), [([4, -2], 10), ([4, -2], 10.5), ([2, 0], 10)])
def test_a_bend_is_found_and_the_intervals_cover(changes, bend):
    runs, truth = 400, line(range(20), changes, [bend])
    rows = noisy(truth, runs)
    fit = eskd.joinpoint(rows, **COLUMNS, by="run")
    found = fit.joinpoints.drop_duplicates("run", keep=False)
    assert len(found) / runs > 0.85
    if changes == [4, -2]:
        assert (abs(found.year - bend) <= 1).mean() > 0.95

    def coverage(table, values):
        return ((table.lower <= values) & (values <= table.upper)).mean()

    segments = fit.segments[fit.segments.run.isin(found.run)]
    average = 100 * ((truth.rate.iloc[-1] / 100) ** (1 / 19) - 1)
    assert 0.93 < coverage(segments, np.tile(changes, len(found))) < 0.99
    assert 0.92 < coverage(fit.average, average) < 0.99
    assert 0.93 < coverage(fit.fitted, rows.truth) < 0.99
    assert coverage(found, bend) > 0.95
