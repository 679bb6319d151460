"""Population death rates as they are downloaded, presented as ``population_mortality``.

That table holds only the first age of each band, so a band that is absent takes the rate of the one
before. These layouts say where each band ends, and the readers check that none is absent.
"""

import csv
import re
from abc import abstractmethod
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, takewhile
from math import inf

from eskd.base.errors import InputError
from eskd.load.delimited import DelimitedReader
from eskd.load.readers import Reader, Record, RowsReader

# Life tables commonly end in a band of 85 and over, so a rate may run on from that age.
_OPEN_AGE = 85

# The national populations of the Human Mortality Database, as its titles name them.
HMD_COUNTRIES = {
    "Australia": "AU", "Austria": "AT", "Belarus": "BY", "Belgium": "BE", "Bulgaria": "BG",
    "Canada": "CA", "Chile": "CL", "Croatia": "HR", "Czech Republic": "CZ", "Czechia": "CZ",
    "Denmark": "DK", "Estonia": "EE", "Finland": "FI", "France": "FR", "Germany": "DE",
    "Greece": "GR", "Hong Kong": "HK", "Hungary": "HU", "Iceland": "IS", "Ireland": "IE",
    "Israel": "IL", "Italy": "IT", "Japan": "JP", "Latvia": "LV", "Lithuania": "LT",
    "Luxembourg": "LU", "Netherlands": "NL", "New Zealand": "NZ", "Norway": "NO", "Poland": "PL",
    "Portugal": "PT", "Republic of Korea": "KR", "Russia": "RU", "Slovakia": "SK",
    "Slovenia": "SI", "Spain": "ES", "Sweden": "SE", "Switzerland": "CH", "Taiwan": "TW",
    "U.K.": "GB", "U.S.A.": "US", "Ukraine": "UA", "United Kingdom": "GB",
    "United States of America": "US",
}  # fmt: skip

_HMD_TITLE = re.compile(
    r"(?P<place>.+),\s*(?P<measure>[^,]+?)\s*\((?P<kind>period|cohort) \d+x\d+\),?\s*(?P<sex>\w*)"
)
_HMD_HEADER = re.compile(r"\s*Year\s+Age\s+(Female\s+Male|mx\s+qx)\b")
_HMD_YEARS = re.compile(r"(?P<first>\d{4})(?:-(?P<last>\d{4})|(?P<territory>[-+]))?")
_AGES = re.compile(r"(?P<first>\d{1,3})(?:-(?P<last>\d{1,3})|(?P<open>\+))?(?: years?)?")
_SEXES = {"Female": "female", "Females": "female", "Male": "male", "Males": "male"}

_WONDER_GROUPS = {
    "Year": "year", "Year/Month": "year",
    "Gender": "sex", "Sex": "sex",
    "Race": "race", "Single Race 6": "race",
    "Age Group": "age", "Single-Year Ages": "age",
    "Five-Year Age Groups": "age", "Ten-Year Age Groups": "age",
}  # fmt: skip
_WONDER_RACES = {
    "White": "white",
    "Black or African American": "black",
    "American Indian or Alaska Native": "native_american",
    "Asian or Pacific Islander": "asian",
    "Asian": "asian",
    "Other Race": "other",
}
_WONDER_HEADER = re.compile(r'"?Notes"?(?P<separator>[\t,]).*\bDeaths"?[\t,]"?Population\b')
_WONDER_YEAR = re.compile(r"(?P<year>\d{4})(?: \((?P<status>provisional( and partial)?)\))?")
_WONDER_MEASURE = re.compile(r"Notes|Deaths|Population|(Crude|Age.Adjusted) Rate.*|% of Total.*")
_WONDER_NO_NUMBER = ("Suppressed", "Not Applicable", "Not Available", "Missing")
# Query parameters that select no deaths, and those that narrow deaths and population alike.
_WONDER_DISPLAY = re.compile(
    r"Title|Group By|Show .*|Calculate Rates Per|Rate Options|Standard Population"
)
_WONDER_SUBPOPULATION = re.compile(
    r"Hispanic Origin|(Residence )?(States|(Census|HHS) Regions|\d{4} Urbanization)"
)
_WONDER_REMEDY = "Export all causes of death, grouped by year, sex, age and, if you wish, race."


@dataclass(frozen=True)
class _Band:
    """``rate`` is empty where the file gives none. ``end`` is the first age past the band."""

    line: int
    sex: str
    race: str
    year: int
    age: int
    end: float
    rate: str


