"""What the downloads of death rates share: bands of age, presented as ``population_mortality``.

That table holds only the first age of each band, so a band that is absent takes the rate of the one
before. These layouts say where each band ends, and the readers check that none is absent.
"""

import re
from abc import abstractmethod
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from math import inf

from eskd.base.errors import InputError
from eskd.load.delimited import DelimitedReader
from eskd.load.readers import Record, RowsReader

# Life tables commonly end in a band of 85 and over, so a rate may run on from that age.
OPEN_AGE = 85

_AGES = re.compile(r"(?P<first>\d{1,3})(?:-(?P<last>\d{1,3})|(?P<open>\+))?(?: years?)?")
SEXES = {"Female": "female", "Females": "female", "Male": "male", "Males": "male"}


@dataclass(frozen=True)
class Band:
    """``rate`` is empty where the file gives none. ``end`` is the first age past the band."""

    line: int
    sex: str
    race: str
    year: int
    age: int
    end: float
    rate: str


class RateReader(RowsReader):
    gap_remedy: str

    def __init__(self, text: DelimitedReader) -> None:
        settings = text.settings.model_copy(update={"decimal": "."})
        super().__init__(text.connection, text.source, settings, text.is_title)
        self.text, self.notes = text, text.notes
        self._left_out: defaultdict[str, set[int]] = defaultdict(set)

    @abstractmethod
    def _read(self) -> tuple[str, list[Band]]:
        """The country, and every band of the file."""

    def _completed(self, run: list[Band]) -> list[Band]:
        """The unbroken bands of one table, with any older ones that can be estimated."""
        return run

    def header(self) -> list[str]:
        return ["country", "sex", "race", "year", "age", "rate"]

    def records(self) -> Iterator[Record]:
        return iter(self._rates)

    @cached_property
    def _rates(self) -> list[Record]:
        country, bands = self._read()
        tables = defaultdict(list)
        for band in bands:
            tables[band.sex, band.race, band.year].append(band)
        kept = [self._completed(run) for table in tables.values() if (run := self._unbroken(table))]
        if not kept:
            raise InputError(f"{self.name} holds no death rates. Download it again.")
        for reason, lines in self._left_out.items():
            self._note(f"left out {reason}: {len(lines):,} line(s), first line {min(lines)}.")
        if (youngest := max(run[0].age for run in kept)) > 0:
            self._note(f"some rates start only at age {youngest}. Younger time has no rate.")
        if (oldest := min(run[-1].end for run in kept)) < inf:
            self._note(
                f"some rates stop short of age {oldest}. Older patients take the last band's "
                "rate, which may be well below their own."
            )
        return [
            (band.line, [country, band.sex, band.race, str(band.year), str(band.age), band.rate])
            for band in sorted((band for run in kept for band in run), key=lambda band: band.line)
        ]

    def _unbroken(self, table: list[Band]) -> list[Band]:
        """The bands of one sex, race and year, from the first with a rate to the first gap."""
        table = sorted(table, key=lambda band: band.age)
        run: list[Band] = []
        for band in (band for band in table if band.rate):
            if run and band.age < run[-1].end:
                raise self._error(band.line, f"the ages overlap line {run[-1].line}. Keep one.")
            if run and band.age > run[-1].end:
                break
            run.append(band)
        end = run[-1].end if run else 0
        # Among the few who are that old, a year can pass with no death. That rate must not run on.
        while run and run[-1].age >= OPEN_AGE and float(run[-1].rate) == 0:
            self._left_out["the oldest ages, at which nobody died"].add(run.pop().line)
        if not run:
            self._left_out["years with no rate at any age"].update(band.line for band in table)
            return run
        last = run[-1]
        older = [band.line for band in table if band.age >= end]
        if last.end < OPEN_AGE:
            raise self._error(
                older[0] if older else last.line,
                f"there is no rate at age {last.end} for sex {last.sex}, race {last.race}, year "
                f"{last.year}, and a younger band's would be used for it. {self.gap_remedy}",
            )
        if older:
            self._left_out["the oldest ages, from the first with no rate"].update(older)
        if younger := [band.line for band in table if band.age < run[0].age]:
            self._left_out["the youngest ages, which have no rate"].update(younger)
        return run

    def _ages(self, line: int, label: str) -> tuple[int, float]:
        if label == "< 1 year":
            return 0, 1
        if not (ages := _AGES.fullmatch(label)):
            raise self._error(line, f"{label!r} is not an age or a band. Download the file again.")
        return int(ages["first"]), inf if ages["open"] else int(ages["last"] or ages["first"]) + 1

    def _named(self, line: int, header: list[str], fields: list[str]) -> dict[str, str]:
        if len(fields) != len(header):
            raise self._error(
                line,
                f"the row has {len(fields)} fields where the header has {len(header)}. "
                "Download the file again.",
            )
        return dict(zip(header, fields, strict=True))

    def _note(self, text: str) -> None:
        if (note := f"{self.name}: {text}") not in self.notes:
            self.notes.append(note)

    def _error(self, line: int, problem: str) -> InputError:
        return InputError(f"{self.name}, line {line}: {problem}")
