"""Running dbt in a process of its own, and reading its events."""

import json
import os
import re
import subprocess
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from eskd.base.errors import PrivateError
from eskd.base.layout import Workspace
from eskd.spark.target import NAME, public

# dbt wraps an error in headings such as "Compilation Error in model x (path)", and a macro stack.
_WRAPPING = re.compile(r"^\s*(\w+ Error( in \w+ \S+ \(.*\))?|> (in|called by) .*)\s*$")
# An unforeseen failure keeps its last line here, and its traceback in dbt's log.
_TRACEBACK = re.compile(r"^( *)Traceback \(most recent call last\):\n(\1 .*\n)*", re.MULTILINE)


@dataclass(frozen=True)
class Step:
    """A seed, model or test that dbt has started."""

    number: int
    total: int
    layer: str
    name: str


@dataclass(frozen=True)
class Run:
    """Where dbt works. It may write in ``scratch``, ``target`` and ``logs``, and to ``warehouse``.

    ``project`` is what ``assemble`` wrote. ``lock`` is held for as long as dbt lives.
    """

    workspace: Workspace
    project: Path
    warehouse: Path
    scratch: Path
    target: Path
    logs: Path
    lock: Path


def run_dbt(
    run: Run,
    arguments: Sequence[str],
    variables: Mapping[str, Any],
    on_step: Callable[[Step], None] = lambda _: None,
    more_environment: Mapping[str, str] | None = None,
) -> int:
    """Returns how many steps dbt started. Raises PrivateError with the reasons if any fails."""
    project = run.project.resolve()
    command = [
        *(sys.executable, "-P", "-m", "eskd.refresh.dbt_process", *arguments),
        *("--project-dir", str(project), "--profiles-dir", str(project / "profiles")),
        *("--target-path", str(run.target.resolve()), "--log-path", str(run.logs.resolve())),
        *("--log-level", "none", "--log-format-file", "text", "--no-use-colors"),
        # To write every statement to the log would slow a small build, but not one on Spark.
        *("--log-level-file", "debug" if f"--target={NAME}" in arguments else "info"),
        # dbt reads this as YAML, to which JSON's 1e-05 is text.
        *("--vars", yaml.safe_dump(dict(variables), default_flow_style=True, sort_keys=False)),
    ]
    environment = {name: value for name, value in os.environ.items() if not name.startswith("DBT_")}
    environment |= {
        "ESKD_WORKSPACE": str(run.workspace.root.resolve()),
        "ESKD_WAREHOUSE": str(run.warehouse.resolve()),
        "ESKD_DBT_LOCK": str(run.lock.resolve()),
        "ESKD_ASSEMBLED": "1",
        "TMPDIR": str(run.scratch.resolve()),
        "PYTHONUTF8": "1",
        **(more_environment or {}),
    }
    events = _Events(on_step)
    with subprocess.Popen(
        command,
        env=environment,
        cwd=run.scratch,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    ) as process:
        try:
            for line in process.stdout or ():
                events.read(line)
            process.wait()
        except BaseException:
            process.kill()
            raise
    if process.returncode != 0:
        stopped = (
            f"dbt stopped with status {process.returncode}. If the system ran out of memory, "
            "set a lower memory_limit in eskd.yml."
        )
        failures = events.failures or {stopped: stopped}
        error = PrivateError("\n".join(failures), "\n".join(dict.fromkeys(failures.values())))
        for trace in filter(None, events.traces):
            error.add_note(trace)
        raise error
    return events.steps


class _Events:
    def __init__(self, on_step: Callable[[Step], None]) -> None:
        self._on_step = on_step
        self.steps = 0
        # From each message in full to what a log may say of it.
        self.failures: dict[str, str] = {}
        self.traces: list[str] = []
        self._withheld: dict[str, str] = {}

    def read(self, line: str) -> None:
        """Any other line is what a model has printed."""
        try:
            told = json.loads(line)
        except ValueError:
            return
        match told:
            case {"step": [number, total, layer, name]}:
                self.steps += 1
                self._on_step(Step(number, total, public(layer), name))
            case {"withheld": safe, "message": message, "trace": trace}:
                self._withheld[safe] = message
                self.traces.append(trace)
            case {"failure": message}:
                if safe := next((safe for safe in self._withheld if safe in message), None):
                    self.failures[self._withheld[safe]] = safe
                else:
                    message = ": ".join(filter(None, [told.get("node"), _unwrap(message)]))
                    self.failures[message] = message


def _unwrap(message: str) -> str:
    message = _TRACEBACK.sub("", message)
    lines = (line.strip() for line in message.splitlines() if not _WRAPPING.match(line))
    return "\n".join(lines).strip()
