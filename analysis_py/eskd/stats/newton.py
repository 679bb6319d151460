"""Newton's method for a log-likelihood, which tells a maximum from a drift to infinity."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from eskd.base.errors import FitError
from eskd.stats.frames import Flags, Floats

MAX_ITERATIONS = 200

# These are in the units of `scaling.Scaled`, where a step is a change in a log ratio.
_SETTLED_STEP = 1e-8
_LARGEST_STEP = 10.0
_FLAT = 1e-14
_REDUNDANT = 1e-10


@dataclass(frozen=True)
class Point:
    log_likelihood: float
    gradient: Floats
    information: Floats


@dataclass(frozen=True)
class Maximum:
    """Columns that are not ``free`` stay at zero. Each column of ``drift`` is a direction in which
    the likelihood has no maximum: it is all but zero where the estimates are finite."""

    estimates: Floats
    covariance: Floats
    log_likelihood: float
    free: Flags
    drift: Floats


def independent_columns(gram: Floats, floor: float = 0.0) -> Flags:
    """Keep each column that adds something, above ``floor``, to those before it."""
    least = np.maximum(_REDUNDANT * gram.diagonal(), floor)
    with suppress(np.linalg.LinAlgError):
        if (np.linalg.cholesky(gram).diagonal() ** 2 > least).all():
            return np.ones(len(gram), dtype=bool)
    rest = gram.copy()
    free = np.zeros(len(gram), dtype=bool)
    for index in range(len(gram)):
        pivot = rest[index, index]
        if pivot > least[index]:
            free[index] = True
            rest -= np.outer(rest[index], rest[index]) / pivot
    return free


def maximise(
    evaluate: Callable[[Floats], Point],
    start: Floats,
    at_start: Point,
    free: Flags,
    names: Sequence[str] = (),
) -> Maximum:
    """Raises FitError, with the ``names`` of the terms most to blame, if it does not settle."""
    estimates, point, was_level = start, at_start, False
    for _ in range(MAX_ITERATIONS):
        covariance, flat = _invert(point.information, free)
        step = covariance @ point.gradient
        length = np.abs(step).max(initial=0)
        noise = max(1e-9, 1e-12 * abs(point.log_likelihood))
        is_level = bool(step @ point.gradient < noise)
        # At a maximum the steps vanish. In a drift they go on while the likelihood stands still.
        if length < _SETTLED_STEP or (is_level and was_level):
            drift = np.column_stack([step, flat])
            return Maximum(estimates + step, covariance, point.log_likelihood, free, drift)
        was_level = is_level
        step *= min(1, _LARGEST_STEP / length)
        with np.errstate(all="ignore"):
            while not _is_no_worse(trial := evaluate(estimates + step), point, noise):
                step /= 2
        estimates, point = estimates + step, trial
    raise not_converged(names, estimates - start)


def not_converged(names: Sequence[str], changes: Floats) -> FitError:
    moved = np.abs(changes)
    blamed = [name for name, size in zip(names, moved, strict=False) if size >= moved.max() / 4]
    return FitError(
        f"The fit did not converge in {MAX_ITERATIONS} iterations: {', '.join(blamed) or 'it'} "
        "kept moving. Use fewer terms, or merge rare levels."
    )


def _is_no_worse(trial: Point, point: Point, noise: float) -> bool:
    is_finite = np.isfinite(trial.log_likelihood) and np.isfinite(trial.information).all()
    return bool(is_finite and trial.log_likelihood >= point.log_likelihood - noise)


def _invert(information: Floats, free: Flags) -> tuple[Floats, Floats]:
    """The inverse, and the directions too flat to have one.

    Taking each curvature's size keeps a step uphill where the likelihood is not concave.
    """
    if not np.isfinite(information).all():
        raise FitError("The likelihood cannot be computed. Check the weights and the offset.")
    curvatures, free_axes = np.linalg.eigh(information[np.ix_(free, free)])
    curvatures = np.abs(curvatures)
    axes = np.zeros((len(free), len(curvatures)))
    axes[free] = free_axes
    floor = max(_FLAT * curvatures.max(initial=0), 1e-100)
    return (axes / np.maximum(curvatures, floor)) @ axes.T, axes[:, curvatures <= floor]
