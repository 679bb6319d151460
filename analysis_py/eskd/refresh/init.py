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
    texts = {
        workspace.settings_file: files(__package__).joinpath("template.yml").read_text("utf-8")
    }
    texts |= {workspace.data / f"{name}.csv": template(name) for name in TABLES if name not in held}
    for path, text in texts.items():
        if not path.exists():
            path.write_text(text, encoding="utf-8")
            yield path
