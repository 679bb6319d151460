"""US rates by origin and the named standards, in one registry that can be worked by eye.

Each patient is born on 1 January, and is followed for the first 100 days of one year.
"""

import numpy as np
import pytest

from eskd.base.variables import STANDARDS
from support import core_only, frame, rows, run_eskd, write, write_workspace

pytestmark = pytest.mark.long

YEARS = 100 / 365.25
# Race, origin, year, and the NCHS's rate for men of 60.
MEN_OF_60 = [
    ("white", "yes", 2014, 0.011023),
    ("white", "yes", 2015, 0.008801),
    ("white", "no", 2015, 0.011265),
    ("white", "", 2015, 0.011078),
    ("black", "", 2017, 0.017125),
    ("black", "", 2018, 0.017625),
    ("black", "no", 2021, 0.021860),
    ("black", "yes", 2021, 0.013446),
    ("", "yes", 2023, 0.008821),
    ("asian", "no", 2019, 0.005509),
    ("native_american", "", 2021, 0.033004),
    ("other", "no", 2023, 0.011523),
]
# Of two women and two men of each age, this many die on the last day, the men first.
DEATHS = {
    "full": {72: 1, 77: 0, 82: 2, 87: 3, 92: 4},
    "to_89": {72: 1, 77: 1, 82: 1, 87: 2},
    "gap": {72: 1, 82: 2, 87: 1},
}
STANDARDISED = {
    **{name: f"standard='{name}'" for name in STANDARDS},
    "wide": "standard='esp_2013', age_bands=[77, 85]",
    "own_by_sex": "standard='own', standardise_by=['age_group', 'sex']",
}
SPELLS = """
with origins as (
    select patient_id, label, first_service_date as origin_date from {{ ref('patients') }}
)
{{ eskd.follow('origins') }}
"""
PAGE = "models: [{name: to_esp_2013, config: {meta: {report: {page: Rates, title: By label}}}}]"
OLD = "with old as (select * from {{ ref('spells') }} where year(origin_date) = 2001)"


@pytest.fixture(scope="module")
def registry(once):
    def build(folder):
        people = [
            (f"man_{number}", "male", race, origin, year, 60, False)
            for number, (race, origin, year, _) in enumerate(MEN_OF_60)
        ] + [
            (label, sex, "white", "", 2001, age, place < deaths)
            for label, by_age in DEATHS.items()
            for age, deaths in by_age.items()
            for place, sex in enumerate(["male", "male", "female", "female"])
        ]
        patients = ["patient_id,label,sex,race,hispanic,birth_date,death_date"]
        periods = ["patient_id,start_date,end_date,modality"]
        for number, (label, sex, race, origin, year, age, died) in enumerate(people):
            death = f"{year}-04-10" if died else ""
            patients.append(f"p{number},{label},{sex},{race},{origin},{year - age}-01-01,{death}")
            periods.append(f"p{number},{year}-01-01,{year}-04-10,capd")
        write_workspace(
            folder,
            # Every count is small, and a page has no table if all of it is hidden.
            settings="report: {hide_counts_up_to: 0}",
            patients="\n".join(patients),
            treatment_periods="\n".join(periods),
            standard_population="sex,age,weight\n"
            "female,70-79,1\nfemale,80+,4\nmale,70-79,3\nmale,80+,2",
        )
        models = {
            f"to_{name}": f"{OLD} {{{{ eskd.rates_by('old', by=['label'], {arguments}) }}}}"
            for name, arguments in STANDARDISED.items()
        } | {
            "spells": SPELLS,
            "by_label": "{{ eskd.rates_by(ref('spells'), by=['label']) }}",
            "by_age": OLD
            + "{{ eskd.rates_by('old', ['label', 'age_group'], standard='esp_2013') }}",
            "to_a_cte": OLD + ", esp_2013 as (select '0-74' as age_group, 1 as weight union all "
            "select '75+', 0) {{ eskd.rates_by('old', by=['label'], standard='esp_2013') }}",
        }
        write(folder / "models", {f"{name}.sql": query for name, query in models.items()})
        write(folder / "models", {"page.yml": PAGE})
        run_eskd("build", folder, *core_only(dimensions=["label", "hispanic"], age_groups=[0, 75]))
        run_eskd("report", folder)
        return folder

    return once("population_rates", build)


@pytest.mark.parametrize("table", ["analysis.person_time", "by_label"])
def test_expected_deaths_follow_race_and_origin(registry, table):
    found = dict(rows(registry, f"select label, sum(expected_deaths) from {table} group by label"))
    rates = [found[f"man_{number}"] / YEARS for number in range(len(MEN_OF_60))]
    assert rates == pytest.approx([rate for *_, rate in MEN_OF_60], abs=1e-6)


