"""What every public function owes: an example, a reference, and a result that shows itself."""

import doctest
import inspect
import warnings
from importlib import import_module
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import eskd
from stats.referee import mgus
from support import AWKWARD_LABELS

FUNCTIONS = [name for name in eskd.__all__ if inspect.isfunction(getattr(eskd, name))]
PACKAGE = Path(eskd.__file__).parent
WITH_EXAMPLES = [
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts)
    for path in sorted(PACKAGE.rglob("*.py"))
    if ">>> " in path.read_text(encoding="utf-8")
]
TIMES = {"time": "futime", "event": "death"}
RATES = {"events": "death", "exposure": "years"}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_function_has_an_example_and_a_reference(name):
    text = inspect.getdoc(getattr(eskd, name))
    assert "References\n----------\n" in text
    assert ">>> " in text.partition("Examples\n--------\n")[2]


@pytest.mark.parametrize("module", WITH_EXAMPLES)
def test_the_examples_print_what_they_say(module):
    names = {"eskd": eskd, "np": np, "pd": pd}
    with warnings.catch_warnings(action="ignore"):
        assert not doctest.testmod(import_module(module), extraglobs=names).failed


def yearly(rows):
    cells = rows.groupby("dxyr", as_index=False)[["death", "years"]].sum().query("dxyr >= 1975")
    return cells.assign(rate=cells["death"] / cells["years"])


def stays(rows):
    return rows.assign(start=0, state="well", to=rows["cause"].map({1: "cancer", 2: "dead"}))


RESULTS = {
    "cox": (lambda rows: eskd.cox(rows, "age + sex", **TIMES), "ratio"),
    "frailty": (lambda rows: eskd.cox(rows, "sex", **TIMES, frailty="era"), "ratio"),
    "fine_gray": (lambda rows: eskd.fine_gray(rows, "sex", time="first", event="cause"), "ratio"),
    "pool": (lambda rows: eskd.pool([eskd.cox(rows[n:], "sex", **TIMES) for n in (0, 9)]), "ratio"),
    "selection": (
        lambda rows: eskd.purposeful_selection(lambda f: eskd.cox(rows, f, **TIMES), ["sex"]),
        "ratio",
    ),
    "standardized": (
        lambda rows: eskd.marginal_standardize(
            eskd.poisson(rows, "age + sex", **RATES), rows, {"sex": list(rows["sex"].unique())}
        ),
        "rate",
    ),
    "bootstrap": (
        lambda rows: eskd.bootstrap(
            rows, lambda r: r.groupby("sex")["age"].mean(), replicates=5, seed=1
        ),
        "estimate",
    ),
    "impute": (
        lambda rows: eskd.impute(rows, "hgb", predictors="age", imputations=2, seed=1),
        "imputed",
    ),
    "weights": (
        lambda rows: eskd.propensity_weights(rows, "age", treatment="sex"),
        "difference_before",
    ),
    "multi_state": (
        lambda rows: eskd.multi_state(
            stays(rows), id="id", entry="start", time="first", state="state", next_state="to"
        ),
        "probability",
    ),
    "deaths_above_trend": (
        lambda rows: eskd.deaths_above_trend(
            yearly(rows), year="dxyr", deaths="death", exposure="years", baseline=(1975, 1985)
        ),
        "expected_deaths",
    ),
}


@pytest.mark.filterwarnings("ignore::eskd.FitWarning")
@pytest.mark.parametrize("name", RESULTS)
def test_a_result_shows_as_a_table_and_draws_its_estimates(name):
    make, column = RESULTS[name]
    result = make(mgus().replace({"sex": {"M": AWKWARD_LABELS["black"]}}))
    page = result._repr_html_()
    assert "<table" in page
    assert "<img" not in page
    (rows,) = (r for key, r in result.plot().to_dict()["datasets"].items() if key == "rows_0")
    assert {*result.table[column].dropna()} <= {row.get("value") for row in rows}


def test_a_joinpoint_is_drawn_through_the_observed_rates():
    rates = yearly(mgus())
    fit = eskd.joinpoint(rates, year="dxyr", rate="rate")
    rows = pd.DataFrame(fit.plot().to_dict()["datasets"]["rows_0"])
    assert rows["point"].tolist() == rates["rate"].tolist()
    assert rows["value"].tolist() == fit.fitted["fitted_rate"].tolist()


def test_a_frailty_with_no_covariate_draws_the_centres():
    fit = eskd.cox(mgus(), "1", **TIMES, frailty="age")
    rows = pd.DataFrame(fit.plot().to_dict()["datasets"]["rows_0"])
    assert rows["value"].tolist() == fit.frailties["frailty"].tolist()


def test_a_column_given_as_robust_is_refused():
    with pytest.raises(eskd.ModelError, match="give cluster='era'"):
        eskd.cox(mgus(), "age", **TIMES, robust="era")
