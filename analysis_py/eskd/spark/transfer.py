"""Moving tables between Spark and the DuckDB warehouse on the driver."""

from pathlib import Path
from tempfile import mkdtemp
from urllib.parse import urlsplit
from urllib.request import url2pathname

import pyarrow as pa
from duckdb import DuckDBPyRelation
from pyspark.sql import SparkSession

from eskd.base.sql import Connection

_BATCH_ROWS = 500_000


def quoted(name: str) -> str:
    return "`" + name.replace("`", "``") + "`"


def send(spark: SparkSession, rows: DuckDBPyRelation, table: str) -> None:
    """Replace a Spark table, a batch at a time."""
    mode = "overwrite"
    with rows.to_arrow_reader(_BATCH_ROWS) as batches:
        for batch in batches:
            spark.createDataFrame(pa.table(batch)).write.saveAsTable(table, mode=mode)
            mode = "append"
        if mode == "overwrite":
            spark.createDataFrame(batches.schema.empty_table()).write.saveAsTable(table, mode=mode)


def fetch(spark: SparkSession, warehouse: Connection, table: str) -> DuckDBPyRelation:
    """A small table's rows, through the driver's memory."""
    return warehouse.from_arrow(spark.table(table).toArrow())


def read_files(
    spark: SparkSession, warehouse: Connection, table: str, scratch: Path
) -> DuckDBPyRelation:
    """A table of any size, from a session on this machine, whose files DuckDB can read."""
    rows = spark.table(table)
    is_view = spark.catalog.getTable(table).tableType == "VIEW"
    files = [] if is_view else [url2pathname(urlsplit(uri).path) for uri in rows.inputFiles()]
    if not files:
        rows.write.parquet(folder := mkdtemp(dir=scratch), mode="overwrite")
        files = [str(path) for path in Path(folder).glob("*.parquet")]
    names = [name.replace("[", "[[]") for name in sorted(files)]
    return warehouse.read_parquet(names, hive_partitioning=False)
