"""Builds registries of national size, and holds their time and memory to the targets.

Usage: national.py FOLDER [WORK ...]. FOLDER keeps the registries, and a file of every step's time
for each build. The exit status is 1 if a target is missed.
"""

import csv
import shutil
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from registries import histories, simulated
from steps import Timed, time_build, time_sort

NATION = 3_000_000
EXCESS_STUDY = "+path:models/studies/excess_mortality"
MOST_GIGABYTES = 8
SHOWN_STEPS = 8


class Figure(NamedTuple):
    name: str
    value: float
    most: float | None = None


def measure(name: str, steps: list[Timed], root: Path, minutes: int | None) -> Iterator[Figure]:
    with (root / f"{name.replace(',', '').replace(' ', '_')}.csv").open("w", newline="") as file:
        rows = ((step.name, f"{step.seconds:.2f}", f"{step.gigabytes:.2f}") for step in steps)
        csv.writer(file).writerows([("step", "seconds", "gigabytes"), *rows])
    print(f"The slowest steps of {name}:", file=sys.stderr)
    for step in sorted(steps, key=lambda step: -step.seconds)[:SHOWN_STEPS]:
        print(f"{step.seconds:7.1f} s {step.gigabytes:5.1f} GB  {step.name}", file=sys.stderr)
    yield Figure(f"{name}: minutes", seconds(steps) / 60, minutes)
    yield Figure(f"{name}: peak GB", max(step.gigabytes for step in steps), MOST_GIGABYTES)


def seconds(steps: list[Timed]) -> float:
    return sum(step.seconds for step in steps)


def unbuilt(folder: Path) -> Path:
    """With nothing of an earlier build, which could be reused."""
    (folder / "warehouse.duckdb").unlink(missing_ok=True)
    for name in (".eskd", "previous", "report"):
        shutil.rmtree(folder / name, ignore_errors=True)
    return folder


def registry(root: Path) -> Iterator[Figure]:
    taken: dict[str, list[float]] = {"core": [], "excess study": []}
    for patients in (NATION // 10, NATION):
        folder = unbuilt(simulated(root, patients, claims=False))
        for work, minutes, select, exclude in [
            ("core", 15, ["+analysis"], []),
            ("excess study", 10, [EXCESS_STUDY], ["+analysis"]),
        ]:
            steps = time_build(folder, select, exclude)
            taken[work].append(seconds(steps))
            target = minutes if patients == NATION else None
            yield from measure(f"{work}, {patients:,} patients", steps, root, target)
    sort = seconds(time_sort(folder))
    yield Figure("bare sort of the claims: minutes", sort / 60)
    yield Figure("core over the bare sort", taken["core"][-1] / sort, 15)
    for work, (tenth, whole) in taken.items():
        yield Figure(f"{work}, ten times the patients: ratio", whole / tenth, 12)


def everything(root: Path) -> Iterator[Figure]:
    taken = []
    for patients, minutes in [(NATION // 100, None), (NATION // 10, 20)]:
        steps = time_build(unbuilt(simulated(root, patients, claims=True)))
        taken.append(seconds(steps))
        yield from measure(f"everything, {patients:,} patients", steps, root, minutes)
    yield Figure("everything, ten times the patients: ratio", taken[1] / taken[0], 12)


def long_histories(root: Path) -> Iterator[Figure]:
    """A step that is quadratic in a patient's records would take ten times as long."""
    taken = []
    for events in (50, 500):
        steps = time_build(unbuilt(histories(root, events)), ["+adr", "+studies"])
        taken.append({step.name: step.seconds for step in steps})
        yield from measure(f"histories of {events} events", steps, root, None)
    # Under a second, a step's time is mostly dbt's.
    ratio, name = max((took / max(taken[0][name], 1), name) for name, took in taken[1].items())
    yield Figure(f"ten times the history: largest ratio of a step, {name}", ratio, 3)


WORKS: dict[str, Callable[[Path], Iterator[Figure]]] = {
    work.__name__: work for work in (registry, everything, long_histories)
}


def main(root: Path, named: list[str]) -> None:
    if not set(named) <= set(WORKS):
        sys.exit(f"Name some of: {', '.join(WORKS)}.")
    print("| Figure | Measured | At most |\n| --- | --: | --: |")
    missed = []
    for work in named or WORKS:
        for name, value, most in WORKS[work](root):
            print(f"| {name} | {value:.1f} | {most or ''} |", flush=True)
            missed += [f"Missed: {name} is {value:.1f}"] * bool(most and value > most)
    sys.exit("\n".join(missed) or None)


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
