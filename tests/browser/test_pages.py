"""The report in headless Chromium. `make test-browser` runs these, and `make test` does not."""

import pytest

from support import STUDIES

CHAPTERS = ("adr_introduction", *(f"adr_chapter_{number}" for number in range(1, 11)))
WITH_CHARTS = ("index", "core", *STUDIES, *CHAPTERS)
WITH_WORKBOOKS = tuple(f"adr_section_{letter}" for letter in "abcdefghijklm")

MARKS = """figures => figures.map(figure => [
    figure.dataset.name,
    [...figure.querySelectorAll('.role-mark path, .role-mark line')].filter(mark => {
        const box = mark.getBBox();
        return box.width + box.height > 0;
    }).length,
])"""


def test_these_are_all_the_pages(demo):
    pages = {page.stem for page in (demo.workspace / "report").glob("*.html")}
    assert pages == {*WITH_CHARTS, *WITH_WORKBOOKS, "whole-report"}


@pytest.mark.parametrize("name", [*WITH_CHARTS, *WITH_WORKBOOKS])
def test_a_page_draws_every_chart_and_fits_a_phone(demo, visit, name):
    page = visit(demo.workspace, name, width=390)
    marks = dict(page.eval_on_selector_all("figure", MARKS))
    if name not in (*WITH_WORKBOOKS, "adr_introduction"):
        assert len(marks) >= (5 if name == "index" else 6)
    assert [figure for figure, count in marks.items() if not count] == []
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
