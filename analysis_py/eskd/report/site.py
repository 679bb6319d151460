"""Writing the report into a folder: protecting its items, and then drawing each page."""

import shutil
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import vl_convert

from eskd.base.settings import ReportSettings
from eskd.base.sql import Connection
from eskd.report.binding import bind
from eskd.report.captions import read_captions
from eskd.report.catalog import CATALOGS, REPORT_SEEDS, Item, Page, SumTerm, read_sums
from eskd.report.disclosure.policy import Policy
from eskd.report.disclosure.protect import Protected, protect
from eskd.report.downloads import ROUNDED
from eskd.report.findings.declared import (
    Finding,
    findings_seed,
    read_own_findings,
    read_shipped_findings,
)
from eskd.report.findings.openings import Opening, make_openings
from eskd.report.kept_pages import keep_downloads, kept_figures
from eskd.report.navigation import FRONT, make_menu
from eskd.report.needs import by_need, read_public_needs
from eskd.report.own_pages import read_own_pages
from eskd.report.part_years import read_part_years
from eskd.report.provenance import read_provenance
from eskd.report.rendering import MIXED, SYNTHETIC, load_templates
from eskd.report.sections import PageMaker, Section
from eskd.report.shipped_pages import read_items, read_pages, read_shared_words, read_wording
from eskd.report.texts import markdown
from eskd.report.wording import Wording

_EMPTY_CELL = "An empty cell is not available."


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
    read = {item.table.table_name for item in items} | {
        *CATALOGS,
        *REPORT_SEEDS,
        findings_seed(connection),
    }
    kept = last if last and read.isdisjoint(provenance.rebuilt_tables) else None

    _write_assets(folder / "assets")
    (folder / "csv").mkdir()
    part_years = read_part_years(connection)
    part_years.write_list(folder / "part_years.csv")
    captions = read_captions(connection)
    policy = Policy(settings.hide_counts_up_to, settings.counts)
    templates = load_templates(settings.title, provenance, policy)
    last_note = f"{MIXED} {_EMPTY_CELL}" if provenance.older_tables else _EMPTY_CELL
    notes = [*([SYNTHETIC] if provenance.is_synthetic else []), policy.note, last_note]
    marks = {"data": "synthetic"} if provenance.is_synthetic else {}
    marks |= ROUNDED if policy.is_rounded else {}

    openings: dict[str, Opening] = {}

    def draw(
        pages: Sequence[Page],
        items: Sequence[Item],
        sums: Sequence[SumTerm],
        findings: Sequence[Finding],
        say: Wording,
    ) -> dict[str, list[Section]]:
        shown: dict[str, list[Protected]] = defaultdict(list)
        built = [item for item in items if not item.needs]
        for data in protect(connection, built, policy, sums, set(map(int, part_years.spans))):
            shown[data.item.page].append(data)
        maker = PageMaker(
            folder, settings.title, say, notes, marks, provenance, part_years, captions
        )
        drawn = {page.name: maker.make(page, shown[page.name]) for page in pages}
        openings.update(make_openings(findings, drawn, maker, policy.is_rounded))
        return drawn

    def render(template: str, page: Page, **context: Any) -> str:
        figures = kept_figures(kept, page.name) if kept and page.name not in sections else None
        text = markdown((texts or {}).get(page.name, ""), top_level=2)
        context["opening"] = openings.get(page.name)
        return templates.get_template(template).render(context, page=page, text=text, kept=figures)

    own_words = Wording({**read_shared_words(connection), **own.wording})
    own_findings = read_own_findings(connection, own.items)
    sections = draw(own.pages, own.items, own.sums, own_findings, own_words)
    if kept:
        for page in shipped:
            keep_downloads(kept, folder, page.name, _EMPTY_CELL, last_note)
    else:
        findings = read_shipped_findings(connection, items)
        sections |= draw(shipped, items, read_sums(connection), findings, say)

    listed = {p.name: [i for i in (*items, *own.items) if i.page == p.name] for p in pages}
    built = {name: [item for item in its if not item.needs] for name, its in listed.items()}
    front: dict[str, list[Section]] = defaultdict(list)
    html, public_needs = {}, read_public_needs(connection)
    for page in pages:
        drawn = sections.get(page.name, [])
        tables = {item.table.table_name for item in built[page.name]}
        html[page] = render(
            "page.html",
            page,
            sections=drawn,
            lacking=by_need(listed[page.name], public_needs),
            is_older=bool(tables) and tables <= provenance.older_tables,
        )
        for section in drawn:
            front[section.data.item.options.get("front", "")].append(section)
    menu = make_menu(pages, [*items, *own.items], own.pages)
    html[FRONT] = render("index.html", FRONT, menu=menu, front=front, data_docs=data_docs)
    bind(folder, templates, html, [*items, *own.items], own.pages)


@cache
def chart_libraries() -> str:
    return vl_convert.javascript_bundle("window.vegaEmbed = vegaEmbed;")


def _write_assets(folder: Path) -> None:
    shutil.copytree(Path(__file__).with_name("assets"), folder, copy_function=shutil.copyfile)
    (folder / "vega.js").write_text(chart_libraries(), encoding="utf-8")
