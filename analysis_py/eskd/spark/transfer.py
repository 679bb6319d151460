"""Moving tables between Spark and the DuckDB warehouse on the driver."""

from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import urlsplit
from urllib.request import url2pathname

import pyarrow as pa
from duckdb import DuckDBPyRelation
from pyspark.sql import SparkSession

from eskd.sql import Connection

_BATCH_ROWS = 500_000


def quoted(name: str) -> str:
    return "`" + name.replace("`", "``") + "`"


def send(spark: SparkSession, rows: DuckDBPyRelation, table: str) -> None:
    """Replace a Spark table, a batch at a time."""
    batches, mode = rows.to_arrow_reader(_BATCH_ROWS), "overwrite"
    for batch in batches:
        spark.createDataFrame(pa.table(batch)).write.saveAsTable(table, mode=mode)
        mode = "append"
    if mode == "overwrite":
        spark.createDataFrame(batches.schema.empty_table()).write.saveAsTable(table, mode=mode)


def fetch(spark: SparkSession, warehouse: Connection, table: str) -> DuckDBPyRelation:
    """A small table's rows, through the driver's memory."""
    return warehouse.from_arrow(spark.table(table).toArrow())


def copy_files(
    spark: SparkSession, table: str, warehouse: Connection, copy: str, scratch: Path
) -> None:
    """Copy a table of any size from a session on this machine, whose files DuckDB can read."""
    rows = spark.table(table)
    with TemporaryDirectory(dir=scratch) as folder:
        files = [url2pathname(urlsplit(uri).path) for uri in rows.inputFiles()]
        if not files or spark.catalog.getTable(table).tableType == "VIEW":
            rows.write.parquet(folder, mode="overwrite")
            files = [str(path) for path in Path(folder).glob("*.parquet")]
        names = [name.replace("[", "[[]") for name in sorted(files)]
        warehouse.execute(
            f"create table {copy} as from read_parquet(?, hive_partitioning = false)", [names]
        )
