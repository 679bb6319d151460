"""What a reader is told of the checks.

A check's own message is for the analyst: it holds counts, advice and perhaps a cell of an input
file. So it is never quoted. checks.yml has a reader's words for those that bear on the figures.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

# A smaller share of the patients, days or rows does not change how a figure is read.
_LEAST_SHARE = 0.01


@dataclass(frozen=True)
class Checks:
    """``cautions`` has a reader's words, by the name of the check, the gravest first."""

    passed: int
    warned: int
    failed: int
    cautions: dict[str, str]


def for_readers(checks: Sequence[Mapping[str, Any]]) -> Checks:
    """``checks`` are the rows of quality.checks."""
    wordings = yaml.safe_load(Path(__file__).with_suffix(".yml").read_bytes())
    raised = [check for check in checks if check["status"] in ("warn", "fail")]
    cautions: dict[str, str] = {}
    for wording in wordings:
        for check in raised:
            failing, checked = check["failing_rows"] or 0, check["checked_rows"] or 0
            is_meant = re.fullmatch(wording["check"], check["check_name"]) and re.search(
                wording.get("message", ""), check["message"] or ""
            )
            if is_meant and (wording.get("always") or not 0 < failing < _LEAST_SHARE * checked):
                some = "all" if 0 < failing == checked else "some"
                words = wording["words"].format(some=some, Some=some.capitalize())
                cautions.setdefault(check["check_name"], words)
    statuses = [check["status"] for check in checks]
    return Checks(statuses.count("pass"), statuses.count("warn"), statuses.count("fail"), cautions)
