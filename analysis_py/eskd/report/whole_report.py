"""The pages as parts of one document, for printing."""

import re
from collections.abc import Collection

from markupsafe import Markup

from eskd.report.navigation import Content

# No page's name has a hyphen, so none can take this one.
WHOLE_REPORT = "whole-report.html"

# Paper has no use for these, and they are much of a page's size.
_FOR_SCREENS = re.compile(r'<(\w+) class="(?:beside-figure|tools)"[^>]*>')
_WITH_IDS = re.compile(r'<\w+ [^>]*\b(?:id|for|href|headers|aria-\w+)="[^>]*>')
_IDS = re.compile(r'(\s(?:id|for|headers|aria-(?:labelledby|describedby|controls))=")([^"]*)')
_LINK = re.compile(r'\shref="(?:(\w+)\.html|(?=#))(?:#([^"]*))?"')


def as_part(content: Content, included: Collection[str]) -> Content:
    """Its anchors begin with its page's name, and its links to ``included`` pages stay within."""
    name = content.page.name

    def link(found: re.Match[str]) -> str:
        page = found[1] or name
        return f' href="#{_anchor(page, found[2])}"' if page in included else found[0]

    def ids(found: re.Match[str]) -> str:
        return found[1] + " ".join(_anchor(name, each) for each in found[2].split())

    html = _for_paper(str(content.html))
    html = _WITH_IDS.sub(lambda tag: _LINK.sub(link, _IDS.sub(ids, tag[0])), html)
    headings = {_anchor(name, anchor): words for anchor, words in content.headings.items()}
    return Content(content.page, Markup(html), headings)


def _for_paper(html: str) -> str:
    """The tables that remain are unfolded."""
    pieces, place = [], 0
    while start := _FOR_SCREENS.search(html, place):
        pieces.append(html[place : start.start()])
        depth = 0
        for tag in re.compile(rf"<(/?){start[1]}\b[^>]*>").finditer(html, start.start()):
            depth, place = depth + (-1 if tag[1] else 1), tag.end()
            if not depth:
                break
    return re.sub(r"(<details\b[^>]*?)(?: open)?>", r"\1 open>", "".join([*pieces, html[place:]]))


def _anchor(page: str, anchor: str | None) -> str:
    return f"{page}--{anchor}" if anchor else page
