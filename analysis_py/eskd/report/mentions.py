"""Linking the mentions of tables, figures, chapters and reference sections to their places."""

import re
from collections.abc import Sequence

from eskd.report.catalog import Item
from eskd.report.navigation import anchor_of, is_annual

_NUMBER = r"(?:[A-Zi]\.|S)?\d+(?:\.(?:\d+|[a-z]\b))*(?:\((?:\d|[a-z])\))?(?!\w)"
_PART = r"(?:[A-Z]|\d+)(?!\w|\.\w)"
_AND = r"(?:,? (?:and|or|to) |, )"
# The first two are passed over: elements in which a link does not belong, and the tags themselves.
_FOUND = re.compile(
    r"<(?P<tag>a|button|code|figure|h\d|script|select|summary|table)\b.*?</(?P=tag)>"
    r'|<dl class="lacking">.*?</dl>|<[^>]*>'
    rf"|\b(?P<kind>[Tt]able|[Ff]igure|[Aa]ppendix) {_NUMBER}"
    rf"|\b(?P<kinds>[Tt]able|[Ff]igure)s {_NUMBER}(?:{_AND}{_NUMBER})*"
    rf"|\b(?P<part>[Cc]hapter|[Ss]ection) {_PART}"
    rf"|\b(?P<parts>[Cc]hapter|[Ss]ection)s {_PART}(?:{_AND}{_PART})*",
    re.S,
)
# "Table 2 of the supplement" is in another publication.
_ELSEWHERE = re.compile(r" of (?!this |[Cc]hapter |[Ss]ection )")
_IN_REFERENCE = re.compile(r"Table [A-Z]\.")


def link_mentions(html: str, page: str, items: Sequence[Item]) -> str:
    """``items`` are those of the whole report. What is not available stays plain text."""
    here = [item for item in items if item.page == page and item.number]
    annual = [item for item in items if is_annual(item.page) and item.number]
    # A study has its own Table 5.1, so such a number on its page never means the annual report's.
    has_own_numbers = bool(here) and not is_annual(page)
    with_data = {item.page for item in items if not item.needs}

    def address(kind: str, number: str, before: str) -> str | None:
        if kind in ("Chapter", "Section"):
            target = f"adr_{kind}_{number}".lower()
            is_ours = target in with_data and not (has_own_numbers and kind == "Chapter")
            return f"{target}.html" if is_ours and target != page else None
        name = f"{kind} {number}"
        found = _numbered(here, name, before)
        if not found and (not has_own_numbers or _IN_REFERENCE.match(name)):
            found = _numbered(annual, name, before)
        for item in (item for item in found if not item.needs):
            return f"{'' if item.page == page else item.page + '.html'}#{anchor_of(item.name)}"
        return None

    def linked(mention: re.Match[str]) -> str:
        kind = mention["kind"] or mention["kinds"] or mention["part"] or mention["parts"]
        if not kind or _ELSEWHERE.match(html, mention.end()):
            return mention[0]
        before = html[max(0, mention.start() - 40) : mention.start()]

        def link(words: re.Match[str]) -> str:
            target = address(kind.capitalize(), words[1], before)
            return f'<a href="{target}">{words[0]}</a>' if target else words[0]

        return re.sub(rf"(?:^\w+ |\b)({_NUMBER}|{_PART})", link, mention[0])

    return _FOUND.sub(linked, html)


def _numbered(items: Sequence[Item], name: str, before: str) -> list[Item]:
    """Those that the name means, the likeliest first.

    The words ``before`` it may belong to it, as in "Project 2 Table 3.1". "Figure 3.1" also means
    its parts, such as "Figure 3.1.a" and "Figure 3.1 rates".
    """
    numbered = {item.number or "": item for item in items}
    pattern = re.compile(rf"(.+ )?{re.escape(name)}( .*|\.[a-z]\b.*)?")
    found = [match for number in numbered if (match := pattern.fullmatch(number))]
    found = [match for match in found if before.endswith(match[1] or "")]
    found.sort(key=lambda match: (not match[1], bool(match[2])))
    return [numbered[match[0]] for match in found if match[1] == found[0][1]]
