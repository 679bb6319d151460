"""The figures in headless Chromium: tooltips, a phone, printing and the saved SVG."""

import csv
import re
from xml.etree import ElementTree

import pytest

from support import AWKWARD_LABELS, connect

# The labels that are cut short, or that reach beyond their chart.
CUT_OFF = """charts => charts.flatMap(chart => {
    const frame = chart.getBoundingClientRect();
    return [...chart.querySelectorAll('text')].filter(text => {
        const box = text.getBoundingClientRect();
        const is_outside = box.left < frame.left - 1 || box.right > frame.right + 1;
        const is_shown = box.width && text.getAttribute('opacity') !== '0';
        return is_shown && (is_outside || text.textContent.endsWith('\u2026'));
    }).map(text => text.textContent);
})"""


def downloaded(demo, name):
    with (demo.workspace / "report" / "csv" / f"{name}.csv").open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def tooltip(page):
    lines = page.locator("#figure-tooltip:visible > *").all_inner_texts()
    return dict(zip(lines[::2], lines[1::2], strict=True))


def saved(page, figure, path):
    with page.expect_download() as download:
        figure.locator("button").click()
    download.value.save_as(path)
    texts = ElementTree.parse(path).getroot().iter("{http://www.w3.org/2000/svg}text")
    return " ".join("".join(text.itertext()).strip() for text in texts)


def test_a_tap_near_a_point_gives_its_value_within_the_screen(demo, browser):
    size = {"width": 390, "height": 800}
    with browser.new_context(viewport=size, has_touch=True, is_mobile=True) as phone:
        page = phone.new_page()
        page.goto((demo.workspace / "report" / "core.html").as_uri())
        page.wait_for_selector("body[data-drawn]", timeout=120_000)
        point = page.locator("#mortality-model .points_marks path").first
        point.evaluate("point => point.scrollIntoView({block: 'center', behavior: 'instant'})")
        box = point.bounding_box()
        page.touchscreen.tap(box["x"] + box["width"] + 20, box["y"] + box["height"] / 2)

        row, shown = downloaded(demo, "core-mortality-model")[0], tooltip(page)
        assert shown["Hazard ratio"] == row["ratio"]
        assert shown["95% confidence interval"] == f"{row['lower']} to {row['upper']}"
        box = page.locator("#figure-tooltip").bounding_box()
        assert 0 <= box["x"] < box["x"] + box["width"] <= 390
        assert page.locator("#mortality-model figure button").bounding_box()["height"] >= 44

        page.locator("#mortality-model h2").tap()
        assert tooltip(page) == {}


@pytest.mark.parametrize("name", ["core", "competing_risks", "adr_chapter_8"])
def test_no_label_is_cut_off_on_a_phone(demo, visit, name):
    page = visit(demo.workspace, name, width=390)
    assert page.locator(".chart svg").count() > 5
    assert page.eval_on_selector_all(".chart svg", CUT_OFF) == []


def test_the_funnel_names_the_facility_under_the_pointer(demo, visit):
    with connect(demo.workspace) as connection:
        (name,) = connection.execute(
            "select arg_max(facility_name, ratio) from adr.facility_ratios where outcome = 'death'"
        ).fetchone()
    page = visit(demo.workspace, "adr_chapter_8")
    points = page.locator("#figure-8-5 .points_marks path").all()
    min(points, key=lambda point: point.bounding_box()["y"]).hover()
    assert tooltip(page)["Facility"] == name


def test_a_saved_figure_stands_alone_and_its_text_fits(demo, visit, tmp_path):
    page = visit(demo.workspace, "adr_chapter_5", width=390)
    figure = page.locator("#figure-5-1 figure").first
    words = saved(page, figure, tmp_path / "figure.svg")
    title = " ".join(page.locator("#figure-5-1 h2").inner_text().split())
    for expected in (
        "Synthetic data",
        title,
        figure.locator("figcaption span").inner_text(),
        "Unit: deaths per 1,000",
        "Adjusted for age, sex, race",
        "95% confidence interval",
        "is hidden: a count from 1 to",
    ):
        assert expected in words
    assert re.search(r"Years: \d{4} to 2013", words)
    page.goto((tmp_path / "figure.svg").as_uri())
    assert page.eval_on_selector_all("svg", CUT_OFF) == []


def test_a_saved_figure_carries_the_warning_that_its_page_has(demo, visit, tmp_path):
    page = visit(demo.workspace, "core")
    page.locator(".banner").evaluate("banner => banner.textContent = 'Not for release.'")
    words = saved(page, page.locator("#mortality-model figure"), tmp_path / "figure.svg")
    assert "Not for release." in words
    assert "Synthetic" not in words
    assert "Female (sex)" in words


def test_printing_at_once_draws_the_figures_that_are_waiting(demo, browser):
    with browser.new_context() as context:
        page = context.new_page()
        # The drawing stops after the first figure, as it may seem to on a slow machine.
        page.add_init_script("MessagePort.prototype.postMessage = () => {}")
        page.goto((demo.workspace / "report" / "core.html").as_uri())
        page.wait_for_selector(".chart svg")
        assert page.locator(".chart svg").count() == 1
        page.evaluate("dispatchEvent(new Event('beforeprint'))")
        assert page.locator(".chart svg").count() == page.locator("figure").count()


def test_a_label_that_looks_like_a_script_is_only_text(awkward, visit, tmp_path):
    page = visit(awkward, "core")
    bars = page.locator("#characteristics figure", has_text="Race")
    bars.locator(".points_marks path").nth(1).hover()
    assert tooltip(page)["Level"] == AWKWARD_LABELS["black"]
    assert page.locator("img").count() == 0
    saved(page, bars, tmp_path / "figure.svg")
    assert "<img" not in (tmp_path / "figure.svg").read_text(encoding="utf-8")
