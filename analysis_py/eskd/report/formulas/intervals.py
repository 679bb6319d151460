"""The confidence intervals and standard errors that follow from counts alone, as SQL."""

from collections.abc import Iterator

import pyarrow as pa
from scipy.special import gammaincinv

from eskd.base.sql import Connection

Z = 1.959963984540054
SIDES = {"lower": f"(-{Z})", "upper": f"{Z}"}


def count_intervals(count: str) -> Iterator[tuple[str, str]]:
    """Each name and SQL, on the scale of the count. The first of each name is the usual one."""
    yield "lower", f"poisson_lower({count})"
    yield "upper", f"poisson_upper({count})"
    yield "error", f"sqrt({count})"
    for side, z in SIDES.items():
        shape = f"nullif({count}, 0)" if side == "lower" else f"({count} + 1)"
        wilson_hilferty = f"{shape} * power(1 - 1 / (9 * {shape}) + {z} / (3 * sqrt({shape})), 3)"
        yield side, f"coalesce({wilson_hilferty}, 0)"
        yield side, f"{count} * exp({z} / sqrt(nullif({count}, 0)))"
        yield side, f"({count} + {z} * sqrt({count}))"


def share_intervals(share: str, total: str) -> Iterator[tuple[str, str]]:
    """The same for a share from 0 to 1: by Wilson, by Wald, and on the log(-log) scale."""
    variance = f"greatest({share} * (1 - {share}), 0) / {total}"
    for side, z in SIDES.items():
        spread = f"{z} * sqrt({variance} + power({Z} / (2 * {total}), 2))"
        yield side, f"abs({share} + {Z**2} / (2 * {total}) + {spread}) / (1 + {Z**2} / {total})"
    yield "error", f"sqrt({variance})"
    for side, z in SIDES.items():
        yield side, f"({share} + {z} * sqrt({variance}))"
        # Kaplan-Meier's interval, where nobody is censored: of survival, and of its complement.
        yield side, _log_log(share, z, variance)
        yield side, f"(1 - {_log_log(f'(1 - {share})', f'(-{z})', variance)})"


def _log_log(share: str, z: str, variance: str) -> str:
    inside = f"if({share} > 0 and {share} < 1, {share}, null)"
    limit = f"power({inside}, exp({z} * sqrt({variance}) / ({inside} * ln({inside}))))"
    return f"coalesce({limit}, {share})"


def add_poisson_limits(connection: Connection) -> None:
    """For a database that lacks the two functions, which a warehouse stores as macros."""

    def lower(counts: pa.Array) -> pa.Array:
        values = counts.to_numpy()
        return pa.array(gammaincinv(values + (values == 0), 0.025) * (values > 0))

    def upper(counts: pa.Array) -> pa.Array:
        return pa.array(gammaincinv(counts.to_numpy() + 1, 0.975))

    stored = "from duckdb_functions() where function_name = 'poisson_lower'"
    if not connection.sql(stored).fetchall():
        for name, limit in (("poisson_lower", lower), ("poisson_upper", upper)):
            connection.create_function(name, limit, ["double"], "double", type="arrow")  # type: ignore[call-overload]
