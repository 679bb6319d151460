"""dbt-spark, with what this project needs besides: Python models, exact seeds, and a warehouse.

The SQL runs on Spark. The driver keeps ``warehouse.duckdb``, in which the Python models work and
the refresh is recorded, and which gets the results for the report.
"""

import atexit
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, cached_property
from importlib.machinery import SourceFileLoader
from pathlib import Path
from tempfile import mkdtemp
from types import ModuleType
from typing import Any

import duckdb
from dbt.adapters.base.meta import available
from dbt.adapters.base.plugin import AdapterPlugin
from dbt.adapters.contracts.connection import AdapterResponse
from dbt.adapters.spark.connections import SparkConnectionManager, SparkCredentials
from dbt.adapters.spark.impl import SparkAdapter
from dbt_common.exceptions import DbtRuntimeError
from pyspark.errors import PySparkException
from pyspark.sql import SparkSession

from eskd.base.data_files import files_under
from eskd.base.dbt_settings import warehouse_config, workspace_settings
from eskd.base.errors import EskdError
from eskd.base.layout import Workspace
from eskd.base.sql import Connection, has_table, identifier
from eskd.base.withholding import WithheldError, withhold, withholding
from eskd.spark import session, transfer
from eskd.spark.dialect import as_duckdb_reads
from eskd.spark.publishing import publish
from eskd.spark.target import in_draft, lasting_catalog, public

TYPE = "eskd_spark"
_SMALL_BYTES = 50_000_000
# A table with one of these columns is as large as the registry, and stays on the cluster.
_RECORD_KEYS = {"patient_id", "claim_id"}
# Spark's errors about a query's text. Any other may quote a row.
_QUOTES_NO_ROW = re.compile(r"\[(\w+_NOT_FOUND|UNRESOLVED_\w+|PARSE_SYNTAX_ERROR)\b")


@dataclass
class Credentials(SparkCredentials):
    """``host`` is Spark's master, or `local`."""

    catalog: str | None = None

    @property
    def type(self) -> str:
        return TYPE

    @property
    def lasting_catalog(self) -> str | None:
        return lasting_catalog(self.host, self.catalog)


@cache
def _scratch() -> Path:
    folder = Workspace.from_environment().temporary_folder()
    atexit.register(folder.cleanup)
    return Path(folder.name).resolve()


def _has_small_inputs() -> bool:
    files = files_under(Workspace.from_environment().data)
    return sum(path.stat().st_size for path in files) < _SMALL_BYTES


@cache
def _start(master: str, catalog: str | None) -> SparkSession:
    settings = workspace_settings()
    try:
        return session.start(master, catalog, settings, _scratch(), is_small=_has_small_inputs())
    except Exception as error:
        raise DbtRuntimeError(
            f"Spark did not start on {master}: {str(error).splitlines()[0]} Check Java's version, "
            "ESKD_SPARK_MASTER and Spark's own settings."
        ) from None


class Connections(SparkConnectionManager):
    TYPE = TYPE

    @classmethod
    def open(cls, connection: Any) -> Any:
        """dbt-spark then finds this session, and starts none of its own."""
        _start(connection.credentials.host, connection.credentials.lasting_catalog)
        return super().open(connection)

    def add_query(self, sql: str, *arguments: Any, **named: Any) -> Any:
        with self.exception_handler(sql):
            sql = as_duckdb_reads(sql)
        return super().add_query(sql, *arguments, **named)

    def execute(self, sql: str, *arguments: Any, **named: Any) -> Any:
        """Spark runs a select only when its rows are fetched."""
        with self.exception_handler(sql):
            return super().execute(sql, *arguments, **named)

    @contextmanager
    def exception_handler(self, sql: str) -> Iterator[None]:
        """Spark's errors go on to print the whole plan, or a Java stack."""
        try:
            yield
        except _ExplainedError:
            raise
        except Exception as error:
            message = _explained(error)
            is_harmless = _QUOTES_NO_ROW.match(message)
            raise _ExplainedError(message if is_harmless else withhold(message)) from None


class _ExplainedError(DbtRuntimeError):
    """Its message is fit for dbt's log."""


@contextmanager
def _on_driver(*, is_python: bool = False) -> Iterator[None]:
    try:
        with withholding(is_python=is_python):
            yield
    except WithheldError as error:
        raise _ExplainedError(str(error)) from None


def _explained(error: Exception) -> str:
    text = getattr(error, "msg", None) or str(error)
    lines = [line for line in text.splitlines() if line.strip() not in ("", "Runtime Error")]
    # An error in a subquery, such as an estimator's refusal, comes last in a stack of Java's own.
    causes = [line.split(": ", 2)[-1] for line in lines if line.startswith("Caused by: ")]
    message = public(" ".join(causes[-1:] or lines[:2]).partition(" SQLSTATE")[0].strip())
    if "TABLE_OR_VIEW_NOT_FOUND" in message:
        message = message.partition(" Verify")[0]
        message += " On Spark a selection must hold all that it reads, as in --select +analysis."
    return message


