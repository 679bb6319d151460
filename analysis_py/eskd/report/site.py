"""Writing the report's pages and downloads into a folder."""

import re
import shutil
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
import vl_convert

from eskd.base.sql import Connection, records
from eskd.charts.labels import HIDDEN
from eskd.report.catalog import Item, read_items, read_sums
from eskd.report.disclosure.protect import DIGITS, Protected, protect
from eskd.report.provenance import read_provenance
from eskd.report.sections import PageMaker, Section
from eskd.report.wording import MISSING, Wording

SYNTHETIC = "Synthetic data. These patients are simulated, and no figure describes real people."
MIXED = (
    "Not for release. The last build left some tables as they were, so figures here may come from "
    "different data or settings."
)

_HERE = Path(__file__).parent


def write_site(connection: Connection, folder: Path, threshold: int, data_docs: str | None) -> None:
    """``data_docs`` is the link to them, if there are any."""
    say = Wording(dict(connection.execute("from reference.report_wording").fetchall()))
    items, provenance = read_items(connection), read_provenance(connection, say)
    shown: dict[str, list[Protected]] = defaultdict(list)
    available = [item for item in items if not item.needs]
    pages = records(connection, "from reference.report_pages order by position")
    pages = [page for page in pages if any(item.page == page["page"] for item in items)]
    for data in protect(connection, available, threshold, read_sums(connection)):
        shown[data.item.page].append(data)

    shutil.copytree(_HERE / "assets", folder / "assets", copy_function=shutil.copyfile)
    (folder / "assets" / "vega.js").write_text(chart_libraries(), encoding="utf-8")
    (folder / "csv").mkdir()
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_HERE / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "default": _plain}
    templates.tests["numbered"] = re.compile(r"\d").search
    protection = _protection_note(threshold)
    banner = SYNTHETIC if provenance.is_synthetic else None
    templates.globals |= {"pages": pages, "provenance": provenance, "banner": banner}
    templates.globals["caution"] = caution = MIXED if provenance.has_older_tables else None
    templates.globals |= {"protection": protection, "HIDDEN": HIDDEN, "MISSING": MISSING}

    def render(template: str, name: str, **context: Any) -> None:
        html = templates.get_template(template).render(current=name, **context)
        (folder / f"{name}.html").write_text(html, encoding="utf-8")

    notes = [*filter(None, [banner, caution]), protection, "An empty cell is not available."]
    maker = PageMaker(folder, say, notes, provenance.is_synthetic)
    sections = {page["page"]: maker.make(page, shown[page["page"]]) for page in pages}
    front: dict[str, list[Section]] = defaultdict(list)
    for page in pages:
        name, own = page["page"], sections[page["page"]]
        lacking = _by_need([item for item in items if item.page == name])
        render("page.html", name, page=page, sections=own, lacking=lacking)
        for section in own:
            front[section.data.item.options.get("front", "")].append(section)
    built = {name: len(own) for name, own in sections.items()}
    listed = {page["page"]: sum(item.page == page["page"] for item in items) for page in pages}
    render("index.html", "index", front=front, built=built, listed=listed, data_docs=data_docs)


@cache
def chart_libraries() -> str:
    return vl_convert.javascript_bundle("window.vegaEmbed = vegaEmbed;")


def _by_need(items: Sequence[Item]) -> dict[str, list[Item]]:
    lacking = defaultdict(list)
    for item in items:
        if item.needs:
            lacking[item.needs].append(item)
    return lacking


def _protection_note(threshold: int) -> str:
    if not threshold:
        return "Small counts are not hidden in this report."
    return (
        f"{HIDDEN} is hidden: a count from 1 to {threshold}, a figure that rests on one, or one "
        f"that would give one back. Estimates have about {DIGITS} significant digits."
    )


def _plain(value: Any) -> Any:
    """NumPy's numbers, for JSON."""
    return value.item()
