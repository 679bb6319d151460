"""Downloads of population rates. The files are made up, in the layouts of the real ones."""

import gzip
from types import SimpleNamespace

import duckdb
import pytest

from eskd.base.errors import InputError
from eskd.base.read_settings import TableSettings
from eskd.load.folder import load_folder
from support import write_workspace

STAMP = "\tLast modified: 01 Feb 2020;  Methods Protocol: v6 (2017)\n\n"
MX = f"""Norway, Death rates (period 5x1), {STAMP}\
  Year          Age             Female            Male           Total
  2000           0             0.003000        0.004000        0.003500
  2000          1-4            0.000200        0.000300        0.000250
  2000          5-104          0.010000        0.020000        0.015000
  2000        105-109          0.700000               .        0.700000
  2000         110+            1.200000        6.000000        1.300000
"""
LIFE_TABLE = f"""The United States of America, Life tables (period 5x1), Females{STAMP}\
  Year          Age         mx       qx    ax      lx      dx      Lx       Tx     ex
  2000          0-109    0.01200  0.99990  0.26  100000   99990   96130  7900000  79.00
  2000         110+      0.70000  1.00000  1.42      10      10      15       15   1.42
"""
WONDER = """\
"Notes"|"Year"|"Year Code"|"Gender"|"Gender Code"|"Ten-Year Age Groups"|\
"Ten-Year Age Groups Code"|Deaths|Population|Crude Rate
|"2020 "|"2020"|"Male"|"M"|"< 1 year"|"1"|12|3000|Unreliable
|"2020 "|"2020"|"Male"|"M"|"1-4 years"|"1-4"|0|9000|Unreliable
|"2020 "|"2020"|"Male"|"M"|"5-84 years"|"5-84"|700|90000|777.8
|"2020 "|"2020"|"Male"|"M"|"85+ years"|"85+"|300|2000|15000.0
|"2020 "|"2020"|"Male"|"M"|"Not Stated"|"NS"|11|Not Applicable|Not Applicable
"Total"|"2020 "|"2020"|"Male"|"M"|||1023|104000|983.7
"Total"|||||||1023|104000|983.7
"---"
"Dataset: Underlying Cause of Death, 1999-2020"
"Query Parameters:"
"Title:"
"Autopsy: All"
"Group By: Year; Gender; Ten-Year Age Groups"
"Show Totals: True"
"Calculate Rates Per: 100,000"
"---"
Caveats:
"1. Made up: for a test."
""".replace("|", "\t")
WONDER_RATES = [(0, 0.004), (1, 0), (5, pytest.approx(700 / 90000)), (85, 0.15)]


def selecting(*parameters, export=WONDER):
    return export.replace('"Autopsy: All"', "\n".join(f'"{text}"' for text in parameters))


def without(title, *values, export=WONDER):
    export = export.replace(f'"{title}"\t"{title} Code"\t', "")
    return export.replace("".join(f'"{value}"\t' for value in values), "")


