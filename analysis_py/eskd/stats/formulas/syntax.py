"""The text of a formula as a tree, with R's precedence.

Python's parser cannot do this: it binds ``^`` below ``+``, and ``&`` above ``>``. Its own spellings
are read as well: ``**``, ``//``, ``%``, ``~flag``, lists, dictionaries, methods and subscripts.
"""

import ast
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import TypeVar

from eskd.base.errors import ModelError
from eskd.stats.formulas import advice
from eskd.stats.formulas.functions import CONSTANTS, NAMES
from eskd.stats.frames import require_columns

_TOKEN = re.compile(
    r"""
      (?P<number> (?:\d[\d_]*\.?\d*|\.\d+) (?:[eE][+-]?\d+)? L? (?![\w.]) )
    | (?P<word> (?:(?:base|stats|splines|survival|rms|Hmisc)::)? [\w.]+ )
    | (?P<quoted> `[^`]+` )
    | (?P<string> "(?:\\.|[^"\\])*" | '(?:\\.|[^'\\])*' )
    | (?P<sign> %(?:in|/)?% | \*\* | // | && | \|\| | [<>=!~^]= | <> | \S )
    """,
    re.VERBOSE,
)
_SYNONYMS = {"**": "^", "&&": "&", "and": "&", "||": "|", "or": "|"}

_NOT, _COMPARISON, _RANGE, _SIGN, _POWER = 3, 4, 8, 9, 10
_PRECEDENCE = (
    {"|": 1, "&": 2, "+": 5, "-": 5, ":": _RANGE, "^": _POWER}
    | dict.fromkeys(["<", "<=", ">", ">=", "==", "!="], _COMPARISON)
    | dict.fromkeys(["*", "/", "//", "%"], 6)
    | dict.fromkeys(["%%", "%/%", "%in%"], 7)
)
_CLOSERS = {"(": ")", "[": "]", "{": "}"}

_Item = TypeVar("_Item")


@dataclass(frozen=True)
class Node:
    """``kind`` is ``column``, ``constant``, ``name`` (of a function), ``operator`` or ``call``.

    A call's first part is its function, and its last are the arguments that have ``keywords``.
    """

    kind: str
    value: object = None
    parts: tuple["Node", ...] = ()
    keywords: tuple[str, ...] = ()
    text: str = field(default="", compare=False)

    @property
    def function(self) -> object:
        """The name of the function that this calls, if any."""
        is_named = self.kind == "call" and self.parts[0].kind == "name"
        return self.parts[0].value if is_named else None

    @property
    def columns(self) -> list[str]:
        return [str(node.value) for node in self.walk() if node.kind == "column"]

    def walk(self) -> Iterator["Node"]:
        yield self
        for part in self.parts:
            yield from part.walk()


def read(text: str, columns: list[str], *, in_call: bool = False) -> Node:
    """Raises ModelError for an unknown name, or for text that is not a formula."""
    parser = _Parser(text, columns, depth=int(in_call))
    tree = parser.expression()
    parser.expect("")
    return tree


def _call(name: str, *arguments: Node) -> Node:
    return Node("call", parts=(Node("name", name), *arguments))


def _attributes(node: Node, names: list[str]) -> Node:
    for name in names:
        node = _call("getattr", node, Node("constant", name))
    return node


