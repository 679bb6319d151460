"""Arithmetic, comparisons and logic on columns, with the results that R gives.

A flag counts as 0 or 1, a whole number never wraps round, and what rests on a missing value is
missing.
"""

import operator
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

_LARGEST_WHOLE = 2.0**62


def is_text(value: Any) -> bool:
    if isinstance(getattr(value, "dtype", None), pd.CategoricalDtype):
        value = value.dtype.categories
    values = value if pd.api.types.is_list_like(value) else [value]
    return bool(pd.api.types.infer_dtype(values, skipna=True) == "string")


def as_floats(value: Any) -> Any:
    if is_text(value) or isinstance(getattr(value, "dtype", None), pd.CategoricalDtype):
        raise TypeError(
            "Text and factors are not numbers. Compare with a level, as in I(sex == 'male'), or "
            "use as.numeric(x)"
        )
    if isinstance(value, pd.Series):
        return value.astype("float64")
    return np.asarray(value, dtype=np.float64)[()]


def calculate(function: np.ufunc, *values: Any) -> Any:
    """Whole numbers stay whole where they can, since they may be the levels of a factor."""
    result = function(*map(as_floats, values))
    keeps_whole = f"{'q' * function.nin}->q" in function.types
    if not keeps_whole or any(np.asarray(value).dtype.kind not in "biu" for value in values):
        return result
    if function is np.reciprocal or (function is np.power and np.any(np.less(values[1], 0))):
        return result
    if not np.all(np.abs(result) < _LARGEST_WHOLE):
        return result
    return function(*(np.multiply(value, 1, dtype=np.int64) for value in values))


def _unless_missing(flags: Any, *sources: Any) -> Any:
    missing: Any = False
    for source in sources:
        missing = missing | np.asarray(pd.isna(source))
    if not missing.any():
        return flags
    return pd.Series(flags).astype("boolean").mask(missing) if np.ndim(missing) else flags * np.nan


def _require_alike(left: Any, right: Any) -> None:
    if is_text(left) != is_text(right):
        raise TypeError("It compares text with a number. Put quotes round text, and only text")


def _compare(compare: Callable[[Any, Any], Any], left: Any, right: Any) -> Any:
    if any(np.ndim(side) == 0 and pd.isna(side) for side in (left, right)):
        raise TypeError("A comparison with NA is always missing. Write is.na(x)")
    _require_alike(left, right)
    if compare in (operator.eq, operator.ne) and is_text(left) and np.ndim(left) and np.ndim(right):
        # pandas compares two factors only if they have the same levels.
        left, right = pd.Series(left).astype(object), pd.Series(right).astype(object)
    return _unless_missing(compare(left, right), left, right)


def _is_in(values: Any, choices: Any) -> Any:
    """R would say FALSE of a missing value, and so put it in the reference group."""
    choices = list(choices) if pd.api.types.is_list_like(choices) else [choices]
    _require_alike(values, choices)
    values = pd.Series(values)
    if pd.api.types.is_numeric_dtype(values):
        values, choices = as_floats(values), as_floats(choices)
    return _unless_missing(values.isin(choices), values)


def as_flags(value: Any) -> Any:
    numbers = as_floats(value)
    return _unless_missing(numbers != 0, numbers)


def _logical(combine: Callable[..., Any], *values: Any) -> Any:
    """Where a value is missing, pandas has R's rule: TRUE | NA is TRUE, and FALSE & NA is FALSE."""
    return combine(*map(as_flags, values))


def _sequence(first: float, last: float) -> list[float]:
    if np.ndim(first) or np.ndim(last):
        raise TypeError("Inside a function, a:b is the numbers from a to b. Multiply with *")
    step = 1 if last >= first else -1
    return [first + step * count for count in range(int(abs(last - first)) + 1)]


_ARITHMETIC = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "%%": np.remainder,
    "%": np.remainder,
    "%/%": np.floor_divide,
    "//": np.floor_divide,
}
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}
LOGICAL = {*_COMPARISONS, "%in%", "&", "|", "!"}

UNARY: dict[object, Callable[..., Any]] = {
    "+": partial(calculate, np.positive),
    "-": partial(calculate, np.negative),
    "!": partial(_logical, operator.invert),
}
BINARY: dict[object, Callable[..., Any]] = {
    **{sign: partial(calculate, function) for sign, function in _ARITHMETIC.items()},
    **{sign: partial(_compare, function) for sign, function in _COMPARISONS.items()},
    "&": partial(_logical, operator.and_),
    "|": partial(_logical, operator.or_),
    "%in%": _is_in,
    ":": _sequence,
}
