"""Covariates centred and scaled for fitting, and the way back to their own units."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from eskd.stats.design import INTERCEPT, Design
from eskd.stats.frames import Floats
from eskd.stats.threads import in_parts

# Small enough for a block of a typical design to stay in the processor's cache.
_BLOCK_ROWS = 1024
# For work with few temporary arrays. A power of 2 would make the columns compete for the cache.
LONG_BLOCK = 4000


def row_blocks(rows: int, size: int = _BLOCK_ROWS) -> Iterator[slice]:
    return (slice(start, start + size) for start in range(0, rows, size))


def weighted_gram(matrix: Floats, weights: Floats) -> Floats:
    """``matrix' diag(weights) matrix``, without a weighted copy of the whole matrix."""
    grams = in_parts(lambda part: _gram(matrix[part], weights[part]), len(matrix))
    return sum(grams[1:], grams[0])


def _gram(matrix: Floats, weights: Floats) -> Floats:
    width, is_signed = matrix.shape[1], weights.min(initial=0) < 0
    gram = np.zeros((width, width))
    for block in row_blocks(len(matrix), LONG_BLOCK):
        rows = matrix[block]
        # A matrix times its own transpose is half the work. Unlike @, dot lets other threads run.
        weighted = rows * (weights[block] if is_signed else np.sqrt(weights[block]))[:, None]
        gram += np.dot(weighted.T, rows if is_signed else weighted)
    return gram


@dataclass(frozen=True)
class Scaled:
    """Each column of ``matrix`` has a range of 1, so a coefficient is the span of its effect.

    ``unscale @ coefficients`` gives the coefficients of the design's own columns.
    """

    matrix: Floats
    means: Floats
    ranges: Floats
    unscale: Floats


def scale(design: Design, *, centre: bool) -> Scaled:
    """Centring must be harmless: the model has an intercept, or a baseline that absorbs one."""
    columns = list(design.columns.values())
    is_centred = [centre and name != INTERCEPT for name in design.names]
    summaries = [(column.mean(), np.ptp(column) or 1.0) for column in columns]
    means, ranges = np.reshape(summaries, (-1, 2)).T
    means = means * is_centred
    matrix = np.empty((len(design.frame), len(columns)))

    def fill(part: slice) -> None:
        rows, own = matrix[part], [column[part] for column in columns]
        for block in row_blocks(len(rows) if columns else 0, LONG_BLOCK):
            across = np.empty(rows[block].shape[::-1])
            for row, column, mean in zip(across, own, means, strict=True):
                np.subtract(column[block], mean, out=row)
            across *= 1 / ranges[:, None]
            rows[block] = across.T

    in_parts(fill, len(matrix))
    unscale = np.diag(1 / ranges)
    if INTERCEPT in design.columns:
        unscale[design.names.index(INTERCEPT)] -= means / ranges
    return Scaled(matrix, means, ranges, unscale)
