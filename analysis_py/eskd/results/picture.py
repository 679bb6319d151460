"""A figure as one Altair chart, which a notebook shows with no network."""

import json
import textwrap
from typing import Any

import altair as alt
import vl_convert
from altair.utils.schemapi import debug_mode

from eskd.charts.figure import Chart, Figure
from eskd.charts.panel import BOX_WIDTH, SOFT_INK

_WIDTH_ALONE, _WIDTH_BESIDE = 520, 300
_NOTE_LETTERS = 105
# The text is measured here and drawn in the reader's browser, whose font may be wider.
_TYPE = {"font": "Helvetica, Arial, sans-serif", "padding": 20}


class Picture(alt.ConcatChart):
    """``save("figure.svg")`` also writes PNG, PDF and HTML files."""

    def _repr_mimebundle_(self, *_: Any, **__: Any) -> dict[str, str]:
        """Altair's own display would fetch its scripts from the internet."""
        svg = vl_convert.vegalite_to_svg(self.to_dict(validate=False), allowed_base_urls=[])
        return {"image/svg+xml": svg, "text/plain": repr(self)}

    def __repr__(self) -> str:
        return str(self.description)

    def save(self, fp: Any, *more: Any, **options: Any) -> None:
        """An HTML file holds its scripts too."""
        is_html = str(options.get("format") or (more[0] if more else fp)).endswith("html")
        own: dict[str, Any] = {"inline": True, "json_kwds": {"cls": _WithinHtml}} if is_html else {}
        super().save(fp, *more, **own | options)


class _WithinHtml(json.JSONEncoder):
    """A label must not be able to end the script that holds it."""

    def encode(self, o: Any) -> str:
        return super().encode(o).replace("<", "\\u003c")


def picture_of(figure: Figure, title: str) -> Picture:
    """The panels stand two to a row, above the notes on how to read them."""
    width = _WIDTH_BESIDE if figure.charts[1:] else _WIDTH_ALONE
    datasets: dict[str, Any] = {}
    panels = [_panel(chart, f"_{n}", width, datasets) for n, chart in enumerate(figure.charts)]
    gaps = [": ".join(filter(None, [c.title, c.gaps])) for c in figure.charts if c.gaps]
    lines = [line for note in (*gaps, *figure.notes) for line in textwrap.wrap(note, _NOTE_LETTERS)]
    small = {"fontSize": 11, "fontWeight": "normal", "color": SOFT_INK, "offset": 12}
    apart = dict.fromkeys(("color", "shape", "strokeDash"), "independent")
    grid: dict[str, Any] = {
        "concat": panels,
        "columns": min(2, len(panels)),
        "resolve": {"scale": apart},
        "title": {"text": lines or "", "orient": "bottom", "anchor": "start", **small},
    }
    with debug_mode(False):
        return Picture(
            concat=[alt.ConcatSpecGenericSpec(**grid)],
            datasets=datasets,
            config=figure.charts[0].spec["config"] | _TYPE,
            title=alt.Title(title, anchor="start", offset=12) if title else alt.Undefined,
            description=figure.charts[0].description.partition(":")[0],
        )


def _panel(chart: Chart, suffix: str, width: int, datasets: dict[str, Any]) -> dict[str, Any]:
    """Each panel of the report is a chart by itself, so their names must be told apart here."""
    datasets |= {name + suffix: rows for name, rows in chart.spec["datasets"].items()}
    panel: dict[str, Any] = {
        key: chart.spec[key] for key in ("layer", "height", "data") if key in chart.spec
    }
    panel = json.loads(json.dumps(panel, default=float), object_hook=_with_fixed_columns(width))
    for part in (panel, *panel["layer"]):
        part.pop("name", None)
        if "name" in part.get("data", ()):
            part["data"] = {"name": part["data"]["name"] + suffix}
    heading = {"text": chart.title, "anchor": "start", "frame": "group", "fontSize": 12}
    return panel | {"width": width} | ({"title": heading} if chart.title else {})


def _with_fixed_columns(width: int) -> Any:
    """A legend of the report counts its columns from the width of its box on the page."""

    def fixed(part: dict[str, Any]) -> dict[str, Any]:
        if "expr" in part:
            part["expr"] = part["expr"].replace(BOX_WIDTH, str(width + 60))
        return part

    return fixed
