"""Running a workspace's own suites, each on a frame of its feed or of a bounded sample."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from datetime import datetime
from math import ceil
from typing import Any

import great_expectations as gx
import pandas as pd
import pyarrow as pa
from great_expectations.core import ExpectationValidationResult
from great_expectations.data_context.types.base import (
    DataContextConfig,
    InMemoryStoreBackendDefaults,
    ProgressBarsConfig,
)
from great_expectations.expectations import Expectation

from eskd.base.contract import TABLES
from eskd.base.errors import InputError
from eskd.base.layout import Workspace
from eskd.base.quality_settings import OWN, check_name
from eskd.base.sql import identifier
from eskd.quality.suite_files import (
    NotASuiteError,
    columns_read,
    named_expectations,
    read_suite,
    subjects,
)
from eskd.quality.suites import Check, Outcome, Status, judge, number, tally

# Gives the rows of a query on ``raw``.
Reader = Callable[[str], pa.Table]

# Any other observed value, even a mean, can be one patient's.
_OBSERVES_A_COUNT = re.compile(r"_count_to_|_proportion_of_")


def run_own_suites(
    workspace: Workspace, rows: Mapping[str, int], read: Reader, max_rows: int
) -> tuple[list[Check], list[tuple[str, Outcome]]]:
    """The checks, and each outcome with its feed. ``rows`` has the size of each loaded feed."""
    checks, outcomes, files = [], [], dict[str, str]()
    problems: dict[Status, list[str]] = {"fail": [], "warn": []}
    for path in workspace.suite_files:
        feed, file = path.stem.lower(), path.relative_to(workspace.root).as_posix()
        try:
            if not (entries := read_suite(path)) or feed not in rows:
                continue
            if files.setdefault(feed, file) != file:
                raise InputError(f"{files[feed]} is for the same table. Keep one of the two.")
            columns = read(f"select * from {_source(feed)} limit 0").column_names
            suite = named_expectations(entries, columns)
        except InputError as error:
            lines = [f"{file}: {line}" for line in str(error).splitlines()]
            problems["warn" if isinstance(error, NotASuiteError) else "fail"] += lines
            continue
        frame = _frame(feed, suite, read, rows[feed], max_rows).reindex(columns=columns)
        for name, result in _validate(suite, frame, rows[feed]):
            check, outcome = _conclude(feed, file, name, suite[name], result, frame, rows[feed])
            checks.append(check)
            outcomes.append((feed, outcome))
    for status, lines in problems.items():
        name = "feed_suites" if status == "fail" else "feed_suites_not_run"
        checks += [Check(name, status, 0, 0, "\n".join(lines))] if lines else []
    return checks, outcomes


def _source(feed: str) -> str:
    extras = " join raw.patient_extras using (patient_id)" if feed == "patients" else ""
    return f"raw.{identifier(feed)}{extras}"


def _frame(
    feed: str, suite: Mapping[str, Expectation], read: Reader, rows: int, max_rows: int
) -> pd.DataFrame:
    """Only the columns that the suite reads. The same rows always give the same sample."""
    own = [column.name for column in TABLES[feed].columns]
    needed = {name for expectation in suite.values() for name in columns_read(expectation)}
    query = f"select {', '.join(map(identifier, needed or own[:1]))} from {_source(feed)}"
    if rows > max_rows:
        # The sample aims below the limit, so that chance does not take it over.
        one_in = ceil(1.1 * rows / max_rows)
        query += f" where hash({', '.join(map(identifier, own))}) % {one_in} = 0 limit {max_rows}"
    frame = read(query).to_pandas(date_as_object=False)
    # The library's checks of dates and of types know these two from pandas 2.
    types = dict.fromkeys(frame.select_dtypes("datetime"), "datetime64[ns]")
    return frame.astype(types | dict.fromkeys(frame.select_dtypes("str"), "object"))


def _for_frame(name: str, expectation: Expectation, frame: pd.DataFrame) -> Expectation:
    """pandas holds dates as times, so a date column's limits must become times too."""
    changes: dict[str, Any] = {"meta": {"name": name}}
    if getattr(expectation, "column", None) in frame.select_dtypes("datetime"):
        given = expectation.dict(include={"min_value", "max_value", "value_set"})
        changes |= {key: _as_time(value) for key, value in given.items()}
    return expectation.copy(update=changes)


