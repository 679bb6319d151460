"""Which cells are hidden, in cases that can be worked by eye and in seeded random tables."""

import duckdb
import numpy as np
import pandas as pd
import pytest

from eskd.report.catalog import Item, Layout
from eskd.report.disclosure.protect import protect
from report.reader import recovered

GRID = {"keys": ("a", "b"), "order_by": ("a", "b"), "sums_over": ("a", "b"), "counts": ("n",)}
LINE = {"keys": ("a",), "sums_over": ("a",), "counts": ("n",)}


def shown(*tables, threshold=10):
    """Each table is its rows and its layout."""
    connection, items = duckdb.connect(), []
    for number, (rows, layout) in enumerate(tables):
        connection.register(f"t{number}", pd.DataFrame(rows))
        items.append(Item("", "", "", "", None, None, None, Layout(f"t{number}", **layout), {}))
    found = [
        data.rows.astype(object).mask(data.hidden, "*")
        for data in protect(connection, items, threshold)
    ]
    return found if len(found) > 1 else found[0]


@pytest.mark.parametrize(
    ("counts", "expected"),
    [
        ([0, 11, 50], [0, 11, 50]),
        ([10, 0, 12, 50], ["*", 0, "*", 50]),
        ([4, 6, 12, 50], ["*", "*", "*", 50]),
        ([5, 6, 12, 50], ["*", "*", 12, 50]),
    ],
)
def test_small_counts_are_hidden_with_enough_others_to_pass_the_threshold(counts, expected):
    assert list(shown(({"a": range(len(counts)), "n": counts}, LINE)).n) == expected


@pytest.mark.parametrize(("threshold", "expected"), [(0, [3, 5, 50]), (4, ["*", "*", 50])])
def test_the_threshold_is_a_setting(threshold, expected):
    assert list(shown(({"a": [1, 2, 3], "n": [3, 5, 50]}, LINE), threshold=threshold).n) == expected


def test_a_rate_goes_with_its_count_but_person_years_stay_and_missing_is_not_zero():
    rows = {
        "a": [1, 2, 3, 4, 5],
        "n": pd.array([3, 20, 40, 0, None], "Int64"),
        "person_years": [100, 100, 300, 0.5, 100],
        "rate": [0.03, 0.2, 40 / 300, 0, None],
    }
    table = shown((rows, LINE | {"estimates": ("person_years", "rate")}))
    assert list(table.person_years) == [100, 100, 300, "*", 100]
    assert list(table.rate[:4]) == ["*", "*", 0.1333, "*"]
    assert table[["n", "rate"]].iloc[4].isna().all()


def test_a_count_hidden_for_one_table_is_hidden_in_every_table_that_has_it():
    first = {"a": ["x", "y"], "n": [3, 20]}
    _, second = shown((first, LINE), ({"a": ["y", "z", "zz"], "n": [20, 15, 90]}, LINE))
    assert list(second.n) == ["*", "*", 90]


def test_a_few_survivors_or_a_few_left_out_of_a_total_cannot_be_had_by_subtraction():
    layout = {"keys": ("a",), "counts": ("n", "deaths"), "parts": "n: deaths"}
    table = shown(({"a": [1, 2], "n": [50, 90], "deaths": [47, 60]}, layout))
    assert table[["n", "deaths"]].to_numpy().tolist() == [[50, "*"], [90, 60]]
    assert list(shown(({"a": ["all", "f", "m"], "n": [100, 40, 58]}, LINE)).n) == [100, "*", 58]


def test_a_small_step_of_attrition_cannot_be_had_from_those_who_remain():
    rows = {
        "step": [0, 1, 2],
        "criterion": list("abc"),
        "removed": [0, 3, 200],
        "remaining": [900, 897, 697],
    }
    table = shown(
        (
            rows,
            {
                "keys": ("step",),
                "notes": ("criterion",),
                "counts": ("removed", "remaining"),
                "shape": "chain",
            },
        )
    )
    assert list(table.removed) == [0, "*", 200]
    assert list(table.remaining) == ["*", 897, 697]


def test_a_curve_ends_early_and_shows_no_step_of_a_few_events():
    rows = {
        "day": [0, 91, 182, 273, 365, 456, 547],
        "at_risk": [200, 190, 150, 100, 60, 11, 10],
        "events": [0, 10, 11, 11, 30, 32, 33],
        "estimate": [1, 0.9, 0.8, 0.8, 0.6, 0.5, 0.4],
    }
    layout = {"keys": ("day",), "guards": ("at_risk", "events"), "estimates": ("estimate",)}
    table = shown((rows, layout | {"shape": "curve"}))
    assert list(table.columns) == ["day", "estimate"]
    assert list(table.estimate) == [1, "*", 0.8, 0.8, "*", 0.5]
    rows["events"] = [0, 0, 0, 1, 4, 10, 10]
    assert set(shown((rows, layout | {"shape": "curve"})).estimate) == {"*"}


def test_two_hidden_cells_in_every_row_and_column_are_not_enough():
    """The 7 joins two blocks, so the blocks' totals give it away."""
    counts = np.array([[6, 6, 7, 50], [6, 6, 50, 50], [50, 50, 6, 6], [50, 50, 6, 6]])
    assert recovered(counts.ravel(), counts.ravel() <= 10, margins(counts)) == [2]
    assert recovered(counts.ravel(), hidden_in(counts), margins(counts)) == []


@pytest.mark.parametrize("seed", range(12))
def test_no_small_count_of_a_random_table_follows_from_its_margins(seed):
    rng = np.random.default_rng(seed)
    counts = rng.choice([0, 1, 1, 4, 10, 11, 30, 80], size=rng.integers(2, 6, 2))
    counts = np.pad(counts, (0, 1), constant_values=60)
    hidden = hidden_in(counts)
    assert hidden[(counts.ravel() > 0) & (counts.ravel() <= 10)].all()
    assert recovered(counts.ravel(), hidden, margins(counts)) == []


def hidden_in(counts):
    a, b = np.indices(counts.shape).reshape(2, -1)
    return (shown(({"a": a, "b": b + 100, "n": counts.ravel()}, GRID)).n == "*").to_numpy()


def margins(counts):
    places = np.arange(counts.size).reshape(counts.shape)
    return [dict.fromkeys(line, 1) for line in (*places, *places.T)]
