"""Reading a file as text. A reader knows a file format, and nothing of the input tables."""

import glob
from abc import ABC, abstractmethod
from array import array
from collections.abc import Callable, Collection, Generator, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import TypeAlias, TypeVar

import duckdb
import pyarrow as pa

from eskd.base.contract import Column
from eskd.base.errors import InputError
from eskd.base.read_settings import MAX_COLUMNS, TableSettings
from eskd.base.sql import Connection, identifier, literal

# A row's fields, and the line on which it starts.
Record: TypeAlias = tuple[int, list[str]]
TitleTest: TypeAlias = Callable[[str], bool]
_Result = TypeVar("_Result")

# How many rows may lie above the header.
HEADER_SEARCH = 30

# What DuckDB raises for a file that a query cannot read.
REFUSALS = (duckdb.InvalidInputException, duckdb.ConversionException)

_BATCH_CELLS = 500_000


@dataclass(frozen=True)
class Source:
    """A file, or a sheet of one. ``name`` is how messages and the manifest show it."""

    path: Path
    name: str
    sheet: str | None = None


class Reader(ABC):
    """``notes`` are for the user: what the reader assumed or passed over.

    ``columns`` has what the caller reads from each position, or is None if it may read anything.
    """

    unit = "line"
    # Whether numbers are as someone wrote them, rather than stored as numbers.
    is_text = False
    # Whether Excel's days count from 1904 in this file.
    is_1904 = False
    columns: Mapping[int, Column] | None = None

    def __init__(
        self,
        connection: Connection,
        source: Source,
        settings: TableSettings,
        is_title: TitleTest | None = None,
    ) -> None:
        self.connection, self.source, self.settings = connection, source, settings
        self.path, self.name = source.path, source.name
        self.is_title = is_title or (lambda _: False)
        self.notes: list[str] = []

    @abstractmethod
    def header(self) -> list[str]: ...

    @abstractmethod
    def queries(self) -> Iterator[str]:
        """Ways to read the rows, the quickest first; the next is tried if DuckDB refuses one.

        Each has a text column ``c0``, ``c1``, ... for each of ``positions``, ``source_row`` (from
        1), and ``row_fault``, which says what is wrong with the row as a whole, if anything is.
        """

    @property
    def positions(self) -> Sequence[int]:
        """The columns that the queries have. A format may leave out those that are not read."""
        return range(len(self.header()))

    @property
    def has_decimal_points(self) -> bool:
        """Whether the file's form shows that a point marks decimals."""
        return True

    def is_written(self, position: int) -> bool:
        return self.is_text

    @contextmanager
    def reading(self, columns: Mapping[int, Column] | None = None) -> Iterator[None]:
        """Queries are good only within this."""
        self.columns = columns
        yield

    def note(self, text: str) -> None:
        if (note := f"{self.name}: {text}") not in self.notes:
            self.notes.append(note)

    def title(self, position: int) -> str:
        """What messages call a column. It is empty for one that is not worth a word."""
        return self.header()[position].strip() or f"number {position + 1} (it has no name)"

    def read(self, use: Callable[[str], _Result]) -> _Result:
        """Call ``use`` with each of the queries in turn, until DuckDB accepts one."""
        refusal, queries = None, self.queries()
        try:
            for query in queries:
                try:
                    return use(query)
                except REFUSALS as error:
                    refusal = str(error).splitlines()[0]
        finally:
            if isinstance(queries, Generator):
                queries.close()
        raise InputError(f"{self.name} cannot be read ({refusal}). Export it again.")

    def direct_query(self) -> str | None:
        """A query straight on the file, with ``c0``, ``c1``, ... as text or dates.

        It has ``source_row`` too if the format can give that cheaply.
        """
        return None

    def lines_of(self, rows: Collection[int]) -> dict[int, int]:
        """Where the user will find each ``source_row``."""
        return {row: row for row in rows}

    def place(self, row: int) -> str:
        return f"{self.name}, {self.unit} {self.lines_of({row})[row]}"

    @property
    def header_place(self) -> str:
        return self.name

    @property
    def path_sql(self) -> str:
        return literal(glob.escape(str(self.path.absolute())))

    def require_few_columns(self, columns: int) -> None:
        if columns > MAX_COLUMNS:
            raise InputError(
                f"{self.name} has {columns:,} columns, and the limit is {MAX_COLUMNS:,}. "
                "Export only those that you need."
            )


