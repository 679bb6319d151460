"""The section ``quality`` of eskd.yml, and the names of the feed checks."""

from fnmatch import fnmatchcase
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, field_validator, model_validator

from eskd.base.contract import TABLES, YEARS, Column, Table
from eskd.base.errors import suggest

FAILURES = ("has_rows", "not_vanished", "not_shrunk", "key", "ids_match")
WARNINGS = (
    *("growth", "known_patients", "completeness", "ranges", "value_sets"),
    *("missing_months", "monthly_falls", "drift"),
)
# The kinds that come from a workspace's own suites begin with this.
OWN = "own_"

PLAUSIBLE_YEARS = (1940, YEARS[1])

Share = Annotated[float, Field(ge=0, le=1)]
Bounds = Annotated[
    list[Annotated[float, Field(allow_inf_nan=False)]], Field(min_length=2, max_length=2)
]


def check_name(feed: str, kind: str) -> str:
    return f"feed_{feed}_{kind}"


class QualitySettings(BaseModel):
    """docs/quality.md says what each one does."""

    model_config = ConfigDict(extra="forbid", strict=True)

    required_feeds: list[str] = []
    accept_row_counts: dict[str, Annotated[int, Field(ge=0)]] = {}
    fail_on: list[str] = []
    min_rows: int = Field(default=20, ge=1)
    max_shrink: Share = 0.2
    max_growth: float = Field(default=0.5, ge=0)
    max_unknown_share: Share = 0.05
    max_blank_share: Share = 0.2
    max_outlier_share: Share = 0
    max_monthly_fall: Share = 0.5
    max_share_drift: Share = 0.1
    max_median_drift: float = Field(default=0.5, ge=0)
    max_suite_rows: int = Field(default=1_000_000, ge=1)
    ranges: dict[str, Bounds] = {}
    labels: dict[str, list[str]] = {}
    _last_year: int = YEARS[1]

    def admitting(self, year: int) -> "QualitySettings":
        """A copy by which dates up to this year are plausible."""
        copy = self.model_copy()
        copy._last_year = year
        return copy

    def range_of(self, table: Table, column: Column) -> tuple[float, float] | None:
        name = f"{table.name}.{column.name}"
        if name in self.ranges:
            return self.ranges[name][0], self.ranges[name][1]
        limits = column.plausible or (PLAUSIBLE_YEARS if column.kind == "date" else column.limits)
        is_a_year = column.kind == "date" or column.name.endswith("year")
        if limits and is_a_year and limits[1] >= YEARS[1]:
            return limits[0], max(limits[1], self._last_year)
        return limits

    def fails_on(self, check: str) -> bool:
        return any(fnmatchcase(check, pattern) for pattern in self.fail_on)

    def strict_checks(self) -> list[str]:
        """The names in ``fail_on``, with each pattern replaced by the feed checks it matches."""
        known = [given for given in self.fail_on if not _is_own(given)]
        return sorted({name for given in known for name in _matching(given) or [given]})

    def strict_own_checks(self) -> list[str]:
        """The rest of ``fail_on``: only the workspace's suites can tell what these match."""
        return [given for given in self.fail_on if _is_own(given)]

    @model_validator(mode="before")
    @classmethod
    def _are_settings(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            raise ValueError("must hold settings, such as `max_shrink: 0.3`")
        _require_known(given, list(cls.model_fields), "setting")
        return {key: value for key, value in given.items() if value is not None}

    @field_validator("required_feeds", "accept_row_counts")
    @classmethod
    def _are_feeds(cls, given: Any) -> Any:
        _require_known(given, list(TABLES), "input table")
        return given

    @field_validator("ranges")
    @classmethod
    def _are_ranges(cls, given: dict[str, list[float]]) -> dict[str, list[float]]:
        _require_known(given, _columns("number", "integer", "date"), "number or date column")
        for name, (low, high) in given.items():
            if low > high:
                raise ValueError(f"give the lower limit of {name} first")
        return given

    @field_validator("labels")
    @classmethod
    def _are_label_columns(cls, given: dict[str, list[str]]) -> dict[str, list[str]]:
        _require_known(given, _columns("label"), "label column")
        return given

    @field_validator("fail_on")
    @classmethod
    def _are_checks(cls, given: list[str]) -> list[str]:
        """The model ``checks`` vouches for the names that are not those of feed checks."""
        for name in given:
            if (name.startswith("feed_") or "*" in name) and not (_matching(name) or _is_own(name)):
                raise ValueError(f"no feed check matches {name}.{suggest(name, _matching('*'))}")
        return given


def _is_own(pattern: str) -> bool:
    return pattern.startswith(("feed_", "*")) and f"_{OWN}" in pattern


def _matching(pattern: str) -> list[str]:
    names = (check_name(feed, kind) for feed in TABLES for kind in FAILURES + WARNINGS)
    return [name for name in names if fnmatchcase(name, pattern)]


def _columns(*kinds: str) -> list[str]:
    return [f"{t.name}.{c.name}" for t in TABLES.values() for c in t.columns if c.kind in kinds]


def _require_known(given: Any, known: list[str], what: str) -> None:
    for name in given:
        if name not in known:
            hint = suggest(str(name), known) or f" Use one of: {', '.join(known)}."
            raise ValueError(f"there is no {what} {name}.{hint}")
