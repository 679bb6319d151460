"""The benchmarks' seeded data, in files that every contestant reads before its clock starts.

A table is a folder with a file of doubles per column, which R reads without any package.
"""

import json
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

COVARIATES = [f"x{number}" for number in range(1, 21)]
FORMULA = " + ".join(COVARIATES)
EFFECTS = np.linspace(-0.3, 0.3, 20)
CHOSEN_DAYS = [90, 365, 1825]


def survival_cohort(rows: int) -> pd.DataFrame:
    """Ten normal and ten binary covariates, two competing causes, and ten years in whole days."""
    rng = np.random.default_rng(rows)
    x = np.hstack([rng.normal(size=(rows, 10)), rng.random((rows, 10)) < 0.3])
    ends = [
        rng.uniform(0, 3650, rows),
        rng.exponential(2000 / np.exp(x @ EFFECTS)),
        rng.exponential(6000 / np.exp(x @ EFFECTS[::-1])),
    ]
    cause = np.argmin(ends, axis=0)
    return pd.DataFrame(x, columns=COVARIATES).assign(
        day=np.floor(np.min(ends, axis=0)) + 1,
        cause=cause,
        died=cause == 1,
        facility=rng.integers(6000, size=rows),
    )


def centre_cohort(rows: int) -> pd.DataFrame:
    """The same covariates, in centres of about 100 patients whose frailty has a variance of 0.1."""
    rng, centres = np.random.default_rng([rows, 1]), rows // 100
    table = survival_cohort(rows)[COVARIATES]
    centre = rng.integers(centres, size=rows)
    risk = rng.gamma(10, 0.1, centres)[centre] * np.exp(table.to_numpy() @ EFFECTS)
    death, end = rng.exponential(2000 / risk), rng.uniform(0, 3650, rows)
    return table.assign(day=np.floor(np.minimum(death, end)) + 1, died=death < end, centre=centre)


def patient_cohort(rows: int) -> pd.DataFrame:
    """Dates are days from 1970. Follow-up starts from 1995 on, and ends with 2014."""
    rng = np.random.default_rng(rows)
    start = rng.integers(9131, 16435, rows)
    death = start + rng.exponential(1800, rows).astype(int)
    return pd.DataFrame(
        {
            "birth": start - rng.integers(365, 88 * 365, rows),
            "start": start,
            "stop": np.minimum(death, 16435),
            "died": death <= 16435,
            "male": rng.random(rows) < 0.55,
            "black": rng.random(rows) < 0.3,
        }
    )


def state_cohort(patients: int) -> pd.DataFrame:
    """Stays on haemodialysis (1), on peritoneal dialysis (2) and with a transplant (3).

    A stay leads to another, to death (4) or to censoring (0), within ten years in whole days.
    Everyone starts on haemodialysis, as survival 3.5 leaves out the variance of a mixed start.
    """
    rng = np.random.default_rng([patients, 2])
    yearly_rates = np.array([[0, 0.04, 0.08, 0.17], [0.2, 0, 0.12, 0.13], [0.05, 0.01, 0, 0.04]])
    last_day = rng.integers(1, 3653, patients)
    patient, entry, state = np.arange(patients), np.zeros(patients), np.ones(patients, dtype=int)
    stays = []
    while len(patient):
        with np.errstate(divide="ignore"):
            waits = rng.exponential(365.25, (len(patient), 4)) / yearly_rates[state - 1]
        day = entry + np.floor(waits.min(axis=1)) + 1
        to = np.where(day <= last_day[patient], waits.argmin(axis=1) + 1, 0)
        day = np.minimum(day, last_day[patient])
        stay = {"patient": patient, "entry": entry, "day": day, "state": state, "to": to}
        stays.append(pd.DataFrame(stay))
        goes_on = (day < last_day[patient]) & (to != 4)
        patient, entry, state = patient[goes_on], day[goes_on], to[goes_on]
    return pd.concat(stays).sort_values(["patient", "entry"])


def make(folder: Path) -> None:
    """The folder's name gives the table and its rows, as in `survival_5000`."""
    name, rows = folder.name.split("_")
    cohorts = {
        "survival": survival_cohort,
        "centres": centre_cohort,
        "patients": patient_cohort,
        "stays": state_cohort,
    }
    table = cohorts[name](int(rows))
    folder.mkdir()
    for name, column in table.items():
        column.to_numpy(dtype=np.float64).tofile(folder / str(name))


def load(folder: Path) -> pd.DataFrame:
    return pd.DataFrame({path.name: np.fromfile(path) for path in sorted(folder.iterdir())})


def report(work: Callable[[], Any], repeats: int) -> None:
    """Print the best time, and the numbers that the work returns."""
    seconds = []
    for _ in range(repeats):
        started = time.perf_counter()
        answer = work()
        seconds.append(time.perf_counter() - started)
    print(json.dumps({"seconds": min(seconds), "answer": np.ravel(answer).tolist()}))


if __name__ == "__main__":
    make(Path(sys.argv[1]))
