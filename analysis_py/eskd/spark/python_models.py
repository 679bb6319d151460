"""Running a Python model on copies of its tables, away from the warehouse."""

from collections.abc import Callable
from typing import Any

from eskd.base.sql import Connection


def call_model(code: str, session: Connection, read: Callable[[str], Any]) -> Any:
    """``code`` is as dbt compiled it, and ``read`` gives the relation that a name stands for."""
    module: dict[str, Any] = {"__name__": "model"}
    exec(compile(code.lstrip(), "model", "exec"), module)
    return module["model"](module["dbtObj"](read), session)
