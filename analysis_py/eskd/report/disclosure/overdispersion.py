"""A funnel's overdispersion, which rests on every count of its stratum, the hidden ones too.

Each of its figures is an equation in the counts that the reader lacks. With the total, they could
be solved for a few of those. An overall share would give that total.
"""

import numpy as np
import pandas as pd

from eskd.base.sql import Connection
from eskd.report.disclosure.policy import Policy, rounded_counts
from eskd.report.disclosure.tables import Table

_FIGURES = ["dispersion", "between_variance", "within_dispersion"]
_ESTIMATORS = {
    "funnel_limits": ["observed", "expected"],
    "funnel_limits_of_shares": ["events", "patients"],
}
# So many unknown counts cannot be found from figures of so few digits.
_MANY_UNKNOWN, _DIGITS = 10, 2


def with_safe_overdispersion(
    connection: Connection, table: Table, rows: pd.DataFrame, hidden: pd.DataFrame, policy: Policy
) -> pd.DataFrame:
    """``rows`` are those to be shown, and ``hidden`` says which of their counts are not."""
    true = table.rows
    estimator = next((name for name, own in _ESTIMATORS.items() if {*own} <= {*true}), None)
    names = [name for name in _FIGURES if name in true]
    if estimator is None or not {"between_variance", "overall_share"} & {*true}:
        return rows
    rows, inputs = rows.copy(), _ESTIMATORS[estimator]
    is_unknown = hidden.reindex(columns=inputs, fill_value=False).any(axis=1)
    if policy.is_rounded:
        is_unknown |= true[inputs[0]] > 0
    # The rows of a stratum have the same figures, whatever its column is called.
    shared = [name for name in (*names, "overall_share") if name in true]
    for _, stratum in true.groupby(shared, dropna=False):
        figures, unknown = stratum[names].to_numpy(float)[0], is_unknown[stratum.index]
        if not unknown.any():
            continue
        if unknown.sum() >= _MANY_UNKNOWN:
            figures = _rounded_up(figures)
        elif policy.is_rounded:
            # An estimate from rounded counts might be too low, and so make an outlier.
            figures = np.full(len(names), np.nan)
        else:
            shown = stratum.loc[~unknown, inputs]
            figures = _estimated(connection, estimator, shown).reindex(names).to_numpy(float)
        rows.loc[stratum.index, names] = figures
        if "overall_share" in true and not policy.is_rounded:
            events, size = rounded_counts(stratum[inputs].sum())
            rows.loc[stratum.index, "overall_share"] = events / size if size else np.nan
    return rows


def _rounded_up(figures: np.ndarray) -> np.ndarray:
    """Up, so that the limits are never narrower than the true ones."""
    scales = 10 ** (_DIGITS - 1 - np.floor(np.log10(np.where(figures > 0, figures, 1))))
    return np.asarray(np.ceil(figures * scales) / scales)


def _estimated(connection: Connection, estimator: str, shown: pd.DataFrame) -> pd.Series:
    """From the counts that are shown. Only a warehouse has the estimator."""
    stored = connection.sql(f"from duckdb_functions() where function_name = '{estimator}'")
    if shown.empty or not stored.fetchall():
        return pd.Series(dtype=float)
    connection.register("eskd_shown", shown.assign(stratum=0))
    query = f"select {', '.join(_FIGURES)} from {estimator}('eskd_shown') limit 1"
    (figures,) = connection.execute(query).fetchall()
    connection.unregister("eskd_shown")
    return pd.Series(figures, _FIGURES, float)
