"""Profiling and checking the feeds of the workspace that dbt is building."""

from collections.abc import Callable
from dataclasses import asdict

import pyarrow as pa
from duckdb import DuckDBPyRelation

from eskd.base.dbt_settings import given_vars
from eskd.base.layout import Workspace
from eskd.base.notes import Note
from eskd.base.quality_settings import QualitySettings
from eskd.base.settings import read_settings
from eskd.base.sql import Connection
from eskd.quality.profiles import Profile, as_table, from_rows, profile_feeds
from eskd.steps.reporting import record_notes


def profile_inputs(
    session: Connection,
    profile: Callable[[Connection, QualitySettings], dict[str, Profile]] = profile_feeds,
) -> pa.Table:
    return as_table(profile(session, _settings()))


def check_inputs(
    session: Connection, profiles: DuckDBPyRelation, read: Callable[[str], pa.Table] | None = None
) -> pa.Table:
    """The checks as rows. Any failures are also left as a note, which stops the build."""
    from eskd.quality.feeds import check_profiles

    workspace, docs = Workspace.from_environment(), Workspace.draft_from_environment().data_docs
    checks = check_profiles(
        from_rows(profiles.fetchall()), session, workspace, _settings(), docs=docs, read=read
    )
    failures = [
        f"The check {check.check_name} failed. {check.message}"
        for check in checks
        if check.status == "fail"
    ]
    if failures:
        note = Note("\n".join(failures), "fail", len(failures), len(checks))
    else:
        note = Note("No check on the feeds failed.", "pass", checked_rows=len(checks))
    record_notes(session, "feed_checks", [note])
    return pa.Table.from_pylist([asdict(check) for check in checks])


def list_strict_checks() -> pa.Table:
    return pa.table({"check_name": pa.array(_settings().strict_checks(), pa.string())})


def _settings() -> QualitySettings:
    return read_settings(Workspace.from_environment()).with_vars(given_vars()).quality
