"""Reading a workspace's own suites: ``expectations/<feed>.json``, in Great Expectations' format."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from great_expectations.expectations import Expectation
from great_expectations.expectations.registry import (
    get_expectation_impl,
    list_registered_expectation_implementations,
)

from eskd.base.bare_values import as_likely
from eskd.base.contract import TABLES
from eskd.base.documents import parse_json, parse_yaml, read_document
from eskd.base.errors import InputError, suggest

_NAMES_AN_EXPECTATION = re.compile(r"'(expect_\w+|Expect[A-Z]\w+|kwargs)'")
# These need a database, or rows that have an order.
_NOT_FOR_FRAMES = re.compile(r"unexpected_rows|query_results|other_table|like_pattern|creasing")
# These say how the library stores and reports a result.
_IGNORED = ("id", "batch_id", "rendered_content", "result_format", "catch_exceptions")


class NotASuiteError(InputError):
    """The file may be there for another purpose, so this only warns."""


def read_suite(path: Path) -> list[Any]:
    """The file's entries. None at all if neither its name nor its content is that of a suite."""
    feed, suite = path.stem.lower(), None
    try:
        data = read_document(path)
        text = data.decode(json.detect_encoding(data))
        suite = parse_json(text) if path.suffix.lower() == ".json" else as_likely(parse_yaml(text))
    except (OSError, ValueError) as error:
        if feed in TABLES:
            reason = "it is not UTF-8 text" if isinstance(error, UnicodeError) else error
            raise InputError(f"it cannot be read: {reason}. Correct the file.") from None
    # Before its version 1, the library wrote `expectation_type`.
    is_suite = bool(_NAMES_AN_EXPECTATION.search(repr(suite))) and "'expectation_type'" not in repr(
        suite
    )
    if feed not in TABLES:
        if not is_suite:
            return []
        slip = suggest(feed, TABLES, cutoff=0.8)
        raise (InputError if slip else NotASuiteError)(
            f"there is no input table {feed}, so this suite was not run.{slip} Name the file "
            "after its table, or move it to a subfolder."
        )
    entries = suite.get("expectations") if isinstance(suite, dict) else None
    if not is_suite or not isinstance(entries, list):
        raise (InputError if is_suite else NotASuiteError)(
            "it is not a suite of Great Expectations 1, so it was not run. Give it a list "
            "`expectations`, each with a `type` and `kwargs`, or move it to a subfolder."
        )
    return entries


def named_expectations(entries: list[Any], columns: list[str]) -> dict[str, Expectation]:
    """Each by ``meta.name``, or else by its columns and type. A repeated name gets a number."""
    found, problems, uses = {}, [], Counter[str]()
    for place, entry in enumerate(entries, 1):
        try:
            expectation = _expectation(entry, columns)
        except InputError as error:
            problems.append(f"expectation {place}: {error}")
            continue
        kind = re.sub("^expect_(column_)?", "", expectation.expectation_type)
        name = (expectation.meta or {}).get("name") or "_".join([*subjects(expectation), kind])
        name = re.sub(r"\W+", "_", str(name).lower())
        while (numbered := f"{name}_{uses[name] + 1}" if uses[name] else name) in found:
            uses[name] += 1
        found[numbered] = expectation
    if problems:
        raise InputError("\n".join(problems))
    return found


def subjects(expectation: Expectation) -> list[str]:
    """The columns whose values it judges."""
    if expectation.expectation_type.startswith("expect_table_"):
        return []
    single = [getattr(expectation, key, None) for key in ("column", "column_A", "column_B")]
    return [*filter(None, single), *getattr(expectation, "column_list", ())]


def columns_read(expectation: Expectation) -> list[str]:
    if expectation.expectation_type == "expect_column_to_exist":
        return []
    condition = expectation.dict().get("row_condition")
    return [*subjects(expectation), *map(str, _values_of("name", condition))]


def _expectation(entry: Any, columns: list[str]) -> Expectation:
    if not isinstance(entry, dict) or not isinstance(entry.get("kwargs", {}), dict):
        raise InputError("it must have a `type`, and its arguments by name under `kwargs`.")
    given = entry | entry.get("kwargs", {})
    kind = re.sub(r"(?<=[a-zA-Z])(?=[A-Z])", "_", str(entry.get("type"))).lower()
    if kind not in (known := list_registered_expectation_implementations()):
        raise InputError(f"there is no `type` {kind}.{suggest(kind, known) or ' Correct it.'}")
    if _NOT_FOR_FRAMES.search(kind):
        raise InputError(f"{kind} cannot be run on a feed. Write it as a dbt test, in tests/.")
    if any(_values_of("$PARAMETER", given)):
        raise InputError("suite parameters are not read. Write the value in place of $PARAMETER.")
    model = get_expectation_impl(kind)
    given = {key: value for key, value in given.items() if key not in ("type", "kwargs", *_IGNORED)}
    for key in sorted(map(str, given.keys() - model.__fields__.keys())):
        hint = suggest(key, model.__fields__) or " Remove it."
        raise InputError(f"{kind} has no argument {key}.{hint}")
    try:
        expectation = model(**given)
    except Exception as error:  # The library's validators raise errors of many kinds.
        reason = re.sub(r"^\d+ validation errors? for \w+|__root__|\(type=.*\)", "", str(error))
        raise InputError(f"correct the arguments of {kind}: {' '.join(reason.split())}") from None
    # pandas would run such a condition as code.
    if any(_values_of("pass_through_filter", expectation.dict())):
        raise InputError('write row_condition with the library\'s Column("name"), not as text.')
    for name in columns_read(expectation):
        if name not in columns:
            hint = suggest(name, columns) or f" Use one of: {', '.join(columns)}."
            raise InputError(f"there is no column {name}.{hint}")
    return expectation


def _values_of(key: str, tree: Any) -> Iterator[Any]:
    if isinstance(tree, dict):
        yield from [tree[key]] if key in tree else []
        tree = list(tree.values())
    for branch in tree if isinstance(tree, list) else ():
        yield from _values_of(key, branch)
