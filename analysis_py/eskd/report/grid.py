"""An item's rows as the table on its page."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

import pandas as pd

from eskd.charts.labels import TOTAL
from eskd.charts.wording import Wording, in_sentence
from eskd.report.baseline_grid import baseline_grid
from eskd.report.disclosure.protect import Protected
from eskd.report.tabulation import cells
from eskd.report.tabulation.absent import Absences
from eskd.report.tabulation.labels import Key, in_table_order, keys_of, listed, names_of, phrase
from eskd.report.tabulation.outliers import OUTLYING, flags, flags_note
from eskd.report.tabulation.parts import Block, Column, Grid, Part, Row, fitted
from eskd.report.tabulation.plan import is_sortable, plan_table
from eskd.report.tabulation.remarks import columns_caption, omissions, remarks_on

MAX_ROWS = 10_000


def make_grid(whole: Protected, say: Wording, shown: pd.Index | None = None) -> Grid | None:
    """None for a curve that is drawn, or if there are no rows.

    ``shown`` picks the rows that the table is of. Where its rows and columns cross at another row
    of ``whole``, the cell has that row's figure, since it is neither zero nor not available.
    """
    item = whole.item
    data = whole if shown is None else whole.only(whole.rows.index.to_series().isin(shown))
    if (item.table.shape == "curve" and item.options.get("chart")) or data.rows.empty:
        return None
    if item.table.shape == "baseline":
        return baseline_grid(data, say)
    first = replace(data, rows=data.rows[:MAX_ROWS], hidden=data.hidden[:MAX_ROWS])
    grid = _Tabulator(first, whole, say).grid()
    if len(data.rows) > MAX_ROWS:
        cut = f"These are the first {MAX_ROWS:,} rows. The CSV file and the workbook have them all."
        grid.captions.append(cut)
    return grid


def _is_constant(values: pd.Series) -> bool:
    return bool(values.nunique(dropna=False) == 1)


class _Tabulator:
    def __init__(self, data: Protected, whole: Protected, say: Wording) -> None:
        self.data, self.whole, self.item, self.say = data, whole, data.item, say
        self.plan = plan = plan_table(data)
        self.remarks = remarks_on(data, plan, say)
        self.absences = Absences(whole)
        self.texts = {
            name: cells.texts(whole, name, say, plan.has_intervals)
            for name in (*plan.fields, *self.remarks.before, *self.remarks.after)
        }
        self.flags = {} if plan.across else flags(data)
        labels = self.item.table.labels
        self.values = {
            index: dict(zip(labels, key, strict=True))
            for index, key in zip(data.rows.index, keys_of(data.rows, labels), strict=True)
        }
        self.spread = in_table_order(keys_of(whole.rows, plan.across), is_total_last=True)
        constant = [n for n in labels if n in self.item.table.keys and _is_constant(data.rows[n])]
        self.identity = [*constant, *plan.labels]
        self.places = dict(zip(keys_of(whole.rows, self.identity), whole.rows.index, strict=True))

    def grid(self) -> Grid:
        plan, rows = self.plan, self.data.rows
        # Each cell holds the figures of one of these.
        sets = [plan.fields] if self.item.options.get("join") else [[name] for name in plan.fields]
        is_divided = plan.by_field and len(sets) > 1
        blocks = [
            Block(
                "; ".join(filter(None, [self._heading(own[0]) * is_divided, title])),
                fitted(self._part(places, own)),
            )
            for own in ([[one] for one in sets] if is_divided else [sets])
            for title, places in self._blocks()
        ]
        held = self._heading(sets[0]) if len(sets) == 1 else ""
        captions = [*self.remarks.captions, *columns_caption(plan, rows, held, self.say)]
        notes = [*self.remarks.notes, *omissions(self.data, self.whole, plan, self.say)]
        notes += [flags_note(self.flags)] * bool(self.flags)
        title = ". ".join(filter(None, [self.item.number, self.item.title]))
        return Grid(title, blocks, captions, notes, is_sortable(self.item))

    def _key(self, index: Hashable, names: Sequence[str]) -> Key:
        return tuple(self.values[index][name] for name in names)

    def _phrase(self, index: Hashable, names: Sequence[str], is_headed: bool = False) -> str:
        return phrase({name: self.values[index][name] for name in names}, self.say, is_headed)

    def _heading(self, fields: Sequence[str]) -> str:
        has_intervals = self.plan.has_intervals
        first, *rest = (cells.heading(self.whole, f, self.say, has_intervals) for f in fields)
        return listed([first, *map(in_sentence, rest)])

    def _grouped(self, places: Sequence[Hashable], names: Sequence[str]) -> dict[Key, list[Any]]:
        groups: dict[Key, list[Hashable]] = {}
        for index in places:
            groups.setdefault(self._key(index, names), []).append(index)
        return groups

    def _blocks(self) -> Iterator[tuple[str, list[Hashable]]]:
        blocks = self._grouped(list(self.values), self.plan.blocks)
        first = self.item.options.get("first_block", "")
        for key in sorted(blocks, key=lambda key: bool(first) and first not in map(str, key)):
            yield self._phrase(blocks[key][0], self.plan.blocks), blocks[key]

    def _part(self, places: list[Hashable], sets: list[list[str]]) -> Part:
        plan, say = self.plan, self.say
        held = self._grouped(places, plan.across)
        spread = [key for key in self.spread if key in held]
        columns = [Column(say(name)) for name in self.remarks.before]
        for key in spread:
            columns += [self._column(held[key][0], fields, len(sets) == 1) for fields in sets]
        columns += [Column("Flag", is_words=True)] * bool(self.flags)
        columns += [Column(say(name), is_words=True) for name in self.remarks.after]
        rows = []
        for index, label, band in self._lines(places):
            flag = [self.flags[index]] if self.flags else []
            texts = [
                *(self.texts[name][index] for name in self.remarks.before),
                *(self._cell(index, key, fields) for key in spread for fields in sets),
                *flag,
                *(self.texts[name][index] for name in self.remarks.after),
            ]
            rows.append(Row(label, texts, band, self.flags.get(index) in OUTLYING))
        first, *rest = names_of(plan.down, self.data.rows, say) or [""]
        return Part(listed([first, *map(in_sentence, rest)]), columns, rows)

    def _column(self, index: Hashable, fields: list[str], is_alone: bool) -> Column:
        across, is_words = self.plan.across, fields[0] in self.item.table.labels
        if not (across and is_alone):
            group = self._phrase(index, across, True)
            group = self._phrase(index, across) if group in ("Yes", "No") else group
            return Column(self._heading(fields), group, is_words)
        heading, group = (self._phrase(index, own, True) for own in (across[-1:], across[:-1]))
        return Column(heading, "" if group == heading else group, is_words)

    def _lines(self, places: list[Hashable]) -> Iterator[tuple[Hashable, str, str]]:
        """A row of the data for each of the table, with its label and its band."""
        down = self.plan.down
        in_bands = self._grouped(places, down[:-1])
        if self.plan.across:
            lines = self._grouped(places, down)
            places = [lines[key][0] for key in in_table_order(lines)]
        else:
            places = [i for own in in_bands.values() for i in own]
        runs = [list(run) for _, run in groupby(places, lambda i: self._key(i, down[:-1]))]
        has_bands = down[1:] and 2 * len(places) >= 3 * len(runs) and not is_sortable(self.item)
        for run in runs:
            key = self._key(run[0], down[:-1])
            band, note = self._phrase(run[0], down[:-1]), self._band_note(in_bands[key])
            if has_bands and (run[1:] or {*self._key(run[0], down[-2:])} != {TOTAL}):
                yield from ((index, self._label(index, down[-1:]), band + note) for index in run)
            else:
                yield from ((index, self._label(index, down) + note, "") for index in run)

    def _band_note(self, places: Sequence[Hashable]) -> str:
        notes = [
            f"{in_sentence(self.say(name))}: {in_sentence(self._phrase(known[0], [name], True))}"
            for name in self.remarks.in_bands
            if (known := [i for i in places if self.values[i][name] not in (None, "")])
        ]
        return f" ({'; '.join(notes)})" * bool(notes)

    def _label(self, index: Hashable, names: Sequence[str]) -> str:
        """A facility is called by its name, and told from a namesake by its id."""
        label = self._phrase(index, names, True)
        is_id = bool(names) and names[-1].endswith("_id")
        name = self.values[index].get(f"{names[-1][:-3]}_name") if is_id else None
        return f"{name} ({label})" if name else label

    def _cell(self, line: Hashable, column: Key, fields: list[str]) -> str:
        plan, index = self.plan, line
        if plan.across:
            labels = self.values[line] | dict(zip(plan.across, column, strict=True))
            index = self.places.get(tuple(labels[name] for name in self.identity))
            if index is None:
                return cells.joined([self.absences.text(labels, name) for name in fields])
        return cells.joined([self.texts[name][index] for name in fields])
