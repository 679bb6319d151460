"""Which cells are hidden, in cases that can be worked by eye and in seeded random tables."""

from dataclasses import replace

import duckdb
import numpy as np
import pandas as pd
import pytest

from eskd.report.catalog import Item, Layout, SumTerm
from eskd.report.disclosure.policy import Policy
from eskd.report.disclosure.protect import protect
from report.reader import recovered

GRID = {"keys": ("a", "b"), "order_by": ("a", "b"), "sums_over": ("a", "b"), "counts": ("n",)}
LINE = {"keys": ("a",), "sums_over": ("a",), "counts": ("n",)}


def shown(*tables, threshold=10, sums=()):
    """Each table is its rows and its layout, and may have options."""
    connection, items = duckdb.connect(), []
    for number, (rows, layout, *options) in enumerate(tables):
        connection.register(f"t{number}", pd.DataFrame(rows))
        table = Layout(f"t{number}", **layout)
        items.append(Item("", f"t{number}", "", "", None, None, None, table, dict(*options)))
    found = [
        data.rows.astype(object).mask(data.hidden, "*")
        for data in protect(connection, items, Policy(threshold, "exact"), sums)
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


def test_eleven_hidden_counts_are_not_left_to_add_up_to_eleven():
    table = shown(({"a": range(13), "n": [*[1] * 11, 40, 90]}, LINE))
    assert list(table.n) == [*["*"] * 12, 90]


def test_the_smallest_counts_are_hidden_and_no_total():
    counts = [[3, 20, 800, 823], [30, 40, 900, 970], [500, 600, 700, 1800], [533, 660, 2400, 3593]]
    a, b = ["x", "y", "z", "all"], ["u", "v", "w", "all"]
    rows = {"a": np.repeat(a, 4), "b": b * 4, "n": np.ravel(counts)}
    table = shown((rows, GRID))
    assert list((table.a + table.b)[table.n == "*"]) == ["xu", "xv", "yu", "yv"]


def test_a_headline_count_is_the_last_to_be_hidden():
    headline = ({"a": ["y"], "n": [20]}, LINE, {"front": "who"})
    table, front = shown(({"a": ["x", "y", "z"], "n": [3, 20, 90]}, LINE), headline)
    assert (list(table.n), list(front.n)) == (["*", 20, "*"], [20])


def test_a_ratio_from_a_model_stays_beside_a_hidden_count_and_shows_that_it_is_not_small():
    """With only the 1 and the 11 hidden, a reader would know that one is at least 11, of 12."""
    rows = {"a": ["x", "y", "z", "zz"], "n": [1, 11, 50, 90], "ratio": [1.37, 0.83, 2.11, 0.59]}
    table = shown((rows, LINE | {"estimates": ("ratio",)}))
    assert (table.n[0], table.n[2], table.n[3]) == ("*", "*", 90)
    assert list(table.ratio) == ["*", 0.83, 2.11, 0.59]


def yearly(counts, sums_over=()):
    layout = {"keys": ("year",), "counts": ("n",), "sums_over": sums_over}
    return {"year": range(2001, 2001 + len(counts)), "n": counts}, layout


def test_a_sum_of_levels_is_found_in_another_table_under_other_names():
    """Dialysis, less the two usual kinds, would give back the rare one."""
    kinds = {
        "centre": [310, 352, 331, 398, 420, 407],
        "home": [41, 58, 47, 66, 52, 73],
        "rare": [14, 22, 3, 17, 25, 19],
        "graft": [120, 161, 143, 190, 177, 215],
    }
    rows = pd.DataFrame(kinds).assign(year=range(2001, 2007)).melt("year", None, "a", "n")
    by_kind = (rows, {"keys": ("a", "year"), "counts": ("n",)})

    def hidden(*tables):
        table, _ = shown(by_kind, *tables)
        return set(table[table.n == "*"][["a", "year"]].itertuples(index=False, name=None))

    assert hidden(yearly([365, 432, 381, 481, 497, 499])) == {("rare", 2003), ("home", 2003)}
    assert hidden(yearly([765, 832, 781, 881, 897, 899])) == {("rare", 2003)}


def test_a_cohort_that_nearly_fills_another_does_not_give_back_the_rest():
    whole = [310, 352, 331, 398, 420, 407, 466, 451]
    larger, smaller = shown(
        yearly(whole), yearly(np.subtract(whole, [0, 12, 3, 15, 0, 11, 20, 13]))
    )
    assert list(larger.n) == whole
    assert list(smaller.year[smaller.n == "*"]) == [2003]


def test_a_declared_sum_is_protected_though_the_figures_could_not_show_it():
    tables = yearly([50]), yearly([47])
    terms = [SumTerm("s", "whole", "t0", "n"), SumTerm("s", "parts", "t1", "n")]
    terms = [replace(term, matched_by="year") for term in terms]
    assert [list(table.n) for table in shown(*tables)] == [[50], [47]]
    assert [list(table.n) for table in shown(*tables, sums=terms)] == [[50], ["*"]]


def test_a_pooled_count_is_shown_and_does_not_give_back_one_of_its_years():
    rows, layout = yearly([3, 40, 6, 50, 7, 60], ("year",))
    connection = duckdb.connect()
    connection.register("t", pd.DataFrame(rows))
    item = Item("", "t", "", "", None, None, None, Layout("t", **layout), {})
    (data,) = protect(connection, [item], Policy(10, "exact"))
    assert list(data.pooled.rows.n) == [43, 56, 67]
    assert data.hidden.n.all()