class RowsReader(Reader):
    """A reader that goes through the rows in Python, and hands them to DuckDB in batches."""

    _lines: Sequence[int] = ()

    @abstractmethod
    def records(self) -> Iterator[Record]:
        """The rows below the header, with a field for each of ``positions``."""

    def queries(self) -> Iterator[str]:
        width = len(self.positions)
        names = [*(f"c{index}" for index in self.positions), "row_fault", "source_row"]
        schema = pa.schema([(name, pa.string()) for name in names[:-1]] + [(names[-1], pa.int64())])
        self._lines = lines = array("q")
        self._store("create or replace temp table text_rows as", schema.empty_table())
        try:
            records = self.records()
            while batch := list(islice(records, max(1, _BATCH_CELLS // width))):
                rows = [
                    (
                        *(fields + [""] * (width - len(fields)))[:width],
                        _misshapen(fields, width),
                        row,
                    )
                    for row, (_, fields) in enumerate(batch, start=len(lines) + 1)
                ]
                lines.extend(line for line, _ in batch)
                self._store(
                    "insert into text_rows", pa.table(list(zip(*rows, strict=True)), schema=schema)
                )
            yield "select * from text_rows"
        finally:
            self.connection.execute("drop table if exists text_rows")

    def lines_of(self, rows: Collection[int]) -> dict[int, int]:
        if self._lines:
            return {row: self._lines[row - 1] for row in rows}
        numbered = enumerate(islice(self.records(), max(rows, default=0)), start=1)
        return {row: line for row, (line, _) in numbered if row in rows}

    def _store(self, statement: str, rows: pa.Table) -> None:
        self.connection.register("text_batch", rows)
        self.connection.execute(f"{statement} from text_batch")
        self.connection.unregister("text_batch")


class GridReader(RowsReader):
    """A reader of rows among which the header must be found, perhaps below a caption."""

    @abstractmethod
    def grid(self) -> Iterator[Record]:
        """Every row."""

    def header(self) -> list[str]:
        return self._header[1]

    def records(self) -> Iterator[Record]:
        header_line = self._header[0]
        return (record for record in self.grid() if record[0] > header_line)

    @property
    def header_place(self) -> str:
        return f"{self.name}, {self.unit} {self._header[0]}"

    def best_header(self, grid: Iterator[Record]) -> Record | None:
        """The first of the top rows with the most titles in it."""
        filled = (record for record in grid if any(map(str.strip, record[1])))
        if wanted := self.settings.header_line:
            return next((record for record in filled if record[0] == wanted), None)
        return max(islice(filled, HEADER_SEARCH), key=self.titles_in, default=None)

    def titles_in(self, record: Record) -> int:
        return sum(map(self.is_title, record[1][:MAX_COLUMNS]))

    @cached_property
    def _header(self) -> Record:
        header = self.best_header(self.grid())
        if header is None:
            raise InputError(
                f"{self.name} is empty where its header should be. Give it one, or remove it."
            )
        self.require_few_columns(len(header[1]))
        if header[0] > 1 and not self.settings.header_line:
            self.note(f"the header is on {self.unit} {header[0]}, and nothing above it was read.")
        return header


def numbered(query: str) -> str:
    """Adds what ``Reader.queries`` promises to a query straight on a file."""
    return (
        f"select *, row_number() over () as source_row, null::varchar as row_fault from ({query})"
    )


def as_text(column: str, kind: str, decimal: str = ".") -> str:
    """SQL for a value as a file would hold it. The float 71.0 is the id 71, and NaN is a blank."""
    name = identifier(column)
    if kind in ("DOUBLE", "FLOAT"):
        return float_text(name, kind, decimal)
    if kind.startswith("DECIMAL"):
        return f"replace({name}::varchar, '.', {literal(decimal)})"
    if kind == "TIMESTAMP WITH TIME ZONE":
        # Its date depends on a time zone, so conversion must refuse it.
        return f"make_timestamp(epoch_us({name}))::varchar || ' UTC'"
    return f"{name}::varchar"


def float_text(number: str, kind: str, decimal: str = ".") -> str:
    """Past the whole numbers that a float holds exactly, an exponent shows the loss of digits."""
    exact, digits = (2**24, 7) if kind == "FLOAT" else (2**53, 16)
    fraction = f"replace({number}::varchar, '.', {literal(decimal)})"
    return f"""case
        when abs({number}) <= {exact} and {number} = trunc({number}) then {number}::bigint::varchar
        when isnan({number}) then null
        when abs({number}) > {exact}
            then replace(printf('%.{digits}E', {number}), '.', {literal(decimal)})
        else {fraction}
    end"""


def _misshapen(fields: list[str], width: int) -> str | None:
    if len(fields) == width or not any(map(str.strip, fields)):
        return None
    return (
        f"has {len(fields)} fields where the header has {width}. "
        "Add what is missing, or put quotes round a value that holds the separator"
    )
