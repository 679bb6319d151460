"""Checks of the arguments that list columns, or that give one or more numbers."""

from collections.abc import Sequence
from numbers import Integral
from typing import Any

import numpy as np

from eskd.base.errors import ModelError
from eskd.stats.frames import Floats


def name_list(names: str | Sequence[str] | None) -> list[str]:
    """No name, one name or several, each once and in the order given."""
    if names is None:
        return []
    return [names] if isinstance(names, str) else list(dict.fromkeys(names))


def is_whole_number(argument: object) -> bool:
    return isinstance(argument, Integral) and not isinstance(argument, bool)


def one_number(argument: Any, name: str, example: str) -> float:
    if len(values := _finite_numbers(argument)) != 1:
        raise ModelError(f"{name} must be one number, such as {example}.")
    return float(values[0])


def number_list(argument: Any, name: str, example: str) -> Floats:
    """The distinct numbers, in order."""
    if not len(values := _finite_numbers(argument)):
        raise ModelError(f"{name} must be one or more numbers, such as {example}.")
    return values


def _finite_numbers(argument: Any) -> Floats:
    """An argument's distinct numbers, in order. There are none if it holds anything else."""
    try:
        is_duration = np.asarray(argument).dtype.kind in "mM"
        values: Floats = np.unique(np.asarray([] if is_duration else argument, dtype=np.float64))
    except (TypeError, ValueError):
        return np.array([])
    return values if np.isfinite(values).all() else np.array([])
