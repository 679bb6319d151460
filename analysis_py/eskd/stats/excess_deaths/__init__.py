"""Observed and expected deaths by year, for ``eskd.deaths_above_trend``."""
