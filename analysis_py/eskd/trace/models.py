"""The tables of a warehouse, with the code and parents that each was built from."""

from dataclasses import dataclass

from eskd.base.errors import EskdError
from eskd.base.sql import Connection, has_table


@dataclass(frozen=True)
class Model:
    """A row of ``meta.models``. Its ``kind`` is model, seed or source."""

    unique_id: str
    name: str
    kind: str
    table: str
    language: str | None
    parents: list[str]
    code: str | None
    columns: list[str]


def stored_models(warehouse: Connection) -> list[Model]:
    if not has_table(warehouse, "meta.models"):
        raise EskdError(
            "The warehouse does not record its models: it has no meta.models. Build it again."
        )
    columns = stored_columns(warehouse)
    rows = warehouse.execute("""
        select
            unique_id, name, kind, table_schema || '.' || table_name, language, parents,
            compiled_code
        from meta.models
        order by unique_id
    """).fetchall()
    return [
        Model(unique_id, name, kind, table, language, parents, code, list(columns[table.lower()]))
        for unique_id, name, kind, table, language, parents, code in rows
        if table.lower() in columns
    ]


def stored_columns(warehouse: Connection) -> dict[str, dict[str, str]]:
    """The type of each column in order, by ``schema.table`` in lower case."""
    tables: dict[str, dict[str, str]] = {}
    for table, column, kind in warehouse.execute("""
        select schema_name || '.' || table_name, column_name, data_type
        from duckdb_columns()
        where database_name = current_database() and not internal
        order by column_index
    """).fetchall():
        tables.setdefault(table.lower(), {})[column] = kind
    return tables
