"""Savings in Python itself, for the processes that this package starts or tunes."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from types import ModuleType
from typing import Any

_YOUNG_OBJECTS = 200_000


def collect_seldom() -> None:
    """By default Python searches for cycles every 700 objects, and dbt's graph has millions."""
    gc.set_threshold(_YOUNG_OBJECTS, 20, 100)


@contextmanager
def deferring(name: str) -> Iterator[None]:
    """Inside, ``from package import module`` gives a stand-in that imports it on first use."""
    if name in sys.modules:
        yield
        return
    package, _, module = name.rpartition(".")
    members = vars(import_module(package))
    members[module] = stand_in = ModuleType(name)
    vars(stand_in)["__getattr__"] = lambda member: getattr(import_module(name), member)
    try:
        yield
    finally:
        if members[module] is stand_in:
            del members[module]


@contextmanager
def hiding(package: str) -> Iterator[None]:
    """Inside, the package and its modules seem not to be installed."""
    loaded = {name: sys.modules[name] for name in list(sys.modules) if _is_in(name, package)}
    hidden: dict[str, Any] = dict.fromkeys([package, *loaded])
    sys.modules.update(hidden)
    try:
        yield
    finally:
        del sys.modules[package]
        sys.modules.update(loaded)


def _is_in(module: str, package: str) -> bool:
    return module.partition(".")[0] == package
