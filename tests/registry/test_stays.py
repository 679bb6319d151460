"""The compiled SQL of hospital stays, against the rule applied to one claim at a time."""

import random
from datetime import date, timedelta

import duckdb
import pandas as pd

from support import compiled_sql, seed

REHABILITATION = "01T001"


def random_claims(seed):
    """Up to eight short claims in a fortnight, so that most patients have ties."""
    draw = random.Random(seed)
    patients = [patient for patient in range(1500) for _ in range(draw.randint(1, 8))]
    for claim_id, patient in zip(draw.sample(range(10**6), len(patients)), patients, strict=True):
        start = date(2010, 1, 1) + timedelta(draw.randrange(14))
        yield {
            "claim_id": str(claim_id),
            "patient_id": str(patient),
            "claim_type": "inpatient",
            "from_date": start,
            "through_date": start + timedelta(draw.choice([0, 0, 0, 1, 1, 2, 3, 6])),
            "provider_id": draw.choice([REHABILITATION, *["010001"] * 9]),
            "discharge_status": draw.choice(["01", "01", "02"]),
            "interim": draw.choice(["yes", "no", None, None, None]),
            "drg": str(claim_id),
        }


def closing(stay):
    """Of several claims with the latest discharge, the last."""
    return max(reversed(stay), key=lambda claim: claim["through_date"])


def joins(claim, stay):
    first, last = stay[0], closing(stay)
    gap = (claim["from_date"] - last["through_date"]).days
    goes_on = last["discharge_status"] == "02" or last["interim"] == "yes"
    return claim["patient_id"] == first["patient_id"] and (
        claim["from_date"] == first["from_date"] or gap < 0 or (gap <= 1 and goes_on)
    )


def merged(claims):
    stays = []
    order = ("patient_id", "from_date", "through_date", "claim_id")
    for claim in sorted(claims, key=lambda claim: [claim[name] for name in order]):
        if claim["provider_id"] == REHABILITATION:
            continue
        if stays and joins(claim, stays[-1]):
            stays[-1].append(claim)
        else:
            stays.append([claim])
    return stays


def test_stays_are_those_of_the_rule_applied_claim_by_claim(worked):
    claims = list(random_claims(seed=9))
    with duckdb.connect() as connection:
        connection.register("given", pd.DataFrame(claims))
        connection.register("providers", seed(connection, "rehabilitation_providers"))
        connection.execute("""
            attach ':memory:' as warehouse; use warehouse;
            create schema staging; create schema registry; create schema reference;
            create table reference.rehabilitation_providers as from providers;
            create table staging.stg_claims as from given;
            create table staging.claim_findings as
            select claim_id, 'transfer' as code_list from given where discharge_status = '02';
            create table staging.stg_claim_codes as
            select claim_id, 'icd9_diagnosis' as code_system, 1 as position, drg as code from given;
            create table registry.last_days (patient_id varchar, last_day date);
        """)
        for model in ("stay_claims", "hospital_stays"):
            query = compiled_sql(worked, model)
            connection.execute(f"create table registry.{model} as {query}")
        found = connection.execute("""
            select
                list(claim_id order by from_date, through_date, claim_id), admission_date,
                discharge_date, length_of_stay, principal_diagnosis, stays.discharge_status
            from registry.hospital_stays as stays
            join registry.stay_claims using (patient_id, admission_date)
            group by all
        """).fetchall()
    wanted = []
    for stay in merged(claims):
        first, last = stay[0], closing(stay)
        start, end = first["from_date"], last["through_date"]
        ids, length = [claim["claim_id"] for claim in stay], max((end - start).days, 1)
        wanted.append((ids, start, end, length, first["drg"], last["discharge_status"]))
    assert sum(len(ids) > 2 for ids, *_ in wanted) > 300
    assert sorted(found) == sorted(wanted)
