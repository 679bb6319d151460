"""Keeping from dbt the errors that could quote a patient's value.

dbt writes each error that it sees to its log and to run_results.json. So it gets only an outline.
The message itself goes to `eskd build`, or under plain dbt to the workspace's file of messages.
"""

import json
import os
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import ParamSpec, TypeVar

from dbt_common.events.contextvars import get_node_info

from eskd.base.errors import EskdError
from eskd.base.layout import Workspace
from eskd.base.privacy import keep_messages, outline

# macros/project/step_notes.sql puts this before a step's own account of its failure.
_STEP_ERROR = "Invalid Input Error: The step stopped. "

_is_withholding = ContextVar("is_withholding", default=False)
_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


class WithheldError(EskdError):
    """Its message is only an outline."""


def withhold(message: str, kind: str = "", trace: str = "") -> str:
    """Put the message where it may go, and return what dbt may be told."""
    workspace, step = Workspace.from_environment(), get_node_info().get("node_name") or "dbt"
    if message.startswith(_STEP_ERROR):
        message = message.removeprefix(_STEP_ERROR)
        what = "The inputs cannot be loaded" if step == "manifest" else f"The step {step} failed"
    else:
        message, what = f"{step}: {message}", f"The step {step} failed{kind and ' with '}{kind}"
    safe = outline(workspace, what, message)
    if "ESKD_ASSEMBLED" in os.environ:
        told = json.dumps({"withheld": safe, "message": message, "trace": trace})
        print(f"\n{told}\n", end="", flush=True)
    else:
        keep_messages(workspace, f"{message}\n{trace}".strip())
    return safe


@contextmanager
def withholding(
    harmless: tuple[type[Exception], ...] = (), *, is_python: bool = False
) -> Iterator[None]:
    """Only the outermost acts, so that a Python model can catch the errors of its own queries."""
    if _is_withholding.get():
        yield
        return
    token = _is_withholding.set(True)
    try:
        yield
    except harmless:
        raise
    except Exception as error:
        kind = type(error).__name__
        if is_python:
            raise WithheldError(
                withhold(f"{kind}: {error}", kind, traceback.format_exc())
            ) from None
        raise WithheldError(withhold(str(error), kind)) from None
    finally:
        _is_withholding.reset(token)


def withholding_errors(model: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """For a Python model. macros/project/step_notes.sql applies this to each."""

    @wraps(model)
    def run(*arguments: _Arguments.args, **named: _Arguments.kwargs) -> _Result:
        with withholding(is_python=True):
            return model(*arguments, **named)

    return run
