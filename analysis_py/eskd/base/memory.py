"""A setting for the processes that the command starts. Importing the package never applies it."""

import gc


def collect_garbage_less_often() -> None:
    """Python's default is every 700 new objects, and dbt's graph and the report hold millions."""
    gc.set_threshold(200_000, 20, 100)
