"""Writing the report's pages and downloads into a folder."""

import shutil
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
import vl_convert

from eskd.base.settings import ReportSettings
from eskd.base.sql import Connection
from eskd.charts.labels import HIDDEN
from eskd.report.catalog import CATALOGS, REPORT_SEEDS, Item, Page, SumTerm, read_sums
from eskd.report.disclosure.policy import Policy
from eskd.report.disclosure.protect import Protected, protect
from eskd.report.downloads import ROUNDED
from eskd.report.kept_pages import keep_downloads, kept_figures
from eskd.report.own_pages import read_own_pages
from eskd.report.part_years import read_part_years
from eskd.report.provenance import Provenance, read_provenance
from eskd.report.sections import PageMaker, Section
from eskd.report.shipped_pages import read_items, read_pages, read_wording
from eskd.report.wording import MISSING, Wording

SYNTHETIC = "Synthetic data. These patients are simulated, and no figure describes real people."
MIXED = (
    "Not for release. The last build left some tables as they were, so figures here may come from "
    "different data or settings."
)
_EMPTY_CELL = "An empty cell is not available."

_HERE = Path(__file__).parent


def write_site(
    connection: Connection,
    folder: Path,
    settings: ReportSettings,
    data_docs: str | None,
    last: Path | None = None,
) -> None:
    """``data_docs`` is the link to them, if there are any.

    ``last`` is the report of the refresh before. Its shipped pages are kept if the last refresh
    rebuilt none of their tables. They are protected together, so they are drawn all or not at all.
    """
    say = read_wording(connection)
    items, provenance = read_items(connection), read_provenance(connection, say)
    shipped = read_pages(connection, items)
    own = read_own_pages(connection, [page.name for page in read_pages(connection)])
    pages = sorted([*shipped, *own.pages], key=lambda page: page.is_reference)
    read = {item.table.table_name for item in items} | {*CATALOGS, *REPORT_SEEDS}
    kept = last if last and read.isdisjoint(provenance.rebuilt_tables) else None

    shutil.copytree(_HERE / "assets", folder / "assets", copy_function=shutil.copyfile)
    (folder / "assets" / "vega.js").write_text(chart_libraries(), encoding="utf-8")
    (folder / "csv").mkdir()
    part_years = read_part_years(connection)
    part_years.write_list(folder / "part_years.csv")
    policy = Policy(settings.hide_counts_up_to, settings.counts)
    protection = policy.note
    templates = _templates(provenance, pages=pages, protection=protection)
    last_note = f"{MIXED} {_EMPTY_CELL}" if provenance.older_tables else _EMPTY_CELL
    notes = [*([SYNTHETIC] if provenance.is_synthetic else []), protection, last_note]
    marks = {"data": "synthetic"} if provenance.is_synthetic else {}
    marks |= ROUNDED if policy.is_rounded else {}

    def draw(
        pages: Sequence[Page], items: Sequence[Item], sums: Sequence[SumTerm], say: Wording
    ) -> dict[str, list[Section]]:
        shown: dict[str, list[Protected]] = defaultdict(list)
        built = [item for item in items if not item.needs]
        for data in protect(connection, built, policy, sums, set(map(int, part_years.spans))):
            shown[data.item.page].append(data)
        maker = PageMaker(folder, say, notes, marks, provenance, part_years)
        return {page.name: maker.make(page, shown[page.name]) for page in pages}

    def render(template: str, name: str, **context: Any) -> None:
        figures = kept_figures(kept, name) if kept and name not in sections else None
        html = templates.get_template(template).render(current=name, kept=figures, **context)
        (folder / f"{name}.html").write_text(html, encoding="utf-8")

    sections = draw(own.pages, own.items, own.sums, Wording({**say.listed, **own.wording}))
    if kept:
        for page in shipped:
            keep_downloads(kept, folder, page.name, _EMPTY_CELL, last_note)
    else:
        sections |= draw(shipped, items, read_sums(connection), say)

    listed = {p.name: [i for i in (*items, *own.items) if i.page == p.name] for p in pages}
    built = {name: [item for item in its if not item.needs] for name, its in listed.items()}
    front: dict[str, list[Section]] = defaultdict(list)
    for page in pages:
        drawn = sections.get(page.name, [])
        tables = {item.table.table_name for item in built[page.name]}
        older = tables & provenance.older_tables
        render(
            "page.html",
            page.name,
            page=page,
            sections=drawn,
            lacking=_by_need(listed[page.name]),
            is_older=bool(older) and older == tables,
        )
        for section in drawn:
            front[section.data.item.options.get("front", "")].append(section)
    render("index.html", "index", front=front, built=built, listed=listed, data_docs=data_docs)


@cache
def chart_libraries() -> str:
    return vl_convert.javascript_bundle("window.vegaEmbed = vegaEmbed;")


def _templates(provenance: Provenance, **shared: Any) -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_HERE / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "default": _plain}
    templates.globals |= shared | {
        "provenance": provenance,
        "banner": SYNTHETIC if provenance.is_synthetic else None,
        "caution": MIXED if provenance.older_tables else None,
        "HIDDEN": HIDDEN,
        "MISSING": MISSING,
    }
    return templates


def _by_need(items: Sequence[Item]) -> dict[str, list[Item]]:
    lacking = defaultdict(list)
    for item in items:
        if item.needs:
            lacking[item.needs].append(item)
    return lacking


def _plain(value: Any) -> Any:
    """NumPy's numbers, for JSON."""
    return value.item()
