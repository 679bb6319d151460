"""Putting a finished draft in place.

One rename, of the draft to ``ready``, commits a refresh. Before it nothing of the workspace has
changed. After it only renames are left, which need no disk space and can be taken up again.
"""

import os
import shutil
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4

from eskd.base.errors import EskdError
from eskd.base.layout import Workspace
from eskd.base.permissions import restrict_like
from eskd.base.storage import write_ahead_log


def publish(workspace: Workspace) -> None:
    """Publish what the draft holds. A warehouse that it replaces becomes the previous one."""
    draft = workspace.draft
    if draft.warehouse.exists() and workspace.warehouse.exists():
        duplicate(workspace, draft.previous)
    for path in draft.root.iterdir():
        if (old := workspace.root / path.name).exists():
            restrict_like(path, old)
    if draft.previous.warehouse.exists():
        restrict_like(draft.previous.warehouse, draft.warehouse)
    for path in draft.root.rglob("*"):
        # A linked file is on disk already, and may be open elsewhere.
        if path.is_file() and path.stat().st_nlink == 1:
            with path.open("rb+") as file:
                os.fsync(file.fileno())
    with _undisturbed():
        draft.root.rename(_ready(workspace).root)
        finish_publishing(workspace)


def finish_publishing(workspace: Workspace) -> None:
    ready = _ready(workspace)
    if not ready.root.exists():
        return
    try:
        if ready.warehouse.exists():
            # The old warehouse's log, which `previous` has, must never be replayed on the new one.
            write_ahead_log(workspace.warehouse).unlink(missing_ok=True)
        for path in (ready.warehouse, ready.report, ready.data_docs, ready.previous.root):
            if path.exists():
                _move(path, workspace.root / path.name, workspace.scratch)
    except OSError as error:
        raise EskdError(
            f"The refresh is finished, but not all of it could be put in place: {error}. Close any "
            f"program that has that open, and run `eskd build {workspace.root}`, which will do so."
        ) from None
    shutil.rmtree(ready.root)


def duplicate(source: Workspace, copy: Workspace) -> None:
    """Give ``copy`` the warehouse and Data Docs of ``source``. A hard link saves the copying."""
    copy.root.mkdir(exist_ok=True)
    try:
        copy.warehouse.hardlink_to(source.warehouse.resolve())
    except OSError:
        shutil.copyfile(source.warehouse, copy.warehouse)
    if write_ahead_log(source.warehouse).exists():
        shutil.copyfile(write_ahead_log(source.warehouse), write_ahead_log(copy.warehouse))
    if source.data_docs.is_dir():
        copy.data_docs.mkdir()
        for page in source.data_docs.glob("*.html"):
            shutil.copyfile(page, copy.data_docs / page.name)


def _ready(workspace: Workspace) -> Workspace:
    return Workspace(workspace.private / "ready")


def _move(new: Path, place: Path, scratch: Path) -> None:
    """A folder cannot be replaced in one step, and nor on Windows can a file that is open."""
    if new.is_file():
        with suppress(PermissionError):
            new.replace(place)
            return
    old = scratch / uuid4().hex
    if place.exists():
        place.rename(old)
    try:
        new.rename(place)
    except OSError:
        if old.exists():
            old.rename(place)
        raise


@contextmanager
def _undisturbed() -> Iterator[None]:
    """Ctrl-C comes too late now: stopping would take as long as finishing."""
    is_main = threading.current_thread() is threading.main_thread()
    stops = (signal.SIGINT, signal.SIGTERM) if is_main else ()
    handlers = {stop: signal.signal(stop, signal.SIG_IGN) for stop in stops}
    try:
        yield
    finally:
        for stop, handler in handlers.items():
            signal.signal(stop, handler)
