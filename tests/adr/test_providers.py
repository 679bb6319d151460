"""The ratios of facilities against R, the simulator's known truth, and cases worked by eye."""

import json
from datetime import timedelta

import duckdb
import numpy as np
import pandas as pd
import pytest
from scipy.stats import chi2

from eskd.charts.wording import Wording
from eskd.report.disclosure.policy import Policy
from eskd.report.disclosure.protect import protect
from eskd.report.figure import make_figure
from eskd.report.shipped_pages import read_items
from eskd.simulate.truth import facility_ratio
from eskd.steps.adr.facility_fits import fit_facilities
from stats.referee import assert_equals_r
from support import connect, frame, rows, seed, step_session

OUTCOMES = ["death", "admission"]
COVARIATES = [
    "age",
    "sex",
    "race",
    "ethnicity",
    "diabetic_cause",
    "nursing_home",
    "body_mass_index",
    "conditions",
]


def ratios_of(demo, outcome):
    query = f"from adr.facility_ratios where outcome = '{outcome}' order by facility_id"
    return frame(demo.workspace, query)


@pytest.mark.parametrize("outcome", OUTCOMES)
def test_both_stages_equal_r(demo, outcome):
    own = f"where outcome = '{outcome}'"
    terms = frame(demo.workspace, f"from adr.facility_terms {own} order by position")
    for stage in (1, 2):
        fitted = terms[(terms.stage == stage) & terms.estimate.notna()]
        for column in ("estimate", "std_error"):
            assert_equals_r(fitted[column], "providers", f"{outcome}.{stage}.{column}")
    assert terms.dropna(subset="left_out").covariate.tolist() == ["nursing_home"]
    for column in ("observed", "expected"):
        assert_equals_r(ratios_of(demo, outcome)[column], "providers", f"{outcome}.{column}")
    yearly = (
        f"from adr.provider_ratios {own} and provider_type = 'all' and year <> 'all' order by year"
    )
    expected = frame(demo.workspace, yearly).expected
    assert_equals_r(expected, "providers", f"{outcome}.expected_by_year")


@pytest.mark.parametrize("outcome", OUTCOMES)
def test_expected_sums_to_observed_and_limits_are_near_the_exact_ones(demo, outcome):
    ours = ratios_of(demo, outcome)
    assert ours.expected.sum() == pytest.approx(ours.observed.sum(), rel=1e-10)
    for side, tail, count in (("lower", 0.025, ours.observed), ("upper", 0.975, ours.observed + 1)):
        exact = chi2.ppf(tail, 2 * count) / 2 / ours.expected
        np.testing.assert_allclose(ours[side], exact, rtol=0.01)


@pytest.mark.parametrize("outcome", OUTCOMES)
def test_the_ratios_find_the_good_and_bad_facilities(demo, outcome):
    ours = ratios_of(demo, outcome)
    ours["truth"] = ours.facility_id.map(facility_ratio)
    pooled = ours.groupby("truth")[["observed", "expected"]].sum()
    assert len(pooled) == 3
    # The norm is the mean of all facilities, which is not quite the simulator's 1.
    means = pooled.expected * pooled.index / np.average(pooled.index, weights=pooled.expected)
    assert (abs(pooled.observed - means) < 3 * np.sqrt(means)).all()
    good, bad, usual = ours[ours.truth < 1], ours[ours.truth > 1], ours[ours.truth == 1]
    assert good.ratio.max() < 1 < bad.ratio.median()
    assert (good.upper < 1).mean() >= 0.5
    assert (bad.lower > 1).mean() >= 0.25
    assert ((usual.lower > 1) | (usual.upper < 1)).mean() < 0.15


# As in providers.R. Ohio lacks its young and Florida its women, so both keep the nation's rates.
STATE_RATES = """
    select 'US' as country, state, sex, race, 2013 as year, age, by_state * by_sex * by_age as rate
    from (values ('CA', 'all', 0.8e0), ('NY', 'all', 0.9), ('TX', 'all', 1.3),
        ('TX', 'black', 1.95), ('OH', 'all', 2), ('FL', 'all', 2))
        as states (state, race, by_state),
        (values ('female', 1), ('male', 1.2)) as sexes (sex, by_sex),
        (values (0, 0.005), (65, 0.05)) as ages (age, by_age)
    where (state, age) <> ('OH', 0) and (state, sex) <> ('FL', 'female')
"""


