"""``eskd diff``."""

from typing import Annotated

import typer

from eskd.base.layout import Workspace
from eskd.commands.options import AsJson, Folder

FIRST_FEW = 5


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
