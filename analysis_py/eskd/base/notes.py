"""What a step has to tell the user beside its table."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Note:
    """One row of ``quality.checks``. A note that only informs has the status ``pass``."""

    message: str
    status: Literal["pass", "warn", "fail", "not_applicable"] = "warn"
    failing_rows: int = 0
    checked_rows: int = 0
