"""Codes, numbers and part years as a reader sees them."""

import duckdb
import pytest

from eskd.charts.wording import Wording, in_sentence, number, with_en_dashes
from eskd.report import part_years
from report.made_up_tables import made_up


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("ami", "AMI"),
        ("imd_quintile", "IMD quintile"),
        ("egfr", "eGFR"),
        ("first_egfr", "First eGFR"),
        ("family", "Family"),
        ("imd_quintile[T.2]", "IMD quintile: 2"),
        ("native_american = white", "Native American = White"),
        ("McDonald_unit", "McDonald_unit"),
    ],
)
def test_a_code_becomes_words(code, words):
    assert Wording({"native_american": "Native American"})(code) == words


def test_only_a_plain_word_loses_its_capital_in_a_sentence():
    texts = ["Age group", "IMD quintile", "HbA1c", "Kt/V", "Medicare payer"]
    assert [*map(in_sentence, texts)] == ["age group", *texts[1:]]


def test_only_a_range_takes_an_en_dash():
    assert with_en_dashes("1995-1999 (part)") == "1995\N{EN DASH}1999 (part)"
    for label in ("2012-11", "CKD-12", "2001-02-03", "01-2345"):
        assert with_en_dashes(label) == label


def test_a_zero_has_no_sign():
    assert [number(x, 2, "estimate") for x in (-0.004, -0.006)] == ["0.00", "\N{MINUS SIGN}0.01"]


@pytest.mark.parametrize(
    ("last_date", "marked"),
    [
        ("2024-05-20", ["2020-2024", "2024", "2024 Q2", "2024-05"]),
        ("2024-05-31", ["2020-2024", "2024", "2024 Q2"]),
        ("2024-06-30", ["2020-2024", "2024"]),
    ],
)
def test_a_period_is_marked_if_the_records_end_within_it(monkeypatch, last_date, marked):
    table = (
        f"(select date '2024-01-01' first_date, date '{last_date}' last_date, true is_part_year)"
    )
    monkeypatch.setattr(part_years, "shipped_table", lambda *_: table)
    years = part_years.read_part_years(duckdb.connect())
    periods = ["2015-2019", "2020-2024", "2023", "2024", "2024 Q1", "2024 Q2", "2024-04", "2024-05"]
    data = made_up([(period, 20) for period in periods], keys=["period"], counts=["n"])
    assert list(years.labelled(data).rows.period) == [
        f"{period} (part)" if period in marked else period for period in periods
    ]
    assert list(years.paler(data)) == [period in marked for period in periods]
    assert years.note(data).startswith("2024 is a part year: the records end in ")