def rate_reader(text: DelimitedReader) -> Reader | None:
    """The reader for a text file that is in one of these layouts."""
    top = list(islice(text.lines(), 3))
    if any(map(_HMD_HEADER.match, top)):
        return HmdReader(text)
    if top and _WONDER_HEADER.match(top[0]):
        return WonderReader(text)
    return None


class _RateReader(RowsReader):
    gap_remedy: str

    def __init__(self, text: DelimitedReader) -> None:
        settings = text.settings.model_copy(update={"decimal": "."})
        super().__init__(text.connection, text.source, settings, text.is_title)
        self.text, self.notes = text, text.notes
        self._left_out: defaultdict[str, set[int]] = defaultdict(set)

    @abstractmethod
    def _read(self) -> tuple[str, list[_Band]]:
        """The country, and every band of the file."""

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
        kept = [run for table in tables.values() if (run := self._unbroken(table))]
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

    def _unbroken(self, table: list[_Band]) -> list[_Band]:
        """The bands of one sex, race and year, from the first with a rate to the first gap."""
        table = sorted(table, key=lambda band: band.age)
        run: list[_Band] = []
        for band in (band for band in table if band.rate):
            if run and band.age < run[-1].end:
                raise self._error(band.line, f"the ages overlap line {run[-1].line}. Keep one.")
            if run and band.age > run[-1].end:
                break
            run.append(band)
        if not run:
            self._left_out["years with no rate at any age"].update(band.line for band in table)
            return run
        last = run[-1]
        older = [band.line for band in table if band.age >= last.end]
        if last.end < _OPEN_AGE:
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
        self.notes.append(f"{self.name}: {text}")

    def _error(self, line: int, problem: str) -> InputError:
        return InputError(f"{self.name}, line {line}: {problem}")


class HmdReader(_RateReader):
    """Period death rates or period life tables of the Human Mortality Database."""

    gap_remedy = "Use the whole file, or the database's life tables, which are smoothed."

    def _read(self) -> tuple[str, list[_Band]]:
        filled = ((n, text) for n, text in enumerate(self.text.lines(), 1) if text.strip())
        country, rate_columns = self._title(*next(filled))
        header_line, titles = next(filled, (1, ""))
        header, bands = titles.split(), []
        if absent := {"Year", "Age", *rate_columns} - set(header):
            raise self._error(
                header_line, f"there is no column {min(absent)}. Download the file again."
            )
        for line, text in filled:
            row = self._named(line, header, text.split())
            ages, years = self._ages(line, row["Age"]), self._years(line, row["Year"])
            for column, sex in rate_columns.items():
                rate = "" if row[column] == "." else self._rate(line, row[column])
                bands += [_Band(line, sex, "all", year, *ages, rate) for year in years]
        if len({band.line for band in bands}) * len(rate_columns) < len(bands):
            self._note("each year of a range of years takes the rate of the whole range.")
        return country, bands

    def _title(self, line: int, text: str) -> tuple[str, dict[str, str]]:
        """The country, and the sex of each column of rates."""
        title = _HMD_TITLE.match(text.strip())
        if not title:
            raise self._error(
                line, "the title that names the country and the measure is missing. Put it back."
            )
        if title["kind"] != "period" or title["measure"] not in ("Death rates", "Life tables"):
            raise self._error(
                line,
                f"this is a table of {title['measure']} by {title['kind']}. Download period death "
                "rates (Mx_1x1.txt), or period life tables (fltper_1x1.txt and mltper_1x1.txt).",
            )
        place = title["place"]
        national = re.sub(r"^The |,? \(?Total Population\)?$", "", place, flags=re.IGNORECASE)
        known = HMD_COUNTRIES | self.settings.countries
        if not (country := known.get(place) or known.get(national)):
            raise self._error(
                line,
                f"{place!r} is not a known country. Give the code that its patients have, with "
                f'`countries: {{"{place}": "XX"}}` under `tables: population_mortality:` in '
                "eskd.yml.",
            )
        if title["measure"] == "Death rates":
            return country, {"Female": "female", "Male": "male"}
        if title["sex"] not in _SEXES:
            raise self._error(
                line, "this life table is not of one sex. Use the files fltper and mltper."
            )
        return country, {"mx": _SEXES[title["sex"]]}

    def _years(self, line: int, label: str) -> range:
        years = _HMD_YEARS.fullmatch(label)
        if not years or (years["last"] or years["first"]) < years["first"]:
            raise self._error(line, f"{label!r} is not a year or a range. Download the file again.")
        if years["territory"] == "-":
            self._left_out["the old territory (-) in a year when it changed (+)"].add(line)
            return range(0)
        return range(int(years["first"]), int(years["last"] or years["first"]) + 1)

    def _rate(self, line: int, text: str) -> str:
        # Rejecting only the row would leave a gap for a younger band to fill.
        if not re.fullmatch(r"\d+(\.\d+)?", text):
            raise self._error(line, f"{text!r} is not a rate. Download the file again.")
        return text


