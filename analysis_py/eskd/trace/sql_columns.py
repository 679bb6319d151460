"""Which columns one query reads for each column that it returns.

sqlglot names the source of every column. Its own ``lineage`` follows only the select list, so the
walk that also follows joins, filters and windows is here.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from enum import IntEnum
from pathlib import Path
from typing import NamedTuple, TypeVar

import sqlglot
from sqlglot import exp
from sqlglot.errors import SqlglotError
from sqlglot.optimizer.qualify import qualify

from eskd.base.layout import Workspace

Node = TypeVar("Node", bound=Hashable)


class Role(IntEnum):
    """How one column bears on another. A path is as strong as its weakest step."""

    ROWS = 1
    POSSIBLE = 2
    CONDITION = 3
    VALUE = 4


class Field(NamedTuple):
    """A column of ``schema.table``, in lower case. With no column, which rows the table has."""

    table: str
    column: str | None = None


class UnreadableError(Exception):
    """The query uses something that cannot be followed column by column."""


def reach(start: Node, steps: Callable[[Node], Iterable[tuple[Node, Role]]]) -> dict[Node, Role]:
    """Everything behind ``start``, with the strongest role that any path gives it."""
    roles, waiting = {start: Role.VALUE}, [start]
    while waiting:
        node = waiting.pop()
        for parent, step in steps(node):
            if (role := min(step, roles[node])) > roles.get(parent, 0):
                roles[parent] = role
                waiting.append(parent)
    return roles


class _Output(NamedTuple):
    """A column of a subquery by position, or with no position its rows."""

    query: int
    position: int | None


_Steps = Iterator[tuple[Field | _Output, Role]]

# The parts of a select that choose no rows, or that are followed in their own way.
_NOT_FILTERS = ("expressions", "from_", "joins", "with_", "order")
# DuckDB names a database for its file.
_DATABASE = Workspace(Path()).warehouse.stem
_SERIES = (exp.GenerateSeries, exp.Explode, exp.Unnest)


class Query:
    """A model's compiled SQL. ``columns`` has those of every table, by ``schema.table``."""

    def __init__(self, sql: str, columns: Mapping[str, Sequence[str]]) -> None:
        # macros/project/record_models.sql writes this heading.
        dialect = "spark" if sql.startswith("-- Spark SQL\n") else "duckdb"
        try:
            tree = sqlglot.parse_one(sql, read=dialect)
            self.tables = _name_tables(tree, columns)
            schema: dict[str, dict[str, dict[str, str]]] = {}
            for name in self.tables:
                layer, _, table = name.partition(".")
                schema.setdefault(layer, {})[table] = dict.fromkeys(columns[name], "unknown")
            tree = qualify(tree, dialect=dialect, schema=dict(schema), quote_identifiers=False)
        except (SqlglotError, RecursionError) as error:
            raise UnreadableError(str(error).partition("\n")[0]) from None
        if not isinstance(tree, exp.Query):
            raise UnreadableError("It is not one select")
        for node in tree.find_all(
            exp.Star, exp.Columns, exp.Pivot, exp.TableColumn, exp.PositionalColumn
        ):
            if not (isinstance(node, exp.Star) and isinstance(node.parent, exp.Count)):
                raise UnreadableError(f"It uses {node.sql('duckdb')}")
        self._root = tree
        self._queries = {id(query): query for query in tree.find_all(exp.Query)}
        self._known_steps: dict[Field | _Output, list[tuple[Field | _Output, Role]]] = {}
        self.names = _names(tree)

    def reads(self, position: int | None) -> dict[Field, Role]:
        """The fields behind the column at a position, or with no position behind the rows."""
        roles = reach(_output(self._root, position), self._cached_steps)
        return {node: role for node, role in roles.items() if isinstance(node, Field)}

    def _cached_steps(self, node: Field | _Output) -> list[tuple[Field | _Output, Role]]:
        if isinstance(node, _Output) and node not in self._known_steps:
            self._known_steps[node] = list(_steps(self._queries[node.query], node.position))
        return self._known_steps.get(node, [])


def _name_tables(tree: exp.Expr, columns: Mapping[str, Sequence[str]]) -> set[str]:
    """Writes each stored table as ``schema.table``, and returns those names."""
    names = set()
    for table in tree.find_all(exp.Table):
        if isinstance(table.this, _SERIES) or _cte(table):
            continue
        if table.catalog.lower() not in ("", _DATABASE):
            raise UnreadableError(f"It reads {table.sql('duckdb')}, in another database")
        table.set("db", table.args.get("db") or exp.to_identifier("main"))
        table.set("catalog", None)
        if (name := f"{table.db}.{table.name}".lower()) not in columns:
            shown = table.this.sql("duckdb") if table.db == "main" else name
            raise UnreadableError(f"It reads {shown}, which is not a table of the warehouse")
        names.add(name)
    for column in tree.find_all(exp.Column):
        if column.catalog:
            column.set("catalog", None)
    return names


def _output(query: exp.Expr, position: int | None) -> Field | _Output:
    return _Output(id(query), position)


def _steps(query: exp.Query, position: int | None) -> _Steps:
    if position is not None:
        yield _output(query, None), Role.ROWS
    elif any(query.args.get(part) for part in ("limit", "offset", "distinct")):
        yield from _expression(query.args.get("order"), Role.ROWS)

    if isinstance(query, exp.Subquery):
        if not isinstance(query.this, exp.Query):
            raise UnreadableError("It has a join in brackets")
        yield _output(query.this, position), Role.VALUE
    elif isinstance(query, exp.SetOperation):
        yield from _set_operation(query, position)
    elif position is None:
        yield from _rows(query)
    else:
        yield from _expression(query.selects[position], Role.VALUE)


