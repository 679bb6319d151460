"""How much information propensity weights leave, and whether a few patients carry it."""

from typing import Any

import numpy as np
import pandas as pd

from eskd.stats.frames import Flags, Floats

# A weight is extreme above this many times the mean weight of its group. Such weights are noted
# if together they have more than this share of the group's weight.
_EXTREME, _EXTREME_SHARE = 10, 0.01
# Overlap is poor if more than this share, and this number, of a group lie beyond the other group.
_BEYOND_SHARE, _BEYOND_PATIENTS = 0.05, 5


def group_sizes(weights: Floats, is_treated: Flags, levels: list[Any]) -> pd.DataFrame:
    groups = [weights[is_treated], weights[~is_treated]]
    return pd.DataFrame(
        {
            "group": ["treated", "control"],
            "level": [str(level) for level in levels],
            "patients": [len(own) for own in groups],
            "effective_patients": [own.sum() ** 2 / (own**2).sum() for own in groups],
            "mean_weight": [own.mean() for own in groups],
            "largest_weight": [own.max() for own in groups],
        }
    )


def weight_notes(log_odds: Floats, weights: Floats, is_treated: Flags, estimand: str) -> list[str]:
    notes = []
    remedy = "Narrow the cohort to patients who could be in either group, or use estimand='ato'."
    for name, own, target in (("treated", is_treated, "att"), ("control", ~is_treated, "atc")):
        extreme = weights[own] > _EXTREME * weights[own].mean()
        share = weights[own][extreme].sum() / weights[own].sum()
        if share > _EXTREME_SHARE and estimand != "ato":
            notes.append(
                f"Some weights are extreme: {extreme.sum():,} of {own.sum():,} in the {name} group "
                f"are over {_EXTREME} times its mean, and carry {share:.1%} of its weight. {remedy}"
            )
        others = log_odds[~own]
        beyond = np.count_nonzero((log_odds[own] < others.min()) | (log_odds[own] > others.max()))
        allowed = max(_BEYOND_SHARE * own.sum(), _BEYOND_PATIENTS)
        if estimand in ("ate", target) and beyond > allowed:
            notes.append(
                f"Overlap is poor: {beyond:,} of {own.sum():,} in the {name} group have a score "
                f"outside the range of the other group, so nobody there is like them. {remedy}"
            )
    return notes
