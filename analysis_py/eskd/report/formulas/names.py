"""What a column's name says of it.

The figures cannot tell events / person-years from events / rate, since both formulas hold.
"""

import re

_QUOTIENT = r"rate|(?<!du)ratio|per_|incidence|prevalence|mortality|risk(?<!at_risk)|\bs[mi]r\b"
_SHARE = r"percent|pct|share|proportion"
_EXPOSURE = r"years|days|months|time|expected|population|exposure|\bpyr?s?\b|\bpop\b"
_AMOUNT = r"^((person|patient|hospital)_(years|months|days)|expected(_deaths|_events)?)$"
_UNRELATED = r"position|p_value|median|quartile|^expected_rate|(^|_)(year|day|step)$"


def is_share(column: str) -> bool:
    return _has(_SHARE, column)


def is_quotient(column: str) -> bool:
    return _has(_QUOTIENT, column) or is_share(column)


def is_observed_rate(column: str) -> bool:
    """A crude or directly standardised rate, as against a ratio or a model's fitted rate."""
    is_rate = _has("rate|per_|incidence|prevalence", column)
    return is_rate and not _has("ratio|fitted|smoothed|model|excess", column)


def is_result(column: str) -> bool:
    return is_quotient(column) or _has("mean", column)


def is_exposure(column: str) -> bool:
    return _has(_EXPOSURE, column) and not is_result(column)


def is_amount(column: str) -> bool:
    """Whether it is sure to add up, as person-years and expected deaths do."""
    return _has(_AMOUNT, column)


def is_limit(column: str) -> bool:
    return _has("lower|upper|std_error", column)


def is_unrelated(column: str) -> bool:
    """Neither the result of a formula nor a part of one."""
    return _has(_UNRELATED, column) and not _has("per_", column)


def _has(pattern: str, column: str) -> bool:
    return bool(re.search(pattern, column, re.IGNORECASE))
