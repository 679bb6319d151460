"""The warehouse equals the day-by-day reference on every row of a boundary-heavy registry."""

from collections import Counter
from types import SimpleNamespace

import pytest

from registry.random_registry import write_random_registry
from registry.reference_history import EVENT_ORDER
from registry.reference_tables import project_vars, read_csv, reference_tables
from support import STUDIES, core_only, rows, run_eskd

DEFAULT = {"study_end": "2004-12-31"}

# No two windows are equal, so a model that reads the wrong var gives a wrong answer.
CHANGED = {
    "baseline_condition_days": 28,
    "adr_form_days": 91,
    "adr_entry_delay_days": 61,
    "adr_readmission_days": 14,
    "stay_gap_days": 2,
    "record_after_death_days": 33,
    "study_start": "2000-02-29",
    "study_end": "2004-02-29",
    "country": "NA",
    "death_conflict_days": 41,
    "transplant_duplicate_days": 48,
    "cms_transplants_end_date": "2001-07-01",
    "first_service_agreement_days": 21,
    "first_service_early_claim_days": 55,
    "first_service_early_form_days": 250,
    "form_required_date": "2002-03-15",
    "initial_modality_days": 17,
    "delayed_graft_function_days": 35,
    "transfer_after_transplant_days": 75,
    "recovery_deadline_days": 120,
    "recovery_hold_days": 66,
    "transfer_gap_days": 12,
    "transfer_near_transplant_days": 26,
    "restart_gap_days": 4,
    "lost_after_days": 190,
    "death_after_history_days": 83,
    "stable_modality_days": 45,
    "attribution_wait_days": 71,
    "attribution_run_days": 38,
    "attribution_carry_days": 52,
    "adr_first_drug_days": 23,
    "adr_later_drug_days": 97,
    "adr_cost_carry_over_days": 59,
    "adr_established_days": 88,
    "adr_new_hemoglobin_days": 29,
    "adr_test_gap_days": 31,
    "adr_session_gap_days": 13,
    "adr_access_window_days": 27,
    "adr_access_episode_days": 32,
    "adr_hospital_before_transplant_days": 6,
}

COLUMNS = {
    "registry.patients": "first_service_date, first_service_rule, initial_modality, death_date",
    "registry.transplants": "transplant_date, source, failure_date, graft_number, donor_type",
    "registry.treatment_periods": "start_date, end_date, modality, facility_id",
    "registry.stable_treatment_periods": "start_date, end_date, modality",
    "registry.exclusions": "reason",
    "analysis.follow_up": "age_at_start, entry_day, exit_day, died",
    "analysis.transitions": "entry_day, exit_day, state, next_state, is_after_loss",
    "registry.observation_windows": "first_observed_date, last_observed_date, is_incident",
}

BRANCHES = {
    "death": ["later of two", "median", "midpoint", "after study end"],
    "transplant": ["optn", "event", "cms", "form", "inpatient_claim", "duplicate"],
    "first service": ["form_and_event_agree", "form_too_early", "form_since_1995", "earliest"],
    "initial": [
        *("transplant", "unknown"),
        *(f"{source} when forms come first" for source in ("form", "claim", "event")),
        *(f"{source} when claims come first" for source in ("form", "claim", "event")),
    ],
    "failure": ["reported", "dialysis", "next transplant", "none"],
    "event": [
        *("recoded to self care", "used for grafts", "before first service", "in a graft span"),
        *("transfer after transplant", "recovery out of time", "recovery interrupted"),
        *("recovery cut short", *(f"kept {kind}" for kind in EVENT_ORDER)),
    ],
    "claim": [
        *("no anchor", "no later events", "after transfer_out", "after graft_failure"),
        *("after transfer_out_for_transplant", "after discontinued", "after recovered"),
        *("after silence", "ignored"),
    ],
    "resolved": [
        *("gap", "open until the next", "open until the last day", "follow-up ends early"),
        *("extended to death", "lost before death", "graft", "regraft by number"),
        *("regraft with a donor", "regraft with a report", "continues by number"),
        *("continues without a donor", "continues as a move", "continues by transfer"),
        *("continues by transfer after a gap", "outranked", "before treatment"),
        *("conservative after treatment", "acute code", "no modality code"),
        "too late, and forms do not stand in",
    ],
    "donor": ["from the period", "from a report", "reported after the last day"],
    "follow-up": [
        *("from day 1", "delayed", "lost from day 1", "lost before being observed"),
        "death on the first unobserved day",
    ],
    "kind": ["before", "after", "never told"],
    "stable": ["itself", "before", "after", "uncertain"],
    "birth": ["unknown", "from a whole age", "from a fractional age"],
    "rate": [
        *("none", "all races", "an earlier year", "a later year", "two years equally near"),
        *("below the first band", "the last band"),
    ],
}


@pytest.fixture(
    scope="module",
    params=[DEFAULT, pytest.param(CHANGED, marks=pytest.mark.long)],
    ids=["default", "changed"],
)
def registry(request, tmp_path_factory):
    workspace, v = tmp_path_factory.mktemp("random"), project_vars(**request.param)
    write_random_registry(workspace / "data", v, patients=1500, seed=1)
    run_eskd("build", workspace, *core_only(**request.param))
    return SimpleNamespace(
        workspace=workspace, v=v, reference=reference_tables(workspace / "data", v)
    )


@pytest.mark.parametrize("table", COLUMNS)
def test_table_equals_the_reference(registry, table):
    built = Counter(rows(registry.workspace, f"select patient_id, {COLUMNS[table]} from {table}"))
    wanted = Counter(getattr(registry.reference, table.split(".")[1]))
    assert (built - wanted, wanted - built) == ({}, {})


