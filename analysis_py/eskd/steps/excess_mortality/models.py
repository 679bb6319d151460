"""The study's five excess-hazard models, each pooled over the imputations where it needs them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from eskd.base.errors import FitError
from eskd.base.sql import Connection, literal
from eskd.stats.excess_hazard import excess_hazard
from eskd.stats.frames import Floats, as_frame
from eskd.stats.pooling import pool_estimates
from eskd.stats.result import Fit, chi_square_test, wald_table
from eskd.steps.excess_mortality.imputing import used_covariates
from eskd.steps.excess_mortality.terms import Ratio, choose_terms
from eskd.steps.fitting import require_estimates
from eskd.steps.study import KEY, NUMBER, RATIO_COLUMNS, TEXT, StudyStep

_COLUMNS = {
    "model": TEXT,
    "model_position": KEY,
    "therapy": TEXT,
    **RATIO_COLUMNS,
    "adjusted_for": TEXT,
    "imputations": KEY,
    "missing_information": NUMBER,
}


@dataclass(frozen=True)
class _Model:
    name: str
    covariates: Sequence[str]
    by_therapy: bool = False
    is_complete_case: bool = False


def fit_models(
    session: Connection,
    cells: DuckDBPyRelation,
    covariates: DuckDBPyRelation,
    years: DuckDBPyRelation,
    reference_levels: DuckDBPyRelation,
) -> pa.Table:
    """Each fit reads the cells of ``excess_model_cells``, pooled to its own terms."""
    step = StudyStep(session, "excess_ratios", _COLUMNS)
    ((deaths, therapies),) = cells.aggregate("sum(deaths), count(distinct therapy)").fetchall()
    if not deaths:
        return step.finish()
    ((first, last, reference),) = years.project("first_year, last_year, reference_year").fetchall()
    if not first <= reference <= last:
        step.warn(
            f"excess_mortality_reference_year is {reference}, outside the study's years {first} to "
            f"{last}, so there are no fitted rates. Choose one of those years."
        )
    used = used_covariates(covariates)
    lacking = [
        f"{name} ({handling.replace('_', ' ')})"
        for name, handling in covariates.order("position").project("covariate, handling").fetchall()
        if name not in used
    ]
    if lacking:
        step.inform(f"the adjusted models leave out {', '.join(lacking)}.")

    cells = _with_enums(cells, ["age_group", "follow_up_band", "therapy", *used])
    main = [name for name in used if name != "comorbidities"]
    models = [
        (_Model("unadjusted", []), True),
        (_Model("adjusted", main), bool(main)),
        (_Model("comorbidity", [n for n in used if n != "primary_disease"]), main != used),
        (_Model("modality", main, by_therapy=True), therapies > 1),
        (_Model("complete_case", main, is_complete_case=True), bool(main)),
    ]
    levels = dict(reference_levels.project("covariate, reference_level").fetchall())
    noted: dict[str, list[str]] = {}
    for position, (model, is_possible) in enumerate(models, start=1):
        if is_possible:
            with step.attempt(f"The {model.name} model"):
                rows, notes = _fit(model, cells, used, reference, levels)
                step.add(rows, model=model.name, model_position=position)
                for note in dict.fromkeys(notes):
                    noted.setdefault(note, []).append(model.name)
    for note, names in noted.items():
        step.warn(f"{', '.join(names)}: {note}")
    return step.finish()


def _fit(
    model: _Model,
    cells: DuckDBPyRelation,
    used: list[str],
    reference_year: int,
    levels: dict[str, str],
) -> tuple[pd.DataFrame, list[str]]:
    kept = [*model.covariates, *(["therapy"] if model.by_therapy else [])]
    condition = _all_known(model.covariates) if model.is_complete_case else "true"
    recorded = _reduce(cells, kept, f"imputation = 0 and {condition}")
    if not recorded["deaths"].any():
        raise FitError("No patient with every covariate died.")
    covariates = {name: levels.get(name, "") for name in model.covariates}
    terms = choose_terms(recorded, covariates, reference_year, by_therapy=model.by_therapy)
    if not terms.ratios:
        raise FitError("None of its terms varies.")
    has_gaps = recorded[kept].isna().any(axis=None)
    results = []
    notes: list[str] = []
    for frame in _completed(cells, kept, used, recorded) if has_gaps else [recorded]:
        fit = excess_hazard(
            terms.encode(frame),
            terms.formula,
            events="deaths",
            exposure="person_years",
            expected="expected_deaths",
        )
        require_estimates(fit)
        notes += fit.notes
        results.append(_log_ratios(fit, terms.ratios))
        # A national fit holds its whole design, so let it go before the next.
        del fit
    adjusted_for = ", ".join(name for name in model.covariates if name in terms.factors)
    return _pooled_rows(terms.ratios, results).assign(adjusted_for=adjusted_for or None), notes


def _with_enums(cells: DuckDBPyRelation, names: Sequence[str]) -> DuckDBPyRelation:
    """An enum reaches pandas as a category, which spares a string for every cell of every fit."""
    levels = cells.aggregate(
        ", ".join(f"list_sort(list_distinct(list(distinct {name})))" for name in names)
    ).fetchall()[0]
    casts = (
        f"{name}::enum({', '.join(map(literal, held))}) as {name}"
        for name, held in zip(names, levels, strict=True)
    )
    return cells.project(f"* replace ({', '.join(casts)})")


def _all_known(columns: Sequence[str]) -> str:
    return " and ".join(f"{name} is not null" for name in columns)


def _reduce(cells: DuckDBPyRelation, kept: Sequence[str], condition: str) -> pd.DataFrame:
    cell = ", ".join(["age_group", "age_position", "year", "follow_up_band", *kept, "death_rate"])
    sums = """
        sum(deaths)::bigint as deaths,
        sum(person_days)::bigint as person_days,
        sum(person_days) / 365.25 as person_years,
        sum(expected_deaths::decimal(38, 20))::double as expected_deaths
    """
    return as_frame(cells.filter(condition).aggregate(f"{cell}, {sums}", cell).order(cell))


def _completed(
    cells: DuckDBPyRelation, kept: Sequence[str], used: Sequence[str], recorded: pd.DataFrame
) -> Iterator[pd.DataFrame]:
    """Each imputation's cells with those of the patients who lack nothing."""
    ((imputations,),) = cells.aggregate("max(imputation)").fetchall()
    for number in range(1, max(imputations, 1) + 1):
        frame = _reduce(cells, kept, f"imputation in (0, {number}) and {_all_known(used)}")
        if frame["person_days"].sum() != recorded["person_days"].sum():
            raise FitError("Some missing covariates were not imputed: see excess_imputations.")
        yield frame


