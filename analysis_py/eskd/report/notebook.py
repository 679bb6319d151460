"""The report's protection of small counts, for a table in a notebook."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import duckdb
import pandas as pd

from eskd.base.errors import ModelError
from eskd.base.sql import offline_config
from eskd.charts.labels import HIDDEN
from eskd.report.catalog import Item, Layout, relations_text
from eskd.report.disclosure import protect as disclosure
from eskd.report.disclosure.policy import Policy
from eskd.report.views import pooling_note
from eskd.stats.frames import Data, as_frame, column_names, require_columns

Names = str | Sequence[str]


@dataclass(frozen=True, repr=False)
class ProtectedTable:
    """``rows`` is null wherever ``hidden``, which has the same shape, is true.

    ``pooled`` is the table in pooled years or wider age bands, if over a quarter of a series is
    hidden and pooling helps. ``note`` is the footnote to publish with it. ``from_counts`` names
    the estimates that were found to follow from counts. Any other is taken to come from a model.
    """

    rows: pd.DataFrame
    hidden: pd.DataFrame
    note: str
    from_counts: tuple[str, ...]
    pooled: "ProtectedTable | None" = None

    def marked(self) -> pd.DataFrame:
        """The rows with an asterisk in each hidden cell, to print or to save."""
        return self.rows.astype(object).mask(self.hidden, HIDDEN)

    def __repr__(self) -> str:
        return f"{self.marked()!r}\n{self.note}"

    def _repr_html_(self) -> str:
        return str(self.marked().style.format(escape="html").set_caption(self.note).to_html())


def protect(
    data: Data,
    *,
    counts: Names = (),
    labels: Names = (),
    estimates: Names = (),
    guards: Names = (),
    sums_over: Names | None = None,
    parts: Mapping[str, Names] | None = None,
    rests_on: Mapping[str, Names] | None = None,
    method: Literal["rounded", "exact"] = "rounded",
    hide_counts_up_to: int = 10,
) -> ProtectedTable:
    """Hide a table's small counts as the report does, with all that would give them back.

    Parameters
    ----------
    data
        A pandas frame, an Arrow table or a DuckDB relation, with one row per group.
    counts, labels, estimates, guards
        The columns' roles. ``guards`` are counts on which the estimates rest, and are not returned.
        Text and ``year`` are labels, and fractions are estimates, unless they are named here.
        Whole numbers must be given a role. An interval follows its estimate, and has ``lower`` in
        the name of its first end.
    sums_over
        The labels over which the counts add up. The value ``all`` is a total. By default they are
        all the labels, but only ``year`` or an age group that is named here is pooled.
    parts, rests_on
        Counts that are part of another, as ``{"patients": ["deaths"]}``, and estimates that rest on
        one count only, as ``{"patients": ["mean_age"]}``.
    method
        ``rounded`` rounds counts to the nearest 5, and works out crude rates, shares and their
        intervals again. ``exact`` hides further counts, so that no total gives back a small one.

    Raises
    ------
    ModelError
        If a column is unknown or has no role, a count is not a whole number, or rows are patients.

    References
    ----------
    Rounding follows OpenSAFELY's practice: hide small counts, round the others to 5, and derive
    ratios from the rounded counts.

    Examples
    --------
    >>> table = pd.DataFrame({"sex": ["female", "male"], "deaths": [7, 43], "years": [50.5, 200.0]})
    >>> table["rate"] = 100 * table.deaths / table.years
    >>> protect(table, counts="deaths").marked()
          sex deaths  years  rate
    0  female      *      *     *
    1    male     45  200.0  22.5
    """
    if method not in ("rounded", "exact"):
        raise ModelError(f"There is no method {method!r}. Use 'rounded' or 'exact'.")
    if type(hide_counts_up_to) is not int or hide_counts_up_to < 0:
        raise ModelError("hide_counts_up_to must be a whole number from 0.")
    policy, rows = Policy(hide_counts_up_to, method), _frame(data)
    given = {"keys": labels, "counts": counts, "estimates": estimates, "guards": guards}
    roles = _roles(rows, {role: _listed(names) for role, names in given.items()})
    wholes, bases = ({k: _listed(v) for k, v in (own or {}).items()} for own in (parts, rests_on))
    additive = roles["keys"] if sums_over is None else _listed(sums_over)
    require_columns(additive, list(roles["keys"]))
    counted = [*wholes, *bases, *(name for own in wholes.values() for name in own)]
    require_columns(counted, [*roles["counts"], *roles["guards"]])
    require_columns([name for own in bases.values() for name in own], list(roles["estimates"]))
    layout = Layout(
        "given",
        keys=roles["keys"],
        counts=roles["counts"],
        guards=roles["guards"],
        estimates=roles["estimates"],
        order_by=("position_given",),
        sums_over=additive,
        parts=relations_text(wholes),
        rests_on=relations_text(bases),
    )
    options = {"pool": "none"} if sums_over is None else {}
    with duckdb.connect(config=offline_config()) as connection:
        connection.register("given", rows.assign(position_given=range(len(rows))))
        item = Item("", "", "", "", None, None, None, layout, options)
        (result,) = disclosure.protect(connection, [item], policy)
    return _result(result, [name for name in rows if name in result.rows], policy)


def _result(data: disclosure.Protected, columns: list[str], policy: Policy) -> ProtectedTable:
    note = f"{pooling_note(data.item)} {policy.note}".strip()
    pooled = _result(data.pooled, columns, policy) if data.pooled else None
    return ProtectedTable(data.rows[columns], data.hidden[columns], note, data.from_counts, pooled)


def _listed(names: Names) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(names)


def _frame(data: Data) -> pd.DataFrame:
    """A named index, as groupby leaves, holds labels."""
    columns = column_names(data)
    require_columns(columns, columns)
    if not all(isinstance(name, str) for name in columns):
        raise ModelError("Every column needs a name of text. Rename those that have none.")
    if isinstance(data, pd.DataFrame):
        return data.reset_index(drop=not any(data.index.names))
    return as_frame(data if isinstance(data, duckdb.DuckDBPyRelation) else duckdb.from_arrow(data))


def _roles(rows: pd.DataFrame, given: dict[str, tuple[str, ...]]) -> dict[str, tuple[str, ...]]:
    named = [name for names in given.values() for name in names]
    require_columns(named, list(rows))
    if "patient_id" in rows.columns.str.lower():
        raise ModelError("The table has patients' ids. Sum the patients into groups first.")
    for name in (name for name in named if named.count(name) > 1):
        raise ModelError(f"The column {name} has two roles. Keep one.")
    if not (given["counts"] or given["guards"]):
        raise ModelError("Name the columns that count people or events, as in counts=['deaths'].")
    numbers = rows.select_dtypes("number").astype(float)
    is_whole = ((numbers.fillna(0) % 1 == 0) & ~(numbers < 0)).all()
    for name in (*given["counts"], *given["guards"], *given["estimates"]):
        if name not in numbers or not (is_whole[name] or name in given["estimates"]):
            kind = "numbers" if name in given["estimates"] else "whole numbers from 0"
            raise ModelError(f"{name} must hold {kind}. Give it another role, or change it.")
    rest = [name for name in rows if name not in named]
    labels = [name for name in rest if name not in numbers or name == "year"]
    for name in (name for name in rest if name not in labels and is_whole[name]):
        raise ModelError(
            f"{name} holds whole numbers, which may be counts. List it among the counts, labels "
            "or estimates, or leave it out of the table."
        )
    keys = (*given["keys"], *labels)
    if len(rows) > 1 and (not keys or rows.duplicated(list(keys)).any()):
        raise ModelError("Some rows have the same labels. Add the column that tells them apart.")
    others = (*keys, *given["counts"], *given["guards"])
    return given | {"keys": keys, "estimates": tuple(name for name in rows if name not in others)}
