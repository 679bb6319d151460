"""How rows become a table, on frames that can be checked by eye."""

import duckdb
import pytest
from scipy.stats import chi2

from eskd.charts.wording import MISSING, Wording
from eskd.report.disclosure.policy import Policy
from eskd.report.disclosure.protect import protect
from eskd.report.grid import MAX_ROWS, make_grid
from report.made_up_tables import INTERVAL, facilities, grid_of, made_up

YEARS = range(1995, 2015)
PAYERS = {"keys": ["year", "payer"], "counts": ["n"], "sums_over": ["year", "payer"]}
# Nobody has a row for the private payer in 2002.
FIRST_YEAR = [(2001, "public", 50), (2001, "private", 25), (2001, "all", 75)]


def cells(block):
    """By band, label, group and heading, from all the block's parts."""
    return {
        (*filter(None, (row.band, row.label, column.group, column.heading)),): text
        for part in block.parts
        for row in part.rows
        for column, text in zip(part.columns, row.cells, strict=True)
    }


def protected_cells(rows, options, **roles):
    """From true counts, by way of the report's own rounding and hiding."""
    given = made_up(rows, {"pool": "none"} | options, **roles)
    connection = duckdb.connect()
    connection.register("t", given.rows)
    (data,) = protect(connection, [given.item], Policy(10, "rounded"))
    return cells(make_grid(data, Wording({"percentage": "%"})).blocks[0])


@pytest.mark.parametrize(
    ("public", "total", "changes", "expected"),
    [
        (41, 41, {}, "0"),
        (7, 7, {}, "0"),
        (41, 42, {}, MISSING),
        (7, 60, {}, MISSING),
        (41, None, {}, MISSING),
        (41, 41, {"sums_over": []}, MISSING),
    ],
)
def test_an_absent_count_is_zero_only_if_its_total_leaves_nothing(public, total, changes, expected):
    rows = [*FIRST_YEAR, (2002, "public", public), (2002, "all", total)]
    held = protected_cells(rows, {"across": "payer"}, **PAYERS | changes)
    assert held["2002", "Private"] == expected


@pytest.mark.parametrize(
    ("said", "total", "expected"), [("zero", 60, "0"), ("unknown", 41, MISSING)]
)
def test_a_layout_can_say_what_an_absent_row_means(said, total, expected):
    rows = [*FIRST_YEAR, (2002, "public", 41), (2002, "all", total)]
    held = protected_cells(rows, {"across": "payer", "absent": said}, **PAYERS)
    assert held["2002", "Private"] == expected


def test_a_breakdown_that_a_year_lacks_is_not_available_and_so_is_the_mean_of_nobody():
    rows = [
        (2001, "all", "all", 30, 100, 61.3),
        (2002, "all", "all", 40, 100, 62.7),
        (2002, "sex", "male", 40, 100, 62.7),
        (2003, "all", "all", 50, 100, 60.1),
        (2003, "sex", "male", 30, 60, 59.3),
        (2003, "sex", "female", 20, 40, 61.3),
    ]
    roles = {"keys": ["year", "characteristic", "level"], "sums_over": ["year", "level"]}
    roles |= {"counts": ["n"], "estimates": ["percentage", "mean"]}
    held = protected_cells(rows, {"across": "year"}, **roles)
    women = [[held["Sex", "Female", y, h] for h in ("N", "%", "Mean")] for y in ("2001", "2002")]
    assert women == [[MISSING] * 3, ["0", "0.0", MISSING]]


def test_a_cell_of_a_series_that_is_shown_elsewhere_keeps_its_own_figure():
    rows = [*FIRST_YEAR, (2002, "public", 40), (2002, "all", 45), (2002, "private", "*")]
    data = made_up(rows, {"across": "payer"}, **PAYERS)
    grid = make_grid(data, Wording({}), data.rows.index[:-1])
    assert cells(grid.blocks[0])["2002", "Private"] == "*"


def test_a_column_that_is_not_available_is_named():
    pairs = [("dialysis", "female"), ("dialysis", "male"), ("transplant", "male")]
    rows = [(age, *pair, 9.5, None) for age in ("0-14", "15+") for pair in pairs]
    roles = {"keys": ["age", "cohort", "sex"], "estimates": ["years_left", "median"]}
    assert grid_of(rows, {"across": "cohort,sex"}, **roles).notes == [
        "Not available, so without a column: Transplant, Female.",
        "Not available in any row: median.",
    ]


def test_a_long_table_has_years_across_and_a_block_for_each_measure():
    levels = [("all", "all"), *(("state", f"S{n}") for n in range(14))]
    rows = [
        (year, *level, 100 * place + year - 1995, place + year / 100, 1, 40)
        for year in YEARS
        for place, level in enumerate(levels)
    ]
    roles = {"keys": ["year", "characteristic", "level"], "counts": ["deaths"]}
    grid = grid_of(rows, {"show": "deaths,rate"}, estimates=["rate", "lower", "upper"], **roles)
    rates, deaths = grid.blocks
    assert (rates.title, deaths.title) == ("Rate", "Deaths")
    assert [c.heading for part in deaths.parts for c in part.columns] == [*map(str, YEARS)]
    assert len(cells(deaths)) == len(rows)
    assert cells(deaths)["State", "S11", "2013"] == "1,218"
    assert cells(rates)["All", "2010"] == "20.1"
    assert grid.notes == ["The CSV file and the workbook also give confidence intervals."]


