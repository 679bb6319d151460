"""A workspace's own study in the report: its page, its downloads, and what is refused."""

import csv
import json
import re
import shutil

import pytest
from python_calamine import CalamineWorkbook

from eskd.base.data_files import sha256
from eskd.base.errors import InputError, UsageError
from eskd.base.layout import Workspace
from eskd.refresh.new_study import write_study
from eskd.refresh.project import assemble
from eskd.report.own_pages import NOBODY, read_own_pages
from support import connect, rows, run_eskd, write


def read(workspace, name):
    return (workspace / "report" / name).read_text(encoding="utf-8-sig")


def table(workspace, name):
    return list(csv.DictReader(read(workspace, f"csv/{name}.csv").splitlines()))


def charts(page):
    return re.findall(r'class="panels (\w+)', page)


def test_each_result_is_drawn_in_the_order_of_the_yaml(studied):
    assert '<a href="a_b_study_b.html">A &lt;b&gt;study&lt;/b&gt;</a>' in read(studied, "core.html")
    page = read(studied, "a_b_study_b.html")
    assert charts(page) == ["attrition", "curve", "stacked", "intervals"]
    # Most of the rates are of a few person-years, and are hidden.
    assert re.search(r"Rates</h2>.*too few patients or events.*Standardised</h2>", page, re.S)
    assert "Median (quartiles)" in page
    book = CalamineWorkbook.from_path(studied / "report" / "a_b_study_b.xlsx")
    assert book.sheet_names[:4] == ["Contents", "1 steps", "2 table_one", "3 curves"]


def test_a_new_study_works_as_it_was_written(studied):
    page = read(studied, "first_year.html")
    assert len(re.findall("<h2>", page)) == len(re.findall("CSV</a>", page)) == 5
    assert "How long do adults live" in page
    assert "Not available</h2>" not in page


@pytest.mark.parametrize("name", ["first_year", "competing", "overrides", "adr", "../up", "A b"])
def test_a_new_study_overwrites_nothing_and_takes_no_shipped_name(studied_copy, name):
    before = sorted(studied_copy.rglob("*"))
    with pytest.raises(UsageError, match=r"is taken|cannot name a study"):
        write_study(Workspace(studied_copy), name)
    assert sorted(studied_copy.rglob("*")) == before


def test_the_authors_text_stays_text(studied):
    page = read(studied, "more.html")
    assert "Our <em>own</em> words. &lt;script&gt;alert(1)&lt;/script&gt; {{ 1 }} {%" in page
    assert "<img" not in page
    assert page.index("By sex</h2>") < page.index("Words on one table.")
    assert "Private notes" not in page


def test_an_own_finding_opens_the_page_and_stays_text(studied):
    shown = [row for row in table(studied, "more-by_sex") if row["n"] != "*"]
    said = re.findall(r'<li>(.*?) <span class="source">', read(studied, "more.html"))
    assert said == [f"&lt;b&gt;{row['n']} {row['sex']}" for row in shown] != []


def test_small_counts_are_hidden_with_what_would_give_them_back(studied):
    """Four patients have no sex, and the total is on the page of the registry."""
    by_sex = {row["sex"]: row for row in table(studied, "more-by_sex")}
    assert by_sex[""] == {"sex": "", "n": "*", "mean": "*"}
    assert [row["n"] for row in by_sex.values()].count("*") == 2
    assert {int(row["day"]) for row in table(studied, "a_b_study_b-curves")} <= {0, 30, 60}

    few = """select count(*) from spells where age_at_start = 50 and exit_reason = 'death'"""
    terms = {row["term"]: row["ratio"] for row in table(studied, "more-fit")}
    assert 0 < rows(studied, few)[0][0] <= 10
    assert terms.pop("I(age_at_start == 50)") == "*"
    assert float(terms["sex[T.male]"]) > 0


def test_a_fits_caption_names_its_reference_level(studied):
    assert "Reference level: Female (sex)." in read(studied, "more.html")


def test_a_hidden_share_hides_the_differences_from_it_and_leaves_the_means(studied_copy):
    with connect(studied_copy, read_only=False) as warehouse:
        warehouse.execute("""update table_one set patients = 3
            where sex = 'female' and level in ('1', 'missing')""")
    run_eskd("report", studied_copy)
    found = {(r["sex"], r["level"]): r for r in table(studied_copy, "a_b_study_b-table_one")}
    assert (
        found["female", "1"]["percentage"] == found["male", "1"]["standardised_difference"] == "*"
    )
    assert float(found["female", "recorded"]["mean"]) > 10


