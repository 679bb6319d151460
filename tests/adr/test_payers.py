"""The demo's payer sequence, against one worked out a day at a time from the inputs."""

from collections import Counter, defaultdict
from datetime import date, timedelta
from itertools import groupby

import pytest

from support import rows

SAMPLE = "right(patient_id, 2) in ('07', '57')"
COUNTED_AS = {
    "medicare_secondary_eghp": "medicare_secondary",
    "medicare_secondary_other": "medicare_secondary",
    "medicaid": "other_or_unknown",
}


def days(first, last):
    return [first + timedelta(n) for n in range((last - first).days + 1)]


def by_patient(workspace, table, columns):
    found = defaultdict(list)
    for patient, *row in rows(workspace, f"select patient_id, {columns} from {table}"):
        found[patient].append(row)
    return found


def billed_days(claims, last):
    months = defaultdict(list)
    for start, end in claims:
        for day in days(start, min(end, last)):
            months[12 * day.year + day.month].append(day)
    for _, members in groupby(enumerate(sorted(months)), lambda pair: pair[1] - pair[0]):
        if len(run := [month for _, month in members]) >= 3:
            yield from days(min(months[run[0]]), max(months[run[-1]]))


def payer_on(day, spells, billed):
    """The simulator gives a patient at most one spell."""
    part_a, advantage, medicaid, second = next(
        (cover for start, end, *cover in spells if start <= day <= (end or day)), [None] * 4
    )
    if day in billed or (part_a == "yes" and advantage == "no" and not second):
        return "medicare_medicaid" if medicaid == "yes" else "medicare_primary"
    if advantage == "yes":
        return "medicare_advantage"
    if second:
        return f"medicare_secondary_{second}"
    return "medicaid" if medicaid == "yes" else "other_or_unknown"


def test_each_day_has_the_payer_that_the_inputs_give(demo):
    def sampled(table, columns="start_date, end_date"):
        return by_patient(demo.workspace, f"{table} where {SAMPLE}", columns)

    cover = "start_date, end_date, part_a, medicare_advantage, medicaid, secondary_payer"
    spells = sampled("staging.stg_enrollment", cover)
    claims = sampled("staging.stg_dialysis_claims", "from_date, through_date")
    built = sampled("adr.payer_periods", "start_date, end_date, payer, payer_rule")
    for patient, history in sampled("registry.treatment_periods").items():
        first, last = min(history)[0], max(history)[1]
        billed = set(billed_days(claims[patient], last))
        assert [
            (day, payer)
            for start, end, payer, _ in sorted(built[patient])
            for day in days(start, end)
        ] == [(day, payer_on(day, spells[patient], billed)) for day in days(first, last)]
    periods = [period for own in built.values() for period in own]
    assert len({payer for _, _, payer, _ in periods}) == 7
    assert sum(rule == "claims" for *_, rule in periods) > 5


@pytest.mark.parametrize("cohort", ["incident", "prevalent"])
def test_the_counts_are_those_of_the_registrys_patients(demo, cohort):
    year_end = date(2010, 12, 31)
    payers = by_patient(demo.workspace, "adr.payer_periods", "start_date, end_date, payer")
    members = {
        "incident": "select patient_id, sex, first_service_date from registry.patients "
        "where year(first_service_date) = 2010",
        "prevalent": f"""select patient_id, sex, date '{year_end}'
            from registry.patients join registry.treatment_periods using (patient_id)
            where '{year_end}' between start_date and end_date
                and modality not in ('lost', 'recovered')
                and death_date is distinct from '{year_end}'""",
    }
    wanted = Counter(
        (sex or "unknown", COUNTED_AS.get(payer, payer))
        for patient, sex, day in rows(demo.workspace, members[cohort])
        for start, end, payer in payers[patient]
        if start <= day <= end
    )
    built = rows(
        demo.workspace,
        f"""select level, payer, patients from adr.payer_counts
        where cohort = '{cohort}' and year = 2010 and modality = 'all' and characteristic = 'sex'
            and payer <> 'all' and patients > 0""",
    )
    assert {(sex, payer): patients for sex, payer, patients in built} == wanted
    assert len(wanted) >= 10


def test_every_item_is_built_and_every_check_passes(demo):
    items = (
        "select item from adr.catalog where table_name = 'adr.payer_counts' and status = 'built'"
    )
    assert {item for (item,) in rows(demo.workspace, items)} >= {
        *("Figure 1.19", "Figure 1.20", "Figure 9.3"),
        *(f"Table D.{number}" for number in range(17, 25)),
    }
    assert rows(demo.workspace, "select distinct status from adr.payer_checks") == [("pass",)]


def test_without_enrolment_nothing_is_counted_as_zero(worked):
    items = "select distinct status, needs from adr.catalog where table_name = 'adr.payer_counts'"
    assert rows(worked, items) == [("no_data", "enrollment")]
    assert rows(worked, "from adr.payer_counts") == []
