"""Times first builds of a small registry beside the release's, in one run.

Usage: small.py REV, with scripts/ on PYTHONPATH. The exit status is 1 if a target is missed.
"""

import shutil
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from compare import check_out, eskd
from surface import ROOT

ROUNDS = 3


def first_build(source: Path, folder: Path, *arguments: str) -> float:
    workspace = shutil.copytree(folder / "simulated", folder / "built")
    start = time.perf_counter()
    eskd(source, "build", workspace, *arguments)
    seconds = time.perf_counter() - start
    shutil.rmtree(workspace)
    return seconds


def edited_build(folder: Path) -> float:
    """One model of a study, built again after an edit, with its page."""
    workspace = shutil.copytree(folder / "simulated", folder / "built")
    (workspace / "eskd.yml").write_text("vars: {parts: []}", encoding="utf-8")
    eskd(ROOT, "new-study", workspace, "mine")
    eskd(ROOT, "build", workspace)
    model = workspace / "models" / "mine" / "mine_survival.sql"
    model.write_text(model.read_text("utf-8").replace("age_at_entry", "sex"), encoding="utf-8")
    start = time.perf_counter()
    eskd(ROOT, "build", workspace, "--select", "mine_survival")
    seconds = time.perf_counter() - start
    shutil.rmtree(workspace)
    return seconds


def main(commit: str, folder: Path) -> bool:
    """The builds take turns, so that a slow spell of the machine falls on all of them."""
    check_out(commit, release := folder / "release")
    eskd(release, "simulate", folder / "simulated", "--patients=5000", "--no-claims")
    rounds = [
        (
            first_build(release, folder),
            first_build(ROOT, folder),
            first_build(ROOT, folder, "--vars", "{parts: []}"),
            edited_build(folder),
        )
        for _ in range(ROUNDS)
    ]
    peer, whole, core, edited = map(min, zip(*rounds, strict=True))
    print(f"{commit}, whole: {peer:.1f} s")
    figures = [("whole", whole, 1.3), ("parts: []", core, 0.5)]
    for name, seconds, most in figures:
        print(f"{name}: {seconds:.1f} s, {seconds / peer:.2f} times as long; the target is {most}")
    print(f"--select: {edited:.1f} s, {edited / core:.2f} of that with no parts; the target is 0.6")
    return edited <= 0.6 * core and all(seconds <= most * peer for _, seconds, most in figures)


if __name__ == "__main__":
    with TemporaryDirectory() as temporary:
        sys.exit(not main(sys.argv[1], Path(temporary)))
