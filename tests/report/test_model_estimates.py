"""The shipped estimates from models stay if they rest on enough events, and give no count back."""

import pytest

from eskd.report.disclosure.policy import Policy
from eskd.report.disclosure.protect import protect
from eskd.report.shipped_pages import read_items
from support import connect, frame, rows


def published(demo, page, name):
    """An item with rounded counts, and its rows in the warehouse with every column."""
    with connect(demo.workspace) as connection:
        (item,) = (i for i in read_items(connection) if (i.page, i.name) == (page, name))
        (data,) = protect(connection, [item], Policy(10, "rounded"))
    table = item.table
    true = frame(
        demo.workspace, f"from {table.table_name} where {item.slice or 'true'} {table.ordering}"
    )
    return data, true.set_index(data.rows.index)


@pytest.mark.parametrize(
    ("page", "name", "column"),
    [
        ("adr_chapter_5", "Figure 5.1", "adjusted_rate"),
        ("adr_chapter_5", "Table 5.2", "adjusted_percent"),
        ("adr_section_f", "Table F.3", "adjusted_percent"),
    ],
)
def test_a_cox_estimate_is_hidden_only_for_its_own_events_or_patients(demo, page, name, column):
    data, true = published(demo, page, name)
    is_few = true.events.between(1, 10) | true.patients.between(1, 10)
    assert is_few.any()
    assert data.hidden[column][is_few].all()
    # The interval of a rate may give back 11 or 12 events, which would round to 10.
    assert data.rows[column][true.events > 12].notna().all()


def test_no_crude_survival_is_shown_for_a_few_survivors(demo):
    data, true = published(demo, "adr_section_f", "Table F.3")
    is_few = true.at_risk.between(1, 10)
    assert (is_few & (true.events > 12)).any()
    assert data.hidden.crude_percent[is_few].all()


def test_no_pooled_survival_is_shown_for_a_few_deaths(demo):
    """Those still at risk are many, and give the same percentage as the deaths do."""
    data, true = published(demo, "adr_section_i", "Table I.11")
    periods = data.pooled.item.pooling.labels
    deaths = true.groupby([true.year.map(periods), "follow_up"]).events.sum()
    is_hidden = data.pooled.hidden.set_index([data.pooled.rows.year, data.pooled.rows.follow_up])
    few = deaths.index[deaths.between(1, 10)]
    assert len(few)
    assert is_hidden.crude_percent[few].all()


def test_a_smoothed_rate_rests_on_the_deaths_of_three_years(demo):
    data, true = published(demo, "adr_section_h", "Table H.2")
    young = true[true.level == "0-19"].set_index("year", drop=False)
    three_years = young.deaths.rolling(3, min_periods=1).sum()
    assert young.model_events.tolist() == three_years.tolist()
    is_hidden = data.hidden.adjusted_rate[true.level == "0-19"].to_numpy()
    is_few = three_years.between(1, 10).to_numpy()
    assert is_few.any()
    assert is_hidden[is_few].all()
    assert (young.deaths.between(1, 10) & ~is_hidden).any()


def test_a_combination_of_levels_rests_on_the_level_with_the_fewest_deaths(demo):
    where = "cohort = 'esrd' and age_group = '0-19' and sex = 'male' and race = 'white'"
    found = rows(
        demo.workspace, f"select model_events from adr.cross_classified_mortality where {where}"
    )
    assert set(found) == set(
        rows(
            demo.workspace,
            "select sum(deaths) from adr.prevalent_mortality "
            "where cohort = 'esrd' and level = '0-19' and year between 2011 and 2013",
        )
    )


def test_the_smoothed_rate_of_all_patients_is_that_of_the_rounded_deaths(demo):
    """The model is scaled to the year's deaths, and Table H.2 has the person-years."""
    data, true = published(demo, "adr_section_h", "Table H.2.1")
    is_all = (true[["age_group", "sex", "race", "cause"]] == "all").all(axis=1)
    deaths, time = true[is_all].deaths.item(), true[is_all].person_years.item()
    assert deaths % 5
    shown = data.rows.smoothed_rate[is_all].item() * time / 1000
    assert shown == pytest.approx(5 * round(deaths / 5), abs=0.4)


def test_the_fitted_excess_rate_of_the_reference_year_is_that_of_table_s6(demo):
    fitted = published(demo, "excess_mortality", "Fitted rates")[0].rows
    crude = published(demo, "excess_mortality", "Table S6")[0].rows.query("year == 2005")
    fitted = fitted.query("model == 'adjusted' and year == 2005")
    assert fitted.fitted_rate.count() == 3
    assert fitted.fitted_rate.tolist() == pytest.approx(crude.excess_rate.tolist(), nan_ok=True)
