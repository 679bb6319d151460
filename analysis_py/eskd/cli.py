"""The ``eskd`` command."""

import io
import signal
import sys

import typer

from eskd.base.errors import EskdError
from eskd.base.memory import collect_garbage_less_often
from eskd.commands import diff, docs, explain, inputs, lineage, refresh, sql

app = typer.Typer(
    help="Turn kidney-failure registry files into a warehouse of histories, rates and models.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

app.command()(refresh.demo)
app.command()(inputs.init)
app.command()(inputs.simulate)
app.command()(inputs.check)
app.command()(refresh.build)
app.command()(refresh.report)
app.command()(refresh.rollback)
app.command()(sql.sql)
app.command()(lineage.lineage)
app.command()(docs.docs)
app.command()(diff.diff)
app.command()(explain.explain)
app.command()(refresh.package_path)


def main() -> None:
    # Under cron the locale is often ASCII, and on Windows a pipe has a legacy code page.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    # A scheduler's request to stop clears the scratch folder, as Ctrl-C does.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    collect_garbage_less_often()
    try:
        app()
    except EskdError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(error.exit_status)
    except OSError as error:
        print(f"Error: {error}. Check the path, its permissions and the disk.", file=sys.stderr)
        sys.exit(1)
