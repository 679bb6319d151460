"""Writing a workspace's report aside, and knowing whether the one in place is up to date."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path

from eskd.base.errors import EskdError
from eskd.base.fingerprints import code_fingerprint
from eskd.base.layout import Workspace
from eskd.base.query import open_warehouse, require_warehouse
from eskd.base.settings import Settings, read_settings
from eskd.base.sql import Connection, has_table
from eskd.base.storage import readable
from eskd.refresh.history import latest_refresh
from eskd.refresh.places import is_whole, list_report_files, require_room_for_report
from eskd.refresh.publishing import publish
from eskd.refresh.report_texts import faults_of_texts, read_texts
from eskd.refresh.writing import writing
from eskd.report.catalog import CATALOGS, REPORT_SEEDS

_NEEDED = (CATALOGS[0], *REPORT_SEEDS)
_STAMP = "assets/made_from.txt"


def write_report(workspace: Workspace) -> Path:
    """Write and publish the report of the published warehouse. Returns the front page."""
    require_warehouse(workspace.warehouse)
    with writing(workspace):
        if not draft_report(workspace, workspace, read_settings(workspace)):
            raise EskdError(
                f"{workspace.warehouse} lacks the tables that the report is made from. Run "
                f"`eskd build {workspace.root}`, with no --select."
            )
        publish(workspace)
    return workspace.report / "index.html"


def prepare_report() -> None:
    """The work that needs no warehouse: loading the libraries, and bundling those of the charts."""
    from eskd.report.site import chart_libraries

    chart_libraries()


def draft_report(
    workspace: Workspace, source: Workspace, settings: Settings, *, may_keep: bool = False
) -> bool:
    """Write the report of ``source`` into the draft, unless it lacks the tables for one.

    ``may_keep`` if the report in place is of the refresh before, so that its pages may serve again.
    """
    from eskd.report.site import write_site

    require_room_for_report(workspace)
    texts = read_texts(workspace)
    has_docs = any((place.data_docs / "index.html").exists() for place in (source, workspace))
    link = f"../{workspace.data_docs.name}/index.html" if has_docs else None
    with readable(source) as path, open_warehouse(path) as connection:
        if not _can_report(connection):
            return False
        last = workspace.report if may_keep and is_whole(workspace.report) else None
        write_site(connection, workspace.draft.report, settings.report, link, last, texts)
        stamp = _stamp(latest_refresh(connection).get("run_id"), settings, texts)
    (workspace.draft.report / _STAMP).write_text(stamp, encoding="utf-8")
    list_report_files(workspace.draft.report)
    return True


def faults_of_report(workspace: Workspace) -> Iterator[str]:
    """What the registry wrote for the report in place, and which that does not show."""
    from eskd.report.findings.declared import unmatched_findings

    yield from faults_of_texts(workspace)
    # A notebook may have locked the warehouse, and these notes are not worth a copy of it.
    with suppress(EskdError), open_warehouse(workspace.warehouse) as connection:
        yield from unmatched_findings(connection)


def is_report_of(workspace: Workspace, run_id: str | None, settings: Settings) -> bool:
    with suppress(OSError):
        stamp = (workspace.report / _STAMP).read_text(encoding="utf-8")
        is_current = stamp == _stamp(run_id, settings, read_texts(workspace))
        return is_current and (workspace.report / "index.html").exists()
    return False


def _can_report(connection: Connection) -> bool:
    return all(has_table(connection, name) for name in _NEEDED)


def _stamp(run_id: str | None, settings: Settings, texts: Mapping[str, str]) -> str:
    digest = hashlib.sha256(json.dumps(texts, sort_keys=True).encode()).hexdigest()
    return f"{run_id} {code_fingerprint()} {digest} {settings.report.model_dump_json()}\n"
