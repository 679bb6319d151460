"""A workspace's files that replace shipped ones: models in models/overrides/, and seeds."""

from collections.abc import Mapping
from pathlib import Path

from eskd.base.errors import InputError
from eskd.base.extensions import first_released, tables_among
from eskd.refresh.own_seeds import require_same_columns


def sort_own_files(
    own: Mapping[str, Path], shipped: Mapping[str, Path]
) -> tuple[dict[str, Path], dict[str, Path]]:
    """The files that add to the project, and those that replace ours, by the name of ours.

    A seed may have been the user's own before we shipped one of that name. So only those of the
    first release are replaced from anywhere in ``seeds``.
    """
    adding, replacing, tables = {}, dict[str, Path](), tables_among(shipped)
    for name, path in own.items():
        table = next(iter(tables_among([name])), "")
        if (table in first_released("tables") or is_override(name)) and (ours := tables.get(table)):
            if ours in replacing:
                raise InputError(f"{name} and {replacing[ours]} both replace {ours}. Remove one.")
            _require_replaceable(name, path, ours, shipped[ours])
            replacing[ours] = path
        else:
            adding[name] = path
    return adding, replacing


def is_override(name: str) -> bool:
    return name.startswith(("models/overrides/", "seeds/overrides/"))


def _require_replaceable(name: str, path: Path, ours: str, shipped: Path) -> None:
    taken = f"{name} has the name of the shipped {ours}."
    if name.startswith("seeds/") != ours.startswith("seeds/"):
        raise InputError(f"{taken} Only a seed can replace a seed, and a model a model. Rename it.")
    if name.startswith("seeds/"):
        require_same_columns(name, path, shipped)
    elif not is_override(name):
        raise InputError(f"{taken} Rename it, or move it to models/overrides/ to replace that one.")
