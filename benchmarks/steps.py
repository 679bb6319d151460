"""Times one piece of work on a workspace, step by step, with the memory of all its processes."""

import os
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing import get_context
from pathlib import Path
from threading import Thread

import duckdb
import psutil

from eskd.base.layout import Workspace
from eskd.base.memory import collect_garbage_less_often
from eskd.base.sql import literal
from eskd.refresh.build import Request, build

LIMITS = {"threads": "2", "memory_limit": "6GB"}
_SAMPLE_SECONDS = 0.2

Work = Callable[[Callable[[str], None]], object]


@dataclass
class Timed:
    """A step lasts until the next starts."""

    name: str
    seconds: float
    gigabytes: float = 0


def time_build(
    folder: Path, select: Sequence[str] = (), exclude: Sequence[str] = ()
) -> list[Timed]:
    """`eskd build`, with its report unless models are selected."""
    (folder / "eskd.yml").write_text("".join(f"{key}: {LIMITS[key]}\n" for key in LIMITS))
    return _in_new_process(_build, folder, Request({}, select, exclude, report=not select))


def time_sort(folder: Path) -> list[Timed]:
    """DuckDB alone: the dialysis claims from Parquet into a table, by patient and date."""
    return _in_new_process(_sort, folder)


def _in_new_process(function: Callable[..., list[Timed]], *arguments: object) -> list[Timed]:
    """DuckDB draws its progress there, which goes to standard error and not among the figures."""
    with ProcessPoolExecutor(1, get_context("spawn"), os.dup2, (2, 1)) as process:
        return process.submit(function, *arguments).result()


def _build(folder: Path, request: Request) -> list[Timed]:
    collect_garbage_less_often()
    return _watch(
        lambda begin: build(Workspace(folder), request, lambda at: begin(f"{at.layer}.{at.name}"))
    )


def _sort(folder: Path) -> list[Timed]:
    database, claims = folder / "sorted.duckdb", folder / "data" / "dialysis_claims.parquet"

    def work(_: object) -> None:
        with duckdb.connect(database, config={**LIMITS}) as connection:
            connection.execute(
                f"create table sorted as from {literal(str(claims))} order by patient_id, from_date"
            )

    try:
        return _watch(work)
    finally:
        database.unlink(missing_ok=True)


def _watch(work: Work) -> list[Timed]:
    steps, last = [Timed("start", 0)], time.perf_counter()

    def begin(name: str) -> None:
        nonlocal last
        now = time.perf_counter()
        steps[-1].seconds, last = now - last, now
        steps.append(Timed(name, 0))

    def sample() -> None:
        own = psutil.Process()
        while True:
            step = steps[-1]
            with suppress(psutil.Error):
                held = sum(one.memory_info().rss for one in [own, *own.children(recursive=True)])
                step.gigabytes = max(step.gigabytes, held / 1e9)
            time.sleep(_SAMPLE_SECONDS)

    Thread(target=sample, daemon=True).start()
    work(begin)
    begin("")
    return steps[:-1]
