"""``eskd docs``."""

from eskd.base.layout import Workspace
from eskd.commands.options import Folder


def docs(folder: Folder) -> None:
    """Write dbt's site, with the graph and every model's columns and SQL, as DIR/docs.html."""
    from eskd.refresh.docs_page import write_docs

    print(f"Wrote {write_docs(Workspace(folder))}")
