"""The transitions and the projection of the demo agree with its other tables."""

import pytest

import eskd

pytestmark = pytest.mark.filterwarnings("ignore::eskd.FitWarning")

DAYS = [365, 1826, 3652]


def survival_both_ways(demo, condition):
    """Of those in follow_up who meet the condition: from the transitions, and by Kaplan-Meier."""
    with eskd.connect(demo.workspace) as warehouse:
        warehouse.execute(f"""create temp view cohort as
            select patient_id, 1 as stratum, entry_day, exit_day, died as outcome
            from analysis.follow_up where {condition}""")
        fit = eskd.multi_state(
            warehouse.sql("from analysis.transitions semi join cohort using (patient_id)"),
            id="patient_id",
            entry="entry_day",
            time="exit_day",
            state="state",
            next_state="next_state",
        )
        curve = warehouse.sql("from kaplan_meier('cohort') order by day").df().set_index("day")
    dead = fit.probabilities(DAYS).query("state == 'death'").probability.to_numpy()
    return 1 - dead, curve.reindex(DAYS, method="ffill")


def test_with_no_censoring_the_transitions_give_the_kaplan_meier_curve(demo):
    alive, curve = survival_both_ways(demo, f"died = 1 or exit_day > {DAYS[-1]}")
    assert alive == pytest.approx(curve.survival.to_numpy(), rel=1e-10)


def test_with_censoring_they_are_within_its_confidence_interval(demo):
    """They differ since only one of them knows the treatments of those who were censored."""
    alive, curve = survival_both_ways(demo, "true")
    assert ((curve.lower < alive) & (alive < curve.upper)).all()


def test_the_projection_starts_from_the_yearly_counts(demo):
    with eskd.connect(demo.workspace) as warehouse:
        result = eskd.project_demand(warehouse, years=1)
        counts = warehouse.sql("""select year, number from analysis.yearly_counts
            where measure = 'on_treatment' and year >= 2005 order by year""").fetchall()
    past = result.table.query("scenario == 'Base' and treatment == 'all'").dropna(subset="observed")
    assert list(zip(past.year, past.observed, strict=True)) == counts
    assert result.back_test.percent_error.abs().max() < 10
