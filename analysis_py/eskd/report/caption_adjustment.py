"""What an item's estimates are adjusted for, in a sentence."""

import re
from collections.abc import Mapping, Sequence

import pandas as pd

from eskd.charts.wording import Wording, in_sentence
from eskd.report.catalog import Item
from eskd.report.disclosure.protect import Protected
from eskd.report.plotted import ADJUSTED
from eskd.report.tabulation.labels import listed

_CRUDE = "Not adjusted."
_MUTUAL = "An adjusted ratio allows for the other covariates of its model."
_ONE_MODEL = "The covariates of a model are adjusted for one another."
_NOTHING = "nothing"
_ADJUSTABLE = re.compile("rate|percent|per_million|mean")
_MOST_GROUPS = 8


def adjustment_of(data: Protected, say: Wording) -> str:
    """Empty for counts, and wherever neither the rows nor the layout say."""
    item, rows = data.item, data.rows
    given = item.columns("adjusted")
    if given == ["none"]:
        return _CRUDE
    if given == ["mutually"] or (not given and "term" in item.table.keys and len(rows) > 1):
        return _MUTUAL if "adjustment" in rows else _ONE_MODEL
    shown = [item.lead, *item.shown]
    shown = [name for name in dict.fromkeys(shown) if name in item.table.estimates]
    adjustable = [name for name in shown if _ADJUSTABLE.search(name)]
    columns = given or [name for name in item.table.estimates if ADJUSTED.search(name)]
    if "adjusted_for" not in rows:
        return (
            _CRUDE
            if adjustable and not {*shown} & {*columns} and _is_crude_by_default(item)
            else ""
        )
    adjusted = [name for name in shown if name in (columns or shown)]
    if not adjusted and not given and ADJUSTED.search(item.title.lower()):
        adjusted = shown
    if not adjusted or rows["adjusted_for"].isna().all():
        is_crude = (adjustable or "ratio" in shown) and not ADJUSTED.search(item.title.lower())
        return _CRUDE if is_crude else ""
    has_value = (rows[adjusted].notna() | data.hidden[adjusted]).any(axis=1)
    stated = rows[rows["adjusted_for"].notna() & has_value]
    if stated["adjusted_for"].eq(_NOTHING).all():
        return _CRUDE if len(stated) else ""
    is_mixed = set(adjustable) - set(adjusted) or stated["adjusted_for"].eq(_NOTHING).any()
    opening = "Where values are adjusted, it is" if is_mixed else "Adjusted"
    return f"{opening} for {_covariates(stated[stated['adjusted_for'] != _NOTHING], item, say)}."


def _is_crude_by_default(item: Item) -> bool:
    """The annual report's tables say so if they are adjusted."""
    words = f"{item.title} {item.unit} {item.cohort}".lower()
    return item.table.table_name.startswith("adr.") and not ADJUSTED.search(words)


def _covariates(rows: pd.DataFrame, item: Item, say: Wording) -> str:
    """Where groups differ, each is named by a label that tells them apart."""

    def words(names: Sequence[str]) -> str:
        return listed([in_sentence(say(name)) for name in names])

    kinds = sorted(rows["adjusted_for"].unique(), key=len, reverse=True)
    lists = {kind: str(kind).split(", ") for kind in kinds}
    every = list(dict.fromkeys(name for names in lists.values() for name in names))
    if len(lists) == 1:
        return words(every)
    if "characteristic" in rows and _lacks_only_its_own(rows, lists, every):
        return f"{words(every)}, except the one by which the patients are grouped"
    for key in (key for key in item.table.keys if key in rows and key != "year"):
        is_decisive = rows.groupby(key, dropna=False)["adjusted_for"].nunique().max() == 1
        if is_decisive and rows[key].nunique() <= _MOST_GROUPS:
            groups = rows.groupby("adjusted_for")[key].unique()
            return "; for ".join(
                f"{words(names)} ({', '.join(map(say, groups[kind]))})"
                for kind, names in lists.items()
            )
    return f"some or all of {words(every)}. The CSV file gives the adjustment of each value"


def _lacks_only_its_own(
    rows: pd.DataFrame, lists: Mapping[str, Sequence[str]], every: Sequence[str]
) -> bool:
    """Rates by age group are not adjusted for age, and so on."""
    pairs = rows[["characteristic", "adjusted_for"]].drop_duplicates().to_numpy()
    return all(
        set(lists[kind]) == {name for name in every if name.split()[-1] not in str(own).split("_")}
        for own, kind in pairs
    )
