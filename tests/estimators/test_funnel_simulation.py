"""How many centres a funnel flags, if they differ only by chance and by unrecorded case mix."""

import numpy as np
import pandas as pd
import pytest

pytestmark = pytest.mark.long

CENTRES_IN_ALL = 9000


def registries(outcome, centres, mean_patients, case_mix, extreme=1):
    """Each stratum is a registry, followed for a year. Its centres' sizes vary about 15-fold.

    A patient's hazard has a recorded part, and an unrecorded one whose mean differs by centre, with
    the standard deviation ``case_mix`` on the log scale. ``extreme`` multiplies it in the
    first centre.
    """
    random = np.random.default_rng(20)
    number = np.arange(CENTRES_IN_ALL // centres * centres)
    sizes = np.ceil(mean_patients * random.lognormal(-0.245, 0.7, len(number))).astype(int)
    is_first = number % centres == 0
    sizes[is_first & (extreme != 1)] = mean_patients
    centre = np.repeat(number, sizes)
    recorded = random.lognormal(0, 0.5, len(centre))
    of_centre = random.lognormal(0, case_mix, len(number)) * np.where(is_first, extreme, 1)
    shape = 1 if outcome == "admissions" else 4
    hazard = recorded * of_centre[centre] * random.gamma(shape, 1 / shape, len(centre))
    if outcome == "admissions":
        years = random.uniform(0.1, 1, len(centre))
        events = random.poisson(2 * hazard * years)
    else:
        years = np.minimum(random.exponential(size=len(centre)) / (0.18 * hazard), 1)
        events = years < 1
    counts = pd.DataFrame({"stratum": number // centres, "is_first": is_first, "patients": sizes})
    counts["events"] = counts["observed"] = np.bincount(centre, events)
    counts["exposure"] = np.bincount(centre, years * recorded)
    totals = counts.groupby("stratum").transform("sum")
    return counts.assign(expected=counts.exposure * totals.observed / totals.exposure)


def flagged(ask, outcome, *design):
    name = "funnel_limits_of_shares" if outcome == "shares" else "funnel_limits"
    return ask(
        f"""select is_first, patients,
            flag <> 'within_limits' as plain_95, flag like '%998' as plain_998,
            widened_flag <> 'within_limits' as widened_95, widened_flag like '%998' as widened_998
        from {name}('counts')""",
        counts=registries(outcome, *design),
    ).astype(float)


@pytest.mark.parametrize(
    "design",
    [
        ("deaths", 30, 200, 0.2),
        ("deaths", 100, 100, 0.3),
        ("deaths", 100, 500, 0.15),
        ("admissions", 30, 100, 0.2),
        ("admissions", 100, 100, 0),
        ("shares", 100, 200, 0.2),
    ],
)
def test_widened_limits_flag_about_their_nominal_share_where_plain_ones_flag_far_more(ask, design):
    shares = flagged(ask, *design).mean()
    assert shares.plain_95 > 0.12
    assert 0.035 < shares.widened_95 < 0.06
    assert 0.0005 < shares.widened_998 < 0.005


@pytest.mark.parametrize(
    "design", [("deaths", 100, 200, 0), ("deaths", 100, 20, 0.3), ("deaths", 6, 200, 0.2)]
)
def test_with_chance_alone_or_few_events_or_few_centres_they_flag_fewer(ask, design):
    shares = flagged(ask, *design).mean()
    assert 0.01 < shares.widened_95 < 0.05
    assert shares.widened_998 < 0.003


def test_recurrent_admissions_do_not_single_out_small_centres(ask):
    centres = flagged(ask, "admissions", 100, 100, 0)
    by_size = centres.groupby(pd.qcut(centres.patients, 3), observed=True).widened_95.mean()
    assert by_size.between(0.03, 0.065).all()


@pytest.mark.parametrize("outcome", ["deaths", "admissions", "shares"])
def test_a_centre_with_three_times_the_hazard_is_still_flagged(ask, outcome):
    assert flagged(ask, outcome, 30, 200, 0.15, 3).query("is_first == 1").widened_998.mean() > 0.9
