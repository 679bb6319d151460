"""What the pages are to say: the seed ``report_findings``, and the YAML of a registry's studies."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from string import Formatter
from typing import Any

from pydantic import ValidationError

from eskd.base.errors import InputError, suggest
from eskd.base.sql import Connection, has_table, records, shipped_table
from eskd.report.catalog import CATALOGS, Item
from eskd.report.declaration import DeclaredFinding, parse_declaration
from eskd.report.navigation import FRONT

_BLANKS = ("value", "interval", "when")


@dataclass(frozen=True)
class Finding:
    """It stands on ``page``. ``item`` is None if the report lacks it. ``place`` is for errors."""

    page: str
    item: Item | None
    given: DeclaredFinding
    place: str
    is_own: bool = False


def findings_seed(connection: Connection) -> str | None:
    """A warehouse of an earlier release has none."""
    return shipped_table(connection, "seed.eskd.report_findings")


def read_shipped_findings(connection: Connection, items: Sequence[Item]) -> list[Finding]:
    """Raises InputError for one that does not fit its item."""
    seed = findings_seed(connection)
    named = {(item.page, item.name): item for item in items}
    findings = []
    for row in records(connection, f"from {seed} order by page, position") if seed else []:
        page = row.pop("page")
        place = _place(page, row.pop("position"))
        item = named.get((row.pop("item_page") or page, row.pop("item")))
        findings.append(_checked(Finding(page, item, _parsed(row, place), place)))
    return findings


def unmatched_findings(connection: Connection) -> Iterator[str]:
    """A message for each row of the seed that names an item which its page does not have.

    That is no error, since a replaced seed of items may have left the item out. The page of a
    part that is not built has no items at all, and is passed over.
    """
    if not (seed := findings_seed(connection)):
        return
    names: dict[str, list[str]] = {}
    for catalog in (name for name in CATALOGS if has_table(connection, name)):
        for page, item in connection.execute(f"select page, item from {catalog}").fetchall():
            names.setdefault(page, []).append(item.removeprefix(f"{page} "))
    pages = [row["page"] for row in records(connection, "from reference.report_pages")]
    for row in records(connection, f"from {seed} order by page, position"):
        page, item = row["item_page"] or row["page"] or "", row["item"] or ""
        unshown = f"{_place(row['page'], row['position'])} is not shown, since"
        if page in names and item not in names[page]:
            yield f"{unshown} the page {page} has no item {item!r}.{suggest(item, names[page])}"
        for name in dict.fromkeys([row["page"] or "", page]):
            if name not in (FRONT.name, *pages, *names):
                yield f"{unshown} there is no page {name!r}.{suggest(name, pages)}"


def read_own_findings(connection: Connection, items: Sequence[Item]) -> list[Finding]:
    """Those under ``findings`` in the YAML of the own ``items``, in the items' order."""
    if not has_table(connection, "meta.results"):
        return []
    findings = []
    for result in records(connection, "from meta.results where is_own"):
        model = result["unique_id"].split(".")[2]
        place = f"{result['file']}, model {model}"
        declared = parse_declaration(result["declaration"], place).each_item()
        named = {i.name: i for i in items if i.table.table_name == result["table_name"]}
        for number, one in enumerate(declared, start=1):
            item = named.get(f"{model} {number}") or named[model]
            for given in one.findings:
                findings.append(_checked(Finding(item.page, item, given, place, is_own=True)))
    return sorted(findings, key=lambda finding: items.index(finding.item))


def _place(page: str, position: int) -> str:
    return f"The seed report_findings, page {page}, position {position}"


def _parsed(row: dict[str, Any], place: str) -> DeclaredFinding:
    pairs = [pair.partition("=") for pair in (row["labels"] or "").split(";") if pair.strip()]
    given = {key: value for key, value in row.items() if value is not None}
    given["labels"] = {label.strip(): value.strip() for label, _, value in pairs}
    try:
        return DeclaredFinding(**given)
    except ValidationError as invalid:
        error = invalid.errors()[0]
        raise InputError(f"{place}: {error['loc'][0]} is not valid. {error['msg']}.") from None


def _checked(finding: Finding) -> Finding:
    given, item = finding.given, finding.item
    needed = "words" if given.kind == "sentence" else "title"
    if not getattr(given, needed):
        raise InputError(f"{finding.place}: a {given.kind} must have its {needed}.")
    if item is None or item.needs:
        return finding
    try:
        parts = [part for part in Formatter().parse(given.words) if part[1] is not None]
    except ValueError:
        raise InputError(f"{finding.place}: its words have a brace that has no pair.") from None
    blanks = [f"{name}:{form or how}" if form or how else str(name) for _, name, form, how in parts]
    labels = item.table.labels
    uses: list[tuple[str, list[str], list[str]]] = [
        ("value_column", [given.value_column], item.table.numbers),
        ("labels", list(given.labels), labels),
        ("along", [given.along] if given.along else [], labels),
        ("words", blanks, [*_BLANKS[: None if given.along else -1], *labels]),
    ]
    for what, names, known in uses:
        for name in (name for name in names if name not in known):
            raise InputError(
                f"{finding.place}: a finding cannot have {name!r} in its {what}."
                f"{suggest(name, known)} It can have: {', '.join(known)}."
            )
    return finding
