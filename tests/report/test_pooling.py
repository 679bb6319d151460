"""Pooled years, wider age bands and the points of curves, in tables that can be checked by eye."""

import duckdb
import numpy as np
import pandas as pd
import pytest
from scipy.stats import chi2

import eskd
from eskd.charts.wording import Wording
from eskd.report.catalog import Item, Layout
from eskd.report.disclosure.policy import Policy
from eskd.report.disclosure.protect import protect
from eskd.report.views import shown_parts

YEARS = range(2001, 2008)


def by_year(**series):
    rows = [
        {"level": level, "year": year, "n": count}
        for level, counts in series.items()
        for year, count in zip(YEARS, counts, strict=True)
        if count is not None
    ]
    return pd.DataFrame(rows)


def report_item(rows, options=None, part_years=(), **layout):
    connection = duckdb.connect()
    connection.register("t", pd.DataFrame(rows))
    layout = {"keys": ("level", "year"), "sums_over": ("level", "year"), "counts": ("n",)} | layout
    item = Item("", "", "", "", None, None, None, Layout("t", **layout), options or {})
    (data,) = protect(connection, [item], Policy(10, "rounded"), part_years=part_years)
    return data


def test_years_are_pooled_in_the_shortest_equal_periods_that_can_be_shown():
    rows = by_year(rare=[9, 4, 5, 6, 7, 8, 4]).assign(person_years=100.5)
    rows["rate"] = 1000 * rows.n / rows.person_years
    rows["lower"] = 500 * chi2.ppf(0.025, 2 * rows.n) / rows.person_years
    rows["upper"] = 500 * chi2.ppf(0.975, 2 * rows.n + 2) / rows.person_years
    pooled = eskd.protect(rows, counts="n", sums_over="year").pooled
    assert list(pooled.rows.year) == ["2002-2004", "2005-2007"]
    assert list(pooled.rows.n) == [15, 20]
    assert list(pooled.rows.rate) == pytest.approx([15_000 / 301.5, 20_000 / 301.5], rel=1e-3)
    assert pooled.rows.lower[0] == pytest.approx(8395.4 / 301.5, rel=1e-3)
    assert "they are pooled in periods of 3 years" in pooled.note


def test_nothing_is_pooled_if_a_quarter_is_hidden_or_the_counts_do_not_add_up():
    assert report_item(by_year(a=[20, 20, 5, 20, None, None, None])).pooled is None
    assert report_item(by_year(a=[20, 5, 5, 20, None, None, None])).pooled is not None
    assert report_item(by_year(a=[8] * 7), {"pool": "bands"}).pooled is None
    assert eskd.protect(by_year(a=[8] * 7), counts="n").pooled is None


def test_a_part_year_is_in_no_period():
    pooled = report_item(by_year(a=[8] * 7), part_years={2007}).pooled
    assert list(pooled.rows.year) == ["2001-2002", "2003-2004", "2005-2006"]


def test_a_pooled_share_counts_the_years_in_which_its_level_has_no_row():
    """In 2002-2004 the rare level has 15 of 15 + 3 x 60 = 195, and not of 135."""
    rows = by_year(common=[60] * 7, rare=[None, 7, None, 8, 9, None, 6])
    rows["percentage"] = 100 * rows.n / rows.groupby("year").n.transform("sum")
    pooled = report_item(rows, estimates=("percentage",)).pooled.rows
    assert list(pooled.percentage[pooled.level == "rare"]) == [7.692, 7.692]


def test_a_period_with_a_year_that_is_not_available_is_not_available():
    rows = by_year(a=[8] * 7).assign(person_years=100.5).astype({"n": "Int64"})
    rows.loc[rows.year == 2002, "n"] = None
    rows["rate"] = (rows.n / rows.person_years).astype(float).mask(rows.year == 2007)
    data = report_item(rows, estimates=("person_years", "rate")).pooled
    assert list(data.rows.n.isna() & ~data.hidden.n) == [True, False, False]
    assert list(data.rows.rate.notna()) == [False, True, False]


def test_a_year_in_which_no_level_has_a_row_is_not_taken_for_zero():
    """Levels are known only from 2003, though the total goes further back."""
    rows = by_year(all=[40] * 7, a=[None] * 2 + [8] * 5, b=[None] * 2 + [32] * 5)
    pooled = report_item(rows).pooled.rows.query("level == 'a'")
    assert pooled.set_index("year").n.to_dict() == {"2004-2005": 15, "2006-2007": 15}

    rows = rows[rows.level != "b"]
    pooled = report_item(rows).pooled.rows.query("level == 'a'")
    assert pooled.set_index("year").n.fillna(0).to_dict() == {
        "2002-2003": 0,
        "2004-2005": 15,
        "2006-2007": 15,
    }


def test_nor_is_a_missing_rate_among_levels_that_share_their_person_years():
    rows = by_year(a=[None] * 4 + [8] * 3, b=[8] * 7)
    rows["person_years"] = rows.year - 1900.5
    rows["rate"] = rows.n / rows.person_years
    pooled = report_item(rows, estimates=("person_years", "rate")).pooled.rows.query("level == 'a'")
    assert list(pooled.year[pooled.rate.notna()]) == ["2006-2007"]


def test_patients_and_a_robust_interval_are_not_pooled_with_their_rate():
    rows = by_year(a=[8] * 7).assign(patients=50, person_years=45.5)
    rows["rate"] = rows.n / rows.person_years
    rows["lower"], rows["upper"] = rows.rate / 7, rows.rate * 7
    roles = {"counts": ("n", "patients"), "estimates": ("person_years", "rate", "lower", "upper")}
    pooled = report_item(rows, **roles).pooled.rows
    assert list(pooled.rate) == [0.1648] * 3
    assert pooled[["patients", "lower", "upper"]].isna().all(axis=None)


