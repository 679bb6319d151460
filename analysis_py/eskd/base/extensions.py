"""The dbt project's files, and the models, macros, tests and seeds that a workspace adds."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from pathlib import Path, PurePosixPath
from typing import Literal

import yaml

from eskd.base.errors import InputError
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


@cache
def first_released(kind: Literal["tables", "vars"]) -> frozenset[str]:
    """The shipped names that no workspace can have taken for its own."""
    names = yaml.safe_load(Path(__file__).with_name("first_release.yml").read_bytes())
    return frozenset(names[kind])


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


def read_own_text(name: str, path: Path) -> str:
    """Windows editors may begin a file with a byte-order mark, which dbt would pass into SQL."""
    try:
        return path.read_bytes().decode("utf-8-sig")
    except UnicodeDecodeError:
        raise InputError(f"{name} cannot be read. Save it as UTF-8 text.") from None


def own_vars(workspace: Workspace) -> set[str]:
    """The vars that those files read. Any other unknown var is a slip."""
    return vars_read_by(own_files(workspace))


def vars_read_by(files: Mapping[str, Path]) -> set[str]:
    return {
        name
        for path in files.values()
        if path.suffix.lower() != ".csv"
        for name in re.findall(r"""\bvar\(\s*["'](\w+)""", path.read_text("utf-8", "replace"))
    }


def tables_among(files: Iterable[str]) -> dict[str, str]:
    """The files that are models or seeds, by their table's name in lower case."""
    return {
        PurePosixPath(name).stem.lower(): name
        for name in files
        if name.startswith(("models/", "seeds/")) and name.lower().endswith((".sql", ".py", ".csv"))
    }


def visible_files(folder: Path) -> Iterator[Path]:
    """Leaves out hidden files, Office's lock files and Python's caches."""
    for entry in sorted(folder.iterdir()) if folder.is_dir() else ():
        if not entry.name.startswith((".", "~$", "__pycache__")):
            yield from visible_files(entry) if entry.is_dir() else [entry]
