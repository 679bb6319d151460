"""Hashes that tell whether anything that a build depends on has changed."""

import hashlib
import json
import os
import platform
import re
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cache
from importlib.metadata import requires, version
from pathlib import Path
from typing import Any

from eskd.base.data_files import sha256
from eskd.base.extensions import own_files, shipped_files, visible_files
from eskd.base.layout import PACKAGE, Workspace
from eskd.base.settings import Settings

_DISTRIBUTION = "eskd-warehouse"
# A file written this recently could change again within the same tick of its disk's clock.
_SETTLING_NANOSECONDS = 2 * 10**9


def fingerprint(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts, default=repr).encode()).hexdigest()


def versions() -> dict[str, str]:
    needed = [line for line in requires(_DISTRIBUTION) or () if ";" not in line]
    names = [_DISTRIBUTION, *(re.split(r"[^\w-]", line)[0] for line in needed)]
    return {"python": platform.python_version()} | {name: version(name) for name in names}


@cache
def code_fingerprint() -> str:
    """The files count as well as the version, since a clone changes without a new one."""
    files = shipped_files()
    for path in visible_files(PACKAGE):
        if not path.is_relative_to(PACKAGE / "dbt_project"):
            files[path.relative_to(PACKAGE).as_posix()] = path
    return fingerprint(versions(), {name: sha256(path) for name, path in files.items()})


def own_hashes(workspace: Workspace) -> dict[str, str]:
    suites = {path.relative_to(workspace.root).as_posix(): path for path in workspace.suite_files}
    return {name: _digest(path) for name, path in (own_files(workspace) | suites).items()}


def input_hashes(workspace: Workspace, settings: Settings) -> dict[Path, str]:
    """The hash of every file that the loader could read.

    A hash is kept for as long as the file's size, times and number stay the same. Copying can keep
    the time of modification, but not the time of change. Windows has no such time, so hashes anew.
    """
    paths = [*visible_files(workspace.data), *visible_files(workspace.root / "connector")]
    paths += workspace.root.glob("seeds/*.[cC][sS][vV]")
    for own in settings.tables.values():
        paths += [workspace.data / own.file] if own.file else []
    if settings.connector and settings.connector.database:
        database = workspace.root / Path(settings.connector.database).expanduser()
        paths += [database, Path(f"{database}.wal")]
    known: dict[str, str] = {}
    with suppress(OSError, ValueError):
        known = dict(json.loads(workspace.hash_cache.read_bytes()))

    def stamped(path: Path) -> tuple[str | None, str]:
        stamp = _stamp(path)
        return stamp, known.get(stamp or "") or _digest(path)

    with ThreadPoolExecutor() as threads:
        found = dict(zip(paths, threads.map(stamped, paths), strict=True))
    kept = {stamp: digest for stamp, digest in found.values() if stamp and digest}
    if kept != known:
        workspace.private.mkdir(exist_ok=True)
        workspace.hash_cache.write_text(json.dumps(kept), encoding="utf-8")
    return {path: digest for path, (_, digest) in found.items()}


def inputs_fingerprint(workspace: Workspace, settings: Settings, hashes: dict[Path, str]) -> str:
    """All that decides the schema ``raw``. It stays the same when the workspace is moved."""
    named = {
        path.relative_to(workspace.root).as_posix()
        if path.is_relative_to(workspace.root)
        else path.name: digest
        for path, digest in hashes.items()
    }
    reading = settings.model_dump(include={"max_rejected_rows", "connector", "read", "tables"})
    return fingerprint(code_fingerprint(), named, reading, settings.last_year)


def _stamp(path: Path) -> str | None:
    with suppress(OSError):
        facts = path.stat()
        if os.name != "nt" and time.time_ns() - facts.st_ctime_ns > _SETTLING_NANOSECONDS:
            times = facts.st_mtime_ns, facts.st_ctime_ns
            return fingerprint(str(path.absolute()), facts.st_ino, facts.st_size, times)
    return None


def _digest(path: Path) -> str:
    """Empty for what cannot be read. Whatever needs the file will say so."""
    with suppress(OSError):
        return sha256(path) if path.is_file() else ""
    return ""
