"""Times one piece of work with another Python package: peers.py WORK TABLE REPEATS.

It runs in an environment of its own, because lifelines holds pandas below 3.
"""

import sys
from pathlib import Path
from typing import Any

import comprisk
import lifelines
import numpy as np
import pandas as pd
import survival
from statsmodels.duration.hazard_regression import PHReg

from cohorts import CHOSEN_DAYS, COVARIATES, FORMULA, load, report


def lifelines_cox(table: pd.DataFrame) -> Any:
    fit = lifelines.CoxPHFitter().fit(table[[*COVARIATES, "day", "died"]], "day", "died")
    return [fit.params_, fit.standard_errors_]


def statsmodels_cox(table: pd.DataFrame) -> Any:
    fit = PHReg(table["day"], table[COVARIATES], table["died"], ties="efron").fit()
    return [fit.params, fit.bse]


def survival_cox(table: pd.DataFrame, formula: str = FORMULA, **control: int) -> Any:
    fit = survival.coxph(f"Surv(day, died) ~ {formula}", table, **control)
    return [survival.coef(fit), np.sqrt(np.diag(survival.vcov(fit)))]


def survival_frailty_converged(table: pd.DataFrame) -> Any:
    return survival_cox(table, f"{FORMULA} + frailty(centre, eps=1e-10)", outer_max=50)


def survival_fine_gray(table: pd.DataFrame) -> Any:
    table = table.assign(cause=pd.Categorical(table["cause"].astype(int)))
    rows = survival.finegray(f"Surv(day, cause) ~ {FORMULA}", table, etype="1")
    formula = f"Surv(fgstart, fgstop, fgstatus) ~ {FORMULA}"
    fit = survival.coxph(formula, rows, weights="fgwt", ties="breslow", robust=False)
    return survival.coef(fit)


def comprisk_fit(model: Any, table: pd.DataFrame) -> Any:
    outcome = comprisk.Surv.from_arrays(event=table["cause"].astype(int), time=table["day"])
    return model.fit(table[COVARIATES], outcome)


def comprisk_cox(table: pd.DataFrame) -> Any:
    fit = comprisk_fit(comprisk.CauseSpecificCox(), table)
    return [fit.coef_, fit.se_]


def comprisk_fine_gray(table: pd.DataFrame) -> Any:
    return comprisk_fit(comprisk.FineGrayRegression(gtol=1e-9), table).coef_


def lifelines_kaplan_meier(table: pd.DataFrame) -> Any:
    return lifelines.KaplanMeierFitter().fit(table["day"], table["died"]).predict(CHOSEN_DAYS)


def lifelines_restricted_mean(table: pd.DataFrame) -> Any:
    curve = lifelines.KaplanMeierFitter().fit(table["day"], table["died"])
    return lifelines.utils.restricted_mean_survival_time(curve, CHOSEN_DAYS[-1])


def survival_restricted_mean(table: pd.DataFrame) -> Any:
    curve = survival.surv_analysis.survfitkm(
        table["day"].to_numpy(), table["died"].to_numpy(dtype=np.int32)
    )
    means = survival.surv_analysis.survmean(curve, rmean=str(CHOSEN_DAYS[-1]))
    return [means.rmean, means.se_rmean]


def survival_states(table: pd.DataFrame) -> Any:
    stays = table.astype(int).astype({"state": "category", "to": "category"})
    fit = survival.survfit("Surv(entry, day, to) ~ 1", stays, id="patient", istate="state")
    chosen = np.searchsorted(fit.time, CHOSEN_DAYS, side="right") - 1
    return [np.array(fit.pstate)[chosen], np.array(fit.std_err)[chosen]]


def main(name: str, folder: str, repeats: str) -> None:
    work = globals()[name]
    table = load(Path(folder))
    report(lambda: work(table), int(repeats))


if __name__ == "__main__":
    main(*sys.argv[1:])
