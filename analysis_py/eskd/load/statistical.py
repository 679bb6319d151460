"""SAS, Stata and SPSS files. Only the columns in use are read, and DuckDB converts them."""

import warnings
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property
from io import BytesIO
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyreadstat

from eskd.base.contract import Column
from eskd.base.errors import InputError
from eskd.base.read_settings import setting
from eskd.base.sql import literal
from eskd.load.display_formats import (
    Display,
    format_name,
    sas_display,
    spss_display,
    stata_display,
)
from eskd.load.readers import Reader
from eskd.load.sas_transport import RECORD_BYTES, transport_parts
from eskd.load.statistical_values import Variable
from eskd.load.value_labels import catalogues_for, labels_to_read

# pyreadstat holds a chunk in memory, and passes over all the earlier rows to reach it. So the
# chunks of a large file grow with it, which keeps the time in proportion.
CHUNK_CELLS = 10_000_000
MOST_CHUNKS = 16

_FORMATS = {
    ".sas7bdat": (pyreadstat.read_sas7bdat, sas_display),
    ".xpt": (pyreadstat.read_xport, sas_display),
    ".dta": (pyreadstat.read_dta, stata_display),
    ".sav": (pyreadstat.read_sav, spss_display),
    ".zsav": (pyreadstat.read_sav, spss_display),
}
_TYPES = {"string": pa.string(), "float": pa.float32()}
_KINDS = {"string": "VARCHAR", "float": "FLOAT"}
_ROWS = "temp.statistical_rows"


