"""US death rates, as CDC WONDER exports them."""

import csv
import re
from dataclasses import replace
from functools import cache
from itertools import dropwhile, takewhile
from math import inf

from eskd.base.contract import Column
from eskd.base.errors import InputError
from eskd.base.layout import project_dir
from eskd.load.rate_bands import SEXES, Band, RateReader
from eskd.load.readers import Record
from eskd.load.vocabulary import fold_code

_GROUPS = {
    "Year": "year", "Year/Month": "year",
    "Gender": "sex", "Sex": "sex",
    "Race": "race", "Single Race 6": "race",
    "Age Group": "age", "Single-Year Ages": "age",
    "Five-Year Age Groups": "age", "Ten-Year Age Groups": "age",
}  # fmt: skip
_RACES = {
    "White": "white",
    "Black or African American": "black",
    "American Indian or Alaska Native": "native_american",
    "Asian or Pacific Islander": "asian",
    "Asian": "asian",
    "Native Hawaiian or Other Pacific Islander": "pacific_islander",
    "Other Race": "other",
}
# An export that was edited is recognised too, so that it is never taken for a plain table of rates.
WONDER_HEADER = re.compile(
    r'"?Notes"?[\t,].*\bDeaths"?[\t,]"?Population\b'
    r"|(?i:(?=.*\bnotes\b)(?=.*\bdeaths\b)(?=.*\bpopulation\b)(?=.*\bcrude.rate\b).*\bcode\b)"
)
_YEAR = re.compile(r"(?P<year>\d{4})(?: \((?P<status>provisional( and partial)?)\))?")
_MEASURE = re.compile(r"Notes|Deaths|Population|(Crude|Age.Adjusted) Rate.*|% of Total.*")
_NO_NUMBER = ("Suppressed", "Not Applicable", "Not Available", "Missing")
# Query parameters that select no deaths, and those that narrow deaths and population alike.
_DISPLAY = re.compile(
    r"Title|Group By|Show .*|Calculate Rates Per|Rate Options|Standard Population"
)
_SUBPOPULATION = re.compile(
    r"Hispanic Origin|(Residence )?(States|(Census|HHS) Regions|\d{4} Urbanization)"
)
_SHIPPED_RACES = ("white", "black")
_JOINED_YEARS = 5
_REMEDY = "Export all causes of death, grouped by year, sex, age and, if you wish, race."


