"""The Data Docs: Great Expectations' sentences and layout, in pages of our own.

The library's pages load from CDNs, list unexpected values, and take descriptions as HTML.
"""

from collections.abc import Mapping, Sequence
from pathlib import Path
from string import Template
from typing import Any

from great_expectations.expectations import Expectation
from great_expectations.expectations.registry import get_renderer_impl
from jinja2 import Environment, FileSystemLoader
from markupsafe import Markup, escape

from eskd.base.contract import TABLES
from eskd.quality.suites import Outcome


def write_data_docs(folder: Path, outcomes: Mapping[str, Sequence[Outcome]]) -> None:
    """Write index.html, and a page for each feed that had something to check."""
    pages = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")), autoescape=True
    )
    feeds = {feed: found for feed, found in outcomes.items() if found}
    folder.mkdir(exist_ok=True)
    for feed in TABLES.keys() - feeds.keys():
        (folder / f"{feed}.html").unlink(missing_ok=True)
    for feed, found in feeds.items():
        columns: dict[str, list[Outcome]] = {"": []}
        for outcome in found:
            columns.setdefault(getattr(outcome.expectation, "column", ""), []).append(outcome)
        page = pages.get_template("feed.j2").render(title=feed, columns=columns, say=_sentence)
        (folder / f"{feed}.html").write_text(page, encoding="utf-8")
    index = pages.get_template("feeds.j2").render(title="Feeds", feeds=feeds)
    (folder / "index.html").write_text(index, encoding="utf-8")


def _sentence(expectation: Expectation) -> str:
    if expectation.description:
        return expectation.description
    configuration = expectation.configuration
    if configuration.kwargs.get("mostly") == 1:
        del configuration.kwargs["mostly"]
    renderer: Any = get_renderer_impl(configuration.type, "renderer.prescriptive")
    options = {"include_column_name": False}
    try:
        (block,) = renderer.renderer(configuration=configuration, runtime_configuration=options)
        words = block.string_template
    except Exception:  # A few expectations are drawn as a table or a chart, and a few not at all.
        return f"{configuration.type} {configuration.kwargs}"
    values = {
        name: Markup("<code>{}</code>").format(f"{v:.7g}" if isinstance(v, float) else v)
        for name, v in words["params"].items()
    }
    return Markup(Template(escape(words["template"])).safe_substitute(values))
