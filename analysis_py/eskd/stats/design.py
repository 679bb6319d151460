"""From a formula and data to the columns of a model, saying what was left out on the way."""

import warnings
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from formulaic import ModelSpec, SimpleFormula
from formulaic.errors import DataMismatchWarning, FormulaicError
from formulaic.parser.types import Factor, Term

from eskd.base.errors import FitError, ModelError
from eskd.stats.formulas.evaluation import States, evaluate, leaves_gaps, missing_rows
from eskd.stats.formulas.terms import Parsed, parse
from eskd.stats.frames import (
    Data,
    Flags,
    Floats,
    column_names,
    is_number,
    not_numbers,
    refuse,
    row_labels,
    take_columns,
)

INTERCEPT = "Intercept"

_PROBE_ROWS = 50


@dataclass(frozen=True)
class Design:
    """``frame`` has the rows that were kept, and ``columns`` their value for each coefficient."""

    formula: str
    variables: list[str]
    frame: pd.DataFrame
    columns: dict[str, Floats]
    terms: dict[Term, list[str]]
    references: dict[str, str]
    notes: list[str]
    spec: ModelSpec
    labels: pd.Index
    parsed: Parsed
    states: States

    @property
    def names(self) -> list[str]:
        return list(self.columns)

    def variables_of(self, names: Iterable[str]) -> list[str]:
        """The data's columns behind these coefficients."""
        wanted = set(names)
        terms = [term for term, held in self.terms.items() if wanted.intersection(held)]
        return self.parsed.variables_of(terms)

    def column_for(self, role: str, given: str | None) -> str | None:
        """The one column named by the argument, or by ``cluster()`` or ``offset()``."""
        names = {*self.parsed.roles.get(role, ()), *([given] if given else [])}
        if len(names) > 1:
            raise ModelError(
                f"There is more than one {role}: {', '.join(sorted(names))}. Keep one."
            )
        return next(iter(names), None)

    def encode(self, data: Data) -> Floats:
        """The model's columns for new rows, with the levels and transforms of the fitted ones."""
        frame = take_columns(data, self.variables)
        for name in self.variables:
            if name not in self.parsed.may_be_missing:
                refuse(frame[name].isna(), f"a missing {name}. Fill it in or filter it out.")
            frame[name] = _as_fitted(frame[name], self.frame[name].dtype)
        # Some fitted rows go along. A term that changes them depends on the other rows it is given.
        probes = np.linspace(0, len(self.frame) - 1, _PROBE_ROWS).astype(int)
        both = pd.concat([self.frame[self.variables].iloc[probes], frame], ignore_index=True)
        values = _evaluate(self.parsed, both, self.states)
        for label, value in values.items():
            refuse(missing_rows(value), f"no value of {label}. Check its covariates.")
        spec, matrix = _encode(self.spec, both, values, self.formula)
        encoded = dict(zip(spec.column_names, matrix[_PROBE_ROWS:].T, strict=True))
        for name, again in zip(spec.column_names, matrix[:_PROBE_ROWS].T, strict=True):
            if name in self.columns and not np.allclose(
                again, self.columns[name][probes], 1e-9, 1e-12
            ):
                raise ModelError(
                    f"The term {name} depends on the whole column, so it means something else for "
                    "new rows. Use center(), scale() or a fixed number in it."
                )
        columns = [encoded[name] if name in encoded else frame[name] for name in self.names]
        rows: Floats = np.array(columns, dtype=np.float64).reshape(len(columns), len(frame)).T
        refuse(~np.isfinite(rows).all(axis=1), "no finite value of a term. Check its covariates.")
        return rows


def formula_columns(formula: str, available: list[str]) -> list[str]:
    """The columns that a formula uses. Raises ModelError if one is not available."""
    parsed = parse(formula, available)
    return list(dict.fromkeys([*parsed.variables, *parsed.role_columns]))


