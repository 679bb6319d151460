"""A workspace that is older than a shipped name, and uses it for something of its own."""

import re
import shutil

import pytest

from eskd.base.extensions import first_released, shipped_files, tables_among
from eskd.base.layout import Workspace
from eskd.refresh.project import assemble
from support import ROOT, WORKED, rows, run_eskd, write

LATER = {
    table: file
    for table, file in tables_among(shipped_files()).items()
    if table not in first_released("tables")
}
SEED = next(file for file in LATER.values() if file.endswith(".csv"))


def test_a_later_table_is_read_by_its_package_and_name():
    """In a project that uses ours as a package, one name alone would find the user's own table."""
    for name, path in shipped_files().items():
        if path.suffix in (".sql", ".py"):
            read = re.findall(r"""ref\(["'](\w+)["']\)""", path.read_text(encoding="utf-8"))
            assert not LATER.keys() & read, name


def test_a_later_seed_is_replaced_only_from_overrides(tmp_path):
    ours, name = (ROOT / SEED).read_bytes(), SEED.rpartition("/")[2]
    theirs = b"".join(ours.splitlines(keepends=True)[:2])
    for folder, used in [("seeds", ours), ("seeds/overrides", theirs)]:
        workspace = Workspace(write(tmp_path / folder / "registry", {f"{folder}/{name}": theirs}))
        news = assemble(workspace, tmp_path / folder / "project", {}).news
        assert (tmp_path / folder / "project" / SEED).read_bytes() == used
        assert ("move yours to seeds/overrides/" in "".join(news)) == (used is ours)


def test_an_own_var_takes_the_new_meaning_if_it_fits(tmp_path):
    workspace = Workspace(write(tmp_path, {"models/mine.sql": "select {{ var('parts') }}"}))
    fitting = assemble(workspace, tmp_path / "fitting", {"parts": []})
    assert fitting.variables == {"parts": []}
    assert "the shipped models now obey it too" in fitting.news[0]
    assert not (tmp_path / "fitting" / "models" / "adr").exists()


@pytest.mark.long
def test_each_side_uses_its_own_model_seed_macro_and_var(worked, tmp_path):
    """Every later table's name is taken, by turns for a seed and for a model."""
    seeds, models = [*LATER][::2], [*LATER][1::2]
    reads = " + ".join(f"(select own from {{{{ ref('{name}') }}}})" for name in LATER)
    files = {f"seeds/{name}.csv": "own\n1\n" for name in seeds}
    files |= {f"models/{name}.sql": "select 1 as own" for name in models}
    files |= {
        "macros/mine.sql": "{% macro chosen_parts() %}'mine'{% endmacro %}",
        "models/mine.sql": f"select {reads} as tables_read, "
        "{{ chosen_parts() }} as chosen, {{ var('parts', 2) }} as parts, "
        "max({{ days_between('birth_date', 'death_date') }}) > 0 as has_our_macros "
        "from {{ ref('patients') }}",
        "models/mine.yml": "models: [{name: mine, "
        "data_tests: [key: {arguments: {columns: [parts]}}]}]",
    }
    workspace = write(shutil.copytree(WORKED, tmp_path / "registry"), files)
    run_eskd("build", workspace, "--vars", "{parts: 3}", "--no-report")

    assert rows(workspace, "from main.mine") == [(len(LATER), "mine", 3, True)]
    assert rows(workspace, f"from reference.{seeds[0]}") == [(1,)]
    for (relation,) in rows(worked, "select distinct table_name from adr.catalog where slice > ''"):
        query = f"from {relation} order by all"
        assert rows(workspace, query) == rows(worked, query), relation
    told = "select distinct status from meta.step_notes where message like '%Each side uses%'"
    assert rows(workspace, told) == [("warn",)]

    run_eskd("build", workspace, "--select", "manifest", "mine", "--no-report")
    assert rows(workspace, "select parts from main.mine") == [(2,)]
    assert rows(workspace, told) == [("pass",)]
