"""What a page shows of an item: its own rows, its pooled rows, or some series of each."""

from dataclasses import dataclass

import pandas as pd

from eskd.charts.wording import Wording, with_en_dashes
from eskd.report.catalog import Item
from eskd.report.coarsening.choice import MOST_HIDDEN
from eskd.report.coarsening.periods import periods_note
from eskd.report.disclosure.protect import Protected
from eskd.report.formulas.names import is_share
from eskd.report.tabulation.plan import plan_table

NO_RESULT = "There are too few patients or events to show this. The downloads say which are hidden."
_MOST_NAMED = 30
# These mark a hidden cell in its place.
_WHOLE_CHARTS = ("map", "heat_map", "lexis", "flow", "funnel", "tiles")


@dataclass(frozen=True)
class Shown:
    """``notes`` say how the rows were pooled, and which groups are left out."""

    data: Protected
    notes: list[str]
    is_empty: bool = False


def shown_parts(data: Protected, say: Wording) -> list[Shown]:
    parts = [_with_its_group(part, data, say) for part in _parts(data, say)]
    if all(_has_no_result(part.data, data) for part in parts):
        return [Shown(data, [NO_RESULT], is_empty=True)]
    return parts


def _has_no_result(part: Protected, whole: Protected) -> bool:
    """Asterisks, with the zeros of groups that had no events, would say nothing or mislead."""
    item, shown = whole.item, whole.item.shown
    if item.table.shape or item.options.get("chart") == "tiles" or {*shown} - {*item.table.numbers}:
        return False
    fields = [item.lead] if item.options.get("chart") else shown
    values = part.rows[fields].astype(float).fillna(0)
    is_eventless = values.eq(0) | (values.eq(100) & [is_share(name) for name in fields])
    return bool(whole.hidden[fields].any(axis=None) and is_eventless.all(axis=None))


def _with_its_group(part: Shown, whole: Protected, say: Wording) -> Shown:
    """A table does not repeat what its slice says, but a part with one of its groups must."""
    rows, condition = part.data.rows, whole.item.slice or ""
    names = [
        f"{say(key)}: {say(rows[key].iloc[0])}."
        for key in _keys(whole.item)
        if key in condition and key != "characteristic"
        if rows[key].nunique() == 1 < whole.rows[key].nunique()
    ]
    return Shown(part.data, [*part.notes, *names])


def _parts(data: Protected, say: Wording) -> list[Shown]:
    """Series that can be shown by single years stay so. If they are the fewer, they are pooled as
    well, so that all can be compared.
    """
    pooled = data.pooled
    if pooled is None or pooled.item.pooling is None:
        return [_without_hidden_groups(data, say, [])]
    pooling = pooled.item.pooling
    if pooling.column != "year":
        # An overall trend is drawn from some rows of an item, which may hold no joined band.
        if not pooled.rows[pooling.column].isin(pooling.labels.values()).any():
            return [_without_hidden_groups(data, say, [])]
        return [_without_hidden_groups(pooled, say, [pooling_note(pooled.item)])]
    series, pooled_series = _series(data), _series(pooled)
    lead = data.item.lead
    # An excess rate with no deaths is not zero, but says as little.
    has_events = data.rows[[lead, *data.item.table.counts]].ne(0).fillna(True).all(axis=1)
    has_events &= data.rows[lead].notna()
    is_counted = data.hidden[lead] | has_events
    shares = data.hidden[lead][is_counted].groupby(series[is_counted]).mean()
    # A series stays as it is if its periods are not available, though some of its years are.
    has_years = set(series[has_events])
    kept = has_years - set(pooled_series[pooled.rows[lead].notna()])
    sparse = set(shares.index[shares > MOST_HIDDEN]) - kept
    sparse &= set(pooled_series)
    is_single = ~series.isin(sparse)
    if not (is_single & has_events).any() or data.item.options.get("chart") == "heat_map":
        return [_without_hidden_groups(pooled, say, [pooling_note(pooled.item)])]
    apart = ["Groups that are too small for single years are given below, in pooled years."]
    parts = [_without_hidden_groups(data.only(is_single), say, apart if sparse else [])]
    if 2 * len(sparse) > len(shares):
        note = pooling_note(pooled.item, " in most groups")
        parts.append(_without_hidden_groups(pooled, say, [note]))
    elif sparse:
        note = pooling_note(pooled.item, " in these groups")
        parts.append(_without_hidden_groups(pooled.only(pooled_series.isin(sparse)), say, [note]))
    return parts


