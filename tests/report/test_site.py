"""The report as a user gets it: its items, downloads and labels, and writing it again."""

import html
import re
import shutil

import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

from support import AWKWARD_LABELS, connect, frame, rows, run_eskd

ITEMS = """select page, item, title, status from analysis.core_catalog
    union all select page, item, title, status from studies.catalog
    union all select page, item, title, status from adr.catalog"""


def read(workspace, name):
    return (workspace / "report" / name).read_text("utf-8")


@pytest.fixture
def copy(awkward, tmp_path):
    return shutil.copytree(awkward, tmp_path / "copy")


def test_a_build_writes_every_item_with_its_downloads_and_says_it_is_synthetic(demo):
    assert str(demo.workspace / "report" / "index.html") in demo.output.stdout
    assert "Synthetic data" in read(demo.workspace, "index.html")
    for page, items in frame(demo.workspace, ITEMS).groupby("page"):
        text = html.unescape(read(demo.workspace, f"{page}.html"))
        assert "Synthetic data" in text
        assert [title for title in items.title if title not in text] == []
        items = items[items.status == "built"]
        downloads = set(re.findall(rf'href="(csv/{page}-.*?)"', text))
        pooled = {name for name in downloads if name.endswith("--pooled.csv")}
        assert len(downloads - pooled) == len(items)
        book = CalamineWorkbook.from_path(demo.workspace / "report" / f"{page}.xlsx")
        contents = book.get_sheet_by_name("Contents").to_python()
        assert len(book.sheet_names) == len(items) + len(pooled) + 1
        assert {row[1] for row in contents} >= set(items.title)
        assert any("Synthetic data" in row[0] for row in contents)


def downloads_beside_their_sql(workspace):
    """Each CSV file, pooled or not, with what its SQL returns. A curve leaves out some days."""
    queries = {}
    for page in (workspace / "report").glob("*.html"):
        for tools in re.findall(r'<div class="tools">.*?</div>', page.read_text("utf-8"), re.S):
            files = re.findall(r'href="(csv/.*?)"', tools)
            queries |= zip(files, re.findall(r"<code>(.*?)</code>", tools, re.S), strict=True)
    assert len(queries) == len(list((workspace / "report" / "csv").iterdir()))
    with connect(workspace) as connection:
        for csv, sql in queries.items():
            truth = connection.sql(html.unescape(sql)).df()
            written = pd.read_csv(workspace / "report" / csv, na_values="*")
            written = written.drop(columns=["data", "counts"], errors="ignore")
            assert list(written) == list(truth), csv
            if "day" not in truth:
                yield csv, written, truth


def test_with_exact_counts_each_items_sql_returns_the_numbers_of_its_csv(exact_demo):
    checked = 0
    for csv, written, truth in downloads_beside_their_sql(exact_demo):
        numbers = truth.select_dtypes("number").astype(float)
        shown = written[list(numbers)].astype(float)
        assert not ((shown - numbers).abs() > 6e-4 * numbers.abs()).any(axis=None), csv
        checked += shown.count().sum()
    assert checked > 10_000


def test_with_rounded_counts_a_csv_differs_from_its_sql_by_rounding_to_five(demo):
    changed = 0
    for csv, written, truth in downloads_beside_their_sql(demo.workspace):
        for name in truth.select_dtypes("integer"):
            shown, true = written[name].astype(float), truth[name].astype(float)
            differs = (shown - true).abs() > 6e-4 * true.abs()
            assert shown[differs].equals(((true + 2) // 5 * 5)[differs]), (csv, name)
            changed += differs.sum()
    assert changed > 10_000


def test_a_workbook_holds_real_numbers(demo):
    book = CalamineWorkbook.from_path(demo.workspace / "report" / "core.xlsx")
    header, figures = book.get_sheet_by_name("1 Overview").to_python()[4:6]
    assert header[:2] == ["Patients", "Deaths"]
    query = "select (patients + 2) // 5 * 5, (deaths + 2) // 5 * 5 from analysis.overview"
    assert [tuple(figures[:2])] == rows(demo.workspace, query)


def test_a_part_year_is_marked_on_the_page_and_in_the_downloads(demo):
    """The simulated registry took its first patient in June 1995."""
    note = "1995 is a part year: the records begin in June."
    page = read(demo.workspace, "core.html")
    assert note in page
    assert re.findall(r"(\d+) \(part\)", page)[0] == "1995"
    assert "1996 (part)" not in page
    assert read(demo.workspace, "part_years.csv").split("\n")[1:] == [
        "1995,the records begin in June",
        "",
    ]
    book = CalamineWorkbook.from_path(demo.workspace / "report" / "core.xlsx")
    assert note in str(book.get_sheet_by_name("3 New patients").to_python())
    assert "part year" not in read(demo.workspace, "adr_chapter_10.html")


def test_a_users_labels_stay_text(awkward):
    script, formula = AWKWARD_LABELS.values()
    page = read(awkward, "core.html")
    assert html.escape(script) in page
    assert "<img" not in page
    assert f",'{formula}," in read(awkward, "csv/core-characteristics.csv")
    book = CalamineWorkbook.from_path(awkward / "report" / "core.xlsx")
    assert formula in [row[1] for row in book.get_sheet_by_name("2 Characteristics").to_python()]


def test_what_is_not_available_is_listed_once_with_its_need(copy):
    with connect(copy, read_only=False) as connection:
        connection.execute("update analysis.core_catalog set needs = 'x' where item like '%model'")
    run_eskd("report", copy)
    page = read(copy, "core.html")
    assert page.count("Cox model of death") == page.count("Needs x") == 1
    assert not (copy / "report" / "csv" / "core-mortality-model.csv").exists()


def test_the_threshold_comes_from_eskd_yml(copy):
    assert "No usable record of treatment,39," in read(copy, "csv/core-attrition.csv")
    (copy / "eskd.yml").write_text("report: {hide_counts_up_to: 39}")
    run_eskd("report", copy)
    assert "No usable record of treatment,*," in read(copy, "csv/core-attrition.csv")
    assert "from 1 to 39" in read(copy, "index.html")


def test_a_table_with_no_layout_is_refused_and_the_last_report_stays(copy):
    with connect(copy, read_only=False) as connection:
        connection.execute("delete from reference.report_layouts where table_name like '%overview'")
    before = read(copy, "index.html")
    assert "Add the table to the seed report_layouts" in run_eskd("report", copy, status=1).stderr
    assert read(copy, "index.html") == before


def test_a_folder_of_the_users_own_is_not_replaced(copy):
    shutil.rmtree(copy / "report" / "assets")
    assert "nothing of yours is overwritten" in run_eskd("report", copy, status=1).stderr
    assert (copy / "report" / "index.html").exists()
