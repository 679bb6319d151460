"""The annual report's waiting list and transplants."""

import pytest

from eskd.simulate.transplantation import REJECTION_SHARE
from stats.referee import assert_equals_r
from support import frame, rows

ADDED = "waitlist_waits where cohort = 'added' and level = 'all'"
MORTALITY = "waitlist_mortality where years_listed = 'all'"
IN_R = {
    "listed": "patients from adr.waitlist_counts where measure = 'listed' and level = 'all'",
    "wait.quantile": f"median_days from adr.{ADDED}",
    "wait.lower": f"lower from adr.{ADDED}",
    "wait.upper": f"upper from adr.{ADDED}",
    "list.days": f"person_years * 365.25 from adr.{MORTALITY}",
    "list.deaths": f"deaths from adr.{MORTALITY}",
    **{
        f"{donors}.{column}": f"{column} from adr.waitlist_access "
        f"where donors = '{donors}' and level = 'all'"
        for donors in ("any_donor", "deceased")
        for column in ("percentage", "lower")
    },
    **{
        f"rate.{ages}": "rate from adr.transplant_rates "
        f"where donor_type = 'all' and level = '{ages}'"
        for ages in ("all", "0-19")
    },
}
ITEMS = "from adr.catalog where item in (select item from reference.adr_transplant_items)"


@pytest.mark.parametrize("name", IN_R)
def test_yearly_figures_equal_r(demo, name):
    ours = frame(demo.workspace, f"select {IN_R[name]} order by year").astype(float)
    assert_equals_r(ours, "transplant", name)


def test_the_wait_of_those_still_waiting_equals_r_with_delayed_entry(demo):
    listed = "adr.waitlist_waits where cohort = 'listed' and level = 'all'"
    ours = rows(demo.workspace, f"select median_days, lower, upper from {listed}")
    assert_equals_r(ours, "transplant", "wait.of_those_listed")
    shown = "adr.transplant_trends where measure = 'median_whole_wait' and level = 'all'"
    assert rows(demo.workspace, f"select estimate from {shown}") == [(1459,)]


def test_each_median_wait_lies_within_its_confidence_interval(demo):
    outside = "count(*) filter (median_days < lower or median_days > upper), count(lower) > 100"
    assert rows(demo.workspace, f"select {outside} from adr.waitlist_waits") == [(0, True)]


def test_every_item_has_data_in_the_demo(demo):
    assert rows(demo.workspace, f"select distinct status {ITEMS}") == [("built",)]


def test_a_registry_with_no_list_or_donor_types_gets_no_zeros_for_them(worked):
    status = dict(rows(worked, f"select item, status {ITEMS}"))
    assert {status[item] for item in ("Table E.6", "Table E.9", "Figure 6.1.d")} == {"built"}
    assert {status[item] for item in ("Table E.4", "Table E.7", "Figure 6.10")} == {"no_data"}
    assert (
        rows(worked, "from adr.waitlist_counts") == rows(worked, "from adr.waitlist_access") == []
    )
    assert rows(worked, "select distinct donor_type from adr.transplant_rates") == [("all",)]


@pytest.mark.parametrize(
    ("whole", "parts"),
    [
        (
            "year, transplants from adr.transplant_rates "
            "where donor_type = 'all' and level = 'all'",
            "year, sum(transplants) from adr.transplant_rates "
            "where donor_type <> 'all' and level = 'all'",
        ),
        (
            "sum(transplants), round(sum(person_years), 6) from adr.transplant_rates "
            "where donor_type = 'all' and level = '0-19'",
            "sum(transplants), round(sum(person_years), 6) from adr.transplant_child_rates "
            "where characteristic = 'age_group'",
        ),
        (
            "donor_type, count(*) from registry.transplants where year(transplant_date) >= 2010",
            "donor_type, sum(transplants) from adr.transplant_details "
            "where period = '2010-2014' and characteristic = 'cmv_serology'",
        ),
        (
            "count(*) from registry.transplants join registry.patients using (patient_id) "
            "where year(transplant_date) >= 2010 and graft_number = 1 "
            "and transplant_date > first_service_date",
            "sum(transplants) from adr.transplant_details "
            "where period = '2010-2014' and level = 'first_graft_after_dialysis'",
        ),
        (
            "deaths from adr.transplant_mortality where cause_group = 'all'",
            "sum(deaths) from adr.transplant_mortality where cause_group <> 'all'",
        ),
        (
            "count(*) from registry.transplants join registry.patients using (patient_id) "
            "where transplant_date <= date '2010-12-31' and organs <> 'kidney_other' "
            "and coalesce(least(failure_date, death_date) > date '2010-12-31', true)",
            "patients from adr.transplant_trends "
            "where measure = 'functioning_grafts' and year = 2010 and level = 'all'",
        ),
    ],
    ids=["donors", "children", "serology", "first_grafts", "causes", "functioning"],
)
def test_tables_agree_with_each_other(demo, whole, parts):
    first, second = (
        rows(demo.workspace, f"select {query} group by all order by all")
        for query in (whole, parts)
    )
    assert first == second
    assert first[0][-1] > 0


def test_the_share_with_a_rejection_is_the_simulated_one(demo):
    ((events, recipients),) = rows(
        demo.workspace,
        "select sum(events), sum(recipients) from adr.transplant_care "
        "where finding = 'any_rejection'",
    )
    error = (REJECTION_SHARE * (1 - REJECTION_SHARE) / recipients) ** 0.5
    assert events / recipients == pytest.approx(REJECTION_SHARE, abs=3 * error)


def test_the_totals_of_children_have_every_transplant_of_the_yearly_tables(demo):
    totals = "select transplants, rate from adr.transplant_child_totals where level = 'all'"
    yearly = (
        "select sum(transplants), 100 * sum(transplants) / sum(person_years) "
        "from adr.transplant_rates where donor_type = 'all' and level = '0-19'"
    )
    assert rows(demo.workspace, totals)[0] == pytest.approx(rows(demo.workspace, yearly)[0])
