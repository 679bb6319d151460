"""What the studies' Python models share: their notes, and tables of ratios level by level."""

import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field

import pandas as pd
import pyarrow as pa

from eskd.base.errors import FitError, FitWarning
from eskd.base.notes import Note
from eskd.base.sql import Connection
from eskd.stats.result import COEFFICIENT_COLUMNS, Fit
from eskd.stats.threads import one_thread
from eskd.steps.reporting import record_notes

TEXT, KEY, COUNT, NUMBER, FLAG = pa.string(), pa.int32(), pa.int64(), pa.float64(), pa.bool_()

DAYS_IN_YEAR = 365.25

RATIO_COLUMNS = {
    "position": KEY,
    "covariate": TEXT,
    "level": TEXT,
    "is_reference": FLAG,
    "events": COUNT,
    **dict.fromkeys([*COEFFICIENT_COLUMNS[1:], "overall_p_value"], NUMBER),
}


@dataclass
class StudyStep:
    """Gathers one model's rows and notes. A fit that fails leaves a warning and no rows."""

    session: Connection
    model: str
    columns: Mapping[str, pa.DataType]
    parts: list[pd.DataFrame] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)

    @contextmanager
    def attempt(self, what: str) -> Iterator[None]:
        """What is derived from a fit needs one thread too, to keep its last digits."""
        try:
            with one_thread(), warnings.catch_warnings(action="ignore", category=FitWarning):
                yield
        except FitError as error:
            self.warn(f"{what} was not fitted. {error}")

    def warn(self, message: str) -> None:
        self.notes.append(Note(f"{self.model}: {message}"))

    def inform(self, message: str) -> None:
        self.notes.append(Note(f"{self.model}: {message}", "pass"))

    def add(self, rows: pd.DataFrame, **labels: object) -> None:
        self.parts.append(rows.assign(**labels).reindex(columns=list(self.columns)))

    def finish(self) -> pa.Table:
        schema = pa.schema(self.columns)
        tables = [pa.Table.from_pandas(part, schema, preserve_index=False) for part in self.parts]
        table = pa.concat_tables([schema.empty_table(), *tables])
        status = Note(f"{self.model}: {len(table):,} rows.", "pass", checked_rows=len(table))
        if not len(table):
            status = Note(f"{self.model}: the catalogue says what it needs.", "not_applicable")
        record_notes(self.session, self.model, [status, *dict.fromkeys(self.notes)])
        return table


def ratio_rows(fit: Fit, events: pd.Series) -> pd.DataFrame:
    """RATIO_COLUMNS for each coefficient but the intercept, and for each reference level.

    ``events`` has the events of each row of the data that was fitted.
    """
    frame, overall = fit.design.frame, fit.wald_tests().set_index("term")["p_value"]
    counted = pd.Series(events.to_numpy()[frame.index], frame.index)
    coefficients, rows = fit.coefficients.set_index("term"), []
    for term, names in fit.design.terms.items():
        if (covariate := str(term)) == "1":
            continue
        shared = {"covariate": covariate, "overall_p_value": overall[covariate]}
        levels = {name: (name, counted.sum()) for name in names}
        if covariate in fit.design.references and covariate in frame:
            by_level = counted.groupby(frame[covariate], observed=True).sum()
            levels = {f"{covariate}[T.{level}]": (level, n) for level, n in by_level.items()}
        for name, (level, count) in levels.items():
            found = coefficients.loc[name].to_dict() if name in names else {"ratio": 1.0}
            described = {"level": level, "is_reference": name not in names, "events": int(count)}
            rows.append(shared | described | found)
    return pd.DataFrame(rows).assign(position=range(len(rows))).reindex(columns=list(RATIO_COLUMNS))
