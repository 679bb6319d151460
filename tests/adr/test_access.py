"""Section L against the rates at which the simulator bills for access."""

import pytest

from support import frame, rows

TOTALS = """
    select sum(events), sum(person_years) from adr.access_rates
    where level = 'all' and modality_group = '{}' and event = '{}'
"""


def test_every_table_is_built_only_with_claims(demo, worked):
    items = "select status from adr.catalog semi join reference.adr_access_items using (item)"
    assert set(rows(demo.workspace, items)) == {("built",)}
    assert set(rows(worked, items)) == {("no_data",)}


@pytest.mark.parametrize(
    ("modality", "event", "rate"),
    [
        ("hemodialysis", "catheter_placement", 0.25),
        ("hemodialysis", "fistula_placement", 0.12),
        ("hemodialysis", "graft_placement", 0.05),
        ("hemodialysis", "access_angioplasty", 0.25),
        ("hemodialysis", "access_declotting", 0.10),
        ("hemodialysis", "access_revision", 0.06),
        ("hemodialysis", "catheter_removal", 0.12),
        ("peritoneal", "pd_catheter_placement", 0.15),
    ],
)
def test_procedures_have_their_simulated_rates(demo, modality, event, rate):
    ((events, years),) = rows(demo.workspace, TOTALS.format(modality, event))
    assert abs(events - rate * years) < 4 * (rate * years) ** 0.5


def test_episodes_of_peritonitis_equal_a_walk_through_the_claims(demo):
    claims = frame(
        demo.workspace,
        "select distinct patient_id, from_date, through_date from staging.stg_claims "
        "join staging.stg_claim_codes using (claim_id) where code_system = 'icd9_diagnosis' "
        "and code like '567%' and claim_type in ('inpatient', 'outpatient', 'carrier') "
        "order by all",
    )
    followed = frame(
        demo.workspace, "from adr.access_follow_up where modality_group = 'peritoneal'"
    )
    spans = {(row.patient_id, row.year): row for row in followed.itertuples()}
    seen, episodes = {}, 0
    for patient, start, end in claims.itertuples(index=False):
        span = spans.get((patient, start.year))
        if span and (patient not in seen or (start - seen[patient]).days > 30):
            episodes += span.entry_date <= start <= span.exit_date
        seen[patient] = max(end, seen.get(patient, end))
    ((events, _),) = rows(demo.workspace, TOTALS.format("peritoneal", "peritonitis"))
    assert events == episodes > 100


def test_levels_add_up_and_rates_are_per_patient_year(demo):
    rates = frame(demo.workspace, "from adr.access_rates")
    assert list(rates.rate) == pytest.approx(list(rates.events / rates.person_years))
    sums = rates.groupby(["modality_group", "event", "year", "characteristic"])
    spread = sums[["events", "person_years"]].sum().groupby(level=[0, 1, 2]).std()
    assert spread.max(axis=None) < 1e-6
