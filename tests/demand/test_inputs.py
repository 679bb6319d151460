"""Short, sparse and incomplete registries, bad arguments, and the shape of the result."""

import duckdb
import pandas as pd
import pytest

import eskd
from demand.made_up import YEARS, cells, future, steady

pytestmark = pytest.mark.filterwarnings("ignore::eskd.FitWarning")


def project(rows, scenarios=None, **options):
    return eskd.project_demand(rows, scenarios, **{"age_groups": [0], "years": 1} | options)


def test_the_table_has_the_past_each_scenario_and_the_back_test():
    table = project(steady(years=range(2010, 2025)), {"it's": {"mortality": 2}}).table
    assert " ".join(table) == "scenario is_back_test treatment year observed projected lower upper"
    assert table.observed.dtype == "Int64"
    shape = """select scenario, is_back_test, min(year), max(year), count(observed), count(upper)
        from rows where treatment = 'all' group by all order by 3"""
    assert duckdb.from_df(table).query("rows", shape).fetchall() == [
        ("Base", False, 2015, 2025, 10, 1),
        ("Back-test from 2019", True, 2020, 2024, 5, 5),
        ("it's", False, 2025, 2025, 0, 1),
    ]
    assert list(table.scenario.unique()) == ["Base", "it's", "Back-test from 2019"]


def test_part_years_are_not_read():
    is_part = (YEARS == 2015) | (YEARS == 2024)
    rows = steady(is_part_year=is_part, new_patients=200 - 150 * is_part)
    with pytest.warns(eskd.FitWarning, match="2024 is a part year"):
        result = project(rows)
    assert (result.from_year, result.recent_years) == (2023, range(2016, 2024))
    assert future(result).projected[1] == pytest.approx(1000)
    assert future(result).observed.isna().all()
    assert "The back-test had too few years for trends" in repr(result)


def test_a_late_last_year_is_noted_and_can_be_left_out():
    rows = steady(new_patients=[*[200] * 9, 120])
    assert "give from_year=2023" in repr(project(rows))
    row = future(project(rows, from_year=2023)).loc[1]
    assert (row.observed, row.projected) == (1000, pytest.approx(1000))


def test_a_short_registry_has_notes_in_place_of_trends_and_of_a_back_test():
    result = project(steady(years=YEARS[:4]))
    assert result.back_test.empty
    assert not result.table.is_back_test.any()
    assert "Note: There is no back-test" in repr(result)
    assert "Note: A trend needs 5 whole years" in repr(result)


def test_a_treatment_that_is_never_recorded_is_not_projected_as_zero():
    result = project(steady())
    assert set(result.table.treatment) == {"hemodialysis", "all"}
    assert "no time on peritoneal_dialysis or transplant" in repr(result)


def test_a_back_test_that_missed_is_noted():
    assert "outside its interval" in repr(project(steady(deaths=100)))
    assert "outside its interval" not in repr(project(steady()))


def test_a_handful_of_patients_of_unknown_age_are_projected():
    rows = cells(5, age=None, new_patients=[1, 0] * 5, deaths=[0, 1] * 5)
    row = future(project(rows)).loc[1]
    assert 0 < row.lower < 5 < row.upper < 10


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (steady(deaths=0), "No death on treatment is recorded in 2015 to 2024"),
        (steady(deaths=[0, 0, *[200] * 8]), "No death is recorded in 2015, 2016"),
        (steady(years=YEARS[:2]), "needs 3 whole calendar years, and the registry has 2"),
        (steady(years=YEARS[:1], is_part_year=True), "the registry has 0"),
        (steady().iloc[:0], "no observed time"),
    ],
)
def test_what_cannot_be_projected_is_refused(rows, message):
    with pytest.raises(eskd.FitError, match=message):
        project(rows)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"scenarios": {"transplants": 1.2}}, "a name and its factors"),
        ({"scenarios": {"a": {"transplant": 1.2}}}, "unknown factor, transplant.*transplants"),
        ({"scenarios": {"a": {"transplants": 20}}}, "Give 1.2 for 20% more"),
        ({"scenarios": {"a": {"mortality": -0.1}}}, "a number from 0"),
        ({"scenarios": {"a": {"mortality": float("nan")}}}, "a number from 0"),
        ({"scenarios": {"Base": {}}}, "another name"),
        ({"years": 2034}, "years must be a whole number from 1 to 30"),
        ({"from_year": 2025}, "from_year must be a whole number from 2015 to 2024"),
        ({"recent_years": 2}, "recent_years must be"),
        ({"trends": "no"}, "True or False"),
        ({"age_groups": [18, 65]}, "rise from 0"),
        ({"rows": steady().drop(index=4)}, "leave out no year"),
        ({"rows": steady(treatment="hd")}, "10 rows have a treatment that is none of"),
        ({"rows": pd.DataFrame({"year": [2020]})}, "or its analysis.demand_cells"),
        ({"rows": "demo"}, "Give an open warehouse"),
    ],
)
def test_bad_arguments_are_refused(options, message):
    with pytest.raises(eskd.ModelError, match=message):
        project(**{"rows": steady()} | options)


def test_a_warehouse_is_read_wherever_it_keeps_the_cells():
    with duckdb.connect() as warehouse:
        with pytest.raises(eskd.ModelError, match="Run `eskd build`"):
            project(warehouse)
        warehouse.execute("""
            create schema analysis; create schema meta;
            create table analysis.demand_cells as select 'the user''s own' as note;
            create table meta.models as select
                'model.eskd.demand_cells' as unique_id, 'analysis' as table_schema,
                'eskd_demand_cells' as table_name""")
        warehouse.from_df(steady()).create("analysis.eskd_demand_cells")
        assert future(project(warehouse)).projected[1] == pytest.approx(1000)
