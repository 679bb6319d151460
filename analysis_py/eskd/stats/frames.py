"""Taking checked columns from a pandas frame, an Arrow table or a DuckDB relation."""

from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation
from numpy.typing import NDArray

from eskd.base.errors import ModelError, suggest
from eskd.base.sql import identifier
from eskd.stats.column_types import NULLABLE, from_arrow, from_digits, plain

Data: TypeAlias = pd.DataFrame | pa.Table | DuckDBPyRelation
Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.intp]
Flags: TypeAlias = NDArray[np.bool_]

# Arrow would give pandas a Python object for each of these values.
_READ_AS = {"decimal": "double", "hugeint": "double", "uhugeint": "double", "date": "timestamp"}


def column_names(data: Data) -> list[str]:
    if isinstance(data, pa.Table):
        return list(data.column_names)
    if isinstance(data, pd.DataFrame | DuckDBPyRelation):
        return list(data.columns)
    raise ModelError(
        f"The data is a {type(data).__name__}. Give a pandas frame, an Arrow table or a DuckDB "
        "relation."
    )


def require_columns(names: Iterable[str], available: list[str]) -> None:
    for name in names:
        if name not in available:
            known = [str(column) for column in available]
            raise ModelError(
                f"There is no column {name}.{suggest(str(name), known)} "
                f"The columns are: {', '.join(known)}."
            )
        if available.count(name) > 1:
            raise ModelError(f"There is more than one column {name}. Keep one.")


def as_frame(rows: DuckDBPyRelation) -> pd.DataFrame:
    """Through Arrow, so that text never becomes a Python object for each row."""
    casts = [
        f"{identifier(name)}::{_READ_AS[kind.id]} as {identifier(name)}"
        for name, kind in zip(rows.columns, rows.types, strict=True)
        if kind.id in _READ_AS
    ]
    table = (rows.project(f"* replace ({', '.join(casts)})") if casts else rows).to_arrow_table()
    frame = table.to_pandas()
    for name, kind, column in zip(rows.columns, rows.types, table.columns, strict=True):
        if kind.id == "enum":
            levels = pd.Index(dict(kind.children)["values"])
            frame[name] = frame[name].cat.set_categories(levels, ordered=True)
        elif column.null_count and column.type in NULLABLE:
            frame[name] = column.to_pandas(types_mapper=NULLABLE.get)
    return frame


def take_columns(data: Data, names: Iterable[str]) -> pd.DataFrame:
    """Only these columns are read, in plain types, and the caller's data is never changed."""
    wanted = list(dict.fromkeys(names))
    require_columns(wanted, column_names(data))
    if isinstance(data, DuckDBPyRelation):
        data = _fetch(data, wanted)
    if isinstance(data, pa.Table):
        columns = {name: from_arrow(data[name]) for name in wanted}
    else:
        columns = {name: plain(data[name].reset_index(drop=True)) for name in wanted}
    return pd.DataFrame(columns, pd.RangeIndex(len(data)), copy=False)


def _fetch(rows: DuckDBPyRelation, names: list[str]) -> pd.DataFrame:
    """The widest whole numbers come as digits, since as floats two ids could become one."""
    kinds = dict(zip(rows.columns, map(str, rows.types), strict=True))
    wide = [name for name in names if kinds[name].endswith(("HUGEINT", ",0)"))]
    selected = [f"{identifier(n)}{'::varchar' * (n in wide)} as {identifier(n)}" for n in names]
    frame = as_frame(rows.project(", ".join(selected) or "1"))
    for name in wide:
        frame[name] = from_digits(pa.chunked_array(pa.array(frame[name], pa.string())))
    return frame


