"""The annual report's survival: against R on the demo, and its fallbacks on made-up cohorts."""

import duckdb
import numpy as np
import pandas as pd
import pytest

from eskd.steps.adr.survival import adjust_estimates
from eskd.steps.adr.survival_models import fit_models
from eskd.steps.adr.survival_standardising import standardise
from stats.referee import assert_equals_r
from support import frame, rows

SCRIPT = "adr_survival"
DAYS = [90, 365, 730, 1095, 1826, 3652]


def item(demo, name, where, order="to_day"):
    ((relation,),) = rows(demo.workspace, f"select relation from adr.catalog where item = '{name}'")
    return frame(demo.workspace, f"from {relation} where {where} order by {order}")


def adjusted_again(demo, plan, cells="select * from cells"):
    """The step on the demo's first grafts by period, under another plan."""
    own = "cohort = 'patients' and treatment in ('esrd', 'transplant')"
    tables = {"cells": f"adr.survival_cells where {own}", "years": "adr.report_years"}
    with duckdb.connect() as session:
        for name, table in tables.items():
            session.register(name, frame(demo.workspace, f"from {table}"))
        session.execute("""
            create schema meta;
            create table meta.step_notes (step text, n int, status text, a int, b int, message text)
        """)
        wanted = f"""
            select 'a' as analysis, 'transplant' as treatment, 'death' as outcome,
                'all' as characteristic, 'all' as level, first_year, first_year + 4 as last_year,
                day, 0 as from_day, 'survival' as measure, 1 as survival
            from unnest([1999, 2004, 2009]) as a (first_year), unnest({DAYS}) as b (day)
            where first_year = 1999 or day = 90
        """
        given = f"""
            select 'a' as analysis, 'patients' as cohort, 'survival' as measure, {plan},
                'patients' as reference_cohort, 'esrd' as reference_treatment, 1 as reference_years
        """
        relations = (session.sql(query) for query in (given, cells, wanted, "from years"))
        found = adjust_estimates(session, *relations, 5).to_pandas()
        notes = session.sql("select message from meta.step_notes where status = 'warn'").fetchall()
    return found.query("first_year == 1999").sort_values("day"), notes


@pytest.mark.parametrize(
    ("name", "where", "answer"),
    [
        ("Table I.5", "year = 2004", "hemodialysis.crude"),
        ("Table F.3", "period = '1999-2003' and level = 'female'", "graft_loss.crude"),
    ],
)
def test_crude_survival_equals_survfit(demo, name, where, answer):
    found = item(demo, name, where)
    assert_equals_r(found[["crude_percent", "crude_lower", "crude_upper"]], SCRIPT, answer)


def test_the_probability_of_failure_is_the_rest_of_survfits(demo):
    found = item(demo, "Figure 6.8", "year = 2003 and outcome = 'graft_failure'")
    rest = 100 - found[["crude_percent", "crude_upper", "crude_lower"]]
    assert_equals_r(rest, SCRIPT, "graft_failure.crude")
    assert found.follow_up.tolist() == ["1 year", "5 years", "10 years"]


@pytest.mark.parametrize(
    ("name", "where", "answer"),
    [
        ("Table I.1", "year = 2004", "esrd.adjusted"),
        ("Table F.2", "period = '2004-2008' and level = 'later'", "later_grafts.adjusted"),
    ],
)
def test_adjusted_survival_equals_coxph(demo, name, where, answer):
    assert_equals_r(item(demo, name, where).adjusted_percent, SCRIPT, answer)


def test_each_years_adjusted_rate_equals_its_own_coxph(demo):
    found = item(demo, "Figure 5.1", "year = 2005 and treatment = 'hemodialysis'", "to_day")
    assert_equals_r(found.adjusted_rate, SCRIPT, "hemodialysis.rates")
    assert set(found.adjusted_for) == {"age, sex, race, primary cause"}


def test_piecewise_survival_and_its_error_equal_rs(demo):
    plan = "'sex cause' as covariates, true as is_piecewise"
    assert_equals_r(adjusted_again(demo, plan)[0].estimate, SCRIPT, "piecewise.adjusted")
    one_kind = "from cells where treatment <> 'esrd' or (sex = 'male' and cause = 'other')"
    found, _ = adjusted_again(demo, plan, one_kind)
    assert_equals_r(found[["estimate", "std_error"]], SCRIPT, "piecewise.one")


def test_without_a_reference_population_nothing_is_adjusted(demo):
    plan = "'sex' as covariates, false as is_piecewise"
    found, ((note,),) = adjusted_again(demo, plan, "from cells where year <> 2013")
    assert found.empty
    assert "adr_reference_year" in note


def test_the_half_life_equals_rs_median(demo):
    where = "year = 1998 and treatment = 'living_donor' and outcome = 'graft_loss'"
    found = item(demo, "Table F.10", where, "year")
    assert_equals_r(found[["half_life_years", "lower", "upper"]], SCRIPT, "half_life")


