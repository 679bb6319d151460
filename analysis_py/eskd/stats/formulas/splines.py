"""The bases of R's splines package. ``_state`` keeps a fit's knots for new rows."""

from typing import Any

import numpy as np
from formulaic.transforms import basis_spline

from eskd.stats.formulas.operators import as_floats
from eskd.stats.frames import Floats


def ns(
    x: Any,
    df: int | None = None,
    knots: Any = None,
    *,
    Boundary_knots: Any = None,
    _state: dict[str, Any],
) -> dict[int, Floats]:
    """A natural cubic spline: B-splines, constrained to be straight beyond the boundary knots."""
    # Slow to import, and needed nowhere else.
    from scipy.interpolate import BSpline

    x = np.asarray(as_floats(x))
    if not _state:
        low, high = sorted(
            (np.nanmin(x), np.nanmax(x)) if Boundary_knots is None else Boundary_knots
        )
        if knots is None:
            shares = np.linspace(0, 1, int(df or 1) + 1)[1:-1]
            knots = np.quantile(x[(x >= low) & (x <= high)], shares)
        inner = np.sort(np.ravel(knots))
        if not low < high or ((inner <= low) | (inner >= high)).any():
            raise ValueError("The knots must lie inside the range. Lower df, or give knots=")
        _state["knots"] = np.concatenate([[low] * 4, inner, [high] * 4])
    knots = _state["knots"]
    splines = BSpline(knots, np.eye(len(knots) - 4)[:, 1:], 3)
    inside = np.clip(x, knots[0], knots[-1])
    basis = splines(inside) + (x - inside)[:, None] * splines(inside, 1)
    straight = np.linalg.qr(splines(knots[[0, -1]], 2).T, mode="complete").Q[:, 2:]
    return dict(enumerate((basis @ straight).T, start=1))


def bs(
    x: Any, df: int | None = None, knots: Any = None, *more: Any, _state: Any, **options: Any
) -> Any:
    """formulaic's B-splines, which also take R's ``Boundary.knots`` and knots in any order."""
    if "Boundary_knots" in options:
        if knots is None:
            raise ValueError("With Boundary.knots, give knots= too")
        options["lower_bound"], options["upper_bound"] = sorted(options.pop("Boundary_knots"))
        options.setdefault("extrapolation", "extend")
    knots = None if knots is None else np.sort(np.ravel(knots))
    return basis_spline(as_floats(x), df, knots, *more, _state=_state, **options)
