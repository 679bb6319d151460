"""Columns of any pandas or Arrow type, in the few types that the fits work with."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

# Past this, two whole numbers can be one float.
_EXACT_FLOATS = 2**53

# Arrow would turn these into floats or objects, to hold a null.
NULLABLE = {pa.bool_(): pd.BooleanDtype(), pa.uint64(): pd.UInt64Dtype()} | dict.fromkeys(
    (pa.int8(), pa.int16(), pa.int32(), pa.int64(), pa.uint8(), pa.uint16(), pa.uint32()),
    pd.Int64Dtype(),
)


def plain(column: pd.Series) -> pd.Series:
    """The same values as whole numbers, flags, 64-bit floats, text, categories or dates."""
    kind = column.dtype
    if isinstance(kind, pd.SparseDtype):
        return plain(column.sparse.to_dense())
    if isinstance(kind, pd.CategoricalDtype):
        levels = plain(pd.Series(kind.categories))
        return column if levels.dtype == kind.categories.dtype else _relabelled(column, levels)
    is_narrow = kind.kind == "f" and kind.itemsize < 8
    if is_narrow or (isinstance(kind, pd.ArrowDtype) and kind.kind not in "biu"):
        return from_arrow(pa.chunked_array(pa.array(column))).set_axis(column.index)
    return column


def _relabelled(column: pd.Series, levels: pd.Series) -> pd.Series:
    values = pd.Categorical.from_codes(column.cat.codes, pd.Index(levels), column.cat.ordered)
    return pd.Series(values, column.index)


def from_arrow(values: pa.ChunkedArray) -> pd.Series:
    kind = values.type
    if pa.types.is_run_end_encoded(kind):
        return from_arrow(pc.run_end_decode(values))
    if pa.types.is_dictionary(kind):
        return _from_dictionary(values)
    if pa.types.is_decimal(kind):
        return from_digits(values.cast(pa.string()))
    if pa.types.is_float32(kind):
        # Through its shortest digits, so that a stored 1.1 is not above 1.1.
        values = values.cast(pa.string()).cast(pa.float64())
    elif pa.types.is_float16(kind) or pa.types.is_null(kind):
        values = values.cast(pa.float64())
    elif pa.types.is_string_view(kind):
        values = values.cast(pa.large_string())
    return values.to_pandas(types_mapper=NULLABLE.get if values.null_count else None)


def from_digits(digits: pa.ChunkedArray) -> pd.Series:
    """Floats, unless they are whole numbers too long for that, which may be ids."""
    floats = digits.cast(pa.float64()).to_pandas()
    if floats.abs().max() >= _EXACT_FLOATS and not digits.to_pandas().str.contains("[.E]").any():
        return pd.Series([text and int(text) for text in digits.to_pylist()], dtype=object)
    return floats


def _from_dictionary(values: pa.ChunkedArray) -> pd.Series:
    """Each chunk has a dictionary of its own, which may hold a null or repeat a value."""
    dictionaries = [from_arrow(pa.chunked_array([chunk.dictionary])) for chunk in values.chunks]
    if not dictionaries:
        return pd.Series([], dtype="category")
    levels = pd.Index(pd.concat(dictionaries).dropna().unique())
    codes = [
        np.append(levels.get_indexer(dictionary), -1)[chunk.indices.cast(pa.int64()).fill_null(-1)]
        for dictionary, chunk in zip(dictionaries, values.chunks, strict=True)
    ]
    return pd.Series(pd.Categorical.from_codes(np.concatenate(codes), levels, values.type.ordered))
