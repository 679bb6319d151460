"""The value, in each row, of an expression that stands in a formula."""

import re
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from formulaic import FactorValues
from formulaic.errors import FormulaicError

from eskd.base.errors import ModelError
from eskd.stats.formulas.functions import NAMES, ROLES, STATEFUL
from eskd.stats.formulas.operators import BINARY, LOGICAL, UNARY, calculate, is_text
from eskd.stats.formulas.syntax import Node
from eskd.stats.frames import Flags

# What each call learnt from the fitted rows: a mean, knots or levels.
States: TypeAlias = dict[Node, dict[str, Any]]


def evaluate(node: Node, frame: pd.DataFrame, states: States) -> Any:
    """A column, several, or the result of ``C()``. Raises ModelError if there is none."""
    try:
        with np.errstate(all="ignore"):
            value = _value(node, frame.reset_index(drop=True), states)
        is_several = isinstance(value, dict | pd.DataFrame) or np.ndim(value) == 2
        if not (is_several or np.ndim(value)) or len(missing_rows(value)) != len(frame):
            raise ValueError("It does not give a value for each row")
        if is_several or isinstance(value, FactorValues):
            return value
        value = pd.Series(value)
        if isinstance(value.dtype, pd.BooleanDtype):
            return value.astype("float64")
        return value.astype("category") if is_text(value) else value
    except (
        FormulaicError,
        ArithmeticError,
        AttributeError,
        LookupError,
        TypeError,
        ValueError,
    ) as error:
        # Python's complaint about arguments begins with our own name for the function.
        reason = re.sub(r"^[\w.<>]+\(\) ", "A function ", str(error).rstrip("."))
        raise ModelError(f"The term {node.text} cannot be evaluated. {reason}.") from None


def leaves_gaps(node: Node) -> bool:
    """Whether a row may rightly have no value. In mere arithmetic, as log(-1), it is a mistake."""
    return any(
        part.function in ("is.na", "ifelse", "cut", "factor")
        or (part.kind == "operator" and part.value in LOGICAL)
        for part in node.walk()
    )


def missing_rows(value: Any) -> Flags:
    value = getattr(value, "__wrapped__", value)
    missing = np.asarray(pd.isna(pd.DataFrame(value) if isinstance(value, dict) else value))
    return np.asarray(missing.reshape(len(missing), -1).any(axis=1))


def _value(node: Node, frame: pd.DataFrame, states: States) -> Any:
    if node.kind == "column":
        return frame[node.value]
    if node.kind == "constant":
        return node.value
    if node.kind == "name":
        if node.value in ROLES:
            raise ValueError(f"{node.value}() must be a term of its own")
        return NAMES[str(node.value)]
    parts = [_value(part, frame, states) for part in node.parts]
    if node.kind == "operator":
        return (UNARY if len(parts) == 1 else BINARY)[node.value](*parts)
    function, *arguments = parts[: len(parts) - len(node.keywords)]
    named = dict(zip(node.keywords, parts[1 + len(arguments) :], strict=True))
    if node.function in STATEFUL:
        named["_state"] = states.setdefault(node, {})
    if _is_arithmetic(function) and not named:
        if len(arguments) != function.nin:
            raise TypeError(f"{function.__name__} takes {function.nin} argument(s)")
        return calculate(function, *arguments)
    return function(*arguments, **named)


def _is_arithmetic(function: Any) -> bool:
    return isinstance(function, np.ufunc) and any(kind.endswith(">d") for kind in function.types)