class _Parser:
    """``depth`` counts the calls and braces that are open. Outside them, operators join terms."""

    def __init__(self, text: str, columns: list[str], depth: int) -> None:
        self.text, self.columns, self.depth = text, columns, depth
        self.tokens, self.place = list(_TOKEN.finditer(text)), 0

    def peek(self, ahead: int = 0) -> str:
        place = self.place + ahead
        return self.tokens[place][0] if place < len(self.tokens) else ""

    def accept(self, token: str) -> bool:
        found = self.peek() == token
        self.place += found
        return found

    def expect(self, token: str) -> None:
        if not self.accept(token):
            raise self.unexpected()

    def unexpected(self) -> ModelError:
        return advice.unreadable(self.text, advice.for_token(self.peek(), in_call=self.depth > 0))

    def expression(self, above: int = 0, until: str = "") -> Node:
        """As far as an operator whose precedence is not ``above``, or the operator ``until``."""
        first, compared = self.place, False
        node = self.operand(until)
        while True:
            operator = _SYNONYMS.get(self.peek(), self.peek())
            precedence = _PRECEDENCE.get(operator, 0)
            if precedence <= above or operator == until:
                return node
            if compared and precedence == _COMPARISON:
                raise advice.unreadable(self.text, advice.CHAINED)
            if operator == "|" and not self.depth:
                raise self.unexpected()
            compared, self.place = precedence == _COMPARISON, self.place + 1
            # Powers group from the right.
            right = self.expression(precedence - (precedence == _POWER), until)
            node = self.since(first, Node("operator", operator, (node, right)))

    def operand(self, until: str) -> Node:
        first, token = self.place, self.peek()
        is_not = token == "!" or (token == "not" and token not in self.columns)
        if is_not or token in ("+", "-") or (token == "~" and self.depth):
            self.place += 1
            # Between terms, `-a:b` removes the whole interaction.
            reach = _NOT if is_not else _SIGN if self.depth else _PRECEDENCE["-"]
            operator = token if token in ("+", "-") else "!"
            return self.since(first, Node("operator", operator, (self.expression(reach, until),)))
        node = self.atom()
        while True:
            if self.peek() == "(" and (node.kind == "name" or node.function == "getattr"):
                node = self.call(node)
            elif self.peek() == "[":
                node = _call("[", node, *self.items(self.subscript))
            elif re.fullmatch(r"(\.[^\W\d]\w*)+", self.peek()):
                node, self.place = _attributes(node, self.peek().split(".")[1:]), self.place + 1
            else:
                return node if node.text else self.since(first, node)

    def since(self, first: int, node: Node) -> Node:
        span = slice(self.tokens[first].start(), self.tokens[self.place - 1].end())
        return replace(node, text=self.text[span])

    def atom(self) -> Node:
        token = self.peek()
        if token in _CLOSERS:
            return self.bracketed(token)
        kind = self.tokens[self.place].lastgroup if token else "sign"
        if kind == "sign" or token == ".":
            raise self.unexpected()
        self.place += 1
        if kind == "word":
            return self.name(token.rpartition("::")[2])
        if kind == "quoted":
            return self.column(token[1:-1])
        if kind == "number":
            digits = token.removesuffix("L").replace("_", "")
            return Node("constant", int(digits) if digits.isdigit() else float(digits))
        try:
            return Node("constant", ast.literal_eval(token))
        except SyntaxError:
            raise advice.unreadable(self.text, f"{token} is not a valid text value.") from None

    def column(self, name: str) -> Node:
        require_columns([name], self.columns)
        return Node("column", name)

    def name(self, word: str) -> Node:
        """As in R, a column hides no function of its name, and a dot may be part of a name."""
        is_called, parts = self.peek() == "(", word.split(".")
        if is_called and word in NAMES:
            return Node("name", word)
        if word in self.columns:
            return self.column(word)
        if parts[0] in ("np", "contr") and hasattr(NAMES[parts[0]], "".join(parts[1:2])):
            return _attributes(Node("name", parts[0]), parts[1:])
        if advice.STATA_PREFIX.match(word) and (
            parts[0] not in self.columns or parts[-1] in self.columns
        ):
            raise advice.unreadable(self.text, advice.for_stata(word))
        for length in range(len(parts) - 1, 0, -1):
            if (start := ".".join(parts[:length])) in self.columns:
                return _attributes(self.column(start), parts[length:])
        if self.depth and word in CONSTANTS:
            return Node("constant", CONSTANTS[word])
        if self.depth and isinstance(NAMES.get(word), type):
            return Node("name", word)
        if is_called:
            raise advice.unreadable(self.text, advice.for_function(word))
        if self.peek() == "$":
            raise self.unexpected()
        return self.column(word)

    def bracketed(self, opener: str) -> Node:
        """A group, braces for ``I()``, or one of Python's lists, tuples and dictionaries."""
        if not self.depth and opener != "{":
            self.place += 1
            node = self.expression()
            self.expect(_CLOSERS[opener])
            return node
        if opener == "{":
            items = self.items(self.entry)
            if items and all(item.function == "(," for item in items):
                return _call("dict", _call("[,", *items))
            if len(items) == 1 and not self.depth:
                return replace(_call("I", *items), text=items[0].text)
            return _call("[,", *items)
        items = self.items(self.expression)
        if opener == "(" and len(items) == 1 and self.peek(-2) != ",":
            return items[0]
        return _call(f"{opener},", *items)

    def items(self, item: Callable[[], _Item]) -> list[_Item]:
        """What lies between a bracket and its partner, split at the commas."""
        closer, found = _CLOSERS[self.peek()], []
        self.place, self.depth = self.place + 1, self.depth + 1
        while not self.accept(closer):
            found.append(item())
            if self.peek() != closer:
                self.expect(",")
        self.depth -= 1
        return found

    def entry(self) -> Node:
        key = self.expression(until=":" if self.depth > 1 else "")
        return _call("(,", key, self.expression()) if self.accept(":") else key

    def subscript(self) -> Node:
        bounds = []
        while True:
            is_blank = self.peek() in (":", ",", "]")
            bounds.append(Node("constant") if is_blank else self.expression(until=":"))
            if not self.accept(":"):
                return bounds[0] if len(bounds) == 1 else _call("slice", *bounds)

    def call(self, function: Node) -> Node:
        named: dict[str, Node] = {}

        def argument() -> Node | None:
            if self.peek(1) != "=":
                return self.expression()
            keyword, self.place = self.peek().replace(".", "_"), self.place + 1
            if keyword in named or (function.value in ("I", "ifelse") and keyword in self.columns):
                raise self.unexpected()
            self.place += 1
            named[keyword] = self.expression()
            return None

        arguments = [node for node in self.items(argument) if node]
        if function.value == "Q" and len(arguments) == 1:
            return self.column(str(arguments[0].value))
        return Node("call", parts=(function, *arguments, *named.values()), keywords=tuple(named))
