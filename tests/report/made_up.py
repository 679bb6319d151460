"""Items whose rows are written out, with * for a hidden value."""

import pandas as pd

from eskd.report.catalog import Item, Layout
from eskd.report.disclosure.protect import Protected


def protected(rows, layout, options=None, **described):
    """``layout`` has the fields of a Layout, with the names of several columns in one text."""
    rows = pd.DataFrame(rows)
    texts = ("table_name", "shape")
    fields = {name: text if name in texts else tuple(text.split()) for name, text in layout.items()}
    table = Layout(**{"table_name": "own.results"} | fields)
    hidden = rows.map(lambda value: value == "*").astype(bool)
    rows = rows.mask(hidden).astype(dict.fromkeys(table.estimates, float))
    rows = rows.astype(dict.fromkeys(table.counts, "Int64"))
    words = {"page": "own", "name": "Figure 1", "title": "Deaths", "cohort": "", "unit": "rate"}
    item = Item(**words | described, slice=None, needs=None, table=table, options=options or {})
    return Protected(item, rows, hidden)
