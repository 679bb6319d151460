"""The demo's CSV files beside the warehouse: what they show, and what a reader can work out."""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest

from report.reader import Reader, rounded
from report.reading.estimates import half_unit
from report.reading.tables import read_tables

tables_of = cache(read_tables)
EVENTS = ("admissions", "deaths", "transplants", "events", "patients")
AMOUNTS = ("person_years", "expected", "expected_deaths", "hospital_days")


@cache
def reader_of(workspace, is_rounded):
    return Reader(workspace, tables_of(workspace), is_rounded)


def faults(workspace, is_faulty):
    """The cells at fault, by a function of a count's published value, asterisk and true value."""
    return [
        table.describe(row, count)
        for table in tables_of(workspace)
        for count in table.shown.keys() & table.counts
        for row in np.flatnonzero(
            is_faulty(table.shown[count], table.hidden[count], table.truth[count])
        )
    ]


def test_a_rounded_count_is_a_multiple_of_5_within_2_of_the_truth(rounded_demo):
    assert len(faults(rounded_demo, lambda shown, _, truth: shown > truth)) > 1000
    assert faults(rounded_demo, lambda shown, *_: shown % 5 > 0) == []
    assert faults(rounded_demo, lambda shown, _, truth: abs(shown - truth) > 2) == []


def test_rounding_hides_the_counts_from_1_to_12_and_no_others(rounded_demo):
    assert faults(rounded_demo, lambda shown, _, n: (shown >= 0) & (n >= 1) & (n <= 12)) == []
    assert faults(rounded_demo, lambda _, hidden, n: hidden & ((n == 0) | (n > 12))) == []


def test_crude_estimates_come_from_the_rounded_counts(rounded_demo):
    reader = reader_of(rounded_demo, True)
    assert sum(len(reading.rows) for reading in reader.readings) > 20_000
    assert reader.wrong == []


def test_rounded_counts_pin_a_small_one_only_where_their_bounds_meet(rounded_demo):
    """No estimate gives a true count back, so the reader has nothing but those bounds."""
    reader = reader_of(rounded_demo, True)
    assert reader.unrounded == []
    assert len(reader.pinned) < len(reader.small) / 200, reader.pinned


def test_exact_counts_and_their_estimates_are_the_true_ones(exact_demo):
    assert faults(exact_demo, lambda shown, _, truth: abs(shown - truth) > 0) == []
    assert reader_of(exact_demo, False).wrong == []


def test_exact_counts_pin_no_small_one(exact_demo):
    reader = reader_of(exact_demo, False)
    assert len(reader.small) > 1000
    assert reader.pinned == {}


def pooled_columns(workspace):
    for table in (table for table in tables_of(workspace) if table.source):
        yield from ((table, name) for name in table.shown if name not in table.counts)


def test_pooled_person_years_are_those_of_the_rows_that_are_pooled(rounded_demo):
    amounts = [(table, name) for table, name in pooled_columns(rounded_demo) if name in AMOUNTS]
    assert len(amounts) > 10
    assert [
        table.describe(row, name)
        for table, name in amounts
        for row in np.flatnonzero(
            abs(table.shown[name] - table.truth[name]) > half_unit(table.shown[name])
        )
    ] == []


def true_adjusted_rates(table, name):
    """A pooled one is the weighted mean of its years."""
    if not table.source:
        return table.truth[name]
    years = table.source.truth
    weight = next(own for own in ("population", "person_years", "patients") if own in years)
    total = pd.Series(years[name] * years[weight]).groupby(table.joins).sum().to_numpy()
    return total / np.where(table.truth[weight] > 0, table.truth[weight], np.nan)


def test_an_adjusted_rate_moves_no_further_than_the_rounding_of_its_events(rounded_demo):
    compared, wrong = 0, []
    for table in tables_of(rounded_demo):
        for name in table.shown.keys() & {"adjusted_rate", "adjusted_per_million"}:
            rows = np.flatnonzero(table.shown[name] > 0)
            events = next(table.truth[own] for own in EVENTS if own in table.counts)[rows]
            ratios = table.shown[name][rows] / true_adjusted_rates(table, name)[rows]
            is_wrong = (abs(ratios - 1) - 1e-3) * events > 2
            wrong += [table.describe(row, name) for row in rows[is_wrong]]
            compared += len(rows)
    assert compared > 1000
    assert wrong == []


