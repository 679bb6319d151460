"""What every stored estimator owes its caller: any view name, any row order, and loud refusals."""

import re

import duckdb
import pytest
from pandas.testing import assert_frame_equal

from estimators.calls import CALLS, INPUTS, call
from support import ROOT, run_eskd

COHORT_TAKERS = [name for name, (relations, _) in CALLS.items() if relations[0] == "cohort"]


def test_every_stored_estimator_is_tested_and_documented(ask):
    stored = ask("from duckdb_functions() where function_type = 'table_macro' and not internal")
    assert set(stored.function_name) == set(CALLS)
    page = (ROOT / "docs" / "sql-estimators.md").read_text()
    assert [name for name in CALLS if f"`{name}(" not in page] == []


def test_the_examples_of_the_manual_run_in_eskd_sql(worked):
    page = (ROOT / "docs" / "sql-estimators.md").read_text()
    examples = [sql for sql in re.findall(r"```sql\n(.*?)```", page, re.S) if "{{" not in sql]
    assert len(examples) == 4
    for sql in examples:
        assert len(run_eskd("sql", worked, sql, "--format", "csv").stdout.splitlines()) > 1


@pytest.mark.parametrize("name", CALLS)
def test_a_view_may_have_the_name_of_a_cte_or_an_argument(ask, name):
    expected = ask(f"from {call(name)} order by all", **INPUTS)
    stored = ask(f"from duckdb_functions() where function_name = '{name}'").iloc[0]
    inner = re.findall(r'(\w+)"? AS (?:NOT MATERIALIZED )?\(+SELECT', stored.macro_definition)
    taken = {word for word in inner if not word.startswith("eskd_")}
    for word in sorted({*taken, *stored.parameters, "events"} - set(INPUTS)):
        for relation in CALLS[name][0]:
            query = call(name).replace(repr(relation), repr(word))
            ours = ask(f"from {query} order by all", **{f'"{word}"': INPUTS[relation]})
            assert_frame_equal(ours, expected, check_exact=True)


@pytest.mark.parametrize("name", CALLS)
def test_row_order_and_threads_change_no_digit(ask, name):
    results = []
    for threads, order in [(1, "all"), (4, "hash(given)")]:
        ask(f"set threads = {threads}")
        views = {view: f"from ({sql}) as given order by {order}" for view, sql in INPUTS.items()}
        results.append(ask(f"from {call(name)} order by all", **views))
    ask("reset threads")
    assert len(results[0]) > 1
    assert_frame_equal(*results, check_exact=True)


@pytest.mark.parametrize("name", [name for name in CALLS if name != "chi_square_tail"])
def test_a_null_stratum_is_a_group(ask, name):
    unnamed = ask(
        f"select * exclude (stratum) from {call(name)} where stratum is null order by all", **INPUTS
    )
    first = CALLS[name][0][0]
    named = ask(
        f"select * exclude (stratum) from {call(name)} where stratum = 'z' order by all",
        **{first: f"select * replace (coalesce(stratum, 'z') as stratum) from ({INPUTS[first]})"},
    )
    assert len(named) > 0
    assert_frame_equal(unnamed, named, check_exact=True)


@pytest.mark.parametrize("name", CALLS)
def test_no_rows_give_no_rows(ask, name):
    first = CALLS[name][0][0]
    assert ask(f"from {call(name)}", **INPUTS | {first: f"from ({INPUTS[first]}) limit 0"}).empty


def assert_refused(ask, name, views, message):
    for query in ("select * from {}", "select count(*) from {}", "select 1 from {} limit 1"):
        with pytest.raises(duckdb.InvalidInputException, match=message):
            ask(query.format(call(name)), **INPUTS | views)


def spoiled(relation, column, value, where):
    change = f"case when {where} then {value} else {column} end as {column}"
    return {relation: f"select * replace ({change}) from ({INPUTS[relation]})"}


@pytest.mark.parametrize("name", COHORT_TAKERS)
@pytest.mark.parametrize(
    ("column", "value", "message"),
    [
        ("exit_day", "entry_day", "exit_day <= entry_day"),
        ("exit_day", "-5", "exit_day <= entry_day"),
        ("outcome", "-1", "a null, negative or fractional outcome"),
        ("outcome", "0.5", "a null, negative or fractional outcome"),
    ],
)
def test_impossible_periods_are_counted_and_refused(ask, name, column, value, message):
    views = spoiled("cohort", column, value, "patient_id <= 2")
    assert_refused(ask, name, views, rf"\b2 row\(s\) have {message}")


@pytest.mark.parametrize("name", [name for name in COHORT_TAKERS if name != "lexis_split"])
@pytest.mark.parametrize(
    ("column", "value"),
    [
        ("entry_day", "null"),
        ("exit_day", "null"),
        ("exit_day", "'nan'::double"),
        ("outcome", "null"),
    ],
)
def test_missing_values_are_counted_and_refused(ask, name, column, value):
    views = spoiled("cohort", column, value, "patient_id <= 2")
    assert_refused(ask, name, views, rf"\b2 row\(s\) have a null.*{column}")


