"""An estimator's table on a user's page: known by its columns, with its small counts protected."""

import csv
import json
import re
import shutil

import duckdb
import pandas as pd
import pytest

from eskd.base.errors import InputError
from eskd.report.disclosure.policy import Policy
from eskd.report.disclosure.protect import protect
from eskd.report.own_pages import read_own_pages
from support import WORKED, frame, run_eskd

MEANS = {
    "stratum": ["large", "small"],
    "mean_days": [1200.25, 900.5],
    "lower": [1150.0, 700.0],
    "upper": [1250.5, 1101.0],
    "day": 1826,
    "patients": [502, 31],
    "events": [203, 7],
}


def shown(columns, method="rounded", **declared):
    """The table as the report would show it, if its YAML said no more than this."""
    with duckdb.connect() as warehouse:
        warehouse.from_df(pd.DataFrame(columns)).create("result")
        warehouse.execute(
            """create schema meta;
            create table meta.models (kind text, unique_id text);
            create table meta.step_notes (step text, message text);
            create table meta.results as select 'model.eskd.result' as unique_id,
                'main.result' as table_name, true as is_own, 'own.yml' as file, ? as declaration""",
            [json.dumps({"page": "Own", "title": "A result"} | declared)],
        )
        (data,) = protect(warehouse, read_own_pages(warehouse, []).items, Policy(10, method))
        return data


def test_a_page_and_a_title_are_enough():
    data = shown(MEANS)
    assert data.item.unit == "mean days free of the event, up to day 1826"
    assert (data.item.options["chart"], data.item.options["rows"]) == ("intervals", "stratum")
    assert data.rows["events"].tolist() == [205, pd.NA]
    assert data.hidden["mean_days"].tolist() == [False, True]


def test_a_further_number_needs_a_role_and_further_text_is_a_group():
    with pytest.raises(InputError, match=r"no role.*: transplants\."):
        shown({"transplants": [3, 40]} | MEANS)
    assert shown({"era": [1, 2]} | MEANS, labels=["era"]).rows["era"].tolist() == [1, 2]
    assert "sex" in shown({"sex": "male"} | MEANS).item.table.keys


def test_a_table_without_its_counts_is_refused():
    with pytest.raises(InputError, match="could not be hidden without these columns: events"):
        shown({name: values for name, values in MEANS.items() if name != "events"})
    predictions = {"time": [1.0, 2.0], "survival": [0.9, 0.8]}
    with pytest.raises(InputError, match="the table has no count"):
        shown(predictions)
    assert shown(predictions, guards=[]).item.options["chart"] == "band"


def test_a_table_that_has_its_own_roles_keeps_them():
    roles = {"labels": ["stratum", "day"], "counts": ["patients"], "estimates": ["mean_days"]}
    data = shown(MEANS, **roles, left_out=["lower", "upper", "events"])
    assert list(data.rows) == ["stratum", "day", "patients", "mean_days"]
    assert not data.item.options


def test_an_estimate_that_is_not_from_the_origin_is_not_shown():
    data = shown(MEANS | {"events": [203, 20], "is_from_origin": [True, False]}, "exact")
    assert data.rows["mean_days"].isna().tolist() == [False, True]
    assert "nobody is at risk" in data.item.table.footnote


def steady_curve():
    """Of 400 patients, one dies on every second day."""
    left = range(400, 0, -1)
    return pd.DataFrame(
        {"day": range(2, 802, 2), "at_risk": left, "events": 1, "censored": 0}
        | {"survival": [(count - 1) / 400 for count in left]}
    )


def test_a_curve_is_shown_on_the_round_days_and_not_on_those_of_exits():
    rows = shown(steady_curve(), "exact").rows.set_index("day")
    assert rows.index[:4].tolist() == [0, 30, 60, 91]
    assert rows.loc[365, ["at_risk", "survival"]].tolist() == [218, 0.545]


def test_a_curve_with_days_left_out_is_refused():
    with pytest.raises(InputError, match="some days of the curve have been left out"):
        shown(steady_curve().query("day in (366, 730)"))


def test_a_state_of_a_few_patients_is_hidden_with_the_next_smallest():
    patients = [700, 297, 3, 0, 500, 200, 100, 200]
    states = {
        "day": [0] * 4 + [365] * 4,
        "state": ["dialysis", "transplant", "recovered", "death"] * 2,
        "probability": [count / 1000 for count in patients],
        "at_risk": [1000] * 4 + [800] * 4,
        "in_state": patients,
        "events": [0] * 4 + [400, 150, 120, 200],
    }
    assert shown(states, "exact").hidden["probability"].tolist() == [0, 1, 1, 0, 0, 0, 0, 0]


def above_trend(deaths):
    expected = pd.Series([101.37, 97.81, 94.43, 91.19])
    table = pd.DataFrame({"year": range(2017, 2021), "is_baseline": [True] * 3 + [False]})
    table = table.assign(deaths=deaths, expected_deaths=expected)
    table = table.assign(lower=expected * 0.83 - 1.1, upper=expected * 1.21 + 0.7)
    return table.assign(
        excess_deaths=table["deaths"] - expected,
        excess_lower=table["deaths"] - table["upper"],
        excess_upper=table["deaths"] - table["lower"],
        excess_percent=100 * (table["deaths"] / expected - 1),
    )


def test_excess_deaths_come_from_the_rounded_count():
    last = shown(above_trend([103, 96, 94, 142])).rows.iloc[-1]
    figures = ["deaths", "excess_deaths", "excess_lower", "excess_upper", "excess_percent"]
    assert last[figures].tolist() == [140, 48.81, 28.96, 65.41, 53.53]


def test_a_small_count_in_the_baseline_hides_the_trend_that_sums_to_it():
    data = shown(above_trend([103, 9, 94, 142]), "exact")
    assert data.hidden[["expected_deaths", "excess_deaths"]].all(axis=None)


@pytest.mark.long
def test_each_question_can_be_a_model_and_reach_the_report(demo, tmp_path):
    workspace = shutil.copytree(demo.workspace, tmp_path / "demo")
    shutil.copytree(WORKED.with_name("questions"), workspace, dirs_exist_ok=True)
    run_eskd("build", workspace, "--select", "path:models/questions")
    page = (workspace / "report" / "questions.html").read_text(encoding="utf-8")
    assert len(re.findall('class="panels ', page)) == len(re.findall("CSV</a>", page)) == 17
    assert "95% prediction interval" in page

    path = workspace / "report" / "csv" / "questions-demand.csv"
    rows = list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))
    scenarios = list(dict.fromkeys(row["scenario"] for row in rows))
    assert scenarios == ["Base", "20% more transplants", "Back-test from 2009"]
    true = frame(workspace, "from demand where scenario = 'Base' and observed is not null")
    observed = [int(row["observed"]) for row in rows if row["observed"]]
    assert observed == [5 * round(count / 5) for count in true["observed"]]