def test_only_the_man_of_another_race_is_counted_as_a_fallback(registry):
    assert rows(
        registry,
        "select check_name, failing_rows from quality.checks "
        "where check_name like 'time_at_%' order by check_name",
    ) == [("time_at_all_race_rate", 100), ("time_at_nearest_year_rate", 0)]


@pytest.mark.parametrize("origin", ["hispanic", "hispanic = 'yes' as hispanic"])
def test_the_stored_estimators_read_a_cohorts_origin(registry, origin):
    cohort = f"""create temp view cohort as
        select label as stratum, country, sex, race, {origin}, birth_date, 0 as entry_day,
            first_service_date as origin_date, 100 as exit_day, 0 as outcome
        from registry.patients where first_service_date = '2021-01-01' and race = 'black';"""
    given = "('cohort', 'staging.stg_population_mortality')"
    for rate in (
        f"-ln(interval_expected) from ederer_ii{given}",
        f"ln(net_survival) / {YEARS} from net_survival{given} where day = 100",
    ):
        found = rows(registry, f"{cohort} select {rate} order by stratum")
        assert np.ravel(found) == pytest.approx([0.021860, 0.013446], abs=1e-6)


@pytest.mark.parametrize(
    ("table", "label", "weights", "deaths", "patients", "ages"),
    [
        ("esp_2013", "full", [50, 40, 25, 15, 10], [1, 0, 2, 3, 4], 4, "70+"),
        ("esp_1976", "full", [3, 2, 1, 1], [1, 0, 2, 7], [4, 4, 4, 8], "70+"),
        ("segi_world", "full", [4, 2, 1, 1], [1, 0, 2, 7], [4, 4, 4, 8], "70+"),
        ("nordic_2000", "full", [39, 35, 24, 19], [1, 0, 2, 7], [4, 4, 4, 8], "70+"),
        ("us_2000", "full", [31773, 26999, 17842, 15508], [1, 0, 2, 7], [4, 4, 4, 8], "70+"),
        # The oldest bands have nobody, and join the one before.
        ("who_2000_2025", "full", [2210, 1520, 910, 440, 195], [1, 0, 2, 3, 4], 4, "70+"),
        ("esp_2013", "to_89", [50, 40, 25, 25], [1, 1, 1, 2], 4, "70+"),
        # Ages 77 to 79 have three fifths of their band's weight.
        ("wide", "full", [24 + 25, 25], [2, 7], 8, "77+"),
        ("wide", "gap", [24 + 25, 25], [2, 1], 4, "77+"),
        ("own", "full", [4, 6], [1, 9], [8, 12], "70+"),
        ("own_by_sex", "full", [1, 4, 3, 2], [0, 3, 1, 6], [4, 6, 4, 6], "70+"),
    ],
)
def test_a_rate_is_standardised_on_the_standards_bands(
    registry, table, label, weights, deaths, patients, ages
):
    scale = 1000 * np.array(weights) / sum(weights) / (np.array(patients) * YEARS)
    rate = scale @ deaths
    spread = np.exp(1.959964 * np.sqrt(scale**2 @ deaths) / rate)
    found = frame(registry, f"from to_{table} where label = '{label}'").iloc[0]
    assert [found.standardised_rate, found.standardised_lower, found.standardised_upper] == (
        pytest.approx([rate, rate / spread, rate * spread])
    )
    assert found.standardised_to.endswith(f"at ages {ages}")


def test_an_empty_band_gives_a_reason_and_no_rate(registry):
    assert rows(
        registry,
        "select standardised_rate, not_standardised_because from to_esp_2013 where label = 'gap'",
    ) == [(None, "no person-time in the band from age 75; give wider age_bands")]


def test_a_page_names_the_standard(registry):
    page = (registry / "report" / "rates.html").read_text(encoding="utf-8")
    assert "the European Standard Population 2013, by age, at ages 70+" in page


def test_an_age_group_is_standardised_within_itself(registry):
    found = frame(registry, "from by_age where label = 'full' order by age_group")
    assert list(found.standardised_rate * 4 * YEARS / 1000) == pytest.approx(
        [1, (25 * 2 + 15 * 3 + 10 * 4) / 90]
    )
    assert list(found.standardised_to.str.split().str[-1]) == ["70-74", "75+"]


def test_a_cte_comes_before_a_standard_of_its_name(registry):
    ((rate,),) = rows(registry, "select standardised_rate from to_a_cte where label = 'full'")
    assert rate == pytest.approx(1000 / 4 / YEARS)


def test_each_standard_has_its_published_total(registry):
    totals = "select standard, round(sum(weight)) from analysis.standard_weights group by standard"
    assert dict(rows(registry, totals)) == dict.fromkeys(STANDARDS, 100_000) | {
        "who_2000_2025": 100_035,
        "us_2000": 1_000_000,
        "own": 10,
    }
