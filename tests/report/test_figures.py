"""What the charts hold and what they leave out, on rows that can be checked by eye."""

import json
from dataclasses import replace

import altair as alt
import pytest

from eskd.charts.wording import Wording
from eskd.report.catalog import Pooling
from eskd.report.figure import make_figure
from report.made_up import protected

SAY = Wording({})
UNFAIR = "too many of the values are hidden for the rest to give a fair picture"


def by_year(chart="trend", value="rate", years=range(2001, 2020), options=None, **series):
    rows = [
        {"group": name, "year": year, value: own}
        for name, values in series.items()
        for year, own in zip(years, values, strict=False)
        if own != "absent"
    ]
    placed = {"chart": chart, "x": "year", "y": value, "series": "group"}
    return protected(rows, {"keys": "group year", "estimates": value}, placed | (options or {}))


def by_level(chart, unit="percent", **panels):
    rows = [
        {"outcome": name, "level": level, "share": value}
        for name, values in panels.items()
        for level, value in zip("ABC", values, strict=False)
    ]
    options = {"chart": chart, "x": "share", "rows": "level", "panel": "outcome"}
    return protected(rows, {"keys": "outcome level", "estimates": "share"}, options, unit=unit)


def over_days(chart, **series):
    rows = [
        {"event": name, "day": round(365.25 * year), "estimate": value, "at_risk": 100}
        for name, values in series.items()
        for year, value in enumerate(values)
    ]
    layout = {"keys": "event day", "counts": "at_risk", "estimates": "estimate", "shape": "curve"}
    return protected(rows, layout, {"chart": chart, "y": "estimate", "series": "event"})


def facilities(**ratios):
    rows = [
        {"id": f"F{n}", "facility_name": f"{name} Unit", "expected": 25.0, "ratio": ratio}
        for n, (name, ratio) in enumerate(ratios.items())
    ]
    layout = {"keys": "id", "notes": "facility_name", "estimates": "expected ratio"}
    return protected(rows, layout, {"chart": "funnel", "x": "expected", "y": "ratio", "rows": "id"})


def only_chart(data, **more):
    (chart,) = make_figure(data, SAY, **more).charts
    return chart


def points(chart, *fields):
    return [tuple(row.get(name) for name in fields) for row in chart.spec["datasets"]["rows"]]


def marks(chart):
    return [layer["mark"] for layer in chart.spec["layer"]]


def colours(chart):
    scale = chart.spec["layer"][-1]["encoding"]["color"]["scale"]
    return dict(zip(scale["domain"], scale["range"], strict=False))


@pytest.mark.parametrize(
    ("gap", "words"), [("*", "Hidden"), (None, "Not available"), ("absent", "No value")]
)
def test_a_line_breaks_at_a_year_without_a_value_and_nothing_is_drawn_for_it(gap, words):
    chart = only_chart(by_year(a=[5, 6, gap, 7, 8]))
    runs = dict(points(chart, "x", "run"))
    assert list(runs) == [2001, 2002, 2004, 2005]
    assert runs[2001] == runs[2002] != runs[2004] == runs[2005]
    assert "text" not in [mark["type"] for mark in marks(chart)]
    assert chart.gaps == f"{words}: 2003."


@pytest.mark.parametrize(
    ("values", "reason"),
    [
        (["*", "*", "*"], "the values are hidden, to protect small counts"),
        ([0, "*", 0, 0], "the values that are not hidden are all zero"),
        ([0, 0, 0, 0, "*", "*", "*", 9, 9], UNFAIR),
        ([9, "*", 9, "*", 9, "*", 9], UNFAIR),
        (["*", 9], UNFAIR),
        ([None, None], "the values are not available"),
    ],
)
def test_a_series_that_would_mislead_is_named_and_not_drawn(values, reason):
    figure = make_figure(by_year(common=[5] * 9, rare=values), SAY)
    assert set(points(figure.charts[0], "series")) == {("Common",)}
    assert figure.notes == [f"Not drawn, because {reason}: Rare."]


def test_a_series_is_drawn_if_only_its_first_years_are_hidden_or_it_is_truly_zero():
    chart = only_chart(by_year(late=["*", "*", "*", 7, 8, 9], none=[0] * 6))
    assert set(points(chart, "series")) == {("Late",), ("None",)}
    assert chart.gaps == "Hidden: 2001 to 2003 (Late)."


@pytest.mark.parametrize(
    ("values", "reason"),
    [
        ([100], "there is only a single point in time"),
        ([0, 0], "every value is zero"),
        ([None, None], "the values are not available"),
    ],
)
def test_a_figure_that_is_not_drawn_gives_its_own_reason(values, reason):
    figure = make_figure(by_year(a=values), SAY)
    assert (figure.charts, figure.notes) == ([], [f"No figure is drawn, because {reason}."])


