"""Showing a build's progress on standard error: a bar on a terminal, else lines for a log."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime
from threading import Event, Thread

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

from eskd.refresh.dbt_runner import Step

QUIET_SECONDS = 30


@contextmanager
def show_progress() -> Iterator[Callable[[Step], None]]:
    if not sys.stderr.isatty():
        with log_progress(QUIET_SECONDS) as on_step:
            yield on_step
        return
    console = Console(stderr=True, highlight=False, markup=False)
    name = TextColumn("{task.description}", markup=False)
    columns = BarColumn(), MofNCompleteColumn(), TimeElapsedColumn(), name
    with Progress(*columns, console=console, transient=True) as bar:
        task = bar.add_task("starting dbt", total=None)
        yield lambda step: bar.update(
            task,
            completed=step.number - 1,
            total=step.total,
            description=f"{step.layer}: {step.name}"[:50],
        )


@contextmanager
def log_progress(quiet_seconds: float) -> Iterator[Callable[[Step], None]]:
    """A line for each new layer, and one every ``quiet_seconds`` for the step that is running."""
    seen, done = {"tests"}, Event()
    running: tuple[Step, float] | None = None

    def on_step(step: Step) -> None:
        nonlocal running
        running = step, time.monotonic()
        if step.layer not in seen:
            seen.add(step.layer)
            _log(f"Building {step.layer}", step)

    def remind() -> None:
        while not done.wait(quiet_seconds):
            if running:
                step, started = running
                _log(f"At {step.layer}: {step.name}, for {time.monotonic() - started:.0f} s", step)

    Thread(target=remind, daemon=True).start()
    try:
        yield on_step
    finally:
        done.set()


def _log(text: str, step: Step) -> None:
    now = datetime.now().astimezone().isoformat(timespec="seconds")
    place = f" (step {step.number} of {step.total})" if step.total > 1 else ""
    print(f"{now} {text}{place}\n", end="", file=sys.stderr, flush=True)
