"""An item's figure, from its protected rows."""

import pandas as pd

from eskd.charts import fairness, states
from eskd.charts.figure import KINDS, Figure, Subject, draw_figure
from eskd.charts.wording import Wording, interval_name
from eskd.report.disclosure.policy import BASE
from eskd.report.disclosure.protect import Protected
from eskd.report.plotted import plotted_rows, with_every_year


def make_figure(
    data: Protected,
    say: Wording,
    is_part_year: pd.Series | bool = False,
    whole: Protected | None = None,
    is_rounded: bool = False,
) -> Figure:
    """``whole`` is the item of which ``data`` is a view. Its views share its colours."""
    item, options, whole = data.item, data.item.options, whole or data
    if (kind := options.get("chart")) not in KINDS:
        return Figure([])
    if data.rows.empty:
        return Figure([], ["No figure is drawn, because there are no data for it."])
    role = KINDS[kind].role
    if kind == "map" and not states.has_states(data.rows[options["rows"]]):
        kind = "intervals"
    plotted = plotted_rows(data, whole, role, say)
    if kind in fairness.OVER_TIME:
        plotted = with_every_year(plotted, data, whole, role, say)
    is_paler = pd.Series(is_part_year, data.rows.index).reindex(plotted.index, fill_value=False)
    plotted = plotted.assign(is_part_year=is_paler)
    everything = plotted if whole is data else plotted_rows(whole, whole, role, say)
    interval = interval_name(options[role], item.table.estimates, options)
    subject = Subject(item.title, item.unit or "", options, interval, BASE // 2 * is_rounded)
    return draw_figure(kind, plotted, everything, subject, say)