@pytest.mark.parametrize(
    ("deaths", "reason"),
    [
        (100, "the values could not be adjusted"),
        (0, "there were no events from which to make an estimate"),
    ],
)
def test_a_rate_that_cannot_be_adjusted_is_not_blamed_on_small_counts(deaths, reason):
    rows = {"year": [2001, 2002], "deaths": deaths, "adjusted_rate": None}
    layout = {"keys": "year", "counts": "deaths", "estimates": "adjusted_rate"}
    data = protected(rows, layout, {"chart": "trend", "x": "year", "y": "adjusted_rate"})
    assert make_figure(data, SAY).notes == [f"No figure is drawn, because {reason}."]


def test_zeros_are_not_drawn_alone_when_the_other_groups_were_set_aside():
    whole = by_level("intervals", infection=[0, "*", 0])
    figure = make_figure(whole.only(~whole.hidden.share), SAY, whole=whole)
    assert figure.notes == [
        "No figure is drawn, because the values that are not hidden are all zero."
    ]


@pytest.mark.parametrize(("column", "value"), [("excess_rate", -0.1), ("percent_alive", 100)])
def test_values_without_events_are_not_drawn_alone_though_they_are_not_zero(column, value):
    deaths = 0 if value < 0 else None
    rows = {"year": [1, 2, 3], "deaths": [deaths, deaths, "*"], column: [value, value, "*"]}
    layout = {"keys": "year", "counts": "deaths", "estimates": column}
    figure = make_figure(protected(rows, layout, {"chart": "trend", "x": "year", "y": column}), SAY)
    assert figure.charts == []
    assert figure.notes[0].endswith("not hidden are those without a single event.")


def test_hidden_years_count_against_a_series_even_if_its_table_does_without_them():
    whole = by_year(a=[9, "*", 9, "*", 9, "*", 9])
    figure = make_figure(whole.only(~whole.hidden.rate), SAY, whole=whole)
    assert figure.notes == [f"No figure is drawn, because {UNFAIR}."]


def test_each_panel_that_is_left_out_is_named():
    data = by_level("bars", alive=[80, 70], died=["*", "*"], left=[5, 6], moved=[7, 8])
    data.item.options["panels"] = "2"
    figure = make_figure(data, SAY)
    assert [chart.title for chart in figure.charts] == ["Alive", "Left"]
    assert figure.notes == [
        "Not drawn, because the values are hidden, to protect small counts: Died. "
        "Not drawn, because the figure has room for 2 panels: Moved.",
    ]


@pytest.mark.parametrize("chart", ["bars", "intervals", "forest"])
def test_a_row_without_a_value_says_why_in_words(chart):
    drawn = only_chart(by_level(chart, a=[2, "*", None]))
    assert points(drawn, "value", "absence") == [
        (2, None),
        (None, "hidden"),
        (None, "not available"),
    ]
    assert drawn.spec["layer"][-1]["encoding"]["text"]["field"] == "absence"


def test_a_column_without_a_value_is_not_left_to_look_like_a_zero():
    chart = only_chart(by_year("columns", a=[20, "*", 30, "absent", 40]))
    assert {x: why for x, why in points(chart, "x", "absence") if why} == {
        2002: "hidden",
        2004: "no value",
    }


@pytest.mark.parametrize(
    ("unit", "values", "top"), [("percent", [5, 9], 100), ("days", [5, 250], 250)]
)
def test_the_axis_of_bars_holds_them_all_from_zero(unit, values, top):
    x = only_chart(by_level("bars", unit, a=values)).spec["layer"][0]["encoding"]["x"]
    assert (x["scale"]["domain"], x["stack"]) == ([0, top], None)


@pytest.mark.parametrize(
    ("values", "is_joined"),
    [
        ([1, 0.9, "*", 0.7], True),
        ([0, 0.5, "*", 2.5], True),
        ([8, 9, "*", 2, 1], False),
        ([2, 3, "*", 4, 5], False),
    ],
)
def test_only_a_cumulative_curve_is_joined_across_hidden_points(values, is_joined):
    chart = only_chart(over_days("line", a=values))
    assert any("strokeDash" in mark for mark in marks(chart)) == is_joined
    assert [run for (run,) in points(chart, "run")][:3] == [0, 0, 1]


def test_a_hazard_is_not_drawn_from_its_two_ends():
    figure = make_figure(over_days("line", a=[8, 9, "*", "*", "*", "*", 20, 15]), SAY)
    assert figure.notes == [f"No figure is drawn, because {UNFAIR}."]


def test_a_curve_is_not_drawn_from_its_flat_start_alone():
    figure = make_figure(over_days("curve", common=[1, 0.9, 0.8], rare=[1, 1, "*"]), SAY)
    assert set(points(figure.charts[0], "series")) == {("Common",)}
    assert f"Not drawn, because {UNFAIR}: Rare." in figure.notes


