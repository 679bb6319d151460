"""``eskd lineage``."""

import json
from pathlib import Path
from typing import Annotated

import typer

from eskd.base.errors import EskdError
from eskd.base.layout import Workspace
from eskd.commands.options import AsJson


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
