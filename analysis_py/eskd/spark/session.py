"""Starting Spark: a session on this machine alone, or the driver of a cluster."""

import os
import re
from pathlib import Path

from pyspark.sql import SparkSession

from eskd.workspace.settings import Settings

_LOOPBACK = "127.0.0.1"
_DEFAULT_MEMORY = "4GB"

# The models' SQL must read as it does on DuckDB.
_SAME_SQL = {
    "spark.sql.ansi.enabled": "false",
    "spark.sql.parser.escapedStringLiterals": "true",
    "spark.sql.session.timeZone": "UTC",
    # Spark refuses to write a date before 1582, which the default calendar of its files lacks.
    "spark.sql.parquet.datetimeRebaseModeInWrite": "CORRECTED",
    "spark.sql.parquet.datetimeRebaseModeInRead": "CORRECTED",
    # The transplant rule recurses over a row for every report.
    "spark.sql.cteRecursionRowLimit": "-1",
}


def start(master: str, catalog: str | None, settings: Settings, folder: Path) -> SparkSession:
    """With no ``catalog`` the tables are files in ``folder``, and last only as long as it does."""
    config = _SAME_SQL | {"spark.ui.showConsoleProgress": "false", "spark.log.level": "OFF"}
    config["spark.driver.memory"] = _jvm_size(settings.memory_limit or _DEFAULT_MEMORY)
    config["spark.sql.catalogImplementation"] = "hive" if catalog == "spark_catalog" else "in-memory"
    if catalog:
        config["spark.sql.defaultCatalog"] = catalog
    else:
        config["spark.sql.warehouse.dir"] = str(folder / "tables")
    if master == "local":
        cores = settings.threads or os.cpu_count() or 1
        master, os.environ["SPARK_LOCAL_IP"] = f"local[{cores}]", _LOOPBACK
        config |= dict.fromkeys(("spark.driver.host", "spark.driver.bindAddress"), _LOOPBACK)
        config |= {"spark.ui.enabled": "false", "spark.local.dir": str(folder / "spill")}
        config["spark.sql.shuffle.partitions"] = str(cores)
    return SparkSession.builder.master(master).appName("eskd").config(map={**config}).getOrCreate()


def _jvm_size(size: str) -> str:
    number, prefix, binary = re.findall(r"([\d.]+) ?([KMGT])(I?)", size.upper())[0]
    size_bytes = float(number) * (1024 if binary else 1000) ** ("KMGT".index(prefix) + 1)
    return f"{max(512, int(size_bytes / 2**20))}m"
