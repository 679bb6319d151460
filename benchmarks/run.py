"""Times this project beside R, lifelines and statsmodels, and checks that the answers agree.

Usage: run.py PEER_PYTHON [WORK ...]. Each contestant has a process to itself, one at a time. The
exit status is 1 if an answer differs or a target is missed.
"""

import json
import os
import shutil
import subprocess
import sys
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

HERE = Path(__file__).parent
MILLION = 1_000_000
MEMORY_GB = {"cox": 1.5, "multi_state": 2}
REPEATS = 3
SAS_FORMS = ("sas7bdat", "xpt")


@dataclass(frozen=True)
class Race:
    """We must be ``target`` times as fast as the peer, and agree with it within ``tolerance``.

    The peer has the same table, unless ``peer_rows`` gives it another size.
    """

    work: str
    rows: int
    runner: str
    peer: str
    target: float | None = None
    tolerance: float | None = 5e-7
    peer_repeats: int = REPEATS
    peer_rows: int | None = None


RACES = [
    Race("cox", MILLION, "R", "coxph", 20),
    Race("cox", MILLION, "R", "coxph.fit", 2),
    # lifelines stops iterating sooner than R.
    Race("cox", 100_000, "python", "lifelines_cox", tolerance=1e-3),
    Race("cox", 100_000, "python", "statsmodels_cox"),
    Race("cox", MILLION, "python", "survival_cox", peer_repeats=1),
    # comprisk has only Breslow's method for ties.
    Race("cox", MILLION, "python", "comprisk_cox", tolerance=1e-2, peer_repeats=1),
    Race("cox_strata", MILLION, "ours", "cox", 1 / 3, None),
    Race("cox_strata", MILLION, "R", "coxph_strata", peer_repeats=1),
    Race("cox_cluster", MILLION, "ours", "cox", 1 / 3, None),
    # R's clustered errors take time that grows with rows times event times.
    Race("cox_cluster", 50_000, "R", "coxph_cluster", peer_repeats=1),
    # Residuals and clustered errors on ten times the rows should take about ten times as long.
    Race("cox_residuals", 50_000, "ours", "cox", tolerance=None),
    Race("cox_residuals", 500_000, "ours", "cox", tolerance=None),
    # By default, coxph gives up its search for the variance at more than twice the best one.
    Race("frailty", 200_000, "R", "coxph_frailty", 10, 2e-2, peer_repeats=1),
    Race("frailty", 20_000, "R", "coxph_frailty_converged", tolerance=5e-3, peer_repeats=1),
    Race("frailty", 20_000, "python", "survival_frailty_converged", None, 5e-3, peer_repeats=1),
    Race("fine_gray", 5_000, "R", "crr", 300, peer_repeats=1),
    # These give the estimates alone. survival's weights treat ties a little differently.
    Race("fine_gray", 5_000, "python", "survival_fine_gray", tolerance=1e-2, peer_repeats=1),
    Race("fine_gray", 100_000, "python", "comprisk_fine_gray", peer_repeats=1),
    Race("fine_gray", MILLION, "ours", "cox", 1 / 3, None),
    Race("kaplan_meier", MILLION, "R", "survfit", 10),
    Race("kaplan_meier", MILLION, "python", "lifelines_kaplan_meier"),
    Race("restricted_mean", MILLION, "R", "survfit_rmean", 15),
    Race("restricted_mean", MILLION, "python", "survival_restricted_mean"),
    # lifelines gives no standard error.
    Race("restricted_mean", MILLION, "python", "lifelines_restricted_mean"),
    # Here the rows are patients, with about 1.4 stays each.
    Race("multi_state", 100_000, "R", "survfit_states", 20, peer_repeats=1),
    Race("multi_state", 100_000, "python", "survival_states", peer_repeats=1),
    Race("multi_state", MILLION, "ours", "multi_state", 1 / 12, None, peer_rows=100_000),
    # pyears puts birthdays 365.25 days apart, and we put them on the calendar.
    Race("person_time", MILLION, "R", "pyears", 3, 2e-4),
]
# These run only when named. The rows are patients, with about 27 claims each.
LOADS = [
    Race("load_csv", 200_000, "ours", "bare_csv", 1 / 2),
    Race("load_parquet", 200_000, "ours", "bare_parquet", 1 / 2),
    # Here the rows are claims.
    *(
        race
        for form in SAS_FORMS
        for race in (
            Race(f"load_{form}", 5 * MILLION, "ours", f"bare_{form}", 1 / 1.5),
            Race(
                f"load_{form}", 5 * MILLION, "ours", f"load_{form}", 1 / 12, None, peer_rows=500_000
            ),
        )
    ),
]


@dataclass(frozen=True)
class Result:
    seconds: float
    answer: list[float]
    gigabytes: float


