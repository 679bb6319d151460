"""Times one piece of work with this project: ours.py WORK TABLE REPEATS."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import duckdb
import pandas as pd

import eskd
import sas_files
from cohorts import CHOSEN_DAYS, FORMULA, load, report
from eskd.base.sql import literal
from eskd.load.folder import load_folder

Work = Callable[[], Any]


def fit(estimator: Callable[..., Any], table: pd.DataFrame, **columns: str) -> Work:
    def work() -> Any:
        result = estimator(table, FORMULA, time="day", **columns)
        return result.coefficients[["estimate", "std_error"]].T

    return work


def frailty(table: pd.DataFrame) -> Any:
    result: Any = eskd.cox(table, FORMULA, time="day", event="died", frailty="centre")
    terms = result.coefficients
    return [
        *terms["estimate"],
        *terms["std_error"],
        result.frailty_variance,
        *result.frailties["frailty"],
    ]


def residuals(table: pd.DataFrame) -> Any:
    result = eskd.cox(table, FORMULA, time="day", event="died", cluster="facility")
    return [len(result.martingale_residuals()), len(result.schoenfeld_residuals())]


def multi_state(table: pd.DataFrame) -> Work:
    stays = table.assign(to=table["to"].where(table["to"] > 0))

    def work() -> Any:
        result = eskd.multi_state(
            stays, id="patient", entry="entry", time="day", state="state", next_state="to"
        )
        return result.probabilities(CHOSEN_DAYS)[["probability", "std_error"]].T

    return work


def with_cohort(table: pd.DataFrame, workspace: Path) -> duckdb.DuckDBPyConnection:
    warehouse = duckdb.connect(workspace / "warehouse.duckdb", read_only=True)
    warehouse.register("given", table)
    warehouse.execute(
        "create temp table cohort as select 'all' as stratum, 0 as entry_day, "
        "day::integer as exit_day, died::integer as outcome from given"
    )
    return warehouse


def restricted_mean(table: pd.DataFrame, workspace: Path) -> Work:
    warehouse = with_cohort(table, workspace)
    query = f"select mean_days, std_error from restricted_mean('cohort', {CHOSEN_DAYS[-1]})"
    return lambda: warehouse.execute(query).fetchall()


def kaplan_meier(table: pd.DataFrame, workspace: Path) -> Work:
    warehouse = with_cohort(table, workspace)

    def work() -> Any:
        curve = warehouse.execute("from kaplan_meier('cohort')").df().set_index("day")
        return curve.loc[CHOSEN_DAYS, ["survival", "std_error"]].T

    return work


def person_time(table: pd.DataFrame, workspace: Path) -> Work:
    """The project's own models, as dbt compiled them, from histories to `person_time`."""
    warehouse = duckdb.connect(workspace / "warehouse.duckdb")
    warehouse.register("given", table.astype(int).reset_index(names="number"))
    warehouse.execute("""
        create or replace table registry.patients as
        select
            number::varchar as patient_id, 'US' as country,
            if(male, 'male', 'female') as sex, if(black, 'black', 'white') as race,
            null::varchar as hispanic, 'other' as primary_cause, 'other' as primary_cause_group,
            date '1970-01-01' + birth::integer as birth_date,
            date '1970-01-01' + start::integer as first_service_date,
            date '1970-01-01' + stop::integer as last_day,
            if(died, last_day, null) as death_date
        from given;
        create or replace table registry.treatment_periods as
        select patient_id, first_service_date as start_date, last_day as end_date,
            'capd' as modality, null::varchar as facility_id
        from registry.patients;
        create or replace table registry.observation_windows as
        select patient_id, first_service_date as first_observed_date, last_day as last_observed_date
        from registry.patients;
    """)
    compiled = workspace / ".eskd" / "target" / "compiled" / "eskd" / "models" / "analysis"

    def work() -> Any:
        for model in ("exposure_cells", "population_rates", "rated_cells", "person_time"):
            query = (compiled / f"{model}.sql").read_text()
            warehouse.execute(f"create or replace table analysis.{model} as {query}")
        return warehouse.execute(
            "select sum(person_days)::double, sum(deaths)::double, sum(expected_deaths) "
            "from analysis.person_time group by sex order by sex"
        ).fetchall()

    return work


def reading(file_format: str, folder: Path, *, bare: bool) -> Work:
    """A simulated registry into a database file: by the loader, or by DuckDB with no checks."""
    data = folder / file_format / "data"

    def work() -> Any:
        (database := folder / "read.duckdb").unlink(missing_ok=True)
        with duckdb.connect(database) as connection:
            if bare:
                connection.execute("create schema raw")
                for path in data.glob(f"*.{file_format}"):
                    connection.execute(f"create table raw.{path.stem} as from {literal(str(path))}")
            else:
                load_folder(connection, data, {}, 0)
            return connection.execute("select count(*) from raw.dialysis_claims").fetchall()

    return work


def main(name: str, folder: str, repeats: str) -> None:
    if name.endswith(("_sas7bdat", "_xpt")):
        read = sas_files.read_bare if name.startswith("bare") else sas_files.load
        report(lambda: read(Path(folder)), int(repeats))
        return
    if name.endswith(("_csv", "_parquet")):
        how, file_format = name.split("_")
        report(reading(file_format, Path(folder), bare=how == "bare"), int(repeats))
        return
    table, workspace = load(Path(folder)), Path(folder).parent / "workspace"
    works: dict[str, Callable[[], Work]] = {
        "cox": lambda: fit(eskd.cox, table, event="died"),
        "cox_strata": lambda: fit(eskd.cox, table, event="died", strata="facility"),
        "cox_cluster": lambda: fit(eskd.cox, table, event="died", cluster="facility"),
        "cox_residuals": lambda: lambda: residuals(table),
        "frailty": lambda: lambda: frailty(table),
        "fine_gray": lambda: fit(eskd.fine_gray, table, event="cause"),
        "kaplan_meier": lambda: kaplan_meier(table, workspace),
        "restricted_mean": lambda: restricted_mean(table, workspace),
        "multi_state": lambda: multi_state(table),
        "person_time": lambda: person_time(table, workspace),
    }
    report(works[name](), int(repeats))


if __name__ == "__main__":
    main(*sys.argv[1:])
