"""The manual's examples run on the demo."""

import re
import shlex
import shutil
import warnings

import pytest
import typer

from eskd.cli import app
from support import ROOT, connect, run_eskd

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def examples(language):
    pages = {
        page.name: re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.S)
        for page in PAGES
    }
    return [pytest.param(blocks, id=name) for name, blocks in pages.items() if blocks]


@pytest.mark.parametrize("blocks", examples("sql"))
def test_sql_examples_return_rows(demo, blocks):
    for block in blocks:
        if "{{" not in block:
            with connect(demo.workspace) as connection:
                assert connection.execute(block).fetchall(), block


@pytest.mark.parametrize("blocks", examples("python"))
def test_python_examples_print_results(demo, blocks, capsys):
    names = {}
    for block in blocks:
        code = block.replace('connect("demo")', f"connect({str(demo.workspace)!r})")
        with warnings.catch_warnings(action="ignore"):
            exec(code, names)
        assert capsys.readouterr().out, block
    names["warehouse"].close()


@pytest.mark.long
def test_commands_run_on_the_demo(demo, tmp_path):
    """Those for a registry of the reader's own are only parsed. The tutorial has its own test."""
    workspace = shutil.copytree(demo.workspace, tmp_path / "demo")
    (workspace / "previous").mkdir()
    shutil.copy(workspace / "warehouse.duckdb", workspace / "previous")
    lines = [
        shlex.split(line, comments=True)[1:]
        for page in examples("sh")
        for block in page.values[0]
        for line in block.splitlines()
        if line.startswith("eskd ") and page.id != "extending.md"
    ]
    assert len(lines) > 8
    for name, *arguments in lines:
        if "my-registry" in arguments:
            typer.main.get_command(app).commands[name].make_context(name, arguments)
        else:
            assert run_eskd(name, *arguments, cwd=tmp_path).stdout, arguments


def test_each_rule_links_to_its_models_vars_and_tests():
    _, *sections, _ = (ROOT / "docs" / "rules.md").read_text(encoding="utf-8").split("\n## ")
    assert len(sections) > 10
    for section in sections:
        models = re.findall(r"\(\.\./(models/\S+\.sql)\)", section)
        code = "".join((ROOT / model).read_text(encoding="utf-8") for model in models)
        assert models, section
        assert re.search(r"_unit_tests\.yml\)|test_\w+\.py\)", section), section
        assert all(f"[`{name}`]" in section for name in re.findall(r"var\('(\w+)'", code)), section


def test_every_command_is_listed_and_every_link_leads_somewhere():
    listed = re.findall(r"^\| `eskd ([\w-]+)", (ROOT / "docs" / "commands.md").read_text(), re.M)
    assert sorted(listed) == sorted(typer.main.get_command(app).commands)
    for page in PAGES:
        for name, anchor in re.findall(
            r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")
        ):
            target = page.parent / name if name else page
            assert name.startswith("https://") or target.exists(), (page.name, name)
            if anchor and target.exists():
                titles = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8").lower(), re.M)
                slugs = [re.sub(r"[^\w -]", "", title).replace(" ", "-") for title in titles]
                assert anchor in slugs, (page.name, name, anchor)
