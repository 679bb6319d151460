"""The pages of a workspace's own studies: their items, and the author's text."""

import re
import unicodedata
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from pathlib import PurePosixPath
from typing import Any

import duckdb

from eskd.base.errors import InputError, suggest
from eskd.base.sql import Connection, count, has_table, identifier, records
from eskd.report.catalog import Item, Layout, Page, SumTerm
from eskd.report.declaration import Declaration, DeclaredItem, parse_declaration
from eskd.report.roles import chart_options, describe_table
from eskd.report.texts import markdown

NOBODY = "Nobody met the criteria of this study, so it has no results."
_TOO_FEW = "more patients or events than this registry has"


@dataclass
class OwnPages:
    """``wording`` is what their YAML adds to the seed ``report_wording``."""

    pages: list[Page] = field(default_factory=list)
    items: list[Item] = field(default_factory=list)
    sums: list[SumTerm] = field(default_factory=list)
    wording: dict[str, str] = field(default_factory=dict)


def read_own_pages(connection: Connection, taken: Collection[str]) -> OwnPages:
    """``taken`` are the names of the other pages. Raises InputError if a table is refused."""
    own = OwnPages()
    if not has_table(connection, "meta.results"):
        return own
    files: dict[str, str] = {}
    if has_table(connection, "meta.own_texts"):
        files = dict(connection.sql("select file, text from meta.own_texts").fetchall())
    pages: dict[str, Page] = {}
    results = records(connection, "from meta.results where is_own order by unique_id")
    for result in sorted(results, key=lambda result: _place_in_yaml(result, files)):
        model, file = result["unique_id"].split(".")[2], PurePosixPath(result["file"])
        place = f"{file}, model {model}"
        given = parse_declaration(result["declaration"], place)
        if any(item.uses_report_standard for item in given.each_item()):
            raise InputError(
                f"{place}: uses_report_standard is for the shipped reports. "
                "Leave it out, and name the standard in the title."
            )
        own.wording |= given.wording
        for item in _items(connection, result, given, place):
            if (title := item.page) not in pages:
                name = _file_name(title, [*taken, *(page.name for page in pages.values())])
                pages[title] = Page(name, title)
            page = pages[title]
            text = _text(files, file.parent, [title, file.stem], unless=model)
            pages[title] = replace(page, text=page.text or markdown(text, top_level=2))
            is_first = all(other.table.table_name != item.table.table_name for other in own.items)
            text = _text(files, file.parent, [model]) if is_first else ""
            own.items.append(replace(item, page=page.name, text=markdown(text, top_level=3)))
            if is_first and not item.needs:
                own.sums += [
                    SumTerm(s.name, s.side, item.table.table_name, s.count, s.slice, s.matched_by)
                    for s in given.sums
                ]
    own.pages = list(pages.values())
    own.items.sort(key=lambda item: item.position)
    _say_if_nobody(connection, own)
    return own


def _items(
    connection: Connection, result: dict[str, Any], given: Declaration, place: str
) -> Iterator[Item]:
    model, table = result["unique_id"].split(".")[2], result["table_name"]
    layout, needs = Layout(table), None
    if not has_table(connection, table):
        needs = f"a build that includes {model}"
    elif _is_unfitted(connection, model, table):
        needs = _TOO_FEW
    else:
        layout, given = describe_table(connection, result["unique_id"], table, given, place)
    for number, item in enumerate(items := given.each_item(), start=1):
        yield Item(
            page=item.page or "",
            name=f"{model} {number}" if items[1:] else model,
            number=item.item,
            position=item.position or 0,
            title=item.title or "",
            cohort=item.cohort or "",
            unit=item.unit,
            slice=item.slice,
            needs=needs or _needs(connection, layout, item, place),
            table=layout,
            options={} if needs else _options(connection, layout, item, place),
        )


def _is_unfitted(connection: Connection, model: str, table: str) -> bool:
    """The empty table of a failed fit need not have the columns that its YAML names."""
    relation = ".".join(map(identifier, table.split(".", 1)))
    notes = "select step from meta.step_notes where contains(message, ': not fitted.')"
    failed = connection.sql(notes).fetchall()
    return (model,) in failed and not count(connection, f"select count(*) from {relation}")


def _needs(connection: Connection, layout: Layout, item: DeclaredItem, place: str) -> str | None:
    inputs = {}
    if has_table(connection, "analysis.available_inputs"):
        inputs = {
            row["input_name"]: row for row in records(connection, "from analysis.available_inputs")
        }
    for name in (name for name in item.requires if inputs and name not in inputs):
        raise InputError(
            f"{place}: requires cannot have {name}.{suggest(name, inputs)} "
            "analysis.available_inputs lists what it can."
        )
    try:
        query = f"select count(*) from {layout.source} where ({item.slice or 'true'})"
        is_empty = not count(connection, query)
    except duckdb.Error as error:
        raise InputError(f"{place}: its slice must be a condition on its rows. {error}") from None
    # The cohort macros give no rows if they are to count deaths that nobody has reported.
    required = sorted({*item.requires, *(["deaths"] if is_empty else [])} & inputs.keys())
    lacking = [inputs[name]["description"] for name in required if not inputs[name]["is_available"]]
    return "; ".join(lacking) or (_TOO_FEW if is_empty else None)


def _options(
    connection: Connection, layout: Layout, item: DeclaredItem, place: str
) -> dict[str, str]:
    """A curve that is read on a few days only is shown as a table."""
    options = chart_options(item.options, layout, place)
    starts = f"select count(*) from {layout.source} where day = 0"
    if layout.shape == "curve" and not count(connection, starts):
        options["chart"] = ""
    return options


def _say_if_nobody(connection: Connection, own: OwnPages) -> None:
    for place, page in enumerate(own.pages):
        chains = [i.table for i in own.items if i.page == page.name and i.table.shape == "chain"]
        fewest = [f"select coalesce(min(remaining), 0) from {chain.source}" for chain in chains]
        if chains and not any(count(connection, query) for query in fewest):
            own.pages[place] = replace(page, summary=NOBODY)
            own.items = [
                replace(item, needs="patients who meet the criteria")
                if item.page == page.name and item.needs and not item.needs.startswith("a build")
                else item
                for item in own.items
            ]


def _place_in_yaml(result: dict[str, Any], files: dict[str, str]) -> tuple[str, int]:
    """Items come in the order in which they were written, which dbt does not keep."""
    name = re.escape(result["unique_id"].split(".")[2])
    found = re.search(rf"""\bname:\s*["']?{name}\b""", files.get(result["file"], ""))
    return result["file"], found.start() if found else 0


def _slug(text: str) -> str:
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return re.sub(r"[^a-z0-9]+", "_", plain.lower()).strip("_")[:80]


def _file_name(title: str, taken: Collection[str]) -> str:
    """Windows allows no file that is named for one of its devices."""
    name = _slug(title) or "study"
    while name in taken or re.fullmatch(r"index|con|prn|aux|nul|(com|lpt)\d", name):
        name += "_own"
    return name


def _text(files: dict[str, str], folder: PurePosixPath, names: list[str], unless: str = "") -> str:
    """The Markdown file in the folder that has one of the names."""
    wanted = {_slug(name) or name for name in names} - {_slug(unless)}
    for name, text in sorted(files.items()):
        file = PurePosixPath(name)
        is_named = (_slug(file.stem) or file.stem) in wanted
        if is_named and file.parent == folder and file.suffix.lower() == ".md":
            return text
    return ""