def test_a_fit_that_fails_leaves_an_empty_table_and_a_warning(studied):
    assert rows(studied, "select count(term) from no_fit") == [(0,)]
    assert rows(
        studied, "select status, message from quality.checks where check_name = 'no_fit'"
    ) == [("warn", "no_fit: not fitted. The data has no rows.")]
    assert re.search(r"Not available.*A fit of nobody", read(studied, "more.html"), re.S)


def test_a_cohort_of_nobody_is_said_so(studied_copy):
    with connect(studied_copy, read_only=False) as warehouse:
        warehouse.execute("update steps set remaining = 0 where step = 3; delete from curves")
        own = read_own_pages(warehouse, [])
    assert [page.title for page in own.pages if page.summary == NOBODY] == ["A <b>study</b>"]
    assert {item.name: item.needs for item in own.items}[
        "curves"
    ] == "patients who meet the criteria"


ROLES = {"labels": ["sex"], "counts": ["n"]}


@pytest.mark.parametrize(
    ("query", "report", "message"),
    [
        ("from by_sex", {}, "no role, .*: sex, n, mean, spare. Under report, list each"),
        ("from by_sex", ROLES, "no role, .*: mean, spare"),
        ("from spells", {}, "patient_id holds patients' ids"),
        ("select patient_id as sex, 1 as n from spells", ROLES, "holds patients' ids"),
        ("select sex, mean as n from by_sex", ROLES, "n must hold whole numbers"),
        ("select sex, mean from by_sex", {"labels": "sex", "estimates": "mean"}, "has no count"),
        ("select sex, n from by_sex", ROLES | {"estimates": "rate"}, "needs a column rate"),
        ("select sex, n from by_sex", ROLES | {"labels": ["sex", "n"]}, "n has two roles"),
        ("select sex, n from by_sex", ROLES | {"chart": "pie"}, "no chart pie. Use: trend"),
        ("select sex, n from by_sex", ROLES | {"layout": {"x": "age"}}, "needs a column age"),
        ("select sex, n from by_sex", ROLES | {"slice": "age > 1"}, "slice must be a condition"),
        ("select sex, n from by_sex", ROLES | {"count": "n"}, "no key count. Did you mean counts"),
        ("select sex, n from by_sex", ROLES | {"title": None}, "must give a page and a title"),
        ("select sex, n from by_sex", ROLES | {"requires": "death"}, "Did you mean deaths"),
    ],
)
def test_a_table_that_cannot_be_protected_is_refused(studied, tmp_path, query, report, message):
    shutil.copy(studied / "warehouse.duckdb", tmp_path)
    with connect(tmp_path, read_only=False) as warehouse:
        warehouse.execute(f"create table mine as {query}; delete from meta.results")
        warehouse.execute(
            "insert into meta.results values ('model.eskd.mine', 'main.mine', true, 'my.yml', ?)",
            [json.dumps({"page": "Mine", "title": "Mine"} | report)],
        )
        with pytest.raises(InputError, match=f"^my.yml, model mine: .*{message}"):
            read_own_pages(warehouse, [])


def test_a_page_cannot_take_the_place_of_the_whole_report(studied_copy):
    with connect(studied_copy, read_only=False) as warehouse:
        warehouse.execute(
            "update meta.results set declaration = replace(declaration, ?, ?)",
            ["First year", "whole-report"],
        )
    texts = {"whole_report.md": "Ours.", "first_year.md": "Gone."}
    write(studied_copy / "report_text", texts)
    assert "first_year.md is not shown" in run_eskd("report", studied_copy).stdout
    assert "<p>Ours.</p>" in read(studied_copy, "whole_report.html")
    assert '<article id="whole_report"' in read(studied_copy, "whole-report.html")


def test_a_column_added_to_a_macros_result_needs_a_role(studied_copy):
    with connect(studied_copy, read_only=False) as warehouse:
        warehouse.execute("alter table rates add column patients int default 3")
    before = read(studied_copy, "a_b_study_b.html")
    assert "could not be protected: patients" in run_eskd("report", studied_copy, status=1).stderr
    assert read(studied_copy, "a_b_study_b.html") == before


def test_an_override_is_built_and_is_named_everywhere(studied):
    file = "models/overrides/new_patients.sql"
    assert rows(studied, "select year from analysis.new_patients") == [(2004,)]
    assert rows(studied, "from meta.overrides") == [("new_patients", file, sha256(studied / file))]
    assert f"{file} replaces the shipped model" in (studied / "printed.txt").read_text("utf-8")
    assert "replaced these shipped models with its own: new_patients" in read(studied, "core.html")
    assert sha256(studied / file)[:16] in read(studied, "index.html")


