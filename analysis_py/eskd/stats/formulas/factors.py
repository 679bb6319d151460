"""R's functions that make and read factors. ``_state`` keeps a fit's levels for new rows."""

from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from eskd.stats.formulas.operators import as_floats, is_text


def _label(level: Any) -> str:
    """As R prints it, so that a whole number is the same level whatever its type."""
    if isinstance(level, bool | np.bool_):
        return str(level).upper()
    return f"{level:.15g}" if isinstance(level, float) else str(level)


def _labelled(x: Any) -> pd.Series:
    x = pd.Series(x).astype("category")
    return x.cat.rename_categories([_label(level) for level in x.cat.categories])


def factor(x: Any, levels: Any = None, labels: Any = None, *, _state: dict[str, Any]) -> pd.Series:
    """A value that is not among the ``levels`` is missing."""
    x = pd.Series(x)
    if levels is not None and x.dtype == bool and not is_text(levels):
        levels = [bool(level) for level in levels]
    x = _labelled(x)
    if levels is not None and not is_text(levels) and not {*x.cat.categories} - {"0", "1"}:
        # A flag with missing values is held as 0 and 1.
        levels = [level * 1 for level in levels]
    levels = x.cat.categories if levels is None else [_label(level) for level in levels]
    x = x.cat.set_categories(_state.setdefault("levels", list(levels)))
    return x if labels is None else x.cat.rename_categories([_label(label) for label in labels])


def relevel(x: Any, ref: Any, *, _state: dict[str, Any]) -> pd.Series:
    """As in R, a number is the reference's position from 1, and text is its label."""
    x = factor(x, _state=_state)
    levels = list(x.cat.categories)
    if not isinstance(ref, str) and ref in range(1, len(levels) + 1):
        ref = levels[int(ref) - 1]
    if ref not in levels:
        raise ValueError(f"ref must be one of the {len(levels)} levels, in quotes, as in ref='2'")
    return x.cat.reorder_categories([ref, *(level for level in levels if level != ref)])


def cut(
    x: Any,
    breaks: Any,
    labels: Any = None,
    include_lowest: bool = False,
    right: bool = True,
    *,
    _state: dict[str, Any],
) -> pd.Series:
    """``breaks`` are the limits of the intervals, or their number. A value outside is missing."""
    x = pd.Series(as_floats(x))
    if np.size(breaks) == 1:
        breaks = np.linspace(x.min(), x.max(), int(np.ravel(breaks)[0]) + 1)
        breaks[[0, -1]] += np.array([-1, 1]) * np.ptp(breaks) / 1000
    breaks = _state.setdefault("breaks", np.sort(as_floats(breaks)))
    if len(set(breaks)) < max(len(breaks), 2):
        raise ValueError("The breaks must be two or more different numbers")
    codes = np.searchsorted(breaks, x, side="left" if right else "right") - 1
    if include_lowest:
        codes[x == breaks[0 if right else -1]] = 0 if right else len(breaks) - 2
    codes[(codes == len(breaks) - 1) | x.isna()] = -1
    if labels is False:
        return pd.Series(codes + 1).where(codes >= 0)
    labels = _intervals(breaks, right, include_lowest) if labels is None else labels
    if len(labels) != len(breaks) - 1:
        raise ValueError(f"There must be a label for each of the {len(breaks) - 1} intervals")
    return pd.Series(pd.Categorical.from_codes(codes, [_label(label) for label in labels]))


def _intervals(breaks: Any, right: bool, include_lowest: bool) -> list[str]:
    limits = [f"{limit:g}".replace("inf", "Inf") for limit in breaks]
    opening, closing = (list(sign * (len(breaks) - 1)) for sign in ("(]" if right else "[)"))
    if include_lowest:
        opening[0], closing[-1] = "[", "]"
    spans = [f"{low},{high}" for low, high in pairwise(limits)]
    return ["".join(parts) for parts in zip(opening, spans, closing, strict=True)]


def as_character(x: Any) -> pd.Series:
    return _labelled(x).astype("str")


def as_numeric(x: Any) -> Any:
    """Of a factor, the position of each level from 1."""
    if not isinstance(getattr(x, "dtype", None), pd.CategoricalDtype):
        return as_floats(pd.to_numeric(x, errors="coerce") if is_text(x) else x)
    numbers = pd.to_numeric(x.cat.categories.astype("str"), errors="coerce")
    if numbers.notna().any() and list(numbers) != list(range(1, len(numbers) + 1)):
        raise ValueError(
            "It could mean the levels or their positions. For the levels as numbers, write "
            "as.numeric(as.character(x))"
        )
    return (x.cat.codes + 1.0).where(x.notna()).astype("float64")
