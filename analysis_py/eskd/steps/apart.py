"""Running a Python model on copies of its tables, away from the warehouse."""

from collections.abc import Callable, Mapping
from typing import Any

import duckdb
import pyarrow as pa

from eskd.notes import Note
from eskd.sql import Connection, offline_config

_NOTES = "step string, position int, status string, failing bigint, checked bigint, message string"


def call_model(code: str, session: Connection, read: Callable[[str], Any]) -> Any:
    """``code`` is as dbt compiled it, and ``read`` gives the relation that a name stands for."""
    module: dict[str, Any] = {"__name__": "model"}
    exec(compile(code.lstrip(), "model", "exec"), module)
    return module["model"](module["dbtObj"](read), session)


def run_apart(code: str, tables: Mapping[str, pa.Table]) -> tuple[pa.Table, list[Note]]:
    """The model's table, and the notes that it recorded."""
    with duckdb.connect(config=offline_config(threads="1")) as session:
        session.execute(f"create schema meta; create table meta.step_notes ({_NOTES})")
        table = call_model(code, session, lambda name: session.from_arrow(tables[name]))
        notes = session.table("meta.step_notes").order("position")
        rows = notes.project("message, status, failing, checked").fetchall()
        return table, [Note(*row) for row in rows]