def make_design(
    data: Data,
    formula: str,
    other_columns: Iterable[str | None],
    *,
    intercept: bool,
    roles: Collection[str] = (),
) -> Design:
    """Rows with a missing covariate are left out, with a note.

    Without ``intercept`` its column is dropped, but each factor still has a reference level.
    ``roles`` are those of ``strata``, ``cluster`` and ``offset`` that the formula may hold.
    """
    parsed = parse(formula, column_names(data), roles)
    variables, others = parsed.variables, [name for name in other_columns if name is not None]
    frame = take_columns(data, [*variables, *parsed.role_columns, *others])
    if not len(frame):
        raise FitError("The data has no rows.")
    notes = list(parsed.notes)
    states: States = {}
    for name in variables:
        frame[name] = _as_covariate(frame[name])
    frame, values = _usable_rows(frame, parsed, states, notes)

    # formulaic copies each column several times, so numbers that need no encoding go round it.
    uses = Counter(factor.expr for term in parsed.terms for factor in term.factors)
    encoded = [term for term in parsed.terms if not _is_plain(term, parsed, frame, uses)]
    spec = ModelSpec(SimpleFormula(map(_looked_up, encoded)), na_action="ignore")
    spec, matrix = _encode(spec, frame, values, formula)
    columns: dict[str, Floats] = {}
    terms = {}
    for term in parsed.terms:
        if term in encoded:
            held = {spec.column_names[i]: matrix[:, i] for i in spec.term_indices[term]}
        else:
            held = {term.factors[0].expr: frame[term.factors[0].expr].to_numpy(dtype=np.float64)}
        if not held:
            notes.append(f"{term} has only one level, so it has no coefficient.")
        if intercept or str(term) != "1":
            for name in held.keys() & columns.keys():
                raise ModelError(f"Two coefficients would be named {name}. Rename that column.")
            columns |= held
            terms[term] = list(held)
    for name, column in columns.items():
        refuse(~np.isfinite(column), f"no finite value of {name}. Change the formula or the data.")
    references, labels = _references(spec), row_labels(data, frame.index)
    return Design(
        formula, variables, frame, columns, terms, references, notes, spec, labels, parsed, states
    )


def _as_covariate(column: pd.Series) -> pd.Series:
    """Numbers, or levels in alphabetical order unless the type is ordered."""
    if isinstance(column.dtype, pd.CategoricalDtype):
        levels = column.cat.categories
        if column.cat.ordered:
            return column
        is_mixed = levels.inferred_type.startswith("mixed")
        return column.cat.reorder_categories(sorted(levels, key=str if is_mixed else None))
    if is_number(column):
        if isinstance(column.dtype, np.dtype) and column.dtype.kind in "bf":
            return column
        is_whole = pd.api.types.is_integer_dtype(column) and not column.hasnans
        if is_whole and not (column.dtype.kind == "u" and column.max() > np.iinfo(np.int64).max):
            return column.astype("int64")
        return pd.Series(column.to_numpy(np.float64, na_value=np.nan), column.index)
    if pd.api.types.infer_dtype(column, skipna=True) != "string":
        raise ModelError(
            f"The column {column.name} holds neither numbers nor text alone, but "
            f"{not_numbers(column)}"
        )
    return column.astype("category")


def _as_fitted(column: pd.Series, fitted: Any) -> pd.Series:
    """A covariate of new rows, in a type that can stand beside the fitted one."""
    name, column = column.name, _as_covariate(column)
    if isinstance(fitted, pd.CategoricalDtype):
        known = ", ".join(map(str, fitted.categories))
        is_new = column.notna() & ~column.isin(fitted.categories)
        refuse(is_new, f"a {name} that is not one of {known}.")
        return column.astype(object).astype(fitted)
    if not is_number(column):
        raise ModelError(f"The column {name} must hold numbers, as it did in the fit.")
    if fitted.kind == "b" and column.isin([0, 1]).all():
        return column.astype(bool)
    return column.astype(fitted) if column.dtype.kind == "b" else column


def _usable_rows(
    frame: pd.DataFrame, parsed: Parsed, states: States, notes: list[str]
) -> tuple[pd.DataFrame, dict[str, Any]]:
    """The rows in which every term has a value, and the values of the expressions in them."""
    excused = parsed.may_be_missing
    needed = [*(name for name in parsed.variables if name not in excused), *parsed.role_columns]
    gaps = {name: frame[name].isna().to_numpy() for name in needed}
    frame = _complete_rows(frame, gaps, parsed.variables, notes)
    values = _evaluate(parsed, frame, states)

    gaps = {label: missing_rows(value) for label, value in values.items()}
    for label, missing in gaps.items():
        if not leaves_gaps(parsed.factors[label]):
            refuse(missing, f"no finite value of {label}. Change the formula or the data.")
    if any(missing.any() for missing in gaps.values()):
        frame = _complete_rows(frame, gaps, parsed.variables, notes)
        values = _evaluate(parsed, frame, states)
    for label, value in values.items():
        if type(value) is pd.Series and isinstance(value.dtype, pd.CategoricalDtype):
            values[label] = _without_empty_levels(value.rename(label), notes)
    return frame, values


