"""Parquet files that Spark reads itself, as ``eskd.load.direct`` has DuckDB read clean files.

It accepts only values that the thorough reader would read the same way. At any other it gives up
on the whole table, which the driver then reads, with every synonym and message.
"""

from collections.abc import Sequence
from functools import reduce

import pyarrow as pa
from pyarrow import parquet
from pyspark.errors import PySparkException
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.functions import lit

from eskd.base.contract import YEARS, Column, Table
from eskd.base.errors import InputError
from eskd.base.read_settings import TableSettings
from eskd.base.sql import literal
from eskd.load import direct
from eskd.load.blanks import MISSING
from eskd.load.convert import column_type, number_limits
from eskd.load.dates import STAND_INS, in_range
from eskd.load.mapping import map_header
from eskd.load.not_data import ODD_CODE, ODD_ID
from eskd.load.placement import Placement
from eskd.load.readers import Source
from eskd.spark.session import WILDCARDS

_NUMBERS = ("tinyint", "smallint", "int", "bigint", "double")
_OVERLAPS = """
    start_date <= max(coalesce(end_date, start_date)) over (
        partition by patient_id order by start_date, source_file, source_row
        rows between unbounded preceding and 1 preceding
    )
"""


def read_table(
    spark: SparkSession, table: Table, parts: Sequence[Source], settings: TableSettings
) -> tuple[DataFrame, dict[str, int]] | None:
    """The table's rows as ``raw`` holds them and each file's count, or None if any is not clean."""
    files = [_read_file(spark, table, part, settings) for part in parts]
    if any(file is None for file in files):
        return None
    rows = reduce(DataFrame.unionByName, filter(None, files))
    faults = " or ".join(["not is_plain", *(f"({rule.broken_when})" for rule in table.rules)])
    if table.name == "treatment_periods":
        faults += f" or {_OVERLAPS}"
    if table.key:
        faults += f" or count(*) over (partition by {', '.join(table.key)}) > 1"
    counts = dict.fromkeys((part.name for part in parts), 0)
    judged = rows.selectExpr("source_file", f"({faults}) is true as is_faulty")
    for file, is_faulty, count in judged.groupBy("source_file", "is_faulty").count().collect():
        if is_faulty:
            return None
        counts[file] = count
    return rows.drop("is_plain"), counts


def _read_file(
    spark: SparkSession, table: Table, source: Source, settings: TableSettings
) -> DataFrame | None:
    # Spark passes over files with such names in silence.
    if source.path.suffix != ".parquet" or source.path.name.startswith(("_", ".")):
        return None
    try:
        mapping = map_header(table, parquet.read_schema(source.path).names, settings, source.name)
        pattern = WILDCARDS.sub(r"\\\g<0>", source.path.resolve().as_posix())
        file = spark.read.parquet(f"file:///{pattern.lstrip('/')}")
    except (InputError, OSError, pa.ArrowException, PySparkException):
        return None
    placed = [(column.name, column, mapping.positions.get(column.name)) for column in table.columns]
    if mapping.extras or mapping.unread or not direct.applies(Placement(placed), settings):
        return None
    values, tests = [], []
    for name, column, at in placed:
        value, test = "null", "true"
        if at is not None:
            title, kind = file.dtypes[at]
            value, test = _read(column, "`" + title.replace("`", "``") + "`", kind)
        if column.default:
            value = f"coalesce({value}, {literal(column.default)})"
        values.append(f"cast({value} as {column_type(column).replace('varchar', 'string')}) {name}")
        tests += [test, *[f"{value} is not null"] * direct.must_be_filled(column)]
    return file.withColumn("source_file", lit(source.name)).selectExpr(
        *(*values, "source_file", "_metadata.row_index + 1 as source_row"),
        f"{' and '.join(tests)} as is_plain",
    )


def _read(column: Column, field: str, kind: str) -> tuple[str, str]:
    """SQL for the value, and for whether it is clean. A blank makes that null: no fault."""
    if kind == "date" and column.kind == "date":
        return field, f"{in_range(field)} and cast({field} as string) not in {STAND_INS}"
    if kind in _NUMBERS and column.kind in ("number", "integer"):
        return field, _is_valid(column, field)
    if kind != "string":
        return "null", f"{field} is null"
    text = f"nullif({field}, '')"
    is_tidy = _matches(text, direct.TIDY)
    match column.kind:
        case "date":
            is_date = f"({text} is null or try_cast({text} as date) is not null)"
            span = f"{text} between '{YEARS[0]}' and '{YEARS[1] + 1}' and {text} not in {STAND_INS}"
            return text, f"{_matches(text, '[0-9]{4}-[0-9]{2}-[0-9]{2}')} and {is_date} and {span}"
        case "number" | "integer":
            number = f"try_cast({text} as double)"
            return number, f"{_matches(text, direct.PLAIN_NUMBER)} and {_is_valid(column, number)}"
        case "code" | "label":
            return text, f"{text} in {column.values}"
        case "country":
            return text, _matches(text, "[A-Z]{2}")
        case "id":
            return text, f"{is_tidy} and not {_matches(text, ODD_ID)}"
        case "text":
            is_tidy += f" and not {_matches(text, ODD_CODE)}"
        case "note":
            is_tidy += f" and instr({text}, ',') = 0"
    return text, f"{is_tidy} and lower({text}) not in {MISSING}"


def _matches(text: str, pattern: str) -> str:
    return rf"{text} rlike r'\A(?:{pattern})\z'"


def _is_valid(column: Column, number: str) -> str:
    low, high = number_limits(column)
    is_whole = f" and {number} = floor({number})" * (column.kind == "integer")
    return f"{number} between {low:e} and {high:e}{is_whole}"
