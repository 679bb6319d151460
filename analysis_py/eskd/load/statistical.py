"""SAS, Stata and SPSS files, a chunk of rows at a time, with value labels in place of codes."""

import warnings
from collections.abc import Iterator
from functools import cached_property
from itertools import count
from typing import Any

import pyreadstat

from eskd.base.errors import InputError
from eskd.base.read_settings import setting
from eskd.load.readers import Record, RowsReader, cell_text

CHUNK_CELLS = 5_000_000

_READ = {
    ".sas7bdat": pyreadstat.read_sas7bdat,
    ".xpt": pyreadstat.read_xport,
    ".dta": pyreadstat.read_dta,
    ".sav": pyreadstat.read_sav,
    ".zsav": pyreadstat.read_sav,
}


class StatisticalReader(RowsReader):
    """A date with a format that pyreadstat knows becomes an ISO date. Any other stays a number."""

    unit = "row"

    def header(self) -> list[str]:
        return list(self._metadata.column_names)

    def records(self) -> Iterator[Record]:
        size = max(1, CHUNK_CELLS // len(self.header()))
        for offset in count(0, size):
            chunk, _ = self._read(row_offset=offset, row_limit=size)
            columns = []
            for name, values in chunk.items():
                labels = self._labels.get(name, {})
                columns.append([cell_text(labels.get(value, value)) for value in values])
            yield from enumerate(map(list, zip(*columns, strict=True)), start=offset + 1)
            if len(columns[0]) < size or offset + size == self._metadata.number_rows:
                return

    @cached_property
    def _metadata(self) -> Any:
        # A transport file does not hold its number of rows, but comes in records of 80 bytes.
        if self.path.suffix.lower() == ".xpt" and self.path.stat().st_size % 80:
            raise InputError(f"{self.name} is not a whole SAS transport file. Copy it again.")
        _, metadata = self._read(metadataonly=True)
        if not metadata.column_names:
            raise InputError(f"{self.name} has no columns. Export it again.")
        self.require_few_columns(len(metadata.column_names))
        return metadata

    @cached_property
    def _labels(self) -> dict[str, dict[Any, str]]:
        """SAS keeps its labels apart, in a catalogue beside the file."""
        if not self.settings.value_labels:
            return {}
        labels = dict(self._metadata.variable_value_labels)
        catalogue = self.path.with_name("formats.sas7bcat")
        if self.path.suffix.lower() in (".sas7bdat", ".xpt") and catalogue.exists():
            formats = self._call(pyreadstat.read_sas7bcat, catalogue)[1].value_labels
            for name, used in self._metadata.original_variable_types.items():
                labels[name] = formats.get((used or "").rstrip(".0123456789"), {})
        return labels

    def _read(self, **options: Any) -> Any:
        return self._call(_READ[self.path.suffix.lower()], self.path, **options)

    def _call(self, read: Any, path: Any, **options: Any) -> Any:
        try:
            with warnings.catch_warnings(action="ignore"):
                return read(path, encoding=self.settings.encoding, output_format="dict", **options)
        except (
            pyreadstat.ReadstatError,
            pyreadstat.PyreadstatError,
            ValueError,
            OverflowError,
        ) as error:
            raise InputError(
                f"{self.name} cannot be read ({error}). Export it again; or, if its text is to "
                f"blame, add {setting('encoding: cp1252')}."
            ) from None
