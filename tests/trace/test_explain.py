"""`eskd explain` and the verdicts behind it, on patients named for the rule that they show."""

import csv
import json
import re
import shutil
from collections import Counter

import pytest

from eskd.base.layout import Workspace
from eskd.base.variables import default_vars
from eskd.trace.patient import read_patient
from eskd.trace.patient_text import describe_patient
from support import WORKED, connect, rows, run_eskd

RECORD_FILES = "evidence_forms treatment_events dialysis_claims transplant_reports death_reports"

# Each patient's records after the first day's, in date order, worked out from docs/rules.md.
RULES = {
    "death_median_of_three": "death_vote death_date_taken death_vote",
    "death_two_70_days_apart": "death_vote death_vote",
    "death_two_71_days_apart": "earlier_of_two death_date_taken",
    "death_after_study_end": "death_after_study",
    "transplant_63_days_apart": "transplant_accepted duplicate_transplant",
    "transplant_chain_0_50_100": "transplant_accepted duplicate_transplant transplant_accepted",
    "transplant_claim_before_optn": "duplicate_transplant transplant_accepted",
    "graft_delayed_function": "transplant_accepted claim_in_graft_span",
    "graft_failure_from_claims": "transplant_accepted no_events",
    "claims_fill_transfer_gap": "events_lead event_kept transfer_gap event_kept",
    "claims_longest_of_a_day": "claim_outranked no_events death_date_taken",
    "discontinued_gap_7_days": "event_kept events_lead event_kept",
    "discontinued_gap_8_days": "event_kept restart_gap event_kept",
    "recovered_on_day_180": "event_kept",
    "recovered_too_late": "recovery_out_of_time",
    "recovered_too_briefly": "recovery_interrupted event_kept",
    "recovered_dies_on_day_89": "recovery_cut_short death_date_taken",
    "transfer_60_days_after_transplant": "transplant_accepted event_kept transfer_after_transplant",
    "transfer_61_days_after_transplant": "transplant_accepted event_kept event_kept",
}


def explain(workspace, patient_id):
    return read_patient(Workspace(workspace), patient_id)


def text(workspace, patient_id, fold=True):
    lines = describe_patient(explain(workspace, patient_id), fold=fold)
    return " ".join(" ".join(lines).split())


@pytest.fixture
def altered(worked, tmp_path):
    """A copy of the warehouse after some SQL. The verdicts are views, so they see new rows."""

    def alter(statements):
        shutil.copy(worked / "warehouse.duckdb", tmp_path)
        with connect(tmp_path, read_only=False) as connection:
            connection.execute(statements)
        return tmp_path

    return alter


def add(table, patient_id, times=1, **values):
    columns = "".join(f", {value} as {name}" for name, value in values.items())
    return f"""
        insert into raw.{table} by name
        select 'more_{table}.csv' as source_file, n + 1 as source_row,
            $${patient_id}$$ as patient_id {columns}
        from range({times}) as numbers (n);"""


def test_every_row_of_every_file_has_exactly_one_verdict(worked):
    given = []
    for name in RECORD_FILES.split():
        with (WORKED / "data" / f"{name}.csv").open() as file:
            records = enumerate(csv.DictReader(file), start=1)
            given += [(f"data/{name}.csv", row, record["patient_id"]) for row, record in records]
    judged = rows(
        worked,
        "select source_file, source_row, patient_id from registry.record_verdicts "
        "where verdict in ('used', 'evidence', 'set_aside')",
    )
    assert Counter(judged) == Counter(given)
    assert rows(worked, "select count(*) from registry.record_verdicts") == [(len(given),)]


def test_the_demo_has_a_verdict_for_each_record_and_a_record_for_each_value(demo):
    tables = [*RECORD_FILES.split(), "treatment_periods"]
    read = " + ".join(f"(select count(*) from raw.{name})" for name in tables)
    read += " + (select count(*) from staging.claim_events)"
    assert rows(
        demo.workspace,
        """
        select
            count(*), count(verdict), count(distinct patient_id) filter (gave_first_service),
            count(*) filter (gave_initial_modality),
            count(*) filter (rule_name = 'transplant_accepted'),
            count(*) filter (rule_name in ('event_kept', 'event_overridden'))
        from registry.record_verdicts""",
    ) == rows(
        demo.workspace,
        f"""
        select
            {read}, {read}, count(*), count(initial_modality_source),
            (select count(*) from registry.accepted_transplants),
            (select count(*) from registry.kept_events)
        from registry.patient_starts""",
    )


@pytest.mark.parametrize("patient_id", RULES)
def test_each_record_has_the_rule_that_its_patient_is_named_for(worked, patient_id):
    records = explain(worked, patient_id)["records"]
    later = [record for record in records if record["record_date"] > records[0]["record_date"]]
    assert [record["rule_name"] for record in later] == RULES[patient_id].split()


@pytest.mark.parametrize(
    ("patient_id", "value", "file", "row"),
    [
        ("start_form_and_event_agree", "first_service", "treatment_events", 1),
        ("start_form_and_event_agree", "initial_modality", "evidence_forms", 9),
        ("start_form_too_early", "initial_modality", "dialysis_claims", 2),
        ("start_form_since_1995", "first_service", "evidence_forms", 11),
        ("start_earliest_before_1995", "first_service", "dialysis_claims", 4),
        ("transplant_preemptive", "first_service", "transplant_reports", 8),
        ("transplant_preemptive", "initial_modality", "transplant_reports", 8),
        ("graft_failure_from_claims", "graft_failure", "dialysis_claims", 6),
        ("graft_failure_then_silence", "graft_failure", "transplant_reports", 11),
        ("transplant_claim_before_optn", "graft_details", "transplant_reports", 7),
    ],
)
def test_a_value_is_traced_to_its_row(worked, patient_id, value, file, row):
    (record,) = [r for r in explain(worked, patient_id)["records"] if r[f"gave_{value}"]]
    assert (record["source_file"], record["source_row"]) == (f"data/{file}.csv", row)
    assert record["verdict"] == "used"


