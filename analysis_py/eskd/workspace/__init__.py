"""Holds only the dbt plugin, whose path stands in users' profiles."""
