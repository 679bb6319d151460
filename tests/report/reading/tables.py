"""A report's CSV files, each row beside the warehouse's true one."""

import csv
import re
from dataclasses import dataclass, field
from itertools import groupby

import numpy as np
import pandas as pd

from support import connect

HIDDEN = "*"
_ITEMS = """
    select page, item, table_name, slice, keys, notes, sums_over, guards, parts, shape
    from (
        from analysis.core_catalog
        union all by name from studies.catalog
        union all by name from adr.catalog
    ) left join reference.report_layouts using (table_name)
    where status = 'built'
    order by table_name, page, position"""
# These are whole numbers, but not of patients or events.
_AMOUNTS = {"year", "population", "hospital_days", "person_days"}


@dataclass(eq=False)
class Table:
    """``labels`` and ``truth`` have every row of a warehouse's table. ``shown`` has the published
    numbers, and ``hidden`` the asterisks, of the columns that any of the ``files`` has.

    A pooled table is worked out here from its ``source``, whose rows go to those in ``joins``.
    """

    name: str
    layout: dict[str, str]
    keys: list[str]
    counts: list[str]
    labels: pd.DataFrame
    truth: dict[str, np.ndarray]
    source: "Table | None" = None
    joins: pd.Series | None = None
    shown: dict[str, np.ndarray] = field(default_factory=dict)
    hidden: dict[str, np.ndarray] = field(default_factory=dict)
    files: dict[str, np.ndarray] = field(default_factory=dict)

    def __post_init__(self):
        self.size = len(self.labels)
        self._codes = {key: self.labels[key].factorize()[0] for key in self.keys}

    @property
    def published_rows(self):
        return np.unique(np.concatenate(list(self.files.values())))

    def groups(self, keys):
        """A number for each row, which those with the same labels share."""
        numbers = np.zeros(self.size, int)
        for key in keys:
            numbers = pd.factorize(numbers * self.size + self._codes[key])[0]
        return numbers

    def describe(self, row, column):
        files = [name for name, rows in self.files.items() if row in rows] or [self.name]
        return f"{files[0]}: {column} of {', '.join(self.labels.loc[row, self.keys])}"

    def show(self, name, text, is_in):
        """Each row of a file must be one of the item's."""
        labels = [column for column in self.labels if column in text]
        own = map(tuple, self.labels[labels].to_numpy()[is_in])
        places = dict(zip(own, np.flatnonzero(is_in), strict=True))
        lines = zip(*text.values(), strict=True)
        lines = [dict(zip(text, line, strict=True)) for line in lines]
        rows = np.array([places[tuple(line[label] for label in labels)] for line in lines], int)
        self.files[name] = rows
        for column in (column for column in text if column in self.truth):
            numbers = np.array([np.nan if x in ("", HIDDEN) else float(x) for x in text[column]])
            shown = self.shown.setdefault(column, np.full(self.size, np.nan))
            hidden = self.hidden.setdefault(column, np.zeros(self.size, bool))
            # What one file shows is known, even if another hides it.
            shown[rows] = np.where(np.isnan(numbers), shown[rows], numbers)
            hidden[rows] |= np.array([x == HIDDEN for x in text[column]], bool)
            hidden &= np.isnan(shown)


def read_tables(workspace):
    """The tables behind all the CSV files of the workspace's report."""
    files = {path.stem: path for path in (workspace / "report" / "csv").iterdir()}
    with connect(workspace) as connection:
        items = connection.sql(_ITEMS).df().fillna("").to_dict("records")
        tables = [
            table
            for _, own in groupby(items, lambda item: item["table_name"])
            for table in _read_table(connection, list(own), files)
        ]
    assert not files, f"No item of the catalogues has the files {list(files)}"
    return [table for table in tables if table.size]


