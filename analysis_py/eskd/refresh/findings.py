"""The rows of quality.checks: how many patients each touches, and what a log may say of it."""

import re
from dataclasses import dataclass

from eskd.base.layout import Workspace
from eskd.base.privacy import check_for_logs
from eskd.base.sql import Connection, has_table
from eskd.report.provenance import OPENING_CHECKS

# These count spans of time, each of which holds many patients.
_COUNTS_SPANS = re.compile(r"[\d,]+ of [\d,]+ (\w+ )?(years|months)\b|\w+: months with ")
# Advice is a sentence of its own, in the imperative.
_ADVISES = re.compile(
    r"\. (Add|Check|Close|Give|Keep|Leave|Look|Merge|Put|Recode|Set|Supply|Write) "
)


@dataclass(frozen=True)
class Finding:
    check_name: str
    status: str
    failing_rows: int
    checked_rows: int
    message: str
    for_logs: str

    @property
    def is_on_inputs(self) -> bool:
        """A note on how the files were read, or on rows that were not."""
        is_uncounted = self.check_name.startswith("feed_") and not self.failing_rows
        return is_uncounted or self.check_name.startswith(("manifest_note_", "rejected_rows"))

    @property
    def is_on_opening(self) -> bool:
        """A warning that the way in which the registry opened makes its main figures wrong."""
        return self.check_name in OPENING_CHECKS

    @property
    def has_advice(self) -> bool:
        """The report leaves advice out, so a build must print it."""
        return bool(_ADVISES.search(self.message))

    def likely_patients(self, patients: int) -> float:
        """Exact for a check that counts patients. Another's share is taken to be theirs too."""
        share = min(self.failing_rows / self.checked_rows, 1) if self.checked_rows else 1
        return min(share * patients, self.most_patients(patients))

    def most_patients(self, patients: int) -> float:
        """Each failing row or day could be that of another patient."""
        if self.checked_rows and _COUNTS_SPANS.match(self.message):
            return patients * self.failing_rows / self.checked_rows
        return min(self.failing_rows, patients)


def read_findings(connection: Connection, workspace: Workspace) -> list[Finding]:
    """By name. ``workspace`` is the one whose files the checks are on, and never its draft."""
    if not has_table(connection, "quality.checks"):
        return []
    steps = set()
    if has_table(connection, "meta.step_notes"):
        steps = {step for (step,) in connection.sql("select step from meta.step_notes").fetchall()}
    rows = connection.sql("""
        select check_name, status, coalesce(failing_rows, 0), coalesce(checked_rows, 0),
            coalesce(message, '')
        from quality.checks
        order by regexp_replace(check_name, '_note_[0-9]+$', ''), length(check_name), check_name
    """).fetchall()
    return [
        Finding(name, status, failing, checked, text, check_for_logs(workspace, name, text, steps))
        for name, status, failing, checked, text in rows
    ]