def _time(item: Item) -> str:
    """The label along which a series runs."""
    return "period" if item.options.get("x") == "period" else "year"


def _keys(item: Item) -> list[str]:
    return [key for key in item.table.keys if key in item.table.labels and key != _time(item)]


def _series(data: Protected) -> pd.Series:
    """What tells a row's series from the others, whatever its year."""
    keys = _keys(data.item)
    texts = data.rows[keys].astype(object).map(str).to_numpy().tolist()
    return pd.Series([repr(own) for own in texts], data.rows.index, dtype=object)


def _without_hidden_groups(data: Protected, say: Wording, notes: list[str]) -> Shown:
    """A group with no figure to show is named, and not printed as a line of asterisks."""
    item, rows = data.item, data.rows
    if item.table.shape or rows.empty or item.options.get("chart") in _WHOLE_CHARTS:
        return Shown(data, notes)
    fields = [name for name in item.shown if name in data.hidden]
    fields = [name for name in fields if name in item.table.numbers] or item.table.numbers
    keys = [key for key in _keys(item) if rows[key].nunique() > 1]
    is_shown = rows[fields].fillna(0).ne(0).any(axis=1)
    if "is_reference" in rows:
        is_shown |= rows["is_reference"].eq(True)
    has_hidden = data.hidden[fields].any(axis=1)
    is_out, names = pd.Series(False, rows.index), []
    for place, named in enumerate(_lines_and_columns(data, keys) if has_hidden.any() else []):
        groups = [rows[key].astype(str) for key in named]
        is_empty = has_hidden.groupby(groups).transform("any")
        is_empty &= ~is_shown.groupby(groups).transform("any")
        own = dict.fromkeys(say.joined(rows[is_empty & ~is_out], named))
        # After the names of lines, a column's own could be taken for one more.
        kind = f"{say(named[0])}: " * (place > 0 and len(named) == 1)
        names += [with_en_dashes(kind + name) for name in own]
        is_out |= is_empty
    if not is_out.any() or is_out.all():
        return Shown(data, notes)
    listed = "; ".join(names[:_MOST_NAMED])
    more = f"; and {len(names) - _MOST_NAMED} more in the CSV file" * (len(names) > _MOST_NAMED)
    return Shown(
        data.only(~is_out), [*notes, f"Too few patients or events to show: {listed}{more}."]
    )


def _lines_and_columns(data: Protected, keys: list[str]) -> list[list[str]]:
    """The keys that name each thing that a table can leave out whole. A single cell is not one."""
    plan = plan_table(data)
    lines = [key for key in keys if key not in plan.across]
    columns = [key for key in keys if key in plan.across]
    if not {*lines} & {*plan.down}:
        # Only years run down the side, so each series is a column of its block.
        return [keys] if keys else []
    return [lines, columns] if columns else [lines]


def pooling_note(item: Item, where: str = "") -> str:
    if not item.pooling:
        return ""
    labels = list(dict.fromkeys(item.pooling.labels.values()))
    if item.pooling.column == "period":
        return periods_note(item.pooling)
    if item.pooling.column != "year":
        joined = ", ".join(map(with_en_dashes, labels))
        return f"Age groups with too few patients or events are joined: {joined}."
    how = (
        f"in periods of {len(item.pooling.labels) // len(labels)} years"
        if labels[1:]
        else "in one period"
    )
    figures = " A count is the total of its period." * (item.lead in item.table.counts)
    if item.lead in item.columns("averaged"):
        figures = " An adjusted or Kaplan-Meier estimate is the weighted mean of its years."
    reason = f"Single years have too few patients or events{where}"
    return f"{reason}, so they are pooled {how}.{figures}"
