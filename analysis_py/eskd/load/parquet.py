"""Parquet, which DuckDB reads itself."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import duckdb

from eskd.base.errors import InputError
from eskd.load.readers import Reader, as_text, numbered


class ParquetReader(Reader):
    unit = "row"

    def header(self) -> list[str]:
        return list(self._types)

    @property
    def positions(self) -> Sequence[int]:
        return super().positions if self.columns is None else sorted(self.columns)

    def direct_query(self) -> str:
        # DuckDB's own row number cannot be had from a file with a column of that name.
        if "file_row_number" in map(str.lower, self._types):
            return self._select(keep="DATE")
        return self._select(keep="DATE", more=", file_row_number + 1 as source_row")

    def queries(self) -> Iterator[str]:
        yield numbered(self._select())

    def _select(self, keep: str = "VARCHAR", more: str = "") -> str:
        names = [f"c{index}" for index in range(len(self._types))]
        kinds = list(self._types.values())
        values = [
            f"c{at}" if kinds[at] == keep else f"{as_text(f'c{at}', kinds[at])} as c{at}"
            for at in self.positions
        ]
        return f"select {', '.join(values)}{more} from {self._scan} as file({', '.join(names)})"

    @property
    def _scan(self) -> str:
        return f"read_parquet({self.path_sql}, hive_partitioning = false)"

    @cached_property
    def _types(self) -> dict[str, str]:
        try:
            described = self.connection.execute(f"describe from {self._scan}").fetchall()
        except duckdb.Error:
            raise InputError(f"{self.name} is not a whole Parquet file. Export it again.") from None
        self.require_few_columns(len(described))
        return {name: kind for name, kind, *_ in described}
