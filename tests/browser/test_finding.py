"""Finding things in the report: by search, by the menu, with a keyboard and on a phone."""

import pytest
from playwright.sync_api import expect

PHONE = 390


def results(page):
    return page.get_by_role("list", name="Search results").get_by_role("link")


def search(page, words):
    page.get_by_role("searchbox").fill(words)
    return results(page)


def is_near_top(page, selector):
    return 0 <= page.locator(selector).bounding_box()["y"] < 100


@pytest.mark.parametrize(
    ("words", "link"),
    [
        ("table h.2", "adr_section_h.html#table-h-2"),
        ("H.2.1", "adr_section_h.html#table-h-2-1"),
        ("Fig 4.8", "adr_chapter_4.html#figure-4-8"),
        ("ckd-8", "adr_chapter_2.html#ckd-8"),
        ("remaining lifetimes 5.1", "adr_chapter_5.html#table-5-1"),
        ("childhood table 5.1", "paediatric_cancer.html#table-5-1"),
    ],
)
def test_the_best_match_comes_first(demo, visit, words, link):
    page = visit(demo.workspace, "adr_section_m")
    expect(search(page, words).first).to_have_attribute("href", link)


def test_search_reads_cohorts_and_both_spellings_and_says_what_it_found(demo, visit):
    page = visit(demo.workspace, "adr_section_m")
    status = page.get_by_role("search").get_by_role("status")
    british = search(page, "haemoglobin").all_inner_texts()
    assert search(page, "Hemoglobin").all_inner_texts() == british
    expect(status).to_have_text(f"{len(british)} figures and tables match.")
    assert len(british) > 3
    expect(search(page, "wherever they live").first).to_contain_text("wherever they live")
    expect(search(page, "<img src=x> (zebra")).to_have_count(0)
    expect(status).to_contain_text("No figure or table matches.")


def test_search_says_that_a_figure_is_not_available(edited, visit):
    page = visit(edited, "adr_section_h")
    expect(search(page, "figure 9.1").first).to_contain_text("Not available in this report")
    page.keyboard.press("Enter")
    expect(page.get_by_text("Needs invoices")).to_be_visible()


def test_search_works_with_the_keyboard_alone(edited, visit):
    page = visit(edited, "adr_section_h")
    box = page.get_by_role("searchbox")
    for _ in range(3):
        page.keyboard.press("Tab")
    expect(box).to_be_focused()
    page.keyboard.type("table 5")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("ArrowDown")
    expect(results(page).nth(1)).to_be_focused()
    page.keyboard.press("Escape")
    expect(results(page)).to_have_count(0)
    expect(box).to_be_focused()
    page.keyboard.type(".3")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    page.wait_for_url("**/adr_chapter_5.html#table-5-3")


@pytest.mark.parametrize("width", [PHONE, 1100])
def test_a_result_is_still_in_view_when_the_figures_above_it_are_drawn(edited, visit, width):
    page = visit(edited, "adr_section_h", width)
    page.locator("#site--search-words").fill("excess")
    results(page).and_(page.locator('[href="core.html#excess-trends"]')).click()
    page.wait_for_url("**/core.html#excess-trends")
    page.wait_for_selector("body[data-drawn]")
    assert is_near_top(page, "#excess-trends")


def test_the_first_key_offers_to_skip_the_menu(edited, visit):
    page = visit(edited, "adr_section_h")
    skip = page.get_by_role("link", name="Skip to the content")
    expect(skip).not_to_be_in_viewport()
    page.keyboard.press("Tab")
    expect(skip).to_be_in_viewport(ratio=1)
    page.keyboard.press("Enter")
    page.keyboard.press("Tab")
    expect(page.locator("main :focus")).to_have_count(1)


def test_the_keyboard_reaches_every_link_and_its_focus_can_be_seen(edited, visit):
    page = visit(edited, "adr_chapter_5")
    outline = "element => parseFloat(getComputedStyle(element).outlineWidth)"
    reached = set()
    for _ in range(200):
        page.keyboard.press("Tab")
        focused = page.locator(":focus")
        expect(focused).to_be_in_viewport()
        expect(focused).not_to_have_css("outline-style", "none")
        assert focused.evaluate(outline) >= 2
        reached.add(focused.get_attribute("href"))
        if page.locator("footer :focus").count():
            break
    links = page.eval_on_selector_all("a:visible", "all => all.map(a => a.getAttribute('href'))")
    assert set(links) <= reached


def test_on_a_phone_the_menu_is_folded_away_until_it_is_asked_for(edited, visit):
    page = visit(edited, "adr_chapter_5", PHONE)
    menu, button = page.get_by_role("navigation"), page.get_by_role("button", name="Menu")
    expect(menu).to_be_hidden()
    assert page.locator("h1").bounding_box()["y"] < 320
    button.press("Enter")
    expect(button).to_have_attribute("aria-expanded", "true")
    page.keyboard.press("Tab")
    expect(menu.get_by_role("link", name="Summary")).to_be_focused()
    page.keyboard.press("Escape")
    expect(menu).to_be_hidden()
    expect(button).to_be_focused()

    button.click()
    menu.get_by_role("link", name="Table 5.2").click()
    expect(menu).to_be_hidden()
    assert is_near_top(page, "#table-5-2")


def test_on_a_phone_the_registrys_text_and_the_results_fit(edited, visit):
    page = visit(edited, "index", PHONE)
    expect(search(page, "mortality").first).to_be_in_viewport(ratio=1)
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE


def test_on_a_wide_screen_the_menu_stays_beside_the_page(edited, visit):
    page = visit(edited, "core")
    page.locator("#attrition").scroll_into_view_if_needed()
    expect(page.locator("#site--menu [aria-current=page]")).to_be_in_viewport()
    expect(page.get_by_role("button", name="Menu")).to_be_hidden()
