"""What a log may say of a message that could quote a patient's value.

Nothing is struck out of such a message, since a value can look like anything. The log gets a new
one, made of fixed words, the names of files and input columns, and line numbers.
"""

import re
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress

from eskd.base.contract import TABLES
from eskd.base.layout import Workspace
from eskd.base.permissions import restrict_like
from eskd.base.quality_settings import FAILURES, OWN, WARNINGS, check_name

MAX_PLACES = 10

_COLUMNS = {title for table in TABLES.values() for title in table.titles}
_FEED_CHECKS = {check_name(feed, kind) for feed in TABLES for kind in FAILURES + WARNINGS}
_OWN_FEED_CHECKS = tuple(check_name(feed, OWN) for feed in TABLES)
_PLACE = re.compile(r"(?:\[[^]]*\])?(, (?:line|row|result row) \d+)?(?:, column (\w+))?")
# A log may repeat these words of a message. One that has none of them is known by its place alone.
_FAULTS = re.compile(
    "every row was rejected|not a date|not a (whole )?number|not a country code|is blank"
    "|on more than one row|overlaps an earlier one|after today|not a known"
    "|decimals or thousands|the day or the month first|cut off|has lost digits|stand-in"
    "|more than a year beyond the other patients' records|columns were not read|cannot be read"
)
# models/quality/checks.sql puts these counts before the fixed words of each check in SQL.
_COUNTS = re.compile(r"[\d,]+ of [\d,]+ ")
_NOTE = re.compile(r"_note_\d+$")


def outline(workspace: Workspace, what: str, message: str) -> str:
    """One line for a log: ``what`` happened, the places that the message names, and where it is."""
    places = list(dict.fromkeys(_places(workspace, message)))
    more = [f"and {len(places) - MAX_PLACES:,} more"] if places[MAX_PLACES:] else []
    listed = f" ({'; '.join([*places[:MAX_PLACES], *more])})" if places else ""
    return (
        f"{what}{listed}. The message may quote patients' values, so it is in "
        f"{workspace.messages.absolute()}."
    )


def check_for_logs(workspace: Workspace, name: str, message: str, steps: Collection[str]) -> str:
    """The message of a row of quality.checks. ``steps`` are the models that have left notes."""
    step = _NOTE.sub("", name)
    if step == name and step not in steps and _holds_only_counts(name, message):
        return message
    if message.startswith(f"{step}: not fitted."):
        return outline(workspace, f"{step}: not fitted", "")
    what = "A note on the inputs" if step == "manifest" else f"A note from {step}"
    return outline(workspace, what, message)


def keep_messages(workspace: Workspace, text: str) -> None:
    """Add to the one file that may hold patients' values. A failure to do so hides no error."""
    with (
        suppress(OSError),
        workspace.messages.open("a", encoding="utf-8", errors="replace") as file,
    ):
        restrict_like(workspace.messages, workspace.data)
        file.write(f"{text}\n")


def forget_messages(workspace: Workspace) -> None:
    with suppress(OSError):
        workspace.messages.unlink()


def _holds_only_counts(name: str, message: str) -> bool:
    if name in _FEED_CHECKS:
        # A median is one patient's value.
        return not (name.endswith("_drift") and "median" in message)
    return name.startswith(("dbt_", *_OWN_FEED_CHECKS)) or bool(_COUNTS.match(message))


def _places(workspace: Workspace, message: str) -> Iterator[str]:
    """The file, line and column, or the feed check, with which each line begins, and its fault."""
    for line in message.splitlines():
        # A doubt about a whole file gives a value first, and then its place in brackets.
        if not line.startswith(("data/", "Note: ")) and " (data/" in line:
            line = line[line.index(" (data/") + 2 :]
        if (check := re.match(r"The check (\w+) ", line)) and check[1] in _FEED_CHECKS:
            yield f"the check {check[1]}"
        elif line.startswith(("data/", "connector/", "expectations/", "seeds/")):
            # A file's name may have spaces and commas, so the disk says where it ends.
            starts = (line[: end.start()] for end in re.finditer(r"[ ,:\[]", line[:500]))
            if file := _first_file(workspace, starts):
                place = _PLACE.match(line, len(file))
                row, column = place.groups("") if place else ("", "")
                fault = _FAULTS.search(line, len(file))
                named = f", column {column}" if column in _COLUMNS else ""
                words = fault[0].replace("a known", "a known code") if fault else ""
                yield f"{file}{row}{named}{words and ': '}{words}"


def _first_file(workspace: Workspace, names: Iterable[str]) -> str | None:
    with suppress(OSError):
        return next((name for name in names if (workspace.root / name).is_file()), None)
    return None
