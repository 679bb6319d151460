"""Reading the YAML and JSON that users write, within limits on what they may cost."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

# With every alias written out. Far above real files, and low enough to refuse in a moment.
MAX_BYTES = 5_000_000
MAX_VALUES = 200_000
MAX_DEPTH = 30

_JSON_VALUE = str | int | float | None
_TAG = "tag:yaml.org,2002:"
_TOO_LARGE = f"it is larger than {MAX_BYTES // 10**6} MB, which is the limit"
_TOO_MANY = f"it holds more than {MAX_VALUES:,} values, which is the limit"
_TOO_DEEP = f"it is nested more than {MAX_DEPTH} levels deep, which is the limit"
_NO_BREAK_SPACE = "there is a non-breaking space, where YAML needs an ordinary one"
# What an editor does not show, or copying brings along. YAML's own message would not name it.
_SLIPS = {
    r"^ *\t": "it is indented with a tab, where YAML needs spaces",
    r"^ *\xa0|[:-]\xa0": _NO_BREAK_SPACE,
    r"^```": "the marks ``` are not part of the settings",
}


class LimitError(ValueError):
    """A document is too large or too deep to be read."""


class Bare(str):
    """What was typed without quotes, where YAML would see a number, a truth value or null.

    It is the text as typed, and ``eskd.base.bare_values`` decides what it stands for.
    """


# libyaml is ten times as fast, but not every installation has it.
class _Loader(getattr(yaml, "CSafeLoader", yaml.SafeLoader)):  # type: ignore[misc]
    """Keys and dates are text. A repeated key is refused, where YAML would keep only the last."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[str, Any]:
        seen = set[str]()
        for key, value in node.value:
            if problem := _fault_of_key(key, value, seen):
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
            seen.add(key.value)
        return {str(key): value for key, value in super().construct_mapping(node, deep).items()}


def _fault_of_key(key: yaml.Node, value: yaml.Node, seen: set[str]) -> str | None:
    if not isinstance(key, yaml.ScalarNode):
        return "a key must be one value"
    if not key.style and key.value.startswith("\xa0"):
        return _NO_BREAK_SPACE
    # YAML reads {1:male} as one key with no value, which for a code would mean "missing".
    if not key.style and ":" in key.value and value.start_mark.index == value.end_mark.index:
        return f"{key.value} needs an ordinary space after its colon"
    return f"{key.value} is set twice" if key.value in seen else None


for _kind in ("int", "float", "bool", "null"):
    _Loader.add_constructor(_TAG + _kind, lambda own, node: Bare(own.construct_scalar(node)))
for _kind in ("timestamp", "value", "merge"):
    _Loader.add_constructor(_TAG + _kind, lambda own, node: own.construct_scalar(node))
for _kind in ("binary", "set", "omap", "pairs"):
    _Loader.add_constructor(_TAG + _kind, _Loader.construct_undefined)
# YAML 1.1 takes 090 and 1e-3 for text, although a setting may want them as numbers.
_Loader.add_implicit_resolver(
    _TAG + "float", re.compile(r"[-+]?[0-9]+(\.[0-9]*)?([eE][-+]?[0-9]+)?$"), "-+0123456789"
)


def read_document(path: Path) -> bytes:
    """The file's bytes. Raises LimitError for a large file, without reading it all."""
    with path.open("rb") as file:
        data = file.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise LimitError(_TOO_LARGE)
    return data


def parse_yaml(text: str | bytes) -> Any:
    """Mappings, lists and text, some of it ``Bare``. Raises ValueError, with the line."""
    try:
        require_within_limits(text)
        return yaml.load(text, _Loader)
    except yaml.MarkedYAMLError as error:
        raise ValueError(_explain(text, error)) from None
    except (yaml.YAMLError, UnicodeError):
        raise ValueError("it is not UTF-8 text, or it holds a control character") from None


def _explain(text: str | bytes, error: yaml.MarkedYAMLError) -> str:
    """YAML may notice a slip only on the next line, or past the last."""
    lines = (text if isinstance(text, str) else text.decode("utf-8-sig", "replace")).split("\n")
    lines = lines[: error.problem_mark.line + 1 if error.problem_mark else 1]
    for number, line in list(enumerate(lines, 1))[-2:]:
        for pattern, problem in _SLIPS.items():
            if re.search(pattern, line):
                return f"line {number}: {problem}"
    return f"line {len(lines)}: {error.problem}"


def parse_json(text: str) -> Any:
    """Raises ValueError, with the line."""
    try:
        document = json.loads(text)
    except RecursionError:
        raise LimitError(_TOO_DEEP) from None
    level, values = [document], 0
    for _ in range(MAX_DEPTH + 1):
        if (values := values + len(level)) > MAX_VALUES:
            raise LimitError(_TOO_MANY)
        held = (each.values() if isinstance(each, dict) else each for each in level)
        level = [item for each in held if not isinstance(each, _JSON_VALUE) for item in each]
    if level:
        raise LimitError(_TOO_DEEP)
    return document


@dataclass
class _Extent:
    values: int = 1
    characters: int = 0
    depth: int = 0


def _events(text: str | bytes) -> Iterator[yaml.Event]:
    try:
        yield from yaml.parse(text, _Loader)
    except yaml.MarkedYAMLError as error:
        # libyaml looks ahead along a line, and may meet its own limit before we see ours.
        if "nesting depth" in str(error.problem) and error.problem_mark:
            raise LimitError(f"line {error.problem_mark.line + 1}: {_TOO_DEEP}") from None
        raise


def require_within_limits(text: str | bytes) -> None:
    """Measure YAML as it would be with its aliases written out, without building it.

    Raises LimitError at the first line that is past a limit, or YAML's own error.
    """
    whole, anchors = _Extent(0), dict[str | None, _Extent | None]()
    opened: list[tuple[str | None, _Extent]] = []
    for event in _events(text):
        part: _Extent | None
        if isinstance(event, yaml.CollectionStartEvent):
            opened.append((event.anchor, _Extent(depth=1)))
            anchors[event.anchor] = None
            whole.values += 1
            part = None
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, part = opened.pop()
            anchors[anchor] = part
        elif isinstance(event, yaml.ScalarEvent | yaml.AliasEvent):
            if isinstance(event, yaml.ScalarEvent):
                anchors[event.anchor] = _Extent(characters=len(event.value))
            # An alias of a list or mapping that is still open would never end.
            part = anchors.get(event.anchor, _Extent()) or _Extent(depth=MAX_DEPTH + 1)
            whole.values += part.values
            whole.characters += part.characters
        else:
            continue
        if part and opened:
            parent = opened[-1][1]
            parent.values += part.values
            parent.characters += part.characters
            parent.depth = max(parent.depth, part.depth + 1)
        for is_past, problem in (
            (len(opened) + (part.depth if part else 0) > MAX_DEPTH, _TOO_DEEP),
            (whole.values > MAX_VALUES, _TOO_MANY),
            (whole.characters > MAX_BYTES, _TOO_LARGE),
        ):
            if is_past:
                counting = "with its aliases written out, " * isinstance(event, yaml.AliasEvent)
                line = event.start_mark.line + 1 if event.start_mark else 1
                raise LimitError(f"line {line}: {counting}{problem}")
