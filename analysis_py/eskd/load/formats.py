"""Choosing the reader for a file."""

from eskd.base.errors import InputError
from eskd.base.read_settings import TableSettings
from eskd.base.sql import Connection
from eskd.load.delimited import DelimitedReader
from eskd.load.parquet import ParquetReader
from eskd.load.rate_tables import rate_reader
from eskd.load.readers import Reader, Source, TitleTest
from eskd.load.workbooks import WORKBOOK_SUFFIXES, SheetReader, is_workbook

_TEXT = (".csv", ".tsv", ".tab", ".psv", ".txt", ".gz")
_STATISTICAL = (".sas7bdat", ".xpt", ".dta", ".sav", ".zsav")


def open_reader(
    connection: Connection,
    source: Source,
    settings: TableSettings,
    is_title: TitleTest | None = None,
) -> Reader:
    """``is_title`` helps to find a header that has a caption above it."""
    suffix, arguments = source.path.suffix.lower(), (connection, source, settings, is_title)
    if is_workbook(source.path):
        return SheetReader(*arguments)
    if suffix in (*_TEXT, ".xls"):
        text = DelimitedReader(*arguments)
        return rate_reader(text) or text
    if suffix == ".parquet":
        return ParquetReader(*arguments)
    if suffix in _STATISTICAL:
        from eskd.load.statistical import StatisticalReader

        return StatisticalReader(*arguments)
    known = ", ".join([*_TEXT, ".parquet", *WORKBOOK_SUFFIXES, *_STATISTICAL])
    raise InputError(f"{source.name} is in a format that cannot be read. Use one of: {known}.")
