"""Rows on their way out: from a query, to a terminal or to JSON. Long lists are never held."""

import json
import math
import sys
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from eskd.base.sql import Connection

Row = dict[str, Any]

NOT_AVAILABLE = "not available"


def each_row(connection: Connection, query: str) -> Iterator[Row]:
    """The query runs when the first row is asked for. Finish it before starting another."""
    result = connection.execute(query)
    names = [name for name, *_ in result.description or ()]
    while rows := result.fetchmany(10_000):
        yield from (dict(zip(names, row, strict=True)) for row in rows)


def aligned(rows: Iterable[Sequence[object]]) -> list[str]:
    """Indented columns. A null is blank."""
    cells = [["" if cell is None else str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]


def printable(text: str) -> str:
    """The text with anything that would steer a terminal written as an escape."""
    if text.isprintable():
        return text
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def print_lines(lines: Iterable[str]) -> None:
    for line in lines:
        print(printable(line))


def print_json(value: Row) -> None:
    sys.stdout.writelines(_json_pieces(value))
    print()


def _json_pieces(value: Any) -> Iterator[str]:
    if isinstance(value, dict):
        yield "{"
        for place, (name, member) in enumerate(value.items()):
            yield f"{', ' if place else ''}{json.dumps(name)}: "
            yield from _json_pieces(member)
        yield "}"
    elif isinstance(value, list | Iterator):
        yield "["
        for place, item in enumerate(value):
            yield ",\n" if place else "\n"
            yield from _json_pieces(item)
        yield "]"
    elif isinstance(value, float) and not math.isfinite(value):
        yield "null"
    else:
        yield json.dumps(value, default=str)
