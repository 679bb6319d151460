"""Codes, column names and numbers as a reader sees them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

MISSING = "\N{EN DASH}"


@dataclass(frozen=True)
class Wording:
    """``listed`` is the seed ``report_wording``. A label that is not a code stays as it is."""

    listed: Mapping[str, str]

    def __call__(self, value: Any) -> str:
        if pd.isna(value):
            return ""
        if isinstance(value, bool | np.bool_):
            return "Yes" if value else "No"
        text = str(value)
        if text in self.listed:
            return self.listed[text]
        if term := re.fullmatch(r"(\w+)\[T\.(.*)\]", text, re.DOTALL):
            return f"{self(term[1])}: {self(term[2])}"
        if re.fullmatch(r"[a-z][a-z0-9_, ]*", text):
            return text.replace("_", " ").capitalize()
        return text

    def joined(self, rows: pd.DataFrame, columns: Sequence[str]) -> pd.Series:
        """Each row's labels in these columns as one text, which says no word twice."""
        words = [rows[name].map({v: self(v) for v in rows[name].unique()}) for name in columns]
        texts = [": ".join(dict.fromkeys(parts)) for parts in zip(*words, strict=True)]
        return pd.Series(texts or "", rows.index, dtype=object)


def limits_of(column: str, estimates: Sequence[str]) -> Sequence[str]:
    """A layout lists an estimate's limits straight after it."""
    following = estimates[estimates.index(column) + 1 :] if column in estimates else ()
    return following[:2] if following and "lower" in following[0] else ()


def decimal_places(values: pd.Series, widths: pd.Series) -> int:
    """One number of places for a whole column, and for the limits that are ``widths`` apart."""
    known = values.dropna().astype(float).abs().loc[lambda sizes: sizes > 0]
    if "percent" in str(values.name):
        return 1
    if (known % 1 == 0).all() and not str(values.name).endswith("ratio"):
        return 0
    if known.median() >= 10:
        return 0 if known.median() >= 1000 else 1
    is_share = known.max() <= 1 and not str(values.name).endswith("ratio")
    return 3 if is_share or known.median() < 0.1 or widths.median() < 0.1 else 2


def number(value: float, places: int, column: str) -> str:
    if pd.isna(value):
        return MISSING
    if column.endswith("p_value"):
        return "<0.001" if value < 0.001 else f"{value:.3f}"
    # A large value in a column of small ones has been rounded, and must not be padded with zeros.
    places = min(places, 1 if abs(value) >= 100 else 2 if abs(value) >= 10 else places)
    text = f"{value:.1e}" if abs(value) >= 1e10 else f"{value:,.{places}f}"
    return text.replace("-", "\N{MINUS SIGN}")
