"""Which of an item's labels go down a table, which go across it, and which make its blocks."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from eskd.charts.labels import count_groups
from eskd.charts.wording import limits_of
from eskd.report.catalog import Item
from eskd.report.disclosure.protect import Protected

# A `level` means nothing without the one of these that it is a level of.
OWNERS = ("characteristic", "covariate")
TIMES = ("year", "period", "year_group")
_SHORT, _LONG = 40, 60
_FEW_COLUMNS, _MANY_COLUMNS, _MOST_TIMES = 10, 16, 60
_MAIN_FIELDS, _MOST_BLOCKS, _LEAST_IN_BLOCK = 4, 40, 4
_LEAST_FILLED = 0.5


@dataclass(frozen=True)
class Plan:
    """``fields`` are the columns whose values fill the cells, in a block each if ``by_field``.

    The last label of ``down`` names a row, and the others name its band. ``left_out`` are the
    numbers that a long table leaves to the downloads, and ``lacking`` those that no row has.
    """

    fields: list[str]
    blocks: list[str]
    down: list[str]
    across: list[str]
    by_field: bool
    has_intervals: bool
    left_out: list[str]
    lacking: list[str]

    @property
    def labels(self) -> list[str]:
        return [*self.blocks, *self.down, *self.across]


def plan_table(data: Protected) -> Plan:
    """As the layout says. What it leaves open is chosen so that a long table can be read."""
    item, rows = data.item, data.rows
    numbers = [name for name in item.table.numbers if not _is_interval_end(name, item)]
    fields = item.columns("show") or numbers
    naming = _naming_labels(data, fields)
    across = _with_owners(item.columns("across"), naming)
    blocks = [name for name in _with_owners(item.columns("blocks"), naming) if name in naming]
    is_chosen = not across and len(rows) > _SHORT and not is_sortable(item)
    if naming and rows.duplicated(naming).any():
        across, is_chosen = [], False
    if is_chosen:
        across = _best_across(rows, [name for name in naming if name not in blocks])
        fields = item.columns("show") or (_main_fields(item, numbers) if across else numbers)
    left_out = [] if item.columns("show") else [name for name in numbers if name not in fields]
    lacking = _lacking(data, fields)
    fields, width = [name for name in fields if name not in lacking], count_groups(rows, across)
    most = _MANY_COLUMNS if len(fields) == 2 else _MANY_COLUMNS - _MAIN_FIELDS
    by_field = len(fields) > 1 and width > 1 and width * len(fields) > most
    is_wide = width > _FEW_COLUMNS and (is_chosen or across[-1] in TIMES)
    intervals = item.options.get("intervals") or ("none" if is_wide else "shown")
    down = _slowest_first(rows, [name for name in naming if name not in (*across, *blocks)])
    while not item.columns("blocks") and _needs_block(rows, blocks, down):
        blocks.append(down.pop(0))
    return Plan(
        _main_first(item, fields) if by_field and not item.options.get("join") else fields,
        blocks,
        down,
        across,
        by_field,
        has_intervals=intervals != "none",
        left_out=left_out,
        lacking=lacking,
    )


def is_sortable(item: Item) -> bool:
    return "facility_id" in item.table.keys or bool(item.options.get("sortable"))


def described_by(item: Item, fields: Sequence[str]) -> list[str]:
    """The labels that a table has to state somewhere."""
    return [name for name in item.table.labels if name not in (*fields, "is_reference", "step")]


def _is_interval_end(name: str, item: Item) -> bool:
    estimates = item.table.estimates
    return any(name in limits_of(estimate, estimates) for estimate in estimates)


def _lacking(data: Protected, fields: Sequence[str]) -> list[str]:
    """A tile says for itself that it is not available, and so does a table with nothing else."""
    empty = [n for n in fields if data.rows[n].isna().all() and not data.hidden[n].any()]
    return [] if len(empty) == len(fields) or data.item.options.get("chart") == "tiles" else empty


def _naming_labels(data: Protected, fields: Sequence[str]) -> list[str]:
    """The keys that vary, and as many notes as it takes to tell the rows apart."""
    rows, keys = data.rows, data.item.table.keys
    varying = [n for n in described_by(data.item, fields) if rows[n].nunique(dropna=False) > 1]
    naming = [name for name in varying if name in keys]
    for note in (name for name in varying if name not in keys):
        if count_groups(rows, naming) < count_groups(rows, [*naming, note]):
            naming.append(note)
    return naming


def _with_owners(names: Sequence[str], naming: Sequence[str]) -> list[str]:
    owners = [name for name in OWNERS if name in naming and name not in names]
    return [n for name in names for n in ([*owners, name] if name == "level" else [name])]


def _best_across(rows: pd.DataFrame, naming: Sequence[str]) -> list[str]:
    """A label with few values, if that makes the table short. Otherwise the years, if any."""
    lines = {
        name: count_groups(rows, [other for other in naming if other != name])
        for name in naming
        if naming[1:] and name not in OWNERS and not (name == "level" and {*OWNERS} & {*naming})
    }
    sizes = {name: count_groups(rows, [name]) for name in lines}
    fitting = [
        name
        for name in sorted(lines, key=lines.__getitem__)
        if sizes[name] <= (_MOST_TIMES if name in TIMES else _FEW_COLUMNS)
        and len(rows) >= _LEAST_FILLED * lines[name] * sizes[name] * (name not in TIMES)
        and len(rows) > lines[name]
    ]
    narrow = [name for name in fitting if sizes[name] <= 6 and lines[name] <= _LONG]
    return (narrow or fitting)[:1]


def _main_fields(item: Item, numbers: Sequence[str]) -> list[str]:
    fields = [name for name in numbers if not name.endswith("std_error")] or list(numbers)
    estimated = [name for name in fields if limits_of(name, item.table.estimates)]
    if len(fields) > _MAIN_FIELDS and estimated:
        return [name for name in fields if name in (*item.table.counts, *estimated, item.lead)]
    return fields


def _main_first(item: Item, fields: list[str]) -> list[str]:
    """The first block is the one that stands open."""
    main = item.lead
    if not item.columns("show") and re.search(r"\bper\b|percent", item.unit or ""):
        estimated = [name for name in fields if limits_of(name, item.table.estimates)]
        main = (estimated or fields)[-1]
    return sorted(fields, key=lambda name: name != main)


def _slowest_first(rows: pd.DataFrame, names: Sequence[str]) -> list[str]:
    """In the order that the rows are sorted by, but the levels of an owner stay together."""
    lines = rows[list(names)].drop_duplicates().astype(object).map(str)
    changes = lines.ne(lines.shift()).sum()
    owners = [name for name in OWNERS if name in names and "level" in names]
    free = sorted((name for name in names if name not in owners), key=changes.__getitem__)
    if owners:
        # Only a time or a number may run down within a level.
        inner = [n for n in free if n in TIMES or pd.api.types.is_numeric_dtype(rows[n])]
        last = [n for n in free[free.index("level") :] if n in (*inner, "level")]
        free = [*(name for name in free if name not in last), *last]
    return _with_owners(free, owners)


def _needs_block(rows: pd.DataFrame, blocks: list[str], down: list[str]) -> bool:
    """A row and its band take two labels, so a third goes to the blocks, as does a long band."""
    if len(down) < 2 or down[0] in OWNERS:
        return False
    lines, more = count_groups(rows, [*blocks, *down]), count_groups(rows, [*blocks, down[0]])
    is_crowded = len(down) > 2 or lines > _LONG * count_groups(rows, blocks)
    return is_crowded and more <= _MOST_BLOCKS and lines >= _LEAST_IN_BLOCK * more
