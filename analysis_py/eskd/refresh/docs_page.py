"""dbt's site as one page that opens from disk.

dbt parses the project aside and never opens the warehouse. The columns and the compiled SQL come
from one short read of it, so they are those of the published tables.
"""

import json
import re
from importlib.resources import files
from pathlib import Path
from typing import Any

from eskd.base.errors import EskdError
from eskd.base.layout import Workspace
from eskd.base.permissions import following_permissions
from eskd.base.query import open_warehouse
from eskd.base.settings import read_settings
from eskd.refresh.dbt_manifest import dbt_manifest
from eskd.refresh.history import latest_refresh
from eskd.refresh.project import assemble
from eskd.trace.files import replace_file
from eskd.trace.models import Model, stored_columns, stored_models

_MARK = '<meta name="generator" content="eskd docs">'
# dbt's page carries a tracker, and a description can link a remote image. Neither may load.
_POLICY = (
    '<meta http-equiv="Content-Security-Policy" content="'
    "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; "
    'img-src data:; font-src data:">'
)
_HEAD = '<meta charset="utf-8">'
_ICON = re.compile(r'<link rel="shortcut icon"[^>]*>')
_SLOT = re.compile(r'"(MANIFEST|CATALOG)\.JSON INLINE DATA"')


def write_docs(workspace: Workspace) -> Path:
    page = workspace.root / "docs.html"
    with open_warehouse(workspace.warehouse) as warehouse:
        models, columns = stored_models(warehouse), stored_columns(warehouse)
        views = warehouse.execute("select schema_name || '.' || view_name from duckdb_views()")
        catalog = _catalog(models, columns, {view for (view,) in views.fetchall()})
        given = latest_refresh(warehouse).get("vars")
    _require_ours(page)
    variables = read_settings(workspace).vars | json.loads(given or "{}")
    with following_permissions(workspace):
        with workspace.temporary_folder() as folder:
            project = Path(folder) / "project"
            variables = assemble(workspace, project, variables).variables
            manifest = dbt_manifest(workspace, project, ["parse"], variables)
        _describe_build(manifest, models)
        replace_file(page, _page({"MANIFEST": manifest, "CATALOG": catalog}))
    return page


def _require_ours(page: Path) -> None:
    if page.is_file():
        with page.open("rb") as file:
            if _MARK.encode() in file.read(2000):
                return
    if page.exists():
        raise EskdError(
            f"{page} was not written by `eskd docs`, and nothing of yours is overwritten. "
            "Move it, then run the command again."
        )


def _catalog(
    models: list[Model], columns: dict[str, dict[str, str]], views: set[str]
) -> dict[str, Any]:
    """What `dbt docs generate` writes as catalog.json."""
    catalog: dict[str, Any] = {"metadata": {}, "nodes": {}, "sources": {}}
    for model in models:
        schema, _, name = model.table.partition(".")
        kind = "VIEW" if model.table in views else "BASE TABLE"
        catalog["sources" if model.kind == "source" else "nodes"][model.unique_id] = {
            "unique_id": model.unique_id,
            "metadata": {"type": kind, "schema": schema, "name": name},
            "stats": {},
            "columns": {
                # An enum's type lists its values, which are data.
                column: {"name": column, "index": index, "type": _without_values(type_)}
                for index, (column, type_) in enumerate(columns[model.table.lower()].items(), 1)
            },
        }
    return catalog


def _without_values(column_type: str) -> str:
    return re.sub(r"ENUM\((?:'[^']*'|, )*\)", "ENUM", column_type)


def _describe_build(manifest: dict[str, Any], models: list[Model]) -> None:
    """Adds the SQL that was run, and drops what names the user or a folder of theirs."""
    manifest["metadata"] |= {"send_anonymous_usage_stats": False, "user_id": None}
    for node in manifest["nodes"].values():
        node.pop("root_path", None)
    for model in models:
        if model.code and model.unique_id in manifest["nodes"]:
            manifest["nodes"][model.unique_id] |= {"compiled": True, "compiled_code": model.code}


def _page(documents: dict[str, Any]) -> str:
    page = (files("dbt.task.docs") / "index.html").read_text(encoding="utf-8")
    page = _ICON.sub('<link rel="icon" href="data:,">', page, count=1)
    # The browser would try to load each menu icon's template as a file, before it is filled in.
    page = page.replace('<use xlink:href="{{', '<use ng-attr-href="{{')
    page = page.replace(_HEAD, _HEAD + _MARK + _POLICY, 1)
    # With no "<" in the data, no description can end the script that holds it.
    page, slots = _SLOT.subn(
        lambda slot: json.dumps(documents[slot[1]]).replace("<", r"\u003c"), page
    )
    if slots != len(documents) or _POLICY not in page:
        raise EskdError("This version of dbt has a page that eskd cannot fill. Install eskd again.")
    return page
