"""Small protected tables, written as a reader would see them: * is hidden and None is missing."""

import pandas as pd

from eskd.report.catalog import Item, Layout
from eskd.report.disclosure.protect import Protected
from eskd.report.grid import make_grid
from eskd.report.wording import Wording

INTERVAL = ("ratio", "lower", "upper")


def made_up(rows, options=None, *, slice=None, **roles):
    """The columns of ``rows`` are the keys, notes, counts and estimates, in that order."""
    layout = Layout("t", **{role: tuple(names) for role, names in roles.items()})
    frame = pd.DataFrame(list(rows), columns=[*layout.labels, *layout.numbers], dtype=object)
    hidden = frame.eq("*")
    kinds = dict.fromkeys(layout.counts, "Int64") | dict.fromkeys(layout.estimates, float)
    item = Item("page", "Table 1", "Title", "Cohort", None, slice, None, layout, options or {})
    return Protected(item, frame.mask(hidden).astype(kinds).infer_objects(), hidden)


def grid_of(rows, options=None, **roles):
    return make_grid(made_up(rows, options, **roles), Wording({"percentage": "%"}))


def facilities(rows):
    """Each row has an id, a name, observed events, and a ratio with its interval."""
    roles = {"keys": ["facility_id"], "notes": ["facility_name"], "counts": ["observed"]}
    return grid_of(rows, estimates=INTERVAL, **roles)