@cache
def measure(runner: str, work: str, table: Path, repeats: int) -> Result:
    program = {
        "ours": [sys.executable, HERE / "ours.py"],
        "python": [sys.argv[1], HERE / "peers.py"],
        "R": ["Rscript", HERE / "peers.R"],
    }[runner]
    command = [str(part) for part in (*program, work, table, repeats)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        output = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{work} failed: {' '.join(command)}")
    unit = 1 if sys.platform == "darwin" else 1024
    return Result(**json.loads(output.splitlines()[-1]), gigabytes=usage.ru_maxrss * unit / 1e9)


def run_eskd(*arguments: object) -> None:
    command = [sys.executable, "-m", "eskd", *map(str, arguments)]
    subprocess.run(command, check=True, capture_output=True)


def table_for(race: Race, scratch: Path) -> Path:
    if race.work.endswith(SAS_FORMS):
        folder = scratch / f"{race.work.removeprefix('load_')}_{race.rows}"
        if not folder.exists():
            subprocess.run([sys.executable, HERE / "sas_files.py", folder], check=True)
        return folder
    if race.work.startswith("load_"):
        file_format = race.work.removeprefix("load_")
        options = ("--patients", race.rows, "--format", file_format, "--no-claims")
        run_eskd("simulate", scratch / file_format, *options)
        return scratch
    cohorts = {"person_time": "patients", "multi_state": "stays", "frailty": "centres"}
    cohort = cohorts.get(race.work, "survival")
    folder = scratch / f"{cohort}_{race.rows}"
    if not folder.exists():
        # A child's peak memory starts at its parent's, so this process never holds a table.
        subprocess.run([sys.executable, HERE / "cohorts.py", folder], check=True)
    is_sql = race.work in ("kaplan_meier", "restricted_mean", "person_time")
    if is_sql and not (scratch / "workspace").exists():
        run_eskd("simulate", scratch / "workspace", "--patients", 200, "--no-claims")
        run_eskd("build", scratch / "workspace")
    return folder


def run(race: Race, scratch: Path) -> list[str]:
    """Print the race's row, and return what it missed."""
    table, missed = table_for(race, scratch), []
    ours = measure("ours", race.work, table, REPEATS)
    if race.peer_rows:
        table = table_for(replace(race, rows=race.peer_rows), scratch)
    peer = measure(race.runner, race.peer, table, race.peer_repeats)
    ratio, difference = peer.seconds / ours.seconds, ""
    if race.tolerance:
        gap = np.abs(np.divide(ours.answer[: len(peer.answer)], peer.answer) - 1).max()
        difference = f"{gap:.0e}"
        if not gap <= race.tolerance:
            missed.append(f"{race.work} differs from {race.peer} by {gap:.1e}")
    if race.target and ratio < race.target:
        missed.append(f"{race.work} is {ratio:.2f} times as fast as {race.peer}")
    if ours.gigabytes > MEMORY_GB.get(race.work, np.inf):
        missed.append(f"{race.work} took {ours.gigabytes:.2f} GB")
    name = "our cox" if race.peer == "cox" else race.peer
    name += f" of {race.peer_rows:,}" if race.peer_rows else ""
    print(
        f"| {race.work} | {race.rows:,} | {ours.seconds:.3f} | {ours.gigabytes:.2f} | {name} "
        f"| {peer.seconds:.3f} | {ratio:.2f} | {f'{race.target:.3g}' if race.target else ''} "
        f"| {difference} |",
        flush=True,
    )
    return missed


def has_haven() -> bool:
    command = ["Rscript", "-e", "library(haven)"]
    return (
        bool(shutil.which("Rscript"))
        and not subprocess.run(command, capture_output=True).returncode
    )


def main() -> None:
    named = [race for race in RACES + LOADS if race.work in sys.argv[2:]]
    if sys.argv[2:] and not named:
        sys.exit(f"Name some of: {', '.join(dict.fromkeys(race.work for race in RACES + LOADS))}.")
    races = named or RACES
    if any(race.runner == "R" for race in races) and not shutil.which("Rscript"):
        sys.exit("The benchmarks need R, with the packages survival and cmprsk.")
    if any(race.work == "load_sas7bdat" for race in races) and not has_haven():
        print("load_sas7bdat is left out: only R with the package haven can write its file.")
        races = [race for race in races if race.work != "load_sas7bdat"]
    print("| Work | Rows | Seconds | GB | Peer | Seconds | Speed ratio | Target | Difference |")
    print("| --- | --: | --: | --: | --- | --: | --: | --: | --: |")
    with TemporaryDirectory() as scratch:
        missed = [miss for race in races for miss in run(race, Path(scratch))]
    sys.exit("\n".join(f"Missed: {miss}" for miss in missed) or None)


if __name__ == "__main__":
    main()
