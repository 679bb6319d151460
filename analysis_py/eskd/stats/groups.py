"""Yearly series, one for each group of the ``by`` columns, and their results as one table."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from eskd.stats.frames import Integers, beside, group_codes


def by_columns(by: str | Sequence[str] | None) -> list[str]:
    return [by] if isinstance(by, str) else list(dict.fromkeys(by or ()))


class Groups:
    """The positions of each group's ``rows``, in the order of the groups' labels."""

    def __init__(self, frame: pd.DataFrame, by: list[str]) -> None:
        codes = group_codes(frame, by)[0] if by else np.zeros(len(frame), dtype=np.intp)
        ends = np.cumsum(np.bincount(codes))[:-1]
        self.rows: list[Integers] = np.split(np.argsort(codes, kind="stable"), ends)
        self._labels = frame[by].iloc[[rows[0] for rows in self.rows]]

    def stack(self, tables: Sequence[pd.DataFrame]) -> pd.DataFrame:
        """One table from those of the groups, with the labels first."""
        groups = np.repeat(np.arange(len(tables)), [len(table) for table in tables])
        labels = self._labels.iloc[groups].reset_index(drop=True)
        return beside(labels, pd.concat(tables, ignore_index=True))

    def notes(self, notes: Sequence[Sequence[str]]) -> list[str]:
        """Each distinct note of the groups, naming the groups unless it is true of them all."""
        names = [
            " and ".join(f"{column} is {label}" for column, label in row.items())
            for row in self._labels.to_dict("records")
        ]
        groups: dict[str, list[int]] = {}
        for group, own in enumerate(notes):
            for note in own:
                groups.setdefault(note, []).append(group)
        return [
            note
            if len(held) == len(self.rows)
            else f"Where {_some([names[group] for group in held])}: {note}"
            for note, held in groups.items()
        ]


def _some(names: list[str], most: int = 5) -> str:
    rest = f", and in {len(names) - most:,} more" if len(names) > most else ""
    return ", or ".join(names[:most]) + rest
