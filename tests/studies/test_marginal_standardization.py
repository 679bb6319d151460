"""The study against R and the simulator's truth, and its fits on small, awkward registries."""

import re

import numpy as np
import pandas as pd
import pytest

import eskd
from eskd.simulate.files import write_registry
from eskd.simulate.truth import ControlTruth, Truth
from eskd.steps.marginal_standardization import COVARIATES, fit_cells, standardize, with_age_terms
from stats.referee import assert_equals_r
from support import ROOT, frame, rows, run_eskd, step_session

STUDY = "marginal_standardization"
each_analysis = pytest.mark.parametrize("analysis", ["all", "matched"])
each_measure = pytest.mark.parametrize("measure", ["risk", "rate"])


def table(workspace, name, order, **labels):
    where = " and ".join(f"{label} = '{value}'" for label, value in labels.items())
    return frame(workspace, f"from studies.marginal_{name} where {where} order by {order}")


@each_analysis
@each_measure
@pytest.mark.parametrize("population", ["patients", "controls"])
def test_the_models_equal_r(demo, analysis, measure, population):
    labels = {"analysis": analysis, "measure": measure, "population": population}
    ratios = table(demo.workspace, "ratios", "position", **labels).query("not is_reference")
    for column in ("estimate", "std_error"):
        assert_equals_r(ratios[column], STUDY, ".".join([*labels.values(), column]))


@each_analysis
@each_measure
@pytest.mark.parametrize("method", ["crude", "standardized"])
def test_mortality_and_its_comparisons_equal_r(demo, analysis, measure, method):
    labels = {"analysis": analysis, "measure": measure, "method": method}
    for name, label, value in [
        ("mortality", "population", "patients"),
        ("mortality", "population", "controls"),
        ("comparisons", "comparison", "ratio"),
        ("comparisons", "comparison", "difference"),
    ]:
        ours = table(demo.workspace, name, "year_group", **labels, **{label: value})
        answer = ".".join([*labels.values(), value])
        assert_equals_r(ours[["estimate", "lower", "upper"]], STUDY, answer)


def test_the_standard_population_and_the_unmatched_equal_r(demo):
    found = table(
        demo.workspace, "characteristics", "position", population="standard", year_group="all"
    )
    shares = found.loc[found["level"].isin(["male", "yes"]), "percentage"]
    assert_equals_r([*found.loc[0, ["patients", "mean_age", "sd_age"]], *shares], STUDY, "standard")
    *groups, (total,) = rows(
        demo.workspace, "select unmatched from studies.marginal_matching order by year_group"
    )
    assert_equals_r(groups, STUDY, "unmatched")
    assert total == np.sum(groups)


def test_attrition_runs_from_everyone_to_those_in_the_risks(demo):
    for population, source in [
        ("patients", "registry.patients"),
        ("controls", "staging.stg_controls"),
    ]:
        left = table(demo.workspace, "attrition", "step", cohort=population)["remaining"]
        crude = table(
            demo.workspace, "mortality", "1", analysis="all", population=population, method="crude"
        )
        assert [(left.iloc[0],)] == rows(demo.workspace, f"select count(*) from {source}")
        assert list(left.iloc[-2:]) == list(crude.groupby("measure")["patients"].sum())


def test_the_catalogue_says_what_a_registry_can_build(demo, worked):
    query = f"select item, status, needs from studies.catalog where study = '{STUDY}'"
    assert set(frame(demo.workspace, query)["status"]) == {"built"}
    needs = frame(worked, query).set_index("item")["needs"]
    assert pd.isna(needs[f"{STUDY} Table S6"])
    assert needs[f"{STUDY} Figure S7"] == "controls with a death_date"


def test_the_seed_groups_every_condition_that_the_usrds_connector_writes():
    sql = (ROOT / "analysis_py/eskd/connectors/usrds/comorbidities.sql").read_text()
    written = set(re.findall(r"(?:\)|'yes') as (\w+)", sql)) - {"recorded_date"}
    seed = pd.read_csv(ROOT / "seeds/studies" / STUDY / "marginal_condition_groups.csv")
    assert len(written) > 20
    assert written <= set(seed["condition"])


def test_the_controls_effects_and_standardised_mortality_are_recovered(large):
    truth, labels = ControlTruth(), {"analysis": "all", "population": "controls"}
    ratios = table(large.workspace, "ratios", "position", measure="rate", **labels)
    ratios = ratios.query("not is_reference").set_index("covariate")
    effects = {
        "age": truth.per_year_of_age,
        "age_squared": truth.per_year_of_age_squared,
        "sex": truth.male,
        **truth.comorbidity,
    }
    for name, effect in effects.items():
        assert abs(ratios.loc[name, "estimate"] - effect) < 3 * ratios.loc[name, "std_error"], name

    people = frame(large.workspace, "from studies.marginal_standard_population")
    terms = (people[list(COVARIATES)].isin(["male", "yes"])).assign(
        age=people["age"] - 60, age_squared=(people["age"] - 60) ** 2
    )
    hazards = truth.rate * np.exp(sum(terms[name] * effect for name, effect in effects.items()))
    risks = table(
        large.workspace, "mortality", "year_group", measure="risk", method="standardized", **labels
    )
    assert len(risks) >= 4
    for row in risks.itertuples():
        years = np.arange(row.first_year, row.last_year + 1)
        trend = np.exp(truth.per_calendar_year * (years - 2000))
        expected = 100 * np.mean(1 - np.exp(-3 * np.outer(hazards, trend)))
        assert abs(row.estimate - expected) < 3 * row.std_error, row.year_group


