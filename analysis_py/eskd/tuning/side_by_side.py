"""Fitting in a second process while dbt goes on with the SQL.

dbt is given several threads, but takes a node only when the last has finished or has gone to the
worker. So one query runs at a time, as with one thread, and needs no more memory.
"""

import json
import re
import threading
from functools import cache
from typing import Any

from eskd.tuning.shortcut import Function, Shortcut
from eskd.worker import Worker
from eskd.workspace.layout import project_dir

# One for the SQL, and one for each Python model that may be waiting for the worker.
_THREADS = 16
# A model with larger inputs stays with the warehouse, and reads only the columns that it needs.
_MAX_ROWS = 1_000_000
# These work on the warehouse itself.
_STAYING = ("manifest", "build_info", "feed_profiles", "strict_checks")

_turn = threading.Semaphore()
_gone_aside: set[str] = set()


@cache
def _worker() -> Worker:
    return Worker("eskd.quality.suites", "eskd.quality.data_docs", "eskd.steps.mortality")


def _get(get: Function, queue: Any, *arguments: Any, **named: Any) -> Any:
    _turn.acquire()
    return get(queue, *arguments, **named)


def _mark_done(mark_done: Function, queue: Any, node: str) -> None:
    mark_done(queue, node)
    if node not in _gone_aside:
        _turn.release()


def _fits_first(get_scores: Function, queue: Any, graph: Any) -> dict[str, int]:
    """What a Python model needs comes first, so that dbt never ends by waiting for one."""
    import networkx

    scores: dict[str, int] = get_scores(queue, graph)
    nodes = queue.manifest.nodes
    fits = [name for name in scores if getattr(nodes.get(name), "language", None) == "python"]
    needs = [{name, *networkx.ancestors(graph, name)} for name in sorted(fits)]
    ranks: dict[str, int] = {}
    for rank, needed in reversed(list(enumerate(sorted(needs, key=len)))):
        ranks |= dict.fromkeys(needed, rank)
    return {name: ranks.get(name, len(fits)) * len(scores) + scores[name] for name in scores}


def _submit(submit: Function, environment: Any, handle: Any, model: Any, code: str) -> Any:
    from dbt.adapters.contracts.connection import AdapterResponse
    from dbt_common.exceptions import DbtRuntimeError

    from eskd.steps.apart import run_apart
    from eskd.steps.reporting import record_notes

    is_shipped = (project_dir() / model["original_file_path"]).is_file()
    if not is_shipped or model["name"] in _STAYING:
        return submit(environment, handle, model, code)
    session = handle.cursor()
    names = json.loads(re.findall(r"^    refs = (.*)$", code, re.MULTILINE)[-1]).values()
    inputs = {name: session.sql(f"from {name}") for name in names}
    if sum(map(len, inputs.values())) > _MAX_ROWS:
        return submit(environment, handle, model, code)
    tables = {name: rows.to_arrow_table() for name, rows in inputs.items()}
    answer = _worker().submit(run_apart, code, tables)
    _gone_aside.add(model["unique_id"])
    _turn.release()
    try:
        table, notes = answer.result()
    except Exception as error:
        raise DbtRuntimeError(f"Python model failed:\n{error}") from None
    record_notes(session, model["name"], notes)
    written: dict[str, Any] = {}
    exec(code[code.rindex("def materialize(") :], written)
    written["materialize"](table, session.cursor())
    return AdapterResponse(_message="OK")


_QUEUE = "dbt.graph.queue:GraphQueue"

SHORTCUTS = (
    Shortcut(_QUEUE, "get", _get, "6915cb1c7bab", ("dbt.task.runnable:GraphRunnableTask",)),
    Shortcut(_QUEUE, "mark_done", _mark_done, "55b2c6b659ad"),
    Shortcut(_QUEUE, "_get_scores", _fits_first, "828b07d7a37d"),
    Shortcut(
        "dbt.adapters.duckdb.environments.local:LocalEnvironment",
        "submit_python_job",
        _submit,
        "670d496d82a5",
        relies_on=("dbt.adapters.duckdb.environments:Environment.run_python_job",),
    ),
)


def fit_side_by_side() -> list[str]:
    """Apply every shortcut or none. Returns the arguments that dbt then needs."""
    worker = _worker()
    if any(shortcut.found_digest() != shortcut.digest for shortcut in SHORTCUTS):
        worker.close()
        return []
    for shortcut in SHORTCUTS:
        shortcut.apply()
    return ["--threads", str(_THREADS)]
