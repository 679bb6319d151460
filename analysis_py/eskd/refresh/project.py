"""The dbt project that builds one workspace: a copy of ours, with the workspace's own files."""

import shutil
from pathlib import Path, PurePosixPath
from typing import Any

import yaml

from eskd.base.errors import InputError
from eskd.base.extensions import PROJECT_FILE, own_files, shipped_files
from eskd.base.layout import Workspace, project_dir
from eskd.refresh.own_seeds import require_same_columns, text_columns

_UNIT_TESTS = "_unit_tests.yml"
_READ_BY_THE_LOADER = {"header_synonyms": "headers", "code_synonyms": "codes"}


def assemble(workspace: Workspace | None, folder: Path) -> None:
    """Write the project into a new folder, so that dbt never runs inside the installed package."""
    # Only plain dbt runs the unit tests, and they are slow to parse.
    files = {name: path for name, path in shipped_files().items() if path.name != _UNIT_TESTS}
    settings = yaml.safe_load(files.pop(PROJECT_FILE).read_text(encoding="utf-8"))
    tables = {path.stem.lower(): name for name, path in files.items() if _is_table(name)}
    for name, path in (own_files(workspace) if workspace else {}).items():
        place = PurePosixPath(name.replace("tests/", "tests/dbt/", name.startswith("tests/")))
        place = place.with_suffix(place.suffix.lower())
        if _is_table(str(place)) and (ours := tables.get(place.stem.lower())):
            _require_replaceable(name, path, ours, files[ours])
            files[ours] = path
            continue
        while str(place) in files:
            place = place.with_stem(f"{place.stem}_own")
        files[str(place)] = path
        if place.suffix == ".csv":
            _seed_settings(settings, place)["+column_types"] = dict.fromkeys(
                text_columns(name, path), "string"
            )
    for name, path in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        _copy(path, folder / name, name)
    (folder / PROJECT_FILE).write_text(yaml.safe_dump(settings, sort_keys=False), encoding="utf-8")


def _is_table(name: str) -> bool:
    return name.startswith(("models/", "seeds/")) and name.endswith((".sql", ".py", ".csv"))


def _require_replaceable(name: str, path: Path, ours: str, shipped: Path) -> None:
    if not (name.startswith("seeds/") and ours.startswith("seeds/")):
        raise InputError(
            f"{name} has the name of the shipped {ours}. Only a seed can replace a seed. Rename it."
        )
    if not shipped.is_relative_to(project_dir() / "seeds"):
        raise InputError(f"{name} and {shipped} both replace {ours}. Remove one.")
    if setting := _READ_BY_THE_LOADER.get(shipped.stem):
        raise InputError(
            f"{name} would not change how files are read. Remove it, and list your synonyms "
            f"under `read: {setting}:` in eskd.yml."
        )
    require_same_columns(name, path, shipped)


def _seed_settings(settings: dict[str, Any], seed: PurePosixPath) -> dict[str, Any]:
    section: dict[str, Any] = settings["seeds"]["eskd"]
    for part in seed.with_suffix("").parts[1:]:
        section = section.setdefault(part, {})
    return section


def _copy(path: Path, copy: Path, name: str) -> None:
    """Windows editors may begin a file with a byte-order mark, which dbt would pass into SQL."""
    if path.suffix.lower() == ".csv":
        shutil.copyfile(path, copy)
        return
    try:
        copy.write_bytes(path.read_bytes().decode("utf-8-sig").encode())
    except UnicodeDecodeError:
        raise InputError(f"{name} cannot be read. Save it as UTF-8 text.") from None