def test_stage_two_with_state_death_rates_equals_r(demo):
    compiled = demo.workspace / ".eskd" / "target" / "compiled"
    (path,) = compiled.glob("*/models/adr/providers/facility_patients.sql")
    query = path.read_text(encoding="utf-8")
    query = query.replace('"warehouse"."adr"."state_life_tables"', f"({STATE_RATES})")
    with connect(demo.workspace) as connection:
        patients = connection.sql(query).arrow().read_all()
        spells = connection.sql("from adr.facility_spells where outcome = 'death'").df()
    with step_session() as session:
        table = fit_facilities(
            session,
            seed(session, "facility_covariates"),
            session.from_df(spells),
            session.from_arrow(patients),
            young_age=15,
            old_age=60,
            conditions=20,
            min_events=5,
        ).to_pandas()
    for column in ("estimate", "std_error"):
        assert_equals_r(table[column][table.stage == 2], "providers", f"state.2.{column}")
    assert_equals_r(table.groupby("facility_id").expected.sum(), "providers", "state.expected")


def test_attribution_equals_a_walk_through_the_days(demo):
    sample = "where patient_id like '%17' order by patient_id, start_date"
    periods = rows(
        demo.workspace,
        "select patient_id, start_date, end_date, modality, facility_id, first_service_date "
        f"from registry.treatment_periods join registry.patients using (patient_id) {sample}",
    )
    walked, current = {}, None
    for patient, start, end, modality, facility, first_service in periods:
        if patient != current:
            current, place, run, holder, away = patient, None, 0, None, 0
        here = None if modality in ("transplant", "lost", "discontinued", "recovered") else facility
        for day in days_from(start, end):
            place, run = here, run + 1 if here == place else 1
            away += 1
            if here and run > 60 and (day - first_service).days >= 90:
                holder, away = here, 0
            if modality in ("transplant", "lost") or away > 60:
                holder = None
            if holder:
                walked[patient, day] = holder
    columns = "patient_id, facility_id, start_date, end_date"
    ours = rows(demo.workspace, f"select {columns} from registry.facility_attribution {sample}")
    assert len(ours) > 100
    assert walked == {
        (patient, day): facility
        for patient, facility, start, end in ours
        for day in days_from(start, end)
    }


def days_from(start, end):
    return (start + timedelta(n) for n in range((end - start).days + 1))


def test_every_item_is_built_and_every_check_passes(demo):
    items = "select status from adr.catalog semi join reference.adr_providers_items using (item)"
    assert set(rows(demo.workspace, items)) == {("built",)}
    checks = dict(rows(demo.workspace, "select check_name, status from adr.provider_checks"))
    assert {name: status for name, status in checks.items() if status != "pass"} == {
        "adr_state_mortality": "not_applicable",
        "adr_state_mortality_rows": "not_applicable",
    }


def fitted(**columns):
    """The step's table and warnings, for a patient a row. What is not given is not recorded."""
    given = pd.DataFrame(columns).assign(year=2014, entry_day=90).reset_index(names="patient_id")
    blanks = dict.fromkeys([*COVARIATES, "population_death_rate", "days_since_start"])
    given = given.assign(**{name: None for name in blanks if name not in given})
    known = [*COVARIATES, "population_death_rate"]
    with step_session() as session:
        spells = session.from_df(given.drop(columns=known))
        patients = session.from_df(given[["patient_id", "year", *known]])
        table = fit_facilities(
            session,
            seed(session, "facility_covariates"),
            spells,
            patients,
            young_age=15,
            old_age=60,
            conditions=20,
            min_events=5,
        ).to_pandas()
        notes = session.sql("select message from meta.step_notes where status = 'warn'").fetchall()
    return table, notes


@pytest.mark.parametrize("outcome", OUTCOMES)
def test_with_no_covariates_events_are_shared_by_time_at_risk(outcome):
    table, warnings = fitted(
        outcome=outcome,
        facility_id=["a"] * 10 + ["b"] * 30,
        events=[1] * 10 + [0] * 30,
        exit_day=100,
        person_days=10,
        days_since_start="0-182",
    )
    assert table.expected.dropna().tolist() == pytest.approx([2.5, 7.5])
    assert (table.left_out == "not_recorded").sum() == 8 + (outcome == "death")
    assert not warnings


