"""The report as one publication: its title, its own text, its menu, its links and its document."""

import html
import json
import re
import shutil
from collections import Counter
from functools import cache

import pytest
from python_calamine import CalamineWorkbook

from eskd.base.errors import InputError
from eskd.base.layout import Workspace
from eskd.base.settings import read_settings
from eskd.refresh.report import is_report_of
from eskd.refresh.report_texts import faults_of_texts, read_texts
from eskd.report.catalog import Item, Layout
from eskd.report.mentions import link_mentions
from support import rows, write

TITLE = """Zoë's "Renal" </style><b>Registry</b>"""
WHOLE = "whole-report.html"


def read(workspace, name):
    return (workspace / "report" / name).read_text("utf-8")


def within(tag, page):
    return re.search(rf"<{tag}\b[^>]*>(.*?)</{tag}>", page, re.S)[1]


@pytest.fixture
def copy(edited, tmp_path):
    ignore = shutil.ignore_patterns("*.duckdb")
    return Workspace(shutil.copytree(edited, tmp_path / "copy", ignore=ignore))


@pytest.mark.parametrize("name", ["demo", "edited"])
def test_no_link_is_dead_and_no_anchor_is_used_twice(request, name):
    found = request.getfixturevalue(name)
    report = getattr(found, "workspace", found) / "report"

    @cache
    def anchors(page):
        return Counter(re.findall(r'<\w+ (?:[^>]* )?id="(.*?)"', page.read_text("utf-8")))

    links = [
        (page, link)
        for page in report.glob("*.html")
        for link in re.findall(r'\b(?:href|src)="(?!data:)(.*?)"', page.read_text("utf-8"))
    ]
    index = (report / "assets" / "search-index.js").read_text("utf-8")
    links += [(None, link) for link in re.findall(r'"link":"(.*?)"', index)]
    assert len(links) > 100
    for page, link in links:
        file, _, anchor = link.partition("#")
        target = report / file if file else page
        assert target.is_file(), (page, link)
        assert not anchor or anchor in anchors(target), (page, link)
    assert {max(anchors(page).values()) for page in report.glob("*.html")} == {1}


def test_the_title_is_on_every_page_and_workbook_and_stays_text(edited):
    for path in (edited / "report").glob("*.html"):
        page = path.read_text("utf-8")
        assert html.unescape(within("title", page)).endswith(TITLE)
        assert TITLE in html.unescape(within("body", page))
        assert "<b>Registry" not in page
        assert page.count("</style>") == page.count("<style")
    book = CalamineWorkbook.from_path(edited / "report" / "adr_chapter_5.xlsx")
    assert book.get_sheet_by_name("Contents").to_python()[0][0].startswith(f"{TITLE}: 5 ")


def test_a_page_says_above_its_heading_that_counts_are_rounded_only_if_they_are(edited, awkward):
    for path in (edited / "report").glob("*.html"):
        top = within("main", path.read_text("utf-8")).partition("<h1")[0]
        assert "Counts are rounded to the nearest 5" in top, path
    assert within("title", read(awkward, "index.html")) == "Registry report"
    assert "Counts are rounded" not in read(awkward, "core.html")
    assert "confidence intervals are 95%" in within("footer", read(awkward, "core.html"))


def test_the_registrys_text_is_on_its_page_and_in_the_whole_report(edited):
    for page in (read(edited, "index.html"), read(edited, WHOLE)):
        assert "We thank <em>every</em> unit. &lt;script&gt;alert(1)&lt;/script&gt; {{ 1 }}" in page
        assert re.search(r"<h2[^>]*>Foreword</h2>.*<h3>What is new</h3>", page, re.S)
    assert (
        '<a href="adr_chapter_5.html#table-5-2">Table 5.2</a> is new, as is '
        '<a href="adr_section_h.html">section H</a>. Figure 9.1 must wait.'
    ) in read(edited, "index.html")
    assert '<a href="#adr_chapter_5--table-5-2">Table 5.2</a> is new' in read(edited, WHOLE)
    assert "from the national index" in read(edited, "adr_chapter_5.html")
    assert "from the national index" not in read(edited, "core.html")


def test_a_changed_text_makes_the_report_out_of_date(copy):
    run_id = read(copy.root, "assets/made_from.txt").split()[0]
    assert is_report_of(copy, run_id, read_settings(copy))
    write(copy.report_text, {"index.md": "A new foreword."})
    assert not is_report_of(copy, run_id, read_settings(copy))


def test_a_text_for_no_page_and_a_dead_link_in_a_text_are_named(copy):
    assert list(faults_of_texts(copy)) == []
    links = "[a](core.html#flow) [b](#flaw) [c](costs.html) [d](https://example.org/) [e](../x.pdf)"
    write(copy.report_text, {"chapter_5.md": "", "core.md": links, "index.md.txt": ""})
    misnamed, anchor, file, suffix = faults_of_texts(copy)
    assert re.search(r"chapter_5.md is not shown.*Did you mean adr_chapter_5.md\?", misnamed)
    assert "core.md links to #flaw, which is not in the report" in anchor
    assert "core.md links to costs.html" in file
    assert re.search(r"index.md.txt is not shown.*Did you mean index.md\?", suffix)


