"""The joinpoint model of one series, with confidence intervals from the profile likelihood.

An interval holds every value that some line, wherever its joinpoints are, can take without being
rejected by an F test against the best line. With no joinpoint that is Student's interval.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import fdtrc, fdtri

from eskd.stats.frames import Floats, Integers
from eskd.stats.joinpoints.search import Search
from eskd.stats.scaling import row_blocks

_INTERVAL = ["lower", "upper"]
# A real trend may bend between two years. Intervals that ignored this would be too narrow.
_SHIFTS = (-0.75, -0.5, -0.25, 0.25, 0.5, 0.75)


class Tables(NamedTuple):
    segments: pd.DataFrame
    average: pd.DataFrame
    joinpoints: pd.DataFrame
    fitted: pd.DataFrame
    criteria: pd.DataFrame


def fit_series(years: Floats, rates: Floats, weights: Floats, choices: range) -> Tables:
    """``years`` increase, and ``choices`` are the numbers of joinpoints to compare."""
    y = np.log(rates / rates[0])
    search = Search(years, y, weights)
    criteria = _criteria(search, len(years), choices)
    count = choices[criteria.is_chosen.argmax()]
    freedom = len(years) - 2 * count - 2
    within = 1 + fdtri(1, freedom, 0.95) / freedom

    # The best placement comes first. Those that best suit a slope of 0 give the p-values.
    flat = [search.best(count, flat=segment)[0][:1] for segment in range(count + 1)]
    placements = np.concatenate([search.best(count, within=within)[0], *flat])
    values, _, squares = _estimate(years, y, weights, placements[:1].astype(np.float64))
    least = max(squares[0], search.rounding)
    blocks = [
        _extremes(years, y, weights, placements[rows], within * least)
        for rows in row_blocks(len(placements), 32)
    ]
    lowest, highest, if_zero = np.transpose(blocks, (1, 0, 2))
    profile = np.array([values[0], lowest.min(axis=0), highest.max(axis=0)])
    slopes, average, inner, line = np.split(profile, np.cumsum([count + 1, 1, count]), axis=1)
    ratios = np.maximum(if_zero.min(axis=0)[: count + 1] / least, 1)

    ends = np.array([inner[0], np.floor(inner[1]), np.ceil(inner[2])], dtype=np.intp)
    knots = years[placements[0]]
    return Tables(
        _changes(knots, slopes).assign(p_value=fdtrc(1, freedom, (ratios - 1) * freedom)),
        _changes(years[[0, -1]], average),
        pd.DataFrame(years[ends].T, columns=["year", *_INTERVAL]),
        _fitted(years, rates, rates[0] * np.exp(line), knots[1:-1]),
        criteria,
    )


def _extremes(x: Floats, y: Floats, weights: Floats, placements: Integers, bound: float) -> Floats:
    """For each value: how low and how high it can be within this bound on the sum of squares, and
    the least sum of squares if it is 0."""
    values, variances, squares = _estimate(x, y, weights, _with_shifts(placements))
    kept = squares <= bound
    margins = np.sqrt((bound - squares[kept, None]) * variances[kept])
    costs = np.divide(values**2, variances, out=np.zeros_like(values), where=variances > 0)
    return np.array(
        [
            (values[kept] - margins).min(axis=0, initial=np.inf),
            (values[kept] + margins).max(axis=0, initial=-np.inf),
            (squares[:, None] + costs).min(axis=0),
        ]
    )


def _with_shifts(placements: Integers) -> Floats:
    """These placements, then copies in which one joinpoint is moved by part of a year."""
    joinpoints = np.eye(placements.shape[1])[1:-1]
    moved = [placements + shift * joinpoint for joinpoint in joinpoints for shift in _SHIFTS]
    return np.concatenate([placements, *moved], dtype=np.float64)


def _estimate(
    x: Floats, y: Floats, weights: Floats, placements: Floats
) -> tuple[Floats, Floats, Floats]:
    """Each placement's least-squares values, their unscaled variances, and its sum of squares.

    The values are the slopes, their average, the positions of the joinpoints and the log rates.
    Moving one by ``d`` adds ``d**2 / variance`` to the sum of squares.
    """
    knots = np.interp(placements, np.arange(len(x)), x)
    lengths = np.diff(knots)
    # The coefficients are the line's heights at the knots. Each year is a mix of the nearest two.
    through = np.clip((x[:, None] - knots[:, None, :-1]) / lengths[:, None], 0, 1)
    matrix = -np.diff(through, prepend=1, append=0)
    weighted = matrix.transpose(0, 2, 1) * weights
    inverse = np.linalg.inv(weighted @ matrix)
    slopes = np.diff(np.eye(knots.shape[1]), axis=0) / lengths[..., None]
    average = (slopes * lengths[..., None]).sum(axis=1, keepdims=True) / (x[-1] - x[0])
    fixed = np.zeros_like(slopes[:, 1:])
    contrasts = np.concatenate([slopes, average, fixed, matrix], axis=1)
    solved = contrasts @ inverse
    values = (solved @ (weighted @ y)[..., None])[..., 0]
    values[:, knots.shape[1] : -len(y)] = placements[:, 1:-1]
    squares = (y - values[:, -len(y) :]) ** 2 @ weights
    return values, (solved * contrasts).sum(axis=2), squares


def unfitted_series(years: Floats, rates: Floats) -> Tables:
    """The same tables for a series that is too short, with NaN for every estimate."""
    average = _changes(years[[0, -1]], np.full((3, 1), np.nan))
    return Tables(
        average.assign(p_value=np.nan),
        average,
        pd.DataFrame(columns=["year", *_INTERVAL], dtype=float),
        _fitted(years, rates, np.full((3, len(years)), np.nan), years[:0]),
        _criteria_table(np.zeros(0, np.intp), years[:0], years[:0]),
    )


def _criteria(search: Search, points: int, choices: range) -> pd.DataFrame:
    counts = np.array(choices)
    squares = np.array([search.best(count)[1][0] for count in choices])
    bic3 = np.log(squares / points) + (3 * counts + 2) * np.log(points) / points
    return _criteria_table(counts, squares, bic3)


def _criteria_table(counts: Integers, squares: Floats, bic3: Floats) -> pd.DataFrame:
    table = pd.DataFrame({"joinpoints": counts, "sum_of_squares": squares, "bic3": bic3})
    return table.assign(is_chosen=table.bic3.rank(method="first") == 1)


def _changes(knots: Floats, slopes: Floats) -> pd.DataFrame:
    changes = dict(zip(["annual_percent_change", *_INTERVAL], 100 * np.expm1(slopes), strict=True))
    return pd.DataFrame({"from_year": knots[:-1], "to_year": knots[1:], **changes})


def _fitted(years: Floats, rates: Floats, line: Floats, joinpoints: Floats) -> pd.DataFrame:
    fitted = dict(zip(["fitted_rate", *_INTERVAL], line, strict=True))
    return pd.DataFrame(
        {"year": years, "rate": rates, **fitted, "is_joinpoint": np.isin(years, joinpoints)}
    )