def test_a_layout_can_name_the_blocks():
    rows = [(cohort, year, n) for cohort, n in (("hd", 20), ("pd", 15)) for year in (2001, 2002)]
    grid = grid_of(rows, {"blocks": "cohort"}, keys=["cohort", "year"], counts=["n"])
    assert {block.title: cells(block)["2002", "N"] for block in grid.blocks} == {
        "HD": "20",
        "PD": "15",
    }


def test_a_layout_can_put_a_block_first():
    rows = [(cohort, year, 20) for cohort in ("hd", "lost", "pd") for year in (2001, 2002)]
    options = {"blocks": "cohort", "first_block": "pd"}
    grid = grid_of(rows, options, keys=["cohort", "year"], counts=["n"])
    assert [block.title for block in grid.blocks] == ["PD", "HD", "Lost"]


def test_rows_that_their_labels_do_not_tell_apart_are_all_shown():
    rows = [(2001, "public", 20), (2001, "public", 30), (2002, "private", 40)]
    grid = grid_of(rows, {"across": "payer"}, **PAYERS)
    assert [row.cells for row in grid.rows] == [["20"], ["30"], ["40"]]


def test_a_note_that_goes_across_takes_no_figure_from_another_column():
    rows = [(2001, "old", 20), (2002, "new", 30)]
    grid = grid_of(rows, {"across": "form"}, keys=["year"], notes=["form"], counts=["n"])
    assert [row.cells for row in grid.rows] == [["20", MISSING], [MISSING, "30"]]


def test_a_table_too_long_for_any_page_says_where_it_ends():
    grid = grid_of([(n, 20) for n in range(MAX_ROWS + 1)], keys=["place"], counts=["n"])
    assert len(grid.rows) == MAX_ROWS
    assert "first 10,000 rows" in grid.captions[-1]


def test_columns_are_in_order_of_age_but_periods_keep_the_order_of_the_rows():
    def headings(labels):
        grid = grid_of([(x, 20) for x in labels], {"across": "x"}, keys=["x"], counts=["n"])
        return [column.heading for column in grid.blocks[0].parts[0].columns]

    assert headings(["all", "10-14", "15+", "5-9"]) == ["5\u20139", "10\u201314", "15+", "All"]
    assert headings(["90 days", "1 year"]) == ["90 days", "1 year"]


def test_a_ratio_has_its_interval_and_a_reference_level_says_so():
    rows = [
        ("a", True, None, None, None),
        ("b", False, 1.5, 1.25, 1.8),
        ("c", False, 1.037, 1.036, 1.038),
        ("d", False, 0.5, 0.25, 0.9),
    ]
    grid = grid_of(rows, keys=["level"], notes=["is_reference"], estimates=INTERVAL)
    assert grid.blocks[0].parts[0].columns[0].heading == "Ratio (95% CI)"
    assert [row.cells[0] for row in grid.rows[:3]] == [
        "1 (reference)",
        "1.50 (1.25 to 1.80)",
        "1.037 (1.036 to 1.038)",
    ]


def test_a_heading_promises_no_interval_that_no_row_has():
    grid = grid_of([("a", 1.5, None, None)], keys=["level"], estimates=INTERVAL)
    assert grid.figures == [("Ratio", "1.50")]


def test_facilities_are_named_and_flagged_from_their_intervals():
    grid = facilities(
        [
            ("01", "Ash", 41, 1.5, 1.01, 2.0),
            ("02", "Elm", 41, 1.5, 1.0, 2.0),
            ("03", "Oak", 21, 0.5, 0.3, 0.99),
            ("04", None, "*", "*", "*", "*"),
            ("05", "Yew", 0, None, None, None),
        ]
    )
    assert grid.is_sortable
    assert [(row.label, row.cells[-1], row.is_flagged) for row in grid.rows] == [
        ("Ash (01)", "Higher than expected", True),
        ("Elm (02)", "As expected", False),
        ("Oak (03)", "Lower than expected", True),
        ("04", "*", False),
        ("Yew (05)", MISSING, False),
    ]


def test_rounding_never_changes_what_a_flag_says_of_a_facility():
    def interval(count, expected):
        return chi2.ppf([0.025, 0.975], [2 * count, 2 * count + 2]) / 2 / expected

    cases = [(count, expected) for count in range(13, 90) for expected in (9.5, 28.6, 61.3)]
    shown = [(5 * round(count / 5), expected) for count, expected in cases]
    grid = facilities([(str(i), "", n, n / e, *interval(n, e)) for i, (n, e) in enumerate(shown)])
    for case, row in zip(cases, grid.rows, strict=True):
        lower, upper = interval(*case)
        truth = "Higher than" if lower > 1 else "Lower than" if upper < 1 else "As"
        assert row.cells[-1] in (f"{truth} expected", "Borderline"), case
    assert 0 < sum(row.cells[-1] == "Borderline" for row in grid.rows) < len(cases) / 5
