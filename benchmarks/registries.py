"""The seeded registries that national.py builds. Each is written once, and kept for later runs."""

from pathlib import Path

import duckdb

from eskd.base.sql import literal
from eskd.simulate.files import write_registry
from eskd.simulate.truth import Truth

# Patients then live long enough to have 33 monthly claims each.
_LONGER_LIVES = Truth(excess_rate=0.05)
_HISTORY_ROWS = 1_000_000

# Each table's rows, from `steps`: a row every 29 days of each patient's history.
_HISTORIES = {
    "patients": """
        select patient_id, day - (7000 + person % 3000)::integer as birth_date,
            ['female', 'male'][person % 2 + 1] as sex, 'white' as race,
            ['diabetes', 'hypertension', 'other'][person % 3 + 1] as primary_cause
        from steps where step = 0
    """,
    "evidence_forms": "select patient_id, day as start_date from steps where step % 50 = 0",
    "treatment_events": """
        select patient_id, day as event_date,
            case step % 25 when 7 then 'transfer_out' when 11 then 'recovered'
                when 15 then 'discontinued' when 20 then 'transplant' when 23 then 'graft_failure'
                else 'dialysis' end as event_type,
            if(event_type = 'dialysis', modality, null) as modality, facility_id
        from steps
    """,
    "dialysis_claims": """
        select patient_id, day + 1 as from_date, day + 28 as through_date, modality, facility_id
        from steps where step % 25 not in (11, 12, 13, 20, 21, 22)
    """,
    "transplant_reports": """
        select patient_id, day as transplant_date from steps where step % 25 = 20
    """,
    "death_reports": """
        select patient_id, max(day) + 20 as death_date from steps where person % 4 = 0 group by all
    """,
    "enrollment": """
        select patient_id, day as start_date, day + 289 as end_date, 'yes' as part_a,
            'yes' as part_b, if(step % 50 = 40, 'yes', 'no') as medicare_advantage
        from steps where step % 10 = 0
    """,
    "claims": """
        select claim_id, patient_id,
            ['inpatient', 'outpatient'][(step + person) % 2 + 1] as claim_type,
            day as from_date, day + 4 as through_date, 1000 as payment
        from steps
    """,
    "claim_codes": """
        select claim_id, 'icd9_diagnosis' as code_system, 1 as position,
            ['4280', '486', '25000'][step % 3 + 1] as code
        from steps
    """,
    "measurements": "select patient_id, day as measured_date, 11 as hemoglobin from steps",
}


def simulated(root: Path, patients: int, *, claims: bool) -> Path:
    """Without ``claims`` there are still dialysis claims, controls and every other table."""
    folder = root / f"{'full' if claims else 'registry'}_{patients}"
    if not (folder / "data" / "patients.parquet").exists():
        truth = Truth() if claims else _LONGER_LIVES
        write_registry(
            folder / "data", patients=patients, file_format="parquet", truth=truth, claims=claims
        )
    return folder


def histories(root: Path, events: int) -> Path:
    """The same number of records whatever ``events``, which each patient has. 500 span 40 years."""
    folder = root / f"histories_{events}"
    (folder / "data").mkdir(parents=True, exist_ok=True)
    with duckdb.connect() as connection:
        connection.execute(f"""
            create table steps as
            select range // {events} as person, range % {events} as step,
                'P' || person as patient_id, 'C' || range as claim_id,
                date '2014-12-01' - (29 * ({events} - step) + person % 20)::integer as day,
                ['center_hd', 'home_hd', 'capd'][(step // 3 + person) % 3 + 1] as modality,
                ((step // 4 + person) % 40)::varchar as facility_id
            from range({_HISTORY_ROWS})
        """)
        for name, query in _HISTORIES.items():
            path = folder / "data" / f"{name}.parquet"
            connection.execute(f"copy ({query}) to {literal(str(path))}")
    return folder
