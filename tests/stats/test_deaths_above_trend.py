import duckdb
import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import eskd
from stats.referee import assert_equals_r
from stats.yearly_series import flchain_years

COLUMNS = {"year": "year", "deaths": "deaths", "exposure": "person_years"}
HALVING = [6400, 3200, 1600, 800, 400]


def years(deaths, person_years=10_000):
    return pd.DataFrame({"deaths": deaths, "person_years": person_years}).assign(
        year=lambda rows: 2015 + rows.index
    )


def fit(rows, **options):
    return eskd.deaths_above_trend(rows, **COLUMNS | {"baseline": (2015, 2019)} | options)


@pytest.mark.filterwarnings("ignore:There is much less person-time")
@pytest.mark.parametrize(("name", "adjust"), [("crude", None), ("adjusted", "C(band) + sex")])
def test_equals_glm_in_any_row_order(name, adjust):
    rows = flchain_years()
    ours = fit(rows, baseline=(1999, 2005), adjust=adjust)
    both, dispersion = pd.concat([ours.table, ours.total]), ours.dispersion.dispersion[0]
    assert_equals_r(both.expected_deaths, "trends", f"{name}.expected")
    assert_equals_r(both.std_error / np.sqrt(dispersion), "trends", f"{name}.poisson_error")
    if not adjust:
        assert_equals_r(dispersion, "trends", "crude.dispersion")
        assert_equals_r(ours.table.std_error, "trends", "crude.std_error")
    assert f"not used: {(rows.year < 1999).sum():,}" in ours.description
    shuffled = duckdb.from_df(rows.sample(frac=1, random_state=1))
    again = fit(shuffled, baseline=(1999, 2005), adjust=adjust)
    assert_frame_equal(again.table, ours.table, check_exact=True)


def test_deaths_that_halve_each_year_by_eye():
    rows = years([*HALVING, 300, 120], 36_525).rename(columns={"person_years": "person_days"})
    ours = fit(rows, exposure="person_days")
    assert list(ours.table.is_baseline) == [True] * 5 + [False] * 2
    assert list(ours.table.excess_percent) == pytest.approx([0] * 5 + [50, 20], abs=1e-6)
    total = ours.total.iloc[0]
    shown = ["from_year", "to_year", "deaths", "expected_deaths", "excess_deaths", "person_years"]
    assert list(total[shown]) == pytest.approx([2020, 2021, 420, 300, 120, 200])
    assert [total.excess_lower, total.excess_upper] == [420 - total.upper, 420 - total.lower]
    # The baseline has no scatter, yet a Poisson count with a mean of 300 has the range 266 to 334.
    assert 255 < total.lower < 266 < 334 < total.upper < 345
    assert ours.table.deaths.dtype == ours.total.deaths.dtype == np.int64


def test_part_of_a_year_expects_that_part_of_the_deaths():
    with pytest.warns(eskd.FitWarning, match="much less person-time in 2020"):
        ours = fit(years([*HALVING, 60], [1000] * 5 + [250]))
    assert ours.total.expected_deaths[0] == pytest.approx(50)


def test_a_year_with_no_reported_deaths_is_neither_fitted_nor_a_deficit():
    with pytest.warns(eskd.FitWarning, match="No deaths are reported for 2017, 2021"):
        ours = fit(years([6400, 3200, 0, 800, 400, 300, 0]))
    np.testing.assert_allclose(
        ours.table.excess_deaths, [0, 0, np.nan, 0, 0, 100, np.nan], atol=1e-6
    )
    assert ours.total.excess_deaths.isna().all()
    few = fit(years([2, 2, 0, 2, 2, 0]))
    assert few.total.excess_deaths[0] == pytest.approx(-1.6)


def test_groups_have_their_own_trends_and_one_without_is_named():
    parts = {"a": years([*HALVING, 300]), "b": years([100] * 6), "c": years([0] * 5 + [1])}
    rows = pd.concat([part.assign(centre=centre) for centre, part in parts.items()])
    with pytest.warns(eskd.FitWarning, match="Where centre is c: The baseline needs deaths"):
        ours = fit(rows, by="centre")
    assert list(ours.total.centre) == [*parts]
    np.testing.assert_allclose(ours.total.expected_deaths, [200, 100, np.nan])
    together = fit(rows.query("centre != 'c'"), adjust="centre * year")
    assert together.total.expected_deaths[0] == pytest.approx(300)


def test_levels_that_the_baseline_cannot_speak_for_are_noted():
    parts = {"adult": years([100] * 7), "child": years([0] * 5 + [1, 0], 5)}
    parts |= {"infant": years([0] * 7, 5)[-1:], None: years([1] * 2, 5)}
    rows = pd.concat([part.assign(age=age) for age, part in parts.items()])
    with pytest.warns(eskd.FitWarning):
        ours = fit(rows, adjust="age")
    np.testing.assert_allclose(ours.table.expected_deaths, [100] * 6 + [np.nan])
    starts = ["2 of 17 rows are left out", "There are no expected deaths for 2021", "Some deaths"]
    assert all(note.startswith(start) for note, start in zip(ours.notes, starts, strict=True))


@pytest.mark.parametrize(
    ("change", "options", "error", "message"),
    [
        ({}, {"baseline": (2019, 2015)}, eskd.ModelError, "a first and a last year"),
        ({}, {"baseline": (2015, 2020)}, eskd.ModelError, "No row has year after 2020"),
        ({"deaths": 0.5}, {}, eskd.ModelError, "6 rows have fractional deaths"),
        ({"person_years": 0}, {}, eskd.ModelError, "6 rows have deaths but no person_years"),
        ({}, {"baseline": (2018, 2019)}, eskd.FitError, "at least 3 years"),
        ({}, {"adjust": "C(year)"}, eskd.FitError, "fit every baseline year exactly"),
    ],
)
def test_bad_input_is_refused(change, options, error, message):
    with pytest.raises(error, match=message):
        fit(years([*HALVING, 300]).assign(**change), **options)


@pytest.mark.long
@pytest.mark.parametrize(
    ("baseline", "size", "shock", "most"),
    [(5, 1000, 0, 0.995), (5, 10, 0, 0.995), (3, 10_000, 0.05, 0.985), (8, 10_000, 0.05, 0.975)],
)
def test_the_prediction_interval_covers(baseline, size, shock, most):
    """A growing, ageing registry, in which a year's shock is common to its five age groups."""
    random, shape = np.random.default_rng(1), (600, baseline + 2, 5)
    run, year, age = np.indices(shape)
    person_years = size * np.exp(0.01 * year * age)
    shocks = random.normal(0, shock, (*shape[:2], 1))
    deaths = random.poisson(person_years * np.exp(-2.4 + 0.3 * age - 0.02 * year + shocks))
    columns = {"run": run, "year": year, "age": age, "deaths": deaths, "person_years": person_years}
    rows = pd.DataFrame({name: values.ravel() for name, values in columns.items()})
    ours = fit(rows, baseline=(0, baseline - 1), adjust="age", by="run")
    for table in (ours.table.query("not is_baseline"), ours.total):
        assert 0.93 < table.deaths.between(table.lower, table.upper).mean() < most
