"""A seeded bootstrap that accounts for every replicate."""

import warnings
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import TypeAlias

import numpy as np
import pandas as pd

from eskd.base.errors import FitError, FitWarning, ModelError
from eskd.stats.arguments import name_list
from eskd.stats.frames import (
    Data,
    column_names,
    group_codes,
    refuse,
    require_columns,
    take_columns,
    whole_frame,
)
from eskd.stats.reporting import Result, announce

Statistic: TypeAlias = Callable[[pd.DataFrame], float | pd.Series]

_REASONS_SHOWN = 3


@dataclass(frozen=True, repr=False)
class Bootstrap(Result):
    """``estimates`` is indexed like the statistic. It has the ``estimate`` from the data itself,
    ``std_error``, the 95% percentile limits ``lower`` and ``upper``, and how many replicates
    ``failed`` to give that value.

    ``replicates`` has a row for every replicate, NaN where it failed, and ``failures`` has the
    ``replicate`` and ``reason`` of each that failed in whole or in part.
    """

    estimates: pd.DataFrame
    replicates: pd.DataFrame
    failures: pd.DataFrame
    notes: tuple[str, ...]

    @property
    def failed(self) -> int:
        return len(self.failures)

    @property
    def description(self) -> str:
        return f"Bootstrap: {len(self.replicates):,} replicates, {self.failed:,} failed."

    @property
    def table(self) -> pd.DataFrame:
        return self.estimates.reset_index(allow_duplicates=True)


def bootstrap(
    data: Data,
    statistic: Statistic,
    *,
    replicates: int,
    seed: int,
    cluster: str | None = None,
    strata: str | Sequence[str] | None = None,
) -> Bootstrap:
    """Resample rows or clusters with replacement, and work out the statistic on each sample.

    A replicate fails if the statistic raises FitError or ModelError on it, or returns other labels
    than on the data: a lost level may have changed the meaning of the rest. A value that is not
    finite fails alone. Failures are left out of the errors and limits, which can bias both, so they
    are counted and warned of. Any other exception, and any on the data itself, is raised.

    Parameters
    ----------
    statistic
        From a pandas frame to a number, or to a Series with distinct labels.
    seed
        The same seed gives the same answer on the same rows in the same order.
    cluster
        A column whose rows are drawn together. In each sample it is renumbered from 0, so that two
        copies of one cluster are two clusters.
    strata
        One or more columns. Each combination keeps its number of rows or clusters.

    Raises
    ------
    ModelError
        For fewer than 2 replicates, or a cluster that is missing or lies in two strata.
    FitError
        If there is nothing to resample, or fewer than 2 replicates give a value.

    References
    ----------
    Efron B, Tibshirani R (1993). An Introduction to the Bootstrap. Chapman and Hall.

    Examples
    --------
    >>> patients = pd.DataFrame({"age": range(40, 81)})
    >>> found = eskd.bootstrap(patients, lambda rows: rows["age"].mean(), replicates=200, seed=1)
    >>> found.estimates[["estimate", "std_error"]].round().to_numpy().tolist()
    [[60.0, 2.0]]
    """
    if replicates < 2:
        raise ModelError(f"replicates is {replicates}. It must be at least 2.")
    strata = name_list(strata)
    require_columns([*strata, *([cluster] if cluster else [])], column_names(data))
    frame = whole_frame(data)
    sampler = _Sampler(frame, cluster, strata)
    estimate = _as_series(statistic(frame.copy()))

    values = np.full((replicates, len(estimate)), np.nan)
    defined = np.isfinite(estimate.to_numpy())
    reasons: dict[int, str] = {}
    remarks: list[str] = []
    for replicate, sample in enumerate(sampler.samples(replicates, seed)):
        try:
            value = _aligned(_quietly(statistic, sample, remarks), estimate.index)
        except (FitError, ModelError) as error:
            reasons[replicate] = str(error)
            continue
        finite = np.isfinite(value.to_numpy())
        values[replicate] = value.where(finite & defined)
        if (lost := defined & ~finite).any():
            reasons[replicate] = f"No finite value of {_listed(estimate.index[lost])}."

    notes = []
    if not defined.all():
        notes.append(
            f"The data itself gives no finite value of {_listed(estimate.index[~defined])}."
        )
    if reasons:
        summary = _commonest(list(reasons.values()))
        notes.append(f"{len(reasons):,} of {replicates:,} replicates failed: {summary}")
    if np.isfinite(values).any(axis=1).sum() < 2:
        raise FitError(" ".join(["Fewer than 2 replicates gave a value.", *notes]))
    if remarks:
        notes.append(f"The replicates' fits gave {len(remarks):,} warnings: {_commonest(remarks)}")

    table = pd.DataFrame(values, columns=estimate.index)
    failures = pd.DataFrame(list(reasons.items()), columns=["replicate", "reason"])
    return Bootstrap(_summary(estimate, table), table, failures, announce(notes + sampler.notes))


