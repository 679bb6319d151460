"""Codes, column names and numbers as a reader sees them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

MISSING = "\N{EN DASH}"

_ABBREVIATIONS = {
    word.lower(): word
    for word in """
        ACE ACR ADPKD AIDS AKI AMI ANCA APD ARB AV AVF AVG BMI BP CABG CAD CAKUT CAPD CCPD CHF CI
        CKD CMV COPD COVID CRP CVA CVC CVD DBD DBP DCD DGF EBV eGFR EPO ESA ESKD ESRD FSGS GFR GP
        HbA1c HBV HCV HD HDF HDL HIV HLA ICD ICU ID IgA IHD IMD KRT LDL MI NHS PCI PD PKD PRA PTH
        PTLD PVD RRT SBP SD SHR SIR SLE SMR TIA UK URR USA USRDS
    """.split()  # noqa: SIM905
} | {"ktv": "Kt/V"}
_TERM = re.compile(r"(\w+)\[T\.(.*?)\]")
_RANGE = re.compile(r"(?<![\w.-])(0|[1-9]\d*)-([1-9]\d*)(?![\w.-])")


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
            words = re.sub(r"[a-z0-9]+", lambda w: _ABBREVIATIONS.get(w[0], w[0]), text)
            is_kept = re.split("[_, ]", text)[0] in _ABBREVIATIONS
            return (words if is_kept else words[0].upper() + words[1:]).replace("_", " ")
        if contrast := re.fullmatch(r"([a-z]\w+) = ([a-z]\w+|[A-Z][\w ]*)", text):
            return f"{self(contrast[1])} = {self(contrast[2])}"
        return _TERM.sub(lambda term: f"{in_sentence(self(term[1]))} {self(term[2])}", text)

    def joined(self, rows: pd.DataFrame, columns: Sequence[str]) -> pd.Series:
        """Each row's labels in these columns as one text, which says no word twice."""
        words = [rows[name].map({v: self(v) for v in rows[name].unique()}) for name in columns]
        texts = [": ".join(dict.fromkeys(parts)) for parts in zip(*words, strict=True)]
        return pd.Series(texts or "", rows.index, dtype=object)


def in_sentence(words: str) -> str:
    """Without the capital that opens them, unless it is that of an abbreviation or a name."""
    is_plain = re.match(r"(?!Medica|Kaplan|Aalen)[A-Z][a-z]+(?![\w/])", words)
    return words[0].lower() + words[1:] if is_plain else words


def with_en_dashes(label: str) -> str:
    """Only between rising numbers, so a month such as 2012-01 and a code such as CKD-12 stay."""
    return _RANGE.sub(
        lambda ends: (
            ends[0].replace("-", "\N{EN DASH}") if int(ends[1]) < int(ends[2]) else ends[0]
        ),
        label,
    )


def limits_of(column: str, estimates: Sequence[str]) -> Sequence[str]:
    """A layout lists the ends of an estimate's interval straight after it."""
    following = estimates[estimates.index(column) + 1 :] if column in estimates else ()
    return following[:2] if following and "lower" in following[0] else ()


def interval_name(column: str, estimates: Sequence[str], options: Mapping[str, str]) -> str:
    """``options`` are those of the layout."""
    limits = limits_of(column, estimates)
    if limits and "quartile" in limits[0]:
        return "quartiles"
    return f"95% {'prediction' if options.get('predicted') else 'confidence'} interval"


def decimal_places(values: pd.Series, widths: pd.Series) -> int:
    """One number of places for a whole column, and for intervals of these ``widths``."""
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
    if np.isinf(value):
        return "\N{MINUS SIGN}" * int(value < 0) + "\N{INFINITY}"
    if column.endswith("p_value"):
        return "<0.001" if value < 0.001 else f"{value:.3f}"
    # A large value in a column of small ones has been rounded, and must not be padded with zeros.
    places = min(places, 1 if abs(value) >= 100 else 2 if abs(value) >= 10 else places)
    text = f"{value:.1e}" if abs(value) >= 1e10 else f"{value:z,.{places}f}"
    return text.replace("-", "\N{MINUS SIGN}")
