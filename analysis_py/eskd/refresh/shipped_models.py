"""The shipped models, for a lineage with no warehouse at hand.

They are compiled once, on a registry of one patient, and kept in the user's cache folder.
"""

import json
import sys
from contextlib import suppress
from dataclasses import asdict, replace
from graphlib import TopologicalSorter
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import duckdb
from platformdirs import user_cache_path

from eskd.base.errors import EskdError
from eskd.base.fingerprints import code_fingerprint
from eskd.base.layout import Workspace, project_dir
from eskd.base.sql import offline_config
from eskd.trace.files import replace_file
from eskd.trace.models import Model, stored_columns
from eskd.trace.sql_columns import Query, UnreadableError

_COMPILE = ("compile", "--select=resource_type:model")
_ONE_PATIENT = {
    "patients": "patient_id,birth_date\n1,1950-01-01\n",
    "evidence_forms": "patient_id,start_date\n1,2000-01-01\n",
}


def shipped_models() -> list[Model]:
    cached = user_cache_path("eskd", appauthor=False) / f"models-{code_fingerprint()[:16]}.json"
    with suppress(OSError, ValueError, TypeError):
        return [Model(**model) for model in json.loads(cached.read_bytes())]
    print("Compiling the shipped models, for this once.", file=sys.stderr)
    with TemporaryDirectory(prefix="eskd-") as folder:
        models = _compile(Workspace(Path(folder)))
    # With no cache, the next call is slow but as right.
    with suppress(OSError):
        cached.parent.mkdir(parents=True, exist_ok=True)
        replace_file(cached, json.dumps(list(map(asdict, models))))
    return models


def _compile(workspace: Workspace) -> list[Model]:
    from eskd.refresh.dbt_manifest import dbt_manifest
    from eskd.refresh.project import assemble

    project = workspace.root / "project"
    assemble(None, project, {})
    columns = _load(workspace)
    manifest = dbt_manifest(workspace, project, _COMPILE, {})
    models = {
        unique_id: _model(node, columns)
        for unique_id, node in (manifest["sources"] | manifest["nodes"]).items()
        if node["resource_type"] in ("source", "seed", "model")
    }
    for name in TopologicalSorter({name: m.parents for name, m in models.items()}).static_order():
        if (model := models[name]).language == "sql":
            try:
                model = replace(model, columns=Query(model.code or "", columns).names)
            except UnreadableError as error:
                raise EskdError(f"The SQL of {model.table} cannot be followed. {error}.") from None
        models[name], columns[model.table] = model, model.columns
    return sorted(models.values(), key=lambda model: model.unique_id)


def _load(workspace: Workspace) -> dict[str, list[str]]:
    """Loads the raw tables, and the seeds, from whose rows some models write their SQL."""
    from pyarrow import csv

    from eskd.load.folder import load_folder

    workspace.data.mkdir()
    for name, text in _ONE_PATIENT.items():
        (workspace.data / f"{name}.csv").write_text(text, encoding="utf-8")
    with duckdb.connect(workspace.warehouse, config=offline_config()) as connection:
        load_folder(connection, workspace.data, {}, 0)
        connection.execute("create schema reference")
        for seed in (project_dir() / "seeds").rglob("*.csv"):
            rows = csv.read_csv(seed, convert_options=csv.ConvertOptions(strings_can_be_null=True))
            connection.from_arrow(rows).create(f"reference.{seed.stem}")
        return {table: list(types) for table, types in stored_columns(connection).items()}


def _model(node: dict[str, Any], stored: dict[str, list[str]]) -> Model:
    """A Python model has the columns that it describes."""
    table = f"{node['schema']}.{node.get('alias') or node['identifier']}"
    return Model(
        node["unique_id"],
        node["name"],
        node["resource_type"],
        table,
        node.get("language"),
        sorted(set(node.get("depends_on", {}).get("nodes", ()))),
        node.get("compiled_code"),
        stored.get(table) or list(node["columns"]),
    )
