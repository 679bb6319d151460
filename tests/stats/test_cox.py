import duckdb
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from threadpoolctl import threadpool_limits

import eskd
from eskd.stats import newton
from stats.referee import assert_equals_r, assert_fit_equals_r, cgd, mgus

DEATH = {"time": "futime", "event": "death"}

CASES = {
    "plain": lambda: (mgus().query("era >= 1970"), "age + I(age**2) + sex * C(era) + hgb", DEATH),
    "weighted": lambda: (
        mgus(),
        "age + sex",
        DEATH | {"weights": "w", "offset": "o", "strata": "era"},
    ),
    "weighted_robust": lambda: (
        mgus(),
        "age + sex",
        DEATH | {"weights": "w", "cluster": "dxyr", "strata": ["era"]},
    ),
    "many_strata": lambda: (mgus().eval("four = id // 4"), "age + sex", DEATH | {"strata": "four"}),
    "robust_entry": lambda: (
        mgus().assign(last_age=lambda d: d.age + np.ceil(d.futime / 12)),
        "sex + dxyr",
        {"entry": "age", "time": "last_age", "event": "death", "weights": "w", "robust": True},
    ),
    "recurrent": lambda: (
        cgd(),
        "age + steroids",
        {
            "entry": "tstart",
            "time": "tstop",
            "event": "status",
            "strata": "hos.cat",
            "cluster": "id",
        },
    ),
}


@pytest.mark.filterwarnings("ignore::eskd.FitWarning")
@pytest.mark.parametrize("ties", ["efron", "breslow"])
@pytest.mark.parametrize("case", CASES)
def test_equals_coxph(case, ties):
    data, formula, columns = CASES[case]()
    fit = eskd.cox(data.sample(frac=1, random_state=1), formula, ties=ties, **columns)
    assert_fit_equals_r(fit, "cox", f"{case}.{ties}")
    assert_equals_r(fit.log_likelihood, "cox", f"{case}.{ties}.log_likelihood")


def test_robust_variances_are_those_of_svycoxph_without_its_factor_of_n_over_n_less_one():
    data, formula, columns = CASES["robust_entry"]()
    table, n = eskd.cox(data, formula, **columns).coefficients, len(data)
    assert_equals_r(table.estimate, "cox", "svycoxph.estimate")
    assert_equals_r(table.std_error * np.sqrt(n / (n - 1)), "cox", "svycoxph.std_error")


@pytest.mark.parametrize("options", [{}, {"cluster": "centre"}, {"frailty": "centre"}])
def test_the_number_of_threads_changes_no_digit(options, monkeypatch):
    monkeypatch.setattr(eskd.stats.threads, "PART_ROWS", 2500)
    # Long enough that the linear algebra library would share a sum among its threads.
    rng, terms = np.random.default_rng(1), list("abcdef")
    data = pd.DataFrame(rng.normal(size=(12_000, 6)), columns=terms).assign(
        centre=lambda d: d.index % 20,
        day=lambda d: np.ceil(rng.exponential(300 / np.exp(d.a / 2 + d.centre / 20))),
        died=lambda d: rng.random(len(d)) < 0.9,
    )
    answers = set()
    for threads in (1, 4):
        with threadpool_limits(threads):
            fit = eskd.cox(data, " + ".join(terms), time="day", event="died", **options)
        answers.add((fit.log_likelihood, *fit.working_estimates, *fit.working_covariance.flat))
    assert len(answers) == 1


def test_a_table_in_many_parts_gives_rs_answer(monkeypatch):
    monkeypatch.setattr(eskd.stats.threads, "PART_ROWS", 100)
    data, formula, columns = CASES["weighted"]()
    with threadpool_limits(3), pytest.warns(eskd.FitWarning, match="not whole numbers"):
        fit = eskd.cox(data, formula, **columns)
    assert_fit_equals_r(fit, "cox", "weighted.efron")


def test_many_strata_with_fractional_times_give_rs_answer():
    data, formula, columns = CASES["many_strata"]()
    fit = eskd.cox(data.assign(futime=data.futime / 12), formula, **columns)
    assert_fit_equals_r(fit, "cox", "many_strata.efron")


def test_arrow_and_duckdb_give_what_pandas_gives():
    data = mgus()
    expected = eskd.cox(data, "age + sex", **DEATH).coefficients
    for other in (pa.Table.from_pandas(data), duckdb.from_df(data)):
        pd.testing.assert_frame_equal(eskd.cox(other, "age + sex", **DEATH).coefficients, expected)


