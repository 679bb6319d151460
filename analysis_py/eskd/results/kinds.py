"""What an estimator's table is, which its columns tell. kinds.yml has the list."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from eskd.charts.figure import KINDS
from eskd.charts.wording import Wording, in_sentence

ROLES = ("labels", "notes", "counts", "guards", "estimates")
GROUPS = ("series", "rows", "panel")
COLUMN_OPTIONS = ("x", "y", *GROUPS, "points")
# Numbers in any other column may be counts, and so cannot be taken for the names of groups.
NUMBERED_GROUPS = ("stratum", "year")
FROM_ORIGIN, POSITION = "is_from_origin", "eskd_position"


@dataclass(frozen=True)
class Kind:
    """kinds.yml describes each field."""

    name: str
    known_by: Sequence[str]
    report: Mapping[str, Any]
    rows: str = "select * from {}"
    ordered: bool = False
    stated: Mapping[str, str] = field(default_factory=dict)
    start: int | None = None

    @property
    def chart(self) -> str:
        return str(self.report["layout"]["chart"])

    @property
    def value(self) -> str:
        """The column that is drawn."""
        return str(self.report["layout"][KINDS[self.chart].role])

    @property
    def columns(self) -> set[str]:
        named = (name for role in (*ROLES, "left_out") for name in self.report.get(role, ()))
        return {*named, *self.known_by, FROM_ORIGIN, POSITION}

    def held(self, role: str, columns: Collection[str]) -> list[str]:
        return [name for name in self.report.get(role, ()) if name in columns]

    def source(self, table: str) -> str:
        """SQL for the rows to show, which can follow ``from``."""
        numbered = f"(select *, row_number() over () as {POSITION} from {table})"
        return f"({self.rows.replace('{}', numbered if self.ordered else table)})"

    def unit(self, constants: Mapping[str, Any]) -> str:
        """``constants`` are the columns that have one value, such as a horizon, with that value."""
        facts = [
            words.replace("{}", _in_words(constants[name]))
            for name, words in self.stated.items()
            if name in constants
        ]
        return ", ".join([self.report["unit"], *facts])

    def layout(
        self, labels: Sequence[str], columns: Collection[str], given: Mapping[str, str]
    ) -> dict[str, str]:
        """The ``given`` options over the kind's own, with a place for each of the ``labels``.

        Only ``columns`` can be drawn.
        """
        chart = given.get("chart") or self.chart
        role, places = KINDS[chart].role, KINDS[chart].places
        own = {name: option_text(value) for name, value in self.report["layout"].items()}
        own.pop(KINDS[self.chart].role)
        taken = ",".join(given.values()).split(",")
        for option in own.keys() & {*KINDS[self.chart].places, "panel", "points"}:
            names = list(filter(None, own[option].split(",")))
            kept = [name for name in names if name in columns and name not in taken]
            own[option] = ",".join(kept)
            if (names and not kept) or option not in (*places, "panel", "points"):
                del own[option]
        options = own | {role: self.value} | dict(given) | {"chart": chart}
        placed = ",".join(options.get(place, "") for place in (*places, "panel")).split(",")
        along = ["day"] * (places[:1] == ("series",))
        waiting = [name for name in labels if name not in (*placed, *along)]
        for place in (place for place in places[:-1] if place not in options and waiting):
            options[place] = waiting.pop(0)
        if waiting and places:
            options[places[-1]] = ",".join(filter(None, [options.get(places[-1]), *waiting]))
        return options


@cache
def kinds() -> dict[str, Kind]:
    listed = yaml.safe_load(Path(__file__).with_suffix(".yml").read_bytes())
    return {name: Kind(name, **fields) for name, fields in listed.items()}


def kind_of(columns: Collection[str]) -> Kind | None:
    return next((kind for kind in kinds().values() if {*kind.known_by} <= {*columns}), None)


def _in_words(value: Any) -> str:
    """A semicolon would part a unit in two."""
    words = f"{value:.10g}" if isinstance(value, float) else in_sentence(Wording({})(value))
    return words.replace(";", ",")


def option_text(value: bool | int | str | Sequence[str]) -> str:
    """An option in the form that the catalogues hold."""
    if isinstance(value, bool):
        return "yes" if value else ""
    return str(value) if isinstance(value, int | str) else ",".join(value)
