"""dbt in a process of its own. It prints a line of JSON for each step and each failure."""

import json
import os
import sys
import threading
from typing import Any

from eskd.base.memory import collect_garbage_less_often


def stop_with_parent() -> None:
    """The parent holds standard input open, so its end means that the parent was killed."""
    # On Windows, a read that waits on standard input itself can hang the loading of libraries.
    pipe = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)

    def wait() -> None:
        os.read(pipe, 1)
        os._exit(1)

    threading.Thread(target=wait, daemon=True).start()


def tell_parent(event: Any) -> None:
    name, data = event.info.name, event.data
    told: dict[str, Any]
    if name == "LogStartLine" and (node := data.node_info).resource_type != "operation":
        layer = "tests" if node.resource_type == "test" else node.node_relation.schema
        told = {"step": [data.index, data.total, layer, node.node_name]}
    elif name in ("MainEncounteredError", "RunningOperationCaughtError"):
        told = {"failure": data.exc}
    elif name == "RunResultError":
        told = {"failure": data.msg, "node": data.node_info.node_name}
    else:
        return
    print(f"{json.dumps(told)}\n", end="", flush=True)


def main() -> None:
    stop_with_parent()
    collect_garbage_less_often()
    from filelock import FileLock

    # Whoever clears this folder next waits until this process has gone.
    with FileLock(os.environ["ESKD_DBT_LOCK"]):
        from dbt.cli.main import dbtRunner

        outcome = dbtRunner(callbacks=[tell_parent]).invoke(sys.argv[1:])
    if outcome.exception:
        print(json.dumps({"failure": str(outcome.exception)}), flush=True)
    sys.exit(not outcome.success)


if __name__ == "__main__":
    main()
