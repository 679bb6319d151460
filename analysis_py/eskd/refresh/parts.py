"""Leaving the parts that are off out of the project, so that dbt does not even parse them."""

import re
from collections.abc import Collection, Mapping
from pathlib import Path, PurePosixPath
from typing import Any

from eskd.base.errors import InputError
from eskd.base.extensions import tables_among
from eskd.base.variables import default_vars

_REF = re.compile(r"""\bref\(\s*(?:["']eskd["']\s*,\s*)?["'](\w+)["']\s*\)""")


def is_on(file: str, parts: Collection[str]) -> bool:
    served = _parts_served(file)
    return not served or any(part in parts for part in served)


def require_parts_for(own: Mapping[str, Path], left_out: Mapping[str, str]) -> None:
    """``left_out`` has the file of each table that is off. dbt would not name the remedy."""
    tables = tables_among(own)
    for name in (name for name in tables.values() if name.startswith("models/")):
        read = _REF.findall(own[name].read_text("utf-8", "replace"))
        for table in sorted((left_out.keys() & read) - tables.keys()):
            raise InputError(
                f"{name} reads {table}, whose part is off. Add "
                f"{' or '.join(_parts_served(left_out[table]))} to the var parts."
            )


def without_switches(settings: Any) -> Any:
    """Plain dbt turns whole folders off, which would turn off a user's own models in them too."""
    if not isinstance(settings, dict):
        return settings
    return {key: without_switches(value) for key, value in settings.items() if key != "+enabled"}


def _parts_served(file: str) -> list[str]:
    """Empty for a file of the core. A part has a folder or a file of its name."""
    _, layer, *within = PurePosixPath(file).with_suffix("").parts
    if layer != "studies":
        return [layer] if layer in default_vars()["parts"] else []
    studies = [part for part in default_vars()["parts"] if part != "adr"]
    return within[:1] if within[0] in studies else studies
