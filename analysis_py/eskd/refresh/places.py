"""Making sure that a refresh replaces only what an earlier one wrote."""

from contextlib import suppress
from pathlib import Path

from eskd.base.contract import TABLES
from eskd.base.errors import EskdError
from eskd.base.extensions import visible_files
from eskd.base.layout import Workspace

_LIST = "assets/files.txt"
_WRITTEN_BY_WINDOWS = ("desktop.ini", "Thumbs.db")


def list_report_files(report: Path) -> None:
    (report / _LIST).write_text("\n".join([*_names(report), _LIST]), encoding="utf-8")


def is_whole(report: Path) -> bool:
    """Whether every file of a report is there, and none was changed after it was written."""
    with suppress(OSError):
        written = (report / _LIST).stat().st_mtime_ns
        names = (report / _LIST).read_text(encoding="utf-8").splitlines()
        return all((report / name).stat().st_mtime_ns <= written for name in names)
    return False


def require_room_for_report(workspace: Workspace) -> None:
    ours = []
    with suppress(FileNotFoundError):
        ours = (workspace.report / _LIST).read_text(encoding="utf-8").splitlines()
    _require_only(workspace.report, ours)


def require_room_for_warehouse(workspace: Workspace) -> None:
    docs, name = [f"{page}.html" for page in ("index", *TABLES)], workspace.warehouse.name
    _require_no_link(workspace.warehouse)
    _require_only(workspace.data_docs, docs)
    kept = [f"{workspace.data_docs.name}/{page}" for page in docs]
    _require_only(workspace.previous.root, [name, f"{name}.wal", *kept])


def _names(folder: Path) -> list[str]:
    return [path.relative_to(folder).as_posix() for path in visible_files(folder)]


def _require_only(folder: Path, ours: list[str]) -> None:
    _require_no_link(folder)
    for name in _names(folder):
        is_spill = name.partition("/")[0].endswith(".tmp")
        if name not in ours and not is_spill and not name.endswith(_WRITTEN_BY_WINDOWS):
            raise EskdError(
                f"{folder} is replaced whole, but eskd did not write {name} there, and nothing of "
                "yours is overwritten. Move it, and run the command again."
            )


def _require_no_link(path: Path) -> None:
    if path.is_symlink():
        raise EskdError(
            f"{path} is a link, and replacing it would leave old figures at its other end. Put "
            "the real thing here, and link to it from there."
        )
