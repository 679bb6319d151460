"""CMS's Dialysis Facility Compare file as it is downloaded, presented as ``facilities``."""

import csv
import gzip
import re
import zlib
from collections.abc import Collection, Iterator
from contextlib import suppress
from pathlib import Path

from eskd.base.errors import InputError
from eskd.load.cells import trimmed
from eskd.load.delimited import DelimitedReader
from eskd.load.readers import Reader
from eskd.load.vocabulary import fold

# Each field's titles. The first two fields mark a file of this family, and the third tells the main
# file from the patient survey that is published beside it.
_TITLES = {
    "profit": ("Profit or Non-Profit",),
    "organization": ("Chain Organization",),
    "stations": ("# of Dialysis Stations",),
    "ccn": ("Provider Number", "Certification Number", "CMS Certification Number (CCN)"),
    "is_chain": ("Chain Owned",),
    "name": ("Facility Name",),
    "state": ("State",),
}
_FIELDS = {fold(title): field for field, titles in _TITLES.items() for title in titles}
_MARKS, _MAIN_MARKS = tuple(_FIELDS)[:2], tuple(_FIELDS)[:3]
_NO_CHAIN = ("INDEPENDENT", "NOT A CHAIN", "STATE OWNED")
_YES, _NO = ("yes", "y", "true"), ("no", "n", "false")
_SNIFFED_BYTES = 20_000
_INNER_QUOTE = re.compile(r'(?<=[^,])"(?=[^,\r\n])')

# By the third and fourth digits of the CCN. A unit may go by its hospital's own number: short-term
# (00-08), critical access (13), long-term (20-22) or children's (33).
_HOSPITAL, _FREESTANDING = "0[0-8]|13|2[0-4]|33|3[5-7]", "2[5-9]"

_COLUMNS = {
    "facility_id": "number",
    "facility_name": "name",
    "state": "state",
    "chain": "case when {is_chain} and upper(organization) not in {no_chain} then organization end",
    "ownership": "profit",
    "hospital_based": (
        f"case when regexp_full_match(number[3:4], '{_HOSPITAL}') then 'yes' "
        f"when regexp_full_match(number[3:4], '{_FREESTANDING}') then 'no' end"
    ),
    "stations": "stations",
}


def is_compare_title(cell: str) -> bool:
    return fold(cell) in _FIELDS


def is_compare_file(path: Path) -> bool:
    """Looks only at the top of the file, since it is asked of every file that has no table."""
    with suppress(OSError, EOFError, zlib.error):
        with (gzip.open if path.suffix.lower() == ".gz" else open)(path, "rb") as file:
            top = file.read(_SNIFFED_BYTES).decode("ascii", "ignore")
        return any(all(mark in fold(line) for mark in _MAIN_MARKS) for line in top.splitlines())
    return False


def compare_reader(file: Reader) -> Reader | None:
    """The reader for a file that has this layout."""
    if isinstance(file, DelimitedReader):
        file = _PublishedText(file.connection, file.source, file.settings, file.is_title)
    return _CompareReader(file) if set(_MARKS) <= set(map(fold, file.header())) else None


class _PublishedText(DelimitedReader):
    """CMS does not double a quote inside a value, as in ``"12 "A" STREET"``.

    A row that is split wrongly here has the wrong number of fields, and is rejected for that.
    """

    def direct_query(self) -> None:
        return None

    def lines(self) -> Iterator[str]:
        for line in super().lines():
            mended = _INNER_QUOTE.sub('""', line)
            yield mended if mended != line and not _is_csv(line) and _is_csv(mended) else line


def _is_csv(line: str) -> bool:
    with suppress(csv.Error):
        return bool(list(csv.reader([line], skipinitialspace=True, strict=True)))
    return False


class _CompareReader(Reader):
    def __init__(self, file: Reader) -> None:
        super().__init__(file.connection, file.source, file.settings)
        self._file, self.notes, self.unit, self.is_text = file, file.notes, file.unit, file.is_text

    def header(self) -> list[str]:
        return list(_COLUMNS)

    def lines_of(self, rows: Collection[int]) -> dict[int, int]:
        return self._file.lines_of(rows)

    def queries(self) -> Iterator[str]:
        fields = ", ".join(
            f"nullif(replace({trimmed(self._field(name))}, chr(160), ' '), '') as {name}"
            for name in _TITLES
        )
        is_chain = "true" if self._file.read(lambda rows: self._flag_is_void(fields, rows)) else ""
        columns = ", ".join(
            value.format(
                is_chain=is_chain or f"coalesce(lower(is_chain), '') not in {_NO}",
                no_chain=_NO_CHAIN,
            )
            + f" as c{index}"
            for index, value in enumerate(_COLUMNS.values())
        )
        for rows in self._file.queries():
            yield f"""
                select {columns}, source_row, coalesce(row_fault, case
                    when lower(is_chain) not in {_YES + _NO}
                        then 'has ' || is_chain || ' for Chain Owned. Write Yes or No'
                    when not regexp_full_match(number, '[0-9A-Z]{{6}}')
                        then 'has the provider number ' || ccn || '. Write its six characters'
                end) as row_fault
                from (
                    -- A spreadsheet drops the leading zero.
                    select *, regexp_replace(upper(ccn), '^([0-9]{{5}})$', '0\\1') as number
                    from (select {fields}, source_row, row_fault from ({rows}))
                )
            """

    def _field(self, name: str) -> str:
        for index, title in enumerate(self._file.header()):
            if _FIELDS.get(fold(title)) == name:
                return f"c{index}"
        raise InputError(
            f"{self._file.header_place}: this looks like Dialysis Facility Compare, but it has no "
            f"column {_TITLES[name][0]}. Use the file as it was downloaded."
        )

    def _flag_is_void(self, fields: str, rows: str) -> bool:
        """In October 2014 Chain Owned repeats the profit status, against the chains' names."""
        said, named = f"lower(is_chain) in {_YES}", f"upper(organization) not in {_NO_CHAIN}"
        ((is_copy, contradictions),) = self.connection.execute(f"""
            select
                bool_and(({said}) = (lower(profit) = 'profit')),
                bool_or({said} and not {named}) and bool_or(not {said} and {named})
            from (select {fields} from ({rows}))
        """).fetchall()
        if is_void := bool(is_copy and contradictions):
            self.notes.append(
                f"{self.name}: Chain Owned only repeats the profit status, so chains were read "
                "from Chain Organization alone."
            )
        return is_void
