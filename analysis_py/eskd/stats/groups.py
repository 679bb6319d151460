"""The groups of the ``by`` columns: their rows, and their results and notes put together."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from eskd.stats.frames import Integers, beside, group_codes


def rows_by_group(groups: Integers) -> list[Integers]:
    """The positions of each group's rows, for groups numbered from 0 with none empty."""
    return np.split(np.argsort(groups, kind="stable"), np.bincount(groups).cumsum()[:-1])


class Groups:
    """The positions of each group's ``rows``, in the sorted order of the groups' ``labels``."""

    def __init__(self, frame: pd.DataFrame, by: list[str]) -> None:
        self.rows = rows_by_group(group_codes(frame, by)[0]) if by else [np.arange(len(frame))]
        self.labels = frame[by].iloc[[rows[0] for rows in self.rows]].reset_index(drop=True)

    def stack(self, tables: Sequence[pd.DataFrame]) -> pd.DataFrame:
        """One table from those of the groups, with the labels first."""
        return self.label(pd.concat(tables, ignore_index=True), [len(table) for table in tables])

    def label(self, table: pd.DataFrame, sizes: Sequence[int]) -> pd.DataFrame:
        """The same for a table that already has each group's rows in turn, ``sizes`` of them."""
        groups = np.repeat(np.arange(len(sizes)), sizes)
        return beside(self.labels.iloc[groups].reset_index(drop=True), table)

    def notes(self, notes: Sequence[Sequence[str]]) -> list[str]:
        """Each distinct note of the groups, naming the groups unless it is true of them all."""
        names = [
            " and ".join(f"{column} is {label}" for column, label in row.items())
            for row in self.labels.to_dict("records")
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
