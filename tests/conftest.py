import os
import pickle
import shutil
from pathlib import Path
from types import SimpleNamespace

import duckdb
import pytest
from filelock import FileLock

from eskd.simulate.files import write_registry
from eskd.simulate.truth import Truth
from installation import install
from support import AWKWARD_LABELS, WORKED, run_dbt, run_eskd


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """The folders with the longest builds go first, so that no process is left alone at the end."""
    for item in items:
        has_own_build = {"large", "opened", "shuffled", "by_eye", "exact_demo"} & set(
            item.fixturenames
        )
        if has_own_build or item.path.parent.name == "connectors":
            item.add_marker("long")
    slow = {"simulate", "studies", "connectors", "project", "workspace", "registry"}
    items.sort(key=lambda item: item.path.parent.name not in slow)


@pytest.fixture(scope="session")
def once(tmp_path_factory):
    """Calls a function of a new folder once, for all the processes that run tests.

    Runs that name the same ESKD_TEST_BUILDS share their builds too.
    """
    root = tmp_path_factory.getbasetemp()
    root = root.parent if "PYTEST_XDIST_WORKER" in os.environ else root
    root = Path(os.environ.get("ESKD_TEST_BUILDS", root))

    def result(name, make):
        with FileLock(root / f"{name}.lock"):
            if not (saved := root / f"{name}.pickle").exists():
                shutil.rmtree(root / name, ignore_errors=True)
                (root / name).mkdir()
                saved.write_bytes(pickle.dumps(make(root / name)))
        return pickle.loads(saved.read_bytes())

    return result


@pytest.fixture(scope="session")
def worked(once):
    """The worked cases, built by plain dbt with every data test and unit test."""

    def build(folder):
        workspace = shutil.copytree(WORKED, folder / "registry")
        run_dbt(workspace, "build", "--vars", "{study_end: 2004-12-31}")
        shutil.copy(workspace / "target" / "run_results.json", workspace / "build_results.json")
        return workspace

    return once("worked", build)


@pytest.fixture
def worked_copy(worked, tmp_path):
    """For a test that writes to the warehouse, as even `dbt compile` does."""
    return shutil.copytree(worked, tmp_path / "copy")


@pytest.fixture(scope="session")
def documented(once, worked):
    """The worked cases, then a user's own models by --select, then `eskd docs` beside a reader."""

    def build(folder):
        workspace = shutil.copytree(worked, folder / "registry")
        shutil.copytree(WORKED.with_name("own_models"), workspace, dirs_exist_ok=True)
        run_eskd("build", workspace, "--select", "own_deaths", "--no-report")
        before = (workspace / "warehouse.duckdb").read_bytes()
        with duckdb.connect(workspace / "warehouse.duckdb", read_only=True):
            run_eskd("docs", workspace)
        assert (workspace / "warehouse.duckdb").read_bytes() == before
        return workspace

    return once("documented", build)


@pytest.fixture(scope="session")
def installed(once):
    """The wheel, in an environment of its own outside the checkout."""
    return once("installed", install)


@pytest.fixture(scope="session")
def demo(once, installed):
    """The installed wheel's demo, built offline.

    Its folder's name needs quoting in SQL, Jinja, globs and shells.
    """

    def build(folder):
        workspace = folder / "Zoë's [x] {{ 1 }} registry"
        package_before = installed.package_files()
        output = installed.run("eskd", "demo", workspace)
        return SimpleNamespace(workspace=workspace, output=output, package_before=package_before)

    return once("demo", build)


@pytest.fixture(scope="session")
def opened(once, demo):
    """The demo as a registry that opened in 2005. Those who had died by then are excluded."""

    def build(folder):
        shutil.copytree(demo.workspace / "data", folder / "data")
        run_eskd("build", folder, "--vars", "{study_start: 2005-01-01}", "--no-report")
        return SimpleNamespace(workspace=folder)

    return once("opened", build)


@pytest.fixture(scope="session")
def large(once):
    """A registry with enough children to measure effects in them, and its truth.

    The studies adjust for age in groups and for comorbidity or cause, not both. So here the excess
    does not depend on age, and comorbidity does not drift with the years.
    """
    truth = Truth(child_share=0.3, per_year_of_age=0, comorbidity_trend=0)

    def build(folder):
        write_registry(
            folder / "data",
            patients=40_000,
            seed=3,
            file_format="parquet",
            truth=truth,
            claims=False,
        )
        run_eskd("build", folder, "--exclude", "adr", "--no-report")
        return SimpleNamespace(workspace=folder, truth=truth)

    return once("large", build)


@pytest.fixture(scope="session")
def awkward(once, demo):
    """The demo's core tables, with races whose names would run as code, and their report."""

    def build(folder):
        with duckdb.connect(shutil.copy(demo.workspace / "warehouse.duckdb", folder)) as connection:
            connection.execute("drop table studies.catalog; drop table adr.catalog")
            for table in ("patient_characteristics", "survival_curves"):
                connection.executemany(
                    f"update analysis.{table} set level = $2 where level = $1",
                    list(AWKWARD_LABELS.items()),
                )
        run_eskd("report", folder)
        return folder

    return once("awkward", build)


@pytest.fixture(scope="session")
def edited(once, demo):
    """A short report of the demo, with a title and texts, and no data for the chapter on costs."""

    def build(folder):
        with duckdb.connect(shutil.copy(demo.workspace / "warehouse.duckdb", folder)) as connection:
            connection.execute("""
                drop table studies.catalog;
                delete from adr.catalog where item not in (
                    'Table 5.2', 'Table 5.3', 'Figure 5.4', 'Figure 9.1', 'Table H.2'
                );
                update adr.catalog set needs = 'invoices' where item = 'Figure 9.1'""")
        shutil.copytree(WORKED.with_name("edited"), folder, dirs_exist_ok=True)
        run_eskd("report", folder)
        return folder

    return once("edited", build)
