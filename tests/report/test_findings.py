"""The sentences and headline figures, on small made-up tables."""

import json
from dataclasses import replace
from types import SimpleNamespace

import duckdb
import pandas as pd
import pytest

from eskd.base.errors import InputError
from eskd.charts.wording import Wording
from eskd.report.catalog import Item, Layout
from eskd.report.declaration import DeclaredFinding
from eskd.report.disclosure.policy import Policy
from eskd.report.disclosure.protect import protect
from eskd.report.findings.declared import (
    Finding,
    read_own_findings,
    read_shipped_findings,
    unmatched_findings,
)
from eskd.report.findings.openings import make_openings
from eskd.report.part_years import PartYears
from eskd.report.sections import Section

COUNTS = Layout("results", keys=("year",), sums_over=("year",), counts=("n",))
RATES = Layout(
    "results",
    keys=("year",),
    notes=("adjusted_for",),
    estimates=("adjusted_rate", "lower", "upper"),
)
OF_COUNTS = {
    "value_column": "n",
    "along": "year",
    "compare": "previous",
    "words": "{when}: {value}.",
}
OF_RATES = OF_COUNTS | {"value_column": "adjusted_rate", "words": "{value}{interval}."}


def item_of(layout):
    return Item("page", "mine", "Title", "", None, None, None, layout, {})


def opening(rows, layout, given, counts="rounded", part_years=()):
    item = item_of(layout)
    with duckdb.connect() as connection:
        connection.from_df(rows).create("results")
        (data,) = protect(connection, [item], Policy(10, counts), part_years=part_years)
    maker = SimpleNamespace(
        say=Wording({}),
        part_years=PartYears(dict.fromkeys(map(str, part_years), "")),
        provenance=SimpleNamespace(checks=None),
        is_rounded=counts == "rounded",
    )
    finding = Finding("page", item, DeclaredFinding(**given), "mine.yml", is_own=True)
    sections = {"page": [Section(data, [], "")]}
    return make_openings([finding], sections, maker)["page"]


def said(*arguments, **options):
    return " ".join(words for words, _ in opening(*arguments, **options).sentences)


def yearly(*counts):
    return pd.DataFrame({"year": range(2001, 2001 + len(counts)), "n": counts})


def rates(*rows, first_year=2001):
    frame = pd.DataFrame(rows, columns=RATES.estimates)
    return frame.assign(year=frame.index + first_year, adjusted_for="age, sex")


@pytest.mark.parametrize(
    ("numbers", "counts", "expected"),
    [
        ((198, 252), "exact", "2002: 252. That is 54 (27%) more than in 2001."),
        ((198, 252), "rounded", "2002: 250. That is about 50 (25%) more than in 2001."),
        ((23, 22), "rounded", "2002: 20. That is about 5 fewer than in 2001."),
        ((198, 202), "rounded", "2002: 200. That is about the same as in 2001."),
        ((0, 40), "exact", "2002: 40. That is 40 more than in 2001."),
        ((40,), "exact", "2001: 40."),
        ((50, 50, 50, 12, 40), "rounded", "2005: 40."),
        ((50, 50, 50, 50, 12), "rounded", ""),
        (
            (9, 9, 8, 7),
            "exact",
            "2003\N{EN DASH}2004: 15. That is 3 (17%) fewer than in 2001\N{EN DASH}2002.",
        ),
    ],
)
def test_a_change_in_a_count_comes_from_the_published_figures(numbers, counts, expected):
    assert said(yearly(*numbers), COUNTS, OF_COUNTS, counts) == expected


def test_a_part_year_is_neither_quoted_nor_compared():
    rows = yearly(30, 100, 150, 40)
    assert said(rows, COUNTS, OF_COUNTS, part_years=[2004]).startswith(
        "2003: 150. That is about 50"
    )
    assert said(rows[:2], COUNTS, OF_COUNTS, part_years=[2001]) == "2002: 100."


@pytest.mark.parametrize(
    ("before", "expected"),
    [
        ((40.5, 35.0, 44.9), " That is higher than the 40.5 of 2001."),
        ((60.5, 55.1, 65.0), " That is lower than the 60.5 of 2001."),
        ((40.5, 35.0, 44.96), " For 2001 it was 40.5, and the confidence intervals overlap."),
        ((40.5, None, None), " For 2001 it was 40.5."),
        ((None, None, None), ""),
    ],
)
def test_an_estimate_differs_only_if_the_printed_intervals_do_not_meet(before, expected):
    words = said(rates(before, (50.5, 45.0, 55.0)), RATES, OF_RATES)
    assert words == "50.5 (95% confidence interval 45.0 to 55.0)." + expected


def test_rates_that_are_adjusted_for_different_things_are_not_compared():
    rows = rates((20.5, 19, 22), (50.5, 45, 55)).assign(adjusted_for=["age", "age, sex, race"])
    assert said(rows, RATES, OF_RATES | {"words": "By {adjusted_for}."}) == "By age, sex and race."


@pytest.mark.parametrize(("first_year", "compared"), [(2001, 2005), (2010, 2010)])
def test_earlier_is_ten_years_before_or_else_the_first(first_year, compared):
    rows = rates(*[(50.5, 45, 55)] * (2016 - first_year), first_year=first_year)
    assert f"For {compared} it was" in said(rows, RATES, OF_RATES | {"compare": "earlier"})