def test_a_term_that_the_data_cannot_support_is_named_and_a_label_stays_text():
    table, _ = fitted(
        outcome="admission",
        facility_id=["a", "a", "a", "a", "b"],
        sex=["female"] * 4 + ["male"],
        race=["white", "x0 + `y`", "rare", "white", "white"],
        events=[10, 20, 4, 16, 30],
        exit_day=100,
        person_days=10,
        days_since_start="0-182",
    )
    terms = table.set_index("level")
    assert terms.left_out[["male", "rare"]].tolist() == ["no_estimate", "too_few_events"]
    assert terms.ratio["x0 + `y`"] == pytest.approx(20 / (30 / 3))


def test_a_model_that_cannot_be_fitted_leaves_a_warning_and_no_rows():
    random = np.random.default_rng(1)
    table, warnings = fitted(
        outcome="death",
        facility_id="a",
        conditions=[
            " ".join(f"c{n}" for n in np.flatnonzero(own)) for own in random.random((400, 20)) < 0.5
        ],
        events=[1] * 14 + [0] * 386,
        exit_day=100,
        person_days=10,
    )
    assert table.empty
    assert "The model of deaths was not fitted" in warnings[0][0]


def test_the_funnel_holds_no_ratio_that_is_hidden(demo):
    with connect(demo.workspace) as connection:
        (item,) = [item for item in read_items(connection) if item.name == "Figure 8.5"]
        (data,) = protect(connection, [item], Policy(20))
    (chart,) = make_figure(data, Wording({})).charts
    points = {row["row"]: row for row in json.loads(json.dumps(chart.spec))["datasets"]["rows"]}
    ours = ratios_of(demo, "death").set_index("facility_id")
    small = ours.index[ours.observed.between(1, 20)]
    assert len(small) > 5
    assert len(points) > 5
    for facility, point in points.items():
        assert facility not in small
        assert point["value"] == pytest.approx(ours.ratio[facility], rel=1e-3)


def hidden_levels(demo, name, column, tables):
    """The levels of an item whose column is hidden, if the tables held the given rows."""
    with connect(demo.workspace) as connection:
        items = [item for item in read_items(connection) if item.table.table_name in tables]
        blanks = {table: connection.sql(f"from {table} limit 0").arrow().schema for table in tables}
    with duckdb.connect() as session:
        session.execute("create schema adr")
        for table, given in tables.items():
            session.from_arrow(blanks[table].empty_table()).create(table)
            session.register("given", pd.DataFrame(given))
            session.execute(f"insert into {table} by name from given")
        (data,) = [data for data in protect(session, items, Policy()) if data.item.name == name]
    return set(data.rows.level[data.hidden[column]])


def test_the_total_of_small_chains_does_not_give_back_a_hidden_one(demo):
    types = {"Big": 500, "small_chain": 405, "independent": 120, "hospital_based": 80}
    chains = {"Big": 500, "Middling": 400, "Tiny": 5, "no_chain": 200}
    counts = [
        {"year": 2014, "characteristic": characteristic, "level": level, "patients": patients}
        for characteristic, own in [
            ("all", {"all": 1105}),
            ("provider_type", types),
            ("chain", chains),
        ]
        for level, patients in own.items()
    ]
    tables = {"adr.provider_counts": counts}
    assert {"Tiny", "Middling"} <= hidden_levels(demo, "Table J.4", "patients", tables)


def test_the_errors_of_baseline_rates_do_not_give_back_a_hidden_one(demo):
    """A rate's standard error is 1 over the root of its admissions, and Table 8.2 has their sum."""
    own = {"outcome": "admission"}
    tables = {
        "adr.provider_ratios": [own | {"provider_type": "all", "year": "all", "observed": 145}],
        "adr.facility_terms": [
            own
            | {"stage": 2, "covariate": "baseline_rate", "level": level, "events": events}
            | {"std_error": events**-0.5}
            for level, events in {"0-182": 100, "183-364": 40, "365+": 5}.items()
        ],
    }
    assert hidden_levels(demo, "Table 8.4", "std_error", tables) == {"183-364", "365+"}