def test_stays_before_any_loss_hold_the_days_and_deaths_of_follow_up(registry):
    stays = """
        select
            patient_id, min(entry_day), max(exit_day), sum(exit_day - entry_day),
            count(*) filter (next_state = 'death')
        from analysis.transitions where not is_after_loss group by 1 order by 1"""
    followed = """select patient_id, entry_day, exit_day, exit_day - entry_day, died
        from analysis.follow_up order by 1"""
    assert rows(registry.workspace, stays) == rows(registry.workspace, followed)


@pytest.mark.parametrize(
    ("ours", "others"),
    [
        (
            "select year, age, years_since_start, treatment, at_end from cells",
            """select
                year, age, years_since_start, treatment,
                at_start + new_patients + arrivals + from_other_treatment - deaths - departures
                - to_hemodialysis - to_peritoneal_dialysis - to_transplant
            from cells""",
        ),
        (
            """select year + 1, age + 1, least(years_since_start + 1, 5), treatment, sum(at_end)
            from cells where year < 2004 and at_end > 0 group by all""",
            """select year, age, years_since_start, treatment, at_start
            from cells where at_start > 0""",
        ),
        (
            "select year, sum(from_other_treatment) from cells group by 1",
            """select year, sum(to_hemodialysis + to_peritoneal_dialysis + to_transplant)
            from cells group by 1""",
        ),
        (
            """select year, treatment = 'transplant', sum(person_days), sum(deaths)
            from cells group by all having sum(person_days) > 0""",
            """select year, therapy = 'transplant', sum(person_days), sum(deaths)
            from analysis.person_time where therapy in ('dialysis', 'transplant') group by all""",
        ),
        (
            """select year, sum(at_end) from cells
            where year < 2004 or not is_part_year group by 1""",
            "select year, number from analysis.yearly_counts where measure = 'on_treatment'",
        ),
        (
            "select year, sum(new_patients) from cells where new_patients > 0 group by 1",
            """select year(first_observed_date), count(*)
            from registry.observation_windows join registry.treatment_periods using (patient_id)
            where is_incident and start_date = first_observed_date
                and modality not in ('lost', 'recovered')
            group by 1""",
        ),
    ],
    ids=["within a year", "between years", "changes", "person-time", "prevalence", "incidence"],
)
def test_demand_cells_balance_and_agree_with_the_other_counts(registry, ours, others):
    ours, others = (
        Counter(rows(registry.workspace, f"with cells as (from analysis.demand_cells) {query}"))
        for query in (ours, others)
    )
    assert ours
    assert ours == others


def test_each_record_has_one_verdict_and_each_rule_is_met(registry):
    files = "select file, rows_loaded from meta.manifest where table_name not in "
    files += "('patients', 'population_mortality') order by 1"
    judged = "from registry.record_verdicts"
    assert rows(registry.workspace, files) == rows(
        registry.workspace, f"select source_file, count(verdict) {judged} group by 1 order by 1"
    )
    wording = "(from reference.rule_wording union all from reference.timeline_wording)"
    for topic, column in (("record", "rule_name"), ("graft", "graft_rule")):
        met = f"select distinct {column} {judged} where {column} is not null order by 1"
        listed = f"select rule_name from {wording} where topic = '{topic}' order by 1"
        assert rows(registry.workspace, met) == rows(registry.workspace, listed)


def test_person_time_equals_the_reference(registry):
    cells = rows(
        registry.workspace,
        """
        select
            year, age_band, sex, race, follow_up_year, therapy, has_population_rate,
            sum(person_days), sum(deaths), sum(expected_deaths)
        from analysis.person_time
        group by all
        """,
    )
    wanted = {
        cell: (person_days, deaths, expected and pytest.approx(expected, rel=1e-9))
        for cell, (person_days, deaths, expected) in registry.reference.person_time.items()
    }
    assert {row[:7]: row[7:] for row in cells} == wanted


def test_the_data_reaches_every_branch_of_the_rules(registry):
    branches = {f"{rule}: {branch}" for rule in BRANCHES for branch in BRANCHES[rule]}
    assert registry.reference.reached == branches


def test_the_data_holds_the_awkward_patients(registry):
    reference = registry.reference
    assert {reason for _, reason in reference.exclusions} == {
        "no_first_service_date",
        "conservative_care_only",
        "born_after_first_service",
        "not_observed",
        "unknown_patient",
    }
    assert {"0071", "71"} <= {facility for *_, facility in reference.treatment_periods}
    assert len(reference.follow_up) < len(reference.patients), "nobody starts as lost"
    starts = {patient_id: start for patient_id, start, *_ in reference.patients}
    births = [
        patient["birth_date"]
        for patient in read_csv(registry.workspace / "data" / "patients.csv")
        if patient["birth_date"] and patient["patient_id"] in starts
    ]
    for dates in (starts.values(), births):
        assert (2, 29) in {(day.month, day.day) for day in dates}
    with_deaths = {cell[5] for cell, (_, deaths, _) in reference.person_time.items() if deaths}
    assert with_deaths == {"dialysis", "transplant", "lost", "recovered"}


def test_the_second_build_changes_every_window_and_date():
    default, changed = vars(project_vars(**DEFAULT)), vars(project_vars(**CHANGED))
    names = [name for name in default if name.endswith(("_days", "_date", "_start", "_end"))]
    names = [name for name in names if not name.startswith(STUDIES)]
    assert [name for name in names if changed[name] == default[name]] == []
    assert len({changed[name] for name in names}) == len(names)
