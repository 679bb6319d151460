"""Made-up rows of analysis.demand_cells."""

import numpy as np
import pandas as pd

YEARS = np.arange(2015, 2025)


def cells(patients=1000, years=YEARS, **columns):
    """A row for each year, in which so many patients are on one treatment throughout."""
    counts = ["new_patients", "arrivals", "deaths", "departures", "unknown_kind_at_end"]
    counts += ["to_hemodialysis", "to_peritoneal_dialysis", "to_transplant"]
    return pd.DataFrame(
        dict.fromkeys(counts, 0)
        | {"year": years, "age": 60, "years_since_start": 5, "treatment": "hemodialysis"}
        | {"at_start": patients, "at_end": patients, "person_days": 365.25 * patients}
        | {"is_part_year": False}
        | columns
    )


def steady(**columns):
    """Of 1,000 patients, 200 die each year and 200 new ones take their places."""
    return cells(**{"new_patients": 200, "deaths": 200} | columns)


def future(result, treatment="all", scenario="Base"):
    """The projected rows of one treatment, by the number of years ahead."""
    rows = result.table.dropna(subset="projected")
    rows = rows[(rows.treatment == treatment) & (rows.scenario == scenario)]
    return rows.set_index(rows.year - result.from_year)


def margin(rows):
    """Half the width of the interval, which is symmetrical in the square root."""
    return (rows.upper - rows.lower) / 2
