"""What every chart shares: its rows under fixed names, its colours and its frame."""

import json
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import altair as alt
import pandas as pd

# Okabe and Ito's palette, then the darkest of Paul Tol's. Both are made for colour-blind readers.
PALETTE = (
    *("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333"),
    *("#882255", "#999933", "#332288"),
)
HIDDEN_COLOUR = "#d9d9d9"
SOFT_INK = "#59636e"

SHOWN = "isValid(datum.value)"
# The name of the layer whose marks have tooltips. figures.js looks for it.
POINTS = "points"
LINE_HEIGHT = 12
# Text that `broken` has given line breaks is drawn on several lines.
LINES = "split({}, '\\n')"
# Naming the width makes Vega work this out again when the box changes.
BOX_WIDTH = "containerSize()[0] + 0 * width"

_TITLE_WIDTH = 30
_LETTER_PIXELS = 6.6
# The width of a chart on a phone, and of a legend's symbol with its spaces.
_NARROWEST, _SYMBOL = 340, 26

# The title of each line of a tooltip, and its field. An interval has two.
Tooltip = Mapping[str, Sequence[str]]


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
class Drawing:
    """``notes`` say how to read a chart of this kind. ``gaps`` says what this one leaves out."""

    spec: dict[str, Any]
    notes: Sequence[str] = ()
    gaps: str = ""


@dataclass(frozen=True)
class Panel:
    """``rows`` has the panel's own rows, and ``scaled`` all that share its axes.

    Their columns are ``value``, ``lower``, ``upper``, ``hidden``, ``series``, ``row``, and the
    item's ``x`` and ``y`` where it has them. ``absence`` says why a row has no value. ``colours``
    has the series in the order of the palette, with those that only other panels show.
    ``count_error`` is the most by which rounding may have changed a count. In a notebook nothing
    ``is_protected``, so no point has been left out for its small counts.
    """

    rows: pd.DataFrame
    scaled: pd.DataFrame
    colours: Sequence[str]
    unit: str
    x_title: str
    y_title: str
    interval: str
    is_alone: bool
    has_groups: bool
    count_error: int = 0
    is_protected: bool = True

    @property
    def base(self) -> Any:
        return Layer(alt.NamedData("rows"))

    @property
    def height(self) -> int:
        return 260 if self.is_alone else 170

    @property
    def series(self) -> list[str]:
        held = set(self.rows["series"])
        return [name for name in self.colours if name in held]

    def colour(self, *, has_legend: bool = True, **room: Any) -> Any:
        """A series that is alone here is still named, if the item has others."""
        return alt.Color(
            "series:N",
            scale=alt.Scale(domain=list(self.colours), range=list(PALETTE)),
            legend=legend(self.series, **room) if has_legend and self.has_groups else None,
        )

    def shifts(self, pixels: float) -> pd.Series:
        """For each row, so that the series stand side by side about their common place."""
        names = self.series
        return pixels * (self.rows["series"].map(names.index) - (len(names) - 1) / 2)

    def extent(self) -> list[float]:
        """From zero. Intervals count too, but not so far that the estimates would run together."""
        values, limits = self.scaled["value"], self.scaled[["lower", "upper"]]
        low, high = values.min(), values.max()
        reach = max(high - low, abs(high), abs(low))
        if (limits["lower"] < 0).any():
            # An interval that was cut off at zero would seem not to include it.
            reach = max(reach, (limits["upper"] - limits["lower"]).median())
        ends = [
            low,
            high,
            max(limits.min().min(), low - reach),
            min(limits.max().max(), high + reach),
        ]
        known = pd.Series([*ends, 0], dtype=float)
        return [float(known.min()), float(known.max())]

    def interval_notes(self, marks: str, extent: Sequence[float]) -> list[str]:
        """What the ``marks`` about the estimates are, and whether the axis holds them all."""
        if self.rows["lower"].isna().all():
            return []
        is_cut = (self.rows["lower"] < extent[0]) | (self.rows["upper"] > extent[1])
        cut = ["An interval that reaches the edge of a chart may go beyond it."]
        return [f"{marks} show the {self.interval}.", *(cut if is_cut.any() else [])]

    def tooltip(self, places: Mapping[str, str]) -> Tooltip:
        """``places`` gives the title of each field that says where a value is."""
        titles = {"series": "Group", **places, "value": self.unit or "Value"}
        interval = {self.interval.capitalize(): ["lower", "upper"], "No value": ["absence"]}
        return {title: [name] for name, title in titles.items()} | interval


def legend(names: Sequence[str], side: Any = "bottom", axis_letters: int = 9, **style: Any) -> Any:
    """As many columns as there is room for, to the right of the vertical axis and its labels."""
    indent = round(axis_letters * _LETTER_PIXELS)
    width = int((_NARROWEST - indent - _SYMBOL) / _LETTER_PIXELS)
    texts = [broken(name, width) for name in names]
    longest = max(len(line) for text in texts for line in text.split("\n"))
    each = round(longest * _LETTER_PIXELS + _SYMBOL)
    room = f"floor(({BOX_WIDTH} - {indent}) / {each})"
    lines = json.dumps([text.split("\n") for text in texts])
    return alt.Legend(
        title=None,
        orient=side,
        direction="horizontal",
        columns=alt.expr(f"max(1, {room} || 1)"),
        values=list(names),
        labelExpr=f"{lines}[datum.index]" if longest < max(map(len, names)) else alt.Undefined,
        symbolOpacity=1,
        **style,
    )


def framed(
    layers: Sequence[Any], height: Any, tooltip: Tooltip, **datasets: pd.DataFrame
) -> dict[str, Any]:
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
        "usermeta": {"tooltip": list(tooltip.items())},
    }
    if all(layer.data is layers[0].data for layer in layers):
        for layer in spec["layer"]:
            spec["data"] = layer.pop("data")
    spec["datasets"] = inline | {name: _records(rows) for name, rows in datasets.items()}
    spec["config"] = {
        "aria": False,
        "font": "system-ui, Helvetica, Arial, sans-serif",
        "view": {"stroke": None},
        "axis": {"gridColor": "#eee", "labelFontSize": 11, "titleFontWeight": "normal"},
        "legend": {"labelFontSize": 11, "labelLimit": 0, "titleFontWeight": "normal"},
    }
    return spec


def _records(rows: pd.DataFrame) -> list[dict[str, Any]]:
    names, values = list(rows.columns), rows.to_numpy(object)
    return [
        {name: value for name, value, is_known in zip(names, row, known, strict=True) if is_known}
        for row, known in zip(values.tolist(), pd.notna(values).tolist(), strict=True)
    ]


def wrapped(title: str, width: int = _TITLE_WIDTH) -> list[str]:
    return textwrap.wrap(title, width, break_on_hyphens=False) or [""]


def broken(label: str, width: int) -> str:
    """With line breaks, so that a narrow screen need not cut it short."""
    heading, colon, rest = label.partition(": ")
    if len(label) > width >= max(len(heading) + 1, len(rest)) and colon:
        return f"{heading}:\n{rest}"
    return "\n".join(wrapped(label, width))
