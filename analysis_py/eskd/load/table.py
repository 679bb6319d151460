"""Loading the files of one input table, and setting aside the rows that cannot be read."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from eskd.base.contract import Column, Table
from eskd.base.read_settings import TableSettings
from eskd.base.sql import Connection, count, identifier, literal
from eskd.load import direct
from eskd.load.conventions import Placed, survey
from eskd.load.convert import column_type, convert_query, fault, inferred_type, is_mostly_numbers
from eskd.load.facility_compare import compare_reader, is_compare_title
from eskd.load.formats import open_reader
from eskd.load.mapping import map_header, title_test
from eskd.load.readers import Reader, Source


@dataclass(frozen=True)
class Rejection:
    file: str
    line: int
    column_name: str | None
    value: str | None
    reason: str


@dataclass
class LoadedFile:
    """A file whose rows came from the last build is opened only if a message needs its lines."""

    path: Path
    open: Callable[[], Reader]
    rows_read: int = 0
    rows_loaded: int = 0
    rows_rejected: int = 0
    blank_rows: int = 0
    is_in_draft: bool = True

    @cached_property
    def reader(self) -> Reader:
        return self.open()


def draft_of(name: str) -> str:
    """Tables keep this name until every file has loaded."""
    return f"raw.{name}_draft"


@dataclass
class TableLoader:
    """Fills the table's draft. The user's own columns are ``extra_0`` and so on until the end."""

    connection: Connection
    table: Table
    settings: TableSettings
    files: dict[str, LoadedFile] = field(default_factory=dict)
    extras: dict[str, tuple[str, Column]] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.draft = draft_of(self.table.name)
        columns = ", ".join(f"{c.name} {column_type(c)}" for c in self.table.columns)
        self.connection.execute(
            f"create or replace table {self.draft} ({columns}, source_file varchar, "
            "source_row bigint, is_blank boolean, "
            "faults struct(column_name varchar, value varchar, reason varchar)[])"
        )

    def add(self, source: Source) -> None:
        self.add_reader(self._open(source), source.path)

    def add_loaded(self, source: Source, schema: str, blank_rows: int) -> None:
        """Copy the file's rows from the schema ``raw`` of an earlier build."""
        values, rows = ["loaded.*", "false as is_blank"], f"{schema}.{self.table.name} as loaded"
        if self.table.keeps_other_columns:
            for name in self.connection.sql(f"from {schema}.patient_extras").columns[1:]:
                alias, column = self._extra(name)
                values.append(f"own.{identifier(name)}::{column_type(column)} as {alias}")
            rows += f" join {schema}.patient_extras as own using (patient_id)"
        copied = count(
            self.connection,
            f"insert into {self.draft} by name select {', '.join(values)} from {rows} "
            f"where loaded.source_file = {literal(source.name)} order by loaded.source_row",
        )
        self.files[source.name] = LoadedFile(
            source.path, lambda: self._open(source), copied, blank_rows=blank_rows
        )

    def add_counted(self, source: Source, rows: int) -> None:
        """Note a file that another engine has read, and found no fault in."""
        self.files[source.name] = LoadedFile(
            source.path, lambda: self._open(source), rows, rows, is_in_draft=False
        )

    def _open(self, source: Source) -> Reader:
        is_title = title_test(self.table, self.settings)
        if self.table.name != "facilities":
            return open_reader(self.connection, source, self.settings, is_title)
        reader = open_reader(
            self.connection, source, self.settings, lambda c: is_title(c) or is_compare_title(c)
        )
        return compare_reader(reader) or reader

    def add_reader(self, reader: Reader, path: Path) -> None:
        name = reader.name
        mapping = map_header(self.table, reader.header(), self.settings, reader.header_place)
        if mapping.unread:
            known = ", ".join(column.name for column in self.table.columns)
            self.warnings.append(
                f"{name}: these columns were not read: {', '.join(mapping.unread)}. "
                f"The table has: {known}."
            )
        named = [(column.name, column) for column in self.table.columns]
        columns = [(alias, column, mapping.positions.get(alias)) for alias, column in named]
        columns += [(*self._extra(extra), mapping.positions[extra]) for extra in mapping.extras]
        self.files[name] = LoadedFile(path, lambda: reader, self._insert(reader, columns))
        self.warnings += reader.notes

    def _insert(self, reader: Reader, columns: list[Placed]) -> int:
        if direct.applies(columns, self.settings):
            rows = direct.insert_directly(reader, self.draft, columns, self.table.rules)
            if rows is not None:
                return rows
        insert = f"insert into {self.draft} by name select *, {literal(reader.name)} as source_file"

        def convert(source: str) -> int:
            conventions = survey(reader, source, columns)
            query = convert_query(source, columns, self.table.rules, self.settings, conventions)
            return count(self.connection, f"{insert} from ({query})")

        return reader.read(convert)

    def set_aside_bad_rows(self) -> list[Rejection]:
        """Remove blank and unreadable rows from the draft, and count what each file gave."""
        if self.table.key:
            self._mark_repeated_keys()
        rejections = []
        for name, file in self.files.items():
            if not file.is_in_draft:
                continue
            rows = f"{self.draft} where source_file = {literal(name)}"
            blank = count(self.connection, f"delete from {rows} and is_blank")
            file.blank_rows += blank
            file.rows_read -= blank
            faults = self.connection.execute(
                f"select source_row, unnest(faults, recursive := true) from {rows} "
                "and faults is not null order by 1, 2"
            ).fetchall()
            lines = file.reader.lines_of({row for row, *_ in faults}) if faults else {}
            rejections += [Rejection(name, lines[row], *rest) for row, *rest in faults]
            file.rows_rejected = count(self.connection, f"delete from {rows} and faults not null")
            file.rows_loaded = count(self.connection, f"select count(*) from {rows}")
        for column in ("is_blank", "faults"):
            self.connection.execute(f"alter table {self.draft} drop column {column}")
        return rejections

    def move_extras_to(self, name: str) -> None:
        """Give the user's own columns their names and types, in a table of their own."""
        selected = ["patient_id"]
        for alias, column in self.extras.values():
            kind = column_type(column)
            if column.name not in self.settings.types:
                query = (
                    f"select {inferred_type(alias)}, {is_mostly_numbers(alias)} from {self.draft}"
                )
                ((kind, has_strays),) = self.connection.execute(query).fetchall()
                if has_strays:
                    self.warnings.append(
                        f"The column {column.name} of {self.table.name} is read as text, because "
                        "some of its values are not numbers. Say which it is with "
                        f"`types: {{{column.name}: number}}` or `text` under "
                        f"`tables: {self.table.name}:` in eskd.yml."
                    )
            selected.append(f"{alias}::{kind} as {identifier(column.name)}")
        self.connection.execute(
            f"create or replace table {draft_of(name)} as "
            f"select {', '.join(selected)} from {self.draft}"
        )
        for alias, _ in self.extras.values():
            self.connection.execute(f"alter table {self.draft} drop column {alias}")

    def place(self, file: str, row: int) -> str:
        return self.files[file].reader.place(row)

    def _extra(self, name: str) -> tuple[str, Column]:
        if name.lower() not in self.extras:
            is_number = self.settings.types.get(name) == "number"
            alias, column = (
                f"extra_{len(self.extras)}",
                Column(name, "number" if is_number else "note"),
            )
            self.connection.execute(f"alter table {self.draft} add {alias} {column_type(column)}")
            self.extras[name.lower()] = alias, column
        return self.extras[name.lower()]

    def _mark_repeated_keys(self) -> None:
        """Every row of a repeated key is rejected: keeping the first would depend on row order."""
        key = ", ".join(self.table.key)
        same_key = " and ".join(f"draft.{name} = repeated.{name}" for name in self.table.key)
        repeated = fault(
            literal(key), "repeated.shown", literal("is on more than one row. Keep one of them")
        )
        self.connection.execute(f"""
            update {self.draft} as draft set faults = list_append(faults, {repeated})
            from (
                select {key}, concat_ws(', ', {key}) as shown
                from {self.draft} group by {key} having count(*) > 1
            ) as repeated
            where {same_key}
        """)
