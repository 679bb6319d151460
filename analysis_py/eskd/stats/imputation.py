"""Multiple imputation of numbers and categories by chained equations."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from eskd.base.errors import FitError, ModelError
from eskd.stats.arguments import name_list
from eskd.stats.column_types import plain
from eskd.stats.frames import (
    Data,
    Floats,
    Integers,
    are_whole,
    column_names,
    is_number,
    refuse,
    require_columns,
    row_labels,
    take_columns,
    whole_frame,
)
from eskd.stats.imputation_draws import MeanMatching, Multinomial
from eskd.stats.reporting import Result
from eskd.stats.scaling import row_blocks
from eskd.stats.threads import single_threaded

# Unless told otherwise, whole numbers with no more values than this are codes.
_MOST_CODES = 20

# Beyond these the dense matrices outgrow a usual machine.
_MOST_LEVELS = 200
_MOST_COEFFICIENTS = 3000


@dataclass(frozen=True, repr=False)
class Imputations(Result):
    """Index or iterate for the completed frames, each built when it is asked for.

    ``summary`` has each imputed ``column``, its ``method``, and the rows ``observed`` and
    ``imputed``. ``donors`` has, for each imputation and column, the rows that fill its gaps.
    """

    data: pd.DataFrame
    donors: list[dict[str, Integers]]
    summary: pd.DataFrame
    notes: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.donors)

    def __getitem__(self, imputation: int) -> pd.DataFrame:
        frame = self.data.copy(deep=False)
        for name, donors in self.donors[imputation].items():
            rows = np.arange(len(frame))
            rows[plain(frame[name]).isna().to_numpy()] = donors
            frame[name] = frame[name].take(rows).set_axis(frame.index)
        return frame

    def __iter__(self) -> Iterator[pd.DataFrame]:
        return (self[imputation] for imputation in range(len(self)))

    @property
    def description(self) -> str:
        return f"{len(self)} imputations of {len(self.data):,} rows."

    @property
    def table(self) -> pd.DataFrame:
        return self.summary


@single_threaded
def impute(
    data: Data,
    columns: str | Sequence[str],
    *,
    predictors: str | Sequence[str],
    imputations: int,
    seed: int,
    categorical: str | Sequence[str] | None = None,
    iterations: int = 10,
) -> Imputations:
    """Fill the gaps in ``columns`` several times over, taking them to be missing at random.

    Numbers are drawn by predictive mean matching, and categories from a multinomial logistic model
    that assumes no order. Every value drawn is one observed in that column. Observed values, types
    and other columns stay as they are. Rows are taken as independent, so impute one row per patient
    before splitting follow-up.

    Parameters
    ----------
    columns
        The columns to fill. Each is a predictor of the others.
    predictors
        Complete columns, which enter as main effects. Include all that the analysis will use, and
        its outcome: for survival, the event and the follow-up time or cumulative hazard.
    seed
        The same seed gives the same draws on the same rows in the same order.
    categorical
        The numeric columns that hold codes. By default, those of whole numbers with at most 20
        values. Text and categorical types are always categories.
    iterations
        Passes over the columns for each imputation. A single incomplete column needs only one.

    Raises
    ------
    ModelError
        For an incomplete predictor that is not in ``columns``, an infinite value, a column of
        neither numbers nor text, or too many levels.
    FitError
        If a column has no observed value, or its model does not converge.

    References
    ----------
    van Buuren S, Groothuis-Oudshoorn K (2011). mice: multivariate imputation by chained equations
    in R. Journal of Statistical Software 45(3):1-67.

    Examples
    --------
    >>> patients = pd.DataFrame({"age": range(40, 80, 5)})
    >>> patients["albumin"] = [4.1, 3.9, None, 3.8, 3.5, None, 3.4, 3.1]
    >>> completed = eskd.impute(patients, "albumin", predictors="age", imputations=3, seed=1)
    >>> [int(frame["albumin"].count()) for frame in completed]
    [8, 8, 8]
    """
    columns = name_list(columns)
    names = name_list([*columns, *name_list(predictors)])
    codes = None if categorical is None else name_list(categorical)
    if not columns or imputations < 1 or iterations < 1:
        raise ModelError("Give at least one column, one imputation and one iteration.")
    require_columns([*names, *(codes or ())], column_names(data))
    whole = whole_frame(data)
    frame = take_columns(whole, names)
    for name in names[len(columns) :]:
        refuse(frame[name].isna(), f"a missing {name}. Add it to the columns to impute.")
    variables = [_Variable(frame[name], _is_category(frame[name], codes)) for name in names]

    chain = _Chain(variables, len(frame))
    passes = iterations if len(chain.incomplete) > 1 else 1
    donors = [
        chain.run(passes, random) for random in np.random.default_rng(seed).spawn(imputations)
    ]
    summary = pd.DataFrame(
        [(v.name, v.model.method, len(v.seen), len(v.gaps)) for v in variables[: len(columns)]],
        columns=["column", "method", "observed", "imputed"],
    )
    return Imputations(whole.set_axis(row_labels(data, frame.index)), donors, summary)


def _is_category(column: pd.Series, codes: list[str] | None) -> bool:
    observed = column.dropna()
    if observed.empty:
        raise FitError(f"The column {column.name} has no observed value.")
    if pd.api.types.infer_dtype(observed) in ("categorical", "string", "boolean"):
        return True
    if not is_number(observed):
        raise ModelError(f"The column {column.name} holds neither numbers nor text alone.")
    values = observed.to_numpy(dtype=np.float64)
    refuse(np.isinf(values), f"an infinite {column.name}. Correct it or make it missing.")
    if codes is not None:
        return column.name in codes
    return bool(are_whole(values) and observed.nunique() <= _MOST_CODES)


class _Variable:
    """A column as a predictor: an indicator for every level, or its standard score."""

    def __init__(self, column: pd.Series, is_category: bool) -> None:
        self.name, self.is_category = str(column.name), is_category
        missing = column.isna().to_numpy()
        self.seen, self.gaps = np.flatnonzero(~missing), np.flatnonzero(missing)
        observed = column.iloc[self.seen]
        self.model: Multinomial | MeanMatching
        if is_category:
            self.values, levels = pd.factorize(observed)
            self.width, self.model = len(levels), Multinomial(self.name, self.values)
        else:
            values = observed.to_numpy(dtype=np.float64)
            self.values = (values - values.mean()) / (values.std() or 1)
            self.width, self.model = 1, MeanMatching(self.values)
        if self.width > _MOST_LEVELS:
            raise ModelError(
                f"{self.name} has {self.width:,} levels. Group them into {_MOST_LEVELS} or fewer."
            )

    def encode(self, donors: Integers | slice) -> Floats:
        values = self.values[donors]
        encoded: Floats = np.eye(self.width)[values] if self.is_category else values[:, None]
        return encoded


class _Chain:
    """Holds the predictors of every row, with the gaps as they were last drawn."""

    def __init__(self, variables: list[_Variable], rows: int) -> None:
        ends = 1 + np.cumsum([variable.width for variable in variables])
        self.places = {v: slice(end - v.width, end) for v, end in zip(variables, ends, strict=True)}
        self.incomplete = [variable for variable in variables if len(variable.gaps)]
        for variable in self.incomplete:
            if (variable.width - 1) * (ends[-1] - variable.width) > _MOST_COEFFICIENTS:
                raise ModelError(
                    f"The model of {variable.name} needs over {_MOST_COEFFICIENTS:,} coefficients. "
                    "Merge levels or use fewer predictors."
                )
        self.matrix = np.ones((rows, ends[-1]))
        for variable, place in self.places.items():
            self.matrix[variable.seen, place] = variable.encode(slice(None))

    def run(self, passes: int, random: np.random.Generator) -> dict[str, Integers]:
        """One imputation from a fresh random start: the rows that fill each column's gaps."""
        for variable in self.incomplete:
            self._fill(variable, random.integers(len(variable.seen), size=len(variable.gaps)))
        drawn = {}
        for variable in self.incomplete * passes:
            donors = variable.model.draw(
                self._others(variable, variable.seen), self._others(variable, variable.gaps), random
            )
            self._fill(variable, donors)
            drawn[variable.name] = variable.seen[donors]
        return drawn

    def _others(self, variable: _Variable, rows: Integers) -> Floats:
        place = self.places[variable]
        others = np.empty((len(rows), self.matrix.shape[1] - variable.width))
        for block in row_blocks(len(rows)):
            whole = self.matrix[rows[block]]
            others[block, : place.start] = whole[:, : place.start]
            others[block, place.start :] = whole[:, place.stop :]
        return others

    def _fill(self, variable: _Variable, donors: Integers) -> None:
        self.matrix[variable.gaps, self.places[variable]] = variable.encode(donors)
