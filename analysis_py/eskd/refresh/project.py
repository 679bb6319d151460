"""The dbt project that builds one workspace: a copy of ours, with the workspace's own files."""

import shutil
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any

import yaml

from eskd.base.data_files import sha256
from eskd.base.documents import LimitError, read_document, require_within_limits
from eskd.base.errors import InputError, suggest
from eskd.base.extensions import PROJECT_FILE, own_files, read_own_text, shipped_files, tables_among
from eskd.base.layout import Workspace
from eskd.base.variables import default_vars
from eskd.refresh.overrides import is_override, sort_own_files
from eskd.refresh.own_seeds import text_columns
from eskd.refresh.own_texts import is_authors_text
from eskd.refresh.parts import is_on, require_parts_for, without_switches
from eskd.refresh.shared_names import keep_apart, settings_of

_UNIT_TESTS = "_unit_tests.yml"
_OWN = {"is_own": True}
_WITH_NOTES = """

from eskd.steps.own_models import with_notes as _eskd_with_notes

model = _eskd_with_notes(model, {!r})
"""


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
    models = {
        f"models/overrides/{path.name}": path for name, path in replacing.items() if name in ours
    }
    require_parts_for(own | models, tables_among(shipped.keys() - ours.keys()))
    for name, path in ours.items():
        place = PurePosixPath(name).with_suffix(path.suffix.lower())
        if name in replacing:
            settings_of(settings, "eskd", place).update(_replacement_settings(place, path))
        _copy(path, folder / place, name, is_own=name in replacing)

    home = folder if package == "eskd" else folder / "dbt_packages" / package
    for name, path in own.items():
        if is_authors_text(name, path):
            continue
        place = PurePosixPath(name.replace("tests/", "tests/dbt/", name.startswith("tests/")))
        place = place.with_suffix(place.suffix.lower())
        while (home / place).exists():
            place = place.with_stem(f"{place.stem}_own")
        if place.suffix == ".csv":
            types = dict.fromkeys(text_columns(name, path), "string")
            settings_of(settings, package, place).update({"+column_types": types, "+meta": _OWN})
        elif tables_among([name]):
            section = settings_of(settings, package, place)
            section["+meta"] = _OWN
            if place.parts[1] != "staging":
                section.setdefault("+materialized", "table")
        _copy(path, home / place, name, is_own=True)
    if home != folder:
        _write_settings(home, {"name": package, "test-paths": settings["test-paths"]})
    _write_settings(folder, settings)
    warnings = [
        f"Your {name.partition('s/')[0]} {path.name} has nothing to do, because the var parts "
        "turns its part off."
        for name, path in replacing.items()
        if name not in ours
    ]
    warnings += [
        f"{name} replaces nothing, because no shipped table has its name. It is built as your own."
        + suggest(table, tables_among(shipped))
        for table, name in tables_among(filter(is_override, own)).items()
    ]
    return Assembled(given, warnings, news)


def _replacement_settings(place: PurePosixPath, path: Path) -> dict[str, Any]:
    """The hooks read these: macros/catalog/released_seeds.sql and macros/project/own_models.sql."""
    if place.suffix == ".csv":
        return {"+meta": {"is_replaced": True}}
    override = {"file": f"models/overrides/{path.name}", "sha256": sha256(path)}
    settings: dict[str, Any] = {"+meta": {"override": override, "needs_claims": False}}
    return settings | ({"+materialized": "table"} if place.suffix == ".py" else {})


def _write_settings(folder: Path, settings: dict[str, Any]) -> None:
    (folder / PROJECT_FILE).write_text(yaml.safe_dump(settings, sort_keys=False), encoding="utf-8")


def _require_within_limits(name: str, path: Path) -> None:
    """dbt has no limits of its own. It does report any other fault of the YAML."""
    try:
        with suppress(yaml.YAMLError):
            require_within_limits(read_document(path))
    except LimitError as error:
        raise InputError(f"{name}: {error}. Correct the YAML.") from None


def _copy(path: Path, copy: Path, name: str, *, is_own: bool) -> None:
    copy.parent.mkdir(parents=True, exist_ok=True)
    if copy.suffix == ".csv" or not is_own:
        shutil.copyfile(path, copy)
        return
    if copy.suffix in (".yml", ".yaml"):
        _require_within_limits(name, path)
    text = read_own_text(name, path)
    if copy.suffix == ".py":
        text += _WITH_NOTES.format(copy.stem)
    copy.write_bytes(text.encode())
