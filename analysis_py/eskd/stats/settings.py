"""The argument ``at``: the values to which some covariates are set for everyone."""

from collections.abc import Mapping
from itertools import product
from typing import Any

import pandas as pd

from eskd.base.errors import ModelError


def require_covariate(name: str, covariates: list[str]) -> None:
    if name not in covariates:
        known = ", ".join(covariates)
        raise ModelError(f"{name} is not a covariate of the fit. Those are: {known}.")


def combinations(at: Mapping[str, Any] | None, covariates: list[str]) -> list[dict[str, Any]]:
    """Each combination of the levels. A covariate has one level, or a list of them."""
    choices = {}
    for name, levels in (at or {}).items():
        require_covariate(name, covariates)
        choices[name] = dict.fromkeys(levels if pd.api.types.is_list_like(levels) else [levels])
        if not choices[name]:
            raise ModelError(f"at gives no level of {name}.")
    return [dict(zip(choices, levels, strict=True)) for levels in product(*choices.values())]
