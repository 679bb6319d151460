"""A layout option that could have no effect is refused, with its place and a remedy."""

from dataclasses import replace

import pytest

from eskd.base.errors import InputError
from eskd.report.catalog import Layout
from eskd.report.roles import chart_options

RATES = Layout(
    "t",
    keys=("year", "sex"),
    sums_over=("year",),
    counts=("deaths",),
    estimates=("person_years", "rate", "lower", "upper"),
)


def test_options_that_fit_the_table_are_kept():
    given = {"pool": "years", "averaged": "rate", "blocks": "sex", "outliers": "rate"}
    assert chart_options(given, RATES, "home.yml") == given


@pytest.mark.parametrize(
    ("given", "changes", "message"),
    [
        ({"pool": "decades"}, {}, "Use: years, periods, bands, none"),
        ({"pool": "years"}, {"keys": ("sex",)}, "needs a label named year"),
        ({"pool": "bands"}, {"shape": "curve"}, "cannot apply to a curve"),
        ({"averaged": "deaths"}, {}, "must name estimates. The table has: person_years, rate"),
        ({"averaged": "rate", "pool": "none"}, {}, "needs years that are pooled"),
        ({"averaged": "rate"}, {"estimates": ("rate",)}, "needs a weight"),
        ({"absent": "0"}, {}, "Use: zero, unknown"),
        ({"blocks": "sex", "across": "sex"}, {}, "labels that are not across"),
        ({"across": "deaths"}, {}, "must name labels"),
        ({"outliers": "person_years"}, {}, "one ratio with a confidence interval"),
        ({"outliers": "rate", "across": "sex"}, {}, "one ratio in each row"),
    ],
)
def test_an_option_that_does_not_fit_is_refused(given, changes, message):
    with pytest.raises(InputError, match=f"home.yml: .* in its layout .*{message}"):
        chart_options(given, replace(RATES, **changes), "home.yml")
