"""The hazards of new rows under a frailty model, and the uncertainty that its frailties add."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import sparse

from eskd.stats.baseline import Baseline, Curve
from eskd.stats.frailty.estimates import Frailty
from eskd.stats.frames import refuse
from eskd.stats.scaling import row_blocks

# New rows times groups that are worked on at once.
_BLOCK_CELLS = 8_000_000


@dataclass(frozen=True, kw_only=True)
class FrailtyBaseline(Baseline):
    """New rows have the frailty of their own group if ``by_group``, and else a frailty of 1.

    A curve has a further covariate for each group, whose coefficient is the log frailty. So the
    delta method of a plain Cox model serves, with the covariance of both kinds of coefficient.
    """

    frailty: Frailty
    by_group: bool = True

    @property
    def columns(self) -> list[str]:
        return [*super().columns, *([self.frailty.column] if self.by_group else [])]

    def curves(self, frame: pd.DataFrame) -> Iterator[Curve]:
        frailty, size = self.frailty, len(self.frailty.labels)
        members = sparse.csr_array((len(frame), size))
        if self.by_group:
            groups = frailty.labels.get_indexer(pd.Index(frame[frailty.column]))
            refuse(
                groups < 0,
                f"a missing {frailty.column}, or one that the fit did not have. For a frailty of "
                "1, give frailty=False.",
            )
            members = sparse.eye_array(size, format="csr")[groups]
        ratios = np.exp(members @ frailty.solution.log_frailties)
        is_unknown = frailty.is_too_large
        for plain in super().curves(frame):
            curve = replace(plain, risk=plain.risk * ratios[plain.rows])
            if not frailty.adds_terms:
                yield replace(curve, variance=curve.variance * np.nan) if is_unknown else curve
                continue
            shares = frailty.information.hazard_shares(self.likelihood.sets.slots_of(curve.stratum))
            x = sparse.hstack([sparse.csr_array(curve.x), members[curve.rows]], format="csr")
            centre = np.hstack([curve.centre, shares])
            for block in row_blocks(len(curve.rows), max(1, _BLOCK_CELLS // size)):
                rows, risk = curve.rows[block], curve.risk[block]
                yield replace(curve, rows=rows, x=x[block], risk=risk, centre=centre)
