"""A table's rows under the names that every chart uses."""

from collections.abc import Mapping, Sequence

import pandas as pd

from eskd.charts import fairness
from eskd.charts.wording import Wording, limits_of, with_en_dashes

YEAR = 365.25


def named_rows(
    rows: pd.DataFrame,
    options: Mapping[str, str],
    role: str,
    estimates: Sequence[str],
    say: Wording,
) -> pd.DataFrame:
    """``options`` are those of a layout, and ``role`` is the one that names the values.

    ``estimates`` lists each interval after its estimate. No row is marked as hidden.
    """

    def words(option: str) -> pd.Series:
        names = [name for name in options.get(option, "").split(",") if name]
        return say.joined(rows, names).map(with_en_dashes)

    values, limits = rows[options[role]].astype(float), limits_of(options[role], estimates)
    plotted = rows.assign(
        value=values,
        lower=rows[limits[0]] if limits else float("nan"),
        upper=rows[limits[1]] if limits else float("nan"),
        point=rows[options["points"]].astype(float) if options.get("points") else float("nan"),
        hidden=False,
        absence=pd.Series(fairness.NOT_AVAILABLE, rows.index, dtype=object).where(values.isna()),
        is_eventless=False,
        is_part_year=False,
        series=words("series"),
        row=words("rows"),
        panel=words("panel"),
    )
    for axis in {"x", "y"} & options.keys() - {role}:
        places = rows[options[axis]]
        is_number = pd.api.types.is_numeric_dtype(places) and places.dtype != bool
        plotted[axis] = places if is_number else places.map(say).map(with_en_dashes)
    if options["chart"] in fairness.CURVES:
        plotted = plotted.assign(x=rows["day"] / YEAR, at_risk_hidden=False)
    if options["chart"] == "funnel":
        plotted["name"] = _facility_names(plotted)
    return plotted


def _facility_names(rows: pd.DataFrame) -> pd.Series:
    """The code follows a name that several facilities share, and stands for one that is missing."""
    names = rows.get("facility_name", rows["row"]).fillna(rows["row"]).astype(object)
    return names.mask(names.duplicated(keep=False), names + " (" + rows["row"] + ")")
