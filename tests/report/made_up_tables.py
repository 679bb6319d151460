"""Small protected tables, written as a reader would see them: * is hidden and None is missing."""

import pandas as pd

from eskd.charts.wording import Wording
from eskd.report.grid import make_grid
from report.made_up import protected

INTERVAL = ("ratio", "lower", "upper")
_ROLES = ("keys", "notes", "counts", "estimates")


def made_up(rows, options=None, **roles):
    """The columns of ``rows`` are the keys, notes, counts and estimates, in that order."""
    columns = [name for role in _ROLES for name in roles.get(role, ())]
    frame = pd.DataFrame(list(rows), columns=columns)
    layout = {"table_name": "t"} | {role: " ".join(names) for role, names in roles.items()}
    return protected(frame, layout, options, name="Table 1")


def grid_of(rows, options=None, **roles):
    return make_grid(made_up(rows, options, **roles), Wording({"percentage": "%"}))


def facilities(rows):
    """Each row has an id, a name, observed events, and a ratio with its interval."""
    roles = {"keys": ["facility_id"], "notes": ["facility_name"], "counts": ["observed"]}
    return grid_of(rows, estimates=INTERVAL, **roles)
