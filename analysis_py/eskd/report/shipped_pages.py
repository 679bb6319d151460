"""The shipped pages: the warehouse's catalogues, and the layout of each table in them."""

import json
import re
from collections.abc import Sequence
from typing import Any

from eskd.base.errors import EskdError
from eskd.base.sql import Connection, has_table, records
from eskd.charts.wording import Wording
from eskd.report.catalog import CATALOGS, Item, Layout, Page
from eskd.report.declaration import parse_declaration
from eskd.report.roles import describe_table

_LISTS = ("keys", "notes", "order_by", "sums_over", "counts", "guards", "estimates")


def read_items(connection: Connection) -> list[Item]:
    layouts = {
        row["table_name"]: Layout(**row | {key: tuple((row[key] or "").split()) for key in _LISTS})
        for row in records(connection, "from reference.report_layouts")
    }
    items, pooling = [], _pooling(connection)
    for catalog in (name for name in CATALOGS if has_table(connection, name)):
        for row in records(connection, f"from {catalog} order by page, position, item"):
            table, options = layouts.get(row["table_name"]), dict[str, str]()
            if table is None and row["needs"]:
                table = Layout(row["table_name"])
            elif table is None:
                table, options = _known_layout(connection, row)
            options = pooling.get(row["table_name"], {"pool": "none"}) | options
            pairs = f"{table.layout or ''} {row['layout'] or ''}".split()
            name = row["item"].removeprefix(f"{row['page']} ")
            items.append(
                Item(
                    name=name,
                    number=name if re.search(r"\d", name) and name != row["title"] else None,
                    cohort=row["cohort"] or "",
                    table=table,
                    options=options | dict(pair.split("=") for pair in pairs),
                    **{key: row[key] for key in ("page", "title", "unit", "slice", "needs")},
                )
            )
    return items


def _pooling(connection: Connection) -> dict[str, dict[str, str]]:
    """Each table's `pool`, which a replaced seed of layouts lacks. A warehouse of the first release
    does not say which counts are of the same patients each year, so nothing in it is pooled.
    """
    layouts = {
        result["table_name"]: json.loads(result["declaration"]).get("layout", {})
        for result in _results(connection)
    }
    return {name: {"pool": own["pool"]} if "pool" in own else {} for name, own in layouts.items()}


def read_pages(connection: Connection, items: Sequence[Item] | None = None) -> list[Page]:
    """Those that have any of the ``items``. One that the seed lacks is titled by its name."""
    listed = "select page, title, summary, is_reference from reference.report_pages"
    pages = {row[0]: Page(*row) for row in connection.sql(f"{listed} order by position").fetchall()}
    if items is None:
        return list(pages.values())
    used = {item.page: Page(item.page, Wording({})(item.page)) for item in items}
    return [page for name, page in (pages | used | pages).items() if name in used]


def read_shared_words(connection: Connection) -> dict[str, str]:
    """The seed's, which hold on the user's own pages too."""
    return dict(connection.execute("from reference.report_wording").fetchall())


def read_wording(connection: Connection) -> Wording:
    """For the shipped pages: the seed, and the words that their results add in their YAML."""
    words: dict[str, str] = {}
    for result in _results(connection):
        words |= json.loads(result["declaration"]).get("wording", {})
    return Wording(words | read_shared_words(connection))


def _results(connection: Connection) -> list[dict[str, Any]]:
    if not has_table(connection, "meta.results"):
        return []
    return records(connection, "from meta.results where not is_own order by unique_id")


def _known_layout(connection: Connection, item: dict[str, Any]) -> tuple[Layout, dict[str, str]]:
    """The result of a cohort macro or of a fit gives no roles."""
    for result in (r for r in _results(connection) if r["table_name"] == item["table_name"]):
        given = parse_declaration(result["declaration"], result["file"])
        if not (given.labels or given.counts or given.estimates):
            table, place = result["table_name"], result["file"]
            layout, given = describe_table(connection, result["unique_id"], table, given, place)
            return layout, given.options
    raise EskdError(
        f"{item['item']} cannot be shown, since nothing says which columns of "
        f"{item['table_name']} are counts. Add the table to the seed report_layouts, or give its "
        "columns' roles under `report` in its YAML."
    )
