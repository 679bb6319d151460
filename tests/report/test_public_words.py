"""What the pages say of the shipped items is in a reader's words, and follows the data."""

import re

import duckdb

from eskd.report.catalog import Item, Layout
from eskd.report.needs import by_need, read_public_needs
from eskd.report.shipped_pages import read_items
from support import connect, rows

ANALYSTS_WORDS = re.compile(r"\w_\w|\b(vars?|seeds?|warehouse)\b|\{\{|\{%")


def lacking(needs):
    return Item("core", "Table", "Title", "", None, None, needs, Layout("t"), {})


def test_no_item_or_input_names_a_var_table_or_column(demo):
    with connect(demo.workspace) as connection:
        texts = set(read_public_needs(connection).values())
        for item in read_items(connection):
            texts |= {item.title, item.cohort, item.unit, item.table.footnote}
    assert len(texts) > 500
    assert [text for text in texts if ANALYSTS_WORDS.search(text or "")] == []


def test_the_catalogue_names_the_input_and_the_page_describes_it(demo):
    query = "select needs from analysis.core_catalog where item = 'core Excess by dimension'"
    ((needs,),) = rows(demo.workspace, query)
    assert needs == "the var dimensions"
    with connect(demo.workspace) as connection:
        words = read_public_needs(connection)
    assert list(by_need([lacking(f"{needs}; waitlist"), lacking(None)], words)) == [
        "groups of patients that the registry has defined; records of the waiting list"
    ]


def test_a_warehouse_of_an_earlier_release_keeps_its_own_words():
    connection = duckdb.connect()
    connection.execute("create schema analysis")
    connection.execute("create table analysis.available_inputs as select 'waitlist' as description")
    assert list(by_need([lacking("waitlist")], read_public_needs(connection))) == ["waitlist"]


def test_tables_s1_to_s5_name_the_ages_of_their_rows(demo):
    query = "select title, relation from studies.catalog where item similar to '{}'"
    items = rows(demo.workspace, query.format("excess_mortality Table S[1-5]"))
    assert len(items) == 5
    for title, relation in items:
        ((ages,),) = rows(demo.workspace, f"select distinct age_group from {relation}")
        assert re.findall(r"\d+", title) == re.findall(r"\d+", ages)
