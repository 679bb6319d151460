"""The commands that say why a figure is what it is."""

import json
from pathlib import Path
from typing import Annotated

import typer

from eskd.base.errors import EskdError
from eskd.base.layout import Workspace
from eskd.commands.options import AsJson, Folder

FIRST_FEW = 5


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


def diff(
    folder: Folder,
    show_all: Annotated[bool, typer.Option("--all", help="List every changed patient.")] = False,
    as_json: AsJson = False,
) -> None:
    """Show what the last refresh changed, and why."""
    from eskd.trace.comparison import compared
    from eskd.trace.comparison_text import describe_comparison
    from eskd.trace.output import print_json, print_lines

    with compared(Workspace(folder), None if show_all or as_json else FIRST_FEW) as comparison:
        if as_json:
            print_json(comparison)
        else:
            print_lines(describe_comparison(comparison, folder))


def lineage(
    column: Annotated[
        str, typer.Argument(metavar="TABLE.COLUMN", help="Such as patients.first_service_date.")
    ],
    folder: Annotated[
        Path | None,
        typer.Option(
            "--workspace",
            metavar="DIR",
            help="Use this workspace's models. Default: ESKD_WORKSPACE, else the current folder, "
            "if it has a warehouse; else the shipped models.",
        ),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Show the input columns and the models behind a column."""
    from eskd.base.query import open_warehouse
    from eskd.trace.lineage import Tracer
    from eskd.trace.lineage_text import as_lines, as_object
    from eskd.trace.models import stored_models

    default = Workspace(Path()) if Workspace.is_default() else Workspace.from_environment()
    path = (Workspace(folder) if folder else default).warehouse
    is_built = folder is not None or path.is_file()
    if is_built:
        with open_warehouse(path) as warehouse:
            tracer = Tracer(stored_models(warehouse))
    else:
        from eskd.refresh.shipped_models import shipped_models

        tracer = Tracer(shipped_models())
    found = tracer.trace(tracer.find(column))
    if as_json:
        print(json.dumps(as_object(found) | {"warehouse": str(path) if is_built else None}))
    else:
        origin = f"as built in {path}" if is_built else "in the shipped models with default vars"
        print(*as_lines(found, origin), sep="\n")
    if found.gaps:
        raise EskdError(f"The lineage is incomplete behind {', '.join(found.gaps)}.")


def docs(folder: Folder) -> None:
    """Write dbt's site, with the graph and every model's columns and SQL, as DIR/docs.html."""
    from eskd.refresh.docs_page import write_docs

    print(f"Wrote {write_docs(Workspace(folder))}")
