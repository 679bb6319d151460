"""The front page's series, against the annual report and against a product of daily risks."""

import numpy as np
import pytest

from support import frame, rows

OF_THE_ANNUAL_REPORT = """
    select 'on_treatment', year, patients from adr.esrd_trends
    where measure = 'prevalent' and area = 'all' and characteristic = 'all'
    union all
    select 'transplants', year, transplants from adr.transplant_rates
    where donor_type = 'all' and characteristic = 'all'
    order by all"""


@pytest.mark.parametrize("name", ["demo", pytest.param("opened", marks=pytest.mark.long)])
def test_the_yearly_counts_are_those_of_the_annual_report(request, name):
    workspace = request.getfixturevalue(name).workspace
    counts = rows(workspace, "from analysis.yearly_counts order by all")
    assert len(counts) >= 20
    assert counts == rows(workspace, OF_THE_ANNUAL_REPORT)


@pytest.mark.parametrize(
    ("name", "first_year"), [("demo", 1996), pytest.param("opened", 2005, marks=pytest.mark.long)]
)
def test_survival_is_the_product_of_each_days_chance_of_living(request, name, first_year):
    workspace = request.getfixturevalue(name).workspace
    patients = frame(workspace, "from analysis.follow_up")
    cohorts = frame(workspace, "from analysis.cohort_survival order by period")
    for years, last_day in [(1, 365), (5, 1826)]:
        own = cohorts[cohorts.years_followed == years]
        assert list(own.period) == [str(year) for year in range(first_year, 2015 - years)]
        for cohort in own.itertuples():
            spells = patients[patients.first_service_year == int(cohort.period)]
            entry, end, died = spells[["entry_day", "exit_day", "died"]].to_numpy().T
            days = np.arange(1, last_day + 1)[:, None]
            risks = ((end == days) & (died == 1)).sum(1) / ((entry < days) & (days <= end)).sum(1)
            assert cohort.percent_alive == pytest.approx(100 * np.prod(1 - risks))
            assert cohort.lower < cohort.percent_alive < cohort.upper
