"""A table as the page prints it: in blocks, each cut into parts that fit across A4 paper."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import groupby
from unicodedata import east_asian_width

# In CSS pixels, for the type that assets/tables.css sets in print, with room for a wide font.
_PAPER, _PADDING, _BOLD = 660, 8, 1.1
_WRAPPED_WORDS = 105
# templates/table.html lets a word break after so many letters.
_LONGEST_WORD = 22


@dataclass(frozen=True)
class Column:
    """``group`` is a heading that it shares with its neighbours."""

    heading: str
    group: str = ""
    is_words: bool = False


@dataclass(frozen=True)
class Row:
    """``band`` is a heading that it shares with the rows beside it."""

    label: str
    cells: list[str]
    band: str = ""
    is_flagged: bool = False


@dataclass(frozen=True)
class Part:
    """``stub`` heads the rows' labels. If ``is_stacked``, what is in brackets goes underneath."""

    stub: str
    columns: list[Column]
    rows: list[Row]
    is_stacked: bool = False

    @property
    def groups(self) -> list[tuple[str, list[Column]]]:
        return [(name, list(own)) for name, own in groupby(self.columns, lambda c: c.group)]

    @property
    def bands(self) -> list[tuple[str, list[Row]]]:
        return [(name, list(own)) for name, own in groupby(self.rows, lambda row: row.band)]


@dataclass(frozen=True)
class Block:
    """The table of one measure or cohort. The only block of a table has no title."""

    title: str
    parts: list[Part]


@dataclass(frozen=True)
class Grid:
    """``captions`` go above the table and hold for all of it. ``notes`` go under it."""

    title: str
    blocks: list[Block]
    captions: list[str]
    notes: list[str]
    is_sortable: bool = False

    @property
    def rows(self) -> list[Row]:
        """Each once, however many parts it is printed in."""
        return [row for block in self.blocks for row in block.parts[0].rows]

    @property
    def figures(self) -> list[tuple[str, str]]:
        """The headings and cells of a table with one row."""
        return [
            (column.heading, cell)
            for part in self.blocks[0].parts
            for column, cell in zip(part.columns, part.rows[0].cells, strict=True)
        ]


def fitted(whole: Part) -> list[Part]:
    """As few parts as fit the paper, of about equal width. Each repeats the rows' labels."""
    room = _PAPER - _words_width([whole.stub, *(row.label for row in whole.rows)])
    in_line = _widths(whole)
    if sum(in_line) <= room:
        return [whole]
    widths = _widths(replace(whole, is_stacked=True))
    runs = _kept_together(whole, widths, room)
    cuts = _filled(runs, widths, room)
    for less in range(int(room), 0, -_PADDING):
        if len(tighter := _filled(runs, widths, less)) > len(cuts):
            break
        cuts = tighter
    is_stacked = any(sum(in_line[place] for place in own) > room for own in cuts)
    return [
        replace(
            whole,
            is_stacked=is_stacked,
            columns=whole.columns[own[0] : own[-1] + 1],
            rows=[replace(row, cells=row.cells[own[0] : own[-1] + 1]) for row in whole.rows],
        )
        for own in cuts
    ] or [whole]


def _kept_together(part: Part, widths: Sequence[float], room: float) -> list[list[int]]:
    """The places of each group's columns, or of each column if its group is too wide."""
    runs: list[list[int]] = []
    for group, places in groupby(range(len(widths)), lambda place: part.columns[place].group):
        own = list(places)
        fits = group and sum(widths[place] for place in own) <= room
        runs += [own] if fits else [[place] for place in own]
    return runs


def _filled(runs: Sequence[list[int]], widths: Sequence[float], room: float) -> list[list[int]]:
    cuts: list[list[int]] = []
    for run in runs:
        if cuts and sum(widths[place] for place in (*cuts[-1], *run)) <= room:
            cuts[-1] += run
        else:
            cuts.append(list(run))
    return cuts


def _widths(part: Part) -> list[float]:
    """The least that each column needs. Headings wrap between words, and figures do not wrap."""
    shares = [
        _longest_word([name]) / len(own) for name, own in part.groups for _ in range(len(own))
    ]
    widths = []
    for place, (column, share) in enumerate(zip(part.columns, shares, strict=True)):
        texts = {row.cells[place] for row in part.rows}
        if part.is_stacked:
            texts = {line for text in texts for line in text.replace(" (", "\n(").split("\n")}
        cells = _words_width(list(texts)) if column.is_words else max(map(_width, texts))
        widths.append(max(cells, _BOLD * share, _BOLD * _longest_word([column.heading])))
    return widths


def _words_width(texts: Sequence[str]) -> float:
    """With the indent of a label under a band."""
    return _PADDING + max(min(max(map(_width, texts)), _WRAPPED_WORDS), _longest_word(texts))


def _longest_word(texts: Sequence[str]) -> float:
    words = {word for text in texts for word in re.findall(rf"\S{{1,{_LONGEST_WORD}}}", text)}
    return max(map(_width, words), default=0)


def _width(text: str) -> float:
    return _PADDING + sum(map(_letter_width, text))


@cache
def _letter_width(letter: str) -> float:
    if letter in "MWmw%" or east_asian_width(letter) in "WF":
        return 10
    return 3.4 if letter in " .,()il" else 7.8 if letter.isupper() else 6.3
