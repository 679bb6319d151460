"""A page's items: as the page shows them, and as its downloads."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from eskd.report.baseline_grid import baseline_grid
from eskd.report.catalog import Page
from eskd.report.disclosure.protect import Protected
from eskd.report.downloads import NOT_REBUILT, write_csv, write_workbook
from eskd.report.figure import Figure, make_figure
from eskd.report.grid import Grid, make_grid
from eskd.report.provenance import Provenance
from eskd.report.wording import Wording


@dataclass(frozen=True)
class Section:
    """One item as a page shows it."""

    data: Protected
    figure: Figure
    grid: Grid | None

    @property
    def anchor(self) -> str:
        return re.sub(r"\W+", "-", self.data.item.name.lower()).strip("-")

    @property
    def csv(self) -> str:
        return f"csv/{self.data.item.page}-{self.anchor}.csv"

    @property
    def has_hidden(self) -> bool:
        return bool(self.data.hidden.any(axis=None))


@dataclass(frozen=True)
class PageMaker:
    """``notes`` go on every sheet of a workbook."""

    folder: Path
    say: Wording
    notes: Sequence[str]
    provenance: Provenance

    def make(self, page: Page, items: Sequence[Protected]) -> list[Section]:
        """Write the page's downloads, and draw its sections."""
        write_workbook(self.folder / f"{page.name}.xlsx", page.title, items, self.notes, self.say)
        sections = [
            Section(data, Figure([]), None) if page.is_reference else self._draw(data)
            for data in items
        ]
        for section in sections:
            marks = {"data": "synthetic"} if self.provenance.is_synthetic else {}
            if section.data.item.table.table_name in self.provenance.older_tables:
                marks |= NOT_REBUILT
            write_csv(self.folder / section.csv, section.data, marks)
        return sections

    def _draw(self, data: Protected) -> Section:
        grid = baseline_grid if data.item.table.shape == "baseline" else make_grid
        return Section(data, make_figure(data, self.say), grid(data, self.say))