def whole_frame(data: Data) -> pd.DataFrame:
    """Every column. A frame keeps its own types, but for views, whose rows pandas cannot pick."""
    names = column_names(data)
    if not isinstance(data, pd.DataFrame):
        return take_columns(data, names)
    require_columns(names, names)
    frame = data.reset_index(drop=True)
    for name, kind in frame.dtypes.items():
        if "_view" in str(kind) or "run_end" in str(kind):
            frame[name] = plain(frame[name])
    return frame


def whole_frame_with_dates(data: Data) -> pd.DataFrame:
    """For rows that may go back to DuckDB, where a relation's dates must not be timestamps."""
    frame = whole_frame(data)
    if isinstance(data, DuckDBPyRelation):
        for name, kind in zip(data.columns, data.types, strict=True):
            if kind.id == "date":
                frame[name] = frame[name].astype(pd.ArrowDtype(pa.date32()))
    return frame


def beside(labels: pd.DataFrame, results: pd.DataFrame) -> pd.DataFrame:
    """The user's columns, then ours. One that has the name of ours takes a final underscore."""
    names = {}
    for name in labels.columns.intersection(results.columns):
        names[name] = f"{name}_"
        while names[name] in labels or names[name] in results:
            names[name] += "_"
    return pd.concat([labels.rename(columns=names), results], axis="columns")


def row_labels(data: Data, positions: pd.Index) -> pd.Index:
    """A frame's own labels for these rows, so that results align with it. Else the positions."""
    return data.index[positions] if isinstance(data, pd.DataFrame) else positions


def refuse(rows: Any, problem: str) -> None:
    """Raise if any row is flagged. Messages give counts, never a patient's values."""
    if flagged := int(np.count_nonzero(rows)):
        raise ModelError(f"{flagged:,} {'row has' if flagged == 1 else 'rows have'} {problem}")


def is_number(column: pd.Series) -> bool:
    kinds = ("integer", "floating", "mixed-integer-float", "decimal", "boolean", "empty")
    return pd.api.types.infer_dtype(column, skipna=True) in kinds


def not_numbers(column: pd.Series) -> str:
    """What the column holds, and how to make numbers of it."""
    kind = pd.api.types.infer_dtype(column, skipna=True)
    if kind.startswith("timedelta") or isinstance(next(iter(column.dropna()), 0), pd.DateOffset):
        return (
            f"durations. Give a number of days: {column.name} / pd.Timedelta(days=1) in pandas, or "
            f"epoch({column.name}) / 86400 in SQL."
        )
    if kind.startswith(("date", "period")):
        return "dates. Use the year, or the number of days from an origin."
    held = {"string": "text", "categorical": "categories"}.get(kind, f"{kind} values")
    return f"{held}. Convert it first."


def numbers(frame: pd.DataFrame, name: str, *, at_least: float | None = None) -> Floats:
    """A column that must be filled with finite numbers."""
    if not is_number(frame[name]):
        raise ModelError(
            f"The column {name} must hold numbers, but holds {not_numbers(frame[name])}"
        )
    values: Floats = frame[name].to_numpy(dtype=np.float64, na_value=np.nan)
    refuse(~np.isfinite(values), f"a missing or infinite {name}. Fill it in or filter it out.")
    if at_least is not None:
        refuse(values < at_least, f"{name} below {at_least:g}. Correct it or filter it out.")
    return values


def are_whole(values: Floats) -> bool:
    return np.array_equal(values, np.floor(values))


def group_codes(frame: pd.DataFrame, names: list[str]) -> tuple[Integers, pd.Index]:
    """Numbers from 0 for the combinations of these columns, in sorted order, and their labels."""
    for name in names:
        refuse(frame[name].isna(), f"a missing {name}. Fill it in or filter it out.")
    try:
        keys = frame[names[0]] if len(names) == 1 else pd.MultiIndex.from_frame(frame[names])
        codes, labels = pd.factorize(keys, sort=True)
    except TypeError:
        raise ModelError(
            f"The values of {', '.join(names)} cannot name groups. Use numbers, text or dates."
        ) from None
    return codes, labels
