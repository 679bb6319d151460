"""Everything that a report writes, searched for small counts, ids and dates."""

import re
from functools import cache

import pytest
from python_calamine import CalamineWorkbook

from report.reading.pages import read_page
from report.reading.tables import HIDDEN, read_csv
from support import STUDIES, rows

SMALL = {str(count) for count in range(1, 11)}
WHOLE_REPORT = "whole-report"
# A whole number, alone or before its share or interval.
WHOLE_NUMBER = re.compile(r"\s*(\d[\d,]*)\s*($|\((?!reference))")
A_FEW = re.compile(
    r"(?<![\d.,-])\b([1-9]|10) (new )?"
    r"(patient|death|event|child|children|transplant|admission|people|removed)s?\b(?!-)"
)


@pytest.fixture(
    params=["rounded_demo", "exact_tiny", pytest.param("exact_demo", marks=pytest.mark.long)]
)
def workspace(request):
    return request.getfixturevalue(request.param)


def count_columns(workspace):
    """The warehouse's own types say what is a count, whatever the report's layouts say."""
    query = """select distinct column_name from duckdb_columns() where data_type = 'BIGINT'
        and schema_name || '.' || table_name in (
            select table_name from studies.catalog
            union select table_name from adr.catalog
            union select table_name from analysis.core_catalog
        )"""
    names = {name for (name,) in rows(workspace, query)} - {"year"}
    assert {"patients", "deaths", "events", "at_risk", "removed"} <= names
    words = dict(rows(workspace, "from reference.report_wording"))
    return names, {words.get(name, name.replace("_", " ").capitalize()) for name in names}


@cache
def files(workspace):
    return {path.stem: read_csv(path) for path in workspace.glob("report/csv/*")}


@cache
def pages(workspace):
    return {path.stem: read_page(path) for path in workspace.glob("report/*.html")}


@cache
def sheets(workspace):
    books = {
        path.stem: CalamineWorkbook.from_path(path) for path in workspace.glob("report/*.xlsx")
    }
    return {
        (page, name): book.get_sheet_by_name(name).to_python()
        for page, book in books.items()
        for name in book.sheet_names
    }


def written_texts(workspace):
    """The pages, the search index and the CSV files, as they are on disk."""
    kinds = ("*.html", "*.csv", "csv/*", "assets/search-index.js")
    found = {kind: list(workspace.glob(f"report/{kind}")) for kind in kinds}
    assert found["assets/search-index.js"]
    return {path.name: path.read_text("utf-8") for paths in found.values() for path in paths}


def test_no_csv_file_has_a_small_count(workspace):
    names, _ = count_columns(workspace)
    seen = {
        x for file in files(workspace).values() for name in names & set(file) for x in file[name]
    }
    assert HIDDEN in seen
    assert not seen & SMALL


def test_no_workbook_has_a_small_count(workspace):
    _, headings = count_columns(workspace)
    seen = set()
    for (_, name), lines in sheets(workspace).items():
        if name != "Contents":
            header, *body = lines[4:]
            seen |= {row[n] for row in body for n, title in enumerate(header) if title in headings}
    assert HIDDEN in seen
    assert not seen & set(range(1, 11))


def whole_numbers(part):
    """Those of a table, and those that a chart draws or prints."""
    texts = [point.get(key) for point in part.points for key in ("count", "left")]
    matches = (WHOLE_NUMBER.match(text) for text in [*part.cells, *texts] if isinstance(text, str))
    values = (point.get("value") for point in part.points)
    drawn = {value for value in values if isinstance(value, int | float) and value % 1 == 0}
    return drawn | {int(match[1].replace(",", "")) for match in matches if match}


def numbers_in_files(workspace, name):
    """A page may show an estimate with no decimal places, and a proportion as a percentage."""
    own = (files(workspace).get(name + ending, {}) for ending in ("", "--pooled"))
    texts = {text for file in own for column in file.values() for text in column}
    numbers = {float(text) for text in texts if re.fullmatch(r"-?[\d.]+(e-?\d+)?", text)}
    numbers |= {100 * number for number in numbers if 0 < number <= 1}
    return {0} | {round(number + tie) for number in numbers for tie in (-1e-6, 1e-6)}


def test_a_table_or_chart_has_no_count_that_its_csv_files_lack(workspace):
    """So what is proved of the CSV files holds for the pages."""
    items = [
        (name, whole_numbers(part))
        for page, parts in pages(workspace).items()
        for name, part in parts.items()
        if name and page != WHOLE_REPORT
    ]
    assert sum(bool(numbers) for _, numbers in items) > 20
    others = {name: numbers - numbers_in_files(workspace, name) for name, numbers in items}
    assert {name: numbers for name, numbers in others.items() if numbers} == {}


def test_the_printable_document_has_only_the_figures_of_the_pages(workspace):
    def figures(names):
        parts = [part for name in names for part in pages(workspace)[name].values()]
        cells = {cell.strip() for part in parts for cell in part.cells if WHOLE_NUMBER.match(cell)}
        return cells | {repr(point) for part in parts for point in part.points}

    printed = figures([WHOLE_REPORT])
    assert len(printed) > 20
    assert printed - figures(pages(workspace).keys() - {WHOLE_REPORT}) == set()


def test_no_sentence_or_label_has_a_small_count(workspace):
    assert A_FEW.search("There were 3 new patients.")
    texts = written_texts(workspace).items()
    found = {
        (name, text[m.start() : m.end() + 30]) for name, text in texts for m in A_FEW.finditer(text)
    }
    assert found == set()


def test_no_patient_id_or_date_is_written(rounded_demo):
    texts = [*written_texts(rounded_demo).values(), repr(sheets(rounded_demo))]
    pattern = re.compile(r"\b[SC]\d{8}\b|\d{4}-\d\d-\d\d|datetime\.date")
    assert [found for text in texts for found in pattern.findall(text)] == []


def test_every_page_sheet_and_csv_file_says_that_counts_are_rounded(rounded_demo):
    said = "rounded to the nearest 5"
    texts = {
        name: " ".join(text for part in parts.values() for text in part.texts)
        for name, parts in pages(rounded_demo).items()
    }
    texts |= {name: repr(lines) for name, lines in sheets(rounded_demo).items()}
    assert len(texts) > 500
    assert [name for name, text in texts.items() if said not in text] == []
    assert {text for file in files(rounded_demo).values() for text in file["counts"]} == {said}


def test_rounding_hides_at_most_8_percent_of_the_chapters_and_studies(rounded_demo):
    cells = [
        cell.strip()
        for page, parts in pages(rounded_demo).items()
        if page.startswith(("adr_chapter", "adr_introduction", *STUDIES))
        for part in parts.values()
        for cell in part.cells
    ]
    hidden = sum(cell.startswith(HIDDEN) for cell in cells)
    shown = sum(bool(re.match(r"[<\-\N{MINUS SIGN}]?\s?\d", cell)) for cell in cells)
    assert shown > 10_000
    assert 0 < hidden / (hidden + shown) <= 0.08
