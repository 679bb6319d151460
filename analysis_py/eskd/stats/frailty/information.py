"""The information about the groups' log frailties, in the penalised partial likelihood.

The matrix has a row and a column per group and no zeros, since groups share risk sets. But its
product with a vector takes two running sums, so a fit solves by conjugate gradients and never
forms it. Nothing is left out of it, as in R's ``frailty(sparse = FALSE)``.
"""

from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, cg

from eskd.base.errors import FitError
from eskd.stats.frames import Floats, Integers
from eskd.stats.partial_likelihood import PartialLikelihood, Sums
from eskd.stats.risk_sets import sum_by
from eskd.stats.scaling import row_blocks

NOT_CONVERGED = (
    "The frailties did not converge. Use fewer terms or, if the groups' times to the event hardly "
    "overlap, give the groups as strata= instead."
)

# Slots times columns that are worked on at once.
_BLOCK_CELLS = 1_000_000


class FrailtyInformation:
    """``penalty`` is what the gamma density adds to the diagonal: the frailty over its variance."""

    def __init__(
        self, likelihood: PartialLikelihood, sums: Sums, groups: Integers, penalty: Floats
    ) -> None:
        self._likelihood, self._sums, self._groups = likelihood, sums, groups
        self._by_row = likelihood.expected_events(sums)
        self.expected = sum_by(groups, len(penalty), self._by_row)
        self.diagonal = self.expected + penalty

        # By group and slot: the risk that leaves less that which enters, and that of the events.
        sets, risk, events = likelihood.sets, sums.risk, likelihood.event_rows
        shape, slots = (len(penalty), sets.size), sets.exit_slot
        self._events = sparse.coo_array((risk[events], (groups[events], slots[events])), shape)
        if sets.entry_slot is not None:
            risk, groups = np.append(risk, -risk), np.tile(groups, 2)
            slots = np.append(slots, sets.entry_slot)
        self._leaving = sparse.coo_array((risk, (groups, slots)), shape)

    def times(self, columns: Floats) -> Floats:
        """The matrix times these columns."""
        at_risk = self._likelihood.sets.running_sum(self._leaving.T @ columns, reverse=True)
        tied = self._events.T @ columns
        first, second, third = (squares[:, None] for squares in self._sums.squares)
        shared = self._accrued(first * at_risk - second * tied, second * at_risk - third * tied)
        return self.diagonal[:, None] * columns - shared

    def solve(self, columns: Floats) -> Floats:
        """The inverse of the matrix times these columns, which are solved as one long system."""
        if not columns.size:
            return columns
        shape, diagonal = (columns.size,) * 2, self.diagonal.repeat(columns.shape[1])
        matrix = LinearOperator(shape, lambda v: self.times(v.reshape(columns.shape)), dtype=float)
        scaling = LinearOperator(shape, lambda v: v / diagonal, dtype=float)
        solution, failed = cg(matrix, columns.ravel(), rtol=1e-10, maxiter=2000, M=scaling)
        if failed:
            raise FitError(NOT_CONVERGED)
        return np.reshape(solution, columns.shape)

    @cached_property
    def crossed(self) -> Floats:
        """The information between each log frailty and each coefficient."""
        own = sum_by(self._groups, len(self.diagonal), self._by_row, self._likelihood.x)
        return own - self._accrued(self._sums.hazard_x, self._sums.tied_hazard_x)

    @cached_property
    def slopes(self) -> Floats:
        """How the likeliest log frailties move with the coefficients."""
        return -self.solve(self.crossed)

    def inverse(self) -> Floats:
        """The covariance of the log frailties, if the coefficients were known."""
        matrix = np.eye(len(self.diagonal))
        for block in row_blocks(len(matrix), max(1, _BLOCK_CELLS // self._likelihood.sets.size)):
            matrix[block] = self.times(matrix[block].T).T
        return np.asarray(np.linalg.inv(matrix), dtype=np.float64)

    def hazard_shares(self, slots: slice) -> Floats:
        """For a stratum's slots, the hazard times each group's share of the risk set."""
        leaving, tied = (m.tocsc()[:, slots].toarray().T for m in (self._leaving, self._events))
        first, second, _ = (squares[slots, None] for squares in self._sums.squares)
        return np.asarray(first * leaving[::-1].cumsum(axis=0)[::-1] - second * tied)

    def _accrued(self, increments: Floats, spared_by_ties: Floats) -> Floats:
        """For each group, its rows' risks times the slots' increments while they are at risk."""
        running = self._likelihood.sets.running_sum(increments)
        return np.asarray(self._leaving @ running - self._events @ spared_by_ties)
