"""How alike two groups are in each covariate, before and after weighting, as in R's MatchIt."""

from collections.abc import Iterator
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd

from eskd.stats.design import Design
from eskd.stats.formulas.evaluation import evaluate
from eskd.stats.frames import Flags, Floats

Spread: TypeAlias = Literal["pooled", "treated", "control"]

_COLUMNS = {
    "term": "str",
    **dict.fromkeys(["difference_before", "difference_after"], "float64"),
    **dict.fromkeys(["treated_before", "control_before"], "float64"),
    **dict.fromkeys(["treated_after", "control_after"], "float64"),
    **dict.fromkeys(["treated_patients", "control_patients"], "int64"),
    **dict.fromkeys(["treated_others", "control_others"], "int64"),
}


def balance_table(
    design: Design, is_treated: Flags, weights: Floats, spread: Spread
) -> pd.DataFrame:
    """A row for each of ``covariates``. A number that is always 0 or 1 counts as a level.

    A difference is the treated mean less the control mean, over an unweighted standard deviation,
    which is the same before and after. ``pooled`` is the root of the mean of the two variances,
    and also stands in for that of a group that does not vary. A level's variance is p(1 - p).
    """
    rows, group_weights = [], (weights[is_treated], weights[~is_treated])
    for term, values in covariates(design):
        groups, is_level = (values[is_treated], values[~is_treated]), np.isin(values, (0, 1)).all()
        treated, control = (own.var(ddof=int(not is_level)) if np.ptp(own) else 0 for own in groups)
        variance = {"treated": treated, "control": control}.get(spread) or (treated + control) / 2
        before = [own.mean() for own in groups]
        after = [np.average(own, weights=w) for own, w in zip(groups, group_weights, strict=True)]
        differences = [
            (one - other) / np.sqrt(variance or np.nan) for one, other in (before, after)
        ]
        patients = [np.count_nonzero(own) if is_level else len(own) for own in groups]
        others = [len(own) - count for own, count in zip(groups, patients, strict=True)]
        rows.append([term, *differences, *before, *after, *patients, *others])
    return pd.DataFrame(rows, columns=list(_COLUMNS)).astype(_COLUMNS)


def covariates(design: Design) -> Iterator[tuple[str, Floats]]:
    """Each number of the formula, and an indicator of each level of each factor, with its name.

    An expression such as ``log(x)`` comes after its column. A spline is shown by its column alone.
    """
    factors = {factor.expr for factor in design.spec.factor_contrasts}
    found: dict[str, pd.Series] = {}
    for label, node in design.parsed.factors.items():
        if node.kind == "column" or label not in factors:
            complete = [name for name in node.columns if not design.frame[name].hasnans]
            found |= {name: design.frame[name] for name in complete}
        if node.kind != "column":
            value = evaluate(node, design.frame, design.states)
            value = getattr(value, "__wrapped__", value)
            if np.ndim(value) == 1:
                found[label] = pd.Series(value, dtype="category" if label in factors else float)
    for name, column in found.items():
        if isinstance(column.dtype, pd.CategoricalDtype):
            column = column.cat.remove_unused_categories()
            codes = column.cat.codes.to_numpy()
            for code, level in enumerate(column.cat.categories):
                yield f"{name} = {level}", (codes == code).astype(np.float64)
        else:
            yield name, column.to_numpy(dtype=np.float64)
