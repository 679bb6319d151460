"""A column followed back through the models to the raw tables and seeds."""

from collections.abc import Iterable
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter

from eskd.base.errors import UsageError, suggest
from eskd.trace.models import Model
from eskd.trace.sql_columns import Field, Query, Role, UnreadableError, reach

# It fills the raw tables, so whatever it says is about all of them.
_LOADER = "model.eskd.manifest"
# input_table() declares these only to make a model wait for them.
_GATES = (_LOADER, "model.eskd.feed_checks")

_Reads = dict[Field, Role]


@dataclass(frozen=True)
class Use:
    """What a lineage takes from one table. With no columns, it is only which rows there are."""

    model: Model
    columns: dict[str, Role]

    @property
    def role(self) -> Role:
        return max(self.columns.values(), default=Role.ROWS)


@dataclass(frozen=True)
class Lineage:
    """``table_level`` and ``gaps`` give a reason by table. With any gap, inputs may be missing."""

    column: str
    inputs: list[Use]
    models: list[Use]
    table_level: dict[str, str]
    gaps: dict[str, str]


class Tracer:
    """Reads each model's SQL once, and only when a lineage passes through it."""

    def __init__(self, models: Iterable[Model]) -> None:
        self._models = {model.table.lower(): model for model in models}
        self._tables = {model.unique_id: table for table, model in self._models.items()}
        self._columns = {table: model.columns for table, model in self._models.items()}
        self._reads: dict[str, dict[str | None, _Reads]] = {}
        self._table_level: dict[str, str] = {}
        self._gaps: dict[str, str] = {}

    def find(self, name: str) -> Field:
        """The column that a user's name means. A model comes before a raw table of its name."""
        known: dict[str, set[Field]] = {}
        for table, model in self._models.items():
            for prefix in {table, table.partition(".")[2], model.name.lower()}:
                for column in map(str.lower, model.columns):
                    known.setdefault(f"{prefix}.{column}", set()).add(Field(table, column))
        wanted = name.lower() if name.lower() in known else name.lower().replace('"', "")
        found = known.get(wanted, set())
        found = {field for field in found if self._models[field.table].kind != "source"} or found
        if len(found) > 1:
            choices = " or ".join(sorted(f"{table}.{column}" for table, column in found))
            raise UsageError(f"{name} is ambiguous. Did you mean {choices}?")
        if not found:
            raise UsageError(_unknown(name, wanted, sorted(known)))
        return found.pop()

    def trace(self, field: Field) -> Lineage:
        roles = reach(field, lambda step: self._model_reads(step.table)[step.column].items())
        uses = [
            Use(
                self._models[table],
                {
                    column: roles[key]
                    for column in self._columns[table]
                    if (key := Field(table, column.lower())) in roles
                },
            )
            for table in self._in_order({step.table for step in roles})
        ]
        tables = [use.model.table for use in uses]
        column = next(name for name in self._columns[field.table] if name.lower() == field.column)
        return Lineage(
            f"{self._models[field.table].table}.{column}",
            sorted((use for use in uses if use.model.kind != "model"), key=lambda u: u.model.table),
            [use for use in uses if use.model.kind == "model"],
            {table: self._table_level[table] for table in tables if table in self._table_level},
            {table: self._gaps[table] for table in tables if table in self._gaps},
        )

    def _in_order(self, tables: set[str]) -> list[str]:
        """Each table after those that it reads."""
        parents = {
            table: sorted(({step.table for step in self._reads[table][None]} & tables) - {table})
            for table in sorted(tables)
        }
        try:
            return list(TopologicalSorter(parents).static_order())
        except CycleError:
            # Models that were built at different times can each read the other.
            return list(parents)

    def _model_reads(self, table: str) -> dict[str | None, _Reads]:
        if table not in self._reads:
            self._reads[table] = self._read(self._models[table])
        return self._reads[table]

    def _read(self, model: Model) -> dict[str | None, _Reads]:
        columns = [column.lower() for column in model.columns]
        if lost := [parent for parent in model.parents if parent not in self._tables]:
            self._gaps[model.table] = f"The warehouse has no record of its parent {lost[0]}"
        parents = [parent for parent in model.parents if parent in self._tables]
        if model.language == "sql":
            try:
                return self._read_sql(model, columns, parents)
            except UnreadableError as error:
                self._gaps[model.table] = f"Its SQL could not be followed. {error}"
                self._table_level[model.table] = "Its SQL could not be followed"
                parents = [parent for parent in parents if parent not in _GATES]
        elif model.kind == "model":
            self._table_level[model.table] = "It is a Python model"
        if model.unique_id == _LOADER:
            parents = [parent for parent in self._tables if parent.startswith("source.eskd.raw.")]
        return dict.fromkeys([None, *columns], self._whole(parents))

    def _read_sql(
        self, model: Model, columns: list[str], parents: list[str]
    ) -> dict[str | None, _Reads]:
        query = Query(model.code or "", self._columns)
        positions: dict[str | None, int | None] = {None: None}
        for position, column in enumerate(columns):
            if column in query.names:
                positions[column] = query.names.index(column)
            elif len(query.names) == len(columns) and query.names[position] not in columns:
                # DuckDB and sqlglot each make up a name for a column that was given none.
                positions[column] = position
            else:
                raise UnreadableError(f"It does not return the table's column {column}")
        # Jinja can query a parent, and leave only the answer in the SQL.
        unseen = [p for p in parents if p not in _GATES and self._tables[p] not in query.tables]
        if unseen:
            names = ", ".join(self._tables[parent] for parent in unseen)
            self._table_level[model.table] = f"It declares {names}, which its SQL does not name"
        return {name: self._whole(unseen) | query.reads(at) for name, at in positions.items()}

    def _whole(self, parents: Iterable[str]) -> _Reads:
        return {
            Field(table, column): Role.POSSIBLE
            for table in map(self._tables.__getitem__, parents)
            for column in (None, *map(str.lower, self._columns[table]))
        }


def _unknown(name: str, wanted: str, known: list[str]) -> str:
    if columns := [other for other in known if other.rpartition(".")[0] == wanted]:
        return f"{name} is a table. Name one of its columns, such as {columns[0]}."
    if "." not in wanted:
        tables = [other for other in known if other.endswith(f".{wanted}")]
        example = suggest(f"registry.patients.{wanted}", tables, 0) or suggest(wanted, known)
        return f"Name the column as TABLE.COLUMN, not {name}.{example}"
    table = wanted.rpartition(".")[0]
    if columns := [other for other in known if other.rpartition(".")[0] == table]:
        return f"There is no column {name}.{suggest(wanted, columns, 0)}"
    example = " An example is registry.patients.first_service_date."
    return f"There is no table {table}.{suggest(wanted, known) or example}"
