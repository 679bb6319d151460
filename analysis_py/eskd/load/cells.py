"""The different texts in each column of a file, gathered once for all that is asked of them."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from eskd.load.readers import Reader


@dataclass(frozen=True)
class Cell:
    """The first of ``times`` cells. Only a message finds its line, which may need a second read."""

    reader: Reader
    row: int
    text: str
    times: int

    def __str__(self) -> str:
        return f"{self.text!r} ({self.reader.place(self.row)})"


@dataclass(frozen=True)
class Cells:
    """``rows`` is a query for position, text, first_row and times. The text is trimmed."""

    reader: Reader
    rows: str

    def of(self, positions: Iterable[int], condition: str = "true") -> "Cells":
        among = f"position in (select unnest({list(positions)}::integer[]))"
        return Cells(self.reader, f"from ({self.rows}) where {among} and ({condition})")

    def adding(self, **values: str) -> "Cells":
        added = ", ".join(f"{value} as {name}" for name, value in values.items())
        return Cells(self.reader, f"select *, {added} from ({self.rows})")

    def first(self, condition: str = "true") -> Cell | None:
        query = f"""
            select first_row, text, sum(times) over () from ({self.rows})
            where {condition} order by first_row, position limit 1
        """
        found = self._fetch(query)
        return Cell(self.reader, *found[0]) if found else None

    def columns_where(self, aggregate: str) -> list[int]:
        query = (
            f"select position from ({self.rows}) group by position having {aggregate} order by 1"
        )
        return [position for (position,) in self._fetch(query)]

    def texts(self) -> list[str]:
        return [
            text for (text,) in self._fetch(f"select distinct text from ({self.rows}) order by 1")
        ]

    def _fetch(self, query: str) -> list[tuple[Any, ...]]:
        return self.reader.connection.execute(query).fetchall()


def trimmed(text: str) -> str:
    return rf"regexp_replace({text}, '^[ \t\p{{Zs}}\x{{feff}}]+|[ \t\p{{Zs}}]+$', '', 'g')"


def cells_of(reader: Reader, source: str, fields: dict[int, str]) -> Cells:
    """``fields`` has SQL for the text at each position."""
    return Cells(
        reader,
        f"""
        select position, {trimmed("field")} as text, first_row, times from (
            select position, field, min(source_row) as first_row, count(*) as times from (
                select
                    source_row,
                    unnest({list(fields)}::integer[]) as position,
                    unnest([{", ".join(fields.values())}]::varchar[]) as field
                from ({source}) where row_fault is null
            )
            where field <> '' group by position, field
        )
        """,
    )


@contextmanager
def stored(cells: Cells) -> Iterator[Cells]:
    connection = cells.reader.connection
    connection.execute(f"create or replace temp table file_cells as {cells.rows}")
    try:
        yield Cells(cells.reader, "from temp.file_cells")
    finally:
        connection.execute("drop table temp.file_cells")