class StatisticalReader(Reader):
    unit = "row"

    def header(self) -> list[str]:
        return list(self._metadata.column_names)

    @property
    def positions(self) -> Sequence[int]:
        return super().positions if self.columns is None else sorted(self.columns)

    @contextmanager
    def reading(self, columns: Mapping[int, Column] | None = None) -> Iterator[None]:
        try:
            with super().reading(columns):
                yield
        finally:
            self.connection.execute(f"drop table if exists {_ROWS}")
            vars(self).pop("_variables", None)

    def direct_query(self) -> str:
        values = [
            f"{v.date if v.is_whole_day else v.text(self.settings)} as c{at}"
            for at, v in self._variables.items()
        ]
        is_bad = " or ".join(v.is_bad_date for v in self._variables.values() if v.date) or "false"
        row = f"case when {is_bad} then error('not plain') else source_row end as source_row"
        return f"select {', '.join(values)}, {row} from {_ROWS}"

    def queries(self) -> Iterator[str]:
        values = [f"{v.text(self.settings)} as c{at}" for at, v in self._variables.items()]
        # Conversion refuses a bad value in a column of dates, but takes any in the user's own.
        faults = [
            f"case when {v.is_bad_date} then {literal(_bad_date(self.title(at), v))} end"
            for at, v in self._variables.items()
            if v.date and v.column and v.column.kind != "date"
        ]
        fault = f"coalesce({', '.join([*faults, 'null::varchar'])}) as row_fault"
        yield f"select {', '.join(values)}, source_row, {fault} from {_ROWS}"

    @cached_property
    def _variables(self) -> dict[int, Variable]:
        """Stores the rows as well, since what the labels are good for depends on the values."""
        names, metadata = self.header(), self._metadata
        self._store({at: names[at] for at in self.positions})
        variables = {}
        for at in self.positions:
            kind = _KINDS.get(metadata.readstat_variable_types[names[at]], "DOUBLE")
            written = metadata.original_variable_types[names[at]] or ""
            display = Display() if kind == "VARCHAR" else _FORMATS[self._suffix][1](written)
            column = None if self.columns is None else self.columns[at]
            variable = variables[at] = Variable(f"v{at}", kind, written, display, column)
            if labels := self._labels.get(names[at]):
                values = self.connection.execute(
                    f"select {variable.stored_text} from (select distinct v{at} from {_ROWS}) "
                    f"where v{at}::varchar <> '' order by v{at}"
                ).fetchall()
                by_text = {_stored_text(value): label for value, label in labels.items()}
                variable.labels = labels_to_read(self, at, by_text, [text for (text,) in values])
        return variables

    def _store(self, names: dict[int, str]) -> None:
        blanked: Counter[int] = Counter()
        for offset, (chunk, metadata) in self._chunks(list(names.values())):
            columns = {}
            for at, name in names.items():
                columns[f"v{at}"], declared = self._column(name, chunk.pop(name), metadata)
                blanked[at] += declared
            length = len(columns[f"v{at}"])
            columns["source_row"] = np.arange(offset + 1, offset + length + 1)
            self.connection.register("statistical_chunk", pa.table(columns))
            statement = (
                f"insert into {_ROWS}" if offset else f"create or replace temp table {_ROWS} as"
            )
            self.connection.execute(f"{statement} from statistical_chunk")
            self.connection.unregister("statistical_chunk")
        if counts := [f"{self.title(at)} ({times:,})" for at, times in blanked.items() if times]:
            self.note(
                "values that the file itself marks as missing, such as .a or a code for not known, "
                f"were read as blank in {', '.join(counts)}."
            )

    def _chunks(self, names: list[str]) -> Iterator[tuple[int, Any]]:
        """What pyreadstat gives for each, after the number of rows before it."""
        size, rows = max(1, CHUNK_CELLS // len(names)), self._metadata.number_rows
        if self._suffix == ".xpt":
            row_bytes = max(1, sum(self._metadata.variable_storage_width.values()))
            for offset, part in transport_parts(self.path, self.name, row_bytes, size):
                yield offset, self._read(part, usecols=names)
            return
        size = max(size, -(-(rows or 0) // MOST_CHUNKS))
        for offset in count(0, size):
            chunk = self._read(self.path, usecols=names, row_offset=offset, row_limit=size)
            is_last = len(chunk[0][names[0]]) < size or offset + size == rows
            yield offset, chunk
            if is_last:
                return

    def _column(self, name: str, values: list[Any], metadata: Any) -> tuple[pa.Array, int]:
        """The values, and how many of them were missing values of the user's own."""
        kind, blank = metadata.readstat_variable_types[name], None
        if name in metadata.missing_user_values or name in metadata.missing_ranges:
            blank, spans = values.count(None), metadata.missing_ranges.get(name, ())
            values = [None if _is_declared_missing(v, kind, spans) else v for v in values]
        array = pa.array(values, _TYPES.get(kind, pa.float64()))
        width = metadata.variable_storage_width[name]
        if kind == "double" and self._suffix in (".sas7bdat", ".xpt") and 2 < width < 8:
            numbers = _as_typed(array.to_numpy(zero_copy_only=False), width)
            array = pa.array(numbers, from_pandas=True)
        return array, 0 if blank is None else array.null_count - blank

    @property
    def _suffix(self) -> str:
        return self.path.suffix.lower()

    @cached_property
    def _metadata(self) -> Any:
        if self._suffix == ".xpt" and self.path.stat().st_size % RECORD_BYTES:
            raise InputError(f"{self.name} is not a whole SAS transport file. Copy it again.")
        _, metadata = self._read(self.path, metadataonly=True)
        if not metadata.column_names:
            raise InputError(f"{self.name} has no columns. Export it again.")
        self.require_few_columns(len(metadata.column_names))
        return metadata

    @cached_property
    def _labels(self) -> dict[str, dict[Any, str]]:
        """SAS keeps its labels apart, in catalogues."""
        if not self.settings.value_labels:
            return {}
        if self._suffix not in (".sas7bdat", ".xpt"):
            return dict(self._metadata.variable_value_labels)
        formats: dict[str, dict[Any, str]] = {}
        for path in catalogues_for(self.path):
            try:
                found = self._call(pyreadstat.read_sas7bcat, path, path.name)[1].value_labels
                formats |= {format_name(name): labels for name, labels in found.items()}
            except InputError as error:
                self.note(f"some value labels may be lacking, because {error}")
        used = self._metadata.original_variable_types
        return {name: formats.get(format_name(written or ""), {}) for name, written in used.items()}

    def _read(self, file: Path | BytesIO, **options: Any) -> Any:
        options |= {} if self._suffix == ".xpt" else {"user_missing": True}
        read = _FORMATS[self._suffix][0]
        return self._call(read, file, self.name, disable_datetime_conversion=True, **options)

    def _call(self, read: Any, file: Path | BytesIO, name: str, **options: Any) -> Any:
        try:
            with warnings.catch_warnings(action="ignore"):
                return read(file, encoding=self.settings.encoding, output_format="dict", **options)
        except (
            pyreadstat.ReadstatError,
            pyreadstat.PyreadstatError,
            ValueError,
            OverflowError,
        ) as error:
            remedy = "Export or copy it again"
            if any(word in str(error) for word in ("encoding", "codec", "character set")):
                remedy = f"Name its encoding, as with {setting('encoding: cp1252')}"
            raise InputError(f"{name} cannot be read ({error}). {remedy}.") from None


def _bad_date(title: str, variable: Variable) -> str:
    return (
        f"has a number in {title} that is no date in its format {variable.written_format}. Correct "
        "it, or name the column with `ignore:` under the table in eskd.yml"
    )


def _stored_text(value: object) -> str:
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)


def _is_declared_missing(value: Any, kind: str, spans: Sequence[dict[str, Any]]) -> bool:
    """SAS and Stata have letters such as .a among their numbers, and SPSS has ranges."""
    if value is None or (isinstance(value, str) and kind != "string"):
        return True
    return any(span["lo"] <= value <= span["hi"] for span in spans)


def _as_typed(numbers: np.ndarray, width: int) -> np.ndarray:
    """SAS cuts a number to its LENGTH, so that 3.14 in 4 bytes is 3.1399994.

    Gives the number with the fewest decimals that would be cut to the same.
    """
    lost = np.spacing(np.abs(numbers)) * 256.0 ** (8 - width)
    typed = numbers
    for decimals in range(2 * width, -1, -1):
        rounded = np.round(numbers, decimals)
        excess = np.abs(rounded) - np.abs(numbers)
        typed = np.where((excess >= 0) & (excess < lost), rounded, typed)
    return typed
