"""The years, adjustment and reference levels that a caption states."""

from dataclasses import replace

import duckdb
import pytest

from eskd.charts.wording import Wording
from eskd.report.caption_years import Calendar
from eskd.report.captions import Captions, read_captions
from eskd.report.catalog import Pooling
from report.made_up import protected

CAPTIONS = Captions(Calendar(1990, "June 2015", (1995, 2014), 2013, {"study": (2000, 2009)}))
ANNUAL = {"table_name": "adr.rates"}


def facts(rows, layout, options=None, **described):
    return CAPTIONS.facts(protected(rows, layout, options, **described), Wording({}))


@pytest.mark.parametrize(
    ("column", "labels", "stated"),
    [
        ("year", [2003, 2001, 2002], "Years: 2001 to 2003."),
        ("year", [2014], "Year: 2014."),
        ("year", [2006, 2010, 2014], "Years: 2006, 2010, 2014."),
        ("year_group", ["1995-1999", "2000-2004", "all"], "Years: 1995 to 2004."),
        ("period", ["2010-01", "2014-12"], "Months: January 2010 to December 2014."),
        ("year", [1, 2], "The report covers 1995 to 2014."),
        ("period", ["2001", "before"], "The report covers 1995 to 2014."),
    ],
)
def test_the_years_are_those_of_the_rows(column, labels, stated):
    assert facts({column: labels, "n": 20}, ANNUAL | {"keys": column, "counts": "n"}) == stated


def test_a_hidden_year_counts_and_an_empty_one_does_not():
    rows = {"year": [2001, 2002, 2003], "n": ["*", 20, None]}
    assert facts(rows, {"keys": "year", "counts": "n"}) == "Years: 2001 to 2002."


def test_a_note_of_the_years_comes_before_the_year_that_files_the_row():
    rows = {"year": [2014], "years": ["2010-2014"], "n": 20}
    assert facts(rows, {"keys": "year", "notes": "years", "counts": "n"}) == "Years: 2010 to 2014."


def test_a_pooled_view_has_its_own_years():
    data = protected({"year": ["1997-2005", "2006-2014"], "n": 20}, {"keys": "year", "counts": "n"})
    data = replace(data, item=replace(data.item, pooling=Pooling("year", {})))
    assert CAPTIONS.facts(data, Wording({})) == "Years: 1997 to 2014."


@pytest.mark.parametrize(
    ("page", "years", "stated"),
    [
        ("own", "", "The registry's follow-up runs from 1990 to June 2015."),
        (
            "study",
            "",
            "The study's years are 2000 to 2009, and the registry's follow-up ends in June 2015.",
        ),
        ("own", "report", "Year: 2014."),
        ("own", "last_3", "Years: 2012 to 2014."),
        ("own", "last_50", "Years: 1995 to 2014."),
        ("own", "none", ""),
    ],
)
def test_rows_without_years_take_those_of_the_layout_the_study_or_the_registry(page, years, stated):
    assert facts({"n": [20]}, {"counts": "n"}, {"years": years}, page=page) == stated


@pytest.mark.parametrize(
    ("show", "title", "stated"),
    [
        ("adjusted_rate", "Rates", "Adjusted for age, sex and race."),
        ("rate,adjusted_rate", "Rates", "Where values are adjusted, it is for age, sex and race."),
        ("rate", "Unadjusted rates", "Not adjusted."),
        ("percent_change", "Change in adjusted rates", "Adjusted for age, sex and race."),
        ("n", "Patients", ""),
    ],
)
def test_the_adjustment_is_stated_only_of_the_columns_that_have_it(show, title, stated):
    estimates = "rate adjusted_rate percent_change"
    rows = {"n": [20], "adjusted_for": "age, sex, race"} | dict.fromkeys(estimates.split(), 1.5)
    layout = {"notes": "adjusted_for", "counts": "n", "estimates": estimates}
    assert facts(rows, layout, {"show": show, "years": "none"}, title=title) == stated


@pytest.mark.parametrize(
    ("adjustments", "stated"),
    [
        (
            ["age, sex", "sex", "age"],
            "age and sex, except the one by which the patients are grouped",
        ),
        (["age, sex", "sex", "sex"], "age and sex (All); for sex (Age group, Sex)"),
    ],
)
def test_groups_that_are_adjusted_differently_are_told_apart(adjustments, stated):
    rows = {"characteristic": ["all", "age_group", "sex"], "adjusted_for": adjustments, "rate": 1.5}
    layout = {"keys": "characteristic", "notes": "adjusted_for", "estimates": "rate"}
    assert facts(rows, layout, {"years": "none"}) == f"Adjusted for {stated}."


def test_only_a_rate_of_the_annual_report_is_taken_to_be_crude():
    rows, layout, options = {"rate": [1.5]}, {"estimates": "rate"}, {"years": "none"}
    assert facts(rows, layout | ANNUAL, options) == "Not adjusted."
    assert facts(rows, layout, options) == ""
    cohort = "Standardised to the patients of the reference year."
    assert facts(rows, layout | ANNUAL, options, cohort=cohort) == "The reference year is 2013."


def test_the_reference_levels_are_those_of_the_rows():
    rows = {
        "covariate": ["sex", "sex", "race", "race"],
        "level": ["female", "male", "black", "white"],
        "is_reference": [True, False, False, True],
        "ratio": 1.5,
    }
    layout = {"keys": "covariate level", "notes": "is_reference", "estimates": "ratio"}
    assert facts(rows, layout, {"years": "none"}) == "Reference levels: Female (sex); White (race)."


@pytest.mark.parametrize(
    ("model", "level"), [("shipped", "Black, other (race)"), ("own", "Male (sex)")]
)
def test_the_reference_levels_of_a_fit_come_from_the_warehouse(model, level):
    connection = duckdb.connect()
    connection.execute("""
        create schema analysis;
        create schema meta;
        create table analysis.overview as select date '2014-12-31' as study_end;
        create table meta.step_notes as select 'shipped' as step, 0 as position,
            'Cox model on race: 90 rows. Reference levels: race = Black, other.' as message;
        create table meta.fit_references as
            select 'own' as step, 'sex' as covariate, 'male' as level
    """)
    layout = {"table_name": f"analysis.{model}", "keys": "term", "estimates": "ratio"}
    data = protected({"term": ["age", "x"], "ratio": 1.5}, layout)
    assert read_captions(connection).facts(data, Wording({})) == (
        "The registry's follow-up ends in December 2014. The covariates of a model are adjusted "
        f"for one another. Reference level: {level}."
    )