def _log_ratios(fit: Fit, ratios: Sequence[Ratio]) -> tuple[Floats, Floats]:
    """The log ratios and their covariance. One that needs a term with no estimate is NaN."""
    weights = np.array([[r.weights.get(name, 0.0) for name in fit.design.names] for r in ratios])
    estimates = fit.coefficients["estimate"].to_numpy()
    values = weights @ np.nan_to_num(estimates)
    values[weights[:, np.isnan(estimates)].any(axis=1)] = np.nan
    return values, weights @ np.nan_to_num(fit.covariance.to_numpy()) @ weights.T


def _pooled_rows(ratios: Sequence[Ratio], results: list[tuple[Floats, Floats]]) -> pd.DataFrame:
    """RATIO_COLUMNS by Rubin's rules, or from the one fit if nothing was imputed."""
    values, covariances = (np.array(each) for each in zip(*results, strict=True))
    count, covariance = len(results), covariances.mean(axis=0)
    if count == 1:
        table = wald_table([r.level for r in ratios], values[0], np.sqrt(np.diag(covariance)))
    else:
        table = pool_estimates(values, np.diagonal(covariances, axis1=1, axis2=2))
        with np.errstate(over="ignore"):
            table[["ratio", "lower", "upper"]] = np.exp(table[["estimate", "lower", "upper"]])
        covariance += (1 + 1 / count) * np.cov(values, rowvar=False)
    labels = pd.DataFrame(ratios)
    is_reference = ~labels["weights"].astype(bool)
    for _, rows in labels[table["estimate"].notna()].groupby(["covariate", "therapy"]):
        differences = np.diff(np.eye(len(rows)), axis=0)
        labels.loc[rows.index, "overall_p_value"] = chi_square_test(
            differences @ table["estimate"].to_numpy()[rows.index],
            differences @ covariance[np.ix_(rows.index, rows.index)] @ differences.T,
        )["p_value"]
    table.loc[is_reference | table["estimate"].isna()] = np.nan
    table.loc[is_reference, "ratio"] = 1.0
    return labels.join(table).assign(
        position=range(len(labels)),
        is_reference=is_reference,
        imputations=0 if count == 1 else count,
    )
