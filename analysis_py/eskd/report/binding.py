"""Making one publication of the pages: the frame round each, and the links between them."""

from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

import jinja2

from eskd.report.catalog import Item, Page
from eskd.report.navigation import make_menu, search_index, with_headings


def bind(
    folder: Path,
    templates: jinja2.Environment,
    html: Mapping[Page, str],
    items: Sequence[Item],
    own: Collection[Page],
) -> None:
    """``html`` is what each page has within the frame, whether it was drawn or kept."""
    menu = make_menu(list(html), items, own)
    in_menu = [page for group in menu.values() for page in group]
    index = search_index([*in_menu, *(page for page in html if page not in in_menu)], items)
    (folder / "assets" / "search-index.js").write_text(index, encoding="utf-8")
    for page, text in html.items():
        content = with_headings(page, text)
        framed = templates.get_template("framed_page.html").render(content=content, menu=menu)
        (folder / f"{page.name}.html").write_text(framed, encoding="utf-8")
