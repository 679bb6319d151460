"""A call of every SQL estimator, and inputs that are valid for it."""

from estimators.cohorts import LIFE_TABLE

INPUTS = {
    "cohort": """
        select
            case id % 3 when 1 then 'a' when 2 then 'b' end as stratum, id as patient_id,
            0 as entry_day, (1 + id * 37 % 900)::integer as exit_day, id * 7 % 11 % 3 as outcome,
            'US' as country, 'male' as sex, 'white' as race, -id as birth_day,
            (1 + id % 7) / 3 as weight,
            date '1940-01-01' + (id * 31)::integer as birth_date, date '2001-03-04' as origin_date
        from range(1, 301) as ids (id)
    """,
    "life_table": f"from ({LIFE_TABLE}) where year between 2000 and 2002",
    "cells": """
        select
            case when id > 2 then 'a' end as stratum, id % 3 as category, id % 3 * 20 as age,
            id % 3 as follow_up_year, 50 as at_risk, id as deaths, 3 as withdrawals,
            0.9 as interval_expected, id as events, 70 as population, 31.5 as person_years,
            id as observed, 2.5 as expected, id / 70 as rate, 0.01 as std_error,
            id / 7 as chi_square, id + 1 as degrees_of_freedom, 9 as patients
        from range(6) as ids (id)
    """,
    "series": """
        select
            case when id % 2 = 0 then 'a' end as stratum, 2000 + id as year,
            (9 + id * 5 % 7) / 3 as rate, (1 + id % 3) / 7 as std_error
        from range(12) as ids (id)
    """,
    "standard": "select id as category, (id + 1) / 7 as weight from range(3) as ids (id)",
    "changes": "select id % 5 as patient_id, id * 9 as day, id as value from range(9) as ids (id)",
}

# Each estimator's relations, then its other arguments, in a form that SQL and Jinja both read.
CALLS = {
    "kaplan_meier": (["cohort"], []),
    "kaplan_meier_at": (["cohort"], ["[90, 365]"]),
    "weighted_kaplan_meier": (["cohort"], []),
    "restricted_mean": (["cohort"], ["365"]),
    "restricted_mean_difference": (["cohort"], ["365"]),
    "survival_quartiles": (["cohort"], []),
    "log_rank": (["cohort"], []),
    "cumulative_incidence": (["cohort"], []),
    "cumulative_incidence_at": (["cohort"], ["[90, 365]"]),
    "smoothed_hazard": (["cohort"], ["60", "[90, 365]"]),
    "conditional_half_life": (["cohort"], ["30"]),
    "ederer_ii": (["cohort", "life_table"], []),
    "net_survival": (["cohort", "life_table"], []),
    "years_lost": (["cohort", "life_table"], ["800"]),
    "split_at_changes": (["cohort", "changes"], []),
    "lexis_split": (["cohort"], ["'birth_day'", "365.25", "[0, 1, 2]"]),
    "expected_lifetime": (["cells"], []),
    "relative_survival": (["cells"], []),
    "rate_per_person_time": (["cells"], []),
    "rate_per_population": (["cells"], []),
    "standardised_rate": (["cells", "standard"], []),
    "standardised_ratio": (["cells"], []),
    "annual_percent_change": (["series"], []),
    "weighted_annual_percent_change": (["series"], []),
    "funnel_limits": (["cells"], []),
    "funnel_limits_of_shares": (["cells"], []),
    "chi_square_tail": (["cells"], []),
}


def call(name, refer=repr):
    relations, arguments = CALLS[name]
    return f"{name}({', '.join([*map(refer, relations), *arguments])})"
