"""The warehouse's tables for a folder of CSV files, from the day-by-day reference."""

import csv
import math
from collections import Counter, defaultdict
from datetime import date
from functools import cache
from types import SimpleNamespace

import yaml

from registry.reference import DAY, Record, Records, days, death_date
from registry.reference_history import course, donor_type, had_conservative_care, stable_periods
from registry.reference_states import daily_states, stays
from support import ROOT

DATES = ("_date", "_start", "_end", "_from", "_until")
AGE_BANDS = (0, 1, *range(5, 90, 5))

# For each input file: where its rows go in `Records`, and its column for each field of `Record`.
_TREATMENT = {"modality": "modality", "facility": "facility_id"}
FILES = {
    "death_reports": ("deaths", {"day": "death_date", "kind": "source"}),
    "evidence_forms": ("forms", {"day": "start_date", **_TREATMENT}),
    "treatment_events": ("events", {"day": "event_date", "kind": "event_type", **_TREATMENT}),
    "dialysis_claims": ("claims", {"day": "from_date", "end": "through_date", **_TREATMENT}),
    "transplant_reports": (
        "reports",
        {"day": "transplant_date", "end": "failure_date", "kind": "source", "donor": "donor_type"},
    ),
    "treatment_periods": (
        "periods",
        {"day": "start_date", "end": "end_date", "donor": "donor_type", "number": "graft_number"}
        | _TREATMENT,
    ),
}


def project_vars(**changed):
    project = yaml.safe_load((ROOT / "dbt_project.yml").read_text(encoding="utf-8"))
    return SimpleNamespace(
        **{
            name: date.fromisoformat(value) if value and name.endswith(DATES) else value
            for name, value in (project["vars"] | changed).items()
        }
    )


def read_csv(path):
    """Rows with None for blanks and with dates parsed. An absent file has none."""

    def parsed(name, text):
        is_date = name.endswith(DATES) and name != "age_at_start"
        return date.fromisoformat(text) if text and is_date else text or None

    lines = path.read_text(encoding="utf-8").splitlines() if path.exists() else []
    return [{name: parsed(name, row[name]) for name in row} for row in csv.DictReader(lines)]


def read_records(folder):
    records = defaultdict(Records)
    for name, (attribute, columns) in FILES.items():
        for row in read_csv(folder / f"{name}.csv"):
            record = Record(**{field: row.get(column) for field, column in columns.items()})
            getattr(records[row["patient_id"]], attribute).append(record)
    return records


def completed_years(origin, day):
    return day.year - origin.year - ((day.month, day.day) < (origin.month, origin.day))


def birth_date(patient, first_service, reached):
    if patient.get("birth_date"):
        return patient["birth_date"]
    if patient.get("age_at_start") is None:
        reached.add("birth: unknown")
        return None
    age = float(patient["age_at_start"])
    if age.is_integer():
        reached.add("birth: from a whole age")
        return first_service - DAY * math.floor((age + 0.5) * 365.25)
    reached.add("birth: from a fractional age")
    return first_service - DAY * round(age * 365.25)


def life_table(rows, reached):
    """A function that gives the population's death rate, or None."""
    rates = defaultdict(lambda: defaultdict(dict))
    for row in rows:
        years = rates[row["country"], row["sex"], row.get("race") or "all"]
        years[int(row["year"])][int(row["age"])] = float(row["rate"])

    @cache
    def rate(country, sex, race, year, age):
        years = rates.get((country, sex, race)) or rates.get((country, sex, "all"))
        if not years or age is None:
            reached.add("rate: none")
            return None
        if (country, sex, race) not in rates:
            reached.add("rate: all races")
        nearest = min(years, key=lambda other: (abs(other - year), other))
        if nearest != year:
            reached.add(f"rate: {'an earlier' if nearest < year else 'a later'} year")
            if 2 * year - nearest in years:
                reached.add("rate: two years equally near")
        bands = years[nearest]
        if age < min(bands):
            reached.add("rate: below the first band")
            return None
        if age > max(bands):
            reached.add("rate: the last band")
        return bands[max(band for band in bands if band <= age)]

    return rate


def is_observed(day, patient, v):
    starts, until = (v.study_start, patient.get("observed_from")), patient.get("observed_until")
    return all(day >= start for start in starts if start) and day <= (until or day)


