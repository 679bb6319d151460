"""The dbt project's files, and the models, macros, tests and seeds that a workspace adds."""

import re
from collections.abc import Iterator
from pathlib import Path

from eskd.base.layout import Workspace, project_dir

PROJECT_FILE = "dbt_project.yml"
_SHIPPED = ("macros", "models", "profiles", "seeds", "tests/dbt")
_SUFFIXES = {
    "models": (".sql", ".py", ".yml", ".yaml", ".md"),
    "macros": (".sql", ".yml", ".yaml", ".md"),
    "tests": (".sql",),
    "seeds": (".csv", ".yml", ".yaml", ".md"),
}
# The loader reads these itself.
_CODE_MAPS = ("usrds_", "anzdata_")


def shipped_files() -> dict[str, Path]:
    """Each file of the dbt project, by its path within it."""
    root = project_dir()
    paths = [
        root / PROJECT_FILE,
        *(path for name in _SHIPPED for path in visible_files(root / name)),
    ]
    return {path.relative_to(root).as_posix(): path for path in paths}


def own_files(workspace: Workspace) -> dict[str, Path]:
    """Each file for dbt, by its path within the workspace."""
    if workspace.is_dbt_project:
        return {}
    return {
        path.relative_to(workspace.root).as_posix(): path
        for folder, suffixes in _SUFFIXES.items()
        for path in visible_files(workspace.root / folder)
        if path.suffix.lower() in suffixes
        and not (folder == "seeds" and path.name.lower().startswith(_CODE_MAPS))
    }


def own_vars(workspace: Workspace) -> set[str]:
    """The vars that those files read. Any other unknown var is a slip."""
    return {
        name
        for path in own_files(workspace).values()
        if path.suffix.lower() != ".csv"
        for name in re.findall(r"""\bvar\(\s*["'](\w+)""", path.read_text("utf-8", "replace"))
    }


def visible_files(folder: Path) -> Iterator[Path]:
    """Leaves out hidden files, Office's lock files and Python's caches."""
    for entry in sorted(folder.iterdir()) if folder.is_dir() else ():
        if not entry.name.startswith((".", "~$", "__pycache__")):
            yield from visible_files(entry) if entry.is_dir() else [entry]
