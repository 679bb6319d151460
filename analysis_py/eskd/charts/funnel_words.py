"""What a funnel plot says: its legends, how to read it, and the centres that it names."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from eskd.charts.control_limits import Funnel

_LEVELS = ("95%", "99.8%")
_MOST_NAMED = 12
# With fewer, one extreme centre can widen the limits until it lies within them.
_ENOUGH_CENTRES = 12


@dataclass(frozen=True)
class Words:
    """``is_estimated`` says whether the overdispersion is known, be it none."""

    centre: str
    centres: str
    is_shares: bool
    is_estimated: bool
    is_widened: bool
    has_strata: bool

    @classmethod
    def of(cls, rows: pd.DataFrame, funnels: Sequence[Funnel]) -> "Words":
        is_facility = "facility_id" in rows or "facility_name" in rows
        return cls(
            centre="facility" if is_facility else "centre",
            centres="facilities" if is_facility else "centres",
            is_shares=any(own.overall_share is not None for own in funnels),
            is_estimated="between_variance" in rows
            and bool(rows["between_variance"].notna().any()),
            is_widened=any(own != own.plain for own in funnels),
            has_strata=len(funnels) > 1,
        )

    @property
    def lines(self) -> list[str]:
        name = "Widened {} limits" if self.is_widened else "{} control limits"
        return [name.format(level) for level in _LEVELS]

    @property
    def bands(self) -> list[str]:
        return [f"Plain {level} limits" for level in _LEVELS]

    @property
    def places(self) -> list[str]:
        return [f"Other {self.centres}", *(f"Outside {self._limits(level)}" for level in _LEVELS)]

    @property
    def _estimate(self) -> str:
        return "share" if self.is_shares else "ratio"

    def _limits(self, level: str) -> str:
        return f"the {'widened ' * self.is_widened}{level} limits"

    def notes(self, count: int, is_rounded: bool) -> list[str]:
        usual = f"about 1 {self.centre} in 20 lies outside the 95% limits, and 1 in 500 outside"
        if self.is_widened:
            notes = [
                "The shaded bands are the plain control limits, which allow for chance alone. The "
                "lines are widened for overdispersion, which is the further spread among these "
                f"{self.centres}. Differences in patients that are not recorded are one cause.",
                f"Outliers are marked and named by the widened limits. If no {self.centre} is "
                f"truly unusual, {usual} the 99.8% limits.",
            ]
        else:
            notes = [
                f"The lines are plain control limits. By chance alone, {usual} the 99.8% limits.",
                f"These {self.centres} show no overdispersion, so the limits need no widening."
                if self.is_estimated
                else "They do not allow for overdispersion.",
            ]
        if self.is_widened and count < _ENOUGH_CENTRES:
            notes.append(
                f"Among so few {self.centres}, an extreme one can widen the limits until it lies "
                "within them, so read the plain limits too."
            )
        if self.has_strata:
            notes.append(
                f"Each stratum has its own limits, by which its {self.centres} are judged."
            )
        if is_rounded:
            notes.append(
                f"The {self._estimate}s come from rounded counts, so a {self.centre} is "
                "marked only if it would lie outside the limits whatever its exact count."
            )
        return notes

    def outliers(self, side: str, names: pd.Series) -> list[str]:
        named = "; ".join(names) if len(names) <= _MOST_NAMED else f"{len(names):,} {self.centres}"
        return [f"{side} {self._limits(_LEVELS[-1])}: {named}."] if len(names) else []

    def outside_plain(self, count: int) -> list[str]:
        counted = f"{count:,} {self.centre if count == 1 else self.centres}"
        return [f"Outside the plain 99.8% limits, but not the widened ones: {counted}."] * (
            count > 0
        )

    def left_out(self, rows: pd.DataFrame) -> list[str]:
        sentences = []
        for absence, own in rows.groupby("absence"):
            named = f" ({'; '.join(own['name'])})" * (len(own) <= _MOST_NAMED)
            sentences.append(
                f"Not drawn, because the {self._estimate} is {absence}: {len(own):,} of the "
                f"{len(rows):,} {self.centres}{named}."
            )
        if rows["hidden"].any():
            sentences.append(
                f"Small {self.centres} are thus drawn only if they had many events, or none."
            )
        return sentences
