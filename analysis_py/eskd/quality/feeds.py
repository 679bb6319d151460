"""Checking every feed of the schema ``raw``, with or without dbt.

Import this late: Great Expectations is slow to load.
"""

import fnmatch
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Literal

import duckdb

from eskd.base.contract import TABLES
from eskd.base.errors import EskdError
from eskd.base.layout import Workspace
from eskd.base.quality_settings import FAILURES, WARNINGS, QualitySettings, check_name
from eskd.base.settings import Settings
from eskd.base.sql import Connection
from eskd.quality.baseline import read_baseline
from eskd.quality.data_docs import write_data_docs
from eskd.quality.measurements import Feed, Measurement
from eskd.quality.months import last_busy_month
from eskd.quality.own_suites import Reader, run_own_suites
from eskd.quality.profiles import ROWS, Profile, profile_feeds
from eskd.quality.suites import Check, Outcome, validate


def check_feeds(
    connection: Connection, workspace: Workspace, settings: Settings, *, docs: Path | None = None
) -> list[Check]:
    """Every check on every feed, against the workspace's last published build if it has one.

    Nothing is raised on account of the data: a check that could not run has the status ``fail``.
    The Data Docs go into the folder ``docs``.
    """
    try:
        profiles = profile_feeds(connection, settings.quality)
    except duckdb.Error as error:
        return [_not_run("feed_profiles", f"The feeds could not be profiled: {error}")]
    return check_profiles(profiles, connection, workspace, settings.quality, docs=docs)


def check_profiles(
    profiles: Mapping[str, Profile],
    connection: Connection,
    workspace: Workspace,
    settings: QualitySettings,
    *,
    docs: Path | None,
    read: Reader | None = None,
) -> list[Check]:
    """The same, for feeds that are profiled already. ``read`` reaches those on Spark."""
    checks = [
        _not_run(check_name(feed, "has_rows"), f"{feed} was not loaded, so it cannot be checked.")
        for feed in TABLES
        if feed not in profiles
    ]
    try:
        baseline = read_baseline(connection, workspace)
    except EskdError as error:
        baseline = {}
        checks.append(_not_run("feed_baseline", str(error)))
    last_month = last_busy_month(profiles.values(), settings.min_rows)
    outcomes: dict[str, list[Outcome]] = {feed: [] for feed in TABLES if feed in profiles}
    for feed in outcomes:
        found = Feed(TABLES[feed], profiles[feed], baseline.get(feed, {}), settings, last_month)
        verdicts = [(m, validate(feed, m)) for m in found.measure()]
        outcomes[feed] += [outcome for _, outcome in verdicts]
        for kind in FAILURES + WARNINGS:
            checks.append(_judge(feed, kind, [(m, o) for m, o in verdicts if m.kind == kind]))
    rows = {feed: int(profile[ROWS]) for feed, profile in profiles.items()}
    read = read or (lambda query: connection.sql(query).to_arrow_table())
    own_checks, own_outcomes = run_own_suites(workspace, rows, read, settings.max_suite_rows)
    checks += own_checks
    for feed, outcome in own_outcomes:
        outcomes[feed].append(outcome)
    names = [check.check_name for check in own_checks]
    if unknown := [
        name for name in settings.strict_own_checks() if not fnmatch.filter(names, name)
    ]:
        message = f"No check matches {', '.join(unknown)}. Correct `quality: fail_on` in eskd.yml."
        checks.append(_not_run("feed_fail_on", message))
    if docs:
        write_data_docs(docs, outcomes)
    return [_raised(check) if settings.fails_on(check.check_name) else check for check in checks]


def _judge(feed: str, kind: str, verdicts: Sequence[tuple[Measurement, Outcome]]) -> Check:
    """A check on several columns gives the row counts of the worst."""
    name = check_name(feed, kind)
    if not verdicts:
        return Check(name, "not_applicable", 0, 0, f"{feed}: nothing to check.")
    unmet = [measurement for measurement, outcome in verdicts if not outcome.is_met]
    if not unmet:
        checked = max(measurement.checked_rows for measurement, _ in verdicts)
        return Check(name, "pass", 0, round(checked), f"{feed}: as expected.")
    worst = max(unmet, key=lambda measurement: measurement.failing_rows)
    message = f"{feed}: {'; '.join(measurement.finding for measurement in unmet)}."
    status: Literal["fail", "warn"] = "fail" if kind in FAILURES else "warn"
    return Check(name, status, round(worst.failing_rows), round(worst.checked_rows), message)


def _raised(check: Check) -> Check:
    if check.status != "warn":
        return check
    message = f"{check.message} `quality: fail_on` in eskd.yml makes this a failure."
    return replace(check, status="fail", message=message)


def _not_run(name: str, message: str) -> Check:
    return Check(name, "fail", 0, 0, message)
