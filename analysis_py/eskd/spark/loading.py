"""Loading a workspace into Spark's schema ``raw``, and profiling it there."""

from dataclasses import replace
from typing import Any

import pyarrow as pa
import sqlglot
from pyspark.sql import DataFrame, SparkSession
from sqlglot import exp

from eskd.base.contract import TABLES
from eskd.base.layout import Workspace
from eskd.base.quality_settings import QualitySettings
from eskd.base.settings import Settings
from eskd.base.sql import Connection, has_table
from eskd.load.folder import RAW_TABLES, Loaded, Reading, load_workspace
from eskd.load.readers import Source
from eskd.load.table import TableLoader, draft_of
from eskd.quality.profiles import Profile, profile, profile_feeds
from eskd.spark.parquet import read_table
from eskd.spark.target import in_draft
from eskd.spark.transfer import send


def load_into_spark(warehouse: Connection, workspace: Workspace, settings: Settings) -> Loaded:
    """What Spark cannot read itself is read on the driver, and sent to it.

    The warehouse keeps ``raw`` only if the driver read all of it.
    """
    spark, raw = SparkSession.active(), in_draft("raw")
    # A connector may add rows to any table, which must then be checked as one.
    reading = _BySpark(spark, is_allowed=settings.connector is None)
    warehouse.execute("drop table if exists meta.loaded_files")
    loaded = load_workspace(warehouse, workspace, settings, reading)
    if "patients" in reading.tables:
        reading.tables["patient_extras"] = reading.tables["patients"].select("patient_id")
    spark.sql(f"create schema if not exists {raw}")
    for name in RAW_TABLES:
        if name in reading.tables:
            reading.tables[name].write.saveAsTable(f"{raw}.{name}", mode="overwrite")
        else:
            send(spark, warehouse.table(f"raw.{name}"), f"{raw}.{name}")
        if reading.tables:
            warehouse.execute(f"drop table raw.{name}")
    return replace(loaded, read_by_spark=tuple(reading.counts))


def profile_on_spark(warehouse: Connection, settings: QualitySettings) -> dict[str, Profile]:
    if has_table(warehouse, "raw.patients"):
        return profile_feeds(warehouse, settings)
    return {name: profile(_query_feeds, table, settings) for name, table in TABLES.items()}


def read_on_spark(warehouse: Connection, query: str) -> pa.Table:
    """The rows of a query on ``raw``, which must be few enough for the driver."""
    if has_table(warehouse, "raw.patients"):
        return warehouse.sql(query).to_arrow_table()
    return _on_spark(query).toArrow()


def _query_feeds(query: str) -> list[tuple[Any, ...]]:
    return [tuple(row) for row in _on_spark(query).collect()]


def _on_spark(query: str) -> DataFrame:
    """One of the DuckDB queries that check ``raw``."""
    tree = sqlglot.parse_one(query, read="duckdb")
    for table in tree.find_all(exp.Table):
        table.set("db", exp.to_identifier(in_draft(table.db)))
    # sqlglot would make these approximate.
    for quantile in list(tree.find_all(exp.PercentileDisc)):
        share, order = quantile.expression, exp.Order(expressions=[quantile.this])
        exact = exp.Anonymous(this="percentile_disc", expressions=[share])
        quantile.replace(exp.WithinGroup(this=exact, expression=order))
    return SparkSession.active().sql(tree.sql("spark"))


class _BySpark(Reading):
    def __init__(self, spark: SparkSession, *, is_allowed: bool) -> None:
        self._spark, self._is_allowed = spark, is_allowed
        self.tables: dict[str, DataFrame] = {}
        self.counts: dict[str, int] = {}

    def add(self, loader: TableLoader, source: Source, parts: list[Source]) -> None:
        is_first = self._is_allowed and source is parts[0]
        if is_first and (read := read_table(self._spark, loader.table, parts, loader.settings)):
            self.tables[loader.table.name] = read[0]
            self.counts |= read[1]
        if source.name in self.counts:
            loader.add_counted(source, self.counts[source.name])
        else:
            loader.add(source)

    def select(self, connection: Connection, query: str) -> list[tuple[Any, ...]]:
        """A query runs where its first table is. Of any other, it reads only ``patient_id``."""
        tree = sqlglot.parse_one(query, read="duckdb")
        held = {draft_of(name): rows for name, rows in self.tables.items()}
        tables = {table.sql(): table for table in tree.find_all(exp.Table)}
        if held.keys().isdisjoint(tables):
            return super().select(connection, query)
        first, *others = tables
        if first not in held:
            for name in others:
                connection.register("ids_on_spark", held[name].select("patient_id").toArrow())
                query = query.replace(name, "ids_on_spark")
            try:
                return super().select(connection, query)
            finally:
                connection.unregister("ids_on_spark")
        for name, table in tables.items():
            if (rows := held.get(name)) is None:
                ids = connection.sql(f"select patient_id from {name}").to_arrow_table()
                rows = self._spark.createDataFrame(ids)
            rows.createOrReplaceTempView(table.name)
            table.set("db", None)
        return [tuple(row) for row in self._spark.sql(tree.sql("spark")).collect()]