class WonderReader(_RateReader):
    """An export of deaths and population from CDC WONDER. Its trailer says which deaths."""

    gap_remedy = "Export every age with zero values shown, in wider age groups or fewer races."

    def _read(self) -> tuple[str, list[_Band]]:
        (_, header), *rest = self._fields()
        rows = list(takewhile(lambda record: record[1][0] != "---", rest))
        columns = self._groups(header)
        chosen = {"race": "all"} | self._selection(rest[len(rows) :], columns)
        if absent := {"year", "sex", "age"} - columns.keys() - chosen.keys():
            raise self._error(1, f"the deaths are not split by {min(absent)}. {_WONDER_REMEDY}")
        bands, provisional = [], set()
        for line, fields in rows:
            if fields[0] == "Total":
                self._left_out["totals"].add(line)
                continue
            row = self._named(line, header, fields)
            cell = chosen | {group: row[title] for group, title in columns.items()}
            year = _WONDER_YEAR.fullmatch(cell["year"])
            if not year or cell["sex"] not in _SEXES or not cell["race"]:
                raise self._error(line, f"the year, sex or race cannot be read. {_WONDER_REMEDY}")
            if cell["age"] == "Not Stated":
                self._left_out["deaths at an age that is not stated"].add(line)
            elif year["status"] == "provisional and partial":
                self._left_out["a partial year, whose rates would be too low"].add(line)
            else:
                provisional |= {year["year"]} if year["status"] else set()
                sex, race = _SEXES[cell["sex"]], _WONDER_RACES.get(cell["race"], cell["race"])
                ages, rate = self._ages(line, cell["age"]), self._rate(line, row)
                bands.append(_Band(line, sex, race, int(year["year"]), *ages, rate))
        if provisional:
            self._note(f"the deaths of {', '.join(sorted(provisional))} are provisional.")
        if "race" in columns or chosen["race"] != "all":
            self._note(
                "the rates are by race. Patients of another or unknown race have a rate only if an "
                "export of all races lies beside it in data/population_mortality/."
            )
        return "US", bands

    def _fields(self) -> list[Record]:
        separator = "\t" if "\t" in next(self.text.lines()) else ","
        records = []
        for line, text in enumerate(self.text.lines(), 1):
            fields = [field.strip() for field in next(csv.reader([text], delimiter=separator))]
            records += [(line, fields)] if any(fields) else []
        return records

    def _groups(self, header: list[str]) -> dict[str, str]:
        """The column of each grouping. Labels are read, since the code 1 can mean under 1."""
        columns: dict[str, str] = {}
        for title in header:
            is_code = title.endswith(" Code") and title.removesuffix(" Code") in header
            if is_code or _WONDER_MEASURE.fullmatch(title):
                continue
            if title not in _WONDER_GROUPS or _WONDER_GROUPS[title] in columns:
                raise self._error(1, f"the deaths are split by {title}. {_WONDER_REMEDY}")
            columns[_WONDER_GROUPS[title]] = title
        return columns

    def _selection(self, trailer: list[Record], columns: dict[str, str]) -> dict[str, str]:
        """The one year, sex or race that the query chose in place of a grouping."""
        chosen = {}
        for line, name, value in self._parameters(trailer):
            group = _WONDER_GROUPS.get(name)
            if value == "All" or _WONDER_DISPLAY.fullmatch(name):
                continue
            if _WONDER_SUBPOPULATION.fullmatch(name):
                self._note(f"the rates are for {name}: {value}, and serve every US patient.")
            elif group is None or (group == "year" and re.search(r"\d{4}/\d|[a-z]\.?, \d", value)):
                raise self._error(
                    line, f"the export has only some deaths ({name}: {value}). {_WONDER_REMEDY}"
                )
            elif group not in columns:
                if ";" in value or group == "age":
                    raise self._error(line, f"the export pools {name}: {value}. {_WONDER_REMEDY}")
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
            if not text.isdecimal() and text not in _WONDER_NO_NUMBER:
                raise self._error(line, f"{text!r} is not a count. Export the file again.")
        if not all(map(str.isdecimal, counts)) or int(counts[1]) == 0:
            return ""
        return f"{int(counts[0]) / int(counts[1]):.15f}"