def _evaluate(parsed: Parsed, frame: pd.DataFrame, states: States) -> dict[str, Any]:
    return {
        label: evaluate(node, frame, states)
        for label, node in parsed.factors.items()
        if node.kind != "column"
    }


def _complete_rows(
    frame: pd.DataFrame, gaps: dict[str, Flags], variables: list[str], notes: list[str]
) -> pd.DataFrame:
    """The rows without gaps, and the variables without the levels that then have no rows."""
    gaps = {name: missing for name, missing in gaps.items() if missing.any()}
    if gaps:
        counts = ", ".join(f"{name} ({missing.sum():,})" for name, missing in gaps.items())
        incomplete = np.any(list(gaps.values()), axis=0)
        if incomplete.all():
            raise FitError(f"Every row has a missing value: {counts}.")
        notes.append(
            f"{incomplete.sum():,} of {len(frame):,} rows are left out for missing values: "
            f"{counts}."
        )
        frame = frame[~incomplete]
    for name in variables:
        if isinstance(frame[name].dtype, pd.CategoricalDtype):
            frame[name] = _without_empty_levels(frame[name], notes)
    return frame


def _without_empty_levels(column: pd.Series, notes: list[str]) -> pd.Series:
    levels = column.cat.categories
    empty = levels[column.value_counts(sort=False).to_numpy() == 0]
    if empty.empty:
        return column
    column = column.cat.remove_categories(empty)
    note = f"{column.name} has no rows at {', '.join(map(str, empty))}, which is dropped."
    if levels[0] in empty and len(empty) < len(levels):
        note += f" Its first level, the default reference, is now {column.cat.categories[0]}."
    notes.append(note)
    return column


def _is_plain(term: Term, parsed: Parsed, frame: pd.DataFrame, uses: Counter[str]) -> bool:
    label = term.factors[0].expr
    return (
        len(term.factors) == 1
        and label in parsed.factors
        and parsed.factors[label].kind == "column"
        and uses[label] == 1
        and not isinstance(frame[label].dtype, pd.CategoricalDtype)
    )


def _looked_up(term: Term) -> Term:
    """We evaluate expressions ourselves, so to formulaic each is a mere name."""
    return Term(
        Factor(f.expr, eval_method="lookup") if f.eval_method is Factor.EvalMethod.PYTHON else f
        for f in term.factors
    )


def _encode(
    spec: ModelSpec, frame: pd.DataFrame, values: dict[str, Any], formula: str
) -> tuple[ModelSpec, Floats]:
    """formulaic looks each factor up by its label, among the columns and then the ``values``."""
    frame = frame.drop(columns=list(values), errors="ignore")
    try:
        # formulaic would only warn of an unseen level, and treat it as the reference.
        with (
            np.errstate(all="ignore"),
            warnings.catch_warnings(action="error", category=DataMismatchWarning),
        ):
            matrix: Any = spec.get_model_matrix(frame, context=values, output="numpy")
        return matrix.model_spec, np.asarray(matrix, dtype=np.float64)
    except (FormulaicError, DataMismatchWarning, IndexError, ValueError, TypeError) as error:
        raise ModelError(f"The formula {formula!r} cannot be evaluated: {error}") from None


def _references(spec: ModelSpec) -> dict[str, str]:
    """In alphabetical order: formulaic's own changes from one process to the next."""
    references = {}
    for factor, state in sorted(spec.factor_contrasts.items(), key=lambda pair: pair[0].expr):
        names = " ".join(spec.column_names)
        absent = [level for level in state.levels if f"{factor.expr}[T.{level}]" not in names]
        if len(absent) == 1 < len(state.levels):
            references[factor.expr] = str(absent[0])
    return references
