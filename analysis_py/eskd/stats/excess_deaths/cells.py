"""Deaths and person-time from the first baseline year on, added up into the cells of a model."""

from dataclasses import replace

import numpy as np
import pandas as pd

from eskd.base.errors import ModelError
from eskd.stats.design import INTERCEPT, formula_columns, make_design
from eskd.stats.frames import Data, column_names, numbers, refuse, take_columns
from eskd.stats.groups import Groups
from eskd.stats.scaling import scale


class YearlyCells:
    """One cell for each group, year and combination of the covariates, in sorted order.

    ``matrix`` has the scaled columns of the formula, an intercept and the year. ``earlier_rows``
    counts the rows before the baseline, which are not used.
    """

    def __init__(
        self,
        data: Data,
        formula: str,
        *,
        year: str,
        deaths: str,
        exposure: str,
        by: list[str],
        baseline: tuple[int, int],
    ) -> None:
        covariates, measures = formula_columns(formula, column_names(data)), [deaths, exposure]
        frame = take_columns(data, [*by, year, *covariates, *measures])
        years = numbers(frame, year)
        refuse(years % 1, f"a fractional {year}. Give calendar years.")
        if not (years > baseline[1]).any():
            raise ModelError(f"No row has {year} after {baseline[1]}. End the baseline earlier.")
        frame = frame[years >= baseline[0]]
        self.earlier_rows = len(years) - len(frame)
        counts, times = (numbers(frame, name, at_least=0) for name in measures)
        refuse(counts % 1, f"fractional {deaths}. Give a whole count.")
        refuse((counts > 0) & (times == 0), f"{deaths} but no {exposure}. Correct or pool them.")

        design = make_design(frame[times > 0], formula, [*by, year, *measures], intercept=True)
        frame, self.notes = design.frame, design.notes
        keys = list(dict.fromkeys([*by, year, *covariates]))
        cells = frame.groupby(keys, observed=True, dropna=False).ngroup().to_numpy()
        counts, times = (numbers(frame, name) for name in measures)
        # Adding from the smallest up gives the same digits in any row order.
        order = np.lexsort((times, cells))
        first = order[np.flatnonzero(np.diff(cells[order], prepend=-1))]
        self.deaths = np.bincount(cells, counts).astype(np.float64)
        self.exposure = np.bincount(cells[order], times[order]).astype(np.float64)

        reduced: pd.DataFrame = frame.iloc[first]
        self.years = numbers(reduced, year).astype(np.int64)
        self.groups = Groups(reduced, by)
        columns = {INTERCEPT: np.ones(len(first)), year: self.years.astype(np.float64)}
        columns |= {name: column[first] for name, column in design.columns.items()}
        self.matrix = scale(replace(design, frame=reduced, columns=columns), centre=True).matrix
