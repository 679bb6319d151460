"""``eskd explain``."""

from typing import Annotated

import typer

from eskd.base.layout import Workspace
from eskd.commands.options import AsJson, Folder


def explain(
    folder: Folder,
    patient_id: Annotated[str, typer.Argument(help="As it is written in the files.")],
    show_all: Annotated[bool, typer.Option("--all", help="List every claim.")] = False,
    as_json: AsJson = False,
) -> None:
    """Show one patient's records, what each rule made of them, and the history."""
    from eskd.trace.output import print_json, print_lines
    from eskd.trace.patient import read_patient
    from eskd.trace.patient_text import describe_patient

    patient = read_patient(Workspace(folder), patient_id)
    if as_json:
        print_json(patient)
    else:
        print_lines(describe_patient(patient, fold=not show_all))
