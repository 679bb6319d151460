"""What the report shows: the warehouse's catalogues, and the layout of each table in them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from eskd.base.errors import EskdError
from eskd.base.sql import Connection, has_table, records

CORE_CATALOG = "analysis.core_catalog"
_CATALOGS = (CORE_CATALOG, "studies.catalog", "adr.catalog")
_LISTS = ("keys", "notes", "order_by", "sums_over", "counts", "guards", "estimates")


@dataclass(frozen=True)
class Layout:
    """A row of the seed ``report_layouts``, which describes each field."""

    table_name: str
    keys: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    order_by: tuple[str, ...] = ()
    sums_over: tuple[str, ...] = ()
    counts: tuple[str, ...] = ()
    guards: tuple[str, ...] = ()
    estimates: tuple[str, ...] = ()
    parts: str | None = None
    rests_on: str | None = None
    shape: str | None = None
    layout: str | None = None
    footnote: str | None = None

    @property
    def labels(self) -> list[str]:
        return [name for name in (*self.keys, *self.notes) if name != "position"]

    @property
    def numbers(self) -> list[str]:
        return [*self.counts, *self.estimates]

    @property
    def wholes(self) -> Iterator[tuple[str, list[str]]]:
        """Each count that other counts of its row are parts of."""
        return _relations(self.parts)

    @property
    def bases(self) -> dict[str, str]:
        """The count behind each estimate that rests on only one of its row's."""
        return {name: count for count, names in _relations(self.rests_on) for name in names}

    @property
    def ordering(self) -> str:
        """The keys break any ties, so that a warehouse always gives the same report."""
        columns = dict.fromkeys([*self.order_by, *self.keys])
        return f"order by {', '.join(columns)}" if columns else ""


@dataclass(frozen=True)
class SumTerm:
    """A row of the seed ``report_sums``, which describes each field."""

    sum_name: str
    side: str
    table_name: str
    count_column: str
    slice: str | None = None
    matched_by: str | None = None


@dataclass(frozen=True)
class Item:
    """A table or figure. ``options`` are the pairs of its layout, over those of its table."""

    page: str
    name: str
    title: str
    cohort: str
    unit: str | None
    slice: str | None
    needs: str | None
    table: Layout
    options: Mapping[str, str]

    def columns(self, option: str) -> list[str]:
        return [name for name in self.options.get(option, "").split(",") if name]

    @property
    def sql(self) -> str:
        columns = ", ".join([*self.table.labels, *self.table.numbers])
        where = f"where {self.slice}" if self.slice else ""
        clauses = [f"select {columns}", f"from {self.table.table_name}", where, self.table.ordering]
        return "\n".join(filter(None, clauses))


def _relations(text: str | None) -> Iterator[tuple[str, list[str]]]:
    for relation in filter(None, (text or "").split(";")):
        first, rest = relation.split(":")
        yield first.strip(), rest.split()


def read_sums(connection: Connection) -> list[SumTerm]:
    return [
        SumTerm(**row) for row in records(connection, "from reference.report_sums order by all")
    ]


def read_items(connection: Connection) -> list[Item]:
    layouts = {
        row["table_name"]: Layout(**row | {key: tuple((row[key] or "").split()) for key in _LISTS})
        for row in records(connection, "from reference.report_layouts")
    }
    items = []
    for catalog in (name for name in _CATALOGS if has_table(connection, name)):
        for row in records(connection, f"from {catalog} order by page, position"):
            if (table := layouts.get(row["table_name"])) is None and row["needs"]:
                table = Layout(row["table_name"])
            elif table is None:
                raise EskdError(
                    f"{row['item']} cannot be shown, since nothing says which columns of "
                    f"{row['table_name']} are counts. Add the table to the seed report_layouts."
                )
            pairs = f"{table.layout or ''} {row['layout'] or ''}".split()
            items.append(
                Item(
                    name=row["item"].removeprefix(f"{row['page']} "),
                    table=table,
                    options=dict(pair.split("=") for pair in pairs),
                    **{k: row[k] for k in ("page", "title", "cohort", "unit", "slice", "needs")},
                )
            )
    return items
