"""The 95% confidence intervals that several estimators share."""

import numpy as np
from scipy.special import ndtri

from eskd.stats.frames import Floats

Z95 = float(ndtri(0.975))


def log_log_interval(probability: Floats, std_error: Floats) -> tuple[Floats, Floats]:
    """The ends of the 95% confidence interval, formed on the log(-log) scale."""
    probability = np.minimum(probability, 1)
    with np.errstate(all="ignore"):
        reach = -Z95 * std_error / probability / np.log(probability)
        spread = np.exp(np.where(std_error == 0, 0, reach))
        return probability**spread, probability ** (1 / spread)


def survival_columns(survival: Floats, std_error: Floats) -> dict[str, Floats]:
    survival = np.minimum(survival, 1)
    lower, upper = log_log_interval(survival, std_error)
    return {"survival": survival, "std_error": std_error, "lower": lower, "upper": upper}
