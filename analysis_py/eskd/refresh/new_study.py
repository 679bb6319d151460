"""Starting a study in a workspace."""

import re
from pathlib import Path

from eskd.base.errors import UsageError
from eskd.base.extensions import own_files, shipped_files, tables_among, visible_files
from eskd.base.layout import Workspace
from eskd.base.variables import default_vars

_TEMPLATES = Path(__file__).with_name("study")
# A folder with one of these names has a meaning of its own.
_FOLDERS = ("overrides", "load", "staging", "registry", "analysis", "studies", "quality")


def write_study(workspace: Workspace, name: str) -> list[Path]:
    """Write a small study into models/<name>, and return its files. Nothing is overwritten."""
    workspace.require_data()
    if not re.fullmatch(r"[a-z][a-z0-9_]{0,39}", name):
        raise UsageError(
            f"{name} cannot name a study. Use up to 40 small letters, digits and _, beginning with "
            "a letter, as in home_dialysis."
        )
    if workspace.is_dbt_project:
        raise UsageError(f"{workspace.root} is a dbt project. Give the folder of a workspace.")
    folder, title = workspace.root / "models" / name, name.replace("_", " ").capitalize()
    texts = {
        template.name.replace("NAME", name).removesuffix(".txt"): template.read_text("utf-8")
        for template in visible_files(_TEMPLATES)
    }
    tables = tables_among([*shipped_files(), *own_files(workspace)])
    is_taken = tables.keys() & {Path(file).stem for file in texts} or folder.exists()
    if is_taken or name in (*_FOLDERS, *default_vars()["parts"]):
        raise UsageError(f"The name {name} is taken, by a folder or a model. Choose another.")
    folder.mkdir(parents=True)
    for file, text in texts.items():
        (folder / file).write_text(text.replace("NAME", name).replace("TITLE", title), "utf-8")
    return [folder / file for file in texts]
