"""What a caption states of an item's rows: their years, adjustment and reference levels."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from eskd.base.sql import Connection, has_table
from eskd.charts.wording import Wording, in_sentence, with_en_dashes
from eskd.report.caption_adjustment import adjustment_of
from eskd.report.caption_years import Calendar, read_calendar
from eskd.report.disclosure.protect import Protected


@dataclass(frozen=True)
class Captions:
    """``references`` has the reference level of each covariate, by the name of the fit's model."""

    calendar: Calendar
    references: Mapping[str, Mapping[str, str]] = field(default_factory=dict)

    def facts(self, data: Protected, say: Wording) -> str:
        """Of these rows alone, so that each view of an item has its own."""
        sentences = [
            self.calendar.years_of(data),
            adjustment_of(data, say),
            self.calendar.named_years(data),
            self._reference_levels(data, say),
        ]
        return " ".join(filter(None, sentences))

    def _reference_levels(self, data: Protected, say: Wording) -> str:
        rows, item = data.rows, data.item
        fit = self.references.get(item.table.table_name.split(".")[-1].strip('"'), {})
        levels = [f"{say(name)}: {say(level)}" for name, level in fit.items() if "term" in rows]
        if "is_reference" in rows:
            named = [name for name in ("covariate", "characteristic", "level") if name in rows]
            own = rows[rows["is_reference"].eq(True)]
            levels = list(dict.fromkeys(say.joined(own, named or item.columns("rows"))))
        parts = (with_en_dashes(level).partition(": ") for level in levels if level)
        levels = [f"{level} ({in_sentence(name)})" if level else name for name, _, level in parts]
        return f"Reference level{'s' * (len(levels) > 1)}: {'; '.join(levels)}." if levels else ""


def read_captions(connection: Connection) -> Captions:
    """A shipped fit names its reference levels in its note, and a workspace's own in a table."""
    references: dict[str, dict[str, str]] = {}
    if has_table(connection, "meta.step_notes"):
        query = "select step, message from meta.step_notes where position = 0"
        for step, message in connection.execute(query).fetchall():
            if listed := re.search(r" Reference levels: (.*)\.$", message or ""):
                pairs = re.split(r", (?=\S+ = )", listed[1])
                references[step] = dict(pair.split(" = ", 1) for pair in pairs)
    if has_table(connection, "meta.fit_references"):
        query = "select step, covariate, level from meta.fit_references order by all"
        for step, covariate, level in connection.execute(query).fetchall():
            references.setdefault(step, {})[covariate] = level
    return Captions(read_calendar(connection), references)
