import duckdb
import numpy as np
import pandas as pd
import pytest
from scipy.stats import linregress
from scipy.stats import t as student

from stats.referee import TOLERANCE, assert_equals_r
from stats.yearly_series import drivers, melanoma

ESTIMATES = ["annual_percent_change", "lower", "upper", "p_value"]


def strata(**rates):
    rows = [(name, 2000 + i, r, 1.0) for name, own in rates.items() for i, r in enumerate(own)]
    return pd.DataFrame(rows, columns=["stratum", "year", "rate", "std_error"])


def test_equals_lm_with_and_without_weights(ask):
    plain = ask("from annual_percent_change('rates')", rates=melanoma().assign(stratum="all"))
    assert_equals_r(plain[ESTIMATES], "trends", "melanoma")
    assert plain[["from_year", "to_year", "years"]].to_numpy().tolist() == [[1936, 1972, 37]]
    weighted = ask(
        "from weighted_annual_percent_change('rated')",
        counts=drivers().assign(stratum="all", events=drivers().rate, person_years=5e7),
        rated="from rate_per_person_time('counts')",
    )
    assert_equals_r(weighted[ESTIMATES], "trends", "drivers")


def test_t_is_right_for_any_number_of_years_and_any_size_of_p_value(ask):
    random = np.random.default_rng(1)
    series = {
        f"{years:03} {slope}": np.exp(slope * np.arange(years) + random.normal(0, 0.1, years))
        for years in [*range(3, 27), 60, 400]
        for slope in (0, 0.002, 0.3 if years < 100 else 0.003)
    }
    ours = ask("from annual_percent_change('rates')", rates=strata(**series))
    for row in ours.itertuples():
        fit = linregress(np.arange(row.years), np.log(series[row.stratum]))
        margin = student.ppf(0.975, row.years - 2) * fit.stderr
        assert np.log1p(row.upper / 100) - fit.slope == pytest.approx(margin, rel=TOLERANCE)
        assert row.p_value == pytest.approx(fit.pvalue, rel=TOLERANCE, abs=0)
    assert ours.p_value.min() < 1e-100 < 0.9 < ours.p_value.max()


def test_a_standardised_rate_that_doubles_rises_by_100_percent(ask):
    ours = ask(
        "from weighted_annual_percent_change('yearly')",
        cells="""select year as stratum, category, category * 2 ** year as rate, 0.5 as std_error
            from range(4) as years (year), range(1, 3) as categories (category)""",
        standard="select category, 1 as weight from range(1, 3) as categories (category)",
        yearly="""select 'all' as stratum, stratum as year, rate, std_error
            from standardised_rate('cells', 'standard')""",
    )
    assert list(ours.loc[0, ESTIMATES]) == pytest.approx([100, 100, 100, 0])


def test_what_cannot_be_estimated_is_null_with_a_reason(ask):
    rates = strata(a=[4, 0, 2, 1], b=[4, None, 2, 1], c=[4], d=[4, 5], e=[0.3] * 5, f=[1, 2, 3])
    rates.loc[rates.index[-1], "std_error"] = None
    ours = ask("from weighted_annual_percent_change('rates')", rates=rates)
    nan = np.nan
    np.testing.assert_allclose(
        ours[ESTIMATES], [*[[nan] * 4] * 3, [25, nan, nan, nan], [0, 0, 0, nan], [nan] * 4]
    )
    assert list(ours.years) == [4, 4, 1, 2, 5, 3]
    assert list(ours.reason.fillna("")) == [
        *["a rate of 0 or null in 1 of the years"] * 2,
        "only one year",
        "two years give no confidence interval",
        "",
        "a std_error of 0 or null in 1 of the years",
    ]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"year": [2000, 2000, 2001]}, "2 row.* repeat a key"),
        ({"year": [2000, None, 2001]}, "1 row.* null or infinite year"),
        ({"rate": [1, -1, np.inf]}, "2 row.* negative or infinite rate"),
    ],
)
def test_bad_input_is_counted_and_refused(ask, change, message):
    rates = strata(a=[1, 2, 3]).assign(**change)
    with pytest.raises(duckdb.InvalidInputException, match=message):
        ask("select count(*) from annual_percent_change('rates')", rates=rates)
