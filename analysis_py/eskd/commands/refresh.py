"""The commands that publish a warehouse or a report."""

import json
import os
import shlex
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from eskd.base.errors import BusyError, EskdError, UsageError
from eskd.base.layout import DEMO_FOLDER, Workspace, project_dir
from eskd.commands.inputs import simulate
from eskd.commands.options import AsJson, Folder

if TYPE_CHECKING:
    from eskd.refresh.summary import Summary

NoReport = Annotated[bool, typer.Option("--no-report", help="Leave the report as it is.")]


def demo(folder: Folder = Path(DEMO_FOLDER)) -> None:
    """Simulate a small registry, build it and print the headline results."""
    from eskd.refresh.init import start_settings

    simulate(folder)
    start_settings(Workspace(folder))
    build(folder)
    query = "select term, ratio, lower, upper from analysis.mortality_model"
    place = f'"{folder}"' if os.name == "nt" else shlex.quote(str(folder))
    print(f'\nTry: eskd sql {place} "{query}"')


def build(
    folder: Folder,
    more_selectors: Annotated[list[str] | None, typer.Argument(hidden=True, metavar="")] = None,
    variables: Annotated[
        str, typer.Option("--vars", help="dbt vars as JSON or YAML. They override eskd.yml.")
    ] = "{}",
    select: Annotated[
        list[str] | None, typer.Option("--select", "-s", help="Rebuild only these, as in dbt.")
    ] = None,
    exclude: Annotated[
        list[str] | None, typer.Option("--exclude", help="Do not rebuild these, as in dbt.")
    ] = None,
    target: Annotated[str | None, typer.Option("--target", "-t", help="The dbt target.")] = None,
    no_report: NoReport = False,
    force: Annotated[
        bool, typer.Option("--force", help="Read and build everything, even if unchanged.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Load DIR/data, apply the rules, check, fit, and publish the warehouse and its report."""
    from eskd.refresh import build as building
    from eskd.refresh.progress import show_progress

    workspace = Workspace(folder)
    with _json_outcome(as_json) as outcome, show_progress() as on_step:
        # dbt lets one --select take several words.
        if more_selectors and not select:
            raise UsageError(f"eskd build takes one folder, but also got {more_selectors[0]}.")
        request = building.Request(
            variables=building.parse_vars(variables, workspace),
            select=[*(select or []), *(more_selectors or [])],
            exclude=exclude or [],
            target=target,
            report=not no_report,
            force=force,
        )
        summary = building.build(workspace, request, on_step)
        outcome |= summary.for_json(workspace)
    if as_json:
        return
    if summary.is_unchanged:
        print(
            "Nothing has changed: the inputs, settings, models and version are those of refresh "
            f"{summary.refresh['refresh']}. Use --force to build anyway."
        )
    elif select:
        print("Built the selected models.")
        for message in summary.new_notes:
            print(f"{'  note':<18}{message}")
    else:
        print("", *summary.lines, sep="\n")
    _print_places(workspace, summary)


def rollback(folder: Folder, no_report: NoReport = False) -> None:
    """Bring back the previous warehouse, with its report. Run it again to undo that."""
    from eskd.refresh.rollback import roll_back

    workspace = Workspace(folder)
    summary = roll_back(workspace, report=not no_report)
    number = summary.refresh.get("refresh")
    print(f"Brought back refresh {number}." if number else "Brought back the previous warehouse.")
    print("The files in data/ are as they were, so the next build will use them.")
    print("", *summary.lines, sep="\n")
    _print_places(workspace, summary)


def report(folder: Folder) -> None:
    """Write DIR/report again from the warehouse."""
    from eskd.refresh.report import write_report

    print(f"{'Report':<18}{write_report(Workspace(folder))}")
    _print_faults_of_report(Workspace(folder))


def package_path() -> None:
    """Print where the dbt project is: to use it as a package, or to copy a seed."""
    print(project_dir())


def _print_places(workspace: Workspace, summary: "Summary") -> None:
    for override in summary.overrides:
        print(f"{'Replaced':<18}{override['file']} replaces the shipped model {override['model']}")
    if older := len(summary.older_tables):
        print(f"{'Older tables':<18}{older} were not rebuilt (meta.tables lists them)")
    print(f"{'Warehouse':<18}{workspace.warehouse}")
    if summary.has_report:
        print(f"{'Report':<18}{workspace.report / 'index.html'}")
        _print_faults_of_report(workspace)
    elif workspace.report.exists():
        print(f"{'Report':<18}not written again, so it may show other figures")


def _print_faults_of_report(workspace: Workspace) -> None:
    from eskd.refresh.report import faults_of_report

    for message in faults_of_report(workspace):
        print(f"{'  note':<18}{message}")


@contextmanager
def _json_outcome(is_wanted: bool) -> Iterator[dict[str, Any]]:
    """Prints what the caller puts in it, or else why the build stopped."""
    started, outcome = time.monotonic(), dict[str, Any](status="failed", error=None)
    try:
        yield outcome
    except KeyboardInterrupt:
        outcome["status"] = "stopped"
        print("Stopped. The warehouse and report in place are whole.", file=sys.stderr)
        raise
    except (EskdError, OSError) as error:
        outcome |= {"status": "busy" if isinstance(error, BusyError) else "failed"}
        outcome |= {"error": error.for_logs if isinstance(error, EskdError) else str(error)}
        raise
    except Exception as error:
        outcome["error"] = f"An unforeseen {type(error).__name__}. Standard error has the details."
        raise
    finally:
        if is_wanted:
            seconds = round(time.monotonic() - started, 1)
            print(json.dumps(outcome | {"seconds": seconds}, default=str), flush=True)
