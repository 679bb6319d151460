"""Reading the seeds that say what to fit. A workspace may have replaced one, so it is checked."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyRelation

from eskd.base.errors import InputError


@dataclass(frozen=True)
class SeedRow:
    seed: str
    values: dict[str, Any]

    def __getitem__(self, column: str) -> Any:
        return self.values[column]

    def word(self, column: str, known: Collection[str]) -> str:
        if self[column] not in known:
            raise self.refusal(column, f"Use one of: {', '.join(known)}.")
        return str(self[column])

    def words(self, column: str, known: Collection[str]) -> tuple[str, ...]:
        words = tuple(dict.fromkeys((self[column] or "").split()))
        if not words or not set(words) <= set(known):
            raise self.refusal(column, f"List some of: {', '.join(known)}.")
        return words

    def refusal(self, column: str, remedy: str) -> InputError:
        return InputError(
            f"The seed {self.seed} has {column} {self[column] or ''!r} at position "
            f"{self['position']}. {remedy}"
        )


def seed_rows(seed: str, rows: DuckDBPyRelation) -> list[SeedRow]:
    return [SeedRow(seed, row) for row in pa.table(rows.order("position")).to_pylist()]
