"""What all results share: their printed form, and notes that warn."""

import warnings
from collections.abc import Iterable

import pandas as pd

from eskd.base.errors import FitWarning


def render(title: str, table: pd.DataFrame, notes: Iterable[str]) -> str:
    text = table.to_string(index=False, float_format="{:.4g}".format, na_rep="n/a")
    return "\n".join([title, text, *(f"Note: {note}" for note in notes)])


def announce(notes: Iterable[str], depth: int = 1) -> tuple[str, ...]:
    """Warn of each distinct note, and return them. The user's call is ``depth`` frames up."""
    distinct = tuple(dict.fromkeys(notes))
    for note in distinct:
        warnings.warn(note, FitWarning, stacklevel=depth + 2)
    return distinct