@pytest.mark.long
def test_the_patients_effects_are_recovered_where_the_model_is_true(tmp_path):
    """All deaths are excess deaths here, and depend on nothing that the model leaves out."""
    unseen = ("transplant", "first_year", "after_cancer", "per_income_quartile")
    truth = Truth(
        population_weight=0,
        **dict.fromkeys(unseen, 0),
        **{
            name: dict.fromkeys(getattr(Truth(), name), 0)
            for name in ("race", "cause", "insurance")
        },
    )
    write_registry(
        tmp_path / "data", patients=20_000, seed=4, file_format="parquet", truth=truth, claims=False
    )
    run_eskd("build", tmp_path, "--select", "+marginal_ratios", "--no-report")
    labels = {"analysis": "all", "measure": "rate", "population": "patients"}
    ratios = table(tmp_path, "ratios", "position", **labels).query("not is_reference")
    effects = {"age": truth.per_year_of_age, "age_squared": 0, "sex": truth.male}
    for name, effect in (effects | truth.comorbidity).items():
        (row,) = ratios[ratios.covariate == name].itertuples()
        assert abs(row.estimate - effect) < 3 * row.std_error, name


def people(population, size=600, seed=1, **columns):
    """One row per person, in the shape of marginal_cells."""
    rng = np.random.default_rng(seed)
    drawn = pd.DataFrame(
        {
            "year_group": rng.choice(["2000", "2001"], size),
            "age": rng.choice([40, 50, 60, 70], size),
            "sex": rng.choice(["female", "male"], size),
            **{name: rng.choice(["no", "yes"], size) for name in COVARIATES[2:]},
            "deaths": rng.binomial(1, 0.3, size),
            "units": rng.uniform(0.5, 1, size),
        }
    ).assign(analysis="all", measure="risk", population=population, **columns)
    return drawn.assign(death_units=drawn.deaths * drawn.units, squared_units=drawn.units**2)


def run(*populations, condition_group="none", excluded_by="outside_years"):
    """The standardised table and its notes. The first population is the standard."""
    session = step_session()
    cells = pd.concat(populations)
    result = standardize(
        session,
        cells=session.from_df(pd.concat([cells, cells.assign(measure="rate")])),
        central_age=60,
        min_events=5,
        standard=session.from_df(populations[0]),
        covariates=session.sql(
            "select 'patients' population, 'age' covariate, 1 as position, true is_used, '' reason"
        ),
        conditions=session.sql(
            f"select 'gout' as condition, '{condition_group}' comorbidity_group"
        ),
        entrants=session.sql(f"select '{excluded_by}' as excluded_by"),
    )
    warnings = session.sql("select message from meta.step_notes where status = 'warn'").fetchall()
    return result.to_pandas().query("measure == 'risk'"), " ".join(text for (text,) in warnings)


def test_cells_give_the_robust_errors_of_one_row_per_person():
    everyone = people("patients")
    sums = ["deaths", "units", "death_units", "squared_units"]
    cells = everyone.groupby(["year_group", "age", "sex"], as_index=False)[sums].sum()
    formula = "year_group + I(age - 60) + I((age - 60) ** 2) + sex"
    direct = eskd.poisson(everyone, formula, events="deaths", exposure="units", robust=True)
    np.testing.assert_allclose(
        fit_cells(with_age_terms(cells, 60), ["age", "sex"]).covariance, direct.covariance, 1e-7
    )


def test_the_patients_figures_do_not_depend_on_the_controls():
    alone, warnings = run(people("patients"))
    assert (len(alone), warnings) == (2, "")
    both, _ = run(people("patients"), people("controls", seed=2, diabetes=None))
    own = both.query("population == 'patients' and method == 'standardized'")
    np.testing.assert_allclose(own["estimate"], alone["estimate"])

    lacking, _ = run(people("patients", diabetes=None))
    shared = both.query("method == 'standardized_as_controls'")
    np.testing.assert_allclose(shared["estimate"], lacking["estimate"])
    assert set(shared["adjusted_for"]) == {"age, sex, vascular, non_vascular"}
    assert set(both.query("population == 'controls'")["adjusted_for"]) == set(shared.adjusted_for)


@pytest.mark.parametrize(
    ("columns", "year_groups", "warning"),
    [
        ({"year_group": "2001"}, ["2001"], "no controls to compare with in 2000"),
        ({"deaths": lambda d: d.deaths * (d.year_group == "2001")}, ["2001"], "standardise 2000"),
        ({"deaths": 0}, [], "was not fitted"),
        ({"size": 2}, [], "was not fitted"),
        ({"sex": "male"}, [], "Nobody in it has sex = female"),
        ({"age": lambda d: d.age + 10}, ["2000", "2001"], "lies outside its ages"),
    ],
)
def test_controls_that_cannot_stand_for_the_standard_are_named(columns, year_groups, warning):
    found, warnings = run(people("patients"), people("controls", seed=2, **columns))
    assert list(found.query("population == 'controls'")["year_group"]) == year_groups
    assert len(found.query("population == 'patients'")) == 2
    assert warning in warnings


def test_unknown_conditions_and_clashing_ids_are_reported():
    _, warnings = run(people("patients"), condition_group="unknown", excluded_by="shared_id")
    assert "lacks 1 of the conditions' names" in warnings
    assert "1 of the controls are left out" in warnings
