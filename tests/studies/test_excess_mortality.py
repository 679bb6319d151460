"""The study of excess mortality against R, the simulator's truth and the supplement's example."""

import numpy as np
import pandas as pd
import pytest

import eskd
from eskd.steps.excess_mortality.imputing import impute_covariates
from eskd.steps.excess_mortality.models import fit_models
from stats.referee import assert_equals_r
from support import connect, frame, rows, step_session

STUDY = "excess_mortality"
COVARIATES = ["sex", "race_group", "income_quartile", "insurance", "primary_disease"]
COMPLETE = "imputation = 0 and income_quartile is not null and insurance is not null"


def run_step(step, workspace, *queries, **options):
    """A step's rows and its notes, from queries on a built warehouse."""
    with connect(workspace) as warehouse, step_session() as session:
        table = step(session, *map(warehouse.sql, queries), **options).to_pandas()
        return table, " ".join(session.sql("select message from meta.step_notes").df()["message"])


def refit(workspace, cells, covariates="true", reference_year="reference_year"):
    return run_step(
        fit_models,
        workspace,
        f"from studies.excess_model_cells where {cells}",
        f"from studies.excess_covariates where {covariates}",
        f"select first_year, last_year, {reference_year} as reference_year "
        "from studies.excess_years",
        "from reference.excess_reference_levels",
    )


def ratios(workspace, model):
    query = f"from studies.excess_ratios where model = '{model}' order by position"
    return frame(workspace, query)


def assert_model_equals_r(found, name):
    fitted = found[~found["is_reference"]]
    for column in ("estimate", "std_error"):
        assert_equals_r(fitted[column], STUDY, f"{name}.{column}")
    assert_equals_r(found["overall_p_value"].iloc[0], STUDY, f"{name}.same_trend")


def test_the_demo_builds_every_item_on_the_cohort_of_r(demo):
    statuses = f"select distinct status from studies.catalog where study = '{STUDY}'"
    assert rows(demo.workspace, statuses) == [("built",)]
    remaining = rows(demo.workspace, "select min(remaining) from studies.excess_attrition")
    assert_equals_r(remaining, STUDY, "patients")


@pytest.mark.parametrize("therapy", ["all", "dialysis", "transplant"])
def test_crude_rates_equal_r(demo, therapy):
    query = f"from studies.excess_rates where therapy = '{therapy}' order by age_position, year"
    found = frame(demo.workspace, query)
    for column in ("deaths", "excess_rate"):
        assert_equals_r(found[column], STUDY, f"{therapy}.{column}")


@pytest.mark.parametrize(
    ("name", "level", "columns"),
    [
        ("all", "all", "patients"),
        ("therapy", "transplant", "time_percent"),
        ("insurance", "missing", "time_percent"),
        ("comorbidities", "0", "time_percent"),
        ("age", "all", "lower_quartile, median, upper_quartile"),
        ("age_at_start", "all", "lower_quartile, median, upper_quartile"),
        ("follow_up_year", "all", "lower_quartile, median, upper_quartile"),
    ],
)
def test_characteristics_equal_r(demo, name, level, columns):
    found = rows(
        demo.workspace,
        f"""select {columns} from studies.excess_characteristics
        where characteristic = '{name}' and level = '{level}' and year_group <> 'all'
        order by age_position, year_position""",
    )
    assert_equals_r(found, STUDY, f"{name}.{level}")


@pytest.mark.parametrize("model", ["unadjusted", "complete_case"])
def test_models_without_imputation_equal_r(demo, model):
    assert_model_equals_r(ratios(demo.workspace, model), model)


def test_the_imputed_models_equal_r_on_patients_who_lack_nothing(demo):
    found, _ = refit(demo.workspace, COMPLETE)
    assert_model_equals_r(found[found["model"] == "adjusted"], "complete_case")
    for model in ("comorbidity", "modality"):
        assert_model_equals_r(found[found["model"] == model], model)


def test_every_table_holds_the_same_time_and_deaths(demo):
    totals = [
        rows(demo.workspace, f"select sum(person_years), sum(deaths) from studies.excess_{table}")
        for table in (
            "rates where therapy = 'all'",
            "subdivisions",
            "lexis",
            "characteristics where characteristic = 'all' and year_group = 'all'",
            "characteristics where characteristic = 'insurance' and year_group <> 'all'",
        )
    ]
    np.testing.assert_allclose(totals, [totals[0]] * len(totals), rtol=1e-12)