def test_an_adjusted_rate_is_pooled_only_where_its_layout_says_that_it_may_be_averaged():
    """In 2006-2007 it is (1 x 30.5 + 3 x 50.5) / 4, with the error sqrt(8^2 + (3 x 2)^2) / 4."""
    rate, error = np.array([41.3] * 5 + [30.5, 50.5]), np.array([5] * 5 + [8, 2])
    rows = by_year(a=[8] * 7).assign(population=[1e5] * 6 + [3e5], adjusted=rate)
    rows["lower"], rows["upper"] = (rate * np.exp(z * error / rate) for z in (-1.96, 1.96))
    layout, shown = {"estimates": ("adjusted", "lower", "upper")}, {"show": "adjusted"}
    assert report_item(rows, shown, **layout).pooled is None
    last = report_item(rows, shown | {"averaged": "adjusted"}, **layout).pooled.rows.iloc[-1]
    assert last.adjusted == 45.5
    assert last.upper == pytest.approx(45.5 * np.exp(1.96 * 2.5 / 45.5), rel=1e-3)


@pytest.mark.parametrize("method", ["rounded", "exact"])
def test_age_bands_join_their_neighbours_and_the_others_keep_their_estimates(method):
    rows = pd.DataFrame(
        {"age_group": ["0-4", "5-19", "20-44", "45-74", "75+"], "n": [6, 9, 40, 70, 5]}
    )
    rows = rows.assign(percent=100 * rows.n / 130, weight=[14.2, 45.3, 77.7, 80.1, 70.9])
    pooled = eskd.protect(rows, counts="n", sums_over="age_group", method=method).pooled.rows
    assert list(pooled.age_group) == ["0-19", "20-44", "45+"]
    assert list(pooled.n) == [15, 40, 75]
    assert list(pooled.percent) == [11.54, 30.77, 57.69]
    assert list(pooled.weight.fillna(0)) == [0, 77.7, 0]


def test_a_page_keeps_single_years_where_it_can_and_names_what_it_leaves_out():
    rows = by_year(a=[50] * 7, b=[70] * 7, rare=[8] * 7, rarest=[0, 1, 0, 0, 0, 2, 0])
    single, pooled = shown_parts(report_item(rows), Wording({}))
    assert set(single.data.rows.level) == {"a", "b"}
    assert single.notes[0].endswith("are given below, in pooled years.")
    assert pooled.data.rows[["level", "n"]].to_numpy().tolist() == [["rare", 15]] * 3
    assert pooled.notes[1] == "Too few patients or events to show: Rarest."


def test_only_whole_lines_and_columns_are_named_as_left_out():
    counts = {
        "0-19": {"public": 3, "private": 2, "other": 1},
        "20-64": {"public": 50, "private": 4, "other": 2},
        "65+": {"public": 70, "private": 30, "other": 5},
    }
    rows = [
        {"year": year, "level": level, "payer": payer, "n": n}
        for year in (2006, 2010)
        for level, own in counts.items()
        for payer, n in own.items()
    ]
    options = {"across": "payer", "blocks": "year", "pool": "none"}
    data = report_item(rows, options, keys=("year", "level", "payer"))
    (part,) = shown_parts(data, Wording({}))
    assert part.notes == ["Too few patients or events to show: 0\N{EN DASH}19; Payer: Other."]
    assert set(part.data.rows.level) == {"20-64", "65+"}
    assert set(part.data.rows.payer) == {"public", "private"}


def test_a_large_series_keeps_its_single_years_when_all_the_others_are_pooled():
    single, pooled = shown_parts(
        report_item(by_year(all=[16] * 7, a=[8] * 7, b=[8] * 7)), Wording({})
    )
    assert list(single.data.rows.level) == ["all"] * 7
    assert set(pooled.data.rows.level) == {"all", "a", "b"}


def curve(events, **options):
    rows = {
        "day": [0, 91, 182, 273, 365, 456, 547],
        "at_risk": [200, 190, 150, 100, 60, 13, 10],
        "events": events,
        "estimate": [1, 0.91234, 0.81234, 0.71234, 0.61234, 0.51234, 0.41234],
    }
    roles = {"guards": ("at_risk", "events"), "estimates": ("estimate",), "shape": "curve"}
    data = report_item(rows, options, keys=("day",), counts=(), sums_over=(), **roles)
    return list(data.without_gaps().rows.day)


def test_a_curve_ends_early_keeps_one_year_and_leaves_out_steps_of_a_few_events():
    assert curve([0, 10, 11, 25, 30, 32, 33]) == [0, 182, 365]
    assert curve([0, 0, 0, 1, 4, 10, 10]) == []


def test_a_hazard_ends_at_its_first_interval_with_few_events():
    """The later intervals with no events would draw it falling to zero."""
    assert curve([30, 28, 14, 6, 0, 0, 0]) == [0, 91, 182]


def test_a_smoothed_hazard_keeps_every_point_until_few_events_remain():
    assert curve([0, 3, 9, 14, 20, 25, 26], smoothed="yes") == [0, 91, 182, 273]
    assert curve([0, 1, 2, 4, 9, 10, 10], smoothed="yes") == []


def test_a_table_of_asterisks_and_zeros_gives_way_to_a_sentence():
    (part,) = shown_parts(report_item(by_year(a=[0] * 7, b=[1] * 7)), Wording({}))
    assert part.is_empty
    (part,) = shown_parts(report_item(by_year(a=[0] * 7)), Wording({}))
    assert not part.is_empty
