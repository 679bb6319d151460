"""What a workbook of either format gives: the cells that hold something, and nothing between."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Protocol, TypeAlias

from eskd.load.display_formats import Display


@dataclass(frozen=True)
class CellError:
    """An error such as #N/A, or with no text a formula that was never worked out."""

    text: str = ""


Value: TypeAlias = str | float | bool | CellError
# A row's number, from 1, and its filled cells by their positions, from 0.
Row: TypeAlias = tuple[int, dict[int, tuple[Value, Display]]]


@dataclass
class Sheet:
    """``merged`` has the first and last row and position of each range, once ``rows`` has ended."""

    rows: Iterator[Row]
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)


class Workbook(Protocol):
    is_1904: bool
    sheet_names: list[str]

    def sheet(self, name: str) -> Sheet: ...

    def close(self) -> None: ...