def test_pooled_fits_on_reduced_cells_equal_those_on_one_row_per_interval(demo):
    """The intervals are cut here, by another method than the study's, for every imputation."""
    intervals = frame(
        demo.workspace,
        """
        with cuts as (
            select distinct patient_id, therapy, birth_date, first_service_date, death_date,
                end_date, greatest(start_date, unnest([
                    make_date(y, 1, 1),
                    make_date(y, month(birth_date), 1) + (day(birth_date) - 1)::int,
                    make_date(y, month(first_service_date), 1) + (day(first_service_date) - 1)::int
                ])) as cut
            from (
                select *, unnest(range(year(start_date), year(end_date) + 1)) as y
                from studies.excess_spells where therapy in ('dialysis', 'transplant')
            )
        ), pieces as (
            select *, year(cut) as year, year(age(cut, birth_date)) as age,
                year(age(cut, first_service_date)) as since,
                lead(cut, 1, end_date + 1) over (partition by patient_id, end_date order by cut)
                    as next_cut
            from cuts where cut <= end_date
        )
        select patient_id, year - 2005 as year, (next_cut - cut) / 365.25 as years,
            years * rate as expected, coalesce(death_date = next_cut - 1, false)::int as died,
            len(list_filter([15, 25, 45, 65], lambda edge: age >= edge)) as ages,
            len(list_filter([1, 2, 3, 4, 5, 10], lambda edge: since >= edge)) as band
        from pieces join studies.excess_cohort using (patient_id)
        join analysis.population_rates using (country, sex, race, year, age)
        """,
    )
    recorded, imputed = (
        frame(demo.workspace, f"from studies.excess_{name}").set_index("patient_id")
        for name in ("cohort", "imputations")
    )
    formula = " + ".join(["C(ages) + C(band) + C(ages):year", *COVARIATES])
    pooled = eskd.pool(
        eskd.excess_hazard(
            intervals.join(
                recorded[COVARIATES].fillna(draws[COVARIATES]).astype("category"), on="patient_id"
            ),
            formula,
            events="died",
            exposure="years",
            expected="expected",
        )
        for _, draws in imputed.groupby("imputation")
    )
    wanted = pooled.coefficients.set_index("term").filter(regex=":year|^income", axis="index")
    found = ratios(demo.workspace, "adjusted").query(
        "covariate in ('year', 'income_quartile') and not is_reference"
    )
    for column in ("estimate", "std_error", "lower", "upper", "missing_information"):
        assert len(found) == len(wanted) == 8
        np.testing.assert_allclose(sorted(found[column]), sorted(wanted[column]), rtol=1e-6)


def test_the_pooled_fit_recovers_the_simulated_effects(large):
    truth = large.truth
    found = ratios(large.workspace, "modality")
    assert set(found["imputations"]) == {5}
    true_ratios = {
        "year": truth.per_calendar_year,
        "transplant": truth.transplant,
        "transplant_by_year": 0,
        ("sex", "male"): truth.male,
        ("race_group", "black"): truth.race["black"],
        ("follow_up_band", "1"): -truth.first_year,
        **{("insurance", kind): truth.insurance[kind] for kind in ("private", "none")},
        **{("income_quartile", str(q + 1)): q * truth.per_income_quartile for q in (1, 2, 3)},
        **{
            ("primary_disease", cause): truth.cause[cause] - truth.cause["glomerulonephritis"]
            for cause in ("diabetes", "hypertension")
        },
    }
    errors = {
        (row.covariate, row.therapy, row.level): (row.estimate - true_ratios[key]) / row.std_error
        for row in found.itertuples()
        for key in (row.covariate, (row.covariate, row.level))
        if key in true_ratios
    }
    assert len(errors) == 30
    assert {name: z for name, z in errors.items() if not abs(z) < 3} == {}


