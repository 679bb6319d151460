"""Death rates of the Human Mortality Database, and of national databases in its layout."""

import re

from eskd.load.rate_bands import SEXES, Band, RateReader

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

_TITLE = re.compile(
    r"(?P<place>.+),\s*(?P<measure>[^,]+?)\s*\((?P<kind>period|cohort) \d+x\d+\),?\s*(?P<sex>\w*)",
    re.IGNORECASE,
)
HMD_HEADER = re.compile(r"\s*Year\s+Age\s+(Female\s+Male|mx\s+qx)\b")
_YEARS = re.compile(r"(?P<first>\d{4})(?:-(?P<last>\d{4})|(?P<territory>[-+]))?")


class HmdReader(RateReader):
    """Period death rates or period life tables of the Human Mortality Database."""

    gap_remedy = "Use the whole file, or the database's life tables, which are smoothed."

    def _read(self) -> tuple[str, list[Band]]:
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
                bands += [Band(line, sex, "all", year, *ages, rate) for year in years]
        if len({band.line for band in bands}) * len(rate_columns) < len(bands):
            self._note("each year of a range of years takes the rate of the whole range.")
        return country, bands

    def _title(self, line: int, text: str) -> tuple[str, dict[str, str]]:
        """The country, and the sex of each column of rates."""
        title = _TITLE.match(text.strip())
        if not title:
            raise self._error(
                line, "the title that names the country and the measure is missing. Put it back."
            )
        measure = title["measure"].lower()
        if title["kind"].lower() != "period" or measure not in ("death rates", "life tables"):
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
        if measure == "death rates":
            return country, {"Female": "female", "Male": "male"}
        if (sex := title["sex"].title()) not in SEXES:
            raise self._error(
                line, "this life table is not of one sex. Use the files fltper and mltper."
            )
        return country, {"mx": SEXES[sex]}

    def _years(self, line: int, label: str) -> range:
        years = _YEARS.fullmatch(label)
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
