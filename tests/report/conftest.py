import shutil

import pytest

from support import run_eskd


def report_with_exact_counts(workspace, folder):
    shutil.copy(workspace / "warehouse.duckdb", folder)
    (folder / "eskd.yml").write_text("report: {counts: exact}", encoding="utf-8")
    run_eskd("report", folder)
    return folder


@pytest.fixture(scope="session")
def rounded_demo(demo):
    return demo.workspace


@pytest.fixture(scope="session")
def exact_demo(once, demo):
    return once("exact_demo", lambda folder: report_with_exact_counts(demo.workspace, folder))


@pytest.fixture(scope="session")
def exact_tiny(once, worked):
    """Forty patients, so that nearly every count is small."""
    return once("exact_tiny", lambda folder: report_with_exact_counts(worked, folder))
