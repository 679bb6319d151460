"""Loading the workspace that dbt is building, and recording what built it."""

import json
import os
from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, datetime

import pyarrow as pa

from eskd.base.dbt_settings import given_vars
from eskd.base.errors import EskdError, InputError
from eskd.base.fingerprints import own_hashes, versions
from eskd.base.layout import Workspace
from eskd.base.notes import Note
from eskd.base.settings import Settings, read_settings
from eskd.base.sql import Connection
from eskd.base.storage import FORMAT_VERSION
from eskd.base.variables import checked_vars, default_vars
from eskd.base.withholding import withholding_errors
from eskd.load.folder import Loaded
from eskd.load.new_meanings import new_meanings, own_until_now
from eskd.load.reuse import load_changes
from eskd.steps.reporting import record_notes


def _load_changes(session: Connection, workspace: Workspace, settings: Settings) -> Loaded:
    last = workspace.warehouse if "ESKD_REUSE" in os.environ else None
    were_own = own_until_now(session, workspace.warehouse)
    loaded = load_changes(session, workspace, settings, last)
    return replace(loaded, warnings=loaded.warnings + new_meanings(session, were_own))


# The loader explains DuckDB's errors, so it must see them also where this project is a package.
@withholding_errors
def load_inputs(
    session: Connection,
    load: Callable[[Connection, Workspace, Settings], Loaded] = _load_changes,
    study_end: str | None = None,
) -> pa.Table:
    """Load the files and return their manifest. With no workspace named, simulate the demo.

    ``study_end`` is the var as dbt has it, from wherever it was set.
    """
    workspace = Workspace.from_environment()
    try:
        if Workspace.is_default() and not workspace.data.exists():
            from eskd.simulate.files import write_registry

            write_registry(workspace.data)
        given = checked_vars({"study_end": study_end} if study_end else {}, "dbt", InputError)
        loaded = load(session, workspace, read_settings(workspace).with_vars(given))
    except EskdError as error:
        record_notes(session, "manifest", [Note(str(error), "fail")])
        return pa.table({"file": pa.array([], pa.string())})
    files = len(loaded.manifest)
    by_spark = ""
    if loaded.read_by_spark is not None:
        by_spark = f" Spark read {len(loaded.read_by_spark)} of them itself."
    done = Note(f"{files} files were loaded.{by_spark}", "pass", checked_rows=files)
    # `eskd build` passes on what it found in the workspace's own models and seeds.
    on_own_files = [Note(*note) for note in json.loads(os.environ.get("ESKD_NOTES", "[]"))]
    record_notes(session, "manifest", [done, *map(Note, loaded.warnings), *on_own_files])
    return loaded.manifest


def describe_build() -> pa.Table:
    rows = [("version", "format", str(FORMAT_VERSION))]
    rows += [("version", *pair) for pair in versions().items()]
    rows += [("build", "started_at", datetime.now(UTC).isoformat(timespec="seconds"))]
    rows += [("var", name, json.dumps(v)) for name, v in (default_vars() | given_vars()).items()]
    rows += [("own_file", *pair) for pair in own_hashes(Workspace.from_environment()).items()]
    return pa.table(list(zip(*rows, strict=True)), names=["kind", "name", "value"])
