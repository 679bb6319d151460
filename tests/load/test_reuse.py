"""Unchanged files come from the last warehouse, and give what reading them would."""

import shutil

import duckdb
import pytest

from eskd.base.errors import InputError
from eskd.base.layout import Workspace
from eskd.base.settings import read_settings
from eskd.load import table
from eskd.load.folder import RAW_TABLES
from eskd.load.reuse import load_changes
from support import write_workspace

CLAIMS = "patient_id,from_date,through_date,stray\n"


@pytest.fixture
def root(tmp_path):
    (tmp_path / "data" / "dialysis_claims").mkdir(parents=True)
    return write_workspace(
        tmp_path,
        "max_rejected_rows: 5",
        patients="patient_id,sex,centre,bmi,grafts,none\n007,F,01,1e2,3,\n,,,,,\n7,M,2,21.50,,\n",
        death_reports="patient_id,death_date\n7,2005-01-01\n",
        **{
            "dialysis_claims/a": f"{CLAIMS}7,2004-01-01,,x\n",
            "dialysis_claims/b": f"{CLAIMS}007,31/01/2004,,x\n",
        },
    )


@pytest.fixture
def load(root, monkeypatch):
    """Loads into a new warehouse. Returns all that it holds, and the files that were opened."""
    open_reader, opened = table.open_reader, []

    def noting(connection, source, *rest):
        opened.append(source.name.removeprefix("data/"))
        return open_reader(connection, source, *rest)

    monkeypatch.setattr(table, "open_reader", noting)

    def load(reuse=True):
        opened.clear()
        workspace, new = Workspace(root), root / "new.duckdb"
        new.unlink(missing_ok=True)
        with duckdb.connect(new) as connection:
            connection.execute("create schema meta")
            last = workspace.warehouse if reuse else None
            loaded = load_changes(connection, workspace, read_settings(workspace), last)
            connection.from_arrow(loaded.manifest).create("meta.manifest")
            held = [connection.table(f"raw.{name}").to_arrow_table() for name in RAW_TABLES]
        shutil.copy(new, workspace.warehouse)
        return (held, loaded.manifest, loaded.warnings), sorted(opened)

    return load


def test_only_the_files_that_changed_are_opened(root, load):
    first, opened = load()
    assert len(opened) == 4
    assert load() == (first, [])

    write_workspace(root, **{"dialysis_claims/c": f"{CLAIMS}7,2004-02-01,,x\n"})
    second, opened = load()
    assert opened == ["dialysis_claims/c.csv"]
    assert second == load(reuse=False)[0]
    assert sum("stray" in warning for warning in second[2]) == 3


@pytest.mark.parametrize(
    "edit", ["update raw.patients set sex = 'male'", "drop table raw.patient_extras"]
)
def test_rows_edited_by_hand_are_not_taken_for_the_files(root, load, edit):
    first = load()
    with duckdb.connect(root / "warehouse.duckdb") as connection:
        connection.execute(edit)
    assert load() == first


def test_a_setting_rereads_only_its_table(root, load):
    load()
    write_workspace(root, "tables: {patients: {types: {bmi: text}}}")
    loaded, opened = load()
    assert opened == ["patients.csv"]
    assert loaded[0][RAW_TABLES.index("patient_extras")]["bmi"].to_pylist() == ["1e2", "21.50"]


def test_rejected_rows_are_still_listed_when_another_file_changes(root, load):
    write_workspace(root, death_reports="patient_id,death_date\n7,2005-02-31\n7,2005-01-01\n")
    load()
    (root / "data" / "dialysis_claims" / "a.csv").unlink()
    loaded, opened = load()
    assert opened == ["death_reports.csv"]
    assert loaded[0][-1]["value"].to_pylist() == ["2005-02-31"]
    assert loaded == load(reuse=False)[0]


def test_a_new_part_that_repeats_a_key_names_the_line_of_the_old_one(root, load):
    (root / "data" / "zip_income").mkdir()
    write_workspace(root, **{"zip_income/a": "zip_code,median_income\n1,5\n2,6\n"})
    load()
    write_workspace(root, "", **{"zip_income/b": "zip_code,median_income\n2,7\n"})
    with pytest.raises(InputError, match=r"zip_income/a\.csv, line 3, column zip_code"):
        load()


def test_a_file_that_changes_while_it_is_read_stops_the_build(root, load, monkeypatch):
    add = table.TableLoader.add

    def add_then_append(loader, source):
        add(loader, source)
        if source.path.name == "death_reports.csv":
            source.path.write_text(f"{source.path.read_text()}007,2006-01-01\n")

    monkeypatch.setattr(table.TableLoader, "add", add_then_append)
    with pytest.raises(InputError, match=r"death_reports\.csv changed while"):
        load()