def add_person_time(cells, patient, birth, death, periods, rate, v):
    """Each cell holds days, deaths and expected deaths, the last None if the cell has no rate."""
    sex, race, country = (
        patient.get("sex"),
        patient.get("race"),
        patient.get("country") or v.country,
    )
    tally = Counter()
    for period in periods:
        is_dialysis = period.modality not in ("transplant", "lost", "recovered")
        therapy = "dialysis" if is_dialysis else period.modality
        for day in days(period.start, period.end):
            if not is_observed(day, patient, v):
                continue
            age = birth and completed_years(birth, day)
            follow_up_year = completed_years(periods[0].start, day)
            tally[day.year, age, follow_up_year, therapy, day == death] += 1
    for (year, age, follow_up_year, therapy, died), count in tally.items():
        band = birth and max(band for band in AGE_BANDS if band <= age)
        yearly = rate(country, sex, race, year, age)
        key = year, band, sex, race, follow_up_year, therapy, yearly is not None
        person_days, deaths, expected = cells.get(key, (0, 0, 0))
        expected = None if yearly is None else expected + count * yearly / 365.25
        cells[key] = person_days + count, deaths + died, expected


def follow_up(birth, death, periods, observed, reached):
    """Age at start, entry and exit day and whether the patient died, or None if never followed."""
    start = periods[0].start
    end = next((p.start - DAY for p in periods if p.modality == "lost"), periods[-1].end)
    at_risk = [day for day in observed if day <= end]
    if not at_risk:
        reached.add(f"follow-up: lost {'from day 1' if end < start else 'before being observed'}")
        return None
    first, last = at_risk[0], at_risk[-1]
    reached.add(f"follow-up: {'delayed' if first > start else 'from day 1'}")
    if death and death == observed[-1] + DAY:
        reached.add("follow-up: death on the first unobserved day")
    age = birth and completed_years(birth, start)
    return age, (first - start).days, (last - start).days + 1, int(last == death)


def reference_tables(folder, v):
    """Lists of rows by table name, with ``person_time`` by cell and the branches ``reached``."""
    tables, cells, reached = defaultdict(list), {}, set()
    records = read_records(folder)
    rate = life_table(read_csv(folder / "population_mortality.csv"), reached)
    for patient in read_csv(folder / "patients.csv"):
        patient_id = patient["patient_id"]
        own = records.pop(patient_id, Records())
        death = death_date(own.deaths, v, reached)
        found = course(own, death, v, reached)
        if found is None:
            is_conservative = had_conservative_care(own, death or v.study_end)
            reason = "conservative_care_only" if is_conservative else "no_first_service_date"
            tables["exclusions"].append((patient_id, reason))
            continue
        birth = birth_date(patient, found.first_service, reached)
        if birth and birth > found.first_service:
            tables["exclusions"].append((patient_id, "born_after_first_service"))
            continue
        lived = days(found.first_service, death or v.study_end)
        if not (observed := [day for day in lived if is_observed(day, patient, v)]):
            tables["exclusions"].append((patient_id, "not_observed"))
            continue
        is_new = observed[0] == found.first_service
        tables["observation_windows"].append((patient_id, observed[0], observed[-1], is_new))
        tables["patients"].append(
            (patient_id, found.first_service, found.rule, found.initial_modality, death)
        )
        for number, graft in enumerate(found.grafts, start=1):
            donor = donor_type(graft, own, death or v.study_end, v, reached)
            tables["transplants"].append((patient_id, *graft, number, donor))
        for period in found.periods:
            tables["treatment_periods"].append((patient_id, *period))
        for period in stable_periods(found.periods, v, reached):
            tables["stable_treatment_periods"].append((patient_id, *period[:3]))
        if followed := follow_up(birth, death, found.periods, observed, reached):
            tables["follow_up"].append((patient_id, *followed))
        states = daily_states(found.periods, reached)
        tables["transitions"] += [(patient_id, *stay) for stay in stays(states, observed, death)]
        add_person_time(cells, patient, birth, death, found.periods, rate, v)
    tables["exclusions"] += [(patient_id, "unknown_patient") for patient_id in records]
    return SimpleNamespace(**tables, person_time=cells, reached=reached)