class _Sampler:
    """Draws units, which are clusters or else rows, within strata."""

    def __init__(self, frame: pd.DataFrame, cluster: str | None, strata: list[str]) -> None:
        if not len(frame):
            raise FitError("The data has no rows.")
        self.frame, self.cluster = frame, cluster
        keys = take_columns(frame, [*strata, *([cluster] if cluster else [])])
        unit = group_codes(keys, [cluster])[0] if cluster else np.arange(len(frame))
        stratum = group_codes(keys, strata)[0] if strata else np.zeros_like(unit)
        self.rows_by_unit = np.argsort(unit, kind="stable")
        self.unit_sizes = np.bincount(unit)
        self.unit_starts = self.unit_sizes.cumsum() - self.unit_sizes
        unit_stratum = stratum[self.rows_by_unit[self.unit_starts]]
        refuse(
            unit_stratum[unit] != stratum,
            f"another stratum than the first row of the same {cluster}. A cluster must lie in one.",
        )
        self.units_by_stratum = np.argsort(unit_stratum, kind="stable")
        sizes = np.bincount(unit_stratum)
        self.choices = np.repeat(sizes, sizes)
        self.first_choice = np.repeat(sizes.cumsum() - sizes, sizes)

        noun, lone = cluster or "row", int((sizes == 1).sum())
        if lone == len(sizes):
            raise FitError(f"There is only one {noun} to draw from, so every sample is the same.")
        note = f"{lone:,} of {len(sizes):,} strata have a single {noun}, and so add no variance."
        self.notes = [note] if lone else []

    def samples(self, count: int, seed: int) -> Iterator[pd.DataFrame]:
        random = np.random.default_rng(seed)
        for _ in range(count):
            units = self.units_by_stratum[self.first_choice + random.integers(self.choices)]
            sizes = self.unit_sizes[units]
            copy = np.repeat(np.arange(len(units)), sizes)
            shifts = self.unit_starts[units] - (sizes.cumsum() - sizes)
            rows = self.rows_by_unit[np.arange(len(copy)) + shifts[copy]]
            sample = self.frame.take(rows).reset_index(drop=True)
            if self.cluster:
                sample[self.cluster] = copy
            yield sample


def _quietly(statistic: Statistic, sample: pd.DataFrame, remarks: list[str]) -> pd.Series:
    """Add the statistic's FitWarnings to ``remarks``. Other warnings go on their way."""
    with warnings.catch_warnings(record=True, action="always", category=FitWarning) as caught:
        value = statistic(sample)
    for warning in caught or ():
        if issubclass(warning.category, FitWarning):
            remarks.append(str(warning.message))
        else:
            warnings.warn_explicit(
                warning.message, warning.category, warning.filename, warning.lineno
            )
    return _as_series(value)


def _as_series(value: object) -> pd.Series:
    if isinstance(value, Real):
        return pd.Series([float(value)], pd.Index(["value"], name="statistic"))
    if not isinstance(value, pd.Series) or not value.index.is_unique:
        raise TypeError("The statistic must return a number, or a Series with distinct labels.")
    return value.astype("float64")


def _aligned(value: pd.Series, labels: pd.Index) -> pd.Series:
    if value.index.equals(labels):
        return value
    if len(odd := labels.symmetric_difference(value.index, sort=False)):
        raise FitError(f"The statistic's labels differ from those on the data: {_listed(odd)}.")
    return value.reindex(labels)


def _summary(estimate: pd.Series, table: pd.DataFrame) -> pd.DataFrame:
    enough = (table.count() > 1).to_numpy()
    lower, upper = np.where(enough, table.quantile([0.025, 0.975]), np.nan)
    columns = {"estimate": estimate.to_numpy(), "std_error": table.std().to_numpy()}
    columns |= {"lower": lower, "upper": upper, "failed": table.isna().sum().to_numpy()}
    return pd.DataFrame(columns, index=estimate.index)


def _listed(labels: pd.Index) -> str:
    return ", ".join(map(str, labels))


def _commonest(texts: list[str]) -> str:
    counts = Counter(texts).most_common()
    shown = [f"({count:,}) {text}" for text, count in counts[:_REASONS_SHOWN]]
    rest = sum(count for _, count in counts[_REASONS_SHOWN:])
    return " ".join([*shown, f"({rest:,}) Others."] if rest else shown)
