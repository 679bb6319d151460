"""The names that users script against."""

import re
from pathlib import Path

import duckdb

ROOT = Path(__file__).resolve().parents[1]
CATALOGS = ("analysis.core_catalog", "studies.catalog", "adr.catalog")

Connection = duckdb.DuckDBPyConnection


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
