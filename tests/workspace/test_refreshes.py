"""Refreshes as a scheduler runs them. Most rebuild two tables, which takes the same path as all."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time

import pytest
from filelock import FileLock

import eskd
from eskd.base import fingerprints
from eskd.base.layout import Workspace
from eskd.refresh import build
from eskd.refresh.history import carry_history
from eskd.refresh.writing import writing
from support import connect, rows, run_eskd

EARLIER = ("--vars", "{study_end: 2003-12-31}", "-s", "study_window", "last_days", "--no-report")
YEARS = (
    "select (select year(max(last_day)) from registry.last_days), "
    "(select year(max(end_date)) from registry.treatment_periods)"
)
on_posix = pytest.mark.skipif(os.name == "nt", reason="uses signals")


def contents(workspace):
    """What is published."""
    paths = [workspace / "warehouse.duckdb", *(workspace / "report").rglob("*.*")]
    return {path.relative_to(workspace): path.read_bytes() for path in paths}


def start(*arguments):
    command = [sys.executable, "-m", "eskd", *map(str, arguments)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen(command, text=True, preexec_fn=as_in_a_terminal, **pipes)


def as_in_a_terminal():
    """A job in the background would pass on its deafness to Ctrl-C."""
    os.setsid()
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def wait_for(process, path):
    while not path.exists():
        assert process.poll() is None, process.communicate()
        time.sleep(0.01)


@pytest.fixture
def demo_copy(demo, tmp_path):
    return shutil.copytree(demo.workspace, tmp_path / "moved")


@on_posix
@pytest.mark.long
def test_kills_a_rival_and_a_reader_lose_nothing(built):
    before, scratch = contents(built), built / ".eskd" / "scratch"

    killed = start("build", built, *EARLIER)
    wait_for(killed, scratch / "draft" / "warehouse.duckdb")
    killed.kill()
    killed.communicate()
    assert contents(built) == before

    stopped = start("build", built, *EARLIER, "--json")
    wait_for(stopped, built / "logs" / "dbt.log")
    os.killpg(stopped.pid, signal.SIGINT)
    printed, errors = stopped.communicate()
    assert (stopped.returncode, json.loads(printed)["status"]) == (130, "stopped")
    assert "Traceback" not in errors
    assert (contents(built), scratch.exists()) == (before, False)

    # Only the parent is killed, while dbt is writing a table. dbt must not live on.
    killed = start("build", built, "--no-report")
    assert "Building" in killed.stderr.readline()
    killed.kill()
    killed.communicate()
    with FileLock(built / ".eskd" / "dbt.lock", timeout=60):
        assert "Completed" not in (built / "logs" / "dbt.log").read_text()
    assert contents(built) == before

    with connect(built) as reader:
        rivals = [start("build", built, *EARLIER, "--json") for _ in range(2)]
        outcomes = [json.loads(rival.communicate()[0]) for rival in rivals]
        assert reader.sql(YEARS).fetchall() == [(2004, 2004)]
    done, refused = sorted(outcomes, key=lambda outcome: outcome["status"])
    assert (done["status"], done["refresh"], refused["status"]) == ("built", 2, "busy")
    assert "Another build" in refused["error"]
    assert sorted(rival.returncode for rival in rivals) == [0, 1]
    assert not scratch.exists()

    # --vars overrode eskd.yml, and --select kept the rest.
    assert rows(built, YEARS) == [(2003, 2004)]
    assert rows(built, "select table_name from meta.tables where not is_older order by 1") == [
        ("registry.last_days",),
        ("registry.study_window",),
    ]
    assert "registry.treatment_periods" in done["older_tables"]
    assert rows(built, "select refresh, status, selection, patients, vars from meta.refreshes") == [
        (1, "built", None, 40, '{"study_end": "2004-12-31"}'),
        (2, "built", "--select study_window last_days", 40, '{"study_end": "2003-12-31"}'),
    ]

    assert "Brought back refresh 1" in run_eskd("rollback", built, "--no-report").stdout
    assert contents(built) == before
    assert rows(built / "previous", YEARS) == [(2003, 2004)]
    with writing(Workspace(built)) as draft:
        carry_history(Workspace(built))
        assert rows(draft.root, "select refresh from meta.refreshes order by 1") == [(1,), (2,)]


@on_posix
def test_a_kill_while_the_report_is_written_leaves_the_last_one(demo_copy):
    before = contents(demo_copy)
    for stop, is_tidy in [(signal.SIGTERM, True), (signal.SIGKILL, False)]:
        process = start("report", demo_copy)
        wait_for(process, demo_copy / ".eskd" / "scratch" / "draft")
        process.send_signal(stop)
        assert "Traceback" not in process.communicate()[1]
        assert contents(demo_copy) == before
        assert (demo_copy / ".eskd" / "scratch").exists() != is_tidy


@pytest.mark.long
def test_a_full_disk_is_named_and_leaves_the_last_warehouse(built, tmp_path):
    """The disk is a small one in memory, which only this build can see."""
    (disk := tmp_path / "disk").mkdir()
    size = (built / "warehouse.duckdb").stat().st_size + 2**22
    private = ["unshare", "--map-root-user", "--mount", "sh", "-c"]
    mount = f'mount -t tmpfs -o size={size} tmpfs "$1"'
    if not shutil.which("unshare") or subprocess.call([*private, mount, "sh", disk]):
        pytest.skip("this system does not let a user mount a disk")
    script = f'{mount}; cp -r "$2" "$1"; "$3" -m eskd build "$1/registry"; echo $?; cp -r "$1" "$4"'
    places = [disk, built, sys.executable, tmp_path / "after"]
    done = subprocess.run([*private, script, "sh", *places], capture_output=True, text=True)

    assert done.stdout == "1\n"
    assert "is full" in done.stderr
    assert "Traceback" not in done.stderr
    after = tmp_path / "after" / "registry"
    assert contents(after) == contents(built)
    assert "is full" in (after / "logs" / "failed" / "error.txt").read_text()
    assert not (after / ".eskd" / "scratch").exists()


def test_nothing_is_built_until_something_changes(demo_copy):
    before = contents(demo_copy)
    with (demo_copy / "eskd.yml").open("a") as file:
        file.write("memory_limit: 2GB\nvars: {lost_after_days: 365}\n")
    outcome = json.loads(run_eskd("build", demo_copy, "--json").stdout)
    assert (outcome["status"], outcome["refresh"]) == ("unchanged", 1)
    assert outcome["headline"]["patients_read"] == 20_000
    assert contents(demo_copy) == before

    with eskd.connect(demo_copy) as connection:
        assert connection.sql(
            "select patients_read, versions['format'], length(input_hashes['data/patients.csv']) "
            "from meta.refreshes where seconds > 0"
        ).fetchall() == [(20_000, "1", 64)]


def same_size_and_time(workspace):
    path = workspace / "data" / "patients.csv"
    facts = path.stat()
    path.write_bytes(path.read_bytes().replace(b"white", b"black", 1))
    os.utime(path, ns=(facts.st_atime_ns, facts.st_mtime_ns))


def own_model(workspace):
    (workspace / "models").mkdir()
    (workspace / "models" / "mine.sql").write_text("select 1")


def settings(text):
    return lambda workspace: (workspace / "eskd.yml").write_text(text)


@pytest.mark.parametrize(
    ("change", "options"),
    [
        (same_size_and_time, {}),
        (lambda workspace: (workspace / "data" / "cancers.csv").unlink(), {}),
        (own_model, {}),
        (settings("vars: {lost_after_days: 366}"), {}),
        (settings("quality: {max_shrink: 0.1}"), {}),
        (settings("read: {date_order: dmy}"), {}),
        (settings(""), {"variables": {"random_seed": 2}}),
        (settings(""), {"force": True}),
    ],
)
def test_each_kind_of_change_starts_dbt(demo_copy, monkeypatch, change, options):
    def run_dbt(*_):
        raise eskd.EskdError("dbt was started")

    monkeypatch.setattr(build, "run_dbt", run_dbt)
    monkeypatch.setattr(fingerprints, "_SETTLING_NANOSECONDS", 0)
    assert build.build(Workspace(demo_copy), build.Request(), print).is_unchanged
    change(demo_copy)
    with pytest.raises(eskd.EskdError, match="dbt was started"):
        build.build(Workspace(demo_copy), build.Request(**options), print)


def test_a_warehouse_of_a_later_format_is_left_alone(built):
    with connect(built, read_only=False) as connection:
        connection.execute("update meta.build_info set value = '2' where name = 'format'")
    assert "Upgrade eskd" in run_eskd("build", built, status=1).stderr


def test_rollback_needs_a_previous_warehouse(built):
    assert "to bring back" in run_eskd("rollback", built, status=1).stderr
