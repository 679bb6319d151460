"""Keeping in the warehouse the Markdown of a workspace's studies, and the YAML that orders them.

A report can then be written from the warehouse alone, also after a rollback.
"""

import re
from pathlib import Path

from eskd.base.extensions import own_files, read_own_text
from eskd.base.layout import Workspace
from eskd.base.storage import open_draft


def is_authors_text(name: str, path: Path) -> bool:
    """dbt is given a Markdown file only if it has descriptions, since it would read it as Jinja."""
    return name.lower().endswith(".md") and not re.search(rb"{%[-+]?\s*docs\s", path.read_bytes())


def record_own_texts(workspace: Workspace, warehouse: Path) -> None:
    texts = [
        (name, read_own_text(name, path))
        for name, path in own_files(workspace).items()
        if name.startswith("models/")
        and (path.suffix.lower() in (".yml", ".yaml") or is_authors_text(name, path))
    ]
    with open_draft(warehouse) as connection:
        connection.execute("""
            create or replace table meta.own_texts (file text, text text);
            comment on table meta.own_texts is
                'One row per Markdown or YAML file among the workspace''s models. Working step.'
        """)
        for row in texts:
            connection.execute("insert into meta.own_texts values (?, ?)", row)