def test_an_override_with_a_slip_in_its_name_is_noted(tmp_path):
    workspace = Workspace(
        write(tmp_path / "registry", {"models/overrides/folow_up.sql": "select 1"})
    )
    (warning,) = assemble(workspace, tmp_path / "project", {}).warnings
    assert "replaces nothing" in warning
    assert "Did you mean follow_up" in warning


def test_show_tables_lists_the_public_ones_and_the_users_own(studied):
    printed = run_eskd("sql", studied, "SHOW TABLES;", "--format", "csv").stdout
    listed = {row["name"]: row["description"] for row in csv.DictReader(printed.splitlines())}
    assert {"spells", "registry.patients", "analysis.follow_up", "meta.refreshes"} <= listed.keys()
    assert not {"analysis.exposure_cells", "staging.stg_patients", "meta.own_texts"} & listed.keys()
    assert listed["analysis.new_patients"] == "One row per year of first service."


def contents(workspace):
    return {
        path.relative_to(workspace): [
            book.get_sheet_by_name(name).to_python() for name in book.sheet_names
        ]
        if path.suffix == ".xlsx" and (book := CalamineWorkbook.from_path(path))
        else path.read_bytes()
        for path in (workspace / "report").rglob("*.*")
    }


@pytest.mark.long
def test_a_selected_model_is_redrawn_and_the_rest_is_marked(studied_copy):
    """The shipped pages are not drawn again, so a label that is changed by hand does not show."""
    workspace, rename = studied_copy, "update analysis.cohort_attrition set criterion = {}"
    with connect(workspace, read_only=False) as warehouse:
        warehouse.execute(rename.format("criterion || '!'"))
    write(workspace, {"models/cohorts/rates.sql": "{{ eskd.rates_by(ref('spells'), by='sex') }}"})
    run_eskd("build", workspace, "--select", "rates")

    assert [row["sex"] for row in table(workspace, "a_b_study_b-rates")] == ["female", "male"]
    assert "last_refresh" not in table(workspace, "a_b_study_b-rates")[0]
    for name in ("a_b_study_b-curves", "core-attrition"):
        assert {row["last_refresh"] for row in table(workspace, name)} == {"not rebuilt"}
    assert "core.html#attrition" in read(workspace, "assets/search-index.js")
    assert 'id="core--attrition"' in read(workspace, "whole-report.html")
    assert '<a href="#attrition">' in read(workspace, "core.html")
    difference = run_eskd("diff", workspace).stdout
    assert "analysis.overview: not rebuilt" in difference
    assert "Deaths changed: not rebuilt" in difference
    assert "unchanged" not in difference
    assert (
        "analysis.overview"
        in json.loads(run_eskd("diff", workspace, "--json").stdout)["not_rebuilt"]
    )

    kept = contents(workspace)
    with connect(workspace, read_only=False) as warehouse:
        warehouse.execute(rename.format("rtrim(criterion, '!')"))
    run_eskd("report", workspace)
    assert [name for name, held in contents(workspace).items() if held != kept[name]] == []


@pytest.mark.long
def test_replaced_seeds_of_items_and_layouts_are_honoured(studied_copy):
    """As the first release's manual had it, and for a table of the workspace's own."""
    exported = {
        name: run_eskd("sql", studied_copy, f"from reference.{name} {where}", "--format=csv").stdout
        for name, where in [
            ("core_items", "where model = 'overview'"),
            ("report_layouts", "where table_name <> 'analysis.overview'"),
        ]
    }
    files = {
        "seeds/core_items.csv": exported["core_items"] + "2,core Mine,Mine,All,,by_sex,,,\n",
        "seeds/report_layouts.csv": exported["report_layouts"] + "main.by_sex,sex,,,,n,,,,,,,\n",
    }
    run_eskd("build", write(studied_copy, files))
    items = "select item, status from analysis.core_catalog order by position"
    assert rows(studied_copy, items) == [
        ("core Overview", "built"),
        ("core Mine", "built"),
        # The first release had no such tables, so no seed of its items can replace these.
        ("core Excess by dimension", "no_data"),
        ("core On treatment", "built"),
        ("core Transplants", "built"),
        ("core One-year survival", "no_data"),
        ("core Five-year survival", "no_data"),
    ]
    assert list(table(studied_copy, "core-mine")[0]) == ["sex", "n"]
