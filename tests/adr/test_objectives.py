"""The Healthy People objectives against R, the simulator's truth, and counts made another way."""

import pandas as pd
import pytest

from eskd.report.disclosure.policy import Policy
from eskd.report.disclosure.protect import protect
from eskd.report.shipped_pages import read_items
from stats.referee import assert_equals_r
from support import connect, frame, rows

OBJECTIVES = {
    "D-12",
    *(f"CKD-{number}" for number in (3, 4.1, 4.2, 8, 9.1, 9.2, 10, 11.3, 12, 13.1, 13.2)),
    *(f"CKD-14.{number}" for number in range(1, 6)),
}


def test_every_objective_is_built_and_the_checks_pass(demo):
    items = rows(
        demo.workspace, "select item, status from adr.catalog where page = 'adr_chapter_2'"
    )
    assert set(items) >= {(objective, "built") for objective in OBJECTIVES}
    assert rows(demo.workspace, "select distinct status from adr.objective_checks") == [("pass",)]


def test_without_claims_no_share_of_controls_is_given(worked):
    assert rows(worked, "from adr.objective_controls") == []
    status = rows(worked, "select item, status from adr.catalog where item in ('D-12', 'CKD-14.1')")
    assert dict(status) == {"D-12": "no_data", "CKD-14.1": "built"}


@pytest.mark.parametrize("level", ["all", "female"])
def test_transplants_within_three_years_equal_survfit(demo, level):
    ours = frame(
        demo.workspace,
        f"from adr.objective_shares where objective = 'CKD-13.1' and level = '{level}' "
        "order by year",
    )
    for column in ("percentage", "lower", "upper"):
        assert_equals_r(ours[column], "objectives", f"{level}.{column}")


def test_listing_under_65_is_that_of_table_e5(demo):
    query = (
        "select year, level, patients, percentage, lower from adr.{} "
        "and level in ('0-19', '20-44', '45-64') order by all"
    )
    ours = rows(demo.workspace, query.format("objective_shares where objective = 'CKD-12'"))
    assert len(ours) == 19 * 3
    assert ours == rows(demo.workspace, query.format("waitlist_access where donors = 'deceased'"))


@pytest.mark.parametrize(("objective", "share"), [("CKD-10", 0.31), ("CKD-11.3", 0.16 + 0.16)])
def test_the_forms_give_the_simulated_shares(demo, objective, share):
    ((ours,),) = rows(
        demo.workspace,
        "select sum(percentage * patients) / sum(patients) from adr.objective_shares "
        f"where objective = '{objective}' and level = 'all'",
    )
    assert ours == pytest.approx(100 * share, abs=2)


def diagnosed_in_2012(code):
    """A query for the controls with one of the simulator's diagnoses, from the claims as loaded."""
    return f"""
        select controls.* from staging.stg_controls as controls
        where patient_id in (
            select patient_id from staging.stg_claims join staging.stg_claim_codes using (claim_id)
            where year(from_date) = 2012 and regexp_matches(code, '^({code})')
                and code_system = 'icd9_diagnosis'
            group by all having count(distinct claim_id) > 1 or bool_or(claim_type = 'inpatient')
        ) and birth_date <= '1948-01-01'
    """


@pytest.mark.parametrize(
    ("objective", "code", "tests"),
    [("D-12", "250", ["82043"]), ("CKD-4.1", "585|591|1890", ["82043", "82565", "80061"])],
)
def test_yearly_testing_equals_a_count_from_the_claims(demo, objective, code, tests):
    counted = rows(
        demo.workspace,
        f"""
        select count(*), count_if(patient_id in (
            select patient_id from staging.stg_claims join staging.stg_claim_lines using (claim_id)
            where year(from_date) = 2012 group by all having list_has_all(list(hcpcs), {tests})
        ))
        from ({diagnosed_in_2012(code)}) as people join staging.stg_enrollment using (patient_id)
        where birth_date <= '1947-01-01' and greatest(entry_date, start_date) <= '2012-01-01'
            and least(people.end_date, death_date, date '2013-01-01') >= '2012-12-31'
        """,
    )
    assert counted[0][1] > 50
    assert counted == rows(
        demo.workspace,
        "select patients, events from adr.objective_shares "
        f"where objective = '{objective}' and year = 2012 and level = 'all'",
    )


