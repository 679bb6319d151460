"""Putting a draft in place, with a one-row table for a warehouse and a word for a report."""

import os
import stat
import subprocess
import sys
from itertools import count
from pathlib import Path

import duckdb
import pytest

import eskd
from eskd.base.errors import EskdError
from eskd.base.layout import Workspace
from eskd.refresh.places import (
    list_report_files,
    require_room_for_report,
    require_room_for_warehouse,
)
from eskd.refresh.publishing import publish
from eskd.refresh.rollback import roll_back
from eskd.refresh.writing import writing

KILLED = 9

# Dies, with no tidying up, just before the nth change that publishing makes to a folder.
DIE_AT = f"""
import os, sys
from pathlib import Path
from eskd.base.layout import Workspace
from eskd.refresh.publishing import publish
changes = []
def watch(event, _):
    if event in ("os.rename", "os.link", "os.remove", "os.rmdir"):
        changes.append(event)
        if len(changes) == int(sys.argv[2]):
            os._exit({KILLED})
sys.addaudithook(watch)
publish(Workspace(Path(sys.argv[1])))
"""


def fill(draft, word):
    (draft.report / "assets").mkdir(parents=True)
    (draft.report / "index.html").write_text(word)
    list_report_files(draft.report)
    with duckdb.connect(draft.warehouse) as connection:
        connection.execute("create table t as select ? as word", [word])


def refresh(workspace, word):
    with writing(workspace) as draft:
        fill(draft, word)
        publish(workspace)


def word_in(workspace):
    with eskd.connect(workspace.root) as connection:
        return connection.sql("from t").fetchall()[0][0]


def state(workspace):
    report = (workspace.report / "index.html").read_text()
    return word_in(workspace), report, word_in(workspace.previous)


def published(root):
    root.mkdir()
    refresh(workspace := Workspace(root), "first")
    refresh(workspace, "second")
    return workspace


@pytest.fixture
def workspace(tmp_path):
    return published(tmp_path / "Zoë's registry")


def test_a_kill_at_any_step_of_publishing_leaves_the_old_or_gives_the_new(tmp_path):
    outcomes = []
    for step in count(1):
        workspace = published(tmp_path / str(step))
        fill(workspace.draft, "third")
        status = subprocess.call([sys.executable, "-c", DIE_AT, workspace.root, str(step)])
        assert word_in(workspace) in ("second", "third")
        with writing(workspace):
            outcomes.append(state(workspace))
        assert {path.suffix for path in workspace.private.iterdir()} <= {".lock"}
        if status != KILLED:
            break
    assert status == 0
    assert len(outcomes) > 6
    assert list(dict.fromkeys(outcomes)) == [
        ("second", "second", "first"),
        ("third", "third", "second"),
    ]


def test_a_reader_keeps_its_tables_and_a_new_connection_sees_the_refresh(workspace):
    with eskd.connect(workspace.root) as reader:
        refresh(workspace, "third")
        assert reader.cursor().sql("from t").fetchall() == [("second",)]
        assert word_in(workspace) == "third"
        with pytest.raises(duckdb.Error, match="read-only"):
            reader.execute("drop table t")


def test_an_open_warehouse_is_moved_aside_where_it_cannot_be_replaced(workspace, monkeypatch):
    def refuse(*_):
        raise PermissionError("as on Windows")

    monkeypatch.setattr(Path, "replace", refuse)
    refresh(workspace, "third")
    assert state(workspace) == ("third", "third", "second")


def test_a_report_that_cannot_be_moved_stays_and_the_next_run_finishes(workspace, monkeypatch):
    rename = Path.rename

    def refuse(path, target):
        if path == workspace.private / "ready" / "report":
            raise PermissionError("in use")
        return rename(path, target)

    with monkeypatch.context() as patched:
        patched.setattr(Path, "rename", refuse)
        with pytest.raises(EskdError, match="Close any program"):
            refresh(workspace, "third")
    assert (workspace.report / "index.html").read_text() == "second"
    with writing(workspace):
        assert state(workspace) == ("third", "third", "second")


