"""Writing the report into a folder: drawing or keeping each page, and then binding them."""

import shutil
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import vl_convert

from eskd.base.settings import ReportSettings
from eskd.base.sql import Connection
from eskd.charts.wording import Wording
from eskd.report.binding import bind
from eskd.report.catalog import CATALOGS, REPORT_SEEDS, Page, read_sums
from eskd.report.disclosure.policy import Policy
from eskd.report.drawing import Drawer
from eskd.report.findings.declared import (
    findings_seed,
    read_own_findings,
    read_shipped_findings,
)
from eskd.report.kept_pages import kept_figures
from eskd.report.navigation import FRONT, make_menu
from eskd.report.needs import by_need, read_public_needs
from eskd.report.own_pages import read_own_pages
from eskd.report.part_years import read_part_years
from eskd.report.provenance import read_provenance
from eskd.report.rendering import load_templates
from eskd.report.sections import Section
from eskd.report.shipped_pages import read_items, read_pages, read_shared_words, read_wording
from eskd.report.texts import markdown


def write_site(
    connection: Connection,
    folder: Path,
    settings: ReportSettings,
    data_docs: str | None,
    last: Path | None = None,
    texts: Mapping[str, str] | None = None,
) -> None:
    """``data_docs`` is the link to them, if there are any. ``texts`` is Markdown, by page.

    ``last`` is the report of the refresh before. Its shipped pages are kept if the last refresh
    rebuilt none of their tables. They are protected together, so they are drawn all or not at all.
    """
    say = read_wording(connection)
    items, provenance = read_items(connection), read_provenance(connection)
    shipped = read_pages(connection, items)
    own = read_own_pages(connection, [page.name for page in read_pages(connection)])
    pages = sorted([*shipped, *own.pages], key=lambda page: page.is_reference)
    read = {item.table.table_name for item in items}
    read |= {*CATALOGS, *REPORT_SEEDS, *filter(None, [findings_seed(connection)])}
    kept = last if last and read.isdisjoint(provenance.rebuilt_tables) else None

    _write_assets(folder / "assets")
    (folder / "csv").mkdir()
    part_years = read_part_years(connection)
    part_years.write_list(folder / "part_years.csv")
    policy = Policy(settings.hide_counts_up_to, settings.counts)
    drawer = Drawer(connection, folder, settings.title, policy, provenance, part_years)

    own_words = Wording({**read_shared_words(connection), **own.wording})
    own_findings = read_own_findings(connection, own.items)
    sections, openings = drawer.draw(own.pages, own.items, own.sums, own_findings, own_words)
    if kept:
        drawer.keep(shipped, kept)
    else:
        sums, findings = read_sums(connection), read_shipped_findings(connection, items)
        more_sections, more_openings = drawer.draw(shipped, items, sums, findings, say)
        sections, openings = sections | more_sections, openings | more_openings

    templates = load_templates(settings.title, provenance, policy)

    def render(template: str, page: Page, **context: Any) -> str:
        return templates.get_template(template).render(
            context,
            page=page,
            text=markdown((texts or {}).get(page.name, ""), top_level=2),
            opening=openings.get(page.name),
            kept=kept_figures(kept, page.name) if kept and page.name not in sections else None,
        )

    every_item, public_needs = [*items, *own.items], read_public_needs(connection)
    menu = make_menu(pages, every_item, own.pages)
    front = _for_front([section for page in pages for section in sections.get(page.name, [])])
    html = {FRONT: render("index.html", FRONT, menu=menu, front=front, data_docs=data_docs)}
    for page in pages:
        listed = [item for item in every_item if item.page == page.name]
        tables = {item.table.table_name for item in listed if not item.needs}
        html[page] = render(
            "page.html",
            page,
            sections=sections.get(page.name, []),
            lacking=by_need(listed, public_needs),
            is_older=bool(tables) and tables <= provenance.older_tables,
        )
    bind(folder, templates, html, menu, every_item, own.pages)


@cache
def chart_libraries() -> str:
    return vl_convert.javascript_bundle("window.vegaEmbed = vegaEmbed;")


def _for_front(sections: Sequence[Section]) -> dict[str, list[Section]]:
    """By their place on the front page."""
    front = defaultdict(list)
    for section in sections:
        front[section.data.item.options.get("front", "")].append(section)
    return front


def _write_assets(folder: Path) -> None:
    shutil.copytree(Path(__file__).with_name("assets"), folder, copy_function=shutil.copyfile)
    (folder / "vega.js").write_text(chart_libraries(), encoding="utf-8")
