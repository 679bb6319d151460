"""Profiling and checking the feeds of the workspace that dbt is building."""

from dataclasses import asdict

import pyarrow as pa
from duckdb import DuckDBPyRelation

from eskd.notes import Note
from eskd.quality.feeds import check_profiles
from eskd.quality.profiles import as_table, from_rows, profile_feeds
from eskd.quality.settings import QualitySettings
from eskd.spark.target import is_building
from eskd.sql import Connection, has_table
from eskd.steps.reporting import record_notes
from eskd.workspace.layout import Workspace
from eskd.workspace.settings import read_settings


def profile_inputs(session: Connection) -> pa.Table:
    if is_building() and not has_table(session, "raw.patients"):
        from eskd.spark.loading import profile_on_spark

        return as_table(profile_on_spark(_settings()))
    return as_table(profile_feeds(session, _settings()))


def check_inputs(session: Connection, profiles: DuckDBPyRelation) -> pa.Table:
    """The checks as rows. Any failures are also left as a note, which stops the build."""
    workspace, docs = Workspace.from_environment(), Workspace.draft_from_environment().data_docs
    checks = check_profiles(
        from_rows(profiles.fetchall()), session, workspace, _settings(), docs=docs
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
    return read_settings(Workspace.from_environment()).quality
