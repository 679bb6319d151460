"""The texts, table cells and chart data of a report's pages."""

import json
from collections import defaultdict
from dataclasses import dataclass, field
from html.parser import HTMLParser


@dataclass
class Part:
    """A table or figure, or what a page has outside them. ``points`` are its charts' rows."""

    cells: list[str] = field(default_factory=list)
    points: list[dict] = field(default_factory=list)
    texts: list[str] = field(default_factory=list)


def read_page(path):
    """Its parts, by the name of the CSV file that each links to. The rest is under None."""
    page = _Page()
    page.feed(path.read_text("utf-8"))
    parts = defaultdict(Part)
    for name, part in page.closed + page.open:
        for kind, found in vars(part).items():
            getattr(parts[name], kind).extend(found)
    return parts


class _Page(HTMLParser):
    def __init__(self):
        super().__init__()
        self.open, self.closed, self.inside = [[None, Part()]], [], None

    def handle_starttag(self, tag, attributes):
        attributes, (name, part) = dict(attributes), self.open[-1]
        link = attributes.get("href") or ""
        if tag == "section":
            self.open.append([None, Part()])
        elif link.startswith("csv/") and not name and self.open[1:]:
            self.open[-1][0] = link.removeprefix("csv/").removesuffix(".csv")
        elif tag in ("td", "dd"):
            part.cells.append("")
            self.inside = tag
        elif tag in ("script", "style", "pre"):
            self.inside = attributes.get("type") or tag

    def handle_endtag(self, tag):
        if tag == "section":
            self.closed.append(self.open.pop())
        elif tag in ("td", "dd", "script", "style", "pre"):
            self.inside = None

    def handle_data(self, text):
        part = self.open[-1][1]
        if self.inside == "application/json":
            part.points += _points(json.loads(text))
        elif self.inside in ("td", "dd"):
            part.cells[-1] += text
        elif not self.inside:
            part.texts.append(text)


def _points(spec):
    return [point for points in spec.get("datasets", {}).values() for point in points]
