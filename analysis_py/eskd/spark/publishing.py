"""Publishing a finished draft in a lasting catalogue."""

from collections.abc import Iterable

from pyspark.sql import SparkSession

from eskd.spark.target import DRAFT, public
from eskd.spark.transfer import quoted


def publish(spark: SparkSession, tables: Iterable[tuple[str, str]]) -> None:
    """Point a view under each table's public name at the draft, and drop the drafts none uses.

    ``tables`` has each one's schema and name.
    """
    for schema, name in tables:
        spark.sql(f"create schema if not exists {quoted(public(schema))}")
        spark.sql(
            f"create or replace view {quoted(public(schema))}.{quoted(name)} "
            f"as select * from {quoted(schema)}.{quoted(name)}"
        )
    drafts = [schema for (schema,) in spark.sql("show schemas").collect() if DRAFT.search(schema)]
    # The views of a draft read its other schemas, so a draft is kept or dropped whole.
    used = {draft for schema in set(map(public, drafts)) for draft in _drafts_used(spark, schema)}
    for schema in drafts:
        if used.isdisjoint(DRAFT.findall(schema)):
            spark.sql(f"drop schema {quoted(schema)} cascade")


def _drafts_used(spark: SparkSession, schema: str) -> list[str]:
    if not spark.catalog.databaseExists(schema):
        return []
    definitions = (
        spark.sql(f"show create table {quoted(schema)}.{quoted(view.viewName)}").collect()[0][0]
        for view in spark.sql(f"show views in {quoted(schema)}").collect()
    )
    return DRAFT.findall(" ".join(definitions))
