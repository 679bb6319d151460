"""The quotients that an estimate may be: a share, a rate, an excess rate or a ratio."""

import itertools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from eskd.base.sql import Connection, identifier, literal
from eskd.charts.labels import TOTAL
from eskd.charts.wording import limits_of
from eskd.report.catalog import Layout
from eskd.report.formulas.formula import Formulas, evaluate, shared_over
from eskd.report.formulas.intervals import count_intervals, share_intervals
from eskd.report.formulas.matching import ENOUGH_ROWS, Target
from eskd.report.formulas.names import is_share
from eskd.stats.frames import Floats


@dataclass(frozen=True)
class Quotient:
    """``(count - less) / base``. The base of a share is a count too, and with ``is_rest`` the
    share is that of the others, as survival is.
    """

    count: str
    base: str
    is_share: bool = False
    less: str | None = None
    is_rest: bool = False

    def sql(self, count: str | None = None) -> str:
        top = count or identifier(self.count)
        top = f"({top} - {identifier(self.less)})" if self.less else top
        quotient = f"{top} / nullif({identifier(self.base)}, 0)"
        return f"(1 - {quotient})" if self.is_rest else f"({quotient})"

    def values(self, table: Formulas) -> Floats:
        less = table.values(self.less) if self.less else 0
        with np.errstate(all="ignore"):
            quotient = (table.values(self.count) - less) / table.values(self.base)
        return 1 - quotient if self.is_rest else quotient

    def intervals(self) -> list[tuple[str, str]]:
        total = f"nullif({identifier(self.base)}, 0)"
        shares = list(share_intervals(self.sql(), total)) if self.is_share else []
        rates = [] if self.is_rest else list(count_intervals(identifier(self.count)))
        return shares + [(side, self.sql(count)) for side, count in rates]

    @property
    def inputs(self) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """Its counts, and its other figures."""
        if self.is_share:
            return (self.count, self.base), ()
        return (self.count,), tuple(filter(None, (self.base, self.less)))


@dataclass(frozen=True)
class Candidates:
    """The quotients of a table's ``counts`` and ``amounts``, and of figures that it implies."""

    scratch: Connection
    table: Formulas
    layout: Layout
    counts: list[str]
    amounts: list[str]
    targets: Mapping[str, Target]

    def for_column(self, name: str) -> Iterator[list[Quotient]]:
        """Each kind in turn, while some rows are unexplained.

        Shares come first, so that a total of patients is rounded even if person-years equal it.
        """
        plain = (self._shares, self._rates, self._implied_totals)
        for kind in (*plain, self._implied_parts, self._shares_of_sums, self._implied_rates):
            if self.targets[name].is_open.any():
                yield list(kind(name))

    def _shares(self, _: str) -> Iterator[Quotient]:
        for count, base in itertools.permutations(self.counts, 2):
            yield Quotient(count, base, is_share=True)
            if not (self.table.values(count) > self.table.values(base)).any():
                yield Quotient(count, base, is_share=True, is_rest=True)

    def _rates(self, name: str) -> Iterator[Quotient]:
        amounts = [own for own in self.amounts if own != name and not self.table.of(own)]
        for count, base in itertools.product(self.counts, amounts):
            yield Quotient(count, base)
            for less in (own for own in amounts if own.startswith("expected") and own != base):
                yield Quotient(count, base, less=less)

    def _implied_totals(self, name: str) -> Iterator[Quotient]:
        """A share whose total comes out as a whole number in every row."""
        target = self.targets[name]
        for scale, count in itertools.product((1, 100), self.counts):
            parts = self.table.values(count)
            with np.errstate(all="ignore"):
                total = scale * parts / target.values
            is_whole = target.implies_whole(total)
            if len(is_whole) >= (1 if self._is_share(name) else ENOUGH_ROWS) and is_whole.all():
                sql = f"round({scale} * {identifier(count)} / nullif({identifier(name)}, 0))"
                over = shared_over(self.table.rows, self.layout, total.round(), parts)
                sql = f"max({sql}) {self._window(over)}" if over else sql
                yield Quotient(count, self.imply(sql), is_share=True)

    def _implied_parts(self, name: str) -> Iterator[Quotient]:
        """A share whose count has no column, such as survival where nobody is censored."""
        if not (self.counts and self._is_share(name)):
            return
        base = max(self.counts, key=lambda count: np.nansum(self.table.values(count)))
        target, total = self.targets[name], identifier(base)
        if self.layout.shape == "curve" and base != "patients" and "at_risk" in self.counts:
            total = f"max(at_risk) {self._window('day')}"
            base = self.imply(total)
        scale = 1 if target.largest <= 1 else 100
        if target.implies_whole(target.values * self.table.values(base) / scale).any():
            part = self.imply(f"round({identifier(name)} * {total} / {scale})")
            yield Quotient(part, base, is_share=True)

    def _shares_of_sums(self, name: str) -> Iterator[Quotient]:
        """A share that its author has rounded implies no whole number."""
        keys = self.layout.keys if self.targets[name].is_rounded else ()
        overs = [*([key] for key in keys), *([list(keys)] if keys[1:] else [])]
        for count, over in itertools.product(self.layout.counts, overs):
            is_total = " or ".join(f"{identifier(key)}::text = {literal(TOTAL)}" for key in over)
            sql = f"sum(if({is_total}, 0, {identifier(count)})) {self._window(*over)}"
            yield Quotient(count, self.imply(sql), is_share=True)

    def _implied_rates(self, name: str) -> Iterator[Quotient]:
        """A rate with no column of person-years is known by its interval."""
        uppers = [own for own in limits_of(name, self.layout.estimates)[1:] if own in self.targets]
        for upper, count in itertools.product(uppers, self.counts):
            unit = f"{identifier(name)} / nullif({identifier(count)}, 0)"
            kinds = count_intervals(identifier(count))
            tried = [f"{sql} * {unit}" for side, sql in kinds if side == "upper"]
            values = evaluate(self.scratch, self.table.rows, tried)
            for sql, own in zip(tried, values, strict=True):
                if self.targets[upper].matches(own).any():
                    fits = self.targets[upper].condition(sql, identifier(upper))
                    yield Quotient(count, self.imply(f"if({fits}, 1 / nullif({unit}, 0), null)"))

    def _is_share(self, name: str) -> bool:
        """A mean of whole numbers implies a whole number too, and must not pass for a share."""
        return is_share(name) or (self.targets[name].largest <= 1 and "mean" not in name)

    def _window(self, *over: str) -> str:
        others = [identifier(key) for key in self.layout.keys if key not in over]
        return f"over (partition by {', '.join(others)})" if others else "over ()"

    def imply(self, sql: str) -> str:
        # A pooled table has kept those of the table that it pools.
        numbered = (f"eskd_implied_{number}" for number in itertools.count())
        name = next(name for name in numbered if name not in self.table.rows)
        (self.table.rows[name],) = evaluate(self.scratch, self.table.rows, [sql])
        self.table.implied[name] = sql
        return name
