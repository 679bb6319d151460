"""Being a workspace's one writer, with a scratch folder that is always cleared."""

import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from filelock import FileLock, Timeout

from eskd.base.errors import BusyError
from eskd.base.layout import Workspace
from eskd.base.permissions import following_permissions, pass_on_group
from eskd.base.storage import set_aside_stray_log
from eskd.refresh.publishing import finish_publishing

# The dbt of a killed build notices at once, unless it is in the middle of a long call.
_SECONDS_FOR_DBT_TO_STOP = 60


@contextmanager
def writing(workspace: Workspace) -> Iterator[Workspace]:
    """Yields the empty draft, having first tidied up after any run that was killed."""
    with following_permissions(workspace), ExitStack() as held:
        workspace.private.mkdir(exist_ok=True)
        try:
            held.enter_context(FileLock(workspace.private / "build.lock", timeout=0))
            with FileLock(workspace.dbt_lock, timeout=_SECONDS_FOR_DBT_TO_STOP):
                shutil.rmtree(workspace.scratch, ignore_errors=True)
        except Timeout:
            raise BusyError(
                f"Another build of {workspace.root} is running. Wait for it to finish."
            ) from None
        held.callback(shutil.rmtree, workspace.scratch, ignore_errors=True)
        workspace.scratch.mkdir(exist_ok=True)
        pass_on_group(workspace.scratch, workspace)
        workspace.draft.root.mkdir()
        finish_publishing(workspace)
        set_aside_stray_log(workspace)
        yield workspace.draft
