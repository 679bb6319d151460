"""Finding the estimates that follow from counts by a formula, and so would give them back.

Nobody has to declare them. Each usual formula is tried on the table's true figures, and is taken
for the rows that it reproduces. What no formula reproduces, such as a hazard ratio or a
standardised rate, is an estimate from a model.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import permutations, product

import numpy as np
import pandas as pd

from eskd.base.sql import Connection, identifier, literal
from eskd.charts.labels import TOTAL
from eskd.report.catalog import Layout
from eskd.report.disclosure.intervals import count_intervals, share_intervals
from eskd.report.disclosure.matching import Target
from eskd.report.wording import limits_of
from eskd.stats.frames import Flags, Floats

# events / person_years and events / rate are formulas alike. The names say which is the result.
_RESULT = re.compile(r"rate|(?<!du)ratio|perc|pct|share|proportion|per_|mean|\bs[mi]r\b")
_EXPOSURE = re.compile(r"years|days|months|time|expected|population|exposure")
_AMOUNT = re.compile(r"(person|patient|hospital)_(years|months|days)|expected(_deaths|_events)?")
_SHARE = re.compile(r"percent|pct|share|proportion")
_LIMIT = re.compile(r"lower|upper|std_error")
_NEITHER = re.compile(r"position|p_value|median|quartile|^expected_rate|(^|_)(year|day|step)$")
# A further formula for a column must explain this share of its rows, or be akin to the first.
_LEAST_SHARE = 0.1


@dataclass(frozen=True)
class Formula:
    """``sql`` gives ``column`` in the ``rows``, from ``counts`` and from ``amounts``, such as
    person-years. If ``is_shifted``, it only moves an interval of an unknown kind with its estimate.
    """

    column: str
    sql: str
    counts: tuple[str, ...]
    amounts: tuple[str, ...]
    rows: Flags
    is_shifted: bool = False


@dataclass(frozen=True)
class Implied:
    """A figure that the table implies but has no column for, such as the total of a share.

    The rows that differ only in the label ``over`` have the same one.
    """

    sql: str
    over: str | None = None


@dataclass
class Formulas:
    """``rows`` is the table, with a column for each of the ``implied`` figures."""

    rows: pd.DataFrame
    found: list[Formula] = field(default_factory=list)
    implied: dict[str, Implied] = field(default_factory=dict)

    @property
    def counts(self) -> list[str]:
        return list(dict.fromkeys(name for formula in self.found for name in formula.counts))

    def of(self, column: str) -> list[Formula]:
        return [formula for formula in self.found if formula.column == column]

    def explains(self, column: str) -> Flags:
        nowhere = np.zeros(len(self.rows), bool)
        return np.any([nowhere, *(formula.rows for formula in self.of(column))], axis=0)


@dataclass(frozen=True)
class _Quotient:
    """``scale * (count - less) / base``. For a share, ``base`` is a count, and with ``is_rest``
    the share is that of the others.
    """

    count: str
    base: str
    is_share: bool
    less: str | None = None
    is_rest: bool = False

    def sql(self, count: str | None = None) -> str:
        top = count or identifier(self.count)
        top = f"({top} - {identifier(self.less)})" if self.less else top
        quotient = f"{top} / nullif({identifier(self.base)}, 0)"
        return f"(1 - {quotient})" if self.is_rest else f"({quotient})"

    def intervals(self) -> list[tuple[str, str]]:
        total = f"nullif({identifier(self.base)}, 0)"
        shares = list(share_intervals(self.sql(), total)) if self.is_share else []
        rates = [] if self.is_rest else list(count_intervals(identifier(self.count)))
        return shares + [(side, self.sql(count)) for side, count in rates]

    @property
    def inputs(self) -> tuple[tuple[str, ...], tuple[str, ...]]:
        if self.is_share:
            return (self.count, self.base), ()
        return (self.count,), tuple(filter(None, (self.base, self.less)))


def evaluate(scratch: Connection, rows: pd.DataFrame, expressions: Sequence[str]) -> list[Floats]:
    """Each SQL expression in each row. Null is NaN."""
    scratch.register("given", rows.assign(eskd_row=np.arange(len(rows))))
    listed = ", ".join(f"({sql})::double as value_{n}" for n, sql in enumerate(expressions))
    table = scratch.sql(f"select {listed} from given order by eskd_row").to_arrow_table()
    return [column.to_numpy() for column in table.columns]


def find_formulas(scratch: Connection, rows: pd.DataFrame, layout: Layout) -> Formulas:
    """``rows`` has the columns that are not shown too, since a rate may rest on them."""
    search = _Search(scratch, rows, layout)
    if len(rows):
        search.run()
    used = {name for found in search.result.found for name in (*found.counts, *found.amounts)}
    implied = {name: how for name, how in search.result.implied.items() if name in used}
    unused = search.result.implied.keys() - used
    return Formulas(search.result.rows.drop(columns=list(unused)), search.result.found, implied)


def shared_over(
    rows: pd.DataFrame, layout: Layout, base: Floats, parts: Floats | None = None
) -> str | None:
    """The label whose levels all have one ``base``. Best is one whose ``parts`` add up to it.

    A base that is the same in every year is still each year's own, unless the years add up to it.
    """
    known = pd.Series(np.where(np.isfinite(base), base, np.nan), rows.index)
    shared = []
    for over in dict.fromkeys(
        k for k in (*layout.sums_over, *layout.keys[::-1]) if k in layout.keys
    ):
        others = [rows[key] for key in layout.keys if key != over] or np.zeros(len(rows))
        groups = known.groupby(others, dropna=False)
        if groups.count().max() > 1 and groups.nunique().max() == 1:
            own = pd.Series(parts, rows.index, dtype=float).where(rows[over].astype(str) != TOTAL)
            if (own.groupby(others, dropna=False).transform("sum") == known)[known.notna()].all():
                return over
            shared += [over] * (over != "year")
    return next(iter(shared), None)


def is_amount(column: str) -> bool:
    """Whether an estimate adds up, as person-years and expected deaths do."""
    return bool(_AMOUNT.fullmatch(column))


class _Search:
    def __init__(self, scratch: Connection, rows: pd.DataFrame, layout: Layout) -> None:
        self.scratch, self.layout = scratch, layout
        numbers = rows.select_dtypes("number").drop(columns=layout.labels, errors="ignore")
        numbers = numbers[[n for n in numbers if n in layout.counts or not _is_neither(n)]]
        # A count that is not shown may be shown in another table.
        unlisted = numbers.select_dtypes("integer").columns.difference(layout.estimates)
        listed = [n for n in (*layout.counts, *layout.guards) if not _EXPOSURE.search(n)]
        self.counts = list(dict.fromkeys([*layout.counts, *listed, *unlisted]))
        self.counts = [n for n in self.counts if n in layout.counts or not _EXPOSURE.search(n)]
        self.amounts = [
            name
            for name in numbers.columns.difference(self.counts, sort=False)
            if not (_RESULT.search(name.lower()) or _LIMIT.search(name))
        ]
        self.result = Formulas(rows.astype(dict.fromkeys(numbers, float)))
        self.targets = {
            name: Target(self._values(name))
            for name in reversed(layout.estimates)
            if name in numbers and (_RESULT.search(name.lower()) or not _EXPOSURE.search(name))
        }

    def _values(self, name: str) -> Floats:
        return np.asarray(self.result.rows[name], float)

    def run(self) -> None:
        kinds = (self._shares, self._implied_totals, self._rates, self._implied_parts)
        for name in (name for name in self.targets if not _LIMIT.search(name)):
            if any(name in formula.amounts for formula in self.result.found):
                continue
            for kind in (*kinds, self._shares_of_sums, self._implied_rates):
                if self.targets[name].is_open.any():
                    self._take_best(name, list(kind(name)))
            self._find_counts(name)
        self._find_others()

    def _find_counts(self, name: str) -> None:
        """A column of mixed measures may repeat a count."""
        target = self.targets[name]
        for count in self.counts:
            rows = target.is_open & (target.values == self._values(count))
            if (target.values[rows] > 0).sum() >= max(1, _LEAST_SHARE * target.is_open.sum()):
                target.is_open &= ~rows
                self.result.found.append(Formula(name, identifier(count), (count,), (), rows))

    def _take_best(self, name: str, quotients: list[_Quotient]) -> None:
        """A quotient of two small counts may fit a few rows by chance, so the widest fit leads."""
        target = self.targets[name]
        while quotients:
            fits = [target.scaled(self._plain(quotient)) for quotient in quotients]
            best = max(range(len(fits)), key=lambda n: fits[n][1].sum())
            quotient, (scale, rows) = quotients.pop(best), fits[best]
            if not rows.any():
                return
            earlier = {count for formula in self.result.of(name) for count in formula.counts}
            is_akin = not earlier or {quotient.count, quotient.base} & earlier
            if is_akin or rows.sum() >= _LEAST_SHARE * np.isfinite(target.values).sum():
                target.is_open &= ~rows
                self._add(name, quotient, scale, rows)

    def _plain(self, quotient: _Quotient) -> Floats:
        less = self._values(quotient.less) if quotient.less else 0
        with np.errstate(all="ignore"):
            plain = (self._values(quotient.count) - less) / self._values(quotient.base)
        return 1 - plain if quotient.is_rest else plain

    def _shares(self, _: str) -> Iterator[_Quotient]:
        for count, base in permutations(self.counts, 2):
            yield _Quotient(count, base, True)
            if not (self._values(count) > self._values(base)).any():
                yield _Quotient(count, base, True, is_rest=True)

    def _rates(self, name: str) -> Iterator[_Quotient]:
        results = {name, *(formula.column for formula in self.result.found)}
        amounts = [amount for amount in self.amounts if amount not in results]
        for count, base in product(self.counts, amounts):
            yield _Quotient(count, base, False)
            for less in (a for a in amounts if a.startswith("expected") and a != base):
                yield _Quotient(count, base, False, less)

    def _implied_totals(self, name: str) -> Iterator[_Quotient]:
        """A share whose total comes out as a whole number in every row."""
        target = self.targets[name]
        for scale, count in product((1, 100), self.counts):
            with np.errstate(all="ignore"):
                total = scale * self._values(count) / target.values
            is_whole = target.implies_whole(total)
            if len(is_whole) >= (1 if self._is_share(name) else 3) and is_whole.all():
                sql = f"round({scale} * {identifier(count)} / nullif({identifier(name)}, 0))"
                over = shared_over(
                    self.result.rows, self.layout, total.round(), self._values(count)
                )
                sql = f"max({sql}) {self._window(over)}" if over else sql
                yield _Quotient(count, self._imply(sql, over), True)

    def _implied_parts(self, name: str) -> Iterator[_Quotient]:
        """A share whose count has no column, such as survival where nobody is censored."""
        largest = sorted(self.counts, key=lambda count: np.nansum(self._values(count)))[-1:]
        target, totals = self.targets[name], {count: identifier(count) for count in largest}
        if self.layout.shape == "curve" and "at_risk" in self.counts:
            start = f"max(at_risk) {self._window('day')}"
            totals = totals if "patients" in totals else {self._imply(start): start}
        scale = 1 if target.largest <= 1 else 100
        for base, sql in totals.items() if self._is_share(name) else ():
            if target.implies_whole(target.values * self._values(base) / scale).any():
                part = self._imply(f"round({identifier(name)} * {sql} / {scale})")
                yield _Quotient(part, base, True)

    def _is_share(self, name: str) -> bool:
        """A mean of whole numbers implies a whole number too."""
        return bool(_SHARE.search(name.lower())) or self.targets[name].largest <= 1

    def _shares_of_sums(self, name: str) -> Iterator[_Quotient]:
        """A share that its author has rounded implies no whole number."""
        keys = self.layout.keys if self.targets[name].is_rounded else ()
        overs = [*([key] for key in keys), *([list(keys)] if keys[1:] else [])]
        for count, over in product(self.layout.counts, overs):
            is_total = " or ".join(f"{identifier(key)}::text = {literal(TOTAL)}" for key in over)
            sql = f"sum(if({is_total}, 0, {identifier(count)})) {self._window(*over)}"
            yield _Quotient(count, self._imply(sql, over[0] if not over[1:] else None), True)

    def _implied_rates(self, name: str) -> Iterator[_Quotient]:
        """A rate with no column of person-years is known by its interval."""
        for upper, count in product(limits_of(name, self.layout.estimates)[1:], self.counts):
            if upper not in self.targets:
                return
            unit = f"{identifier(name)} / nullif({identifier(count)}, 0)"
            kinds = count_intervals(identifier(count))
            uppers = [f"{sql} * {unit}" for side, sql in kinds if side == "upper"]
            tried = evaluate(self.scratch, self.result.rows, uppers)
            for sql, values in zip(uppers, tried, strict=True):
                if self.targets[upper].matches(values).any():
                    fits = self.targets[upper].condition(sql, identifier(upper))
                    base = self._imply(f"if({fits}, 1 / nullif({unit}, 0), null)")
                    yield _Quotient(count, base, False)

    def _window(self, *over: str) -> str:
        others = [identifier(key) for key in self.layout.keys if key not in over]
        return f"over (partition by {', '.join(others)})" if others else "over ()"

    def _imply(self, sql: str, over: str | None = None) -> str:
        name = f"eskd_implied_{len(self.result.implied)}"
        (self.result.rows[name],) = evaluate(self.scratch, self.result.rows, [sql])
        self.result.implied[name] = Implied(sql, over)
        return name

    def _add(self, name: str, quotient: _Quotient, scale: float, rows: Flags) -> None:
        """The estimate's formula, and those of its interval and standard error."""
        estimate = f"{scale:.15g} * {quotient.sql()}"
        self.result.found.append(Formula(name, estimate, *quotient.inputs, rows))
        kinds = [(side, f"{scale:.15g} * {sql}") for side, sql in quotient.intervals()]
        values = evaluate(self.scratch, self.result.rows, [sql for _, sql in kinds])
        for limit in (limit for limit in self.targets if _LIMIT.search(limit)):
            # For large counts the kinds agree to many digits, so the widest fit leads.
            fits = [-self.targets[limit].matches(own, rows).sum() for own in values]
            for place in np.argsort(fits, kind="stable"):
                sql = kinds[place][1]
                if (found := self.targets[limit].take(values[place], rows)).any():
                    self.result.found.append(Formula(limit, sql, *quotient.inputs, found))
        sides = zip(("lower", "upper"), limits_of(name, self.layout.estimates), strict=False)
        for side, limit in sides:
            usual = next(n for n, (kind, _) in enumerate(kinds) if kind == side)
            self._replace_limit(limit, self.result.of(name)[-1], kinds[usual][1], values[usual])

    def _replace_limit(self, limit: str, estimate: Formula, usual: str, values: Floats) -> None:
        """An interval of another kind. If it is much like the usual one, its width gives the count
        back, and the usual one takes its place. Otherwise only its centre does, and it is moved.
        """
        if limit not in self.targets:
            return
        target, centre = self.targets[limit], self._values(estimate.column)
        if not (rows := target.is_open & estimate.rows).any():
            return
        target.is_open &= ~rows
        is_near = np.abs(target.values - values) <= 0.15 * np.abs(values - centre)
        name, own = identifier(estimate.column), identifier(limit)
        is_moved = bool(is_near[rows].mean() < 0.5)
        moved = f"coalesce({own} * {estimate.sql} / nullif({name}, 0), {own})"
        if (centre[rows] < 0).any() or (target.values[rows] < 0).any():
            moved = f"{own} + {estimate.sql} - {name}"
        sql = moved if is_moved else usual
        self.result.found.append(
            Formula(limit, sql, estimate.counts, estimate.amounts, rows, is_moved)
        )

    def _find_others(self) -> None:
        """A mean beside its sum, the logarithm of a rate, and a contrast of two crude estimates."""
        shown = [name for name in self.amounts if name in self.layout.estimates]
        tried: list[tuple[str, tuple[str, ...], tuple[str, ...]]] = []
        for count in self.counts:
            size = f"nullif({identifier(count)}, 0)"
            tried += [(f"1 / sqrt({size})", (count,), ())]
            tried += [(f"{identifier(name)} / {size}", (count,), (name,)) for name in shown]
        crude = [formula for formula in self.result.found if not _LIMIT.search(formula.column)]
        for one in crude:
            tried += [(f"ln(if({one.sql} > 0, {one.sql}, null))", one.counts, one.amounts)]
            for other in (other for other in crude if other.column != one.column):
                inputs = one.counts + other.counts, one.amounts + other.amounts
                tried += [(f"({one.sql} - {other.sql})", *inputs)]
                tried += [(f"({one.sql}) / nullif({other.sql}, 0)", *inputs)]
        if not tried or not any(target.is_open.any() for target in self.targets.values()):
            return
        values = evaluate(self.scratch, self.result.rows, [sql for sql, _, _ in tried])
        for name, target in self.targets.items():
            for (sql, counts, amounts), own in zip(tried, values, strict=True):
                if name not in amounts and (rows := target.take(own)).any():
                    self.result.found.append(Formula(name, sql, counts, amounts, rows))
                    for limit in limits_of(name, self.layout.estimates):
                        self._replace_limit(limit, self.result.of(name)[-1], "", own * np.nan)


def _is_neither(column: str) -> bool:
    """Neither the result of a formula nor a part of one."""
    return bool(_NEITHER.search(column)) and "per_" not in column
