import random
import shutil
from datetime import date, timedelta

import pytest

from support import ROOT, WORKED, run_eskd, write, write_workspace

MODALITIES = (
    *("center_hd", "home_hd", "capd", "ccpd", "unknown_dialysis"),
    *("transplant", "transplant", "discontinued", "recovered", "lost"),
)
FIT = """
import eskd

def model(dbt, session):
    spells = dbt.ref("spells").filter("{}").project("*, exit_reason = 'death' as died")
    return eskd.cox(spells, "{}", entry="entry_day", time="exit_day", event="died").coefficients
"""
MORE = {
    "fit.py": FIT.format("true", "sex + I(age_at_start == 50)"),
    "no_fit.py": FIT.format("false", "sex"),
    "by_sex.sql": "select sex, count(*) as n, avg(score) as mean, 1 as spare "
    "from {{ ref('origins') }} where days_later = 0 group by sex",
    "late_spells.sql": """
select *, (exit_reason = 'death')::int as outcome, 10 as last_day from (values
    ('relay', 0, 4, 'death'), ('relay', 0, 4, 'lost'), ('relay', 4, 9, 'death'),
    ('gap', 0, 3, 'death'), ('gap', 0, 4, 'lost'), ('gap', 5, 9, 'death'), ('late', 1, 9, 'death')
) as spells (kind, entry_day, exit_day, exit_reason)""",
    "late_survival.sql": "{{ eskd.survival_by(ref('late_spells'), by=['kind']) }}",
    "late_incidence.sql": "{{ eskd.incidence_by(ref('late_spells'), by=['kind'], days=[4, 5]) }}",
    "late_shares.sql": "{{ eskd.percentage_with_event(ref('late_spells'), ['kind'], [10]) }}",
    "more.yml": """
models:
  - {name: no_fit, config: {meta: {report: {page: More, title: A fit of nobody}}}}
  - {name: fit, config: {meta: {report: {page: More, title: A fit}}}}
  - name: by_sex
    config:
      meta:
        report: {page: More, title: By sex, chart: bars, labels: sex, counts: n, estimates: mean,
                 left_out: spare, sums_over: sex,
                 findings: [{value_column: n, labels: {sex: female}, words: "<b>{value} {sex}"},
                            {value_column: n, labels: {sex: male}, words: "<b>{value} {sex}"}]}
""",
    "more.md": "Our *own* words. <script>alert(1)</script> {{ 1 }} {% ![x](http://a/b.png)",
    "by_sex.md": "Words on one table.",
    "README.md": "Private notes.",
}


def random_histories(folder, patients=500):
    """Periods of a few days, so that endings, deaths and origins often fall on one day."""
    draw, observing = random.Random(1), random.Random(2)
    tables = {
        "patients": ["patient_id,birth_date,sex,observed_from,observed_until"],
        "treatment_periods": ["patient_id,start_date,end_date,modality,facility_id,donor_type"],
        "death_reports": ["patient_id,death_date"],
        "population_mortality": ["country,sex,year,age,rate"],
    }
    for number in range(patients):
        day = date(2003, 12, 1) + timedelta(draw.randrange(45))
        born = day.replace(year=day.year - draw.randrange(26, 80)) + timedelta(draw.randrange(20))
        sex = draw.choice(["female", "male"]) if number > 3 else ""
        first = day
        for facility in range(draw.randint(1, 6)):
            end = day + timedelta(draw.choice([0, 1, 4, 6, 9, 13]))
            modality = draw.choice(MODALITIES)
            donor = draw.choice(["", "living"]) if modality == "transplant" else ""
            row = f"p{number},{day},{end},{modality},{facility},{donor}"
            tables["treatment_periods"].append(row)
            day = end + timedelta(draw.choice([1, 1, 1, 3]))
        seen = sorted(first + timedelta(observing.randint(0, (end - first).days)) for _ in "ab")
        limits = ",".join(str(limit) * (observing.random() < 0.25) for limit in seen)
        tables["patients"].append(f"p{number},{born},{sex},{limits}")
        if draw.random() < 0.6:
            tables["death_reports"].append(f"p{number},{end}")
    for sex, factor in (("female", 1), ("male", 2)):
        tables["population_mortality"] += [
            f"US,{sex},2003,{age},{factor * rate}" for age, rate in ((0, 0.01), (60, 0.04))
        ]
    return write_workspace(folder, **{name: "\n".join(rows) for name, rows in tables.items()})


@pytest.fixture(scope="session")
def studied(once):
    """Random histories with three own studies, one from `eskd new-study`, and an override."""

    def build(folder):
        random_histories(folder)
        shutil.copytree(WORKED.with_name("cohorts"), folder, dirs_exist_ok=True)
        write(folder / "models" / "more", MORE)
        shipped = (ROOT / "models" / "analysis" / "summary" / "new_patients.sql").read_text()
        mine = f"select * from ({shipped}) where year > 2003"
        write(folder, {"models/overrides/new_patients.sql": mine, "eskd.yml": "vars: {parts: []}"})
        run_eskd("new-study", folder, "first_year")
        (folder / "printed.txt").write_text(run_eskd("build", folder).stdout, encoding="utf-8")
        return folder

    return once("studied", build)


@pytest.fixture
def studied_copy(studied, tmp_path):
    return shutil.copytree(studied, tmp_path / "registry")
