"""The wheel, and the demo that it builds from a fresh environment."""

import zipfile
from pathlib import Path

import pytest

from support import ROOT

# The kinds of file that the product reads.
SUFFIXES = {".css", ".csv", ".html", ".j2", ".js", ".md", ".py", ".sql", ".txt", ".typed", ".yml"}


def test_the_wheel_holds_the_package_and_the_dbt_project_and_nothing_else(installed):
    places = {"analysis_py": ""} | {
        folder: f"eskd/dbt_project/{folder}"
        for folder in ("macros", "models", "profiles", "seeds", "tests/dbt")
    }
    expected = {
        Path(place, path.relative_to(ROOT / folder)).as_posix()
        for folder, place in places.items()
        for path in (ROOT / folder).rglob("[!.]*")
        if path.suffix in SUFFIXES
    }
    with zipfile.ZipFile(installed.wheel) as wheel:
        packed = {name for name in wheel.namelist() if ".dist-info/" not in name}
    assert packed == {*expected, "eskd/dbt_project/dbt_project.yml"}


def test_the_wheel_carries_the_licence_and_the_notice(installed):
    (licences,) = installed.path("purelib").glob("eskd_warehouse-*.dist-info/licenses")
    assert {path.name for path in licences.iterdir()} == {"LICENSE", "NOTICE"}


def test_the_environment_has_the_wheel_and_only_what_it_declares(installed):
    code = "from eskd.base.layout import project_dir; print(ascii(str(project_dir())))"
    project = (installed.path("purelib") / "eskd" / "dbt_project").resolve()
    assert installed.run("python", "-c", code).stdout.strip() == ascii(str(project))
    assert "No module named pytest" in installed.run("python", "-m", "pytest", status=1).stderr


def test_the_demo_writes_only_to_its_workspace(installed, demo):
    assert (demo.workspace / "report" / "index.html").exists()
    assert len(demo.package_before) > 100
    assert installed.package_files() == demo.package_before
    assert list(installed.outside.iterdir()) == []


@pytest.mark.usefixtures("demo")
def test_the_demo_does_not_try_the_network(installed):
    assert "eskd.refresh.dbt_process" in installed.noted("watched")
    assert installed.noted("network_uses") == ""


def test_help_imports_no_heavy_library(installed):
    done = installed.run("eskd", "--help", PYTHONPROFILEIMPORTTIME="1")
    assert "Usage: eskd" in done.stdout
    imported = {line.split("|")[-1].strip().split(".")[0] for line in done.stderr.splitlines()}
    heavy = {"altair", "dbt", "duckdb", "formulaic", "great_expectations", "jinja2", "numpy"}
    heavy |= {"pandas", "pyarrow", "pydantic", "scipy", "sqlglot", "vl_convert"}
    assert "typer" in imported
    assert not imported & heavy