@pytest.fixture
def load(tmp_path):
    """Loads one text as a file, or several as a folder."""

    def run(*texts, allowed=0, suffix=".txt", **settings):
        write_workspace(
            tmp_path,
            patients="patient_id\n1\n",
            evidence_forms="patient_id,start_date\n1,2004-01-01\n",
        )
        for index, text in enumerate(texts):
            part = f"/{index}" if len(texts) > 1 else ""
            path = tmp_path / "data" / f"population_mortality{part}{suffix}"
            path.parent.mkdir(exist_ok=True)
            path.write_bytes(text if isinstance(text, bytes) else text.encode())
        with duckdb.connect() as connection:
            own = {"population_mortality": TableSettings(**settings)}
            loaded = load_folder(connection, tmp_path / "data", own, allowed)
            found = connection.sql(
                "select country, sex, race, year, age, rate from raw.population_mortality "
                "order by all"
            ).fetchall()
        tables = {}
        for *key, age, rate in found:
            tables.setdefault(tuple(key), []).append((age, rate))
        return SimpleNamespace(tables=tables, notes="\n".join(loaded.warnings))

    return run


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (MX, {}),
        (MX, {"decimal": ",", "separator": ";"}),
        (MX.replace("\n", "\r\n") + "\r\n", {}),
        (MX.replace("Norway,", "Norway, Total Population,"), {}),
        (MX.replace("Death rates (period 5x1), \t", "Death Rates (period 5x1)   "), {}),
        (gzip.compress(MX.encode()), {"suffix": ".txt.gz"}),
    ],
    ids=["plain", "settings_of_other_files", "windows", "total_population", "japanese", "gzipped"],
)
def test_hmd_death_rates_stop_at_the_first_missing_old_age(load, text, options):
    loaded = load(text, **options)
    assert loaded.tables == {
        ("NO", "female", "all", 2000): [(0, 0.003), (1, 0.0002), (5, 0.01), (105, 0.7), (110, 1.2)],
        ("NO", "male", "all", 2000): [(0, 0.004), (1, 0.0003), (5, 0.02)],
    }
    assert "from the first with no rate: 2 line(s), first line 7" in loaded.notes
    assert "stop short of age 105" in loaded.notes


def test_a_last_band_in_which_nobody_died_does_not_run_on(load):
    loaded = load(MX.replace("1.200000", "0.000000").replace("0.000200", "0.000000"))
    assert loaded.tables["NO", "female", "all", 2000] == [(0, 0.003), (1, 0), (5, 0.01), (105, 0.7)]
    assert "at which nobody died: 1 line(s), first line 8" in loaded.notes


def test_hmd_life_tables_give_mx_and_take_their_sex_from_the_title(load):
    loaded = load(LIFE_TABLE, LIFE_TABLE.replace("Females", "Males").replace("0.012", "0.014"))
    assert loaded.tables == {
        ("US", "female", "all", 2000): [(0, 0.012), (110, 0.7)],
        ("US", "male", "all", 2000): [(0, 0.014), (110, 0.7)],
    }
    assert loaded.notes == ""


def test_a_range_of_years_gives_each_year(load):
    loaded = load(LIFE_TABLE.replace("  2000", "2000-2002"))
    assert [key[-1] for key in loaded.tables] == [2000, 2001, 2002]
    assert "each year of a range" in loaded.notes


def test_a_change_of_territory_keeps_the_new_one(load):
    new = LIFE_TABLE.split("ex\n")[1].replace("  2000", "1959+").replace("0.012", "0.013")
    loaded = load(LIFE_TABLE.replace("  2000", "1959-") + new)
    assert loaded.tables == {("US", "female", "all", 1959): [(0, 0.013), (110, 0.7)]}
    assert (
        "old territory (-) in a year when it changed (+): 2 line(s), first line 4" in loaded.notes
    )


def test_a_year_with_no_rates_is_left_out_and_mentioned(load):
    loaded = load(MX + "2001 0-109 . . .\n2001 110+ . . .\n")
    assert {key[-1] for key in loaded.tables} == {2000}
    assert "no rate at any age: 2 line(s), first line 9" in loaded.notes


@pytest.mark.parametrize(("place", "code"), [("England and Wales", "EW"), ("Norway", "NA")])
def test_the_setting_names_a_country(load, place, code):
    loaded = load(MX.replace("Norway", place), countries={place: code})
    assert {key[0] for key in loaded.tables} == {code}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (MX.replace("Norway", "Scotland"), 'line 1: .*`countries: {"Scotland": "XX"}`'),
        (MX.replace("Norway", "New Zealand -- Maori"), "is not a known country"),
        (MX.replace("Norway", "France, Civilian Population"), "is not a known country"),
        (MX.replace("Death rates", "Deaths"), "line 1: this is a table of Deaths"),
        (MX.replace("period", "cohort"), "Death rates by cohort"),
        (MX.split("\n\n")[1], "line 1: the title .* is missing"),
        (LIFE_TABLE.replace("Females", "Total"), "not of one sex"),
        (MX.replace("0.000300", "."), "line 5: there is no rate at age 1 for sex male"),
        (MX.replace(" 1-4", " 2-4"), "line 5: there is no rate at age 1 for sex female"),
        (MX.replace(" 1-4", " 1-9"), "line 6: the ages overlap line 5"),
        (MX.split("  2000          5-104")[0], "line 5: there is no rate at age 5"),
        (MX.replace("0.000300", "0,0003"), "line 5: '0,0003' is not a rate"),
        (MX.replace("0.000300", ""), "line 5: the row has 4 fields"),
        (MX.replace("1-4", "1to4"), "line 5: '1to4' is not an age"),
        (MX.replace("2000", "2004-2000"), "line 4: '2004-2000' is not a year"),
        (MX.split("  2000")[0], "holds no death rates"),
    ],
    ids=lambda value: "" if "\n" in value else value,
)
def test_hmd_files_that_would_mislead_are_refused_whatever_may_be_rejected(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text, allowed=100)