# dbt takes the library's version from the part of this name before `Adapter`.
class SparkAdapterWithWarehouse(SparkAdapter):
    ConnectionManager = Connections

    @property
    def _catalog(self) -> str | None:
        credentials: Any = self.config.credentials
        return credentials.lasting_catalog  # type: ignore[no-any-return]

    @property
    def _spark(self) -> SparkSession:
        credentials: Any = self.config.credentials
        return _start(credentials.host, self._catalog)

    @cached_property
    def _warehouse(self) -> Connection:
        path = Workspace.draft_from_environment().warehouse
        warehouse = duckdb.connect(path, config=warehouse_config())
        atexit.register(warehouse.close)
        warehouse.execute("create schema if not exists meta")
        return warehouse

    def _read(self, table: str) -> duckdb.DuckDBPyRelation:
        if self._catalog:
            return transfer.fetch(self._spark, self._warehouse, table)
        return transfer.read_files(self._spark, self._warehouse, table, _scratch())

    @available
    def in_warehouse(self, sql: str) -> list[tuple[Any, ...]]:
        """Run DuckDB's SQL on the driver."""
        with _on_driver():
            return self._warehouse.execute(public(sql)).fetchall() if sql.strip() else []

    @available
    def write_seed(self, model: dict[str, Any], table: Any, relation: Any) -> None:
        """dbt-spark would write each value into SQL, with no care for quotes or nulls."""
        given = model["config"].get("column_types") or {}
        columns = {
            name: given.get(name) or self.convert_type(table, at)
            for at, name in enumerate(table.column_names)
        }
        rows = self._warehouse.read_csv(
            str(Path(model["root_path"], model["original_file_path"])).replace("[", "[[]"),
            header=True,
            columns=columns,
            auto_detect=False,
            sep=model["config"].get("delimiter") or ",",
            quotechar='"',
            escapechar='"',
            na_values=["", "null", "NULL", "Null"],
        )
        transfer.send(self._spark, rows, str(relation))

    @_on_driver(is_python=True)
    def submit_python_job(self, parsed_model: Any, compiled_code: str) -> AdapterResponse:
        """The model gets DuckDB relations, as on the other target, and so needs no second form."""
        spark, warehouse = self._spark, self._warehouse
        module = _imported(parsed_model["name"], compiled_code)
        result = module.model(module.dbtObj(self._read), warehouse)
        if not isinstance(result, duckdb.DuckDBPyRelation):
            result = warehouse.register("model_result", result).table("model_result")
        transfer.send(spark, result, f"{parsed_model['schema']}.{parsed_model['alias']}")
        warehouse.unregister("model_result")
        spark.sql(f"create schema if not exists {in_draft('meta')}")
        transfer.send(spark, warehouse.table("meta.step_notes"), f"{in_draft('meta')}.step_notes")
        return AdapterResponse(_message="OK")

    @available
    def bring_results(self, tables: list[tuple[str, str]]) -> None:
        """Copy these Spark tables into the warehouse: all, or from a cluster those of results."""
        spark, warehouse = self._spark, self._warehouse
        for schema, name in tables:
            table = f"{transfer.quoted(schema)}.{transfer.quoted(name)}"
            copy = f"{identifier(public(schema))}.{identifier(name)}"
            if not spark.catalog.tableExists(table):
                continue
            warehouse.execute(f"create schema if not exists {identifier(public(schema))}")
            _drop(warehouse, public(schema), name)
            if not self._catalog or _RECORD_KEYS.isdisjoint(spark.table(table).columns):
                self._read(table).query("brought", f"create table {copy} as from brought")
        warehouse.execute("drop view if exists brought")

    @available
    def count_rows(self, node: dict[str, Any]) -> int:
        schema, name = public(node["schema"]), node["alias"]
        if has_table(self._warehouse, f"{schema}.{name}"):
            return len(self._warehouse.sql(f"from {identifier(schema)}.{identifier(name)}"))
        return int(self._spark.table(node["relation_name"]).count())

    @available
    def return_checks(self) -> None:
        """The hooks have added dbt's tests to the warehouse's checks, and Spark's should agree."""
        checks = f"{in_draft('quality')}.checks"
        if self._catalog and self._spark.catalog.tableExists(checks):
            transfer.send(self._spark, self._warehouse.table("quality.checks"), checks)

    @available
    def publish_draft(self) -> None:
        try:
            publish(self._spark)
        except (EskdError, PySparkException) as error:
            raise DbtRuntimeError(_explained(error)) from None


def _imported(name: str, code: str) -> ModuleType:
    """A compiled Python model, imported from a file as dbt-duckdb does it."""
    path = Path(mkdtemp(dir=_scratch()), f"{name}.py")
    path.write_text(code.lstrip(), encoding="utf-8")
    SourceFileLoader(name, str(path)).exec_module(module := ModuleType(name))
    return module


def _drop(warehouse: Connection, schema: str, name: str) -> None:
    """A build on DuckDB may have left a view."""
    kinds = warehouse.execute(
        "select table_type from information_schema.tables "
        "where table_catalog = current_database() and table_schema = ? and table_name = ?",
        [schema, name],
    ).fetchall()
    for (kind,) in kinds:
        warehouse.execute(f"drop {kind.split()[-1]} {identifier(schema)}.{identifier(name)}")


Plugin = AdapterPlugin(
    adapter=SparkAdapterWithWarehouse,  # type: ignore[arg-type]
    credentials=Credentials,
    include_path=str(Path(__file__).with_name("include")),
    dependencies=["spark"],
    project_name="dbt_eskd_spark",
)
