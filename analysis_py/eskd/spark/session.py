"""Starting Spark: a session on this machine alone, or the driver of a cluster."""

import atexit
import os
import re
from pathlib import Path
from tempfile import TemporaryDirectory

from pyspark.sql import SparkSession

from eskd.base.settings import Settings

_LOOPBACK = "127.0.0.1"
_DEFAULT_MEMORY = "4GB"
# Spark reads a path that has one of these as a pattern.
WILDCARDS = re.compile(r"[\[\]{}*?\\]")

# The models' SQL must read as it does on DuckDB.
_SAME_SQL = {
    # An overflow or a bad cast is then an error, and never a wrong number or a null.
    "spark.sql.ansi.enabled": "true",
    "spark.sql.parser.escapedStringLiterals": "false",
    "spark.sql.variable.substitute": "false",
    "spark.sql.session.timeZone": "UTC",
    # Spark refuses to write a date before 1582, which the default calendar of its files lacks.
    "spark.sql.parquet.datetimeRebaseModeInWrite": "CORRECTED",
    "spark.sql.parquet.datetimeRebaseModeInRead": "CORRECTED",
    # The transplant rule recurses over a row for every report.
    "spark.sql.cteRecursionRowLimit": "-1",
}
# Spark would spend longer on inferring filters than they can save: minutes, on the deepest models.
_PLANNING = {"spark.sql.constraintPropagation.enabled": "false"}
# On a small registry, compiling a query takes longer than interpreting it.
_QUICK_START = {
    "spark.sql.codegen.wholeStage": "false",
    "spark.sql.codegen.factoryMode": "NO_CODEGEN",
    "spark.sql.adaptive.enabled": "false",
    "spark.sql.shuffle.partitions": "1",
    "spark.driver.extraJavaOptions": (
        "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:ReservedCodeCacheSize=400m"
    ),
}


def start(
    master: str, catalog: str | None, settings: Settings, folder: Path, *, is_small: bool
) -> SparkSession:
    """With no ``catalog`` the tables are files in ``folder``, and last only as long as it does."""
    config = (
        _SAME_SQL | _PLANNING | {"spark.ui.showConsoleProgress": "false", "spark.log.level": "OFF"}
    )
    config["spark.driver.memory"] = _jvm_size(settings.memory_limit or _DEFAULT_MEMORY)
    # A fit's table may pass Spark's own limit of a gigabyte.
    config["spark.driver.maxResultSize"] = "0"
    config["spark.sql.catalogImplementation"] = (
        "hive" if catalog == "spark_catalog" else "in-memory"
    )
    if catalog:
        config["spark.sql.defaultCatalog"] = catalog
    else:
        config["spark.sql.warehouse.dir"] = str(_plain_name(folder) / "tables")
    if master == "local":
        cores = settings.threads or os.cpu_count() or 1
        master, os.environ["SPARK_LOCAL_IP"] = f"local[{cores}]", _LOOPBACK
        config |= dict.fromkeys(("spark.driver.host", "spark.driver.bindAddress"), _LOOPBACK)
        config |= {"spark.ui.enabled": "false", "spark.local.dir": str(folder / "spill")}
        config |= _QUICK_START if is_small else {}
    return SparkSession.builder.master(master).appName("eskd").config(map={**config}).getOrCreate()


def _plain_name(folder: Path) -> Path:
    """A link, if need be. The tables themselves hold patients, and stay in the workspace."""
    if not WILDCARDS.search(folder.as_posix()):
        return folder
    # A build's own TMPDIR is inside the workspace too.
    outside = TemporaryDirectory(dir="/tmp" if os.name == "posix" else Path.home())
    atexit.register(outside.cleanup)
    (link := Path(outside.name, "spark")).symlink_to(folder)
    return link


def _jvm_size(size: str) -> str:
    number, prefix, binary = re.findall(r"([\d.]+) ?([KMGT])(I?)", size.upper())[0]
    size_bytes = float(number) * (1024 if binary else 1000) ** ("KMGT".index(prefix) + 1)
    return f"{max(512, int(size_bytes / 2**20))}m"