def test_fitted_rates_pass_through_the_crude_rate_of_2005_at_the_fitted_trend(demo):
    where = "model = 'adjusted' and age_group = '45-64'"
    fitted = frame(demo.workspace, f"from studies.excess_fitted_rates where {where}")
    fitted = fitted.set_index("year")
    trend = ratios(demo.workspace, "adjusted").query("covariate == 'year' and level == '45-64'")
    ((anchor, anchor_error),) = rows(
        demo.workspace,
        "select excess_rate, 1000 * sqrt(deaths) / person_years from studies.excess_rates "
        "where age_group = '45-64' and therapy = 'all' and year = 2005",
    )
    slope, slope_error = trend["estimate"].item(), trend["std_error"].item()
    np.testing.assert_allclose(
        fitted["fitted_rate"], anchor * np.exp(slope * (fitted.index - 2005))
    )

    random = np.random.default_rng(1)
    anchors, slopes = random.normal([anchor, slope], [anchor_error, slope_error], (100_000, 2)).T
    first, last = anchors * np.exp(-10 * slopes), anchors * np.exp(8 * slopes)
    limits = fitted.loc[1995, ["lower", "upper"]].astype(float)
    np.testing.assert_allclose(limits, np.quantile(first, [0.025, 0.975]), rtol=0.015)
    found = frame(demo.workspace, f"from studies.excess_differences where {where}").iloc[0]
    assert found["difference"] == fitted["fitted_rate"][1995] - fitted["fitted_rate"][2013]
    assert found["std_error"] == pytest.approx((first - last).std(), rel=0.01)


def test_gaps_that_were_not_imputed_stop_the_models_that_need_them(demo):
    found, notes = refit(demo.workspace, "imputation = 0 and year > 2011", reference_year=1980)
    assert set(found["model"]) == {"unadjusted", "complete_case"}
    assert "The adjusted model was not fitted. Some missing covariates were not imputed" in notes
    assert "excess_mortality_reference_year is 1980, outside the study's years" in notes


def test_one_year_on_one_therapy_has_no_trend_and_no_modality_model(demo):
    cells = "imputation = 0 and year = 2010 and therapy = 'dialysis'"
    found, _ = refit(demo.workspace, cells, "covariate = 'sex'")
    assert set(found["model"]) == {"unadjusted", "adjusted", "complete_case"}
    assert set(found["covariate"]) == {"age_group", "follow_up_band", "sex"}


def test_an_age_group_with_no_deaths_is_named_and_has_no_trend(demo):
    cells = "imputation = 0 and year > 2010 and (age_group <> '0-14' or deaths = 0)"
    found, notes = refit(demo.workspace, cells, "false")
    trends = found.query("model == 'unadjusted' and covariate == 'year'").set_index("level")
    assert list(trends.index[trends["ratio"].isna()]) == ["0-14"]
    assert "no more deaths than expected at age_group = 0-14" in notes


def test_imputation_follows_the_outcome_and_reports_unlisted_values(demo):
    """Here only those who died are uninsured, and a tenth of the values are hidden."""
    cohort = """
        select * replace (
            case when patient_id like '%7' then null when died = 1 then 'none' else 'public' end
                as insurance
        ) from studies.excess_cohort where patient_id < 'S00002000'
    """
    covariates = (
        "select * replace (7 as unlisted_patients) from studies.excess_covariates "
        "where covariate = 'insurance'"
    )
    (found, notes), (shuffled, _) = (
        run_step(impute_covariates, demo.workspace, query, covariates, imputations=2, seed=1)
        for query in (cohort, f"{cohort} order by md5(patient_id)")
    )
    pd.testing.assert_frame_equal(found, shuffled)
    assert found["patient_id"].str.endswith("7").all()
    died = found["patient_id"].map(frame(demo.workspace, cohort).set_index("patient_id")["died"])
    assert ((found["insurance"] == "none") == died).mean() > 0.95
    assert "have a payer that the seed excess_insurance_groups does not list" in notes


def test_all_ages_together_add_up_to_the_age_groups(demo):
    sums = "select year, sum(deaths), sum(person_years), sum(expected_deaths) from studies.{}"
    by_age = sums.format("excess_rates where therapy = 'all' group by year order by year")
    for bands in ("=", "<>"):
        own = f"excess_follow_up_rates where follow_up_band {bands} 'all' group by 1 order by 1"
        found = frame(demo.workspace, sums.format(own)).to_numpy(float)
        assert found == pytest.approx(frame(demo.workspace, by_age).to_numpy(float))
