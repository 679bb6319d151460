"""Every kind of page under axe-core's rules: those of WCAG 2.2 A and AA, and its best practices."""

import pytest

from support import ROOT

AXE = ROOT / "build" / "axe" / "node_modules" / "axe-core" / "axe.min.js"
# With `preload`, axe would fetch the style sheets, which a page on disk may not do.
VIOLATIONS = """async () => {
    const runOnly = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"];
    const found = await axe.run({ runOnly, preload: false, resultTypes: ["violations"] });
    return found.violations.map(({ id, nodes: [first] }) => [id, first.html, first.failureSummary]);
}"""


def violations(page):
    assert AXE.exists(), "`make test-browser` installs axe-core."
    page.add_script_tag(path=AXE)
    return page.evaluate(VIOLATIONS)


@pytest.mark.parametrize(
    "name", ["index", "core", "adr_chapter_8", "marginal_standardization", "adr_section_m"]
)
def test_a_page_of_the_demo(demo, visit, name):
    assert violations(visit(demo.workspace, name)) == []


@pytest.mark.parametrize("name", ["index", "adr_chapter_5", "adr_chapter_9", "whole-report"])
def test_a_page_with_the_registrys_text_or_with_no_data_on_a_phone(edited, visit, name):
    page = visit(edited, name, width=390)
    page.add_style_tag(content="* { content-visibility: visible !important; }")
    assert violations(page) == []


def test_the_open_menu_and_the_results_of_a_search(edited, visit):
    page = visit(edited, "adr_chapter_9", width=390)
    page.get_by_role("button", name="Menu").click()
    assert violations(page) == []
    page.get_by_role("button", name="Menu").click()
    page.get_by_role("searchbox").fill("mortality")
    assert violations(page) == []


def test_the_rules_do_find_a_fault(edited, visit):
    page = visit(edited, "adr_chapter_9")
    page.add_style_tag(content="h1 { color: #eee; }")
    assert [rule for rule, *_ in violations(page)] == ["color-contrast"]
