"""The general population from which the patients come, and made-up countries to set beside it."""

from typing import Any

import numpy as np
import pandas as pd

from eskd.base.contract import TABLES
from eskd.simulate.patients import HISPANIC, STATES

(_AGE_GROUPS,) = (c.values for c in TABLES["country_counts"].columns if c.name == "age_group")

YEARS = range(1995, 2015)
# Incidence then averages about 350 per million a year.
PEOPLE_PER_PATIENT = 145

_RACES = {"white": 0.78, "black": 0.13, "asian": 0.055, "native_american": 0.013, "other": 0.022}
_COUNTRIES = {
    "Northland": (9, 1.0),
    "Southland": (31, 0.55),
    "Eastland": (54, 1.9),
    "Westland": (5, 1.3),
}
# By age group: the share of the population, and new and prevalent patients per million.
_BY_AGE = np.array(
    [[0.24, 0.34, 0.26, 0.09, 0.07], [9, 55, 220, 520, 640], [55, 620, 1900, 3100, 2500]]
)


def population(patients: int) -> pd.DataFrame:
    """Each state's people. It grows by 1% a year, and like the census leaves out Puerto Rico."""
    ages = np.arange(0, 90, 5)
    survivors = np.exp(-((ages / 72) ** 4))
    shares: dict[str, dict[Any, float]] = {
        "state": {state: share**0.9 / 1.3 for state, share in STATES.items() if state != "PR"},
        "year": {year: 1.01 ** (year - 2005) for year in YEARS},
        "sex": {"female": 0.51, "male": 0.49},
        "race": _RACES,
        "hispanic": HISPANIC,
        "age": dict(zip(ages, survivors / survivors.sum(), strict=True)),
    }
    cells = pd.MultiIndex.from_product(
        [list(values.keys()) for values in shares.values()], names=list(shares)
    )
    rows = cells.to_frame(index=False)
    share = np.prod([rows[name].map(values) for name, values in shares.items()], axis=0)
    people = np.ceil(share * patients * PEOPLE_PER_PATIENT).astype(int)
    return rows.assign(country="US", population=people)


def country_counts() -> pd.DataFrame:
    """Five years of forms. The last country gives no age groups."""
    forms = []
    for name, (millions, risk) in _COUNTRIES.items():
        for year in YEARS[-5:]:
            people = _BY_AGE[0] * millions * 1.005 ** (year - 2010)
            new, prevalent = people * risk * _BY_AGE[1:] * 1.02 ** (year - 2010)
            grafts = prevalent * np.array([0.75, 0.6, 0.45, 0.25, 0.08]) / np.sqrt(risk + 0.3)
            dialysis = np.round(prevalent) - np.round(grafts)
            counts = {
                "population": people * 1e6,
                "new_patients": new,
                "new_with_diabetes": new * np.array([0.02, 0.25, 0.4, 0.38, 0.25]) * risk**0.3,
                "prevalent_patients": prevalent,
                "functioning_grafts": grafts,
                "deceased_donor_transplants": grafts * 0.06,
                "living_donor_transplants": grafts * 0.03,
                "other_donor_transplants": grafts * 0,
                "dialysis": dialysis,
                "hemodialysis": dialysis - np.round(dialysis * 0.15 / risk),
                "peritoneal": dialysis * 0.15 / risk,
                "home_hemodialysis": dialysis * 0.03 / risk,
            }
            form = pd.DataFrame(counts, index=_AGE_GROUPS[1:]).round().astype(int)
            form.loc["all"] = form.sum()
            form = form.tail(1) if name == "Westland" else form
            cells = form.rename_axis(index="age_group", columns="measure").stack().rename("number")
            forms.append(cells.reset_index().assign(country_name=name, year=year))
    return pd.concat(forms)


def diabetes_prevalence() -> pd.DataFrame:
    """The share with diabetes: overall, and by one characteristic at a time."""
    ratios = {
        "age_group": dict(zip(_AGE_GROUPS, (1, 0.04, 0.4, 1.8, 3.0, 2.8), strict=True)),
        "sex": {"female": 0.96, "male": 1.04},
        "race": dict(zip(_RACES, (0.93, 1.35, 1.05, 1.8, 1.0), strict=True)),
        "hispanic": {"yes": 1.2, "no": 0.97},
    }
    return pd.DataFrame(
        dict.fromkeys(ratios, "all")
        | {"year": year, name: level, "share": round(0.055 * 1.035 ** (year - 2005) * ratio, 5)}
        for year in YEARS
        for name, levels in ratios.items()
        for level, ratio in levels.items()
    )


def medicare_spending(patients: int) -> pd.DataFrame:
    """Sized so that the patients' claims are about 6% of it, in the years with every kind."""
    totals = [round(190_000 * patients * 1.05 ** (year - 2010)) for year in YEARS]
    return pd.DataFrame({"year": YEARS, "total": totals})
