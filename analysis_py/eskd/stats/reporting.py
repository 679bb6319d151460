"""What all results share: their printed form, their picture, and notes that warn."""

import html
import warnings
from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import pandas as pd

from eskd.base.errors import FitWarning

if TYPE_CHECKING:
    from eskd.results.picture import Picture

_STYLE = {"index": False, "na_rep": "n/a"}
_MOST_ROWS = 200


class Result(ABC):
    """A result prints as a table, in Jupyter too, and a user's dbt model may return it."""

    notes: tuple[str, ...]

    @property
    @abstractmethod
    def description(self) -> str:
        """What was estimated, and from how much data."""

    @property
    @abstractmethod
    def table(self) -> pd.DataFrame:
        """The main table, which a dbt model stores if it returns the result."""

    def plot(self, **options: Any) -> "Picture":
        """The report's chart of this result. It takes the options of ``eskd.plot``."""
        # Altair is slow to import, and a build has no need of it here.
        from eskd.stats.plotting import plot

        return plot(self._plotted, **options)

    @property
    def _plotted(self) -> pd.DataFrame:
        return self.table

    @property
    def _printed(self) -> list[tuple[str, pd.DataFrame]]:
        """The tables to print, each with the words that stand above it."""
        return [(self.description, self.table)]

    def __repr__(self) -> str:
        tables = [
            f"{title}\n{table.to_string(float_format=_number, **_STYLE)}"
            for title, table in self._printed
        ]
        return "\n".join(["\n\n".join(tables), *(f"Note: {note}" for note in self.notes)])

    def _repr_html_(self) -> str:
        tables = [
            _paragraph(title) + table.to_html(float_format=_number, max_rows=_MOST_ROWS, **_STYLE)
            for title, table in self._printed
        ]
        notes = [_paragraph(f"Note: {note}") for note in self.notes]
        # Without these classes, Jupyter would read text between two dollar signs as a formula.
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join([*tables, *notes])}</div>'


def _number(value: float) -> str:
    """Four significant digits, but every whole one of a count or a number of days."""
    return f"{value:.0f}" if 1000 <= abs(value) < 1e10 else f"{value:.4g}"


def _paragraph(text: str) -> str:
    return f"<p>{html.escape(text)}</p>"


def announce(notes: Iterable[str], depth: int = 1) -> tuple[str, ...]:
    """Warn of each distinct note, and return them. The user's call is ``depth`` frames up."""
    distinct = tuple(dict.fromkeys(notes))
    for note in distinct:
        warnings.warn(note, FitWarning, stacklevel=depth + 2)
    return distinct
