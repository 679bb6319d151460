"""What a reader sees: findings that the warehouse bears out, and no advice to the analyst."""

import html
import re

import pandas as pd
import pytest
import yaml

from eskd.base.settings import ReportSettings
from eskd.report.checks import for_readers
from eskd.report.site import write_site
from support import ROOT, connect, rows

VARS = yaml.safe_load((ROOT / "dbt_project.yml").read_bytes())["vars"]
FOR_THE_ANALYST = re.compile(
    "|".join(
        [
            *(rf"\b{name}\b" for name in [*VARS, *ReportSettings.model_fields] if "_" in name),
            r"\b(?:adr|analysis|meta|quality|reference|registry|studies)\.[a-z_]{4,}",
            r"\b[a-z]+(?:_[a-z0-9]+)+\b",
            r"\b[Tt]he (?:vars?|seed)\b|eskd\.yml|\N{HORIZONTAL ELLIPSIS}",
            r"\b(?:Supply|Merge levels|Recode|Set the|Check the|Correct its)\b",
        ]
    )
)
# The SQL, and the names of the input files, are folded away for those who want them.
NOT_READ = re.compile(r'<(script|style|pre)\b.*?</\1>|<details class="inputs".*?</details>', re.S)


def visible(markup):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", NOT_READ.sub("", markup))).split())


def read(workspace, page):
    return (workspace / "report" / f"{page}.html").read_text("utf-8")


def advice_in(folder):
    pages = {page.name: visible(page.read_text("utf-8")) for page in folder.glob("*.html")}
    assert len(pages) > 20
    return {word: name for name, text in pages.items() for word in FOR_THE_ANALYST.findall(text)}


def test_no_page_of_the_demo_speaks_to_the_analyst(demo):
    assert advice_in(demo.workspace / "report") == {}


def test_nor_does_one_of_a_registry_that_lacks_most_inputs(worked, tmp_path):
    with connect(worked) as connection:
        write_site(connection, tmp_path, ReportSettings(), None)
    assert advice_in(tmp_path) == {}


def test_the_demo_has_every_finding_and_each_figure_is_in_the_item_that_it_cites(demo):
    declared = pd.read_csv(ROOT / "seeds" / "report" / "report_findings.csv")
    for page, kinds in declared.groupby("page").kind:
        text = read(demo.workspace, page)
        sentences = re.findall(r'<li>(.*?) <span class="source">\(<a href="(\w+).html#(.*?)"', text)
        assert len(sentences) == kinds.eq("sentence").sum(), page
        assert text.count('id="overall-trend-') == kinds.eq("trend").sum(), page
        for sentence, other, anchor in sentences:
            item = read(demo.workspace, other).partition(f' id="{anchor}"')[2]
            cited = item.partition("</section>")[0]
            # A curve has no table on its page, and a wide table leaves out its intervals.
            if "<table" in cited:
                words = re.sub(
                    r"\(95%.*?\)|That is (about )?[\d,]+ .*|1,000 ", "", visible(sentence)
                )
                figures = set(re.findall(r"\d+(?:[,.]\d+)*", words))
                assert figures <= set(re.findall(r"\d+(?:[,.]\d+)*", visible(cited))), sentence


def test_the_front_page_gives_the_last_year_of_the_annual_report(demo):
    text = visible(read(demo.workspace, "index"))
    query = """select patients from adr.esrd_trends where measure = '{}' and area = 'all'
        and characteristic = 'all' and year = 2014"""
    for measure, words in [
        ("incident", "started treatment in"),
        ("prevalent", "patients on 31 December"),
    ]:
        shown = re.search(rf"([\d,]+) {words} 2014", text)[1]
        ((true,),) = rows(demo.workspace, query.format(measure))
        assert int(shown.replace(",", "")) in (true, 5 * round(true / 5))
    assert not re.search(r"\b19,96\d\b", text.partition("Outcomes")[0])


def check(name, failing=50, checked=100, message="", status="warn"):
    columns = ("check_name", "failing_rows", "checked_rows", "message", "status")
    return dict(zip(columns, (name, failing, checked, message, status), strict=True))


@pytest.mark.parametrize(
    ("raised", "begins"),
    [
        (check("rejected_rows"), "Some records could not be read"),
        (check("adr_residence", 100), "All patients have no known state"),
        (check("rejected_rows", 1, 100), "Some records"),
        (check("rejected_rows", 1, 101), ""),
        (check("feed_claims_missing_months", 1, 240), "Some months"),
        (check("rejected_rows", status="pass"), ""),
        (check("my_own_check", message="3 of 40 are wrong. Supply more"), ""),
        (check("manifest_note_1", message="A cell says: not fitted"), ""),
        (check("fit_note_2", 0, 0, "No finite estimate exists. Merge levels"), "Some regression"),
    ],
)
def test_a_check_is_quoted_only_in_a_readers_words(raised, begins):
    checks = for_readers([raised])
    assert checks.passed + checks.warned == 1
    assert [words[: len(begins)] for words in checks.cautions.values()] == [begins] * bool(begins)


def test_each_check_with_a_readers_words_exists(demo):
    names = [name for (name,) in rows(demo.workspace, "select check_name from quality.checks")]
    wordings = yaml.safe_load((ROOT / "analysis_py/eskd/report/checks.yml").read_bytes())
    for wording in wordings:
        assert any(re.fullmatch(wording["check"], name) for name in names), wording["check"]
        assert not FOR_THE_ANALYST.search(wording["words"])
