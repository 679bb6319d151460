"""Each shortcut must give what the library's own function gives."""

import json
import subprocess
import sys
import textwrap
from dataclasses import replace
from types import SimpleNamespace

import pytest
from dbt.compilation import InjectedCTE, inject_ctes_into_sql
from dbt.context.macros import MacroNamespaceBuilder
from dbt_common.clients.jinja import MacroFuzzEnvironment, get_environment
from dbt_common.events import types_pb2
from dbt_common.exceptions import env_secrets
from google.protobuf.json_format import ParseDict
from jinja2 import UndefinedError

from eskd.tuning import plain_nodes, side_by_side
from eskd.tuning.dbt_shortcuts import SHORTCUTS
from eskd.tuning.interpreter import deferring, hiding
from eskd.tuning.shortcut import Shortcut
from support import ROOT

QUICKER = {shortcut.name: shortcut.quicker for shortcut in SHORTCUTS}

UNTIDY_SQL = """
with a as (select x,y from t as t where x in (select  z from u as u, v as u)),
b as (select q.x, y, sum( z ) over (partition by x
order by y) from a join c as unused on a.x=c.x
      group by 1,2)
select case when x>1 then
'a very long line of text, which runs on and on until it is well past the end of the page' end, w.y
  from b union all select 1,2
"""


@pytest.mark.parametrize(
    "shortcut",
    [*SHORTCUTS, *plain_nodes.SHORTCUTS, *side_by_side.SHORTCUTS],
    ids=lambda shortcut: shortcut.name,
)
def test_it_fits_the_locked_version(shortcut):
    """After an upgrade, compare the shortcut with the new function before changing its digest."""
    assert shortcut.found_digest() == shortcut.digest


def test_a_changed_or_missing_function_is_left_alone(monkeypatch):
    monkeypatch.setattr(textwrap, "dedent", textwrap.dedent)
    shortcut = Shortcut("textwrap", "dedent", lambda dedent, text: dedent(text).upper(), "other")
    for unfit in (shortcut, replace(shortcut, name="gone"), replace(shortcut, owner="gone")):
        unfit.apply()
    assert textwrap.dedent(" a") == "a"
    replace(shortcut, digest=shortcut.found_digest()).apply()
    assert textwrap.dedent(" a") == "A"


@pytest.mark.parametrize(
    "sql",
    [
        "with a as (select 1) select * from a",
        "-- with care; really\n/* with\n*/ WITH RECURSIVE a(n) as (select 1) select * from a",
        "with /* x */ recursive a as (select 1) select * from a",
        "with recursive_steps as (select 1) select 1",
        "with a as (select 1) select * from a; select 2",
        "/* a */ select 1 /* b */ from (with a as (select 1) select * from a)",
        "-- with a\nselect 1",
    ],
)
def test_rows_are_put_into_a_query_where_dbt_puts_them(sql):
    ctes = [InjectedCTE(id=name, sql=f" {name} as (select 0)") for name in "xy"]
    inject = inject_ctes_into_sql
    assert QUICKER["inject_ctes_into_sql"](inject, sql, ctes) == inject(sql, ctes)


@pytest.mark.parametrize("package", ["root", "eskd", "dbt"])
def test_macros_override_each_other_as_in_dbt(package):
    packages = {
        owner: {n: SimpleNamespace(name=n, package_name=owner) for n in ("shared", f"of_{owner}")}
        for owner in ("root", "eskd", "other", "dbt", "dbt_duckdb")
    }

    def bound(names):
        return {k: bound(v) if isinstance(v, dict) else vars(v) for k, v in names.items()}

    plain, quick = (
        MacroNamespaceBuilder("root", package, "stack", ["dbt_duckdb", "dbt"], "node") for _ in "12"
    )
    quick.add_macros = lambda *given: QUICKER["add_macros"](None, quick, *given)
    assert bound(quick.build_namespace(packages, {})) == bound(plain.build_namespace(packages, {}))


def test_code_shared_with_the_parser_still_refuses_what_is_undefined():
    for environment in (get_environment(capture_macros=True), get_environment()):
        code = QUICKER["compile"](MacroFuzzEnvironment.compile, environment, "{{ {}.a.b }}")
    with pytest.raises(UndefinedError):
        environment.template_class.from_code(environment, code, {}).render({})


@pytest.mark.parametrize("time", ["2020-02-29T23:59:59.000120Z", "2020-01-01T00:00:00Z"])
def test_an_event_is_the_same(time):
    fields = {"info": {"msg": "é", "ts": time, "pid": 7, "extra": {"a": "b"}}}
    quick = QUICKER["ParseDict"](None, fields, types_pb2.NoteMsg())
    assert quick == ParseDict(fields, types_pb2.NoteMsg())


def test_secrets_are_still_found(monkeypatch):
    monkeypatch.setenv("DBT_ENV_SECRET_WORD", "made up")
    assert "made up" in QUICKER["env_secrets"](env_secrets)


def test_a_deferred_module_is_imported_on_first_use(monkeypatch):
    monkeypatch.delitem(sys.modules, "wsgiref.util", raising=False)
    with deferring("wsgiref.util"):
        from wsgiref import util
    assert "wsgiref.util" not in sys.modules
    assert util.is_hop_by_hop("Connection")


def test_a_hidden_package_comes_back():
    import wsgiref.util

    with hiding("wsgiref"), pytest.raises(ImportError):
        from wsgiref.util import is_hop_by_hop  # noqa: F401
    assert sys.modules["wsgiref.util"] is wsgiref.util


def test_the_linter_finds_what_sqlfluff_finds(tmp_path):
    (tmp_path / "untidy.sql").write_text(UNTIDY_SQL)
    options = ["untidy.sql", "--dialect", "duckdb", "--templater", "raw", "--format", "json"]

    def findings(*command):
        done = subprocess.run(
            [sys.executable, *command, *options], cwd=tmp_path, capture_output=True
        )
        assert done.returncode == 1
        return json.loads(done.stdout)[0]["violations"]

    plain = findings("-m", "sqlfluff", "lint")
    assert {"LT01", "LT02", "LT05", "LT14", "AL04", "AL05", "RF02"} <= {f["code"] for f in plain}
    assert findings(ROOT / "scripts" / "sqlfluff_lint.py") == plain
