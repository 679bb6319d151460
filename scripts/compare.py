"""Build a commit and the working tree on the same input files, and list what differs.

    make compare REV=151a0e4 [WORK="demo worked"] [COMPARE=build/compare]

The commit writes the input files, and its builds are kept under its hash. The working tree is built
afresh each time. The exit status is 1 if anything public differs; differences.py says what that is.
"""

import argparse
import hashlib
import os
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

import duckdb
from filelock import FileLock

from differences import compare, show
from surface import ROOT


def eskd(source: Path, *arguments: str | Path) -> None:
    """Run the command from the code in ``source``, with this environment's libraries."""
    done = subprocess.run(
        [sys.executable, "-m", "eskd", *arguments],
        env=os.environ | {"PYTHONPATH": str(source / "analysis_py")},
        capture_output=True,
        text=True,
    )
    if done.returncode:
        sys.exit(f"{done.stdout}{done.stderr}eskd {arguments[0]} failed, with the code in {source}")


def git(*arguments: str | Path) -> str:
    done = subprocess.run(["git", "-C", ROOT, *arguments], stdout=subprocess.PIPE, text=True)
    if done.returncode:
        sys.exit(2)
    return done.stdout.strip()


def check_out(commit: str, source: Path) -> None:
    archive = source.with_suffix(".zip")
    git("archive", "--output", archive, commit)
    shutil.unpack_archive(archive, source)
    archive.unlink()


def demo(source: Path, workspace: Path) -> None:
    eskd(source, "simulate", workspace)


def worked(source: Path, workspace: Path) -> None:
    shutil.copytree(source / "tests" / "cases" / "worked", workspace)


def no_claims(source: Path, workspace: Path) -> None:
    eskd(source, "simulate", workspace, "--patients=3000", "--seed=2", "--no-claims")


def no_deaths(source: Path, workspace: Path) -> None:
    eskd(source, "simulate", workspace, "--patients=2000", "--seed=3")
    (workspace / "data" / "death_reports.csv").unlink()


def outside_us(source: Path, workspace: Path) -> None:
    """An Australian registry, with no states, ZIP codes, Medicare files or controls."""
    eskd(source, "simulate", workspace, "--patients=3000", "--seed=4", "--no-claims")
    data = workspace / "data"
    queries = {
        "patients": "select * exclude (state, zip_code, hispanic) replace ('AU' as country) from t",
        "comorbidities": "from t semi join patients using (patient_id)",
        "cancer_incidence": "select * replace ('AU' as country) from t",
        "population": """select 'AU' as country, year, sex, race, age,
            sum(population::bigint) as population from t group by all order by all""",
    }
    with duckdb.connect() as connection:
        for name, query in queries.items():
            path = str(data / f"{name}.csv")
            connection.read_csv(path, all_varchar=True).create_view("t")
            connection.sql(query).create(name)
            connection.table(name).to_csv(path)
    for name in ("controls", "enrollment", "medicare_spending", "zip_income"):
        (data / f"{name}.csv").unlink()
    (workspace / "eskd.yml").write_text("vars:\n  country: AU\n", encoding="utf-8")


REGISTRIES = {write.__name__: write for write in (worked, no_claims, no_deaths, outside_us, demo)}


def kept(folder: Path, make: Callable[[Path], None]) -> Path:
    """Make the folder unless an earlier run finished it. Several runs may share it."""
    with FileLock(folder.with_suffix(".lock")):
        if not (done := folder.with_suffix(".done")).exists() or not folder.exists():
            done.unlink(missing_ok=True)
            shutil.rmtree(folder, ignore_errors=True)
            make(folder)
            done.touch()
    return folder


def build_commit(commit: str, registry: str, folder: Path) -> Path:
    source = kept(folder / commit / "source", lambda place: check_out(commit, place))

    def build(workspace: Path) -> None:
        print(f"{registry}: building {commit[:7]} in {workspace}", flush=True)
        REGISTRIES[registry](source, workspace)
        eskd(source, "build", workspace)

    return kept(folder / commit / registry, build)


def build_tree(old: Path, folder: Path) -> Path:
    """Each checkout has a folder of its own, so that several can share the commit's builds."""
    new = folder / f"{ROOT.name}-{hashlib.sha256(bytes(ROOT)).hexdigest()[:6]}" / old.name
    print(f"{old.name}: building the working tree in {new}", flush=True)
    shutil.rmtree(new, ignore_errors=True)
    shutil.copytree(old / "data", new / "data")
    if (old / "eskd.yml").exists():
        shutil.copy(old / "eskd.yml", new)
    eskd(ROOT, "build", new)
    return new


def main() -> None:
    parser = argparse.ArgumentParser(description="Compare a commit's results with the tree's.")
    parser.add_argument("--rev", required=True, help="the commit to compare with")
    parser.add_argument("--folder", type=Path, default=ROOT / "build" / "compare")
    parser.add_argument("registries", nargs="*", help=f"some of: {' '.join(REGISTRIES)}")
    given = parser.parse_args()
    if unknown := set(given.registries) - set(REGISTRIES):
        parser.error(f"there is no registry {min(unknown)}. Choose from {', '.join(REGISTRIES)}")
    commit = git("rev-parse", "--verify", f"{given.rev}^{{commit}}")
    folder = given.folder.resolve()
    failed = []
    for registry in given.registries or REGISTRIES:
        old = build_commit(commit, registry, folder)
        if not show(compare(old, build_tree(old, folder), old.with_name("source"))):
            failed.append(registry)
    sys.exit(f"Public results differ in: {', '.join(failed)}" if failed else 0)


if __name__ == "__main__":
    main()
