"""Judging an expectation by metrics that SQL has computed on the whole feed."""

from dataclasses import dataclass
from typing import Any, Literal

from great_expectations.core import ExpectationValidationResult
from great_expectations.expectations import Expectation

from eskd.base.quality_settings import check_name
from eskd.quality.measurements import Measurement

Status = Literal["pass", "warn", "fail", "not_applicable"]


@dataclass(frozen=True)
class Check:
    """One row of ``quality.checks``."""

    check_name: str
    status: Status
    failing_rows: int
    checked_rows: int
    message: str


@dataclass(frozen=True)
class Outcome:
    """One row of the Data Docs. ``is_met`` is None if the feed gave no verdict."""

    check_name: str
    expectation: Expectation
    is_met: bool | None
    observed: str
    note: str = ""


def validate(feed: str, measurement: Measurement) -> Outcome:
    failing, checked = int(measurement.failing_rows), int(measurement.checked_rows)
    if measurement.observed is None:
        # The checked rows leave out the blanks already, where the expectation ignores them.
        metrics = {
            "table.row_count": checked,
            "column_values.nonnull.unexpected_count": 0,
            f"{getattr(measurement.expectation, 'map_metric', '')}.unexpected_count": failing,
        }
        result, shown = judge(measurement.expectation, checked, metrics), tally(failing, checked)
    else:
        result = judge(measurement.expectation, measurement.observed, {})
        shown = number(measurement.observed)
    name = check_name(feed, measurement.kind)
    return Outcome(name, measurement.expectation, bool(result.success), shown, measurement.note)


def judge(
    expectation: Expectation, value: float, named: dict[str, int]
) -> ExpectationValidationResult:
    """Each metric that the expectation needs has this value, unless it is named."""
    options: dict[str, Any] = {"result_format": "BOOLEAN_ONLY"}
    needed = expectation.get_validation_dependencies(runtime_configuration=options)
    metrics = {m.id: named.get(m.metric_name, value) for m in needed.get_metric_configurations()}
    return expectation.metrics_validate(metrics, runtime_configuration=options)


def tally(failing: int, checked: int) -> str:
    share = f" ({100 * failing / checked:.4g}%)" if failing else ""
    return f"{failing:,} of {checked:,} unexpected{share}"


def number(value: float) -> str:
    return f"{value:,.0f}" if float(value).is_integer() else f"{value:.4g}"