def test_the_log_of_a_writer_that_crashed_goes_with_its_own_warehouse(workspace):
    crash = (
        "import duckdb, os, sys; c = duckdb.connect(sys.argv[1]); c.sql(sys.argv[2]); os._exit(0)"
    )
    subprocess.run([sys.executable, "-c", crash, workspace.warehouse, "update t set word = 'own'"])
    refresh(workspace, "third")
    assert state(workspace) == ("third", "third", "own")


def test_a_writer_that_outlives_a_refresh_is_named_and_its_log_set_aside(workspace):
    late = "c = duckdb.connect(sys.argv[1]); print(flush=True); input(); c.sql('drop table t')"
    command = [sys.executable, "-c", f"import duckdb, os, sys; {late}; os._exit(0)"]
    writer = subprocess.Popen([*command, workspace.warehouse], stdin=-1, stdout=-1)
    writer.stdout.readline()
    refresh(workspace, "third")
    writer.communicate(b"\n")
    with pytest.raises(EskdError, match="A program wrote to the old warehouse"):
        word_in(workspace)
    with writing(workspace):
        assert state(workspace) == ("third", "third", "second")


def test_rollback_swaps_the_warehouses_and_never_leaves_them_one_file(workspace):
    roll_back(workspace, report=False)
    assert state(workspace) == ("first", "second", "second")
    workspace.warehouse.unlink()
    roll_back(workspace, report=False)
    assert state(workspace) == ("second", "second", "second")
    assert not workspace.warehouse.samefile(workspace.previous.warehouse)


def require_room(workspace):
    require_room_for_report(workspace)
    require_room_for_warehouse(workspace)


@pytest.mark.parametrize(
    "name", ["previous/warehouse.duckdb.2025", "report/notes.docx", "data_docs/dictionary.html"]
)
def test_a_users_own_file_is_not_replaced(workspace, name):
    require_room(workspace)
    workspace.data_docs.mkdir()
    (workspace.root / name).write_text("mine")
    with pytest.raises(EskdError, match=f"did not write {Path(name).name}"):
        require_room(workspace)


@pytest.mark.skipif(os.name == "nt", reason="links need a privilege")
def test_a_link_is_not_replaced(workspace, tmp_path):
    workspace.report.symlink_to(workspace.report.rename(tmp_path / "web"))
    with pytest.raises(EskdError, match="is a link"):
        require_room(workspace)


@pytest.mark.skipif(os.name == "nt" or os.geteuid() != 0, reason="changes groups")
def test_files_take_the_workspaces_group_only_if_it_may_read_the_data(tmp_path):
    for data_group, mode in [(4001, 0o640), (4002, 0o600)]:
        workspace = Workspace(tmp_path / str(data_group))
        workspace.data.mkdir(parents=True)
        for folder, group in [(workspace.root, 4001), (workspace.data, data_group)]:
            os.chown(folder, -1, group)
            folder.chmod(0o750)
        refresh(workspace, "first")
        facts = workspace.warehouse.stat()
        assert (facts.st_gid, stat.S_IMODE(facts.st_mode)) == (4001, mode)


@pytest.mark.skipif(os.name == "nt", reason="Windows has no modes")
@pytest.mark.parametrize(
    ("folder", "data", "umask", "expected"),
    [
        (0o700, 0o755, 0o022, 0o600),
        (0o750, 0o750, 0o077, 0o640),
        (0o770, 0o550, 0o022, 0o660),
        (0o755, 0o755, 0o027, 0o640),
        (0o755, 0o755, 0o022, 0o644),
        (0o755, 0o700, 0o022, 0o600),
    ],
)
def test_new_files_follow_the_workspace(tmp_path, folder, data, umask, expected):
    workspace = Workspace(tmp_path)
    workspace.data.mkdir()
    workspace.data.chmod(data)
    tmp_path.chmod(folder)
    own = os.umask(umask)
    try:
        refresh(workspace, "first")
    finally:
        assert os.umask(own) == umask
    for path in (workspace.warehouse, workspace.report / "index.html"):
        assert stat.S_IMODE(path.stat().st_mode) == expected

    workspace.warehouse.chmod(0o600)
    workspace.report.chmod(0o700)
    refresh(workspace, "second")
    assert workspace.report.stat().st_mode & 0o077 == 0
    for path in (workspace.warehouse, workspace.previous.warehouse):
        assert stat.S_IMODE(path.stat().st_mode) == 0o600
