"""Cutting a SAS transport file into smaller ones, so that no row is passed over twice.

Such a file is a header in records of 80 bytes, and then rows of one length, padded with spaces.
"""

from collections.abc import Iterator
from functools import partial
from io import BytesIO
from itertools import count
from pathlib import Path

from eskd.base.errors import InputError

RECORD_BYTES = 80
_MOST_BYTES = 100_000_000
_LAST_OF_HEADER = b"HEADER RECORD*******OBS"
_NEXT_DATA_SET = b"HEADER RECORD*******MEMB"


def transport_parts(
    path: Path, name: str, row_bytes: int, most_rows: int
) -> Iterator[tuple[int, BytesIO]]:
    """Each part, after the number of rows before it. A file with no rows has one."""
    rows = max(1, min(most_rows, _MOST_BYTES // row_bytes))
    with path.open("rb") as file:
        header = bytearray()
        for record in iter(partial(file.read, RECORD_BYTES), b""):
            header += record
            if record.startswith(_LAST_OF_HEADER):
                break
        for offset in count(0, rows):
            body = file.read(rows * row_bytes)
            if _NEXT_DATA_SET in body:
                raise InputError(f"{name} holds several data sets. Export each to its own file.")
            if body[len(body) - len(body) % row_bytes :].strip(b" \0"):
                raise InputError(f"{name} is not a whole SAS transport file. Copy it again.")
            # The padding would be read as blank rows.
            filled_rows = -(-len(body.rstrip(b" ")) // row_bytes)
            yield offset, BytesIO(header + body[: filled_rows * row_bytes])
            if len(body) < rows * row_bytes:
                return
