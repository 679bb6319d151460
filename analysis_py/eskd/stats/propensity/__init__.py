"""Propensity scores, weights and balance, for ``eskd.propensity_weights``."""