def test_table_5_3_takes_diabetes_from_the_claims_of_the_year_before(demo):
    ours = frame(
        demo.workspace,
        "from adr.mortality_comparisons where analysis = 'older_trend' "
        "and cohort = 'general_diabetes'",
    ).set_index("year")
    assert dict(ours.diseases_from) == dict.fromkeys(range(2011, 2015), "claims_of_year_before")
    assert [(ours.deaths[2013],)] == rows(
        demo.workspace,
        f"select count(*) from ({diagnosed_in_2012('250')}) "
        "where year(death_date) = 2013 and coalesce(end_date >= death_date, true)",
    )


def test_incidence_from_diabetes_equals_a_standardisation_of_the_inputs(demo):
    cells = frame(
        demo.workspace,
        """
        select
            sum(population) filter (year = 2013) as standard,
            (
                select count(*) from registry.patients as own
                where year(first_service_date) = 2005 and primary_cause = 'diabetes'
                    and own.sex = 'male' and own.state <> 'PR' and own.race = given.race
                    and least(age_at_start // 5 * 5, 85) = given.age
            ) as patients,
            sum(population) filter (year = 2005 and sex = 'male') as men
        from staging.stg_population as given where state <> 'PR' group by age, race
        """,
    )
    ((share,),) = rows(
        demo.workspace,
        "select avg(share) from staging.stg_diabetes_prevalence "
        "where year between 2004 and 2006 and sex = 'male'",
    )
    ours = rows(
        demo.workspace,
        "select objective, rate / 1e6 from adr.objective_incidence "
        "where year = 2005 and level = 'male'",
    )
    assert dict(ours) == pytest.approx(
        {
            "CKD-9.1": (cells.patients / cells.men) @ cells.standard / cells.standard.sum(),
            "CKD-9.2": cells.patients.sum() / (cells.men.sum() * share),
        }
    )


def test_mortality_on_dialysis_equals_a_count_day_by_day(demo):
    (counted,) = rows(
        demo.workspace,
        """
        with days as (
            select
                day = death_date as dies,
                bool_and(modality not in ('transplant', 'lost', 'recovered'))
                    over (partition by patient_id order by day) as is_followed
            from registry.patients join registry.treatment_periods using (patient_id)
            join (select date '2012-01-01' + range::int as day from range(366))
                on day between start_date and end_date
            where day >= first_service_date + 90
        )
        select count_if(dies), count(*) / 365.25 from days where is_followed
        """,
    )
    (ours,) = rows(
        demo.workspace,
        "select deaths, person_years from adr.objective_death_rates "
        "where objective = 'CKD-14.1' and year = 2012 and level = 'all'",
    )
    assert ours == pytest.approx(counted, rel=1e-12)


@pytest.mark.parametrize(
    ("table", "crude", "people"),
    [
        ("adr.objective_shares", "100 * events / patients", "patients"),
        ("adr.objective_death_rates", "1000 * deaths / person_years", "deaths"),
        ("adr.preventive_care", "100 * served / patients", "patients"),
    ],
)
def test_no_hidden_level_is_the_total_less_the_others(demo, table, crude, people):
    """A crude estimate can be solved for its counts, though the report does not print them.

    One that allows for censoring cannot. A rate of no deaths in a few years hides no count.
    """
    with connect(demo.workspace) as connection:
        items = [item for item in read_items(connection) if item.table.table_name == table]
        protected = protect(connection, items, Policy())
    keys, estimate = list(items[0].table.keys), items[0].table.estimates[0]
    truth = frame(
        demo.workspace,
        f"select {', '.join(keys)}, abs({estimate} - {crude}) < 1e-9 as is_crude, "
        f"{people} > 0 as has_people from {table}",
    )
    shown = pd.concat(each.rows.assign(is_hidden=each.hidden[estimate]) for each in protected)
    levels = shown.merge(truth, on=keys)
    levels["is_known"] = levels.is_crude.fillna(False) & ~levels.is_hidden
    levels["is_open"] = ~levels.is_known & levels.has_people
    groups = levels.groupby([key for key in keys if key != "level"])
    unknown, hidden = (
        groups[name].sum().unstack("characteristic") for name in ("is_open", "is_hidden")
    )
    beside_totals = unknown.where(hidden > 0)[unknown["all"] == 0]
    assert (beside_totals > 1).any(axis=None)
    assert not (beside_totals == 1).any(axis=None)
