"""Errors whose message is meant for the user: it names the place and the remedy."""

from collections.abc import Iterable
from difflib import get_close_matches


class EskdError(Exception):
    """The data or a check failed."""

    exit_status = 1

    @property
    def for_logs(self) -> str:
        return str(self)


class PrivateError(EskdError):
    """Its message may quote patients' values, so logs and JSON get ``for_logs`` in its place."""

    def __init__(self, message: str, for_logs: str) -> None:
        super().__init__(message)
        self._for_logs = for_logs

    @property
    def for_logs(self) -> str:
        return self._for_logs


class UsageError(EskdError):
    """A command was used wrongly."""

    exit_status = 2


class BusyError(EskdError):
    """Another command is writing to the workspace."""


class InputError(EskdError):
    """An input file or a setting cannot be read."""


class ModelError(EskdError, ValueError):
    """A model was asked for wrongly: a bad formula, an unknown column, an impossible row."""


class FitError(EskdError, ValueError):
    """A valid model cannot be fitted to this data: it has no events, or does not converge."""


class FitWarning(UserWarning):
    """A fit left out rows or terms. The same text is in the result's ``notes``."""


def suggest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str:
    """A sentence offering the nearest known word, with a leading space, or nothing."""
    nearest = get_close_matches(word.lower(), list(known), n=1, cutoff=cutoff)
    return f" Did you mean {nearest[0]}?" if nearest else ""
