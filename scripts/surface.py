"""The names that users script against: reading them, and finding those that a change broke.

    python scripts/surface.py DEMO > tests/release/surface.yml

stores the surface of a release, given the folder that its `eskd demo` built. A surface maps each
kind of thing to its names, and each name to the facts about it that must stay true.
"""

import ast
import inspect
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from enum import Enum
from pathlib import Path
from pkgutil import resolve_name
from typing import Any, Literal, get_args, get_origin, get_type_hints

import duckdb
import typer
import yaml

ROOT = Path(__file__).resolve().parents[1]
CATALOGS = ("analysis.core_catalog", "studies.catalog", "adr.catalog")
# What the manual names outside `eskd.__all__`. Users' own dbt profiles name the plugin.
OTHER_PYTHON = ("eskd.simulate.truth.facility_ratio", "eskd.workspace.dbt_plugin.Plugin")
PYTHON_PAGES = ("estimators.md", "rate-models.md")
REQUIRED = " is required"

Connection = duckdb.DuckDBPyConnection
Surface = dict[str, dict[str, list[str]]]
Entries = Iterator[tuple[str, list[str]]]


def connect(workspace: Path) -> Connection:
    return duckdb.connect(workspace / "warehouse.duckdb", read_only=True)


def manual(source: Path) -> str:
    pages = [source / "README.md", *(source / "docs").rglob("*.md")]
    return "\n".join(page.read_text(encoding="utf-8") for page in pages)


def tables(warehouse: Connection) -> dict[str, list[str]]:
    query = """select table_schema || '.' || table_name, list(column_name order by ordinal_position)
        from information_schema.columns group by all order by all"""
    return dict(warehouse.execute(query).fetchall())


def items(warehouse: Connection) -> dict[str, str]:
    """The relation of each catalogue item."""
    return {
        f"{catalog}: {item}": relation
        for catalog in sorted(tables(warehouse).keys() & CATALOGS)
        for item, relation in warehouse.sql(f"select item, relation from {catalog}").fetchall()
    }


def public_tables(warehouse: Connection, source: Path) -> set[str]:
    """Those that the manual or a catalogue names: with the schema, or alone between backticks."""
    text = "\n".join([manual(source), *items(warehouse).values()])
    named = {*re.findall(r"\b(?=(\w+\.\w+))", text), *re.findall(r"`(\w+)(?:\.csv)?`", text)}
    return {table for table in tables(warehouse) if {table, table.partition(".")[2]} & named}


def report_files(workspace: Path) -> set[str]:
    report = workspace / "report"
    names = (path.relative_to(report).as_posix() for path in report.rglob("*.*"))
    return {name for name in names if not name.startswith("assets/")}


def read(demo: Path) -> Surface:
    """All that exists, public or not: a name that the manual stops naming must still work."""
    profile = yaml.safe_load((ROOT / "profiles" / "profiles.yml").read_bytes())["eskd"]
    with connect(demo) as warehouse:
        variables = warehouse.sql("select name, value from meta.build_info where kind = 'var'")
        stored = warehouse.sql("""select function_name, parameters from duckdb_functions()
            where database_name = current_database()""")
        return {
            "commands": dict(_commands()),
            "settings": dict(_settings(resolve_name("eskd.base.settings.Settings"))),
            "vars": {name: [value] for name, value in variables.fetchall()},
            "targets": {
                name: [target["type"], *(plugin["module"] for plugin in target.get("plugins", []))]
                for name, target in profile["outputs"].items()
            },
            "python": dict(_python()),
            "dbt macros": dict(_macros()),
            "stored macros": {name: _places(names) for name, names in stored.fetchall()},
            "tables": tables(warehouse),
            "catalogue items": {name: [] for name in items(warehouse)},
            "report files": {name: [] for name in report_files(demo)},
        }


def released(demo: Path) -> Surface:
    """The public part. Every seed is in it, because a workspace may have replaced any."""
    surface, text = read(demo), manual(ROOT)
    pages = [ROOT / "docs" / page for page in PYTHON_PAGES]
    members = re.findall(r"[`.](\w+)[`(]", " ".join(page.read_text("utf-8") for page in pages))
    with connect(demo) as warehouse:
        named = public_tables(warehouse, ROOT)
    is_public: dict[str, Callable[[str], bool]] = {
        "tables": lambda name: name in named or name.startswith("reference."),
        "python": lambda name: name.partition("().")[2] in {"", *members},
        "dbt macros": lambda name: (
            name in surface["stored macros"]
            or bool(re.search(rf"eskd\.{name}\b|- {name.removeprefix('test_')}: ", text))
        ),
    }
    return {
        kind: {name: found[name] for name in sorted(found) if is_public.get(kind, bool)(name)}
        for kind, found in surface.items()
    }


