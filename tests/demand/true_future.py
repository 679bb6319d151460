"""How often the projection's intervals hold the simulator's true future.

The compiled SQL of the two models runs on the true histories, so that a run needs no dbt build.
For a longer run than the tests make, give a workspace that plain dbt has built:

    PYTHONPATH=tests python -m demand.true_future WORKSPACE american 20000 200
"""

import sys
import warnings
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd

import eskd
from eskd.simulate import patients as american
from eskd.simulate.course import Setting, draw_course
from eskd.simulate.draws import FIRST, LAST
from eskd.simulate.european import patients as european
from eskd.simulate.life_tables import un_life_table, us_life_table
from eskd.simulate.truth import EUROPEAN_TRANSPLANT_RATE, TRANSPLANT_RATE, EuropeanTruth, Truth
from support import compiled_sql

REGISTRY = """
    attach ':memory:' as warehouse; use warehouse;
    create schema registry; create schema analysis;
    create macro day_of(number) as date '1970-01-01' + number::integer;
    create table registry.study_window as select day_of({last}) as study_end;
    create table analysis.calendar_years as
        select year::integer as year, make_date(year, 1, 1) < day_of({first}) as is_part_year
        from generate_series(year(day_of({first})), year(day_of({last}))) as years (year);
    create table registry.patients as
        select
            patient_id, day_of(start) as first_service_date, day_of(birth) as birth_date,
            day_of(death) as death_date, null as age_at_start, null as sex, null as race,
            null as primary_cause, null as primary_cause_group, null as initial_modality
        from people;
    create table registry.observation_windows as
        select patient_id, day_of(entry) as first_observed_date, day_of(exit) as last_observed_date
        from people where entry <= exit;
    create table analysis.modality_runs as
        select
            patient as patient_id, day_of(start) as start_date, day_of("end") as end_date, modality
        from periods;
"""


def american_course(rng, size):
    """New patients only, from June 1995."""
    people, truth = american.draw_patients(rng, 1, size, Truth()), Truth()
    setting = Setting(us_life_table(), LAST, american.DIALYSIS_SHARES, TRANSPLANT_RATE)
    course = draw_course(rng, people, american.us_frailty(people, truth), truth, 2, setting)
    return course, FIRST


def european_course(rng, size):
    """It opens in 2005 with the survivors of 25 years, and has immigrants and emigrants."""
    people, truth = european.draw_patients(rng, size, EuropeanTruth()), EuropeanTruth()
    people = people[~people.is_conservative].reset_index(drop=True)
    shares = european.DIALYSIS_SHARES
    setting = Setting(un_life_table("GB"), european.LAST, shares, EUROPEAN_TRANSPLANT_RATE)
    course = draw_course(rng, people, european.frailty(people, truth), truth, 2, setting)
    return course, european.OPENING


COURSES = {"american": american_course, "european": european_course}


def true_cells(workspace, course, first_day):
    people = course.patients.reindex(columns=["start", "birth", "arrival", "departure"])
    people = people.assign(
        patient_id=people.index,
        death=course.death,
        entry=np.fmax(np.maximum(people.start, first_day), people.arrival),
        exit=np.fmin(np.minimum(course.death, course.last_day), people.departure),
    )
    with duckdb.connect(config={"threads": 1}) as connection:
        connection.register("people", people).register("periods", course.periods)
        connection.execute(REGISTRY.format(first=first_day, last=course.last_day))
        transitions = compiled_sql(workspace, "transitions")
        connection.execute(f"create table analysis.transitions as {transitions}")
        return connection.sql(compiled_sql(workspace, "demand_cells")).df()


def runs(workspace, registry, size, seeds):
    """For each seed and treatment, the projections 1, 5 and 10 years on, beside the truth."""
    found = []
    for seed in seeds:
        cells = true_cells(workspace, *COURSES[registry](np.random.default_rng(seed), size))
        cut = int(cells.year.max()) - 10
        with warnings.catch_warnings(action="ignore", category=eskd.FitWarning):
            table = eskd.project_demand(cells[cells.year <= cut], age_groups=[0]).table
        future = cells.pivot_table("at_end", "year", "treatment", "sum")
        future = future.assign(all=future.sum(axis=1)).stack().rename("true").reset_index()
        table = table[~table.is_back_test].merge(future)
        table["ahead"] = table.year - cut
        found.append(table[table.ahead.isin([1, 5, 10])].assign(seed=seed))
    found = pd.concat(found, ignore_index=True)
    return found.assign(
        is_covered=found.true.between(found.lower, found.upper),
        percent_error=100 * (found.projected / found.true - 1),
        standard_error=(found.upper - found.lower) / 3.92,
    )


if __name__ == "__main__":
    workspace, registry, size, seeds = sys.argv[1:]
    found = runs(Path(workspace), registry, int(size), range(int(seeds)))
    found["z"] = (found.projected - found.true) / found.standard_error
    print(
        found.groupby(["treatment", "ahead"])
        .agg(
            true=("true", "mean"),
            covered=("is_covered", "mean"),
            percent_error=("percent_error", "mean"),
            mean_z=("z", "mean"),
            sd_z=("z", "std"),
        )
        .round(3)
    )
