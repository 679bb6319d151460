"""A page's items: as the page shows them, and as its downloads."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from eskd.charts.figure import Figure
from eskd.charts.wording import Wording
from eskd.report.captions import Captions
from eskd.report.catalog import Page
from eskd.report.disclosure.protect import Protected
from eskd.report.downloads import NOT_REBUILT, write_csv, write_workbook
from eskd.report.figure import make_figure
from eskd.report.grid import make_grid
from eskd.report.navigation import anchor_of
from eskd.report.part_years import PartYears
from eskd.report.provenance import Provenance
from eskd.report.tabulation.parts import Grid
from eskd.report.views import Shown, pooling_note, shown_parts


@dataclass(frozen=True)
class View:
    """Some rows of an item, as a figure and a table. ``notes`` say how they were chosen."""

    data: Protected
    figure: Figure
    grid: Grid | None
    notes: list[str]
    facts: str

    @property
    def has_hidden(self) -> bool:
        return bool(self.data.hidden.any(axis=None))


@dataclass(frozen=True)
class Section:
    """One item as a page shows it. ``part_years`` is the note on those that it has."""

    data: Protected
    views: list[View]
    part_years: str

    @property
    def anchor(self) -> str:
        return anchor_of(self.data.item.name)

    @property
    def csv(self) -> str:
        return f"csv/{self.data.item.page}-{self.anchor}.csv"

    @property
    def pooled_csv(self) -> str | None:
        return self.csv.removesuffix(".csv") + "--pooled.csv" if self.data.pooled else None


@dataclass(frozen=True)
class PageMaker:
    """``notes`` go on every sheet of a workbook, and ``marks`` on every row of a CSV file."""

    folder: Path
    report_title: str
    say: Wording
    notes: Sequence[str]
    marks: Mapping[str, str]
    provenance: Provenance
    part_years: PartYears
    captions: Captions
    is_rounded: bool

    def make(self, page: Page, items: Sequence[Protected]) -> list[Section]:
        """Write the page's downloads, and draw its sections."""
        sections = [self.section(data, is_drawn=not page.is_reference) for data in items]
        sheets = [(section.data.without_gaps(), section.part_years) for section in sections]
        # The pooled tables come last, so that every other sheet keeps its number.
        sheets += [(data.pooled, pooling_note(data.pooled.item)) for data in items if data.pooled]
        title = f"{self.report_title}: {page.title}"
        path = self.folder / f"{page.name}.xlsx"
        write_workbook(path, title, sheets, self.notes, self.say, self.is_rounded)
        for section in sections:
            marks = dict(self.marks)
            if section.data.item.table.table_name in self.provenance.older_tables:
                marks |= NOT_REBUILT
            write_csv(self.folder / section.csv, section.data.without_gaps(), marks)
            if section.data.pooled and section.pooled_csv:
                write_csv(self.folder / section.pooled_csv, section.data.pooled, marks)
        return sections

    def section(self, data: Protected, is_drawn: bool) -> Section:
        views = [self._view(part, data, is_drawn) for part in shown_parts(data, self.say)]
        return Section(data, views, self.part_years.note(data))

    def _view(self, part: Shown, whole: Protected, is_drawn: bool) -> View:
        data, figure = part.data, Figure([])
        if part.is_empty:
            return View(data, figure, None, part.notes, self.captions.facts(data, self.say))
        if is_drawn:
            figure = make_figure(
                data, self.say, self.part_years.paler(data), whole, self.is_rounded
            )
        rows = self.part_years.labelled(whole.source_of(data).without_gaps())
        grid = make_grid(rows, self.say, data.rows.index)
        return View(data, figure, grid, part.notes, self.captions.facts(data, self.say))
