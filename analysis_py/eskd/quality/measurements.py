"""What is expected of a feed: each check as numbers from its profile, each with a limit."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from eskd.base.contract import Column, Table
from eskd.base.quality_settings import QualitySettings
from eskd.quality.months import Month, busy_months
from eskd.quality.profiles import ROWS, STAND_INS, Figure, Profile

# These go on as long as anyone is followed. The others end when a cohort closes to new patients.
CONTINUING_FEEDS = ("treatment_events", "dialysis_claims", "transplant_reports", "death_reports")
# The rules give a blank in the first two a meaning. Only some sources and forms fill the others.
OFTEN_BLANK = re.compile(
    r"treatment_events\.modality|transplant_reports\.source"
    r"|.*\.(donor_type|organs|\w+_serology|hispanic|secondary_payer|rejection)"
    r"|evidence_forms\.(nephrology_care|esa_before_start)|.*\.vascular_access|claims\.interim"
    r"|enrollment\..*|waitlist\.removal_reason|country_counts\.number"
)
MAX_MONTHS_NAMED = 3


@dataclass(frozen=True)
class Measurement:
    """A number that should not pass ``limit``.

    The Data Docs show ``subject``, ``value`` and ``limit``, so they hold nothing of a patient's.
    ``finding`` and the row counts go to quality.checks.
    """

    kind: str
    subject: str
    value: float
    limit: float
    finding: str
    failing_rows: float
    checked_rows: float


@dataclass(frozen=True)
class Feed:
    """``before`` is the profile at the last published build: empty if there was none."""

    table: Table
    now: Profile
    before: Profile
    settings: QualitySettings
    last_month_of_registry: int

    @property
    def rows(self) -> float:
        return self.now[ROWS]

    def measure(self) -> list[Measurement]:
        found = [*self._presence(), *self._volume()]
        if self.rows:
            found += [*self._keys(), *self._months()]
            for column in self.table.columns:
                found += [*self._completeness(column), *self._values(column), *self._drift(column)]
        return found

    def _presence(self) -> Iterator[Measurement]:
        if self.table.name in ("patients", *self.settings.required_feeds):
            finding = (
                "there are no rows. Supply the file: patients is always required, and so is each "
                "feed under `quality: required_feeds` in eskd.yml"
            )
            yield Measurement(
                "has_rows", "feed is empty", int(not self.rows), 0, finding, 0, self.rows
            )

    def _volume(self) -> Iterator[Measurement]:
        rows, before, settings = self.rows, self.before.get(ROWS), self.settings
        if not before:
            return
        is_accepted = settings.accept_row_counts.get(self.table.name) == rows
        finding = (
            f"there are {rows:,.0f} rows, and the last published build had {before:,.0f}. Check "
            "the export. If the change is intended, set "
            f"`quality: {{accept_row_counts: {{{self.table.name}: {rows:.0f}}}}}` in eskd.yml"
        )
        lost = 0 if is_accepted else max(before - rows, 0)
        gained = 0 if is_accepted else max(rows - before, 0)
        yield Measurement(
            "not_vanished", "feed has vanished", int(lost == before), 0, finding, lost, before
        )
        if rows and before >= settings.min_rows:
            for kind, subject, change, limit, checked in (
                ("not_shrunk", "share of rows lost", lost, settings.max_shrink, before),
                ("growth", "share of rows gained", gained, settings.max_growth, rows),
            ):
                yield Measurement(kind, subject, change / before, limit, finding, change, checked)

    def _keys(self) -> Iterator[Measurement]:
        rows = self.rows
        if (bad := self.now.get(Figure("bad_keys"))) is not None:
            key = ", ".join(self.table.key)
            finding = f"{bad:,.0f} rows repeat or lack the key ({key}). Correct the source"
            yield Measurement("key", "rows with a bad key", bad, 0, finding, bad, rows)
        if (unknown := self.now.get(Figure("unknown_patients"))) is None:
            return
        if rows >= self.settings.min_rows:
            finding = (
                "no patient_id is in patients. Write the ids alike in both files (leading zeros "
                "count), or remove this one"
            )
            yield Measurement(
                "ids_match", "no id is known", int(unknown == rows), 0, finding, unknown, rows
            )
        what = "rows have a patient_id that is not in patients"
        yield _share("known_patients", what, unknown, rows, self.settings.max_unknown_share)

    def _completeness(self, column: Column) -> Iterator[Measurement]:
        """A wholly blank optional column was not supplied. Drift notices if it once was."""
        name = f"{self.table.name}.{column.name}"
        filled = self.now[
            Figure("filled_or_stood_in" if name in STAND_INS else "filled", column.name)
        ]
        is_watched = name in STAND_INS or column.kind in ("code", "label")
        if column.required and not column.may_be_blank:
            limit = 0.0
        elif is_watched and filled and not OFTEN_BLANK.fullmatch(name) and column.default is None:
            limit = self.settings.max_blank_share
        else:
            return
        what = f"rows have no {column.name}"
        yield _share("completeness", what, self.rows - filled, self.rows, limit)

    def _values(self, column: Column) -> Iterator[Measurement]:
        filled, limit = self.now[Figure("filled", column.name)], self.settings.max_outlier_share
        if not filled:
            return
        if limits := self.settings.range_of(self.table, column):
            what = f"values of {column.name} are outside {limits[0]:g} to {limits[1]:g}"
            yield _share(
                "ranges", what, self.now[Figure("out_of_range", column.name)], filled, limit
            )
        if (unlisted := self.now.get(Figure("unlisted", column.name))) is not None:
            what = f"values of {column.name} are not among the listed ones"
            yield _share("value_sets", what, unlisted, filled, limit)

    def _months(self) -> Iterator[Measurement]:
        until = self.last_month_of_registry if self.table.name in CONTINUING_FEEDS else 0
        months = list(busy_months(self.now, self.settings.min_rows, until))
        if not months:
            return
        missing = [month for month in months if not month.rows]
        fallen = [month for month in months if month.has_fallen(self.settings.max_monthly_fall)]
        for kind, subject, odd in (
            ("missing_months", "months with no records", missing),
            ("monthly_falls", "months with a sudden fall in records", fallen),
        ):
            finding = f"{subject}: {_name_months(odd)}"
            yield Measurement(kind, subject, len(odd), 0, finding, len(odd), len(months))

    def _drift(self, column: Column) -> Iterator[Measurement]:
        filled, min_rows = Figure("filled", column.name), self.settings.min_rows
        if filled not in self.before or min(self.rows, self.before[ROWS]) < min_rows:
            return
        if self.now[filled] or self.before[filled]:
            yield self._share_drift(f"{column.name} is filled", filled, ROWS)
        if min(self.now[filled], self.before[filled]) < min_rows:
            return
        codes = {code: Figure("rows_with_code", column.name, code) for code in column.values}
        shifts = [
            self._share_drift(
                f"{column.name} is {code}", figure, filled, f"a code of {column.name}"
            )
            for code, figure in codes.items()
            if figure in self.before
        ]
        if shifts:
            yield max(shifts, key=lambda shift: shift.value)
        if (median := Figure("median", column.name)) in self.before and median in self.now:
            yield self._median_drift(median)

    def _share_drift(self, what: str, part: Figure, whole: Figure, shown: str = "") -> Measurement:
        now, before = self.now[part] / self.now[whole], self.before[part] / self.before[whole]
        shift, rows = round(abs(now - before), 9), self.now[whole]
        subject = f"change in the share with {shown or part.column}"
        finding = f"{what} in {now:.0%} of rows, against {before:.0%} in the last published build"
        limit = self.settings.max_share_drift
        return Measurement("drift", subject, shift, limit, finding, shift * rows, rows)

    def _median_drift(self, median: Figure) -> Measurement:
        name, now, before = median.column, self.now[median], self.before[median]
        lower, upper = (self.before[Figure(f"{end}_quartile", name)] for end in ("lower", "upper"))
        shift = abs(now - before) / (upper - lower or abs(before) or 1)
        subject = f"change in the median of {name}, in interquartile ranges"
        finding = f"the median of {name} is {now:g}, against {before:g} in the last published build"
        rows = self.now[Figure("filled", name)]
        limit = self.settings.max_median_drift
        return Measurement("drift", subject, shift, limit, finding, rows, rows)


def _share(kind: str, what: str, failing: float, checked: float, limit: float) -> Measurement:
    finding = f"{failing:,.0f} of {checked:,.0f} {what}"
    subject = f"share: {what}"
    return Measurement(kind, subject, failing / checked, limit, finding, failing, checked)


def _name_months(months: list[Month]) -> str:
    named = [
        f"{month.name} ({month.rows:,.0f}, usually {month.usual_rows:,.0f})"
        for month in months[:MAX_MONTHS_NAMED]
    ]
    more = len(months) - len(named)
    return ", ".join(named) + (f" and {more} more" if more else "")