def read_csv(path):
    """Each column's texts."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        header, *lines = csv.reader(file)
    return {
        name: [line[place].removeprefix("'").removesuffix(".0") for line in lines]
        for place, name in enumerate(header)
    }


def _read_table(connection, items, files):
    """The table, and each pooling of it. Its files are taken out of ``files``."""
    table, slices = _from_warehouse(connection, items)
    pooled = {}
    for item, is_in in zip(items, slices, strict=True):
        anchor = re.sub(r"\W+", "-", item["item"].removeprefix(f"{item['page']} ").lower())
        name = f"{item['page']}-{anchor.strip('-')}"
        table.show(name, read_csv(files.pop(name)), is_in)
        if path := files.pop(f"{name}--pooled", None):
            text = read_csv(path)
            labels = _pooled_labels(table, text, is_in)
            key = labels.name, *labels.fillna("")
            own = pooled[key] = pooled.get(key) or _pooled(table, labels)
            own.show(path.stem, text, pd.Series(is_in).groupby(own.joins).any().to_numpy())
    return [table, *pooled.values()]


def _from_warehouse(connection, items):
    layout = items[0]
    slices = ", ".join(f"({item['slice'] or 'true'}) is true" for item in items)
    relation = connection.sql(f"select *, {slices} from {layout['table_name']} order by all")
    kinds = dict(zip(relation.columns, map(str, relation.types), strict=True))
    rows, keys = relation.df(), layout["keys"].split()
    if layout["shape"] == "curve":
        # Thousands of its points are in no item.
        rows = rows[rows.iloc[:, -len(items) :].any(axis=1)].reset_index(drop=True)
    if keys and rows.duplicated(keys).any():
        # Only an item's title says which of these its rows have.
        keys += [n for n in kinds if kinds[n] == "VARCHAR" and f"{n} =" in slices and n not in keys]
    labels = rows[list(dict.fromkeys([*keys, *layout["notes"].split()]))].astype("str").fillna("")
    labels = labels.astype(object).map(lambda label: label.removesuffix(".0"))
    numbers = [n for n in kinds if re.match("DOUBLE|DECIMAL|BIGINT", kinds[n]) and n not in labels]
    counts = [name for name in numbers if kinds[name] == "BIGINT" and name not in _AMOUNTS]
    truth = {name: rows[name].to_numpy(float, na_value=np.nan) for name in numbers}
    table = Table(layout["table_name"], layout, keys, counts, labels, truth)
    return table, rows.iloc[:, -len(items) :].to_numpy(bool).T


def _pooled_labels(table, text, is_in):
    """The period or the age band that each of the table's rows joins."""
    labels = table.labels
    new = {key: set(text[key]) - set(labels[key][is_in]) for key in table.keys if key in text}
    (column,) = (key for key in new if new[key])
    is_pooled = np.ones(table.size, bool)
    if column == "level":
        pairs = zip(text["characteristic"], text["level"], strict=True)
        is_pooled = labels["characteristic"].isin({c for c, level in pairs if level in new[column]})
    joined = labels[column].mask(np.full(table.size, column == "year"))
    starts, ends = np.array([_span(label) for label in labels[column]]).T
    for label in new[column]:
        first, last = _span(label)
        joined = joined.mask(is_pooled & (starts >= first) & (ends <= last), label)
    return joined


def _span(label):
    """Where a period or an age band starts and ends. A month is a twelfth of a year."""
    if found := re.fullmatch(r"(\d{4})(-| Q)(\d\d?)", label):
        per_year = 12 if found[2] == "-" else 4
        return tuple(int(found[1]) + (int(found[3]) - back) / per_year for back in (1, 0))
    if not (found := re.fullmatch(r"(\d+)(?:-(\d+)|(\+))?", label)):
        return np.nan, np.nan
    return int(found[1]), np.inf if found[3] else int(found[2] or found[1]) + 1


def _pooled(table, joined):
    """Every number is summed, which is right for the counts and the person-years."""
    labels = table.labels[table.keys].assign(**{joined.name: joined}).dropna()
    joins = labels.groupby(table.keys, sort=False).ngroup()
    sums = pd.DataFrame(table.truth).groupby(joins).sum(min_count=1)
    truth = {name: sums[name].to_numpy() for name in sums}
    labels = labels.drop_duplicates().reset_index(drop=True)
    name = f"{table.name}, pooled"
    return Table(name, table.layout, table.keys, table.counts, labels, truth, table, joins)
