"""Passing a step's notes and errors to dbt. macros/project/step_notes.sql reads them."""

from collections.abc import Sequence

from eskd.base.notes import Note
from eskd.base.sql import Connection


def record_notes(session: Connection, step: str, notes: Sequence[Note]) -> None:
    """Replace the step's notes. The first says how the step went as a whole."""
    session.execute("delete from meta.step_notes where step = ?", [step])
    for position, note in enumerate(notes):
        row = step, position, note.status, note.failing_rows, note.checked_rows, note.message
        session.execute("insert into meta.step_notes values (?, ?, ?, ?, ?, ?)", row)