def broken(old: dict[str, list[str]], new: dict[str, list[str]]) -> Iterator[str]:
    """Anything may be added but a required argument, and nothing else may be taken away."""
    for name, facts in old.items():
        if name not in new:
            yield f"{name} is gone"
            continue
        now_optional = {fact.partition(" = ")[0] + REQUIRED for fact in new[name] if " = " in fact}
        for fact in sorted(set(facts) ^ set(new[name])):
            if fact in facts and fact not in now_optional:
                yield f"{name} has lost: {fact}"
            elif fact not in facts and fact.endswith(REQUIRED):
                yield f"{name}: {fact}"


def _places(names: Iterable[str]) -> list[str]:
    return [f"{name} at {place}" for place, name in enumerate(names, start=1)]


def _argument(name: str, is_required: bool, default: object) -> str:
    return name + REQUIRED if is_required else f"{name} = {default}"


def _commands() -> Entries:
    group: Any = typer.main.get_command(resolve_name("eskd.cli.app"))
    for name, command in group.commands.items():
        facts = []
        arguments = [given for given in command.params if given.param_type_name == "argument"]
        for given in (given for given in command.params if not given.hidden):
            is_flag = given not in arguments
            label = given.opts[0] if is_flag else f"argument {arguments.index(given) + 1}"
            facts.append(_argument(label, given.required, given.default))
            facts += [*given.opts[1:], *given.secondary_opts]
            if isinstance(given.default, Enum):
                facts += [f"{label} {choice.value}" for choice in type(given.default)]
        yield name, facts


def _settings(model: Any, prefix: str = "") -> Entries:
    def parts(kind: Any) -> list[Any]:
        return [kind, *(part for inner in get_args(kind) for part in parts(inner))]

    for name, setting in model.model_fields.items():
        kinds = parts(setting.annotation)
        sections = [kind for kind in kinds if hasattr(kind, "model_fields")]
        facts = [f"may be {c}" for k in kinds if get_origin(k) is Literal for c in get_args(k)]
        if not sections:
            default = setting.get_default(call_default_factory=True)
            facts.append(_argument(name, setting.is_required(), default))
        yield prefix + name, facts
        for section in sections:
            yield from _settings(section, f"{prefix}{name}.")


def _python() -> Entries:
    for name in [*(f"eskd.{name}" for name in resolve_name("eskd.__all__")), *OTHER_PYTHON]:
        found = resolve_name(name)
        yield name, _signature(found)
        result: Any = get_type_hints(found).get("return")
        if getattr(result, "__module__", "").startswith("eskd."):
            # What a picture inherits is Altair's to promise.
            ours = [base for base in result.__mro__ if base.__module__.startswith("eskd.")]
            for member in {
                m for base in ours for m in (*vars(base), *inspect.get_annotations(base))
            }:
                yield f"{name}().{member}", _signature(getattr(result, member, None))


def _signature(function: object) -> list[str]:
    if not inspect.isfunction(function):
        return []
    given = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    facts = _places(p.name for p in given if p.kind < p.KEYWORD_ONLY)
    for p in (p for p in given if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)):
        facts.append(_argument(p.name, p.default is p.empty, repr(p.default)))
    return facts


def _macros() -> Entries:
    """Jinja writes a macro's arguments as Python does."""
    text = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "macros").rglob("*.sql"))
    for tag, name, given in re.findall(r"{%-?\s*(macro|test) (\w+)\((.*?)\)\s*-?%}", text, re.S):
        function: Any = ast.parse(f"def macro({given}): ...").body[0]
        names = [argument.arg for argument in function.args.args]
        defaults = dict(zip(names[::-1], function.args.defaults[::-1], strict=False))
        facts = [
            f"{name} = {ast.unparse(defaults[name])}" if name in defaults else name + REQUIRED
            for name in names
        ]
        yield (name if tag == "macro" else f"test_{name}"), _places(names) + facts


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    print("# Written by scripts/surface.py at a release. Do not edit it to make a test pass.")
    stored = released(Path(sys.argv[1]))
    yaml.safe_dump(stored, sys.stdout, default_flow_style=None, sort_keys=False, width=1000)