def test_a_rejected_value_is_named_by_its_line_in_the_download(load):
    with pytest.raises(
        InputError, match=r"population_mortality\.txt, line 6, column rate: '61\.5'"
    ):
        load(MX.replace("0.020000", "61.5"))


@pytest.mark.parametrize(
    "text",
    [
        WONDER,
        WONDER.replace("Gender", "Sex"),
        WONDER.replace("\t", ",").replace("\n", "\r\n"),
        WONDER.replace("\t", ";").replace("\n", ";\n"),
    ],
    ids=["gender", "sex", "csv", "semicolons_and_empty_cells"],
)
def test_wonder_rates_are_deaths_over_population(load, text):
    loaded = load(text)
    assert loaded.tables == {("US", "male", "all", 2020): WONDER_RATES}
    assert "left out totals: 2 line(s), first line 7" in loaded.notes
    assert "not stated: 1 line(s), first line 6" in loaded.notes


def test_the_single_year_code_1_is_age_1(load):
    export = WONDER.replace("Ten-Year Age Groups", "Single-Year Ages")
    export = export.replace('year"\t"1"', 'year"\t"0"').replace(
        '"1-4 years"\t"1-4"', '"1 year"\t"1"'
    )
    (bands,) = load(export.replace("5-84", "2-84")).tables.values()
    assert [age for age, _ in bands] == [0, 1, 2, 85]


@pytest.mark.parametrize(
    ("label", "race"),
    [
        ("Black or African American", "black"),
        ("American Indian or Alaska Native", "native_american"),
        ("Native Hawaiian or Other Pacific Islander", "pacific_islander"),
        ("More than one race", "More than one race"),
    ],
)
def test_an_export_by_race_joins_one_of_all_races(load, label, race):
    by_race = WONDER.replace("\tDeaths", '\t"Race"\t"Race Code"\tDeaths')
    for code in ("1", "1-4", "5-84", "85+", "NS"):
        by_race = by_race.replace(f'"{code}"\t', f'"{code}"\t"{label}"\t"X"\t')
    loaded = load(WONDER, by_race)
    assert loaded.tables == {("US", "male", name, 2020): WONDER_RATES for name in ("all", race)}
    assert "1.txt: the rates are by race" in loaded.notes


def test_a_race_that_the_settings_code_keeps_that_code(load):
    label = "Native Hawaiian or Other Pacific Islander"
    loaded = load(selecting(f"Race: {label}"), codes={"race": {label: "asian"}})
    assert list(loaded.tables) == [("US", "male", "asian", 2020)]


def test_the_query_gives_what_the_columns_do_not(load):
    export = without("Year", "2020 ", "2020", export=without("Gender", "Male", "M"))
    parameters = ["Gender: Female", "Race: White", "Year/Month: 2018", "States: Ohio (39)"]
    loaded = load(selecting(*parameters, export=export))
    assert loaded.tables == {("US", "female", "white", 2018): WONDER_RATES}
    assert "the rates are for States: Ohio (39)" in loaded.notes


