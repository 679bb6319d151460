"""The projection, on made-up registries whose future is worked out here or by R."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import eskd
from demand.made_up import YEARS, cells, future, margin, steady
from stats.referee import assert_equals_r, r_answer

pytestmark = pytest.mark.filterwarnings("ignore::eskd.FitWarning")

TREATMENTS = ["hemodialysis", "peritoneal_dialysis", "transplant"]
EXITS = [*(f"to_{name}" for name in TREATMENTS), "deaths", "departures"]
Z = stats.norm.ppf(0.975)


def project(rows, scenarios=None, **options):
    return eskd.project_demand(rows, scenarios, **{"age_groups": [0], "years": 2} | options)


@pytest.fixture(scope="module")
def changing():
    """The registry of reference/demand.R."""
    time = YEARS - 2024
    events = [[0, 90, 250, 800, 30], [130, 0, 60, 100, 12], [110, 15, 0, 70, 20]]
    trends = [[0, 1, 2, -3, 0], [-1, 0, 2, -2, 1], [-2, 1, 0, -1, 3]]
    new = [1100 + 20 * time, 150 - 5 * time, 60 + 2 * time]
    rows = []
    for place, patients in enumerate([4000, 600, 2500]):
        counts = np.round(events[place] * np.exp(np.outer(time, trends[place]) / 100))
        exits = dict(zip(EXITS, counts.T, strict=True))
        rows.append(cells(patients, treatment=TREATMENTS[place], new_patients=new[place], **exits))
    return pd.concat(rows)


def test_numbers_and_standard_errors_equal_those_of_r(changing):
    result = project(changing, {"both": {"transplants": 1.2, "mortality": 0.9}}, years=10)
    table = result.table[result.table.year.isin([2025, 2029, 2034])].set_index("scenario")
    assert_equals_r(table.projected["Base"], "demand", "projected")
    assert_equals_r(table.projected["both"], "demand", "scenario")
    # Our derivatives are by Simpson's rule.
    errors = margin(table.loc["Base"]) / Z
    np.testing.assert_allclose(errors, r_answer("demand", "std_error"), rtol=1e-4)


def test_the_back_test_is_the_projection_of_a_registry_that_ends_five_years_earlier(changing):
    result = project(changing.sample(frac=1, random_state=1))
    earlier = project(changing[changing.year <= 2019], years=5).table.dropna(subset="projected")
    columns = ["treatment", "year", "projected", "lower", "upper"]
    tested = result.back_test
    pd.testing.assert_frame_equal(
        tested[columns], earlier[columns].reset_index(drop=True), check_exact=True
    )
    assert tested.observed.tolist() == np.repeat([4000, 600, 2500, 7100], 5).tolist()
    last = tested.iloc[-1]
    assert last.percent_error == pytest.approx(100 * (last.projected / 7100 - 1))
    assert last.is_covered == (last.lower <= 7100 <= last.upper)
    assert "Back-test from 2019, against what happened" in repr(result)


def test_the_interval_holds_chance_and_the_errors_of_the_rate_and_of_incidence():
    row = future(project(steady(), trends=False)).loc[1]
    stays, of_entrant = np.exp(-0.2), (1 - np.exp(-0.2)) / 0.2
    chance = 1000 * stays * (1 - stays) + 200 * of_entrant
    # The rate and the incidence each rest on 2,000 events. Their effects are equal and opposite.
    errors = 2 * (200 * of_entrant) ** 2 / 2000
    assert row.projected == pytest.approx(1000)
    assert margin(row) == pytest.approx(Z * np.sqrt(chance + errors), rel=1e-5)


def test_variation_beyond_chance_widens_the_interval():
    swing = np.tile([60, -60], 5)
    quiet, varied, offset = (
        margin(future(project(steady(**columns), trends=False)).loc[1])
        for columns in (
            {},
            {"deaths": 200 + swing},
            {"deaths": 200 + swing, "new_patients": 200 + swing},
        )
    )
    dispersion = 10 * 60**2 / (9 * (200 + 200))
    widening = np.sqrt(1 + (stats.t.ppf(0.975, 9) / Z) ** 2 * (dispersion - 1))
    assert varied == pytest.approx(quiet * widening, rel=1e-4)
    assert offset == pytest.approx(quiet)


def test_patients_meet_the_rates_of_the_ages_that_they_reach():
    def rate(age):
        return 0.1 * np.exp(0.05 * (age - 60))

    rows = pd.concat(cells(age=age, deaths=1000 * rate(age)) for age in range(50, 80))
    rows = pd.concat([rows, cells(age=np.nan, deaths=300)])
    result = project(rows, age_groups=[0, 53, 55], trends=False)
    found = result.by_age.query("treatment == 'all' and year == 2026").set_index("age_group")
    # Those of 50 reach 52, and those of 51 and 52 pass into the next group.
    left = {age: 1000 * np.exp(-rate(age + 1) - rate(age + 2)) for age in (50, 51, 52)}
    assert found.projected[["0-52", "53-54", "missing"]].tolist() == pytest.approx(
        [left[50], left[51] + left[52], 1000 * np.exp(-0.6)]
    )
    assert found.projected.sum() == pytest.approx(future(result).projected[2])
    assert any("unknown age do not age" in note for note in result.notes)


def test_new_patients_meet_the_higher_rate_of_their_first_year():
    rows = pd.concat(
        [
            cells(100, years_since_start=0, new_patients=200, deaths=50),
            cells(1000, deaths=100),
        ]
    )
    first_year = 200 * (1 - np.exp(-0.5)) / 0.5
    wanted = [1100 * np.exp(-0.1) + first_year]
    wanted.append(wanted[0] * np.exp(-0.1) + first_year)
    assert future(project(rows)).projected.tolist() == pytest.approx(wanted)


def test_a_share_moves_new_patients_between_treatments_and_never_passes_the_whole():
    rows = pd.concat(
        cells(5 * new, treatment=name, new_patients=new, deaths=new)
        for name, new in zip(TREATMENTS, [160, 20, 20], strict=True)
    )
    wanted = {
        "incidence": (1.5, [240, 30, 30]),
        "peritoneal_share": (10, [0, 180, 20]),
        "transplants": (1.9, [144, 18, 38]),
    }
    result = project(rows, {name: {name: factor} for name, (factor, _) in wanted.items()}, years=1)
    for name, (_, new) in wanted.items():
        numbers = np.exp(-0.2) * np.array([800, 100, 100]) + 5 * (1 - np.exp(-0.2)) * np.array(new)
        found = [future(result, treatment, name).projected[1] for treatment in TREATMENTS]
        assert found == pytest.approx(numbers)


def test_those_on_treatment_at_the_opening_are_not_expected_every_year():
    rows = steady(arrivals=[1000, *[40] * 9], departures=40)
    result = project(rows, {"no new patients": {"incidence": 0}})
    assert future(result).projected.tolist() == pytest.approx([1000, 1000])
    left = 1000 * np.exp(-0.24) + 40 * (1 - np.exp(-0.24)) / 0.24
    assert future(result, scenario="no new patients").projected[1] == pytest.approx(left)
    assert not any("opened in" in note for note in result.notes)


def test_a_collapse_of_incidence_never_gives_a_negative_number():
    rows = future(project(steady(new_patients=[900, 600, *[0] * 8])))
    assert rows.projected.tolist() == pytest.approx(1000 * np.exp([-0.2, -0.4]))
    assert ((rows.lower < rows.projected) & (rows.projected < rows.upper)).all()


def test_a_scenario_that_changes_nothing_equals_the_base(changing):
    table = project(changing, {"same": {"transplants": 1.0}}).table.dropna(subset="projected")
    base, same = (table.query(f"scenario == '{name}'")["projected"] for name in ("Base", "same"))
    assert same.tolist() == base.tolist() != []
