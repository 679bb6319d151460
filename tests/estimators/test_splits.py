"""Splitting follow-up, against survSplit, tmerge and worked cases."""

from datetime import date

import numpy as np
import pandas as pd
import pytest

from estimators.cohorts import assert_columns_equal_r, one_stratum, periods
from stats.referee import cgd, mgus

R = "sql_population"


def test_a_lexis_split_equals_survsplit(ask):
    spells = cgd().rename(columns={"tstart": "entry_day", "tstop": "exit_day", "status": "outcome"})
    pieces = ask(
        """select *, exit_day - entry_day as days
        from lexis_split('spells', 'birth_day', 365.25, range(51)) order by id, entry_day""",
        spells=spells.assign(birth_day=-365.25 * spells.age),
    )
    assert_columns_equal_r(pieces, R, "lexis", "entry_day days outcome band_start")
    assert pieces.discarded.isna().all()


def test_a_lexis_split_accounts_for_every_row_and_day(ask):
    spells = periods(
        ("a", 0, 40, 2), ("b", 10, 20, 1), ("c", 0, 9, 1), ("d", None, 9, 1), ("e", 0, 15, None)
    )
    pieces = ask(
        """select stratum, entry_day, exit_day, outcome, band_start, band_end, discarded
        from lexis_split('spells', 'origin', 10, [3, 1, 2]) order by all""",
        spells=spells.assign(origin=[0, 0, None, 0, 0]),
    )
    assert pieces.astype(object).where(pieces.notna(), None).values.tolist() == [
        ["a", 0, 10, 0, None, 1, "before_breaks"],
        ["a", 10, 20, 0, 1, 2, None],
        ["a", 20, 30, 0, 2, 3, None],
        ["a", 30, 40, 2, 3, None, "after_breaks"],
        ["b", 10, 20, 1, 1, 2, None],
        ["c", 0, 9, 1, None, None, "missing_value"],
        ["d", None, 9, 1, None, None, "missing_value"],
        ["e", 0, 15, None, None, None, "missing_value"],
    ]


def test_a_death_on_a_birthday_and_new_year_falls_in_the_new_age_and_year(ask):
    start = date(2019, 7, 1)
    birth, *years = ((date(year, 1, 1) - start).days for year in (1950, 2019, 2020, 2021))
    ask(
        """create temp table by_age as select entry_day, exit_day, outcome, zero, band_start as age
        from lexis_split('spells', 'birth', 365.25, range(101))""",
        spells=one_stratum((0, years[1] + 1, 1)).assign(birth=birth, zero=0),
    )
    cells = ask(
        f"""select age, band_start, sum(exit_day - entry_day), sum(outcome)
        from lexis_split('by_age', 'zero', 1, {years}) group by all order by all"""
    )
    assert cells.iloc[:, 2:].sum().tolist() == [185, 1]
    assert cells.iloc[-1, [0, 1, 3]].tolist() == [70, years[1], 1]


def test_a_float_break_leaves_no_sliver(ask):
    spells = one_stratum((0, 63, 1)).assign(zero=0)
    pieces = ask("from lexis_split('spells', 'zero', 90, [0, 0.7, 1])", spells=spells)
    assert pieces[["exit_day", "outcome", "band_start"]].values.tolist() == [[63, 1, 0]]


@pytest.mark.parametrize("scale", [1 / 3, 2 / 3, 365.25 / 7])
def test_a_row_that_starts_and_ends_on_breaks_has_no_sliver_at_either_end(ask, scale):
    rows = [(first, first * scale, (first + 2) * scale, 1) for first in range(4)]
    pieces = ask(
        f"from lexis_split('spells', 'zero', {scale!r}e0, range(7)) order by stratum, entry_day",
        spells=periods(*rows).assign(zero=0),
    )
    assert list(pieces.band_start) == [0, 1, 1, 2, 2, 3, 3, 4]
    assert list(pieces.outcome) == [0, 1] * 4
    assert list(pieces.entry_day[::2]) == [row[1] for row in rows]
    assert list(pieces.exit_day[1::2]) == [row[2] for row in rows]


def test_a_change_at_the_exit_but_for_rounding_does_not_explain_the_event(ask):
    pieces = ask(
        "select outcome, value from split_at_changes('spells', 'changes')",
        spells=one_stratum((0.7 - 0.6, 0.1 + 0.2, 1)).assign(patient_id="p"),
        changes=pd.DataFrame({"patient_id": "p", "day": [0.1, 0.3], "value": [1, 2]}),
    )
    assert pieces.values.tolist() == [[1, 1]]


def test_a_split_at_changes_equals_tmerge(ask):
    pieces = ask(
        """select * replace (coalesce(value, 0) as value)
        from split_at_changes('spells', 'changes') order by patient_id, entry_day""",
        people=mgus(),
        spells="""select id as patient_id, 0 as entry_day, futime as exit_day, death as outcome
            from people where pstat = 1 or id <= 50""",
        changes="select id as patient_id, ptime as day, 1 as value from people where pstat = 1",
    )
    assert_columns_equal_r(pieces, R, "changes", "entry_day exit_day outcome value")


def test_a_value_holds_from_after_its_day_across_rows(ask):
    pieces = ask(
        "from split_at_changes('spells', 'changes') order by entry_day",
        spells=one_stratum((0, 10, 1), (12, 20, 2)).assign(patient_id="p"),
        changes=pd.DataFrame({"patient_id": "p", "day": [20, 4, 11, 15], "value": [9, 1, 2, 3]}),
    )
    np.testing.assert_array_equal(
        pieces[["entry_day", "exit_day", "outcome", "value"]].astype(float),
        [[0, 4, 0, np.nan], [4, 10, 1, 1], [12, 15, 0, 2], [15, 20, 2, 3]],
    )
    assert set(pieces.stratum) == {"all"}