def careless(table, columns, counts=lambda truth: truth):
    """The table as it would be if these columns were true, and only the small counts hidden."""
    is_in = np.isin(np.arange(table.size), table.published_rows)
    shown, hidden = {}, {}
    for name in columns:
        truth = np.where(is_in, table.truth[name], np.nan)
        own = counts(truth) if name in table.counts else truth
        hidden[name] = (truth > 0) & ((own <= 10) | np.isnan(own)) & (name in table.counts)
        shown[name] = np.where(hidden[name], np.nan, own)
    return replace(table, shown=shown, hidden=hidden)


def table_named(workspace, name):
    return next(table for table in tables_of(workspace) if table.name == name)


def test_the_reader_subtracts_from_totals(rounded_demo):
    table = careless(table_named(rounded_demo, "studies.paediatric_characteristics"), ["patients"])
    reader = Reader(rounded_demo, [table], is_rounded=False)
    assert len(reader.pinned) > len(reader.small) / 10


def test_the_reader_subtracts_one_table_from_another(rounded_demo):
    """Table E.4, less Figure 1.20's haemodialysis, less Figure 1.18's CAPD and CCPD."""

    def only(name, count, file):
        table = table_named(rounded_demo, name)
        return careless(replace(table, files={file: table.files[file]}), [count])

    trends = only("adr.esrd_trends", "patients", "adr_chapter_1-figure-1-18")
    payers = only("adr.payer_counts", "patients", "adr_chapter_1-figure-1-20")
    listed = only("adr.waitlist_counts", "dialysis_patients", "adr_section_e-table-e-4")
    # Figure 1.20 would give the count by itself, as what its modalities leave of their total.
    payers.shown["patients"][payers.labels["modality"] == "all"] = np.nan
    sought = trends.labels.eval("measure == 'prevalent' and level == 'other_dialysis'")
    sought &= (trends.truth["patients"] >= 1) & (trends.truth["patients"] <= 10)
    expected = {trends.describe(row, "patients") for row in np.flatnonzero(sought)}
    assert len(expected) > 5
    assert expected <= Reader(rounded_demo, [trends, payers, listed], False).pinned.keys()
    assert not expected & Reader(rounded_demo, [trends, payers], False).pinned.keys()


@pytest.mark.parametrize(
    ("name", "count", "columns"),
    [
        ("adr.prevalent_mortality", "deaths", "death_rate person_years"),
        ("adr.esrd_trends", "patients", "per_million"),
        ("studies.excess_rates", "deaths", "excess_rate person_years expected_deaths"),
        ("studies.paediatric_standardised_ratios", "events", "ratio expected"),
        ("adr.transplant_care", "events", "percentage recipients"),
        ("adr.prevalent_mortality", "deaths", "death_rate_lower death_rate_upper"),
        ("studies.paediatric_standardised_ratios", "events", "log_normal_lower log_normal_upper"),
        ("adr.objective_shares", "patients", "lower upper"),
    ],
    ids=["rate", "population", "excess", "ratio", "share", "Poisson", "log-normal", "Wilson"],
)
def test_the_reader_works_back_from_an_estimate(rounded_demo, name, count, columns):
    table = careless(table_named(rounded_demo, name), columns.split())
    is_sought = (table.truth[count] >= 1) & (table.truth[count] <= 10)
    is_sought &= np.isfinite(list(table.shown.values())).all(axis=0)
    if "objective" in table.labels:
        # These allow for censoring, so their interval is not Wilson's.
        is_sought &= ~table.labels["objective"].isin(["CKD-3", "CKD-12", "CKD-13.1"]).to_numpy()
    table.shown[count], table.hidden[count] = np.full(table.size, np.nan), is_sought
    expected = {table.describe(row, count) for row in np.flatnonzero(is_sought)}
    assert expected
    assert expected <= Reader(rounded_demo, [table], is_rounded=False).pinned.keys()


def test_the_reader_undoes_rounding_if_rates_come_from_the_true_counts(rounded_demo):
    table = table_named(rounded_demo, "adr.prevalent_mortality")
    table = careless(table, ["deaths", "death_rate", "person_years"], rounded)
    table.hidden["death_rate"] = table.hidden["deaths"]
    table.shown["death_rate"][table.hidden["deaths"]] = np.nan
    reader = Reader(rounded_demo, [table], is_rounded=True)
    assert len(reader.unrounded) > 500
    assert len(reader.pinned) > 10 * len(reader.small) / 200
