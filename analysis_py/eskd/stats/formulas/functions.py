"""The names that a formula may use: R's, then formulaic's, then Python's."""

import builtins
from collections.abc import Callable
from functools import partial, reduce
from typing import Any

import numpy as np
import pandas as pd
from formulaic.transforms import TRANSFORMS

from eskd.stats.formulas import factors, splines
from eskd.stats.formulas.operators import as_flags, as_floats, calculate, is_text

CONSTANTS: dict[str, object] = {
    **dict.fromkeys(["TRUE", "T", "True"], True),
    **dict.fromkeys(["FALSE", "F", "False"], False),
    **dict.fromkeys(["NULL", "None"]),
    "NA": np.nan,
    "Inf": np.inf,
    "pi": np.pi,
}

# Their arguments are columns that have another role in the fit than that of a covariate.
ROLES = ("strata", "cluster", "offset")

_ONE_COLUMN = "It takes one column. Within each row, write pmin(x, y), pmax(x, y) or I(x + y)"


def _ifelse(test: Any, yes: Any, no: Any) -> pd.Series:
    test = pd.Series(as_flags(test))
    if is_text(yes) or is_text(no):
        yes, no = (np.asarray(side, dtype=object) for side in (yes, no))
    else:
        yes, no = as_floats(yes), as_floats(no)
    chosen = pd.Series(np.where(test.to_numpy(dtype=bool, na_value=False), yes, no))
    chosen = chosen.where(test.notna())
    return chosen.astype("str") if is_text(yes) or is_text(no) else chosen


def _log(x: Any, base: float | None = None) -> Any:
    return np.log(as_floats(x)) / (1 if base is None else np.log(base))


def _extreme(function: np.ufunc, *values: Any) -> Any:
    return reduce(partial(calculate, function), values)


def _combine(*values: Any) -> list[Any]:
    lists = [value if pd.api.types.is_list_like(value) else [value] for value in values]
    return [item for items in lists for item in items]


def _seq(start: float, to: float, by: float = 1) -> Any:
    return start + by * np.arange(int((to - start) / by + 1e-10) + 1)


def _summary(
    function: Callable[..., Any], x: Any, *more: Any, na_rm: bool = True, _state: dict[str, Any]
) -> Any:
    """One number for the whole column. New rows take that of the fitted ones."""
    if more:
        raise TypeError(_ONE_COLUMN)
    return _state.setdefault("value", function(pd.Series(as_floats(x))))


def _sum(x: Any, *more: Any) -> Any:
    """Python's would add the total of the first column to each row of the second."""
    if more:
        raise TypeError(_ONE_COLUMN)
    return sum(x)


def _quantile(
    x: Any, probs: Any = (0, 0.25, 0.5, 0.75, 1), na_rm: bool = True, *, _state: dict[str, Any]
) -> Any:
    return _state.setdefault("value", np.nanquantile(as_floats(x), probs))


def _poly(x: Any, *more: Any, _state: dict[str, Any], **options: Any) -> Any:
    return TRANSFORMS["poly"](as_floats(x), *more, _state=_state, **options)


_SUMMARIES = {"mean": "mean", "median": "median", "sd": "std", "min": "min", "max": "max"}

# These are given a `_state`, which they fill in the fit and read for new rows.
STATEFUL: dict[str, Any] = {
    **{name: f for name, f in TRANSFORMS.items() if hasattr(f, "__is_stateful_transform__")},
    **{name: partial(_summary, getattr(pd.Series, own)) for name, own in _SUMMARIES.items()},
    "quantile": _quantile,
    "factor": factors.factor,
    "as.factor": factors.factor,
    "relevel": factors.relevel,
    "cut": factors.cut,
    "poly": _poly,
    "ns": splines.ns,
    "bs": splines.bs,
}

NAMES: dict[str, Any] = {
    **{name: f for name, f in vars(builtins).items() if callable(f) and name.islower()},
    **TRANSFORMS,
    **STATEFUL,
    **dict.fromkeys(ROLES),
    **{name: getattr(np, name) for name in ("abs", "sqrt", "log1p", "expm1", "floor", "trunc")},
    **{name: getattr(np, name) for name in ("sign", "sin", "cos")},
    "ceiling": np.ceil,
    "ceil": np.ceil,
    "log": _log,
    "ln": np.log,
    # formulaic's raises x to the power 10.
    "exp10": partial(calculate, np.power, 10),
    "round": lambda x, digits=0: np.round(x, digits),
    "sum": _sum,
    "pow": np.power,
    "pmin": partial(_extreme, np.minimum),
    "pmax": partial(_extreme, np.maximum),
    "ifelse": _ifelse,
    "is.na": pd.isna,
    "as.numeric": factors.as_numeric,
    "as.double": factors.as_numeric,
    "as.integer": lambda x: np.trunc(factors.as_numeric(x)),
    "as.logical": as_flags,
    "as.character": factors.as_character,
    "c": _combine,
    "seq": _seq,
    # What the parser makes of Python's brackets.
    "[": lambda value, *index: value[index if len(index) > 1 else index[0]],
    "[,": lambda *items: list(items),
    "(,": lambda *items: items,
}
