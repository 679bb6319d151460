"""A formula's terms. formulaic expands them, and a note names any that has no effect."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field

from formulaic import Formula
from formulaic.errors import FormulaicError
from formulaic.parser import DefaultFormulaParser
from formulaic.parser.algos.sanitize_tokens import sanitize_python_code
from formulaic.parser.types import Factor, Term

from eskd.base.errors import ModelError
from eskd.stats.formulas import advice
from eskd.stats.formulas.functions import ROLES
from eskd.stats.formulas.syntax import Node, read

_QUOTED = re.compile(r"""`[^`]*`|"[^"]*"|'[^']*'""")
_NO_INTERCEPT = DefaultFormulaParser(include_intercept=False)


@dataclass
class Parsed:
    """``factors`` has the expression behind each name in ``terms``.

    ``roles`` has the columns that stand in ``strata()``, ``cluster()`` and ``offset()``.
    """

    terms: list[Term] = field(default_factory=list)
    factors: dict[str, Node] = field(default_factory=dict)
    roles: dict[str, list[str]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    @property
    def variables(self) -> list[str]:
        return self.variables_of(self.terms)

    @property
    def role_columns(self) -> list[str]:
        return [name for names in self.roles.values() for name in names]

    def variables_of(self, terms: list[Term]) -> list[str]:
        labels = [factor.expr for term in terms for factor in term.factors]
        nodes = [self.factors[label] for label in labels if label in self.factors]
        return list(dict.fromkeys(name for node in nodes for name in node.columns))

    @property
    def may_be_missing(self) -> set[str]:
        """The variables that are tested by ``is.na`` in every expression that has them."""
        tested: dict[str, bool] = {}
        for node in self.factors.values():
            calls = [call for call in node.walk() if call.function == "is.na"]
            for name in node.columns:
                tested[name] = tested.get(name, True) and any(name in c.columns for c in calls)
        return {name for name, always in tested.items() if always}


def parse(formula: str, columns: list[str], roles: Collection[str] = ROLES) -> Parsed:
    """Raises ModelError for a formula that cannot be read, an unknown column, or another role."""
    if not isinstance(formula, str):
        raise ModelError(f"The formula {formula!r} must be a right-hand side, such as 'age + sex'.")
    text = formula.strip().removeprefix("~").strip()
    if (tilde := _end_of_outcome(text)) is not None:
        raise advice.for_outcome(formula, text[:tilde], text[tilde + 1 :])
    return _Reader(formula, columns, roles).read(read(text or "1", columns))


def _end_of_outcome(text: str) -> int | None:
    """The place of a ``~`` or ``=`` that is outside all brackets and quotes."""
    bare, depth = _QUOTED.sub(lambda quoted: "_" * len(quoted[0]), text), 0
    for sign in re.finditer(r"[(\[{]|[)\]}]|~|(?<![<>=!])=(?!=)", bare):
        depth += (sign[0] in "([{") - (sign[0] in ")]}")
        if sign[0] in "~=" and not depth:
            return sign.start()
    return None


def _summands(node: Node) -> list[tuple[str, Node]]:
    """The parts of a sum, each with its sign."""
    found = []
    while node.kind == "operator" and node.value in ("+", "-") and len(node.parts) == 2:
        found.append((str(node.value), node.parts[1]))
        node = node.parts[0]
    signed = []
    for sign, part in [("+", node), *reversed(found)]:
        while part.kind == "operator" and part.value in ("+", "-") and len(part.parts) == 1:
            sign, part = "+" if sign == part.value else "-", part.parts[0]
        signed.append((sign, part))
    return signed


class _Reader:
    """Writes the formula again for formulaic, with a plain name in the place of each expression."""

    def __init__(self, formula: str, columns: list[str], roles: Collection[str]) -> None:
        self.formula, self.columns, self.roles = formula, columns, roles
        self.parsed = Parsed()
        self.stand_ins: dict[str, str] = {}
        self.nodes: dict[str, Node] = {}

    def read(self, tree: Node) -> Parsed:
        parsed = self.parsed
        terms = self.expand(self.sum(tree, outermost=True), intercept=True)
        labels = {stand_in: label for label, stand_in in self.stand_ins.items()}
        for term in terms:
            factors = [self.factor(labels[f.expr]) if f.expr in labels else f for f in term.factors]
            parsed.terms.append(Term(factors))
            used = [labels[f.expr] for f in term.factors if f.expr in labels]
            parsed.factors |= {label: self.nodes[label] for label in used}
        return parsed

    def factor(self, label: str) -> Factor:
        return Factor(
            label, eval_method="lookup" if self.nodes[label].kind == "column" else "python"
        )

    def expand(self, text: str, *, intercept: bool = False) -> list[Term]:
        try:
            return list(Formula(text) if intercept else Formula(text, _parser=_NO_INTERCEPT))
        except (FormulaicError, TypeError, StopIteration):
            raise advice.unreadable(self.formula, advice.ARITHMETIC) from None

    def sum(self, node: Node, *, outermost: bool = False) -> str:
        text = ""
        for sign, part in _summands(node):
            if outermost and sign == "+" and part.function in ROLES:
                self.take_role(part)
            elif outermost and part.kind == "constant" and part.text in ("0", "1"):
                text += f" {sign} {part.text}"
            else:
                written = self.product(part)
                if sign == "-" and not {*self.expand(written)} & {*self.expand(text)}:
                    self.parsed.notes.append(
                        f"{part.text} has no effect, because a minus sign removes a term. For a "
                        f"difference or a negative, write I(x - {part.text}) or I(-{part.text})."
                    )
                else:
                    text += f" {sign} {written}"
        return text.removeprefix(" + ")

    def product(self, node: Node) -> str:
        if node.kind == "constant" or node.function in ROLES:
            role = f"{node.function}() must be a term of its own, joined to the others by +."
            raise advice.unreadable(self.formula, role if node.function else advice.ARITHMETIC)
        if node.kind != "operator":
            label = self.label(node)
            self.nodes[label] = node
            return self.stand_ins.setdefault(label, f"_{len(self.stand_ins)}_")
        if node.value in ("+", "-"):
            if not (inner := self.sum(node)):
                raise advice.unreadable(self.formula, advice.ARITHMETIC)
            return f"({inner})"
        if node.value == "^":
            return self.power(node)
        if node.value not in ("*", ":", "/", "%in%"):
            raise advice.unreadable(self.formula, advice.ARITHMETIC)
        # formulaic reads `2:age` as twice the age.
        left, right = (
            part.text if node.value == ":" and part.kind == "constant" else self.product(part)
            for part in node.parts
        )
        for label, stand_in in self.stand_ins.items():
            if stand_in in left and stand_in in right:
                self.parsed.notes.append(
                    f"{node.text} has no square of {label}, because a term crossed with itself is "
                    f"that term. For the square, write I({self.nodes[label].text}**2)."
                )
        # formulaic's own %in% would add the outer term, which R does not.
        return f"({right} : {left})" if node.value == "%in%" else f"({left} {node.value} {right})"

    def power(self, node: Node) -> str:
        base, order = node.parts
        if order.kind != "constant" or not order.text.isdigit() or not order.value:
            raise advice.unreadable(self.formula, f"For a power, write I({node.text}).")
        written = self.product(base)
        terms = len(self.expand(written))
        if terms == 1 and order.value != 1:
            power = base.text if base.kind != "operator" else f"({base.text})"
            self.parsed.notes.append(
                f"{node.text} is {base.text} alone, because a power of terms gives their "
                f"interactions. For the power of a number, write I({power}**{order.text})."
            )
        return f"({written} ** {min(int(order.text), max(terms, 1))})"

    def take_role(self, node: Node) -> None:
        role, arguments = str(node.function), node.parts[1:]
        if role not in self.roles:
            raise ModelError(f"This fit takes no {node.text}. {advice.ROLES[role]}")
        if node.keywords or {argument.kind for argument in arguments} != {"column"}:
            raise advice.unreadable(
                self.formula, f"{role}() takes only a column's name. Make that column first."
            )
        self.parsed.roles.setdefault(role, []).extend(node.columns)

    def label(self, node: Node) -> str:
        """Spaced as Python would print it, unless that would drop brackets that R needs."""
        if node.kind == "column":
            return str(node.value)
        try:
            tidy = sanitize_python_code(node.text)
            if read(tidy, self.columns, in_call=True) == read(
                node.text, self.columns, in_call=True
            ):
                return str(tidy)
        except (SyntaxError, ModelError):
            pass
        return node.text
