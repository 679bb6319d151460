"""Months and years that are named in a `period`, pooled where they have too few events."""

import duckdb
import pandas as pd
import pytest

from eskd.charts.wording import Wording
from eskd.report.catalog import Item, Layout
from eskd.report.disclosure.policy import Policy
from eskd.report.disclosure.protect import protect
from eskd.report.views import shown_parts

MONTHS = [f"2014-{month:02}" for month in range(1, 13)]


def shown(periods, treated, pool="periods"):
    """Each period has 100 patients."""
    rows = pd.DataFrame({"period": periods, "patients": 100, "treated": treated})
    connection = duckdb.connect()
    connection.register("t", rows.assign(percentage=100 * rows.treated / rows.patients))
    layout = Layout("t", ("period",), guards=("patients", "treated"), estimates=("percentage",))
    options = {"chart": "trend", "x": "period", "y": "percentage", "pool": pool}
    item = Item("", "", "", "", None, None, None, layout, options)
    (data,) = protect(connection, [item], Policy(10, "rounded"))
    (part,) = shown_parts(data, Wording({}))
    return part.data.rows.set_index("period").percentage, " ".join(part.notes)


def test_months_are_pooled_by_quarter_if_that_is_enough():
    shares, note = shown(MONTHS, [4, 5, 6, 9, 7, 14, 5, 5, 5, 20, 2, 23])
    assert shares.to_dict() == {"2014 Q1": 5, "2014 Q2": 10, "2014 Q3": 5, "2014 Q4": 15}
    assert "pooled by quarter" in note


def test_months_are_otherwise_pooled_by_year():
    shares, note = shown(MONTHS, [2, 3] * 6)
    assert shares.to_dict() == {"2014": 2.5}
    assert "pooled by year" in note


def test_years_are_counted_back_from_the_last():
    shares, _ = shown(["2010", "2011", "2012", "2013", "2014"], [15, 7, 8, 9, 21])
    assert shares.to_dict() == pytest.approx({"2010": 15, "2011-2012": 7.5, "2013-2014": 15})


def test_hidden_months_keep_their_places_among_the_others():
    """Otherwise the one month with the most events would be drawn as the whole series."""
    shares, note = shown(MONTHS, [*[3] * 11, 15], pool="none")
    assert list(shares.index) == MONTHS
    assert shares.count() == 1
    assert note == ""