def test_the_wording_names_only_real_vars(worked):
    sentences = " ".join(
        row[0] for row in rows(worked, "select wording from reference.rule_wording")
    )
    assert set() < set(re.findall(r"\{(.*?)\}", sentences)) <= set(default_vars())


def test_the_command_prints_records_rules_and_histories(worked):
    output = " ".join(run_eskd("explain", worked, "transplant_63_days_apart").stdout.split())
    for expected in (
        "First service 2004-01-01, from the form form_since_1995:",
        "2004-05-03 transplant report optn set aside duplicate_transplant "
        "data/transplant_reports.csv 2",
        "an accepted one lies within 63 days",
        "2004-01-01 2004-02-29 center_hd A first_service form 2004-03-01 2004-12-31 transplant",
        "Stable history",
    ):
        assert expected in output


def test_json(worked):
    patient = json.loads(run_eskd("explain", worked, "death_two_71_days_apart", "--json").stdout)
    assert (patient["death"]["date"], patient["death"]["rule"]) == ("2004-05-11", "later_of_two")
    assert [record["verdict"] for record in patient["records"]] == ["used", "set_aside", "used"]
    assert patient["treatment_periods"][0]["end_date"] == "2004-05-11"


@pytest.mark.parametrize(
    ("patient_id", "expected"),
    [
        ("start_unknown_is_excluded", "Excluded no_first_service_date: no record of treatment"),
        ("death_after_study_end", "2005-01-01 (death_form), after the study, so counted as alive"),
        ("claims_recode_self_care", "center_hd (recoded by a claim to center_self_hd) at A"),
    ],
)
def test_the_text_says(worked, patient_id, expected):
    assert expected in text(worked, patient_id)


def test_records_that_are_late_repeated_or_from_cms_are_set_aside(altered):
    patient_id = "death_two_71_days_apart"
    workspace = altered(
        add("dialysis_claims", patient_id, from_date="date '2004-05-12'")
        + add("evidence_forms", patient_id, 2, start_date="date '2004-02-01'")
        + add("transplant_reports", patient_id, transplant_date="date '2004-04-01'", source="'cms'")
    )
    added = [r for r in explain(workspace, patient_id)["records"] if "more" in r["source_file"]]
    assert [(record["verdict"], record["rule_name"]) for record in added] == [
        ("set_aside", rule)
        for rule in ("later_form", "repeated_record", "cms_too_late", "after_last_day")
    ]


def test_a_run_of_like_claims_is_folded(altered):
    monthly = "date '2004-02-01' + interval (n) month"
    workspace = altered(
        add("dialysis_claims", "death_after_study_end", 6, from_date=monthly, modality="'capd'")
    )
    assert (
        "2004-03-01 5 claims capd to 2004-07-01 evidence claim_changes_nothing "
        "more_dialysis_claims.csv 2 ... 6"
    ) in text(workspace, "death_after_study_end")
    listed = run_eskd("explain", workspace, "death_after_study_end", "--all").stdout
    assert listed.count("more_dialysis_claims.csv") == 6


def test_a_resolved_history_replaces_the_other_records(altered):
    patient_id = "death_two_71_days_apart"
    workspace = altered(
        add(
            "treatment_periods",
            patient_id,
            3,
            start_date="date '2004-01-02' + interval (3 * n) month",
            end_date="date '2004-03-31' + interval (3 * n) month",
            modality="'capd'",
        )
        + f"""
        update registry.last_days set has_resolved_history = patient_id = '{patient_id}';
        insert into registry.resolved_periods (patient_id, start_date, end_date) values
            ('{patient_id}', '2004-01-02', '2004-03-31'),
            ('{patient_id}', '2004-04-02', '2004-05-11')
        """
    )
    records = explain(workspace, patient_id)["records"]
    assert [r["rule_name"] for r in records if r["record_type"] != "death_report"] == [
        *("replaced_by_periods", "period_as_given", "period_cut", "after_last_day")
    ]


def test_an_unknown_patient_a_control_and_an_id_that_is_nowhere(altered):
    stranger = "O'Neil\x1b[2J"
    workspace = altered(
        add("death_reports", stranger, death_date="date '2004-01-01'")
        + add("controls", "0071", entry_date="date '2003-01-01'")
        + f"""
        insert into registry.record_summaries (patient_id) values ($${stranger}$$);
        insert into registry.exclusions values ($${stranger}$$, 'unknown_patient', 'no row')"""
    )
    assert explain(workspace, stranger)["status"] == "unknown_patient"
    output = run_eskd("explain", workspace, stranger).stdout
    assert "O'Neil\\x1b[2J" in output
    assert "set aside  unknown_patient" in output
    assert "Control 0071 In controls entry_date 2003-01-01" in text(workspace, "0071")
    assert "Did you mean '0071'?" in run_eskd("explain", workspace, "71", status=1).stderr


@pytest.mark.parametrize("dropped", ["view registry.record_verdicts", "table registry.silences"])
def test_a_partial_warehouse_asks_for_a_build(altered, dropped):
    done = run_eskd("explain", altered(f"drop {dropped}"), "stable_never", status=1)
    assert "Run `eskd build" in done.stderr
