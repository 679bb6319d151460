"""Trying the formulas on each estimate of a table, and then on its interval."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import permutations, product

import numpy as np
import pandas as pd

from eskd.base.sql import Connection, identifier
from eskd.charts.wording import limits_of
from eskd.report.catalog import Layout
from eskd.report.formulas import names
from eskd.report.formulas.formula import Formula, Formulas, evaluate
from eskd.report.formulas.matching import ENOUGH_ROWS, Target
from eskd.report.formulas.quotients import Candidates, Quotient
from eskd.report.formulas.standardised import scaled_rate
from eskd.stats.frames import Flags, Floats

# A further formula for a column must explain this share of its rows, or have a count of the first.
_LEAST_SHARE = 0.1
# An interval is much like the usual one if its ends are this near, as a share of their reach.
_NEAR = 0.15


def find_formulas(scratch: Connection, rows: pd.DataFrame, layout: Layout) -> Formulas:
    """``rows`` has the columns that are not shown too, since a rate may rest on them."""
    table = _Search(scratch, rows, layout).run()
    used = {name for formula in table.found for name in (*formula.counts, *formula.amounts)}
    implied = {name: sql for name, sql in table.implied.items() if name in used}
    return Formulas(
        table.rows.drop(columns=list(table.implied.keys() - used)), table.found, implied
    )


class _Search:
    def __init__(self, scratch: Connection, rows: pd.DataFrame, layout: Layout) -> None:
        self.scratch, self.layout = scratch, layout
        numbers = rows.select_dtypes("number").drop(columns=layout.labels, errors="ignore")
        self.table = Formulas(rows.astype(dict.fromkeys(numbers, float)))
        related = [name for name in numbers if not names.is_unrelated(name)]
        # A count that this table does not show may be shown in another.
        whole = numbers[related].select_dtypes("integer").columns.difference(layout.estimates)
        unlisted = [name for name in whole if not names.is_exposure(name)]
        self.counts = list(dict.fromkeys([*layout.counted, *unlisted]))
        self.amounts = [
            name
            for name in related
            if not (name in self.counts or names.is_result(name) or names.is_limit(name))
        ]
        # Where the names do not say, a result is taken to follow its denominator in the table.
        estimates = [n for n in layout.estimates[::-1] if n in related and not names.is_exposure(n)]
        estimates.sort(key=lambda name: not names.is_result(name))
        targets = {name: Target(self.table.values(name)) for name in estimates}
        self.targets = {
            name: target
            for name, target in targets.items()
            if target.is_evidence or names.is_quotient(name) or names.is_limit(name)
        }

    def run(self) -> Formulas:
        table, layout = self.table, self.layout
        candidates = Candidates(
            self.scratch, table, layout, self.counts, self.amounts, self.targets
        )
        for name in (name for name in self.targets if not names.is_limit(name)):
            if not any(name in formula.amounts for formula in table.found):
                for quotients in candidates.for_column(name):
                    self._take_best(name, quotients)
                self._take_counts(name)
                if scaled := scaled_rate(name, candidates):
                    self._keep(scaled[0])
                    self._take_intervals(*scaled)
        self._take_others()
        return table

    def _take_best(self, name: str, quotients: list[Quotient]) -> None:
        """A quotient of two small counts may fit a few rows by chance, so the widest fit leads.

        Of two that fit alike, such as survivors and deaths, that of the smaller count does.
        """
        target = self.targets[name]
        quotients.sort(key=lambda quotient: np.nansum(self.table.values(quotient.count)))
        while quotients:
            fits = [target.scaled(quotient.values(self.table)) for quotient in quotients]
            best = int(np.argmax([rows.sum() for _, rows in fits]))
            quotient, (scale, rows) = quotients.pop(best), fits[best]
            if not rows.any():
                return
            earlier = {count for formula in self.table.of(name) for count in formula.counts}
            is_akin = not earlier or {quotient.count, quotient.base} & earlier
            if is_akin or rows.sum() >= _LEAST_SHARE * np.isfinite(target.values).sum():
                estimate = Formula(name, f"{scale:.15g} * {quotient.sql()}", *quotient.inputs, rows)
                kinds = [(side, f"{scale:.15g} * {sql}") for side, sql in quotient.intervals()]
                self._keep(estimate)
                self._take_intervals(estimate, kinds)

    def _take_counts(self, name: str) -> None:
        """A column of mixed measures may repeat a count."""
        target = self.targets[name]
        for count in self.counts:
            rows = target.is_open & (target.values == self.table.values(count))
            least = max(ENOUGH_ROWS, _LEAST_SHARE * target.is_open.sum())
            if (target.values[rows] > 0).sum() >= least:
                self._keep(Formula(name, identifier(count), (count,), (), rows))

    def _take_intervals(self, estimate: Formula, kinds: list[tuple[str, str]]) -> None:
        values = evaluate(self.scratch, self.table.rows, [sql for _, sql in kinds])
        for name in filter(names.is_limit, self.targets):
            target = self.targets[name]
            # For large counts the kinds agree to many digits, so the widest fit leads.
            fits = [-target.matches(own, estimate.rows).sum() for own in values]
            for place in np.argsort(fits, kind="stable"):
                if (rows := target.matches(values[place], estimate.rows)).any():
                    self._keep(replace(estimate, column=name, sql=kinds[place][1], rows=rows))
        sides = [side for side, _ in kinds]
        for side, (name, rows) in zip(
            ("lower", "upper"), self._open_limits(estimate), strict=False
        ):
            # The width of an interval that is much like the usual one gives the count back.
            usual = sides.index(side)
            if self._is_near(name, estimate, values[usual], rows):
                self._keep(replace(estimate, column=name, sql=kinds[usual][1], rows=rows))
        self._shift_limits(estimate)

    def _is_near(self, name: str, estimate: Formula, usual: Floats, rows: Flags) -> bool:
        reach = np.abs(usual - self.table.values(estimate.column))
        is_near = np.abs(self.table.values(name) - usual) <= _NEAR * reach
        return bool(is_near[rows].all())

    def _shift_limits(self, estimate: Formula) -> None:
        """Of any other interval, such as a robust one, only the centre gives the count back."""
        centre = identifier(estimate.column)
        limits = list(self._open_limits(estimate))
        is_signed = any((self.table.values(name)[rows] < 0).any() for name, rows in limits)
        for name, rows in limits:
            own = identifier(name)
            sql = f"coalesce({own} * {estimate.sql} / nullif({centre}, 0), {own})"
            sql = f"{own} + {estimate.sql} - {centre}" if is_signed else sql
            self._keep(replace(estimate, column=name, sql=sql, rows=rows, is_shifted=True))

    def _open_limits(self, estimate: Formula) -> Iterator[tuple[str, Flags]]:
        for name in limits_of(estimate.column, self.layout.estimates):
            if name in self.targets:
                yield name, self.targets[name].is_open & estimate.rows

    def _take_others(self) -> None:
        tried = list(self._others())
        if not tried or not any(target.is_open.any() for target in self.targets.values()):
            return
        values = evaluate(self.scratch, self.table.rows, [formula.sql for formula in tried])
        for name, (formula, own) in product(self.targets, list(zip(tried, values, strict=True))):
            if name not in formula.amounts and (rows := self.targets[name].matches(own)).any():
                self._keep(estimate := replace(formula, column=name, rows=rows))
                self._shift_limits(estimate)

    def _others(self) -> Iterator[Formula]:
        """A mean beside its sum, a log rate with its error, a count less the expected one, and a
        contrast of crude estimates.
        """
        anywhere = np.ones(len(self.table.rows), bool)
        for count in self.counts:
            for expected in (name for name in self.amounts if name.startswith("expected")):
                for name in (expected, *limits_of(expected, self.layout.estimates)):
                    excess = f"({identifier(count)} - {identifier(name)})"
                    yield Formula("", excess, (count,), (name,), anywhere)
                excess = f"100 * ({identifier(count)} / nullif({identifier(expected)}, 0) - 1)"
                yield Formula("", excess, (count,), (expected,), anywhere)
            size = f"nullif({identifier(count)}, 0)"
            yield Formula("", f"1 / sqrt({size})", (count,), (), anywhere)
            for name in (name for name in self.amounts if name in self.layout.estimates):
                yield Formula("", f"{identifier(name)} / {size}", (count,), (name,), anywhere)
        crude = [formula for formula in self.table.found if not names.is_limit(formula.column)]
        for one in crude:
            yield replace(one, sql=f"ln(if({one.sql} > 0, {one.sql}, null))")
        for one, other in permutations(crude, 2):
            both = replace(
                one, counts=one.counts + other.counts, amounts=one.amounts + other.amounts
            )
            if one.column != other.column:
                yield replace(both, sql=f"({one.sql} - {other.sql})")
                yield replace(both, sql=f"({one.sql}) / nullif({other.sql}, 0)")

    def _keep(self, formula: Formula) -> None:
        if formula.rows.any():
            self.targets[formula.column].is_open &= ~formula.rows
            self.table.found.append(formula)
