"""Every ordinary type of column fits, in every role, or gets a clear message."""

from decimal import Decimal

import duckdb
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import eskd

WHOLE = {
    "t": [3, 5, 6, 8, 9, 12, 14, 15, 18, 20, 23, 25],
    "entry": [0, 1, 0, 2, 0, 0, 3, 0, 1, 0, 0, 4],
    "x": [71, 48, 55, 80, 62, 44, 67, 52, 75, 58, 41, 69],
    "w": [1, 2, 1, 1, 3, 1, 2, 1, 1, 2, 1, 1],
}
FLAGS = {"e": [1, 1, 0, 1, 1, 0, 1, 1, 1, 0, 1, 1], "f": [1, 0, 1, 1, 0, 0, 0, 1, 0, 0, 1, 0]}
LABELS = {"g": [*"babbaababaab"], "s": [*"uuvvuvuvuvuv"], "id": [*"abcdefabcdef"]}
DATA = pd.DataFrame(WHOLE | FLAGS | LABELS)

ARROW_NUMBERS = [pa.int8(), pa.uint8(), pa.uint64(), pa.float32(), pa.decimal128(22, 2)]
ARROW_LABELS = [
    pa.large_string(),
    pa.string_view(),
    pa.dictionary(pa.int8(), pa.string()),
    pa.dictionary(pa.uint32(), pa.large_string()),
]


def in_arrow(columns, kind):
    table = pa.Table.from_pandas(DATA)
    for name in columns:
        table = table.drop_columns(name).append_column(name, table[name].cast(kind))
    return table


def in_duckdb(columns, kind):
    casts = ", ".join(f"{name}::{kind} as {name}" for name in columns)
    return duckdb.from_df(DATA).project(f"* replace ({casts})")


def backed(columns, kind):
    return in_arrow(columns, kind).to_pandas(types_mapper=pd.ArrowDtype)


def in_pandas(columns, kind):
    return DATA.astype(dict.fromkeys(columns, kind))


NUMBERS = [*WHOLE, *FLAGS]
CASES = [
    *((in_pandas, NUMBERS, k) for k in ("int8", "uint8", "UInt16", "float16", "Float32", object)),
    *((in_pandas, FLAGS, kind) for kind in (bool, "boolean", "Sparse[int]")),
    *((in_pandas, LABELS, kind) for kind in (object, "string", "category")),
    *((make, NUMBERS, kind) for make in (in_arrow, backed) for kind in ARROW_NUMBERS),
    *((make, FLAGS, pa.bool_()) for make in (in_arrow, backed)),
    *((make, LABELS, kind) for make in (in_arrow, backed) for kind in ARROW_LABELS),
    *((in_duckdb, NUMBERS, k) for k in ("utinyint", "hugeint", "uhugeint", "float", "decimal(9)")),
    (in_duckdb, LABELS, "enum('a', 'b', 'c', 'd', 'e', 'f', 'u', 'v')"),
]


def results(data):
    roles = {"entry": "entry", "strata": "s", "cluster": "id", "weights": "w"}
    fit = eskd.cox(data, "I(x^2 - x * x * x) + I(-f) + g", time="t", event="e", **roles)
    return np.concatenate(
        [
            fit.coefficients.estimate,
            fit.coefficients.std_error,
            *(fit.predict_survival(rows, 10).survival for rows in (data, DATA)),
        ]
    )


@pytest.fixture(scope="module")
def expected():
    return results(DATA)


@pytest.mark.filterwarnings("ignore:g has no rows")
@pytest.mark.parametrize(("make", "columns", "kind"), CASES, ids=lambda value: str(value)[:24])
def test_a_type_changes_no_result(expected, make, columns, kind):
    np.testing.assert_allclose(results(make(columns, kind)), expected, rtol=1e-10)


@pytest.mark.parametrize("kind", ARROW_LABELS, ids=str)
def test_arrow_labels_can_be_resampled_and_imputed(kind):
    data = backed(LABELS, kind)
    ours, plain = (
        eskd.bootstrap(rows, lambda d: d.x.mean(), replicates=5, seed=1, cluster="id").estimates
        for rows in (data, DATA)
    )
    pd.testing.assert_frame_equal(ours, plain)
    data["g"] = pd.arrays.ArrowExtensionArray(pa.array([None, *LABELS["g"][1:]]).cast(kind))
    completed = eskd.impute(data, "g", predictors="s", imputations=1, seed=1)[0]
    assert completed.g[0] in ("a", "b")
    assert list(completed.g[1:]) == LABELS["g"][1:]


@pytest.mark.parametrize("kind", [object, "boolean", "bool[pyarrow]"])
def test_a_missing_flag_costs_its_row(kind):
    data = DATA.assign(f=pd.Series([pd.NA, *map(bool, FLAGS["f"][1:])], dtype=kind))
    with pytest.warns(eskd.FitWarning, match=r"1 of 12 rows .* f \(1\)"):
        fit = eskd.cox(data, "I(!f)", time="t", event="e")
    without = eskd.cox(DATA[1:], "f", time="t", event="e")
    assert fit.coefficients.estimate[0] == pytest.approx(-without.coefficients.estimate[0])


def test_a_float32_is_the_number_that_it_prints_as():
    data = DATA.assign(creatinine=np.where(DATA.f, 1.3, 1.1).astype("float32"))
    fit = eskd.cox(data, "I(creatinine > 1.1)", time="t", event="e")
    assert list(*fit.design.columns.values()) == FLAGS["f"]


def test_long_ids_stay_apart():
    ids = [10**20 + ord(label) for label in LABELS["id"]]
    table = pa.table(WHOLE | FLAGS | {"id": pa.array(map(Decimal, ids), pa.decimal128(38, 0))})
    errors = [
        eskd.cox(data, "x", time="t", event="e", cluster="id").coefficients.std_error[0]
        for data in (DATA, table, duckdb.from_arrow(table).project("* replace (id::hugeint as id)"))
    ]
    assert errors == pytest.approx([errors[0]] * 3)


@pytest.mark.parametrize(
    ("value", "message"),
    [("to_days(t::integer)", "durations. Give a number of days"), ("current_date", "dates. Use")],
)
def test_durations_and_dates_are_not_taken_for_numbers(value, message):
    rows = duckdb.from_df(DATA).project(f"*, {value} as odd")
    for data in (rows, rows.df(), rows.to_arrow_table()):
        for formula, time in [("odd", "t"), ("x", "odd")]:
            with pytest.raises(eskd.ModelError, match=f"The column odd .* {message}"):
                eskd.cox(data, formula, time=time, event="e")


def test_dates_name_strata():
    data = DATA.assign(day=pd.to_datetime(DATA.s.map({"u": "2001-01-01", "v": "2002-01-01"})))
    by_day, by_text = (eskd.cox(data, "x", time="t", event="e", strata=s) for s in ("day", "s"))
    pd.testing.assert_frame_equal(by_day.coefficients, by_text.coefficients)
