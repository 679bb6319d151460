"""Listing and hashing the files of a data folder."""

import hashlib
from collections.abc import Iterator
from pathlib import Path

# The simulator lists the hashes of what it wrote in this file.
SYNTHETIC_MARKER = "SYNTHETIC.txt"

_HIDDEN_BY_WINDOWS = ("desktop.ini", "thumbs.db")


def files_under(path: Path) -> Iterator[Path]:
    if path.is_dir():
        for entry in visible_entries(path):
            yield from files_under(entry)
    else:
        yield path


def sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def synthetic_hashes(data: Path) -> set[str]:
    marker = data / SYNTHETIC_MARKER
    words = marker.read_text(encoding="utf-8", errors="replace").split() if marker.is_file() else []
    return {word for word in words if len(word) == 64}


def visible_entries(folder: Path) -> list[Path]:
    """Leaves out hidden files, Office's lock files, Spark's markers and companion files.

    Those are SAS's catalogues and indexes, and the layouts that come with Medicare's files.
    """
    hidden, companions = (".", "~$", "_SUCCESS"), (".sas7bcat", ".sas7bndx", ".fts")
    return sorted(
        entry
        for entry in folder.iterdir()
        if not entry.name.startswith(hidden)
        and entry.suffix.lower() not in companions
        and entry.name.lower() not in _HIDDEN_BY_WINDOWS
    )
