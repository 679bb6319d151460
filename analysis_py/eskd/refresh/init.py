"""Starting a workspace."""

from collections.abc import Iterator
from importlib.resources import files
from pathlib import Path

from eskd.base.contract import TABLES
from eskd.base.layout import Workspace
from eskd.load.files import find_files, template


def initialise(workspace: Workspace) -> Iterator[Path]:
    """Write what is missing, and yield each new file. A table that has a file gets no template."""
    workspace.data.mkdir(parents=True, exist_ok=True)
    held = find_files(workspace.data, {}).files
    yield from start_settings(workspace)
    for name in TABLES:
        if name not in held and not (path := workspace.data / f"{name}.csv").exists():
            path.write_text(template(name), encoding="utf-8")
            yield path


def start_settings(workspace: Workspace) -> list[Path]:
    """Write a commented eskd.yml, unless there is one. Returns the file if it is new."""
    if workspace.settings_file.exists():
        return []
    text = files(__package__).joinpath("template.yml").read_text("utf-8")
    workspace.settings_file.write_text(text, encoding="utf-8")
    return [workspace.settings_file]
