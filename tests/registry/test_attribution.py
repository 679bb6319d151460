"""The compiled SQL of attribution to facilities, against the rule applied to one day at a time."""

import random
from datetime import date, timedelta

import duckdb
import pandas as pd

from support import compiled_sql

DIALYSIS = ["center_hd", "capd", "unknown_dialysis"]
STOPS = ["transplant", "lost"]
# Alone and in pairs, these fall on each side of 60 and 90 days.
LENGTHS = [1, 1, 2, 29, 30, 31, 59, 60, 61, 62, 89, 90, 91, 130]


def random_history(draw):
    """Periods with no gaps. A resolved history may name a facility whatever the modality."""
    start = date(2011, 11, 1) + timedelta(draw.randrange(120))
    for _ in range(draw.randint(1, 7)):
        end = start + timedelta(draw.choice(LENGTHS) - 1)
        modality = draw.choice([*DIALYSIS * 4, *STOPS, "discontinued", "recovered"])
        yield start, end, modality, draw.choice(["a", "a", "a", "b", "b", None])
        start = end + timedelta(1)


def days_from(start, end):
    return [start + timedelta(n) for n in range((end - start).days + 1)]


def attributed_days(history):
    days = [(day, *state) for start, end, *state in history for day in days_from(start, end)]
    place, run_start, holder, last_held = None, None, None, None
    for number, (day, modality, facility) in enumerate(days, start=1):
        here = facility if modality in DIALYSIS else None
        if here != place:
            place, run_start = here, number
        if here and number >= max(91, run_start + 60):
            holder, last_held = here, number
        if modality in STOPS:
            holder = None
        if holder and number <= last_held + 60:
            yield day, holder


def test_attribution_is_that_of_the_rule_applied_day_by_day(worked):
    draw = random.Random(9)
    histories = {str(patient): list(random_history(draw)) for patient in range(1500)}
    periods = [(patient, *period) for patient, own in histories.items() for period in own]
    draw.shuffle(periods)
    columns = ["patient_id", "start_date", "end_date", "modality", "facility_id"]
    query = compiled_sql(worked, "facility_attribution")
    with duckdb.connect() as connection:
        connection.register("given", pd.DataFrame(periods, columns=columns))
        connection.execute("""
            attach ':memory:' as warehouse; use warehouse; create schema registry;
            create table registry.treatment_periods as from given;
            create table registry.patients as
            select patient_id, min(start_date) as first_service_date from given group by all;
        """)
        found = connection.execute(query).fetchall()
    wanted = [(patient, *day) for patient, own in histories.items() for day in attributed_days(own)]
    assert len(found) > 800
    assert all(start <= end for *_, start, end in found)
    assert sorted(wanted) == sorted(
        (patient, day, facility)
        for patient, facility, start, end in found
        for day in days_from(start, end)
    )
