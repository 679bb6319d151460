"""Every form of a registry must load as its plain CSV does.

Models read only the loaded tables, so equal rows and types there give equal warehouses.
"""

import duckdb
import pandas as pd
import pyreadstat
import pytest
import xlsxwriter

from eskd.load import direct, statistical
from eskd.load.folder import load_folder
from load.forms import DECLARED, FORMS, add_sheet, as_csv, contents, load, registry, spoken
from support import WORKED, core_only, rows, run_eskd


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    root = tmp_path_factory.mktemp("plain")
    (root / "data").mkdir()
    as_csv()(root / "data")
    tables, warnings = load(root)
    assert warnings == []
    assert [len(tables[name]) for name in ("patients", "dialysis_claims")] == [41, 22]
    return tables


@pytest.mark.parametrize("form", FORMS)
def test_an_ordinary_form_loads_as_plain_csv_does(form, plain, data, monkeypatch):
    monkeypatch.setattr(statistical, "CHUNK_CELLS", 600)
    FORMS[form](data)
    assert load(data.parent)[0] == plain


@pytest.mark.parametrize("settings", DECLARED)
def test_a_declared_form_loads_as_plain_csv_does(settings, plain, data):
    DECLARED[settings](data)
    assert load(data.parent, f"read: {{{settings}}}")[0] == plain


def test_the_quick_way_reads_what_the_thorough_way_does(plain, data, monkeypatch):
    monkeypatch.setattr(direct, "applies", lambda *_: False)
    as_csv()(data)
    assert load(data.parent)[0] == plain


@pytest.mark.parametrize("suffix", ["csv", "parquet"])
def test_the_quick_way_numbers_the_rows_of_large_parts_as_the_files_do(data, monkeypatch, suffix):
    monkeypatch.setattr(direct, "_UPDATE_ROWS", 250_000)
    monkeypatch.setattr("eskd.load.table.convert_query", None)
    (data / "patients.csv").write_text("patient_id\n1\n")
    (data / "evidence_forms").mkdir()
    with duckdb.connect(data.parent / "test.duckdb") as connection:
        for part in "ab":
            forms = (
                "select range + 1 as patient_id, date '2004-01-01' as start_date from range(900000)"
            )
            connection.execute(f"copy ({forms}) to '{data}/evidence_forms/{part}.{suffix}'")
        load_folder(connection, data, {}, 0)
        numbered = "select count(*) from raw.evidence_forms where source_row = patient_id::integer"
        assert connection.execute(numbered).fetchall() == [(1_800_000,)]


@pytest.mark.long
def test_a_registry_in_mixed_forms_builds_the_same_warehouse(worked, data):
    tables = registry()
    tables["patients"] = pd.read_csv(WORKED / "data" / "patients.csv", parse_dates=["birth_date"])
    with xlsxwriter.Workbook(data / "extract.xlsx") as book:
        for name in ("patients", "treatment_events"):
            add_sheet(book, name, spoken(tables.pop(name)))
    pyreadstat.write_dta(tables.pop("dialysis_claims"), data / "Dialysis Claims.dta")
    for name, table in tables.items():
        table.to_csv(
            data / f"{name}.csv.gz", sep=";", decimal=",", index=False, date_format="%d%b%Y"
        )
    run_eskd("build", data.parent, *core_only(study_end="2004-12-31"))
    listed = "select schema_name, table_name from duckdb_tables() where schema_name in "
    for schema, name in rows(worked, listed + "('registry', 'analysis')"):
        query = contents(f"{schema}.{name}")
        assert rows(data.parent, query) == rows(worked, query), name
