"""The command that queries a warehouse."""

from enum import StrEnum
from typing import Annotated

import typer

from eskd.base.layout import Workspace
from eskd.commands.options import Folder


class OutputFormat(StrEnum):
    TABLE = "table"
    CSV = "csv"


def sql(
    folder: Folder,
    query: Annotated[str, typer.Argument(help="DuckDB SQL.")],
    output: Annotated[OutputFormat, typer.Option("--format")] = OutputFormat.TABLE,
) -> None:
    """Run a read-only query on the warehouse."""
    from eskd.base.query import print_query

    print_query(Workspace(folder).warehouse, query, as_csv=output is OutputFormat.CSV)
