"""What every chart shares: its rows under fixed names, its colours and its frame."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import altair as alt
import pandas as pd

from eskd.charts.labels import in_order

# Okabe and Ito's palette, then the darkest of Paul Tol's. Both are made for colour-blind readers.
PALETTE = (
    *("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333"),
    *("#882255", "#999933", "#332288"),
)
HIDDEN_COLOUR = "#d9d9d9"

SHOWN = "isValid(datum.value)"

_ENDS = ("lower", "upper")
_TITLE_WIDTH = 34


class Layer(alt.Chart):
    """Left to find the class of a channel, Altair takes longer than over the rest of a chart."""

    def encode(self, **channels: Any) -> Any:  # type: ignore[override]
        return super().encode(**{name: _channel(name, given) for name, given in channels.items()})


def _channel(name: str, given: Any) -> Any:
    kind = name[0].upper() + name[1:]
    if isinstance(given, str):
        return getattr(alt, kind)(given)
    if isinstance(given, dict) and "value" in given:
        return getattr(alt, f"{kind}Value")(**given)
    return given


@dataclass(frozen=True)
class Panel:
    """``rows`` has the panel's own rows, and ``scaled`` all that share its axes and colours.

    Their columns are ``value``, ``lower``, ``upper``, ``hidden``, ``series``, ``row``, and the
    item's ``x`` and ``y`` where it has them.
    """

    rows: pd.DataFrame
    scaled: pd.DataFrame
    unit: str
    x_title: str
    y_title: str
    is_alone: bool

    @property
    def base(self) -> Any:
        return Layer(alt.NamedData("rows"))

    @property
    def height(self) -> int:
        return 260 if self.is_alone else 170

    @cached_property
    def series(self) -> list[str]:
        """Panels agree on colours where they show the same few series."""
        own, everywhere = in_order(self.rows["series"]), in_order(self.scaled["series"])
        return everywhere if len(everywhere) <= 5 else own

    def colour(self, *, has_legend: bool = True) -> Any:
        names, drawn = self.series, set(self.rows.dropna(subset="value")["series"])
        legend = alt.Legend(
            title=None,
            orient="bottom",
            columns=1 if max(map(len, names)) > 22 else 2 if not self.is_alone else 3,
            symbolOpacity=1,
            values=[name for name in names if name in drawn],
        )
        return alt.Color(
            "series:N",
            scale=alt.Scale(domain=names, range=list(PALETTE)),
            legend=legend if has_legend and len(names) > 1 else None,
        )

    def extent(self) -> list[float]:
        """Limits count too, but not so far out that the estimates could not be told apart."""
        values, limits = self.scaled["value"], self.scaled[["lower", "upper"]]
        low, high = values.min(), values.max()
        reach = max(high - low, abs(high), abs(low))
        ends = [
            low,
            high,
            max(limits.min().min(), low - reach),
            min(limits.max().max(), high + reach),
        ]
        known = pd.Series([*ends, 0], dtype=float)
        return [float(known.min()), float(known.max())]

    def tooltip(self, *places: Any) -> list[Any]:
        fields = [alt.Tooltip("value:Q", title=self.unit or "Value", format=",~f")]
        if self.rows["lower"].notna().any():
            fields += [alt.Tooltip(f"{end}:Q", title=f"{end.title()} limit") for end in _ENDS]
        named = [alt.Tooltip("series:N", title="Group")] if self.rows["series"].any() else []
        return [*named, *places, *fields]


def framed(layers: Sequence[Any], height: Any, **datasets: pd.DataFrame) -> dict[str, Any]:
    """The specification of a chart that fills the width of its box."""
    # alt.layer would copy every layer many times, to merge selections that these do not have.
    inline: dict[str, Any] = {}
    context = {"top_level": False, "datasets": inline}
    spec: dict[str, Any] = {
        "$schema": alt.SCHEMA_URL,
        "layer": [layer.to_dict(validate=False, context=context) for layer in layers],
        "width": "container",
        "height": height,
        "autosize": {"type": "fit-x", "contains": "padding"},
    }
    if all(layer.data is layers[0].data for layer in layers):
        for layer in spec["layer"]:
            spec["data"] = layer.pop("data")
    spec["datasets"] = inline | {name: _records(rows) for name, rows in datasets.items()}
    spec["config"] = {
        "font": "system-ui, Helvetica, Arial, sans-serif",
        "view": {"stroke": None},
        "axis": {"gridColor": "#eee", "labelFontSize": 11, "titleFontWeight": "normal"},
        "legend": {"labelFontSize": 11, "labelLimit": 260, "titleFontWeight": "normal"},
    }
    return spec


def _records(rows: pd.DataFrame) -> list[dict[str, Any]]:
    names, values = list(rows.columns), rows.to_numpy(object)
    return [
        {name: value for name, value, is_known in zip(names, row, known, strict=True) if is_known}
        for row, known in zip(values.tolist(), pd.notna(values).tolist(), strict=True)
    ]


def wrapped(title: str) -> list[str]:
    return textwrap.wrap(title, _TITLE_WIDTH, break_on_hyphens=False) or [""]
