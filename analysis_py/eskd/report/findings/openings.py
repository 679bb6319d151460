"""Each page's opening. It sees only sections, whose numbers have been protected."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from eskd.base.errors import InputError
from eskd.report.disclosure.protect import Protected
from eskd.report.findings.declared import Finding
from eskd.report.findings.sentences import Writer
from eskd.report.findings.series import (
    Point,
    SeveralRowsError,
    narrowed,
    point_to_compare,
    points_of,
)
from eskd.report.sections import PageMaker, Section


@dataclass(frozen=True)
class Headline:
    """With no ``value``, the ``words`` say why."""

    title: str
    words: str
    source: Section | None
    value: str = ""
    interval: str = ""
    change: str = ""


@dataclass
class Opening:
    """Each sentence and trend comes with its source. ``cautions`` are the checks' words on them."""

    headlines: list[Headline] = field(default_factory=list)
    sentences: list[tuple[str, Section]] = field(default_factory=list)
    trends: list[tuple[Section, Section]] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)


def make_openings(
    findings: Sequence[Finding],
    sections: Mapping[str, Sequence[Section]],
    maker: PageMaker,
) -> dict[str, Opening]:
    """By page. A sentence or trend that has nothing to show is left out."""
    sources = {(page, s.data.item.name): s for page, own in sections.items() for s in own}
    checks = maker.provenance.checks
    openings: dict[str, Opening] = defaultdict(Opening)
    for finding in findings:
        opening, given, item = openings[finding.page], finding.given, finding.item
        source = sources.get((item.page, item.name)) if item else None
        if source is None:
            is_shown = False
            if given.kind == "headline":
                opening.headlines.append(Headline(given.title, "Not available", None))
        elif given.kind == "trend":
            is_shown = _add_trend(opening, finding, source, maker)
        else:
            is_shown = _add_words(opening, finding, source, maker)
        caution = checks.cautions.get(given.caution or "") if checks and is_shown else None
        if caution and caution not in opening.cautions:
            opening.cautions.append(caution)
    return dict(openings)


def _add_words(opening: Opening, finding: Finding, source: Section, maker: PageMaker) -> bool:
    given, points = finding.given, _points(finding, source, maker)
    if not points or points[-1].value is None:
        if given.kind == "headline":
            reason = "Too few to show" if points else "Not available"
            opening.headlines.append(Headline(given.title, reason, source))
        return False
    is_count = given.value_column in source.data.item.table.counts
    write = Writer(given, maker.say, is_count, maker.is_rounded)
    last, other = points[-1], point_to_compare(points, given)
    if given.kind == "sentence":
        opening.sentences.append((write.sentence(last, other), source))
    else:
        figures = (
            write.value(last),
            write.interval(last),
            write.change(last, other) if other else "",
        )
        opening.headlines.append(Headline(given.title, write.words(last), source, *figures))
    return True


def _points(finding: Finding, source: Section, maker: PageMaker) -> list[Point]:
    try:
        return points_of(source.data, finding.given, maker.say, maker.part_years)
    except SeveralRowsError:
        # A registry cannot mend a shipped finding, as where two of its countries share a name.
        if not finding.is_own:
            return []
        raise InputError(
            f"{finding.place}: a finding on {finding.given.value_column} matches several series. "
            f"Choose one by its labels: {', '.join(source.data.item.table.keys)}."
        ) from None


def _add_trend(opening: Opening, finding: Finding, source: Section, maker: PageMaker) -> bool:
    given, name = finding.given, f"Overall trend {len(opening.trends) + 1}"

    def retitled(data: Protected) -> Protected:
        unit = given.unit or data.item.unit
        item = replace(data.item, name=name, number=None, title=given.title, unit=unit, text="")
        # The source's footnote is mostly of rows that the trend leaves out.
        item = replace(item, table=replace(item.table, footnote=None))
        return replace(data, item=item, pooled=data.pooled and retitled(data.pooled))

    data = retitled(narrowed(source.data, given))
    if data.rows.empty or (given.along and data.rows[given.along].nunique() < 2):
        return False
    trend = maker.section(data, is_drawn=True)
    if is_drawn := any(view.figure.charts for view in trend.views):
        opening.trends.append((trend, source))
    return is_drawn
