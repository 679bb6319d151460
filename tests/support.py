"""Running the product as a user does, and reading what it built."""

import json
import os
import subprocess
import sys
from pathlib import Path
from textwrap import dedent

import duckdb

ROOT = Path(__file__).resolve().parents[1]
WORKED = ROOT / "tests" / "cases" / "worked"

STUDIES = ("excess_mortality", "competing_risks", "marginal_standardization", "paediatric_cancer")

AWKWARD_LABELS = {"black": "</script><img src=x onerror=alert(1)>", "asian": "=1+1"}


def core_only(**variables):
    """Arguments for a build that tests only the layers below the studies."""
    return "--vars", json.dumps(variables | {"parts": []}), "--no-report"


def run_eskd(*arguments, status=0, **options):
    return run([sys.executable, "-m", "eskd", *arguments], status, **options)


def run_dbt(workspace, *arguments, status=0, project=ROOT):
    """Plain dbt in the project's root, with its own files kept in the workspace."""
    environment = os.environ | {
        "ESKD_WORKSPACE": str(workspace),
        "DBT_TARGET_PATH": str(workspace / "target"),
        "DBT_LOG_PATH": str(workspace / "logs"),
    }
    command = [Path(sys.executable).with_name("dbt"), *arguments, "--profiles-dir", "profiles"]
    return run(command, status, cwd=project, env=environment)


def run(command, status=0, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    output = done.stdout + done.stderr
    assert done.returncode == status, output[-5000:]
    assert "Traceback" not in output, output[-5000:]
    return done


def write_workspace(root, settings=None, **tables):
    """Each table is CSV text, which may be indented."""
    (root / "data").mkdir(parents=True, exist_ok=True)
    for name, text in tables.items():
        (root / "data" / f"{name}.csv").write_text(dedent(text).lstrip("\n"), encoding="utf-8")
    if settings is not None:
        (root / "eskd.yml").write_text(dedent(settings), encoding="utf-8")
    return root


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return folder


def connect(workspace, read_only=True):
    return duckdb.connect(workspace / "warehouse.duckdb", read_only=read_only)


def rows(workspace, query):
    with connect(workspace) as connection:
        return connection.execute(query).fetchall()


def frame(workspace, query):
    with connect(workspace) as connection:
        return connection.execute(query).df()


def step_session():
    """An empty database in which a Python step can leave its notes."""
    return duckdb.connect().execute(
        "create schema meta; create table meta.step_notes (step text, position int, status text, "
        "failing_rows bigint, checked_rows bigint, message text)"
    )


def compiled_sql(workspace, model):
    (source,) = (ROOT / "models").rglob(f"{model}.sql")
    compiled = workspace / "target" / "compiled" / "eskd" / source.relative_to(ROOT)
    return compiled.read_text(encoding="utf-8")


def seed(session, name):
    (path,) = (ROOT / "seeds").rglob(f"{name}.csv")
    return session.read_csv(str(path))
