"""Making Spark read a statement as DuckDB does, where both accept it and would answer differently.

A model cannot be trusted to spell these out, since nothing fails when it does not.
"""

import re

_TOKENS = re.compile(
    r"--[^\n]*|/\*.*?\*/|'(?:[^']|'')*'|`[^`]*`|\border\s+by\b|\bconcat\s*\(|[\w.]+|\s+|.",
    re.DOTALL | re.IGNORECASE,
)
_ENDS_ORDER = {")", ";", "rows", "range", "limit", "offset", "union", "intersect", "except"}


def as_duckdb_reads(sql: str) -> str:
    """Nulls sort last, `concat` skips them, a quotient is a float, and a backslash is itself."""
    written: list[str] = []
    # For each open bracket: None outside an ordering, else whether its term still lacks `nulls`.
    lacks_nulls: list[bool | None] = [None]
    for token in [*_TOKENS.findall(sql), "\n", ";"]:
        word = "".join(token.lower().split())
        if lacks_nulls[-1] is not None and (word == "," or word in _ENDS_ORDER):
            written.append(" nulls last " * lacks_nulls[-1])
            lacks_nulls[-1] = True if word == "," else None
        if word == "orderby":
            lacks_nulls[-1] = True
        elif word == "nulls" and lacks_nulls[-1]:
            lacks_nulls[-1] = False
        elif word in ("(", "concat("):
            lacks_nulls.append(None)
        elif word == ")" and len(lacks_nulls) > 1:
            lacks_nulls.pop()
        if token.startswith("'"):
            token = "'" + token[1:-1].replace("\\", "\\\\").replace("''", "\\'") + "'"
        written.append({"/": "/ 1e0 /", "concat(": "concat_ws('', "}.get(word, token))
    return "".join(written[:-1])
