"""A finding's words, with its figures filled in. They claim only what those figures support."""

import calendar
import re
from dataclasses import dataclass

from eskd.charts.wording import Wording, in_sentence, number, with_en_dashes
from eskd.report.declaration import DeclaredFinding
from eskd.report.disclosure.policy import BASE
from eskd.report.findings.series import Point, label_text

# Rounding can move a change by nearly one step, so a smaller one is not given as a percentage.
_LEAST_ROUNDED_CHANGE = 5 * BASE


@dataclass(frozen=True)
class Writer:
    """A count is a whole census and needs no interval, so any change in one is stated."""

    given: DeclaredFinding
    say: Wording
    is_count: bool
    is_rounded: bool

    def sentence(self, point: Point, other: Point | None) -> str:
        """The words, and then how the figure compares with the ``other``."""
        words = self.words(point)
        if other:
            return f"{words} {self._comparison(point, other)}"
        if self.given.compare == "one" and point.interval and _overlap(point.interval, (1, 1)):
            return f"{words} The confidence interval includes 1, so there is no clear difference."
        return words

    def words(self, point: Point) -> str:
        interval = self.interval(point)
        blanks = {name: self._label(value) for name, value in point.labels.items()} | {
            "value": self.value(point),
            "interval": f" ({interval})" if interval else "",
            "when": self._when(point),
        }
        return self.given.words.format_map(blanks)

    def value(self, point: Point) -> str:
        return self._figure(point.value, point.places)

    def interval(self, point: Point) -> str:
        if not point.interval:
            return ""
        lower, upper = (self._figure(end, point.places) for end in point.interval)
        return f"95% confidence interval {lower} to {upper}"

    def change(self, point: Point, other: Point) -> str:
        """The few words under a headline figure."""
        when, before = self._when(other), self.value(other)
        if self.is_count:
            return _capitalised(self._change_in_count(point, other))
        if direction := _direction(point, other):
            return f"{direction.capitalize()} than for {when} ({before})"
        if point.interval and other.interval:
            return f"No clear change from {when} ({before})"
        return f"It was {before} for {when}"

    def _comparison(self, point: Point, other: Point) -> str:
        when, before = self._when(other), self.value(other)
        if self.given.compare == "lowest":
            return f"The lowest was {before}, in {when}."
        if self.is_count:
            return f"That is {self._change_in_count(point, other)}."
        if direction := _direction(point, other):
            return f"That is {direction} than the {before} of {when}."
        overlap = ", and the confidence intervals overlap" * bool(point.interval and other.interval)
        return f"For {when} it was {before}{overlap}."

    def _change_in_count(self, point: Point, other: Point) -> str:
        now, before, when = point.value or 0, other.value or 0, self._when(other)
        about = "about " * self.is_rounded
        if now == before:
            return f"{about}the same as in {when}"
        size = abs(now - before)
        is_exact_enough = not self.is_rounded or size >= _LEAST_ROUNDED_CHANGE
        share = f" ({size / before:.0%})" if is_exact_enough and 100 * size >= before > 0 else ""
        direction = "more" if now > before else "fewer"
        return f"{about}{self._figure(size, point.places)}{share} {direction} than in {when}"

    def _figure(self, value: float | None, places: int) -> str:
        digits = number(float("nan") if value is None else value, places, self.given.value_column)
        return self.given.shown_as.replace("#", digits)

    def _when(self, point: Point) -> str:
        text = self._label(point.labels.get(self.given.along or ""))
        if month := re.fullmatch(r"(\d{4})-(0[1-9]|1[0-2])", text):
            return f"{calendar.month_name[int(month[2])]} {month[1]}"
        return text

    def _label(self, value: object) -> str:
        """As it reads within a sentence. Each of a list of codes has its own words."""
        text = label_text(value)
        if not re.fullmatch(r"[a-z][a-z0-9_, ]*", text):
            return with_en_dashes(self.say(text))
        *first, last = (in_sentence(self.say(code)) for code in text.split(", "))
        return f"{', '.join(first)} and {last}" if first else last


def _direction(point: Point, other: Point) -> str | None:
    """Only where the two confidence intervals, as they are printed, do not meet."""
    if not point.interval or not other.interval or _overlap(point.interval, other.interval):
        return None
    return "higher" if point.interval[0] > other.interval[1] else "lower"


def _overlap(one: tuple[float, float], other: tuple[float, float]) -> bool:
    return one[0] <= other[1] and other[0] <= one[1]


def _capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]
