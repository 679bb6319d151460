"""How things are found: the menu, each page's contents, and the index that search reads."""

import json
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from markupsafe import Markup

from eskd.report.catalog import Item, Page

FRONT = Page("index", "Summary")
NOT_AVAILABLE = "not-available"
_HEADING = re.compile(r"(<section\b[^>]*>\s*)?<h2\b([^>]*)>(.*?)</h2>", re.S)
_NUMBER = re.compile(r'<span class="number">(.*?)</span>')
_ID = re.compile(r'\sid="([^"]*)"')


@dataclass(frozen=True)
class Content:
    """What a page has within the frame. ``headings`` gives the words at each anchor."""

    page: Page
    html: Markup
    headings: dict[str, Markup]


def anchor_of(name: str) -> str:
    """It never has two hyphens in a row, as the ids of the frame have."""
    return re.sub(r"\W+", "-", name.lower()).strip("-")


def is_annual(page: str) -> bool:
    """Whether it is a chapter or a reference section of the annual data report."""
    return page.startswith("adr_")


def make_menu(
    pages: Sequence[Page], items: Sequence[Item], own: Collection[Page]
) -> dict[str, list[Page]]:
    """The pages that have data, under the headings of their groups."""
    groups = ("Overview", "Chapters", "Studies", "The registry's own studies", "Reference tables")
    overview, chapters, studies, own_studies, reference = groups
    menu: dict[str, list[Page]] = {group: [] for group in groups} | {overview: [FRONT]}
    with_data = {item.page for item in items if not item.needs}
    for page in (page for page in pages if page.name in with_data):
        if page in own:
            menu[own_studies].append(page)
        elif page.is_reference:
            menu[reference].append(page)
        elif is_annual(page.name):
            menu[chapters].append(page)
        else:
            menu[overview if page.name == "core" else studies].append(page)
    return {group: members for group, members in menu.items() if members}


def with_headings(page: Page, html: str) -> Content:
    """Reads the contents from the HTML, so that they are right for a page that was kept too.

    A heading that has no anchor, and opens no section that has one, is given one.
    """
    headings: dict[str, Markup] = {}
    taken = set(_ID.findall(html))

    def listed(heading: re.Match[str]) -> str:
        section, attributes, inner = heading.groups("")
        title = Markup(_NUMBER.sub("", inner)).striptags()
        words = Markup("").join(Markup(f"<b>{n}</b> ") for n in _NUMBER.findall(inner)) + title
        if found := _ID.search(section + attributes):
            headings[found[1]] = words
            return heading[0]
        anchor = anchor_of(title) or "heading"
        while anchor in taken:
            anchor += "-"
        taken.add(anchor)
        headings[anchor] = words
        return f'{section}<h2{attributes} id="{anchor}">{inner}</h2>'

    return Content(page, Markup(_HEADING.sub(listed, html)), headings)


def search_index(pages: Sequence[Page], items: Sequence[Item]) -> str:
    """A script, since a page that is opened from disk cannot fetch data. It holds no result."""
    entries = [
        {
            "number": item.number or "",
            "title": item.title,
            "cohort": item.cohort,
            "page": page.title,
            "link": f"{page.name}.html#{NOT_AVAILABLE if item.needs else anchor_of(item.name)}",
            "isAvailable": not item.needs,
        }
        for page in pages
        for item in items
        if item.page == page.name
    ]
    return f"window.searchIndex = {json.dumps(entries, separators=(',', ':'))};\n"
