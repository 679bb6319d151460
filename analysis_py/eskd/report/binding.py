"""Making one publication of the pages: the frame round each, and the links between them."""

from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any

import jinja2

from eskd.report.catalog import Item, Page
from eskd.report.mentions import link_mentions
from eskd.report.navigation import search_index, with_headings
from eskd.report.whole_report import WHOLE_REPORT, as_part


def bind(
    folder: Path,
    templates: jinja2.Environment,
    html: Mapping[Page, str],
    menu: Mapping[str, Sequence[Page]],
    items: Sequence[Item],
    own: Collection[Page],
) -> None:
    """``html`` is what each page has within the frame, whether it was drawn or kept."""
    in_menu = [page for group in menu.values() for page in group]
    contents = {}
    for page, text in html.items():
        # A page may be kept after an own study has gone, so no other page links to one.
        others = {other.name for other in own if other != page}
        targets = [item for item in items if item.page not in others]
        contents[page] = with_headings(page, link_mentions(text, page.name, targets))

    def write(name: str, template: str, **context: Any) -> None:
        text = templates.get_template(template).render(context, whole_report=WHOLE_REPORT)
        (folder / name).write_text(text, encoding="utf-8")

    for page, content in contents.items():
        write(f"{page.name}.html", "framed_page.html", content=content, menu=menu)
    names = {page.name for page in in_menu}
    write(
        WHOLE_REPORT,
        "whole_report.html",
        groups={
            group: [as_part(contents[page], names) for page in pages]
            for group, pages in menu.items()
        },
        has_reference=any(page.is_reference for page in in_menu),
    )
    index = search_index([*in_menu, *(page for page in html if page not in in_menu)], items)
    (folder / "assets" / "search-index.js").write_text(index, encoding="utf-8")
