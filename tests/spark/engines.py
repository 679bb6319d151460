"""Building one workspace on both engines, and saying where their tables differ."""

import os
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from support import connect, run_eskd

# CI has time only for the layers up to `analysis`.
IS_CORE = os.environ.get("ESKD_TEST_SPARK") == "core"
whole_only = pytest.mark.skipif(IS_CORE, reason="runs under `make test-spark`")
OWN_MODELS = Path(__file__).with_name("own")
DIGITS = 8
# A difference of two nearly equal estimates has no digits of its own.
NOISE = 1e-12
# These say how and when the build ran.
RECORDS = "table_schema = 'meta' and table_name <> 'manifest'"


def build(folder, source, target, *arguments):
    """A copy of the source's inputs and settings, built."""
    shutil.copytree(source / "data", folder / "data")
    if (source / "eskd.yml").exists():
        shutil.copy(source / "eskd.yml", folder)
    run_eskd("build", folder, "--target", target, *arguments)
    return folder


def tables(workspace):
    with connect(workspace) as warehouse:
        query = f"""
            select table_schema || '.' || table_name from information_schema.tables
            where not ({RECORDS})
        """
        return {name for (name,) in warehouse.execute(query).fetchall()}


def differences(duckdb_workspace, spark_workspace, names):
    with connect(duckdb_workspace) as duckdb, connect(spark_workspace) as spark:
        found = {name: difference(read(duckdb, name), read(spark, name)) for name in sorted(names)}
    return {name: text for name, text in found.items() if text}


def read(warehouse, name):
    """Estimates as floats, and all else as text, which is exact."""
    rows = warehouse.table(name)
    if name == "quality.checks":
        rows = rows.project(r"* replace (regexp_replace(message, ' Spark read .*', '') as message)")
    columns = [
        f'"{column}"' if str(kind) == "DOUBLE" else f'"{column}"::varchar as "{column}"'
        for column, kind in zip(rows.columns, rows.types, strict=True)
    ]
    order = [
        f"""printf('%.5e', round("{column}", 9) + 0)""" if str(kind) == "DOUBLE" else f'"{column}"'
        for column, kind in sorted(
            zip(rows.columns, rows.types, strict=True), key=lambda pair: str(pair[1]) == "DOUBLE"
        )
    ]
    return rows.project(", ".join(columns)).order(", ".join(order)).df()


def difference(ours, theirs):
    if list(ours) != list(theirs) or len(ours) != len(theirs):
        return f"{len(ours)} rows of {list(ours)} against {len(theirs)} of {list(theirs)}"
    for column in ours:
        first, second = ours[column], theirs[column]
        if (first.dtype == float) != (second.dtype == float):
            return f"{column} is a float on one engine only"
        if first.dtype == float:
            is_same = np.isclose(first, second, rtol=10**-DIGITS, atol=NOISE, equal_nan=True)
        else:
            is_same = (first == second).fillna(False) | (pd.isna(first) & pd.isna(second))
        if not is_same.all():
            row = np.argmin(is_same)
            return f"{column} in {(~is_same).sum()} rows: {first[row]!r} against {second[row]!r}"
    return None
