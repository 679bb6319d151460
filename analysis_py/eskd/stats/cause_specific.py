"""Cumulative incidence predicted from a Cox model for each competing cause."""

from collections.abc import Hashable, Mapping
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from eskd.base.errors import ModelError
from eskd.stats.baseline import by_row_and_time
from eskd.stats.cox_fit import CoxFit
from eskd.stats.frames import Data, Floats
from eskd.stats.scaling import row_blocks
from eskd.stats.ties import tie

# Rows times event times that are worked on at once.
_BLOCK_CELLS = 2_000_000


def cause_specific_incidence(
    fits: Mapping[Hashable, CoxFit],
    data: Data,
    times: ArrayLike | None = None,
    *,
    method: Literal["product_limit", "exponential"] = "product_limit",
) -> pd.DataFrame:
    """A row per cause, row of the data and time, with ``incidence`` and event-free ``survival``.

    ``fits`` has a model for every cause, each of which censors the others. Each hazard is weighted
    by the product-limit survival just before it, so survival and the incidences sum to 1; hazards
    that sum to more than 1 at one time are scaled down to 1. ``exponential`` weights it by
    ``exp(-cumulative hazard)`` just after it, as the SAS program in the CJASN supplement on
    cause-specific and subdistribution hazards does, and sums to less. Both are NaN past follow-up.
    """
    if method not in ("product_limit", "exponential"):
        raise ModelError(f"method is {method!r}. It must be 'product_limit' or 'exponential'.")
    if not isinstance(fits, Mapping) or {type(fit) for fit in fits.values()} != {CoxFit}:
        raise ModelError("fits must map each cause to the result of eskd.cox, with no frailty.")
    baselines = [fit.baseline for fit in fits.values()]
    frame, labels = baselines[0].new_rows(data, *(c for other in baselines for c in other.columns))
    grid = np.unique(np.concatenate([[-np.inf], *tie(*(b.checked_times(None) for b in baselines))]))
    times = grid[1:] if times is None else baselines[0].checked_times(times)
    tolerance = max(baseline.tolerance for baseline in baselines)
    reached = np.searchsorted(grid, times + tolerance, side="right") - 1

    incidence = np.empty((len(fits), len(frame), len(times)))
    survival = np.empty(incidence.shape[1:])
    for rows in row_blocks(len(frame), max(1, _BLOCK_CELLS // len(grid))):
        block = frame.iloc[rows]
        hazards, last_time = (
            np.zeros((len(fits), len(block), len(grid))),
            np.full(len(block), np.inf),
        )
        for hazard, baseline in zip(hazards, baselines, strict=True):
            for curve in baseline.curves(block):
                cells = np.ix_(curve.rows, np.searchsorted(grid, curve.times, side="right") - 1)
                hazard[cells] = np.outer(curve.risk, curve.hazard)
                last_time[curve.rows] = np.minimum(last_time[curve.rows], curve.last_time)
        known = np.where(times <= last_time[:, None] + tolerance, 1, np.nan)
        event_free, incidences = _integrate(hazards, method == "product_limit")
        survival[rows], incidence[:, rows] = (
            event_free[:, reached] * known,
            incidences[..., reached] * known,
        )

    tables = [by_row_and_time(labels, times, incidence=own, survival=survival) for own in incidence]
    return pd.concat(tables, keys=fits, names=["cause"]).reset_index(0).reset_index(drop=True)


def _integrate(hazards: Floats, product_limit: bool) -> tuple[Floats, Floats]:
    """``hazards`` is by cause, row and time. The first time has none."""
    total = hazards.sum(axis=0)
    if product_limit:
        hazards = hazards / np.maximum(total, 1)
        survival = np.cumprod(1 - np.minimum(total, 1), axis=1)
        weight = np.roll(survival, 1, axis=1)
    else:
        weight = survival = np.exp(-total.cumsum(axis=1))
    return survival, (hazards * weight).cumsum(axis=2)
