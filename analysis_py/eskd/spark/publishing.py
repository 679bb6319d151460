"""Publishing a finished draft in a lasting catalogue."""

from pyspark.sql import SparkSession

from eskd.base.errors import EskdError
from eskd.spark.target import DRAFT, in_draft, public
from eskd.spark.transfer import quoted


def publish(spark: SparkSession) -> None:
    """Point a view under each table's public name at the draft, and drop the drafts none uses."""
    drafts = [schema for (schema,) in spark.sql("show schemas").collect() if DRAFT.search(schema)]
    views = {
        f"{quoted(public(schema))}.{quoted(name)}": f"{quoted(schema)}.{quoted(name)}"
        for schema in drafts
        if schema == in_draft(public(schema))
        for name in _names(spark, "tables", schema)
    }
    for view in filter(spark.catalog.tableExists, views):
        if not _drafts_of(spark, view):
            raise EskdError(
                f"The catalogue already has {view.replace('`', '')}, which no refresh published, "
                "and nothing of yours is replaced. Rename it, or set another ESKD_SPARK_CATALOG."
            )
    for schema in {view.partition(".")[0] for view in views}:
        spark.sql(f"create schema if not exists {schema}")
    for view, table in views.items():
        spark.sql(f"create or replace view {view} as select * from {table}")
    # The views of a draft read its other schemas, so a draft is kept or dropped whole.
    used = {draft for schema in set(map(public, drafts)) for draft in _drafts_used(spark, schema)}
    for schema in drafts:
        if used.isdisjoint(DRAFT.findall(schema)):
            spark.sql(f"drop schema {quoted(schema)} cascade")


def _drafts_used(spark: SparkSession, schema: str) -> list[str]:
    if not spark.catalog.databaseExists(schema):
        return []
    views = (f"{quoted(schema)}.{quoted(name)}" for name in _names(spark, "views", schema))
    return [draft for view in views for draft in _drafts_of(spark, view)]


def _drafts_of(spark: SparkSession, table: str) -> list[str]:
    described = spark.sql(f"describe extended {table}").collect()
    return DRAFT.findall(" ".join(text for name, text, _ in described if name == "View Text"))


def _names(spark: SparkSession, kind: str, schema: str) -> list[str]:
    return [name for _, name, _ in spark.sql(f"show {kind} in {quoted(schema)}").collect()]
