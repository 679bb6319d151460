"""The note on case weights that cannot be counts."""

from dataclasses import replace

from eskd.stats.design import Design
from eskd.stats.frames import Floats, are_whole

ROBUST = "For robust ones give robust=True, or cluster= if a patient has several rows."
BOOTSTRAP = "For such weights, take them from eskd.bootstrap."


def note_fractional_weights(design: Design, weights: Floats, remedy: str) -> Design:
    """For a fit with model-based standard errors. R's ``coxph`` has the same test."""
    if are_whole(weights):
        return design
    note = (
        "The weights are not whole numbers, but the standard errors take each as a count of "
        "patients. For inverse-probability or sampling weights these standard errors, and the "
        f"confidence intervals and p-values, are wrong. {remedy}"
    )
    return replace(design, notes=[*design.notes, note])
