"""The registry's own text for the report: a Markdown file for each page that has some."""

from pathlib import Path

from eskd.base.errors import suggest
from eskd.base.extensions import read_own_text, visible_files
from eskd.base.layout import Workspace
from eskd.report.whole_report import WHOLE_REPORT


def read_texts(workspace: Workspace) -> dict[str, str]:
    """By the name of the page."""
    return {
        path.stem: read_own_text(str(path), path)
        for path in visible_files(workspace.report_text)
        if _is_text(workspace, path)
    }


def unused_texts(workspace: Workspace) -> list[str]:
    """A message for each file that the report in place does not show.

    It is no error: a text may be for a study that is not built yet, or not after a rollback.
    """
    pages = {path.stem for path in workspace.report.glob("*.html") if path.name != WHOLE_REPORT}
    return [
        f"{path} is not shown, since it is named for no page of the report."
        f"{suggest(path.name, [f'{page}.md' for page in pages], cutoff=0.75)} The text of a page "
        f"such as index.html goes in {workspace.report_text / 'index.md'}."
        for path in visible_files(workspace.report_text)
        if not (_is_text(workspace, path) and path.stem in pages)
    ]


def _is_text(workspace: Workspace, path: Path) -> bool:
    return path.parent == workspace.report_text and path.suffix.lower() == ".md"