def _set_operation(query: exp.SetOperation, position: int | None) -> _Steps:
    is_union, names = isinstance(query, exp.Union), _names(query)
    for side in (query.left, query.right):
        if position is None:
            yield _output(side, None), Role.ROWS
            if query.args.get("distinct") or not is_union:
                yield from _every_column(side, Role.ROWS)
        elif query.args.get("by_name"):
            if names[position] in (own := _names(side)):
                yield _output(side, own.index(names[position])), Role.VALUE
        elif side is query.left or not isinstance(query, exp.Except):
            yield _output(side, position), Role.VALUE


def _rows(select: exp.Query) -> _Steps:
    for source in _sources(select):
        yield from _source_column(source, None, Role.ROWS)
    for join in select.args.get("joins") or ():
        if join.method == "NATURAL" or join.args.get("using"):
            raise UnreadableError("It has a join whose columns are not named")
        yield from _expression(join.args.get("on"), Role.ROWS)
    for clause in select.iter_expressions():
        if clause.arg_key not in _NOT_FILTERS:
            yield from _expression(clause, Role.ROWS)
    distinct, group = select.args.get("distinct"), select.args.get("group")
    for position, column in enumerate(select.selects):
        if (
            (distinct and not distinct.args.get("on"))
            or (group and group.args.get("all") and not column.find(exp.AggFunc))
            or column.find(exp.Explode, exp.Unnest)
        ):
            yield _output(select, position), Role.ROWS


def _expression(node: exp.Expr | None, role: Role) -> _Steps:
    waiting = [(node, role)] if node else []
    while waiting:
        node, role = waiting.pop()
        if isinstance(node, exp.Column):
            yield from _column(node, role)
        elif isinstance(node, exp.Query):
            yield _output(node, None), Role.ROWS
            if not isinstance(node.parent, exp.Exists):
                yield from _every_column(node, role)
        else:
            waiting += [(child, min(role, _part(child))) for child in node.iter_expressions()]


def _part(node: exp.Expr) -> Role:
    """The part that an expression plays in the one around it."""
    if node.arg_key == "this":
        return Role.CONDITION if isinstance(node.parent, exp.Case | exp.If) else Role.VALUE
    return Role.ROWS if isinstance(node.parent, exp.Window | exp.Filter | exp.Order) else Role.VALUE


def _every_column(query: exp.Expr, role: Role) -> _Steps:
    for position in range(len(_names(query))):
        yield _output(query, position), role


def _column(column: exp.Column, role: Role) -> _Steps:
    name, query = column.name.lower(), column.find_ancestor(exp.Query)
    if query and not column.table and name in (names := _names(query)):
        yield _output(query, names.index(name)), role
        return
    while query:
        for source in _sources(query):
            # A subquery that is not lateral cannot see itself.
            if source.alias_or_name == column.table and not _is_within(column, source):
                yield from _source_column(source, name, role)
                return
        query = query.find_ancestor(exp.Query)
    raise UnreadableError(f"The source of {column.sql('duckdb')} is not known")


def _source_column(source: exp.Expr, name: str | None, role: Role) -> _Steps:
    cte = _cte(source) if isinstance(source, exp.Table) else None
    query = cte.this if cte else source.this
    if isinstance(query, exp.Query):
        names = _names(query)
        for alias in filter(None, (cte, source)):
            given = [column.lower() for column in alias.alias_column_names]
            names[: len(given)] = given
        if name is not None and name not in names:
            raise UnreadableError(f"The source of {name} is not known")
        yield _output(query, None if name is None else names.index(name)), role
    elif isinstance(source, exp.Table) and not isinstance(query, _SERIES):
        if source.alias_column_names:
            raise UnreadableError(f"It renames the columns of {source.name} by position")
        yield Field(f"{source.db}.{source.name}".lower(), name), role
    else:
        # A list of values, a series or an unnested list.
        yield from _expression(source, role)


def _sources(query: exp.Expr) -> list[exp.Expr]:
    clauses = [query.args.get("from_"), *(query.args.get("joins") or ())]
    return [clause.this for clause in clauses if clause]


def _is_within(node: exp.Expr | None, ancestor: exp.Expr) -> bool:
    while node and node is not ancestor:
        node = node.parent
    return node is not None


def _cte(table: exp.Table) -> exp.CTE | None:
    """The nearest CTE of the table's name that is in sight of it."""
    node: exp.Expr = table
    while node.parent and not table.db:
        child, node = node, node.parent
        if isinstance(node, exp.With):
            visible = node.expressions[: (child.index or 0) + bool(node.recursive)]
        else:
            visible = node.ctes if isinstance(node, exp.Query) and child.arg_key != "with_" else []
        for cte in visible:
            if isinstance(cte, exp.CTE) and cte.alias.lower() == table.name.lower():
                return cte
    return None


def _names(query: exp.Expr) -> list[str]:
    if isinstance(query, exp.Subquery):
        return _names(query.this)
    if isinstance(query, exp.SetOperation):
        left = _names(query.left)
        right = _names(query.right) if query.args.get("by_name") else []
        return left + [name for name in right if name not in left]
    return [column.alias_or_name.lower() for column in query.expressions]