@pytest.mark.parametrize(
    ("name", "relation", "column", "value", "message"),
    [
        ("rate_per_person_time", "cells", "events", "-1", "6 row.* negative or fractional events"),
        ("rate_per_person_time", "cells", "person_years", "0", "5 row.* person_years of 0"),
        ("rate_per_population", "cells", "population", "null", "6 row.* population"),
        ("standardised_ratio", "cells", "observed", "1.5", "6 row.* fractional observed"),
        ("standardised_ratio", "cells", "expected", "-1", "6 row.* negative or infinite expected"),
        ("funnel_limits", "cells", "observed", "1.5", "6 row.* fractional observed"),
        ("funnel_limits", "cells", "expected", "-1", "6 row.* negative or infinite expected"),
        ("funnel_limits_of_shares", "cells", "patients", "null", "6 row.* events or patients"),
        ("funnel_limits_of_shares", "cells", "patients", "3", "2 row.* more events than patients"),
        ("standardised_rate", "cells", "rate", "-1", "6 row.* negative or infinite rate"),
        ("standardised_rate", "cells", "category", "1", "6 row.* of the rates repeat a key"),
        ("standardised_rate", "standard", "category", "1", "3 row.* of the standard repeat a key"),
        ("standardised_rate", "standard", "weight", "-1", "3 row.* negative or infinite weight"),
        ("standardised_rate", "standard", "weight", "0", "needs a weight above 0"),
        ("expected_lifetime", "cells", "rate", "null", "6 row.* age or rate"),
        ("expected_lifetime", "cells", "age", "5", "6 row.* repeat a key"),
        ("relative_survival", "cells", "deaths", "-1", "6 row.* negative or fractional count"),
        ("relative_survival", "cells", "deaths", "48", "6 row.* more deaths and withdrawals"),
        ("relative_survival", "cells", "interval_expected", "99", "6 row.* interval_expected"),
        ("relative_survival", "cells", "follow_up_year", "2 * category", "4 row.* repeat or skip"),
        ("chi_square_tail", "cells", "degrees_of_freedom", "0", "6 row.* degrees_of_freedom"),
        ("ederer_ii", "cohort", "entry_day", "exit_day - 1", "300 row.* enter after day 0"),
        ("ederer_ii", "cohort", "sex", "'M'", "300 row.* no population rate"),
        ("net_survival", "cohort", "country", "'FR'", "300 row.* no population rate"),
        ("net_survival", "cohort", "birth_date", "null", "300 row.* lack a birth_date"),
        ("net_survival", "cohort", "exit_day", "9.5", "300 row.* fractional day"),
        ("net_survival", "life_table", "rate", "25", "660 row.* deaths per person-year"),
        ("years_lost", "cohort", "country", "'FR'", "300 row.* no population rate"),
        ("years_lost", "life_table", "rate", "25", "660 row.* deaths per person-year"),
        ("weighted_kaplan_meier", "cohort", "weight", "null", "300 row.* or infinite weight"),
        ("weighted_kaplan_meier", "cohort", "weight", "-1", "300 row.* or infinite weight"),
        ("weighted_kaplan_meier", "cohort", "weight", "'nan'::double", "300 row.* infinite weight"),
        ("ederer_ii", "life_table", "year", "2000", "660 row.* of the life table repeat a key"),
        ("split_at_changes", "changes", "day", "3", "8 row.* of the changes repeat a key"),
        ("split_at_changes", "changes", "patient_id", "null", "9 row.* lack a patient_id"),
        # A fault that two checks find gets both findings in one message.
        ("standardised_rate", "standard", "weight", "-1", "3 row.* negative .* a weight above 0"),
        ("expected_lifetime", "cells", "age", "-1", "6 row.* negative age .* 6 row.* repeat a key"),
        ("net_survival", "life_table", "rate", "null", "660 row.* lack .* 300 row.* no population"),
        ("split_at_changes", "changes", "day", "null", "9 row.* or a day.* 8 row.* repeat a key"),
    ],
)
def test_other_bad_input_is_counted_and_refused(ask, name, relation, column, value, message):
    assert_refused(ask, name, spoiled(relation, column, value, "true"), message)


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("kaplan_meier_at('cohort', [1, null])", "finite numbers"),
        ("smoothed_hazard('cohort', 0, [1])", "bandwidth must be"),
        ("conditional_half_life('cohort', 30, to_day := 30)", "later than it"),
        ("restricted_mean('cohort', 0)", "horizon must be"),
        ("restricted_mean('cohort', null)", "horizon must be"),
        ("restricted_mean('cohort', 'inf'::double)", "horizon must be"),
        ("restricted_mean_difference('cohort', 365, reference := 'c')", "reference must be"),
        ("years_lost('cohort', 'life_table', -1)", "horizon must be"),
        ("years_lost('cohort', 'life_table', 1e12)", "horizon must be"),
        ("rate_per_population('cells', per := 0)", "per must be"),
        ("lexis_split('cohort', 'birth_day', -1, [0, 1])", "scale must be"),
        ("lexis_split('cohort', 'birth_day', 1, [5, 5])", "at least two"),
    ],
)
def test_bad_arguments_are_refused(ask, query, message):
    with pytest.raises(duckdb.InvalidInputException, match=message):
        ask(f"select count(*) from {query}", **INPUTS)


def test_a_filter_on_the_result_does_not_hide_bad_input(ask):
    views = spoiled("cohort", "exit_day", "0", "stratum = 'b'")
    with pytest.raises(duckdb.InvalidInputException, match=r"\b100 row"):
        ask("select survival from kaplan_meier('cohort') where stratum = 'a'", **views)