def _as_time(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(_as_time, value))
    with suppress(ValueError):
        return datetime.fromisoformat(str(value))
    return value


def _validate(
    suite: Mapping[str, Expectation], frame: pd.DataFrame, rows: int
) -> Iterator[tuple[str, ExpectationValidationResult | None]]:
    """None where a sample can tell nothing, as of a sum or a maximum."""
    config = DataContextConfig(
        store_backend_defaults=InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
        progress_bars=ProgressBarsConfig(globally=False),
        analytics_enabled=False,
    )
    batch = (
        gx.get_context(project_config=config, mode="ephemeral")
        .data_sources.add_pandas("raw")
        .add_dataframe_asset("feed")
        .add_batch_definition_whole_dataframe("build")
        .get_batch({"dataframe": frame})
    )
    run = [
        _for_frame(name, expectation, frame)
        for name, expectation in suite.items()
        if len(frame) == rows or hasattr(expectation, "map_metric") or not columns_read(expectation)
    ]
    found = batch.validate(gx.ExpectationSuite("own", run), result_format="BASIC").results
    results = {r.expectation_config.meta["name"]: r for r in found if r.expectation_config}
    for name, expectation in suite.items():
        if "row_count" in expectation.expectation_type and not columns_read(expectation):
            results[name] = judge(expectation, rows, {})
            results[name].result = {"observed_value": rows}
        yield name, results.get(name)


def _conclude(
    feed: str,
    file: str,
    name: str,
    expectation: Expectation,
    result: ExpectationValidationResult | None,
    frame: pd.DataFrame,
    rows: int,
) -> tuple[Check, Outcome]:
    """Takes only counts from the result: its lists and its errors hold patients' values."""
    kind, columns = expectation.expectation_type, subjects(expectation)
    found: dict[str, Any] = result.result if result else {}
    is_sample = len(frame) < rows and bool(columns_read(expectation))
    failing, checked, observed = 0, len(frame) if is_sample else rows, ""
    if found.get("element_count") is not None:
        failing = found["unexpected_count"] or 0
        checked = found["element_count"] - (found.get("missing_count") or 0)
        observed = tally(failing, checked)
    elif _OBSERVES_A_COUNT.search(kind) and found.get("observed_value") is not None:
        observed = number(found["observed_value"])

    is_met: bool | None = bool(result and result.success)
    status: Status = "pass" if is_met else "fail" if expectation.severity == "critical" else "warn"
    words, note = "is met" if is_met else "is not met", ""
    remedy = f"To read all {rows:,}, raise `quality: max_suite_rows` in eskd.yml."
    if result is None:
        status, is_met, checked, words = "warn", None, 0, "was not run"
        note = f"It cannot be judged from a sample of the rows. {remedy}"
    elif _has_raised(result):
        status, is_met, checked, words = "fail", None, 0, "could not be evaluated"
        note = "Check that its arguments are valid for the column's numbers, dates or text."
    elif is_sample:
        # An unexpected row in a sample settles the matter only if none is allowed.
        if not failing or getattr(expectation, "mostly", 0) < 1:
            status, is_met = "warn", None
        observed = observed and f"{observed} in a sample"
        words += "" if observed else " in a sample"
        note = f"Only a sample of {len(frame):,} rows was read. {remedy}"
    elif not checked and columns_read(expectation):
        status, is_met, observed, words = "not_applicable", None, "", "had nothing to check"

    name = check_name(feed, OWN + name)
    subject = f"{kind} on {', '.join(columns)}" if columns else kind
    message = f"{file}: {subject} {words}{observed and ': '}{observed}. {note}".strip()
    outcome = Outcome(name, expectation, is_met, observed or "not shown", f"From {file}. {note}")
    return Check(name, status, failing, checked, message), outcome


def _has_raised(result: ExpectationValidationResult) -> bool:
    """The library gives either one report, or one for each metric that raised."""
    report = result.exception_info or {}
    return bool(report.get("raised_exception", report))
