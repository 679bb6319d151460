"""The SQL that pools an item's rows: counts and person-years add up, and rates follow from the sums."""

from dataclasses import replace

import numpy as np

from eskd.base.sql import identifier, literal
from eskd.report.catalog import Item, Pooling
from eskd.report.disclosure.formulas import Formula, is_amount, shared_over
from eskd.report.disclosure.intervals import Z
from eskd.report.disclosure.tables import Table
from eskd.report.wording import limits_of

# What an average is weighted by: the first of these that the table has.
_WEIGHTS = ("population", "person_years", "patients")


def pooled_item(table: Table, item: Item, pooling: Pooling) -> Item | None:
    """The item with its rows pooled. None if its main figure cannot be, as a hazard ratio cannot."""
    query = _Query(table, item, pooling)
    if item.lead not in (*table.layout.counts, *query.estimates, *query.summed):
        return None
    order_by = tuple(name for name in table.layout.order_by if name in table.rows)
    layout = replace(table.layout, source=query.sql(order_by), order_by=order_by)
    return replace(item, table=layout, pooling=pooling)


class _Query:
    def __init__(self, table: Table, item: Item, pooling: Pooling) -> None:
        self.table, self.item, self.pooling, layout = table, item, pooling, table.layout
        self.is_in = table.is_in(item).to_numpy()
        self.summed = [*layout.counts, *layout.guards, *filter(is_amount, layout.estimates)]
        # SQL on a pooled row's sums, and the aggregates that it needs beside them.
        self.estimates: dict[str, str] = {}
        self.aggregates: dict[str, str] = {}
        self.bases: dict[str, Formula] = {}
        limits = {name for own in layout.estimates for name in limits_of(own, layout.estimates)}
        for name in (n for n in layout.estimates if n not in (*self.summed, *limits)):
            self._add(name)

    def _add(self, name: str) -> None:
        is_known = self.is_in & self.table.rows[name].notna().to_numpy()
        formula = self._widest(name)
        if formula and formula.rows[is_known].all():
            self.summed += [*formula.counts, *formula.amounts]
            self.bases |= dict.fromkeys([*formula.counts[1:], *formula.amounts], formula)
            # A rate that is withheld for one year is withheld for its period.
            is_whole = f"bool_and({identifier(name)} is not null or {self._is_empty(formula)})"
            self._keep(name, formula.sql, is_whole, "population" in formula.amounts)
            for limit in limits_of(name, self.table.layout.estimates):
                own = self._widest(limit)
                if own and not own.is_shifted and own.counts == formula.counts:
                    self.estimates[limit] = f"if({identifier(f'has_{name}')}, {own.sql}, null)"
        elif name in self.item.columns("averaged"):
            self._average(name)

    def _widest(self, name: str) -> Formula | None:
        formulas = [f for f in self.table.formulas.of(name) if (f.rows & self.is_in).any()]
        return max(formulas, key=lambda formula: (formula.rows & self.is_in).sum(), default=None)

    def _is_empty(self, formula: Formula) -> str:
        base = next(iter([*formula.amounts, *formula.counts[::-1]]))
        return f"{identifier(base)} is not distinct from 0"

    def _keep(self, name: str, sql: str, is_whole: str, needs_every_row: bool) -> None:
        """A missing row means no person-years or patients, but the population is still there."""
        if needs_every_row:
            is_whole += f" and count(*) = any_value({self._width})"
        self.aggregates[f"has_{name}"] = is_whole
        self.estimates[name] = f"if({identifier(f'has_{name}')}, {sql}, null)"

    @property
    def _width(self) -> str:
        names = list(self.pooling.labels.values())
        widths = " ".join(f"when {literal(n)} then {names.count(n)}" for n in dict.fromkeys(names))
        return f"case pooled_label {widths} else 1 end"

    def _average(self, name: str) -> None:
        """A rate's interval is log-normal, from the standard errors that the yearly ones imply."""
        weight = next((column for column in _WEIGHTS if column in self.table.rows), None)
        if not weight or self.pooling.column != "year":
            return
        value, mean = identifier(name), identifier(f"mean_{name}")
        self.summed.append(weight)
        self.aggregates[f"mean_{name}"] = f"sum({value} * {weight}) / nullif(sum({weight}), 0)"
        is_whole = f"bool_and({value} is not null and {weight} is not null)"
        self._keep(name, mean, is_whole, weight == "population")
        limits = limits_of(name, self.table.layout.estimates)
        if limits and weight != "patients":
            error = f"{value} * ln({identifier(limits[1])} / nullif({value}, 0)) / {Z}"
            total = f"sqrt(sum(power({weight} * {error}, 2))) / nullif(sum({weight}), 0)"
            self.aggregates[f"error_{name}"] = total
            spread = f"{identifier(f'error_{name}')} / nullif({mean}, 0)"
            for limit, z in zip(limits, (-Z, Z), strict=True):
                self.estimates[limit] = f"{self.estimates[name]} * exp({z} * {spread})"

    def sql(self, order_by: tuple[str, ...]) -> str:
        """SQL that can follow ``from``."""
        layout, column = self.table.layout, self.pooling.column
        others = [key for key in layout.keys if key != column]
        summed, implied = list(dict.fromkeys(self.summed)), self.table.formulas.implied
        added = [f"{implied[name].sql} as {name}" for name in summed if name in implied]
        added.append(f"{self._label} as pooled_label")
        marks, totals, sums = [], [], []
        for name in summed:
            own, over = identifier(name), self._shared_over(name)
            total = f"max({own})" if over == column else f"sum({own})"
            if over not in (None, column):
                # A level that has no row in some year still had that year's total.
                first, whole = identifier(f"first_{name}"), identifier(f"whole_{name}")
                marks.append(f"row_number() over ({_by(layout.keys, over)}) = 1 as {first}")
                group = _by([*others, "pooled_label"], over)
                totals.append(f"sum(if({first}, {own}, null)) over ({group}) as {whole}")
                total = f"max({whole})"
            is_count = name in self.table.counts and not is_amount(name)
            sums.append(f"{total}{'::bigint' * is_count} as {own}")
        rest = [n for n in layout.estimates if n not in summed]
        kept = [*layout.notes, *rest]
        sums += [f"{sql} as {identifier(name)}" for name, sql in self.aggregates.items()]
        sums += [
            f"if(count(*) = 1 or {_is_note(n, layout.notes)}, min({identifier(n)}), null) as {identifier(n)}"
            for n in kept
        ]
        places = [n for n in order_by if n not in (*layout.keys, *kept, *summed)]
        sums += [f"min({identifier(name)}) as {identifier(name)}" for name in places]
        results = [
            f"if(pooled_rows = 1, {identifier(name)}, {sql}) as {identifier(name)}"
            if self.pooling.column != "year"
            else f"{sql} as {identifier(name)}"
            for name, sql in self.estimates.items()
        ]
        if self.pooling.column == "year":
            results += [f"null::double as {identifier(n)}" for n in rest if n not in self.estimates]
        helpers = ", ".join(map(identifier, ["pooled_rows", *self.aggregates]))
        replaced = f" replace ({_lines(results)}\n    )" if results else ""
        labels = [*map(identifier, others), f"pooled_label as {identifier(column)}"]
        return f"""(
    with labelled as (
        select {_lines(["*", *added, *marks], 3)}
        from {layout.source or layout.table_name}
    ),
    with_totals as (select {_lines(["*", *totals], 2)} from labelled),
    pooled as (
        select {_lines([*labels, "count(*) as pooled_rows", *sums], 3)}
        from with_totals
        where pooled_label is not null and ({self.item.slice or "true"})
        group by {", ".join([*map(identifier, others), "pooled_label"])}
    )
    select * exclude ({helpers}){replaced}
    from pooled
)"""

    @property
    def _label(self) -> str:
        """Years outside every period have none. An age band that joins no other keeps its own."""
        pooling, column = self.pooling, identifier(self.pooling.column)
        within = f"characteristic = {literal(pooling.within)} and " if pooling.within else ""
        cases = []
        for label in dict.fromkeys(pooling.labels.values()):
            own = [value for value, its in pooling.labels.items() if its == label]
            listed = ", ".join(literal(v) if isinstance(v, str) else str(v) for v in own)
            cases.append(f"when {within}{column} in ({listed}) then {literal(label)}")
        otherwise = "" if pooling.column == "year" else f" else {column}::text"
        return f"case {' '.join(cases)}{otherwise} end"

    def _shared_over(self, name: str) -> str | None:
        """The label whose levels all have the same base, as causes of death have person-years."""
        if name not in self.bases:
            return None
        formula, rows = self.bases[name], self.table.rows
        parts = np.asarray(rows[formula.counts[0]], float) if name in formula.counts else None
        return shared_over(rows, self.table.layout, np.asarray(rows[name], float), parts)


def _by(keys: list[str] | tuple[str, ...], without: str | None) -> str:
    others = [identifier(key) for key in keys if key != without]
    return f"partition by {', '.join(others)}" if others else ""


def _is_note(name: str, notes: tuple[str, ...]) -> str:
    return f"count(distinct {identifier(name)}) = 1" if name in notes else "false"


def _lines(expressions: list[str], depth: int = 2) -> str:
    return ",".join(f"\n{'    ' * depth}{sql}" for sql in expressions)
