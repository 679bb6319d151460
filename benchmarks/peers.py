"""Times one piece of work with lifelines or statsmodels: peers.py WORK TABLE REPEATS.

It runs in an environment of its own, because lifelines holds pandas below 3.
"""

import sys
from pathlib import Path
from typing import Any

import lifelines
import numpy as np
import pandas as pd
import survival
from statsmodels.duration.hazard_regression import PHReg

from cohorts import CHOSEN_DAYS, COVARIATES, load, report


def lifelines_cox(table: pd.DataFrame) -> Any:
    fit = lifelines.CoxPHFitter().fit(table[[*COVARIATES, "day", "died"]], "day", "died")
    return [fit.params_, fit.standard_errors_]


def statsmodels_cox(table: pd.DataFrame) -> Any:
    fit = PHReg(table["day"], table[COVARIATES], table["died"], ties="efron").fit()
    return [fit.params, fit.bse]


def lifelines_kaplan_meier(table: pd.DataFrame) -> Any:
    return lifelines.KaplanMeierFitter().fit(table["day"], table["died"]).predict(CHOSEN_DAYS)


def survival_states(table: pd.DataFrame) -> Any:
    stays = table.astype(int).astype({"state": "category", "to": "category"})
    fit = survival.survfit("Surv(entry, day, to) ~ 1", stays, id="patient", istate="state")
    chosen = np.searchsorted(fit.time, CHOSEN_DAYS, side="right") - 1
    return [np.array(fit.pstate)[chosen], np.array(fit.std_err)[chosen]]


def main(name: str, folder: str, repeats: str) -> None:
    works = {
        work.__name__: work
        for work in (lifelines_cox, statsmodels_cox, lifelines_kaplan_meier, survival_states)
    }
    table = load(Path(folder))
    report(lambda: works[name](table), int(repeats))


if __name__ == "__main__":
    main(*sys.argv[1:])