def test_a_text_that_is_not_utf_8_is_refused(copy):
    (copy.report_text / "core.md").write_bytes("Zoë".encode("cp1252"))
    with pytest.raises(InputError, match=r"core\.md cannot be read\. Save it as UTF-8"):
        read_texts(copy)


def test_a_chapter_with_no_data_is_in_no_menu_and_its_page_says_what_it_needs(edited):
    menu = within("nav", read(edited, "core.html"))
    pages = ["index", "core", "adr_chapter_5", "adr_section_h"]
    assert re.findall(r'href="(\w+)\.html"', menu) == pages
    assert ">H Mortality</a>" in menu
    assert re.findall(r'href="#(\w+)"', within("nav", read(edited, WHOLE))) == pages
    assert re.findall(r'<article id="(\w+)"', read(edited, WHOLE)) == pages
    assert "Needs invoices" in read(edited, "adr_chapter_9.html")


def test_the_menu_lists_the_contents_of_the_open_page(edited):
    contents = re.findall(r'href="#(.*?)"', within("nav", read(edited, "adr_chapter_5.html")))
    numbered = [anchor for anchor in contents if anchor.startswith(("table-", "figure-"))]
    assert sorted(numbered) == ["figure-5-4", "table-5-2", "table-5-3"]


def test_search_and_the_whole_report_have_every_item(demo):
    query = "select title from adr.catalog union all select title from studies.catalog"
    titles = Counter(title for (title,) in rows(demo.workspace, query))
    index = read(demo.workspace, "assets/search-index.js")
    entries = json.loads(index[index.index("[") :].rstrip(";\n"))
    assert Counter(entry["title"] for entry in entries) >= titles
    whole = read(demo.workspace, WHOLE)
    text = html.unescape(whole.partition("<article")[2])
    assert [title for title in titles if title not in text] == []
    pages = [path for path in (demo.workspace / "report").glob("*.html") if path.name != WHOLE]
    figures = sum(path.read_text("utf-8").count("<figure") for path in pages)
    assert whole.count("<figure") == figures > 100
    assert whole.count("<details") == whole.count("</details>")


def item(page, number, needs=None):
    return Item(page, number, "", "", None, None, needs, Layout("table"), {}, number)


ITEMS = [
    *(item("adr_chapter_5", name) for name in ("Table 5.1", "Table 5.2", "Figure 5.1.a")),
    item("adr_chapter_9", "Figure 9.1", needs="claims"),
    *(item("adr_section_h", f"Table H.{name}") for name in ("2.1", "2", "2(2)", "4", "10")),
    *(item("study", name) for name in ("Project 2 Table 5.1", "Table 5.1", "Table S2 graft")),
]
H = "adr_section_h.html"


@pytest.mark.parametrize(
    ("page", "text", "links"),
    [
        ("index", "See Table H.2.", {"Table H.2": f"{H}#table-h-2"}),
        ("index", "(table H.2.1)", {"table H.2.1": f"{H}#table-h-2-1"}),
        ("index", "Table H.2(2)", {"Table H.2(2)": f"{H}#table-h-2-2"}),
        (
            "index",
            "Tables H.2, H.3 and H.10",
            {"Tables H.2": f"{H}#table-h-2", "H.10": f"{H}#table-h-10"},
        ),
        ("index", "Figure 5.1 shows", {"Figure 5.1": "adr_chapter_5.html#figure-5-1-a"}),
        ("index", "section H, Chapter 5.", {"section H": H, "Chapter 5": "adr_chapter_5.html"}),
        ("index", "Table H.1, Table 5, Figure 9.1, chapter 9, section Headings", {}),
        ("index", "Table 5.1 of last year's report", {}),
        ("index", '<h2>Table 5.1</h2><pre><code>Table 5.1</code></pre><p title="Table 5.1">', {}),
        ("adr_chapter_5", "Table 5.1", {"Table 5.1": "#table-5-1"}),
        ("study", "Table 5.1, Table 5.2 and chapter 5", {"Table 5.1": "#table-5-1"}),
        ("study", "Project 2 Table 5.1", {"Table 5.1": "#project-2-table-5-1"}),
        ("study", "Table S2", {"Table S2": "#table-s2-graft"}),
        ("study", "Table H.4", {"Table H.4": f"{H}#table-h-4"}),
    ],
)
def test_a_mention_is_a_link_only_if_its_target_is_in_the_report(page, text, links):
    linked = link_mentions(text, page, ITEMS)
    assert {words: to for to, words in re.findall(r'<a href="(.*?)">(.*?)</a>', linked)} == links
    assert re.sub(r"</?a\b.*?>", "", linked) == text
    assert link_mentions(linked, page, ITEMS) == linked