@pytest.mark.parametrize(("lower", "is_clear"), [(0.9, False), (1.004, False), (1.1, True)])
def test_a_ratio_whose_interval_includes_one_says_so(lower, is_clear):
    words = said(rates((1.5, lower, 2.2)), RATES, OF_RATES | {"compare": "one"})
    assert words.endswith("no clear difference.") != is_clear


def test_a_sentence_is_pooled_if_the_table_that_it_cites_is():
    groups = {"middle": (40, 40, 50, 50), "young": (8, 8, 9, 9), "old": (9, 9, 8, 8)}
    rows = pd.concat(yearly(*counts).assign(level=level) for level, counts in groups.items())
    layout = replace(COUNTS, keys=("level", "year"))
    young, middle = (OF_COUNTS | {"labels": {"level": level}} for level in ("young", "middle"))
    assert said(rows, layout, young).startswith("2003\N{EN DASH}2004: 20. That is about 5 more")
    assert said(rows, layout, middle).startswith("2004: 50. That is about the same")


def test_the_highest_is_not_named_if_any_is_hidden():
    given, layout = OF_COUNTS | {"compare": "lowest"}, replace(COUNTS, sums_over=())
    assert said(yearly(50, 90, 20), layout, given) == "2002: 90. The lowest was 20, in 2003."
    assert said(yearly(50, 90, 3), layout, given) == ""
    places = yearly(50, 90, 3).rename(columns={"year": "place"})
    assert said(places, replace(layout, keys=("place",)), given | {"along": "place"}) == ""


@pytest.mark.parametrize(
    ("last", "value", "words"),
    [(0, "0", "2005: 0."), (4, "", "Too few to show"), (None, "50", "2004: 50.")],
)
def test_a_headline_tells_zero_from_hidden_and_from_not_available(last, value, words):
    rows, given = yearly(50, 50, 50, 50, last), OF_COUNTS | {"kind": "headline", "title": "New"}
    (headline,) = opening(rows.astype("Int64"), COUNTS, given).headlines
    assert (headline.value, headline.words) == (value, words)


def test_a_headline_whose_item_was_not_built_is_not_available():
    given = DeclaredFinding(kind="headline", title="Transplants", value_column="n")
    maker = SimpleNamespace(provenance=SimpleNamespace(checks=None))
    openings = make_openings([Finding("index", None, given, "")], {}, maker)
    assert [(h.value, h.words) for h in openings["index"].headlines] == [("", "Not available")]


def test_an_own_finding_must_pick_out_one_series():
    with pytest.raises(InputError, match=r"mine\.yml: .* several series.*labels: year"):
        said(yearly(50, 60), COUNTS, {"value_column": "n", "words": "{value}"})


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"value_column": "m"}, "'m' in its value_column"),
        ({"labels": {"sex": "male"}}, "'sex' in its labels"),
        ({"along": "yaer"}, "'yaer' in its along"),
        ({"along": None}, "'when' in its words"),
        ({"words": "{value.real}"}, "'value.real' in its words"),
        ({"words": "{value:d}"}, "'value:d' in its words"),
        ({"words": "{value"}, "a brace that has no pair"),
        ({"words": ""}, "must have its words"),
        ({"kind": "trend"}, "must have its title"),
        ({"compare": "last"}, "cannot have 'last'"),
        ({"word": "x"}, "has no key word.*value_column"),
    ],
)
def test_a_fault_in_an_own_finding_names_its_place(change, fault):
    declared = json.dumps({"page": "Page", "title": "Title", "findings": [OF_COUNTS | change]})
    with duckdb.connect() as connection:
        connection.execute(
            """create schema meta; create table meta.results as select 'model.x.mine' as unique_id,
            'results' as table_name, true as is_own, 'mine.yml' as file, ? as declaration""",
            [declared],
        )
        with pytest.raises(InputError, match=f"mine.yml, model mine: .*{fault}"):
            read_own_findings(connection, [item_of(COUNTS)])


def test_a_warehouse_of_an_earlier_release_has_no_findings():
    with duckdb.connect() as connection:
        assert read_shipped_findings(connection, [item_of(COUNTS)]) == []
        assert list(unmatched_findings(connection)) == []


def test_a_finding_for_no_item_or_no_page_is_named_unless_its_part_is_not_built():
    with duckdb.connect() as connection:
        connection.execute("""
            create schema meta; create schema reference; create schema analysis;
            create table meta.models as select 'seed.eskd.report_findings' as unique_id,
                'reference' as table_schema, 'report_findings' as table_name;
            create table reference.report_pages as from (values ('core'), ('costs')) as t (page);
            create table analysis.core_catalog as select 'core' as page, 'core Overview' as item;
            create table reference.report_findings as from (values
                ('index', 1, 'core', 'Overview'), ('index', 2, 'costs', 'Figure 9.1'),
                ('core', 1, null, 'Overveiw'), ('kore', 1, 'core', 'Overview')
            ) as t (page, position, item_page, item)
        """)
        item, page = unmatched_findings(connection)
    assert "page core, position 1 is not shown, since the page core has no item 'Overveiw'" in item
    assert "Did you mean Overview?" in item
    assert "there is no page 'kore'. Did you mean core?" in page
