"""Loading the workspace that dbt is building, and recording what built it."""

import json
import os
from datetime import UTC, datetime

import pyarrow as pa

from eskd.errors import EskdError
from eskd.load.reuse import load_changes
from eskd.notes import Note
from eskd.spark.target import is_building
from eskd.sql import Connection
from eskd.steps.reporting import record_notes
from eskd.workspace.dbt_plugin import given_vars
from eskd.workspace.fingerprints import own_hashes, versions
from eskd.workspace.layout import Workspace
from eskd.workspace.settings import read_settings
from eskd.workspace.storage import FORMAT_VERSION
from eskd.workspace.variables import default_vars


def load_inputs(session: Connection) -> pa.Table:
    """Load the files and return their manifest. With no workspace named, simulate the demo."""
    workspace = Workspace.from_environment()
    last = workspace.warehouse if "ESKD_REUSE" in os.environ else None
    try:
        if Workspace.is_default() and not workspace.data.exists():
            from eskd.simulate.files import write_registry

            write_registry(workspace.data)
        if is_building():
            from eskd.spark.loading import load_into_spark

            loaded = load_into_spark(session, workspace, read_settings(workspace))
        else:
            loaded = load_changes(session, workspace, read_settings(workspace), last)
    except EskdError as error:
        record_notes(session, "manifest", [Note(str(error), "fail")])
        return pa.table({"file": pa.array([], pa.string())})
    files = len(loaded.manifest)
    by_spark = f" Spark read {len(loaded.read_by_spark)} of them itself." * is_building()
    done = Note(f"{files} files were loaded.{by_spark}", "pass", checked_rows=files)
    record_notes(session, "manifest", [done, *map(Note, loaded.warnings)])
    return loaded.manifest


def describe_build() -> pa.Table:
    rows = [("version", "format", str(FORMAT_VERSION))]
    rows += [("version", *pair) for pair in versions().items()]
    rows += [("build", "started_at", datetime.now(UTC).isoformat(timespec="seconds"))]
    rows += [("var", name, json.dumps(v)) for name, v in (default_vars() | given_vars()).items()]
    rows += [("own_file", *pair) for pair in own_hashes(Workspace.from_environment()).items()]
    return pa.table(list(zip(*rows, strict=True)), names=["kind", "name", "value"])
