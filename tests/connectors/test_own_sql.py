import re

import duckdb
import pytest

from eskd.base.errors import InputError
from support import run_eskd

GOOD = {
    "eskd.yml": "connector: sql",
    "data/Our Cohort.csv": "No,Land,began.on,days\n0071,NA,2010-01-01,10\n\n71,FR,2011-01-01,1\n",
    "connector/patients.sql": "select No as patient_id, Land as country from our_cohort;\n-- End",
    "connector/treatment_periods.sql": """
        select No as patient_id, "began.on" as start_date, 'capd' as modality,
            "began.on"::date + days::integer - 1 as end_date
        from our_cohort
    """,
}


def test_queries_read_files_as_text_and_the_manifest_lists_both(registry):
    registry.load(GOOD | {"data/death_reports.csv": "patient_id,death_date\n71,2011-01-01\n"})
    assert registry.rows(
        "select patient_id, country, end_date "
        "from raw.patients join raw.treatment_periods using (patient_id)"
    ) == [("0071", "NA", "2010-01-10"), ("71", "FR", "2011-01-01")]
    assert registry.rows("select file, table_name, rows_read, rows_loaded from manifest") == [
        ("connector/patients.sql", "patients", "2", "2"),
        ("connector/treatment_periods.sql", "treatment_periods", "2", "2"),
        ("data/Our Cohort.csv", None, "2", "2"),
        ("data/death_reports.csv", "death_reports", "1", "1"),
    ]
    assert registry.warnings == ""
    assert registry.rows("select table_name from duckdb_tables() where temporary") == []
    assert list((registry.root / ".eskd").iterdir()) == []


def test_a_query_replaces_the_file_of_its_own_name(registry):
    query = "select * replace (patient_id::double * 2 as patient_id) from patients"
    registry.load(GOOD | {"data/patients.csv": "patient_id\n4\n", "connector/patients.sql": query})
    assert registry.rows("from raw.patient_extras") == [("8",)]


def test_a_file_that_a_query_only_consults_still_loads(registry):
    deaths = "patient_id,death_date\n71,2011-01-01\n"
    query = "select patient_id from death_reports"
    registry.load(GOOD | {"data/death_reports.csv": deaths, "connector/patients.sql": query})
    assert registry.rows("select patient_id from raw.patients") == [("71",)]
    assert registry.rows("select patient_id from raw.death_reports") == [("71",)]


def test_a_database_is_attached_and_left_unchanged(registry):
    registry.write(GOOD)
    path = registry.root / "data" / "unit.duckdb"
    with duckdb.connect(path) as database:
        database.execute("create table people as select 71 as id, date '1950-02-03' as born")
    before = path.read_bytes()
    registry.load(
        {
            "eskd.yml": "connector: {name: sql, database: data/unit.duckdb}",
            "connector/patients.sql": "select id patient_id, born birth_date from source.people",
        }
    )
    assert registry.rows("select patient_id, birth_date from raw.patients") == [
        ("71", "1950-02-03")
    ]
    assert ("data/unit.duckdb",) in registry.rows("select file from manifest")
    assert (path.read_bytes(), registry.warnings) == (before, "")


def test_check_runs_the_queries_in_a_new_workspace(registry):
    run_eskd("init", registry.root)
    registry.write(GOOD)
    assert "connector/patients.sql: 2 rows of patients" in run_eskd("check", registry.root).stdout


def test_a_computed_number_is_not_read_by_the_files_decimal_mark(registry):
    query = "select 71 as patient_id, 7.125::double as age_at_start"
    settings = 'connector: sql\nread: {decimal: ","}'
    registry.load(GOOD | {"eskd.yml": settings, "connector/patients.sql": query})
    assert registry.rows("select age_at_start from raw.patients") == [("7.125",)]


def test_queries_that_are_not_chosen_are_mentioned(registry):
    native = {
        "data/patients.csv": "patient_id\n1\n",
        "data/evidence_forms.csv": "patient_id,start_date\n1,2010-01-01\n",
    }
    registry.load(GOOD | native | {"eskd.yml": None})
    assert "The queries in connector/ were not run" in registry.warnings


def test_a_query_cannot_write_or_open_files(registry):
    target = registry.root / "copy.csv"
    with pytest.raises(InputError, match="must hold one select"):
        registry.load(GOOD | {"connector/patients.sql": f"copy our_cohort to '{target}'"})
    assert not target.exists()
    query = f"from read_csv('{registry.root / 'data' / 'Our Cohort.csv'}')"
    with pytest.raises(InputError, match=r"connector/patients\.sql: Permission Error"):
        registry.load({"connector/patients.sql": query})


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"connector/patients.sql": "selec 1"}, "connector/patients.sql: Parser Error"),
        ({"connector/patients.sql": "select nope from our_cohort"}, "patients.sql: Binder Error"),
        (
            {"connector/patients.sql": "select Land::integer as patient_id from our_cohort"},
            "connector/patients.sql: Conversion Error",
        ),
        ({"connector/patients.sql": "load json; select 1"}, "must hold one select"),
        ({"connector/patients.sql": "select 1 patient_id, 2 patient_id"}, "appears twice"),
        (
            {"connector/patients.sql": "select No patient_id, Land sex from our_cohort"},
            "connector/patients.sql, result row 2, column sex: 'FR'",
        ),
        ({"connector/patient.sql": "select 1"}, "Did you mean patients?"),
        ({"data/patients.csv": "patient_id\n1\n"}, "each give patients"),
        (
            {"data/Our Cohort.csv": GOOD["data/Our Cohort.csv"] + "5,FR\n"},
            "data/Our Cohort.csv, line 5: the row has 2 fields",
        ),
        ({"eskd.yml": "connector: {name: sql, database: x.duckdb}"}, "There is no file"),
        ({"eskd.yml": "connector: {name: sql, database: eskd.yml}"}, "cannot be attached"),
        ({"eskd.yml": "connector: sql\ntables: {cohort: {}}"}, "Did you mean our_cohort?"),
        (
            {"connector/patients.sql": None, "connector/treatment_periods.sql": None},
            "there is no query",
        ),
    ],
)
def test_refusals_name_the_cause(registry, files, message):
    with pytest.raises(InputError, match=re.escape(message)):
        registry.load(GOOD | files)