class WonderReader(RateReader):
    """An export of deaths and population from CDC WONDER. Its trailer says which deaths."""

    gap_remedy = "Export every age with zero values shown, in wider age groups or fewer races."

    def _read(self) -> tuple[str, list[Band]]:
        (_, header), *rest = self._fields()
        rows = list(takewhile(lambda record: record[1][0] != "---", rest))
        columns = self._groups(header)
        chosen = {"race": "all"} | self._selection(rest[len(rows) :], columns)
        if absent := {"year", "sex", "age"} - columns.keys() - chosen.keys():
            raise self._error(
                self._header_line, f"the deaths are not split by {min(absent)}. {_REMEDY}"
            )
        bands, provisional = [], set()
        for line, fields in rows:
            if fields[0] == "Total":
                self._left_out["totals"].add(line)
                continue
            row = self._named(line, header, fields)
            cell = chosen | {group: row[title] for group, title in columns.items()}
            year = _YEAR.fullmatch(cell["year"])
            if not year or cell["sex"] not in SEXES or not cell["race"]:
                raise self._error(line, f"the year, sex or race cannot be read. {_REMEDY}")
            if cell["age"] == "Not Stated":
                self._left_out["deaths at an age that is not stated"].add(line)
            elif year["status"] == "provisional and partial":
                self._left_out["a partial year, whose rates would be too low"].add(line)
            else:
                provisional |= {year["year"]} if year["status"] else set()
                sex, race = SEXES[cell["sex"]], self._race(cell["race"])
                ages, rate = self._ages(line, cell["age"]), self._rate(line, row)
                bands.append(Band(line, sex, race, int(year["year"]), *ages, rate))
        if provisional:
            self._note(f"the deaths of {', '.join(sorted(provisional))} are provisional.")
        if "race" in columns or chosen["race"] != "all":
            races = ", ".join(sorted({band.race for band in bands}))
            self._note(
                f"the rates are by race ({races}). Patients of another or unknown race have a rate "
                "only if an export of all races lies beside it in data/population_mortality/."
            )
        return "US", bands

    def _race(self, label: str) -> str:
        """A label that eskd.yml gives a code is left for that setting."""
        race = Column("race", "label")
        own = {fold_code(str(other), race) for other in self.settings.codes.get("race", {})}
        return label if fold_code(label, race) in own else _RACES.get(label, label)

    def _completed(self, run: list[Band]) -> list[Band]:
        """WONDER has no population for single ages or five-year groups from 85.

        Those ages take the shipped US rates, scaled to meet the export's over its last five years.
        """
        last = run[-1]
        shipped = _shipped_rates(last.sex, last.race, last.year)
        if last.end > max(shipped):
            return run
        end = int(last.end)
        joined = [band for band in run if band.end > end - _JOINED_YEARS]
        ratio = sum(float(band.rate) * (band.end - band.age) for band in joined) / sum(
            shipped[age] for age in range(joined[0].age, end)
        )
        if ratio == 0:
            raise self._error(
                last.line,
                f"there are too few deaths to estimate the rates from age {end}. Export ten-year "
                "age groups, which end in 85 and over.",
            )
        self._note(
            f"the export has no rates from age {end}, so those are estimated from the shipped US "
            f"life table, scaled to the export's rates at ages {joined[0].age} to {end - 1}."
        )
        older = [
            replace(last, age=age, end=age + 1, rate=f"{rate * ratio:.15f}")
            for age, rate in shipped.items()
            if age >= end
        ]
        return [*run, *older[:-1], replace(older[-1], end=inf)]

    def _fields(self) -> list[Record]:
        """From the header on. A spreadsheet may change the separator, or add empty cells."""
        lines = list(
            dropwhile(
                lambda each: not WONDER_HEADER.match(each[1]), enumerate(self.text.lines(), 1)
            )
        )
        self._header_line, titles = lines[0]
        separator = max("\t,;", key=titles.count)
        records: list[Record] = []
        for line, text in lines:
            fields = [field.strip() for field in next(csv.reader([text], delimiter=separator))]
            while fields and not fields[-1] and (not records or len(fields) > len(records[0][1])):
                fields.pop()
            records += [(line, fields)] if any(fields) else []
        if records[0][1][0] != "Notes" or not {"Deaths", "Population"} <= set(records[0][1]):
            raise self._error(
                self._header_line,
                "this looks like an export from CDC WONDER whose columns were changed. Use the "
                "file as it was downloaded.",
            )
        return records

    def _groups(self, header: list[str]) -> dict[str, str]:
        """The column of each grouping. Labels are read, since the code 1 can mean under 1."""
        columns: dict[str, str] = {}
        for title in header:
            is_code = title.endswith(" Code") and title.removesuffix(" Code") in header
            if is_code or _MEASURE.fullmatch(title):
                continue
            if title not in _GROUPS or _GROUPS[title] in columns:
                raise self._error(self._header_line, f"the deaths are split by {title}. {_REMEDY}")
            columns[_GROUPS[title]] = title
        return columns

    def _selection(self, trailer: list[Record], columns: dict[str, str]) -> dict[str, str]:
        """The one year, sex or race that the query chose in place of a grouping."""
        chosen = {}
        for line, name, value in self._parameters(trailer):
            group = _GROUPS.get(name)
            if value == "All" or _DISPLAY.fullmatch(name):
                continue
            if _SUBPOPULATION.fullmatch(name):
                self._note(f"the rates are for {name}: {value}, and serve every US patient.")
            elif group is None or (group == "year" and re.search(r"\d{4}/\d|[a-z]\.?, \d", value)):
                raise self._error(
                    line, f"the export has only some deaths ({name}: {value}). {_REMEDY}"
                )
            elif group not in columns:
                if ";" in value or group == "age":
                    raise self._error(line, f"the export pools {name}: {value}. {_REMEDY}")
                chosen[group] = value
        return chosen

    def _parameters(self, trailer: list[Record]) -> list[tuple[int, str, str]]:
        texts = [fields[0] for _, fields in trailer]
        if "Query Parameters:" not in texts:
            raise InputError(
                f"{self.name} lacks the query parameters that end an export, so it may be cut "
                "short or hold only some causes of death. Use the file as it was downloaded."
            )
        parameters: list[tuple[int, str, str]] = []
        for line, (text, *_) in trailer[texts.index("Query Parameters:") + 1 :]:
            if text == "---":
                break
            name, colon, value = text.partition(":")
            if colon or not parameters:
                parameters.append((line, name, value.strip()))
            else:  # A long value is wrapped.
                first, name, value = parameters.pop()
                parameters.append((first, name, f"{value} {text}"))
        return parameters

    def _rate(self, line: int, row: dict[str, str]) -> str:
        counts = row["Deaths"], row["Population"]
        for text in counts:
            if not text.isdecimal() and text not in _NO_NUMBER:
                raise self._error(line, f"{text!r} is not a count. Export the file again.")
        if not all(map(str.isdecimal, counts)) or int(counts[1]) == 0:
            return ""
        return f"{int(counts[0]) / int(counts[1]):.15f}"


def _shipped_rates(sex: str, race: str, year: int) -> dict[int, float]:
    """By single age, for the nearest year. Only white and black people have tables of their own."""
    tables = _life_tables("us_life_tables", f"{sex}_{race if race in _SHIPPED_RACES else 'all'}")
    if race not in _SHIPPED_RACES:
        tables = tables | _life_tables("us_recent_life_tables", sex)
    return tables[min(tables, key=lambda held: (abs(held - year), held))]


@cache
def _life_tables(seed: str, column: str) -> dict[int, dict[int, float]]:
    tables: dict[int, dict[int, float]] = {}
    with (project_dir() / "seeds" / f"{seed}.csv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            tables.setdefault(int(row["year"]), {})[int(row["age"])] = float(row[column])
    return tables
