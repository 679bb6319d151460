"""Giving new files the permissions of their workspace. On Windows they inherit them anyway."""

import os
import shutil
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from eskd.base.layout import Workspace


def follow_permissions(workspace: Workspace) -> int:
    """Set this process's umask, and return the old one.

    The group gets what the workspace gives it, so that cron's umask does not shut analysts out.
    Everyone else needs the umask's leave too. Whoever cannot enter ``data/`` gets nothing.
    """
    old = os.umask(0o077)
    allowed = workspace.root.stat().st_mode & (stat.S_IRWXG | (stat.S_IRWXO & ~old))
    data = (workspace.data if workspace.data.is_dir() else workspace.root).stat()
    for_group = stat.S_IXGRP if data.st_gid == workspace.root.stat().st_gid else stat.S_IXOTH
    for enter, everything in ((for_group, stat.S_IRWXG), (stat.S_IXOTH, stat.S_IRWXO)):
        if not data.st_mode & enter:
            allowed &= ~everything
    os.umask(0o077 & ~allowed)
    return old


@contextmanager
def following_permissions(workspace: Workspace) -> Iterator[None]:
    old = follow_permissions(workspace)
    try:
        yield
    finally:
        os.umask(old)


def restrict_like(path: Path, model: Path) -> None:
    """Give it the group of ``model``, and take away whatever access ``model`` does not give."""
    wanted = model.stat()
    allowed = wanted.st_mode | ~0o077
    if not _join_group(path, wanted.st_gid):
        allowed &= ~stat.S_IRWXG
    with suppress(PermissionError):  # A link to another user's file keeps its mode.
        path.chmod(stat.S_IMODE(path.stat().st_mode) & allowed)


def pass_on_group(folder: Path, workspace: Workspace) -> None:
    """What is made in the folder then belongs to the workspace's group, not the user's own."""
    if _join_group(folder, workspace.root.stat().st_gid):
        with suppress(PermissionError):
            folder.chmod(folder.stat().st_mode | stat.S_ISGID)


def _join_group(path: Path, group: int) -> bool:
    if path.stat().st_gid != group:
        with suppress(PermissionError):
            shutil.chown(path, group=group)
    return path.stat().st_gid == group
