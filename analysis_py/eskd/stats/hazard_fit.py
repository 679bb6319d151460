"""What the results of the Cox and Fine-Gray models share."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from eskd.base.errors import ModelError
from eskd.stats.baseline import Baseline, Curve
from eskd.stats.design import Design
from eskd.stats.frames import Flags, Floats, Integers, beside
from eskd.stats.result import DRIFTING, Fit, chi_square_test


@dataclass(frozen=True, repr=False)
class HazardFit(Fit):
    """``hazard_ratio_curve`` is another name for ``ratio_curve``.

    If a Cox model has robust standard errors, ``units`` numbers each fitted row's cluster.
    """

    baseline: Baseline
    units: Integers | None = field(default=None, kw_only=True)

    hazard_ratio_curve = Fit.ratio_curve

    def baseline_hazard(self) -> pd.DataFrame:
        """A row per stratum and event time: ``hazard`` and ``cumulative_hazard``.

        They are for numbers at 0, factors at their reference and no offset, as R's
        ``basehaz(centered = FALSE)``, and treat ties as the fit did.
        """
        return self.baseline.table()

    def schoenfeld_residuals(self) -> pd.DataFrame:
        """A row per event, by stratum and time, with the data's labels; a column per term."""
        likelihood = self.baseline.likelihood
        order = np.argsort(likelihood.event_slots, kind="stable")
        slots = likelihood.event_slots[order]
        residuals = likelihood.schoenfeld_residuals(self.baseline.sums)[order]
        keys = self.baseline.stratum_columns(likelihood.sets.stratum[slots])
        values = pd.DataFrame(residuals * self.baseline.scaled.ranges, columns=self.design.names)
        keys = beside(keys, pd.DataFrame({"time": likelihood.sets.time[slots]}))
        values = beside(values, keys).iloc[:, : values.shape[1]]
        table = pd.concat([keys, values], axis="columns")
        return table.set_axis(self.design.labels[likelihood.event_rows[order]])

    def _is_unbounded(self, curve: Curve) -> Flags:
        """The curve's rows whose hazard rests on an infinite coefficient, as with no events."""
        likelihood, fixed = self.baseline.likelihood, len(self.baseline.design.columns)
        drift = self.maximum.drift[:fixed]
        if not (np.abs(drift) > DRIFTING).any():
            return np.full(len(curve.rows), False)
        from_events = (curve.x - likelihood.x[likelihood.event_rows].mean(axis=0))[:, :fixed]
        return np.asarray(np.abs(from_events @ drift).max(axis=1) > DRIFTING)

    @property
    def _scaled_covariance(self) -> Floats:
        ranges = self.baseline.scaled.ranges
        return self.working_covariance * np.outer(ranges, ranges)

    def _curve_design(self, covariate: str) -> Design:
        if covariate in self.design.variables_of(self.baseline.timed.names):
            raise ModelError(
                f"{covariate} interacts with time, so it has no single curve. Fit the model "
                "without that interaction, or use contrast() for a chosen time."
            )
        return self.baseline.design

    @property
    def _estimable(self) -> Flags:
        return np.asarray(self.coefficients["estimate"].notna())

    def _information_by_power(self, of_time: Floats) -> list[Floats]:
        """The estimable terms' information, weighted by a function of time to powers 0, 1 and 2."""
        likelihood, sums, kept = self.baseline.likelihood, self.baseline.sums, self._estimable
        return [likelihood.information(sums, of_time**n)[np.ix_(kept, kept)] for n in range(3)]

    def _score_tests(self, score: Floats, variance: Floats, is_new: Flags) -> pd.DataFrame:
        """A row per term, then ``GLOBAL``, each on those of its coefficients that are new."""
        names = self.coefficients["term"][self._estimable]
        terms = [(str(term), held) for term, held in self.design.terms.items()]
        rows = []
        for term, held in [*terms, ("GLOBAL", names)]:
            tested = names.isin(held).to_numpy() & is_new
            rows.append(
                {"term": term} | chi_square_test(score[tested], variance[tested][:, tested])
            )
        return pd.DataFrame(rows)
