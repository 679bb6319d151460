"""The funnel plot's limits and words, and the protection of its overdispersion."""

import json

import altair as alt
import pandas as pd
import pytest

from eskd.charts.wording import Wording
from eskd.report.catalog import Item, Layout
from eskd.report.disclosure.policy import Policy
from eskd.report.disclosure.protect import protect
from eskd.report.figure import make_figure
from report.made_up import protected
from support import connect

FIGURES = ["dispersion", "between_variance", "within_dispersion"]


def drawn(x, y, is_rounded=False, **columns):
    rows = pd.DataFrame(columns).assign(centre=lambda own: list("ABCDEF")[: len(own)])
    options = {"chart": "funnel", "x": x, "y": y, "rows": "centre"}
    data = protected(rows, {"keys": "centre", "estimates": " ".join(columns)}, options)
    figure = make_figure(data, Wording({}), is_rounded=is_rounded)
    return figure.charts[0], " ".join(figure.notes)


def places(chart):
    return [row["place"] for row in chart.spec["datasets"]["rows"]]


def test_outliers_are_judged_by_the_widened_limits_and_the_plain_ones_are_shaded():
    # With 10,000 expected, chance hardly counts: the limits are near (1 + 0.1 z) squared.
    chart, notes = drawn(
        "expected", "ratio", expected=1e4, ratio=[1.4, 1.5, 1.8, 0.4], between_variance=0.04
    )
    outside = [f"Outside the widened {level} limits" for level in ("95%", "99.8%", "99.8%")]
    assert places(chart) == ["Other centres", *outside]
    assert chart.gaps == (
        "Above the widened 99.8% limits: C. Below the widened 99.8% limits: D. "
        "Outside the plain 99.8% limits, but not the widened ones: 2 centres."
    )
    ends = [chart.spec["datasets"][name][-1] for name in ("limits", "plain")]
    assert [end["value"] for end in ends] == pytest.approx([1.196**2, 1.02], abs=0.002)
    assert "Among so few centres" in notes
    assert "facilit" not in notes
    alt.LayerChart.validate(json.loads(json.dumps(chart.spec)))


@pytest.mark.parametrize(
    ("variance", "words"), [(0, "show no overdispersion"), (None, "do not allow for overdisp")]
)
def test_plain_limits_say_why_they_are_not_widened(variance, words):
    chart, notes = drawn("expected", "ratio", expected=25, ratio=[1, 2], between_variance=variance)
    assert places(chart) == ["Other centres", "Outside the 99.8% limits"]
    assert "plain" not in chart.spec["datasets"]
    assert words in notes


def test_rounding_the_events_and_patients_of_a_share_makes_no_outlier():
    # The 99.8% limit of 100 patients is 0.6545. A share of 65 in 95 might be 63 in 97.
    given = {"patients": [100, 95, 100], "share": [0.5, 65 / 95, 0.75], "overall_share": 0.5}
    assert drawn("patients", "share", **given)[0].gaps == "Above the 99.8% limits: B; C."
    assert drawn("patients", "share", True, **given)[0].gaps == "Above the 99.8% limits: C."


def test_shares_with_no_overall_share_are_drawn_about_that_of_all_their_patients():
    chart, _ = drawn("patients", "share", patients=[900, 900, 200], share=[0.28, 0.28, 0.48])
    assert chart.gaps == "Above the 99.8% limits: C."


def test_each_centre_is_judged_by_the_limits_of_its_own_stratum():
    chart, notes = drawn(
        "patients", "share", patients=400, share=[0.2, 0.5, 0.5], overall_share=[0.2, 0.2, 0.5]
    )
    assert chart.gaps == "Above the 99.8% limits: B."
    assert "Each stratum has its own limits" in notes


def published(connection, observed, counts):
    """The figures of overdispersion in the report, and in the warehouse."""
    given = pd.DataFrame({"stratum": "all", "observed": observed, "expected": 30.3})
    connection.register("given", given.reset_index(names="centre"))
    connection.register("own", true := connection.sql("from funnel_limits('given')").df())
    layout = Layout("own", ("centre",), counts=("observed",), estimates=("expected", *FIGURES))
    item = Item("", "", "", "", None, None, None, layout, {"pool": "none"})
    (data,) = protect(connection, [item], Policy(10, counts))
    return data.rows[FIGURES].max().to_numpy(), true[FIGURES].max().to_numpy()


@pytest.fixture
def connection(worked):
    with connect(worked) as opened:
        yield opened


def test_with_exact_counts_the_overdispersion_says_nothing_of_a_few_hidden_ones(connection):
    shown = [20, 31, 44, 52, 38]
    one, true = published(connection, [3, 9, *shown], "exact")
    other, _ = published(connection, [6, 6, *shown], "exact")
    assert list(one) == list(other)
    assert one == pytest.approx(published(connection, shown, "exact")[1], rel=1e-3)
    assert one[0] < true[0]


def test_with_rounded_counts_it_is_rounded_up_or_among_few_centres_withheld(connection):
    ours, true = published(connection, [20, 31, 44, 52, 38] * 2, "rounded")
    assert [float(f"{figure:.2g}") for figure in ours] == list(ours)
    assert ((true <= ours) & (ours < 1.1 * true)).all()
    assert pd.isna(published(connection, [20, 31, 44, 52, 38], "rounded")[0]).all()


def test_an_overall_share_does_not_give_back_the_one_hidden_count(connection):
    layout = Layout("own", ("centre",), counts=("patients", "events"), estimates=("overall_share",))
    item = Item("", "", "", "", None, None, None, layout, {"pool": "none"})
    rows = {"centre": list("ABC"), "patients": 100, "events": [3, 20, 40], "overall_share": 0.21}
    connection.register("own", pd.DataFrame(rows))
    (data,) = protect(connection, [item], Policy())
    assert list(data.rows.overall_share[1:]) == pytest.approx([65 / 300] * 2, abs=1e-4)
