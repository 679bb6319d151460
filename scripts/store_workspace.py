"""Store a workspace as a release built it, for tests/release/test_upgrade.py.

    python scripts/store_workspace.py REV

It is the worked cases with tests/release/own_files, and a cause code that only their seed knows.
"""

import shutil
import sys
from pathlib import Path
from tarfile import TarFile, TarInfo
from tempfile import TemporaryDirectory

from compare import check_out, eskd
from surface import ROOT

FOLDER = ROOT / "tests" / "release"


def portable(file: TarInfo) -> TarInfo | None:
    """The logs and working files hold the paths of the machine that built them."""
    file.uname = file.gname = ""
    return None if Path(file.name).name in ("logs", ".eskd", "expected") else file


with TemporaryDirectory() as temporary:
    source = Path(temporary) / "source"
    check_out(sys.argv[1], source)
    workspace = source / "tests" / "cases" / "worked"
    shutil.copytree(FOLDER / "own_files", workspace, dirs_exist_ok=True)
    patients = workspace / "data" / "patients.csv"
    header, *rows = patients.read_text(encoding="utf-8").splitlines()
    lines = [f"{header},primary_cause_code\n", *(f"{row},LOCAL1\n" for row in rows)]
    patients.write_text("".join(lines), encoding="utf-8")
    eskd(source, "build", workspace)
    with TarFile.open(FOLDER / "workspace.tar.xz", "w:xz") as archive:
        archive.add(workspace, "registry", filter=portable)
