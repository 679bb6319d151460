"""What a workspace's own Python models get from the shipped ones: notes, and no stop for a fit."""

import warnings
from collections.abc import Callable
from typing import Any

import pyarrow as pa

from eskd.base.errors import FitError, FitWarning
from eskd.base.notes import Note
from eskd.base.sql import Connection
from eskd.stats.reporting import Result
from eskd.stats.result import COEFFICIENT_COLUMNS
from eskd.steps.reporting import record_notes

Model = Callable[[Any, Connection], Any]

_NO_TERMS = pa.schema(
    (name, pa.string() if name == "term" else pa.float64()) for name in COEFFICIENT_COLUMNS
).empty_table()


def with_notes(model: Model, name: str) -> Model:
    """The model, which may return a result for its table, and whose FitError is made an empty table
    and a warning. `eskd build` applies this.
    """

    def run(dbt: Any, session: Connection) -> Any:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", FitWarning)
            try:
                table = model(dbt, session)
                table = table.table if isinstance(table, Result) else table
                told = [str(found.message) for found in caught if found.category is FitWarning]
            except FitError as error:
                table, told = _NO_TERMS, [f"not fitted. {error}"]
        record_notes(session, name, [Note(f"{name}: {message}") for message in dict.fromkeys(told)])
        _record_events(session, name, table)
        _record_references(session, name, table)
        return table

    return run


def _record_events(session: Connection, name: str, table: Any) -> None:
    """The report hides a ratio that rests on a few events. The table itself stays as it is."""
    session.execute("""
        create table if not exists meta.fit_events (step text, term text, events bigint);
        comment on table meta.fit_events is
            'One row per term of a fit in the workspace''s own models. Working step.'
    """)
    session.execute("delete from meta.fit_events where step = ?", [name])
    for term, events in _attributes(table).get("events", {}).items():
        session.execute("insert into meta.fit_events values (?, ?, ?)", [name, term, events])


def _record_references(session: Connection, name: str, table: Any) -> None:
    """The report's caption names them."""
    session.execute("""
        create table if not exists meta.fit_references (step text, covariate text, level text);
        comment on table meta.fit_references is
            'One row per factor of a fit in the workspace''s own models. Working step.'
    """)
    session.execute("delete from meta.fit_references where step = ?", [name])
    for factor, level in _attributes(table).get("references", {}).items():
        session.execute("insert into meta.fit_references values (?, ?, ?)", [name, factor, level])


def _attributes(table: Any) -> dict[Any, Any]:
    return dict(table.attrs) if getattr(type(table), "attrs", None) else {}