def test_cutting_rows_in_two_changes_nothing():
    whole = pd.DataFrame(
        {
            "id": range(8),
            "entry": 0,
            "exit": [30, 30, 30, 20, 25, 40, 45, 50],
            "died": [1, 1, 1, 1, 0, 1, 0, 1],
            "x": [1, 0, 1, 1, 0, 0, 1, 0],
        }
    )
    cut = pd.concat([whole.assign(exit=15, died=0), whole.assign(entry=15)])
    first, second = (
        eskd.cox(data, "x", entry="entry", time="exit", event="died", cluster="id").coefficients
        for data in (whole, cut)
    )
    pd.testing.assert_frame_equal(first, second, rtol=1e-9)


@pytest.mark.parametrize(
    ("change", "formula", "message"),
    [
        ({"death": lambda d: d.death + 1}, "age", "963 rows have death neither 0 nor 1"),
        (
            {"futime": lambda d: d.futime.where(d.id > 2, 0)},
            "age",
            "2 rows have futime not after 0",
        ),
        (
            {"futime": lambda d: d.futime.where(d.id > 1)},
            "age",
            "1 row has a missing or infinite futime",
        ),
        ({}, "agee", "There is no column agee. Did you mean age?"),
        ({}, "I(agee > 1)", "There is no column agee"),
        ({}, "age +", "cannot be read"),
        ({}, "death ~ age", "must be a right-hand side"),
        ({}, "np.log(death)", "no finite value of np.log"),
        ({"day": pd.Timestamp("2000-01-01")}, "day", "neither numbers nor text"),
    ],
)
def test_a_wrong_request_is_refused(change, formula, message):
    with pytest.raises(eskd.ModelError, match=message):
        eskd.cox(mgus().assign(**change), formula, **DEATH)


def test_a_fit_that_does_not_converge_names_its_terms(monkeypatch):
    monkeypatch.setattr(newton, "MAX_ITERATIONS", 1)
    with pytest.raises(eskd.FitError, match=r"did not converge .*: age kept moving"):
        eskd.cox(mgus(), "age + sex", **DEATH)


def test_missing_values_are_counted_by_name():
    with pytest.warns(eskd.FitWarning, match=r"13 of 1,384 rows are left out .* hgb \(13\)"):
        assert eskd.cox(mgus(), "age + hgb", **DEATH).rows == 1371


def test_redundant_columns_are_named_and_change_nothing_else():
    data = mgus().eval("months = age * 12")
    with pytest.warns(eskd.FitWarning, match="redundant: months, era"):
        fit = eskd.cox(data, "age + months + era", strata="era", **DEATH)
    alone = eskd.cox(data, "age", strata="era", **DEATH)
    np.testing.assert_allclose(
        fit.coefficients.estimate, [*alone.coefficients.estimate, np.nan, np.nan]
    )


def test_a_level_with_no_events_is_named_and_gets_no_interval():
    data = mgus().assign(center=lambda d: np.where((d.death == 0) & (d.id < 600), "B", "A"))
    with pytest.warns(eskd.FitWarning, match="no events at center = B"):
        table = eskd.cox(data, "age + center", **DEATH).coefficients.set_index("term")
    assert table.loc["center[T.B]"].isna().all()
    without = eskd.cox(data.query("center == 'A'"), "age", **DEATH).coefficients.set_index("term")
    np.testing.assert_allclose(table.loc["age"], without.loc["age"], rtol=1e-6)


@pytest.mark.parametrize(("ordered", "term"), [(False, "sex[T.M]"), (True, "sex[T.F]")])
def test_the_reference_is_alphabetical_unless_the_type_is_ordered(ordered, term):
    data = mgus().astype({"sex": pd.CategoricalDtype(["M", "F"], ordered)})
    assert list(eskd.cox(data, "sex", **DEATH).coefficients.term) == [term]


def test_the_reference_never_changes_silently():
    data = mgus().astype({"sex": pd.CategoricalDtype(["A", "F", "M"])})
    with pytest.warns(eskd.FitWarning, match="no rows at A.*reference, is now F"):
        assert "Reference levels: sex = F" in str(eskd.cox(data, "sex", **DEATH))
