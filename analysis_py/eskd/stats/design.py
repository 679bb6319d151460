"""From a formula and data to the columns of a model, saying what was left out on the way."""

import ast
import builtins
import re
import warnings
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from formulaic import Formula, ModelSpec, SimpleFormula
from formulaic.errors import DataMismatchWarning, FormulaicError
from formulaic.parser.types import Factor, Term
from formulaic.transforms import TRANSFORMS

from eskd.base.errors import FitError, ModelError
from eskd.stats.frames import (
    Data,
    Floats,
    column_names,
    is_number,
    refuse,
    require_columns,
    row_labels,
    take_columns,
)

INTERCEPT = "Intercept"

_PROBE_ROWS = 50
_BACKTICKED = re.compile("`([^`]*)`")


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

    @property
    def names(self) -> list[str]:
        return list(self.columns)

    def variables_of(self, names: Iterable[str]) -> list[str]:
        """The data's columns behind these coefficients."""
        wanted = set(names)
        terms = [term for term, held in self.terms.items() if wanted.intersection(held)]
        return _variables(terms, list(self.frame.columns))

    def encode(self, data: Data) -> Floats:
        """The model's columns for new rows, with the levels and transforms of the fitted ones."""
        frame = take_columns(data, self.variables)
        for name in self.variables:
            refuse(frame[name].isna(), f"a missing {name}. Fill it in or filter it out.")
            frame[name], fitted = _as_covariate(frame[name]), self.frame[name].dtype
            if isinstance(fitted, pd.CategoricalDtype):
                known = ", ".join(map(str, fitted.categories))
                refuse(
                    ~frame[name].isin(fitted.categories), f"a {name} that is not one of {known}."
                )
                frame[name] = frame[name].astype(object).astype(fitted)
            elif not is_number(frame[name]):
                raise ModelError(f"The column {name} must hold numbers, as it did in the fit.")
        # Some fitted rows go along. A term that changes them depends on the other rows it is given.
        probes = np.linspace(0, len(self.frame) - 1, _PROBE_ROWS).astype(int)
        both = pd.concat([self.frame[self.variables].iloc[probes], frame], ignore_index=True)
        spec, matrix = _encode(self.spec, both, self.formula)
        encoded = dict(zip(spec.column_names, matrix[_PROBE_ROWS:].T, strict=True))
        for name, values in zip(spec.column_names, matrix[:_PROBE_ROWS].T, strict=True):
            if name in self.columns and not np.allclose(
                values, self.columns[name][probes], 1e-9, 1e-12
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
    return _variables(_parse(formula), available)


def make_design(
    data: Data, formula: str, other_columns: Iterable[str | None], *, intercept: bool
) -> Design:
    """Rows with a missing covariate are left out, with a note.

    Without ``intercept`` its column is dropped, but each factor still has a reference level.
    """
    parsed = _parse(formula)
    variables = _variables(parsed, column_names(data))
    frame = take_columns(data, [*variables, *(name for name in other_columns if name is not None)])
    if frame.empty:
        raise FitError("The data has no rows.")
    notes: list[str] = []
    for name in variables:
        frame[name] = _as_covariate(frame[name])
    frame = _complete_rows(frame, variables, notes)
    for name in variables:
        if isinstance(frame[name].dtype, pd.CategoricalDtype):
            frame[name] = _without_empty_levels(frame[name], notes)

    # formulaic copies each column several times, so numbers that need no encoding go round it.
    uses = Counter(factor.expr for term in parsed for factor in term.factors)
    encoded = [term for term in parsed if not _is_plain(term, frame, uses)]
    spec, matrix = _encode(ModelSpec(SimpleFormula(encoded), na_action="ignore"), frame, formula)
    columns: dict[str, Floats] = {}
    terms = {}
    for term in parsed:
        if term in encoded:
            held = {spec.column_names[i]: matrix[:, i] for i in spec.term_indices[term]}
        else:
            held = {term.factors[0].expr: frame[term.factors[0].expr].to_numpy(dtype=np.float64)}
        if not held:
            notes.append(f"{term} has only one level, so it has no coefficient.")
        if intercept or str(term) != "1":
            columns |= held
            terms[term] = list(held)
    for name, values in columns.items():
        refuse(~np.isfinite(values), f"no finite value of {name}. Change the formula or the data.")
    labels = row_labels(data, frame.index)
    return Design(formula, variables, frame, columns, terms, _references(spec), notes, spec, labels)


def _parse(formula: str) -> list[Term]:
    try:
        parsed = Formula(formula) if isinstance(formula, str) else None
    except (FormulaicError, SyntaxError) as error:
        reason = str(error).splitlines()[0]
        raise ModelError(f"The formula {formula!r} cannot be read: {reason}") from None
    if not isinstance(parsed, SimpleFormula):
        raise ModelError(f"The formula {formula!r} must be a right-hand side, such as 'age + sex'.")
    return list(parsed)


def _variables(terms: Iterable[Term], available: list[str]) -> list[str]:
    names: list[str] = []
    for factor in (factor for term in terms for factor in term.factors):
        if factor.eval_method is Factor.EvalMethod.LOOKUP:
            names.append(factor.expr)
        elif factor.eval_method is Factor.EvalMethod.PYTHON:
            names += _BACKTICKED.findall(factor.expr)
            names += [
                node.id
                for node in ast.walk(ast.parse(_BACKTICKED.sub("(0)", factor.expr)))
                if isinstance(node, ast.Name)
                and (
                    node.id in available
                    or not (node.id in TRANSFORMS or hasattr(builtins, node.id))
                )
            ]
    require_columns(names, available)
    return list(dict.fromkeys(names))


def _as_covariate(column: pd.Series) -> pd.Series:
    """Numbers, or levels in alphabetical order unless the type is ordered."""
    if isinstance(column.dtype, pd.CategoricalDtype):
        ordered = column.cat.ordered
        return column if ordered else column.cat.reorder_categories(sorted(column.cat.categories))
    if is_number(column):
        if isinstance(column.dtype, np.dtype) and column.dtype.kind in "bf":
            return column
        # Narrow integers would overflow in I(age**2).
        is_whole = pd.api.types.is_integer_dtype(column) and not column.hasnans
        return column.astype("int64" if is_whole else "float64")
    if pd.api.types.infer_dtype(column, skipna=True) != "string":
        raise ModelError(
            f"The column {column.name} holds neither numbers nor text alone. Convert it first; "
            "for a date, use its year or a count of days."
        )
    return column.astype("category")


def _complete_rows(frame: pd.DataFrame, variables: list[str], notes: list[str]) -> pd.DataFrame:
    gaps = frame[[name for name in variables if frame[name].hasnans]].isna()
    if gaps.empty:
        return frame
    counts = ", ".join(f"{name} ({rows:,})" for name, rows in gaps.sum().items())
    incomplete = gaps.any(axis="columns")
    if incomplete.all():
        raise FitError(f"Every row has a missing value: {counts}.")
    notes.append(
        f"{incomplete.sum():,} of {len(frame):,} rows are left out for missing values: {counts}."
    )
    return frame[~incomplete]


def _without_empty_levels(column: pd.Series, notes: list[str]) -> pd.Series:
    levels = column.cat.categories
    empty = levels[np.bincount(column.cat.codes, minlength=len(levels)) == 0]
    if empty.empty:
        return column
    column = column.cat.remove_categories(empty)
    note = f"{column.name} has no rows at {', '.join(map(str, empty))}, which is dropped."
    if levels[0] in empty:
        note += f" Its first level, the default reference, is now {column.cat.categories[0]}."
    notes.append(note)
    return column


def _is_plain(term: Term, frame: pd.DataFrame, uses: Counter[str]) -> bool:
    factor = term.factors[0]
    return (
        len(term.factors) == 1
        and factor.eval_method is Factor.EvalMethod.LOOKUP
        and uses[factor.expr] == 1
        and not isinstance(frame[factor.expr].dtype, pd.CategoricalDtype)
    )


def _encode(spec: ModelSpec, frame: pd.DataFrame, formula: str) -> tuple[ModelSpec, Floats]:
    try:
        # formulaic would only warn of an unseen level, and treat it as the reference.
        with (
            np.errstate(all="ignore"),
            warnings.catch_warnings(action="error", category=DataMismatchWarning),
        ):
            matrix: Any = spec.get_model_matrix(frame, context={}, output="numpy")
        return matrix.model_spec, np.asarray(matrix, dtype=np.float64)
    except (FormulaicError, DataMismatchWarning, ValueError, TypeError) as error:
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
