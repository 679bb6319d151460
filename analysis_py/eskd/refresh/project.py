"""The dbt project that builds one workspace: a copy of ours, with the workspace's own files."""

import shutil
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any

import yaml

from eskd.base.errors import InputError
from eskd.base.extensions import PROJECT_FILE, own_files, shipped_files, tables_among
from eskd.base.layout import Workspace
from eskd.base.variables import default_vars
from eskd.refresh.own_seeds import sort_own_files, text_columns
from eskd.refresh.parts import is_on, require_parts_for, without_switches
from eskd.refresh.shared_names import keep_apart, settings_of

_UNIT_TESTS = "_unit_tests.yml"


@dataclass(frozen=True)
class Assembled:
    """``variables`` are for dbt's command line. ``news`` needs a warning at one build only."""

    variables: dict[str, Any]
    warnings: list[str]
    news: list[str]


def assemble(workspace: Workspace | None, folder: Path, variables: Mapping[str, Any]) -> Assembled:
    """Write the project into a new folder, so that dbt never runs inside the installed package."""
    # Only plain dbt runs the unit tests, and they are slow to parse.
    shipped = {name: path for name, path in shipped_files().items() if path.name != _UNIT_TESTS}
    settings = without_switches(yaml.safe_load(shipped.pop(PROJECT_FILE).read_bytes()))
    own, replacing = sort_own_files(own_files(workspace) if workspace else {}, shipped)
    given = dict(variables)
    package, news = keep_apart(own, shipped, settings, given)

    parts = given.get("parts", default_vars()["parts"])
    ours = {name: path for name, path in (shipped | replacing).items() if is_on(name, parts)}
    require_parts_for(own, tables_among(shipped.keys() - ours.keys()))
    for name, path in ours.items():
        _copy(path, folder / name, name)

    home = folder if package == "eskd" else folder / "dbt_packages" / package
    for name, path in own.items():
        place = PurePosixPath(name.replace("tests/", "tests/dbt/", name.startswith("tests/")))
        place = place.with_suffix(place.suffix.lower())
        while (home / place).exists():
            place = place.with_stem(f"{place.stem}_own")
        if place.suffix == ".csv":
            types = dict.fromkeys(text_columns(name, path), "string")
            settings_of(settings, package, place)["+column_types"] = types
        elif place.parts[0] == "models" and place.parts[1] != "staging" and tables_among([name]):
            settings_of(settings, package, place).setdefault("+materialized", "table")
        _copy(path, home / place, name)
    if home != folder:
        _write_settings(home, {"name": package, "test-paths": settings["test-paths"]})
    _write_settings(folder, settings)
    warnings = [
        f"Your seed {path.name} has nothing to do, because the var parts turns its part off."
        for name, path in replacing.items()
        if name not in ours
    ]
    return Assembled(given, warnings, news)


def _write_settings(folder: Path, settings: dict[str, Any]) -> None:
    (folder / PROJECT_FILE).write_text(yaml.safe_dump(settings, sort_keys=False), encoding="utf-8")


def _copy(path: Path, copy: Path, name: str) -> None:
    """Windows editors may begin a file with a byte-order mark, which dbt would pass into SQL."""
    copy.parent.mkdir(parents=True, exist_ok=True)
    if path.suffix.lower() == ".csv":
        shutil.copyfile(path, copy)
        return
    try:
        copy.write_bytes(path.read_bytes().decode("utf-8-sig").encode())
    except UnicodeDecodeError:
        raise InputError(f"{name} cannot be read. Save it as UTF-8 text.") from None
