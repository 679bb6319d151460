"""`eskd.plot` on the SQL estimators' tables."""

import pandas as pd
import pytest

import eskd
from eskd.results.kinds import kinds
from eskd.results.steps import on_days
from estimators.calls import CALLS, INPUTS, call
from support import AWKWARD_LABELS

NOT_DRAWN = {"lexis_split", "split_at_changes", "chi_square_tail"}
# Two groups of 40, who leave every 20 days. Every second one dies.
STEADY = """
    select stratum, 0 as entry_day, 20 * id as exit_day, id % 2 as outcome
    from range(1, 41) as ids (id), unnest(['a', 'b']) as strata (stratum)"""


def drawn(picture, name="rows"):
    datasets = picture.to_dict(validate=False)["datasets"]
    tables = [pd.DataFrame(rows) for key, rows in datasets.items() if key.startswith(f"{name}_")]
    return pd.concat(tables, ignore_index=True) if tables else None


@pytest.mark.parametrize("name", sorted(CALLS.keys() - NOT_DRAWN))
def test_each_estimator_is_drawn_with_its_own_figures(ask, name):
    kept = {
        "rate_per": "events, person_years, population",
        "standardised_ratio": "observed, expected",
    }
    columns = next((own for start, own in kept.items() if name.startswith(start)), None)
    cells = {"cells": f"select stratum, category, {columns} from ({INPUTS['cells']})"}
    table = ask(f"from {call(name)}", **INPUTS | (cells if columns else {}))
    values = drawn(eskd.plot(table))["value"].dropna()
    figures = table.select_dtypes("number").astype(float)
    if name == "log_rank":
        figures["ratio"] = table["observed"] / table["expected"]
    # A curve starts at 0 or 1.
    assert any({*values} - {0, 1} == {*figures[c].dropna()} - {0, 1} != set() for c in figures)


def test_a_curve_starts_at_one_and_has_the_numbers_at_risk(ask):
    picture = eskd.plot(ask("from kaplan_meier('cohort')", cohort=STEADY))
    first = drawn(picture).query("series == 'A'").iloc[:2]
    assert first["value"].tolist() == pytest.approx([1, 39 / 40])
    # The ticks are on days 0, 182, 365, 547 and 730.
    assert drawn(picture, "risk").query("series == 'A'")["count"].tolist() == [
        *("40", "31", "22", "13", "4")
    ]


def test_numbers_at_risk_are_not_guessed_after_late_entry_or_from_part_of_a_curve(ask):
    late = f"select * replace (greatest(exit_day - 300, 0) as entry_day) from ({STEADY})"
    assert drawn(eskd.plot(ask("from kaplan_meier('cohort')", cohort=late)), "risk") is None
    part = eskd.plot(ask("from kaplan_meier('cohort') where day > 300", cohort=STEADY))
    assert drawn(part, "risk") is None
    assert drawn(part)["x"].min() == pytest.approx(320 / 365.25)


@pytest.mark.parametrize("entry", ["0", "if(patient_id % 4 = 0, exit_day // 2, 0)"])
def test_a_curve_read_between_its_rows_is_that_of_the_chosen_days(ask, entry):
    cohort = f"select * replace ({entry} as entry_day) from ({INPUTS['cohort']})"
    curve, days = ask("from kaplan_meier('cohort')", cohort=cohort), list(range(1, 880, 7))
    read = on_days(kinds()["survival"], "curve", ["stratum"], list(curve), days)
    ours = ask(f"from ({read}) order by stratum, day", curve=curve)
    theirs = ask(f"from kaplan_meier_at('cohort', {days}) where survival is not null")
    assert ours["survival"].tolist() == theirs["survival"].tolist()
    is_known = ours["at_risk"].notna()
    assert is_known.all() == (entry == "0")
    assert ours["at_risk"][is_known].tolist() == theirs["at_risk"][is_known].tolist()


def test_a_few_days_are_points_and_a_curve_with_a_gap_says_so(ask):
    late = f"select * replace (10 as entry_day) from ({STEADY})"
    picture = eskd.plot(ask("from kaplan_meier_at('cohort', [100, 400])", cohort=late))
    assert set(drawn(picture)["x"]) == {100, 400}
    assert "nobody at risk" in str(picture.to_dict(validate=False))


@pytest.mark.parametrize("strata", [("a", "b"), (1, 2), ("no_diabetes", "No diabetes")])
def test_groups_that_share_no_exit_day_keep_their_own_curves(ask, strata):
    cohort = pd.DataFrame({"stratum": [*strata] * 20, "exit_day": range(1, 41)})
    table = ask("from kaplan_meier('cohort')", cohort=cohort.assign(entry_day=0, outcome=1))
    curves = drawn(eskd.plot(table)).groupby("series")["value"]
    assert [values.is_monotonic_decreasing for _, values in curves] == [True, True]


@pytest.mark.parametrize(
    "labels", ["", "id as hospital,", "id % 2 = 0 as north, 'H' || id as name,"]
)
def test_the_centres_of_a_stratum_share_one_funnel(ask, labels):
    counts = f"select {labels} 1 as stratum, 20 + id as observed, 9.5 * id as expected"
    table = ask("from funnel_limits('counts')", counts=f"{counts} from range(1, 7) as ids (id)")
    assert len(eskd.plot(table).to_dict(validate=False)["datasets"]["rows_0"]) == 6


def test_one_day_and_a_curve_with_no_events_are_drawn(ask):
    on_day = eskd.plot(ask("from kaplan_meier_at('cohort', [20])", cohort=STEADY))
    assert drawn(on_day)["value"].tolist() == [39 / 40] * 2
    alive = f"select * replace (0 as outcome) from ({STEADY})"
    assert set(drawn(eskd.plot(ask("from kaplan_meier('cohort')", cohort=alive)))["value"]) == {1}


def test_labels_stay_text_and_the_picture_needs_no_network(ask, tmp_path):
    table = ask("from kaplan_meier('cohort')", cohort=STEADY)
    table["stratum"] = table["stratum"].map({"a": AWKWARD_LABELS["black"], "b": None})
    picture = eskd.plot(table, title="<b>{{ 1 }}")
    svg = picture._repr_mimebundle_()["image/svg+xml"]
    assert "<img" not in svg
    assert all(text in svg for text in ("&lt;/script&gt;", "&lt;b&gt;{{ 1 }}", "(Missing)"))
    picture.save(tmp_path / "figure.html")
    page = (tmp_path / "figure.html").read_text(encoding="utf-8")
    assert 'src="http' not in page
    assert AWKWARD_LABELS["black"] not in page


@pytest.mark.parametrize(
    ("columns", "options", "message"),
    [
        ("stratum, at_risk", {}, "No estimator gives a table of these columns: stratum, at_risk"),
        ("day, survival", {}, "Some rows would cover one another"),
        ("*", {"series": "strata"}, "There is no column strata. Did you mean stratum"),
        ("*", {"chart": "pie"}, "There is no chart pie"),
        ("*", {"colour": "red"}, "plot has no option colour"),
        ("*", {"y": "stratum"}, "stratum must hold numbers"),
    ],
)
def test_what_cannot_be_drawn_is_explained(ask, columns, options, message):
    table = ask(f"select {columns} from kaplan_meier('cohort')", cohort=STEADY)
    with pytest.raises(eskd.ModelError, match=message):
        eskd.plot(table, **options)