def test_a_suppressed_first_band_has_no_rate_rather_than_zero(load):
    loaded = load(WONDER.replace("\t12\t", "\tSuppressed\t"))
    assert loaded.tables == {("US", "male", "all", 2020): WONDER_RATES[1:]}
    assert "youngest ages, which have no rate: 1 line(s), first line 2" in loaded.notes


def without_old_ages(deaths, year=2019, race="All"):
    """Women aged 80 to 84 die at the rate of ``deaths`` in 100,000."""
    row = WONDER.splitlines(keepends=True)[3]
    older = row.replace("5-84", "80-84").replace("700\t90000", f"{deaths}\t100000")
    export = WONDER.replace(row, row.replace("5-84", "5-79") + older)
    export = export.replace("\t2000\t", "\tNot Applicable\t").replace("Male", "Female")
    return selecting(f"Race: {race}", export=export.replace("2020", str(year)))


@pytest.mark.parametrize("times", [1, 2])
def test_old_ages_with_no_population_rise_as_the_national_rates_do(load, times):
    """The NCHS's life table for women in 2019 has a mean rate of 0.0524 at 80 to 84."""
    loaded = load(without_old_ages(times * 5240))
    rates = dict(loaded.tables["US", "female", "all", 2019])
    assert [rates[85], rates[90], rates[95]] == pytest.approx(
        [times * rate for rate in (0.0737, 0.136, 0.238)], rel=0.05
    )
    assert list(rates) == [0, 1, 5, 80, *range(85, 111)]
    assert "no rates from age 85, so those are estimated" in loaded.notes
    assert "stop short" not in loaded.notes


def test_old_ages_of_black_women_rise_more_slowly(load):
    """The NCHS's table for them in 2017 has a mean rate of 0.0584 at 80 to 84."""
    (bands,) = load(without_old_ages(5840, 2017, "Black or African American")).tables.values()
    # The shipped table for them is of 2014. The rates of all races would give 0.27.
    assert dict(bands)[95] == pytest.approx(0.211, rel=0.1)


def test_a_partial_year_is_left_out_and_a_provisional_one_mentioned(load):
    header, *rest = WONDER.replace("2020 ", "2020 (provisional)").splitlines(keepends=True)
    partial = [
        row.replace("2020 (provisional", "2021 (provisional and partial") for row in rest[:4]
    ]
    loaded = load("".join([header, *partial, *rest]))
    assert list(loaded.tables) == [("US", "male", "all", 2020)]
    assert "a partial year, whose rates would be too low: 4 line(s)" in loaded.notes
    assert "the deaths of 2020 are provisional" in loaded.notes


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (WONDER.replace("\t0\t", "\tSuppressed\t"), "line 3: there is no rate at age 1 "),
        (WONDER.replace(WONDER.splitlines()[2], ""), "line 4: there is no rate at age 1 "),
        (WONDER.replace("\t700\t", "\t7.0\t"), "line 4: '7.0' is not a count"),
        (selecting("ICD-10 Codes: N18 (Chronic kidney disease)"), "line 13: .* only some deaths"),
        (selecting("Place of Death: Hospice facility"), "only some deaths"),
        (selecting("Year/Month: 2020/01; 2020/02"), "only some deaths"),
        (selecting("Race: White;", "Asian"), "pools Race: White; Asian"),
        (
            selecting("Year/Month: 2019; 2020", export=without("Year", "2020 ", "2020")),
            "pools Year/Month",
        ),
        (without("Gender", "Male", "M"), "line 1: the deaths are not split by sex"),
        (WONDER.replace("Gender", "State"), "line 1: the deaths are split by State"),
        (WONDER.replace('"Male"', '"Both"'), "line 2: the year, sex or race cannot be read"),
        ("Rates\n" + WONDER.upper(), "line 2: .* CDC WONDER whose columns were changed"),
        (without_old_ages(0), "too few deaths to estimate the rates from age 85"),
        (WONDER.split('"---"')[0], "lacks the query parameters"),
    ],
    ids=lambda value: "" if "\n" in value else value,
)
def test_wonder_exports_that_would_mislead_are_refused(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text, allowed=100)
