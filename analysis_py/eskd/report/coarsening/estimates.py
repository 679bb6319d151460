"""How each estimate of a pooled row follows from the rows that it pools."""

from eskd.base.sql import identifier, literal
from eskd.charts.wording import limits_of
from eskd.report.catalog import Item, Pooling
from eskd.report.disclosure.tables import Table
from eskd.report.formulas.formula import Formula, shared_over
from eskd.report.formulas.intervals import Z
from eskd.report.formulas.names import is_amount, is_limit

# An average is weighted by the first of these that the table has.
WEIGHTS = ("population", "person_years", "patients")


class PooledEstimates:
    """``estimates`` has SQL on a pooled row, which holds the ``summed`` columns and ``aggregates``.

    ``shared`` has the label, if any, whose levels all have the same denominator. An estimate with
    no formula, which is not ``averaged``, is not available, and nor is a ``recounted`` count.
    """

    def __init__(self, table: Table, item: Item, pooling: Pooling) -> None:
        self.table, self.pooling, layout = table, pooling, table.layout
        self.summed = [*layout.counts, *layout.guards, *filter(is_amount, layout.estimates)]
        self.estimates: dict[str, str] = {}
        self.aggregates: dict[str, str] = {}
        self.bases: dict[str, str] = {}
        self._is_in = table.is_in(item).to_numpy()
        for name in (name for name in layout.estimates if not (is_amount(name) or is_limit(name))):
            formula, implied = self._formula(name), table.formulas.implied
            is_averaged = name in item.columns("averaged") and pooling.column == "year"
            if formula and not (is_averaged and implied.keys() & formula.amounts):
                self._from_sums(formula)
            elif is_averaged:
                self._average(name)
        values = table.formulas.values
        self.shared = {
            base: shared_over(table.rows, layout, values(base), values(count))
            for base, count in self.bases.items()
        }
        # The patients behind a year's person-years are mostly those of the year before.
        is_recounted = pooling.column == "year" and "person_years" in table.rows
        needed = {item.lead, *self.bases, *self.bases.values()}
        self.recounted = {"patients"} - needed if is_recounted else set()

    def _formula(self, name: str) -> Formula | None:
        """The one that gives the column in all the item's rows."""
        is_known = self._is_in & self.table.rows[name].notna().to_numpy()
        formulas = (own for own in self.table.formulas.of(name) if not own.is_shifted)
        return next((own for own in formulas if is_known.any() and own.rows[is_known].all()), None)

    def _from_sums(self, formula: Formula) -> None:
        name, (count, *others) = formula.column, (*formula.counts, *formula.amounts)
        self.summed += [count, *others]
        self.bases |= dict.fromkeys(others, count)
        # A rate that is withheld for one year is withheld for its period.
        is_empty = f"{identifier(next(iter(others), count))} is not distinct from 0"
        is_whole = self._condition(name, f"{identifier(name)} is not null or {is_empty}", others)
        self.estimates[name] = f"if({is_whole}, {formula.sql}, null)"
        for limit in limits_of(name, self.table.layout.estimates):
            own = self._formula(limit)
            if own and (*own.counts, *own.amounts) == (count, *others):
                self.estimates[limit] = f"if({is_whole}, {own.sql}, null)"

    def _average(self, name: str) -> None:
        """A rate's interval is log-normal, from the standard errors that the yearly ones imply."""
        if not (weight := next((own for own in WEIGHTS if own in self.table.rows), None)):
            return
        value, mean, error = (identifier(f"{part}{name}") for part in ("", "mean_", "error_"))
        self.summed.append(weight)
        self.aggregates[f"mean_{name}"] = f"sum({value} * {weight}) / nullif(sum({weight}), 0)"
        is_whole = self._condition(name, f"{value} is not null and {weight} is not null", [weight])
        self.estimates[name] = f"if({is_whole}, {mean}, null)"
        limits = limits_of(name, self.table.layout.estimates)
        if limits and weight != "patients":
            yearly = f"{value} * ln(nullif({identifier(limits[1])}, 0) / nullif({value}, 0)) / {Z}"
            total = f"sqrt(sum(power({weight} * {yearly}, 2))) / nullif(sum({weight}), 0)"
            self.aggregates[f"error_{name}"] = total
            for limit, z in zip(limits, (-Z, Z), strict=True):
                spread = f"exp({z} * {error} / nullif({mean}, 0))"
                self.estimates[limit] = f"if({is_whole}, {mean} * {spread}, null)"

    def _condition(self, name: str, each_row: str, bases: list[str]) -> str:
        """A missing row means no person-years or patients, but its population is still there."""
        sql = f"bool_and({each_row})"
        if "population" in bases:
            labels = list(self.pooling.labels.values())
            widths = (
                f"when {literal(own)} then {labels.count(own)}" for own in dict.fromkeys(labels)
            )
            sql += f" and count(*) = case pooled_label {' '.join(widths)} else 1 end"
        self.aggregates[f"has_{name}"] = sql
        return identifier(f"has_{name}")
