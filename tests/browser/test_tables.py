"""Tables in headless Chromium: sorted from the keyboard, on a phone, and on A4."""

from pathlib import Path

import jinja2
import pytest

import eskd.report
from eskd.charts.wording import MISSING
from report.made_up_tables import facilities, grid_of

REPORT = Path(eskd.report.__file__).parent
PHONE = 390
# A4 less its margins of 15 mm, in CSS pixels.
PAPER = 680

WIDTHS = """() => [...document.querySelectorAll('table')].map(table => {
    const box = table.getBoundingClientRect();
    return [table.caption?.textContent, box.width, box.right];
})"""
# With each table scrolled to its end: where its labels are, and where its last column is.
BESIDE = """() => [...document.querySelectorAll('table.grid:has(tbody .stub)')].map(table => {
    table.parentElement.scrollLeft = table.parentElement.scrollWidth;
    const label = table.querySelector('tbody .stub');
    const [first, last] = [label, label.parentElement.lastElementChild]
        .map(cell => cell.getBoundingClientRect());
    return [table.caption.textContent, first.left, first.right, last.left, last.right];
})"""
OPEN_ALL = "document.querySelectorAll('details').forEach(details => details.open = true)"


@pytest.fixture
def page(browser):
    with browser.new_context(offline=True) as context:
        yield context.new_page()


def show(page, grid, has_script=True):
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(REPORT / "templates"), autoescape=True
    )
    templates.globals |= {"HIDDEN": "*", "MISSING": MISSING}
    table = templates.get_template("table.html").module.table(grid)
    page.set_content(f'<!DOCTYPE html><html lang="en"><main>{table}</main></html>')
    for name in ("report.css", "tables.css", "print.css"):
        page.add_style_tag(path=REPORT / "assets" / name)
    if has_script:
        page.add_script_tag(path=REPORT / "assets" / "tables.js")


def awkward_grid():
    """Forty groups across, in three blocks, with long labels and large numbers."""
    rows = [
        (f"<b>{'W' * 60}</b> {line}", f"Group with a long name {n}", 1_234_565, 2e5, 1e5, 3e6, 0.5)
        for line in range(25)
        for n in range(40)
    ]
    roles = {"keys": ["place", "group"], "estimates": ["rate", "lower", "upper", "share"]}
    return grid_of(rows, {"across": "group"}, counts=["patients"], **roles)


def test_the_keyboard_sorts_facilities_with_hidden_and_missing_values_last(page):
    rows = [
        ("1", "Elm", "*", "*", "*", "*"),
        ("2", "Oak", 1200, 10.5, 9.9, 11.1),
        ("3", "Yew", None, None, None, None),
        ("4", "Ash", 95, 2.5, 2.0, 3.1),
        ("5", "Fir", 300, 0.9, 0.8, 1.1),
    ]
    show(page, facilities(rows))

    def sorted_by(heading):
        page.get_by_role("button", name=heading).press("Enter")
        (marked,) = page.locator("[aria-sort]").all()
        assert marked.inner_text().startswith(heading)
        names = [label[:3] for label in page.locator("tbody th").all_inner_texts()]
        return marked.get_attribute("aria-sort"), " ".join(names)

    assert sorted_by("Observed") == ("ascending", "Ash Fir Oak Elm Yew")
    assert sorted_by("Observed") == ("descending", "Oak Fir Ash Elm Yew")
    assert sorted_by("Ratio") == ("ascending", "Fir Ash Oak Elm Yew")
    assert sorted_by("Facility") == ("ascending", "Ash Elm Fir Oak Yew")
    assert page.locator("tr.flagged .words").all_inner_texts() == ["Higher than expected"] * 2


def assert_labels_are_beside_numbers(page):
    page.set_viewport_size({"width": PHONE, "height": 800})
    page.evaluate(OPEN_ALL)
    places = page.evaluate(BESIDE)
    assert places
    for name, label_left, label_right, last_left, last_right in places:
        assert 0 <= label_left < label_right <= last_left + 1, name
        assert round(last_right) <= PHONE, name


def assert_tables_fit_the_paper(page):
    page.set_viewport_size({"width": PAPER, "height": 1000})
    page.emulate_media(media="print")
    widths = page.evaluate(WIDTHS)
    assert widths
    assert [name for name, width, right in widths if not width or right > PAPER + 0.5] == []


def test_any_table_keeps_its_labels_on_a_phone_and_says_that_it_scrolls(page):
    show(page, awkward_grid())
    assert_labels_are_beside_numbers(page)
    assert page.locator("b").count() == 0
    assert page.wait_for_selector(".scroll.overflows").get_attribute("tabindex") == "0"


def test_every_block_of_any_table_prints_within_a4_without_javascript(page):
    show(page, awkward_grid(), has_script=False)
    assert page.locator("details:not([open])").count() == 2
    assert_tables_fit_the_paper(page)
    assert page.locator("td").last.is_visible()


def test_the_demos_tables_have_no_blank_cell_and_fit_a_phone_and_a4(demo, page):
    page.route("**/{vega,figures}.js", lambda route: route.fulfill(body=""))
    for path in (demo.workspace / "report").glob("*.html"):
        if 'class="grid' in path.read_text("utf-8") and path.stem != "whole-report":
            page.emulate_media(media="screen")
            page.goto(path.as_uri())
            assert page.locator(".grid :is(td, th):empty").count() == 0, path.name
            assert_labels_are_beside_numbers(page)
            assert_tables_fit_the_paper(page)