def test_areas_are_stacked_only_on_days_that_have_every_outcome():
    chart = only_chart(over_days("stacked", death=[0, 0.25, 0.3, 0.5], graft=[0, 0.125, "*", 0.25]))
    assert points(chart, "x", "top")[3:] == [(0, 0), (1, 0.375), (3, 0.75)]


def test_a_stack_that_lacks_an_outcome_becomes_a_line():
    figure = make_figure(over_days("stacked", death=[0, 0.2, 0.3], graft=["*"] * 3), SAY)
    assert "area" not in [mark["type"] for mark in marks(figure.charts[0])]
    assert figure.notes[0].endswith("to protect small counts: Graft.")


def test_no_two_series_of_a_panel_share_a_colour():
    charts = make_figure(by_year(**{f"g{n}": [n + 1, n + 2] for n in range(13)}), SAY).charts
    drawn = [{name for (name,) in points(chart, "series")} for chart in charts]
    assert [len(names) for names in drawn] == [7, 6]
    for chart, names in zip(charts, drawn, strict=True):
        assert len({colours(chart)[name] for name in names}) == len(names)


def test_a_series_keeps_its_colour_and_its_name_in_the_pooled_view():
    whole = by_year(common=[50, 60], rare=["*", "*"])
    yearly = only_chart(whole.only(whole.rows.group == "common"), whole=whole)
    periods = by_year(years=["2001-2005", "2006-2010"], rare=[4, 5])
    periods = replace(periods, item=replace(periods.item, pooling=Pooling("year", {})))
    pooled = only_chart(periods, whole=replace(whole, pooled=periods))
    assert colours(yearly)["Common"] != colours(pooled)["Rare"]
    assert pooled.spec["layer"][-1]["encoding"]["color"]["legend"]["values"] == ["Rare"]
    assert points(pooled, "x") == [("2001\N{EN DASH}2005",), ("2006\N{EN DASH}2010",)]


def test_a_label_that_the_layout_does_not_place_gets_panels():
    data = by_year(men=[1, 2], women=[3, 4], options={"series": ""})
    assert [chart.title for chart in make_figure(data, SAY).charts] == ["Men", "Women"]


@pytest.mark.parametrize("chart", ["trend", "columns"])
def test_a_part_year_is_paler_and_the_figure_says_so(chart):
    data = by_year(chart, a=[5, 9, 9])
    figure = make_figure(data, SAY, data.rows.year == 2001)
    assert points(figure.charts[0], "is_part_year") == [(True,), (False,), (False,)]
    assert figure.notes == ["A part year is drawn paler."]


def test_the_funnel_holds_nothing_of_a_facility_whose_ratio_is_hidden():
    chart = only_chart(facilities(Ash=1.0, Beech="*", Cedar=1.2))
    assert points(chart, "name", "value") == [("Ash Unit", 1.0), ("Cedar Unit", 1.2)]
    assert "Beech" not in json.dumps(chart.spec)
    assert "the ratio is hidden: 1 of the 3 facilities (Beech Unit)." in chart.gaps


def test_the_funnel_marks_outliers_but_none_that_rounding_could_have_made():
    # With 25 expected, 35 is the 97.5th centile of a Poisson count and 42 is the 99.9th.
    data = facilities(Ash=30 / 25, Beech=36 / 25, Cedar=43 / 25, Elm=50 / 25)
    usual, warned, alarmed = (
        "Other facilities",
        "Outside the 95% limits",
        "Outside the 99.8% limits",
    )
    exact, rounded = only_chart(data), only_chart(data, is_rounded=True)
    assert points(exact, "place") == [(usual,), (warned,), (alarmed,), (alarmed,)]
    assert points(rounded, "place") == [(usual,), (usual,), (warned,), (alarmed,)]
    assert rounded.gaps == "Above the 99.8% limits: Elm Unit."


def test_the_text_alternative_gives_the_kind_the_groups_and_the_range():
    assert only_chart(by_year(men=[5, 1200], women=[7, 8])).description == (
        "Line chart: Deaths. Groups: Men; Women. Rate: from 5 to 1,200. "
        "The CSV file has every number."
    )


def test_the_specifications_are_valid_vega_lite():
    for data in (
        by_year(a=[5, "*", 6, 7]),
        by_year("columns", a=[5, 6], b=[7, 8]),
        by_level("bars", a=[2, "*"]),
        over_days("curve", a=[1, "*", 0.5], b=[1, 0.9, 0.8]),
        facilities(Ash=1.0, Beech=2.0),
    ):
        alt.LayerChart.validate(json.loads(json.dumps(only_chart(data).spec)))
