"""Bringing back the previous warehouse. The present one takes its place, so nothing is lost."""

from dataclasses import replace

from eskd.base.errors import EskdError
from eskd.base.layout import Workspace
from eskd.base.settings import read_settings
from eskd.base.storage import copy_warehouse, open_draft, write_ahead_log
from eskd.refresh.places import require_room_for_warehouse
from eskd.refresh.publishing import duplicate, publish
from eskd.refresh.report import draft_report
from eskd.refresh.summary import Summary, read_summary
from eskd.refresh.writing import writing


def roll_back(workspace: Workspace, *, report: bool) -> Summary:
    if not workspace.previous.root.is_dir():
        workspace.require_data()
    with writing(workspace) as draft:
        previous = workspace.previous
        if not previous.warehouse.is_file():
            raise EskdError(
                f"There is no {previous.warehouse} to bring back. Each refresh after the first "
                "keeps one."
            )
        require_room_for_warehouse(workspace)
        duplicate(previous, draft)
        if write_ahead_log(draft.warehouse).exists() or not workspace.warehouse.exists():
            # A link will not do if a log must be folded in, or if the previous warehouse stays.
            draft.warehouse.unlink()
            copy_warehouse(previous.warehouse, draft.warehouse)
            with open_draft(draft.warehouse) as connection:
                connection.execute("checkpoint")
        has_report = report and draft_report(workspace, draft, read_settings(workspace))
        summary = replace(read_summary(draft), has_report=has_report)
        publish(workspace)
    return summary
