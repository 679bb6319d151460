"""Which columns of a table in a notebook name its groups, and the words for those groups."""

from collections.abc import Sequence

import pandas as pd

from eskd.base.errors import ModelError
from eskd.charts.labels import count_groups
from eskd.charts.wording import Wording
from eskd.results.kinds import NUMBERED_GROUPS, Kind


def with_labels(
    kind: Kind, rows: pd.DataFrame, named: Sequence[str]
) -> tuple[pd.DataFrame, list[str]]:
    """The rows and their labels: the groups, of which the user ``named`` some, then the kind's.

    Text is a group, and so is a number before the estimator's own columns. A whole number after
    them is one only if the rows could not otherwise be told apart.
    """
    own = kind.held("labels", list(rows))
    groups = [name for name in named if name not in own]
    others = [name for name in rows if name not in (*kind.columns, *groups)]
    numbers = rows[others].select_dtypes("number").columns.difference(NUMBERED_GROUPS)
    leading = list(rows)[: min(map(list(rows).index, kind.columns & set(rows)))]
    for name in sorted(others, key=lambda name: (name != "stratum", name in numbers)):
        is_group = name not in numbers or name in leading
        known = groups if is_group else [*own, *groups]
        is_telling = count_groups(rows, [*known, name]) > count_groups(rows, known)
        if is_telling and (is_group or pd.api.types.is_integer_dtype(rows[name])):
            groups.append(name)
    if count_groups(rows, [*own, *groups]) == len(rows):
        return rows, [*groups, *own]
    if kind.chart != "funnel":
        raise ModelError(
            "Some rows would cover one another. Keep the column that tells them apart, such as "
            "stratum, and name it with series= or panel=."
        )
    places = rows[kind.report["layout"]["x"]].map("the one at {:.4g}".format)
    return rows.assign(eskd_centre=places), [*groups, "eskd_centre"]


def with_group_names(
    rows: pd.DataFrame, groups: Sequence[str], say: Wording
) -> tuple[pd.DataFrame, Wording]:
    """A bare number, or a yes, would not say what its group is.

    Labels that would read alike stay as they were written.
    """
    named = {}
    as_written: dict[str, str] = {}
    for name in groups:
        values = rows[name]
        if pd.api.types.is_numeric_dtype(values) and name not in NUMBERED_GROUPS:
            values = values.map(lambda value, name=name: f"{say(name)}: {say(value)}")
        named[name] = values.astype(object).where(rows[name].notna(), "(Missing)")
        labels = named[name].drop_duplicates().map(str)
        as_written |= {label: label for label in labels[labels.map(say).duplicated(keep=False)]}
    return rows.assign(**named), Wording({**say.listed, **as_written})
