"""Whether a formula reproduces a column, and not by chance."""

import numpy as np

from eskd.stats.frames import Flags, Floats

# The Poisson limits in SQL are good to 3 parts in 100 million.
_TOLERANCE = 1e-7
_MOST_PLACES = 4
_SCALES: tuple[float, ...] = (1, 100, 1000, 10_000, 100_000, 1_000_000)
ENOUGH_ROWS = 3


class Target:
    """A column of estimates. ``is_open`` has the rows that no formula has explained yet.

    A short decimal such as 0.5 may equal a formula by chance, so it is no evidence, unless the
    whole column is of that kind. Then its author has rounded it, and a formula must fit every row.
    """

    def __init__(self, values: Floats) -> None:
        self.values, self.is_open = values, np.isfinite(values)
        known = np.abs(values[self.is_open])
        self.largest = float(known.max(initial=0))
        self._is_telling = self.is_open & ~_has_places(values, _MOST_PLACES)
        self.is_rounded = bool(known.any() and not self._is_telling.any())
        self.is_evidence = bool(self._is_telling.any() or (known > 0).sum() >= ENOUGH_ROWS)
        self._half_unit = 0.0
        if self.is_rounded:
            places = next(n for n in range(_MOST_PLACES + 1) if _has_places(known, n).all())
            self._half_unit = min(0.5 * 10.0**-places, 0.05 * float(np.median(known[known > 0])))

    def condition(self, tried: str, column: str) -> str:
        """SQL for whether ``tried`` reproduces the column."""
        return f"abs({tried} - {column}) <= {self._half_unit} + {_TOLERANCE} * abs({column})"

    def matches(self, tried: Floats, among: Flags | bool = True) -> Flags:
        """The open rows that ``tried`` reproduces, or none if that may be chance."""
        slack = self._half_unit + _TOLERANCE * np.abs(self.values) + 1e-12
        with np.errstate(invalid="ignore"):
            rows: Flags = self.is_open & among & (np.abs(tried - self.values) <= slack)
        if self.is_rounded:
            is_real = (rows == (self.is_open & among & np.isfinite(tried))).all()
            return rows & bool(is_real and self.values[rows].any())
        # Among thousands of rows, one may agree to seven digits by chance, but not to thirteen.
        telling = rows & self._is_telling
        is_exact = np.abs(tried[telling] - self.values[telling]) <= 1e-6 * slack[telling]
        return rows & bool(telling.sum() > self._is_telling.sum() / 1000 or is_exact.any())

    def scaled(self, tried: Floats) -> tuple[float, Flags]:
        """The scale by which ``tried`` fits, and the rows. It is a power of ten, or any other
        that several unlike rows agree on.
        """
        with np.errstate(all="ignore"):
            ratios = self.values / tried
        is_usable = self.is_open & np.isfinite(ratios) & (ratios > 0)
        if not is_usable.any():
            return 1, is_usable
        ratios, usual = ratios[is_usable], float(np.median(ratios[is_usable]))
        scales = [s for s in _SCALES if self.is_rounded or (np.abs(ratios / s - 1) < 1e-6).any()]
        is_steady = np.allclose(ratios, usual, rtol=0.05 if self.is_rounded else 1e-9)
        if is_steady and np.ptp(tried[is_usable]) > 0.2 * np.abs(tried[is_usable]).max():
            scales += [usual] if len(ratios) >= ENOUGH_ROWS else []
        fits = [(scale, self.matches(scale * tried)) for scale in scales]
        return max(fits, key=lambda fit: fit[1].sum(), default=(1, np.zeros(len(tried), bool)))

    def implies_whole(self, implied: Floats) -> Flags:
        """For each open row that is evidence, whether the count that it implies is whole."""
        counts = implied[self.is_open & self._is_telling & np.isfinite(implied) & (implied > 0)]
        return (np.abs(counts - counts.round()) <= 1e-13 * counts) & (counts < 1e8)


def _has_places(values: Floats, places: int) -> Flags:
    with np.errstate(invalid="ignore"):
        return np.abs(values - values.round(places)) <= 1e-13 * np.abs(values)
