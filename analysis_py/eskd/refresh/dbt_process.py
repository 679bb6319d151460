"""dbt's own command line, started with this package's interpreter rather than from the PATH."""

import os
import sys
import threading


def stop_with_parent() -> None:
    """The parent holds standard input open, so its end means that the parent was killed."""
    # On Windows, a read that waits on standard input itself can hang the loading of libraries.
    pipe = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)

    def wait() -> None:
        os.read(pipe, 1)
        os._exit(1)

    threading.Thread(target=wait, daemon=True).start()


def main() -> None:
    stop_with_parent()
    from filelock import FileLock

    # Whoever clears this folder next waits until this process has gone.
    with FileLock(os.environ["ESKD_DBT_LOCK"]):
        from dbt.cli.main import cli

        cli(sys.argv[1:])


if __name__ == "__main__":
    main()
