"""Building on Spark. Only ``target`` can be imported without the extra ``spark``."""
