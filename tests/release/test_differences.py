"""What `make compare` reports, on two tiny warehouses."""

import duckdb
import pytest

from differences import compare

WAREHOUSE = """
create schema meta; create schema analysis; create schema quality;
create table meta.models as from (values
    ('load', 'meta', 'manifest', 'python', []),
    ('rates', 'analysis', 'rates', 'sql', ['load']),
    ('fit', 'analysis', 'fit', 'python', ['rates']),
    ('ratios', 'analysis', 'ratios', 'sql', ['fit'])
) as models (unique_id, table_schema, table_name, language, parents);
create table meta.refreshes as select 1 as refresh, 'a' as run_id;
create table quality.checks as select 'first' as check_name, 'pass' as status;
create table analysis.rates as select range as year, 0.5::double as rate from range(3);
create table analysis.steps as from analysis.rates;
create table analysis.ratios as from (values
    ('age', 10, 2000::double), ('sex', 20, 0), ('race', 0, 'nan'), ('cause', 0, null)
) as ratios (term, events, ratio);
create table analysis.core_catalog as
select 'Table 1' as item, '(from analysis.ratios where events > 0)' as relation;
"""
MANUAL = "`rates`, `quality.checks`, `meta.refreshes` and `analysis.core_catalog`"
MOVED_FIT = "update analysis.ratios set ratio = ratio * (1 + 5e-8) + 1e-9"


@pytest.fixture
def after(tmp_path):
    def differences(change="", download="age,1.234"):
        (tmp_path / "README.md").write_text(MANUAL)
        for side, sql, text in [("old", "", "age,1.234"), ("new", change, download)]:
            (tmp_path / side / "report" / "csv").mkdir(parents=True)
            if text:
                (tmp_path / side / "report" / "csv" / "table-1.csv").write_text(text)
            with duckdb.connect(tmp_path / side / "warehouse.duckdb") as connection:
                connection.execute(WAREHOUSE + sql)
        return compare(tmp_path / "old", tmp_path / "new", tmp_path)

    return differences


@pytest.mark.parametrize(
    "change",
    [
        "create or replace table analysis.ratios as from analysis.ratios order by term",
        "update meta.refreshes set run_id = 'b'",
        "update analysis.core_catalog set relation = '(from analysis.ratios where events >= 10)'",
    ],
)
def test_row_order_run_ids_and_the_wording_of_a_relation_are_no_difference(after, change):
    found = after(change)
    assert found.public + found.working + found.additions == []


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ("drop table analysis.rates", "analysis.rates: is missing"),
        ("alter table analysis.rates rename rate to r", "column rate is missing"),
        ("alter table analysis.rates alter year type int", "was BIGINT, and is INTEGER"),
        ("delete from analysis.rates where year = 0", "1 of 3 rows are gone"),
        ("insert into analysis.rates values (0, 0.5)", "1 are new"),
        ("update analysis.rates set rate = rate + 1e-15", 'in "rate", by at most 1e-15'),
        ("update analysis.ratios set ratio = ratio * (1 + 2e-7)", "by at most 2e-07"),
        ("update analysis.ratios set ratio = 'nan' where term = 'sex'", 'in "ratio"'),
        ("update analysis.ratios set ratio = null where term = 'race'", 'in "ratio"'),
        ("update analysis.ratios set events = 11 where term = 'age'", 'in "events"'),
        ("update quality.checks set status = 'warn'", "+ first | warn"),
        ("update analysis.core_catalog set relation = 'analysis.ratios'", "Table 1: 0 of 2 rows"),
        ("update analysis.core_catalog set relation = 'nowhere'", "Table 1: cannot be read"),
        ("delete from analysis.core_catalog", "Table 1: is missing"),
    ],
)
def test_a_public_change_is_reported(after, change, expected):
    assert expected in "\n".join(after(change).public)


def test_what_descends_from_a_fit_may_move_within_the_tolerance(after):
    found = after(MOVED_FIT)
    assert found.public == []
    assert found.largest_in_fits[0] == pytest.approx(5e-8, rel=1e-3)


def test_additions_and_working_tables_are_listed_and_do_not_fail(after):
    found = after("""
        drop table analysis.steps;
        create table analysis.more as select 1;
        alter table analysis.rates add column deaths int;
        insert into quality.checks values ('second', 'pass')""")
    assert found.public == []
    assert found.working == ["analysis.steps: is missing"]
    added = [line.partition(":")[0] for line in found.additions]
    assert added == ["analysis.more", "analysis.rates", "quality.checks"]


@pytest.mark.parametrize(
    ("change", "download", "fails"),
    [
        ("", None, True),
        ("", "age,1.234\nsex,1", True),
        ("", "age,1.235", True),
        (MOVED_FIT, "age,1.235", False),
        (MOVED_FIT, "age,1.24", True),
        (MOVED_FIT, "age,*", True),
    ],
)
def test_a_download_may_differ_only_in_the_rounding_of_a_fit(after, change, download, fails):
    assert bool(after(change, download).public) == fails
