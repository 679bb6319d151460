"""What the report shows: its pages, their items, and the layout of each item's table."""

import re
import shlex
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import duckdb

from eskd.base.sql import Connection, identifier, records
from eskd.report.formulas.names import is_amount

CATALOGS = ("analysis.core_catalog", "studies.catalog", "adr.catalog")
REPORT_SEEDS = tuple(f"reference.report_{name}" for name in ("layouts", "pages", "sums", "wording"))


@dataclass(frozen=True)
class Page:
    """``name`` is that of its files. ``text`` is its author's, as HTML."""

    name: str
    title: str
    summary: str = ""
    is_reference: bool = False
    text: str = ""


@dataclass(frozen=True)
class Layout:
    """A row of the seed ``report_layouts``, which describes each field.

    ``source`` is SQL for the rows to show, where that is more than the table's name.
    """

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
    source: str | None = None

    @property
    def labels(self) -> list[str]:
        return [name for name in (*self.keys, *self.notes) if name != "position"]

    @property
    def numbers(self) -> list[str]:
        return [*self.counts, *self.estimates]

    @property
    def counted(self) -> list[str]:
        """The counts, shown or not. A guard may be person-years, which are never rounded."""
        return [*self.counts, *(name for name in self.guards if not is_amount(name))]

    @property
    def wholes(self) -> Iterator[tuple[str, list[str]]]:
        """Each count that other counts of its row are parts of."""
        return _relations(self.parts)

    @property
    def bases(self) -> dict[str, list[str]]:
        """The counts behind each estimate that rests on only some of its row's."""
        bases: dict[str, list[str]] = {}
        for count, names in _relations(self.rests_on):
            for name in names:
                bases.setdefault(name, []).append(count)
        return bases

    def pools_years(self, pool: str | None) -> bool:
        """Patients who are counted again each year do not add up, which `pool: bands` says."""
        usual = "years" if "year" in self.sums_over else "bands"
        return "year" in self.keys and (pool or usual) == "years"

    @property
    def ordering(self) -> str:
        """The keys break any ties, so that a warehouse always gives the same report."""
        columns = dict.fromkeys(map(_in_sql, [*self.order_by, *self.keys]))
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
class Pooling:
    """``labels`` gives the period or band that each value of ``column`` joins. Bands of a `level`
    are ``within`` one characteristic.
    """

    column: str
    labels: Mapping[int | str, str]
    within: str | None = None

    @property
    def periods(self) -> int:
        return len(set(self.labels.values()))


@dataclass(frozen=True)
class Item:
    """A table or figure. ``options`` are the pairs of its layout, over those of its table.

    ``number`` is shown before the title. ``text`` is its author's, as HTML. With ``pooling``, the
    table's source pools the rows of the slice.
    """

    page: str
    name: str
    title: str
    cohort: str
    unit: str | None
    slice: str | None
    needs: str | None
    table: Layout
    options: Mapping[str, str]
    number: str | None = None
    position: int = 0
    text: str = ""
    pooling: Pooling | None = None

    @property
    def condition(self) -> str | None:
        """SQL that picks its rows from its table's source."""
        return None if self.pooling else self.slice

    @property
    def lead(self) -> str:
        """Its main figure: the one that is drawn, or else one that its table shows."""
        drawn = [self.options.get(role, "") for role in ("colour", "y", "x")]
        names = [*(drawn if self.options.get("chart") else ()), *self.columns("show")[::-1]]
        return next(
            (name for name in (*names, *self.table.numbers) if name in self.table.numbers), ""
        )

    @property
    def shown(self) -> list[str]:
        """The columns that its layout chooses, or else all its numbers."""
        return self.columns("show") or list(self.table.numbers)

    @property
    def pools_years(self) -> bool:
        return self.table.pools_years(self.options.get("pool"))

    def columns(self, option: str) -> list[str]:
        return [name for name in self.options.get(option, "").split(",") if name]

    @property
    def sql(self) -> str:
        columns = ", ".join(map(_in_sql, [*self.table.labels, *self.table.numbers]))
        where = f"where {self.condition}" if self.condition else ""
        source = self.table.source or self.table.table_name
        clauses = [f"select {columns}", f"from {source}", where, self.table.ordering]
        return "\n".join(filter(None, clauses))


def relations_text(given: Mapping[str, Sequence[str]]) -> str:
    """A layout's ``parts`` or ``rests_on``. Names are quoted if they need it."""
    return "; ".join(f"{shlex.quote(first)}: {shlex.join(rest)}" for first, rest in given.items())


def _relations(text: str | None) -> Iterator[tuple[str, list[str]]]:
    for relation in filter(str.strip, (text or "").split(";")):
        first, rest = relation.split(":")
        yield shlex.split(first)[0], shlex.split(rest)


def read_sums(connection: Connection) -> list[SumTerm]:
    return [
        SumTerm(**row) for row in records(connection, "from reference.report_sums order by all")
    ]


def _in_sql(column: str) -> str:
    """In quotes only where it needs them, since the page shows the SQL."""
    is_plain = re.fullmatch(r"[a-z_][a-z0-9_]*", column) and column not in _reserved_words()
    return column if is_plain else identifier(column)


@cache
def _reserved_words() -> set[str]:
    query = "from duckdb_keywords() where keyword_category in ('reserved', 'type_function')"
    with duckdb.connect() as connection:
        return {word for word, _ in connection.sql(query).fetchall()}
