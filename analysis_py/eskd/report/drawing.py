"""Drawing the pages that are protected together, and writing their downloads."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from eskd.base.sql import Connection
from eskd.charts.wording import Wording
from eskd.report.captions import read_captions
from eskd.report.catalog import Item, Page, SumTerm
from eskd.report.disclosure.policy import Policy
from eskd.report.disclosure.protect import Protected, protect
from eskd.report.downloads import ROUNDED
from eskd.report.findings.declared import Finding
from eskd.report.findings.openings import Opening, make_openings
from eskd.report.kept_pages import keep_downloads
from eskd.report.part_years import PartYears
from eskd.report.provenance import Provenance
from eskd.report.rendering import MIXED, SYNTHETIC
from eskd.report.sections import PageMaker, Section

_EMPTY_CELL = "An empty cell is not available."


@dataclass(frozen=True)
class Drawer:
    """``title`` is that of the report in ``folder``."""

    connection: Connection
    folder: Path
    title: str
    policy: Policy
    provenance: Provenance
    part_years: PartYears

    def draw(
        self,
        pages: Sequence[Page],
        items: Sequence[Item],
        sums: Sequence[SumTerm],
        findings: Sequence[Finding],
        say: Wording,
    ) -> tuple[dict[str, list[Section]], dict[str, Opening]]:
        """The sections and the opening of each page, by its name."""
        shown: dict[str, list[Protected]] = defaultdict(list)
        built = [item for item in items if not item.needs]
        years = set(map(int, self.part_years.spans))
        for data in protect(self.connection, built, self.policy, sums, years):
            shown[data.item.page].append(data)
        maker = self._maker(say)
        sections = {page.name: maker.make(page, shown[page.name]) for page in pages}
        return sections, make_openings(findings, sections, maker)

    def keep(self, pages: Sequence[Page], last: Path) -> None:
        """Take the downloads of pages that are not drawn again from the ``last`` report."""
        for page in pages:
            keep_downloads(last, self.folder, page.name, _EMPTY_CELL, self._last_note)

    @property
    def _last_note(self) -> str:
        return f"{MIXED} {_EMPTY_CELL}" if self.provenance.older_tables else _EMPTY_CELL

    def _maker(self, say: Wording) -> PageMaker:
        is_synthetic = self.provenance.is_synthetic
        marks = {"data": "synthetic"} if is_synthetic else {}
        return PageMaker(
            folder=self.folder,
            report_title=self.title,
            say=say,
            notes=[*([SYNTHETIC] if is_synthetic else []), self.policy.note, self._last_note],
            marks=marks | (ROUNDED if self.policy.is_rounded else {}),
            provenance=self.provenance,
            part_years=self.part_years,
            captions=read_captions(self.connection),
            is_rounded=self.policy.is_rounded,
        )
