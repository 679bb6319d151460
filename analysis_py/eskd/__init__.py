"""Kidney-failure registry analysis. Each function loads on first use, to keep the command quick."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from eskd.base.errors import EskdError, FitError, FitWarning, ModelError

if TYPE_CHECKING:
    from eskd.base.query import connect
    from eskd.report.notebook import protect
    from eskd.stats.cause_specific import cause_specific_incidence
    from eskd.stats.cox import cox
    from eskd.stats.demand.projection import project_demand
    from eskd.stats.excess_deaths.above_trend import deaths_above_trend
    from eskd.stats.excess_hazard import excess_hazard
    from eskd.stats.fine_gray import fine_gray
    from eskd.stats.imputation import impute
    from eskd.stats.joinpoints.regression import joinpoint
    from eskd.stats.plotting import plot
    from eskd.stats.poisson import poisson
    from eskd.stats.poisson_mixed import poisson_mixed
    from eskd.stats.pooling import pool, pool_estimates
    from eskd.stats.propensity.weights import propensity_weights
    from eskd.stats.resampling import bootstrap
    from eskd.stats.selection import purposeful_selection
    from eskd.stats.standardization import marginal_standardize
    from eskd.stats.states.multi_state import multi_state

__all__ = [
    "EskdError",
    "FitError",
    "FitWarning",
    "ModelError",
    "bootstrap",
    "cause_specific_incidence",
    "connect",
    "cox",
    "deaths_above_trend",
    "excess_hazard",
    "fine_gray",
    "impute",
    "joinpoint",
    "marginal_standardize",
    "multi_state",
    "plot",
    "poisson",
    "poisson_mixed",
    "pool",
    "pool_estimates",
    "project_demand",
    "propensity_weights",
    "protect",
    "purposeful_selection",
]

_MODULES = {
    "bootstrap": "stats.resampling",
    "cause_specific_incidence": "stats.cause_specific",
    "connect": "base.query",
    "cox": "stats.cox",
    "deaths_above_trend": "stats.excess_deaths.above_trend",
    "excess_hazard": "stats.excess_hazard",
    "fine_gray": "stats.fine_gray",
    "impute": "stats.imputation",
    "joinpoint": "stats.joinpoints.regression",
    "marginal_standardize": "stats.standardization",
    "multi_state": "stats.states.multi_state",
    "plot": "stats.plotting",
    "poisson": "stats.poisson",
    "poisson_mixed": "stats.poisson_mixed",
    "pool": "stats.pooling",
    "pool_estimates": "stats.pooling",
    "project_demand": "stats.demand.projection",
    "propensity_weights": "stats.propensity.weights",
    "protect": "report.notebook",
    "purposeful_selection": "stats.selection",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'eskd' has no attribute {name!r}")
    return getattr(import_module(f"eskd.{_MODULES[name]}"), name)
