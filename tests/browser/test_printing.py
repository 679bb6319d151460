"""The report on A4: its single pages, and the whole of it as one document."""

import re

import pytest
from playwright.sync_api import expect

# 210 mm less two margins of 15 mm, at 96 pixels to the inch.
PAPER = 680
TOO_WIDE = """width => [...document.querySelectorAll("table, .chart > svg, p, h1, h2, h3, dl")]
    .filter(element => element.getBoundingClientRect().right > width + 1)
    .map(element => element.closest("section, article, main")?.id)"""


def on_paper(page):
    page.set_viewport_size({"width": PAPER, "height": 986})
    page.emulate_media(media="print")
    return page


def sheets(page):
    """The size of each, in millimetres."""
    boxes = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", page.pdf(prefer_css_page_size=True))
    return [tuple(round(float(points) * 25.4 / 72) for points in box) for box in boxes]


def test_the_whole_demo_is_drawn_and_nothing_runs_off_the_paper(demo, visit):
    page = visit(demo.workspace, "whole-report")
    expect(page.locator("#print-button")).to_be_enabled()
    assert page.locator("figure:not(:has(.chart > svg))").count() == 0
    on_paper(page)
    assert page.locator("#adr_chapter_5--table-5-3 table").first.is_visible()
    assert page.locator("details:not([open])").count() == 0
    assert page.evaluate(TOO_WIDE, PAPER) == []


@pytest.mark.parametrize("name", ["index", "adr_chapter_5", "adr_section_h"])
def test_a_single_page_fits_the_paper_and_leaves_its_menu_out(edited, visit, name):
    page = on_paper(visit(edited, name, width=1400))
    assert page.evaluate(TOO_WIDE, PAPER) == []
    assert page.locator("nav:visible, form:visible, .tools:visible").count() == 0
    expect(page.locator(".rounding")).to_be_visible()
    assert set(sheets(page)) == {(210, 297)}


def test_the_whole_report_is_on_a4_with_or_without_its_reference_tables(edited, visit):
    page = visit(edited, "adr_chapter_9")
    page.get_by_role("link", name="Print the whole report").click()
    expect(page.get_by_role("button", name="Print")).to_be_enabled(timeout=120_000)
    headings = page.locator("h1").all_text_contents()
    assert headings[0].startswith("Zoë's")
    assert headings[1] == "Contents"
    whole = sheets(page)
    assert set(whole) == {(210, 297)}
    page.get_by_label("Include the reference tables").uncheck()
    assert len(headings) - 1 <= len(sheets(page)) < len(whole)
    assert on_paper(page).locator('a[href^="#adr_section_h"]:visible:is(nav a)').count() == 0


def test_a_copy_that_is_printed_before_its_figures_are_drawn_says_so(edited, browser):
    with browser.new_context(offline=True, java_script_enabled=False) as context:
        page = context.new_page()
        page.goto((edited / "report" / "whole-report.html").as_uri())
        assert page.locator("#print-button").is_disabled()
        assert on_paper(page).get_by_text("printed before all its figures").is_visible()