def test_the_reference_population_adjusted_to_itself_keeps_its_crude_survival(demo):
    """Only nearly, since one side is a mean of Cox curves and the other is Kaplan-Meier's."""
    found = item(demo, "Table I.1", "year = 2013")
    assert found.to_day.tolist() == [90, 365]
    np.testing.assert_allclose(found.adjusted_percent, found.crude_percent, atol=0.2)


def test_periods_end_where_the_text_has_them(demo):
    for name, periods in {
        "Figure 5.3": {"2009-2013"},
        "Figure 7.7": {"2004-2008", "2009-2013"},
        "Figure 7.8": {"2004-2008", "2009-2013"},
        "Figure 7.11": {"2005-2009"},
    }.items():
        assert set(item(demo, name, "true", "period").period) == periods
    latest = item(demo, "Table I.1", "true").groupby("to_day").year.max()
    assert latest.tolist() == [2013, 2013, 2012, 2011, 2009, 2004]


def test_causes_sum_to_all_deaths_and_the_checks_pass(demo):
    deaths = item(demo, "Figure 5.3", "true", "to_day").pivot_table("events", "to_day", "outcome")
    assert deaths.shape == (12, 4)
    assert deaths.pop("death").tolist() == deaths.sum(axis=1).tolist()
    assert set(frame(demo.workspace, "from adr.survival_checks").status) == {"pass"}


@pytest.mark.parametrize("threshold", [4, 10])
def test_no_two_rows_that_the_guards_show_differ_by_a_few_events(demo, threshold):
    found = frame(demo.workspace, "from adr.survival_probabilities order by to_day").fillna(
        {"year": 0, "period": ""}
    )
    guards = found[["at_risk", "step_events"]]
    shown = found[~((guards > 0) & (guards <= threshold)).any(axis=1)]
    curve = ["analysis", "treatment", "outcome", "year", "period", "characteristic", "level"]
    steps = shown.events - shown.groupby(curve).events.shift(fill_value=0)
    assert len(steps) > 1000
    assert not steps.between(1, threshold).any()


def test_all_years_together_have_the_patients_and_events_of_the_single_years(demo):
    query = (
        "select sum(patients), sum(events) from adr.survival_probabilities where analysis = '{}' "
        "and treatment = 'living_donor' and outcome = 'graft_loss' and characteristic = 'all' "
        "and to_day = 1826"
    )
    together = rows(demo.workspace, query.format("grafts_by_group_all_years"))
    assert together == rows(demo.workspace, query.format("grafts_by_year"))
    assert together[0][1] > 100


def made_up(**deaths):
    """For each level of `age_group` and sex, its deaths on days 1, 2, ... and 20 survivors."""
    people = [
        {"age_group": age, "sex": sex, "exit_day": day, "has_event": day < 99, "patients": n}
        for sex, by_age in deaths.items()
        for age, dead in by_age.items()
        for day, n in [*((day + 1, 1) for day in range(dead)), (99, 20)]
    ]
    return pd.DataFrame(people).assign(stratum=0)


def survival(models):
    return standardise(models, np.array([0]), np.array([[0, 99]]), as_rates=False)[
        "estimate"
    ].item()


def test_an_age_group_with_no_events_is_taken_as_its_neighbour():
    cohort = made_up(male={"0-4": 30, "5-9": 4, "10-14": 0})

    def fitted(people, age):
        reference = pd.DataFrame({"age_group": [age], "patients": [1]})
        return fit_models(people, reference, ["age_group"], [99], 5)

    by_hand = fitted(cohort.replace({"10-14": "5-9"}), "5-9")
    assert (by_hand.joined, fitted(cohort, "0-4").joined) == ([], ["age_group"])
    for age in ("5-9", "10-14", "15-19"):
        assert survival(fitted(cohort, age)) == pytest.approx(survival(by_hand), rel=1e-9)
    assert survival(fitted(cohort, "0-4")) < 0.5 < survival(by_hand)


@pytest.mark.parametrize(
    ("deaths", "kept"), [(7, ["age_group", "sex"]), (6, ["age_group"]), (1, [])]
)
def test_covariates_go_from_the_last_until_each_coefficient_has_five_events(deaths, kept):
    cohort = made_up(male={"0-4": deaths, "5-9": 1}, female={"0-4": 1, "5-9": 1})
    assert fit_models(cohort, cohort, ["age_group", "sex"], [99], 5).covariates == kept


def test_a_covariate_with_no_finite_estimate_goes_whatever_its_place():
    cohort = made_up(male={"0-4": 9, "5-9": 9}, female={"0-4": 9, "5-9": 9})
    cohort["race"] = np.where(cohort.exit_day == 1, "asian", "white")
    models = fit_models(cohort, cohort, ["race", "age_group", "sex"], [99], 5)
    assert (models.covariates, models.dropped) == (["age_group", "sex"], ["race"])


def test_with_no_events_everyone_survives_and_nothing_is_adjusted_for():
    cohort = made_up(male={"0-4": 0}, female={"0-4": 0})
    models = fit_models(cohort, cohort, ["sex"], [50, 99], 5)
    assert (survival(models), models.covariates) == (1, [])
