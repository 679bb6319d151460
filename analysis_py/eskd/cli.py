"""The ``eskd`` command."""

import io
import signal
import sys

import typer

from eskd.base.errors import EskdError
from eskd.base.memory import collect_garbage_less_often
from eskd.commands import inputs, refresh, sql, tracing

app = typer.Typer(
    help="Turn kidney-failure registry files into a warehouse of histories, rates and models.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

for command in (
    *(refresh.demo, inputs.init, inputs.new_study, inputs.simulate, inputs.check),
    *(refresh.build, refresh.report, refresh.rollback, sql.sql),
    *(tracing.lineage, tracing.docs, tracing.diff, tracing.explain, refresh.package_path),
):
    app.command()(command)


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
