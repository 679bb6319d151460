"""docs/extending.md, followed as written, and the ways in which a user's own files go wrong."""

import json
import re
import shlex
import shutil

import pytest

from eskd.base.errors import InputError
from eskd.base.layout import Workspace
from eskd.base.settings import read_settings
from eskd.refresh.project import assemble
from support import ROOT, WORKED, rows, run_dbt, run_eskd, write

PAGE = (ROOT / "docs" / "extending.md").read_text(encoding="utf-8")
FILES = dict(re.findall(r"^-- (\S+)\n(.*?)(?=^-- |^```)", PAGE, re.S | re.M))


@pytest.mark.long
def test_the_tutorial_adds_a_study(demo, tmp_path):
    workspace = shutil.copytree(demo.workspace, tmp_path / "demo")
    write(workspace, {name: text for name, text in FILES.items() if "/" in name})
    (commands,) = re.findall(r"```sh\n(.*?)```", PAGE, re.S)
    printed = [run_eskd(*shlex.split(line)[1:], cwd=tmp_path) for line in commands.splitlines()]

    assert "place[T.home]" in printed[-1].stdout
    page = (workspace / "report" / "home_dialysis.html").read_text(encoding="utf-8")
    assert re.findall(r'class="panels (\w+)', page) == ["attrition", "curve", "trend", "forest"]
    assert rows(workspace, "select place from home_survival where day = 365 order by all") == [
        ("centre",),
        ("home",),
    ]
    assert rows(workspace, "select min(age_at_start) from home_spells") == [(40,)]
    assert rows(
        workspace, "select status from quality.checks where check_name like 'dbt_key_home_spells%'"
    ) == [("pass",)]


@pytest.mark.long
def test_a_code_list_is_replaced_and_a_seed_keeps_its_zeros(built):
    groups = (ROOT / "seeds" / "primary_cause_groups.csv").read_text()
    files = {
        "seeds/primary_cause_groups.csv": groups.replace("\ndiabetes,diabetes", "\ndiabetes,other"),
        "seeds/mine/stays.csv": "\ufeffdiagnosis,icd9,days\r\n0389,250.0,2\r\n389,250.00,3\r\n",
        "seeds/_seeds.yml": "seeds: [{name: stays, description: Stays}]",
        "seeds/usrds_sex.csv": "code,value\n",
        "macros/twice.sql": "{% macro twice(x) %}2 * {{ x }}{% endmacro %}",
        "models/doubled.sql": "\ufeffselect *, {{ twice('days') }} as n from {{ ref('stays') }}",
    }
    write(built, files)
    run_eskd("build", built, "--no-report", "-s", "primary_cause_groups", "stays+")
    assert rows(built, "select diagnosis, icd9, n from doubled order by n") == [
        ("0389", "250.0", 4),
        ("389", "250.00", 6),
    ]
    assert ("diabetes", "other") in rows(built, "from reference.primary_cause_groups")

    refusal = run_dbt(built, "build", "--vars", "{study_end: 2004-12-31}", status=2).stdout
    assert "Run `eskd build" in refusal


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("models/mine/Patients.sql", "select 1", "has the name of the shipped models/registry/"),
        ("seeds/follow_up.csv", "a\n1\n", "Only a seed can replace a seed"),
        ("seeds/primary_cause_groups.csv", "a,b\n", "must be: primary_cause,usrds_group"),
        ("seeds/code_synonyms.csv", "a\n", "under `read: codes:`"),
        ("seeds/mine.csv", "a,b\n1,2\n\n1,2,3\n", r"seeds/mine\.csv, line 4: it has 3 fields"),
        ("seeds/mine.csv", "a;b\n1;2\n", "commas"),
        ("seeds/mine.csv", "a\nZoë\n".encode("cp1252"), "UTF-8"),
        ("models/mine.sql", "select 1".encode("utf-16"), "UTF-8"),
    ],
)
def test_a_file_that_would_mislead_is_refused(tmp_path, name, text, message):
    with pytest.raises(InputError, match=message):
        assemble(Workspace(write(tmp_path / "registry", {name: text})), tmp_path / "project", {})


def test_a_var_is_known_once_a_model_reads_it(tmp_path):
    workspace = Workspace(write(tmp_path, {"eskd.yml": "vars: {home_youngest: 30}"}))
    with pytest.raises(InputError, match="there is no var home_youngest"):
        read_settings(workspace)
    write(tmp_path, {"models/home_cohort.sql": FILES["models/home_cohort.sql"]})
    assert read_settings(workspace).vars == {"home_youngest": 30}


@pytest.mark.long
def test_another_project_uses_this_one_as_a_package(tmp_path):
    workspace = shutil.copytree(WORKED / "data", tmp_path / "registry" / "data").parent
    package = json.dumps(run_eskd("package-path").stdout.strip())
    files = {
        "dbt_project.yml": "name: mine\nprofile: mine\nvars: {study_end: 2004-12-31}\n"
        "flags: {send_anonymous_usage_stats: false}\n",
        "packages.yml": FILES["packages.yml"].replace("PACKAGE_PATH", package),
        "profiles/profiles.yml": FILES["profiles.yml"],
        "models/cohort.sql": "select 'all' as stratum, entry_day, exit_day, died as outcome "
        "from {{ ref('eskd', 'follow_up') }} where exit_day > {{ var('mine') }}",
        "models/curve.sql": "{{ eskd.kaplan_meier(ref('cohort')) }}",
    }
    project = write(tmp_path / "mine", files)
    run_dbt(workspace, "deps", project=project)
    selection = ("-s", "+curve", "build_info", "--exclude-resource-type", "unit_test")
    run_dbt(workspace, "build", *selection, "--vars", "{mine: 0}", project=project)

    assert rows(workspace, "select max(at_risk), sum(events) from main.curve") == [(40, 12)]
    assert rows(workspace, "select value from meta.build_info where name = 'study_end'") == [
        ('"2004-12-31"',)
    ]
