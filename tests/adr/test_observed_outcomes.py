"""Mortality, survival, transplants, providers and objectives in a registry that opened in 2005.

From then on it holds all that the fully observed demo does, so it must give the same figures.
"""

import pandas as pd
import pytest

from support import frame, rows

ADJUSTED = """columns(
    lambda name: name not like '%adjusted%' and name not in ('joined_levels', 'model_events')
)"""

# What each table must share with the demo's. Models that span earlier years may differ.
YEARLY = {
    **dict.fromkeys(
        [
            "cross_classified_mortality",
            "cross_classified_transplants",
            "mortality_by_cause",
            "objective_death_rates",
            "objective_shares",
            "provider_care",
            "provider_counts",
            "survival_half_lives",
            "transplant_care",
            "transplant_rates",
            "transplant_trends",
            "waitlist_access",
            "waitlist_counts",
            "waitlist_mortality",
            "waitlist_waits",
        ],
        "*",
    ),
    **dict.fromkeys(
        [
            "first_transplant_rates",
            "mortality_comparisons",
            "prevalent_mortality",
            "survival_probabilities",
            "survival_rates",
        ],
        ADJUSTED,
    ),
}


def assert_same(opened, demo, query, condition="true"):
    ours = frame(opened.workspace, f"{query} order by all")
    whole = frame(demo.workspace, f"from ({query}) where {condition} order by all")
    assert len(ours) > 0
    pd.testing.assert_frame_equal(ours, whole, rtol=1e-7)


@pytest.mark.parametrize("table", YEARLY)
def test_the_years_since_the_opening_are_the_demos_and_no_other_is_shown(opened, demo, table):
    query = f"select {YEARLY[table]} from adr.{table} where year is not null"
    assert_same(opened, demo, query, "year >= 2005")


@pytest.mark.parametrize(
    "query",
    [
        "from adr.facility_ratios",
        "from adr.facility_terms",
        "from adr.remaining_lifetimes",
        "from adr.transplant_details",
        "from adr.transplant_mortality",
        "from adr.prevalent_mortality where year >= 2007",
        "from adr.first_transplant_rates where year >= 2007",
    ],
)
def test_fits_and_tables_of_recent_years_are_the_demos(opened, demo, query):
    assert_same(opened, demo, query)


def test_no_pooled_period_begins_before_the_opening(opened):
    for table in ("survival_probabilities", "survival_rates", "transplant_child_rates"):
        first = rows(opened.workspace, f"select min(left(period, 4)) from adr.{table}")
        assert first == [("2005",)]
