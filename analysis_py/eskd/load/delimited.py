"""CSV and its relatives, plain or gzipped, in any usual separator and encoding."""

import codecs
import csv
import gzip
import io
import re
import zlib
from collections import deque
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property, partial
from itertools import islice
from typing import IO, cast

from eskd.base.contract import Column
from eskd.base.errors import InputError
from eskd.base.read_settings import MAX_LINE_BYTES, setting
from eskd.base.sql import literal
from eskd.load.readers import HEADER_SEARCH, GridReader, Record, numbered

SEPARATORS = ",;\t|"

# How many rows show what the last field of a whole line looks like.
_SAMPLE_ROWS = 1000

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


class DelimitedReader(GridReader):
    is_text = True
    _last_bytes = b""

    @property
    def has_decimal_points(self) -> bool:
        return self._separator == ","

    @contextmanager
    def reading(self, columns: Mapping[int, Column] | None = None) -> Iterator[None]:
        with super().reading(columns):
            self._check_the_end()
            yield

    def grid(self) -> Iterator[Record]:
        """Empty lines are skipped, so that rows are numbered as DuckDB numbers them."""
        return (record for record in self._split(self._separator, strict=True) if record[1])

    def direct_query(self) -> str | None:
        if self._encoding != "utf-8" or self._header[0] > 1 or self._has_spaced_quotes():
            return None
        types = ", ".join(f"c{index}: 'varchar'" for index in range(len(self.header())))
        # No field is null, or DuckDB would let a row have too many if the last were empty.
        return (
            f"select * from read_csv({self.path_sql}, columns = {{{types}}}, auto_detect = false, "
            f"header = true, delim = {literal(self._separator)}, quote = '\"', escape = '\"', "
            "nullstr = chr(1), strict_mode = true, hive_partitioning = false, "
            f"compression = '{'gzip' if self._is_gzipped else 'none'}')"
        )

    def queries(self) -> Iterator[str]:
        if direct := self.direct_query():
            yield numbered(direct)
        # DuckDB stops at the first misshapen row. Python's reader goes on, and names them all.
        yield from super().queries()

    def lines(self) -> Iterator[str]:
        encoding = "utf-8-sig" if self._encoding == "utf-8" else self._encoding
        with io.TextIOWrapper(self._open(), encoding, newline="") as file:
            for number, line in enumerate(iter(partial(file.readline, MAX_LINE_BYTES + 1), ""), 1):
                if len(line) > MAX_LINE_BYTES:
                    raise self._too_long(number)
                yield line

    def _split(self, separator: str, *, strict: bool) -> Iterator[Record]:
        csv.field_size_limit(MAX_LINE_BYTES)
        line = 1
        reader = csv.reader(self.lines(), delimiter=separator, skipinitialspace=True, strict=strict)
        try:
            for fields in reader:
                yield line, fields
                line = reader.line_num + 1
        except csv.Error as error:
            raise InputError(
                f"{self.name}, line {line}: this is not valid CSV ({error}). Close the quotes, "
                "and double any quote inside a value."
            ) from None

    def _check_the_end(self) -> None:
        """Many whole files lack the last line end, so the last value must look short as well."""
        at = len(self.header()) - 1
        is_ended = self._last_bytes.rstrip(b"\0").endswith((b"\n", b"\r", b'"'))
        if is_ended or (self.columns is not None and at not in self.columns):
            return
        ((number, line),) = deque(enumerate(self.lines(), start=1), maxlen=1)
        last = line.rpartition(self._separator)[2].strip()
        shapes = {
            _shape(fields[at].strip())
            for start, fields in islice(self.records(), _SAMPLE_ROWS)
            if len(fields) == at + 1 and start < number
        }
        longer = {shape for shape in shapes - {_shape(last)} if shape.startswith(_shape(last))}
        if not longer:
            return
        found = (
            f"{self.name}, line {number}: the file stops at {last!r} with no line end, where other "
            f"rows have longer values of {self.title(at)}, so it may have been cut off. Copy it "
            "again, or end the line if it is whole."
        )
        is_date = self.columns is not None and self.columns[at].kind == "date"
        if is_date and last and len(shapes - {""}) == 1:
            raise InputError(found)
        self.notes.append(found)

    @cached_property
    def _separator(self) -> str:
        def merit(separator: str) -> tuple[int, int]:
            header = self.best_header(self._split(separator, strict=False))
            return (self.titles_in(header), len(header[1])) if header else (0, 0)

        return self.settings.separator or max(SEPARATORS, key=merit)

    def _has_spaced_quotes(self) -> bool:
        return any(
            f'{self._separator} "' in line for line in islice(self.lines(), 10 * HEADER_SEARCH)
        )

    @cached_property
    def _is_gzipped(self) -> bool:
        with self.path.open("rb") as file:
            return file.read(2) == b"\x1f\x8b"

    def _open(self) -> IO[bytes]:
        return cast(IO[bytes], gzip.open(self.path) if self._is_gzipped else self.path.open("rb"))

    def _chunks(self) -> Iterator[bytes]:
        try:
            with self._open() as file:
                end = b""
                for chunk in iter(partial(file.read, MAX_LINE_BYTES), b""):
                    end = end[-4:] + chunk[-4:]
                    yield chunk
                self._last_bytes = end
        except (EOFError, gzip.BadGzipFile, zlib.error):
            raise InputError(f"{self.name} is not a whole gzip file. Copy it again.") from None

    @cached_property
    def _encoding(self) -> str:
        start = next(self._chunks(), b"")
        declared = next((name for mark, name in _MARKS.items() if start.startswith(mark)), None)
        if not declared and b"\0" in start[:2]:
            declared = "utf-16-be" if start[0] == 0 else "utf-16-le"
        # Valid UTF-8 is read as such, so that a code page set for other files does not garble it.
        if not declared and self.settings.encoding and self._first_bad_line("utf-8"):
            declared = self.settings.encoding
        encoding = (declared or "utf-8").removesuffix("-sig")
        line = self._first_bad_line(encoding)
        if line is None:
            return encoding
        # Valid UTF-8 beyond ASCII is never chance, so such a file is damaged, or joined from two.
        is_mixed = any(not chunk.decode("utf-8", "ignore").isascii() for chunk in self._chunks())
        if declared or is_mixed or self._first_bad_line("cp1252"):
            raise InputError(
                f"{self.name}, line {line}: this is not {encoding.upper()} text. Save the file as "
                f"UTF-8, or name its encoding, as with {setting('encoding: cp1250')}."
            )
        self.notes.append(
            f"{self.name} is not UTF-8 (see line {line}), and was read as Western European Windows "
            f"text. Confirm or correct that with {setting('encoding: cp1252')}."
        )
        return "cp1252"

    def _first_bad_line(self, encoding: str) -> int | None:
        if encoding == "utf-8" and all(c.isascii() and b"\n" in c for c in self._chunks()):
            return None
        decoder, lines = codecs.getincrementaldecoder(encoding)(), 1
        try:
            for chunk in self._chunks():
                text = decoder.decode(chunk)
                if len(chunk) == MAX_LINE_BYTES and "\n" not in text and "\r" not in text:
                    raise self._too_long(lines)
                lines += text.count("\n")
            decoder.decode(b"", final=True)
        except UnicodeDecodeError as error:
            return lines + error.object[: error.start].count(b"\n")
        except UnicodeError:
            return lines
        return None

    def _too_long(self, line: int) -> InputError:
        return InputError(
            f"{self.name}, line {line}: the line is longer than the limit of {MAX_LINE_BYTES:,} "
            "bytes. Check that the file is CSV."
        )


def _shape(text: str) -> str:
    return re.sub(r"\d", "0", text)
