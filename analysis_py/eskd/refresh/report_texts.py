"""The registry's own text for the report: a Markdown file for each page that has some."""

import html
import re
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote

from eskd.base.errors import suggest
from eskd.base.extensions import read_own_text, visible_files
from eskd.base.layout import Workspace
from eskd.report.texts import markdown
from eskd.report.whole_report import WHOLE_REPORT


def read_texts(workspace: Workspace) -> dict[str, str]:
    """By the name of the page."""
    return {
        path.stem: read_own_text(str(path), path)
        for path in visible_files(workspace.report_text)
        if _is_text(workspace, path)
    }


def faults_of_texts(workspace: Workspace) -> Iterator[str]:
    """The files that the report in place does not show, and their links that lead nowhere.

    Neither is an error: a text may be for a study that is not built yet, or not after a rollback.
    """
    pages = {path.stem for path in workspace.report.glob("*.html") if path.name != WHOLE_REPORT}
    for path in visible_files(workspace.report_text):
        if _is_text(workspace, path) and path.stem in pages:
            for link in _dead_links(read_own_text(str(path), path), path.stem, workspace.report):
                yield f"{path} links to {link}, which is not in the report. Correct the link."
        else:
            yield (
                f"{path} is not shown, since it is named for no page of the report."
                f"{suggest(path.name, [f'{page}.md' for page in pages], cutoff=0.75)} The text of "
                f"a page such as index.html goes in {workspace.report_text / 'index.md'}."
            )


def _dead_links(text: str, page: str, report: Path) -> Iterator[str]:
    """A link that leaves the report's folder cannot be checked."""
    for found in re.findall(r'<a href="(?!/|\.\.)([^":]*)"', markdown(text, top_level=2)):
        link = unquote(html.unescape(found))
        name, _, anchor = link.partition("#")
        target = report / (name or f"{page}.html")
        if not target.is_file() or (
            anchor and f' id="{anchor}"'.encode() not in target.read_bytes()
        ):
            yield link


def _is_text(workspace: Workspace, path: Path) -> bool:
    return path.parent == workspace.report_text and path.suffix.lower() == ".md"
