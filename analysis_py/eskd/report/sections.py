"""A page's items: as the page shows them, and as its downloads."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from eskd.report.disclosure.protect import Protected
from eskd.report.downloads import write_csv, write_workbook
from eskd.report.figure import Figure, make_figure
from eskd.report.grid import Grid, make_grid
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
    is_synthetic: bool

    def make(self, page: dict[str, Any], items: Sequence[Protected]) -> list[Section]:
        """Write the page's downloads, and draw its sections."""
        say = self.say
        write_workbook(self.folder / f"{page['page']}.xlsx", page["title"], items, self.notes, say)
        sections = [
            Section(data, Figure([]), None)
            if page["is_reference"]
            else Section(data, make_figure(data, say), make_grid(data, say))
            for data in items
        ]
        for section in sections:
            write_csv(self.folder / section.csv, section.data, is_synthetic=self.is_synthetic)
        return sections
