"""dbt finds the adapter type ``eskd_spark`` by this module's name."""

from eskd.spark.adapter import Plugin

__all__ = ["Plugin"]
