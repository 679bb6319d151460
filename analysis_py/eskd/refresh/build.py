"""A refresh: make the warehouse and its report aside, and publish them when all is well."""

import json
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from threading import Thread
from typing import Any

import duckdb
import yaml

from eskd.base.documents import LimitError, parse_yaml
from eskd.base.errors import EskdError, PrivateError, UsageError, suggest
from eskd.base.extensions import own_vars
from eskd.base.fingerprints import fingerprint, input_hashes, inputs_fingerprint, own_hashes
from eskd.base.layout import Workspace, project_dir
from eskd.base.privacy import keep_messages, outline
from eskd.base.settings import Settings, read_settings
from eskd.base.storage import copy_warehouse
from eskd.base.variables import checked_vars, default_vars
from eskd.refresh.dbt_runner import Run, Step, run_dbt
from eskd.refresh.failure import forget_failure, record_failure
from eskd.refresh.history import carry_history, published_refresh, published_values, seal
from eskd.refresh.own_texts import record_own_texts
from eskd.refresh.places import require_room_for_report, require_room_for_warehouse
from eskd.refresh.project import Assembled, assemble
from eskd.refresh.publishing import publish
from eskd.refresh.report import draft_report, is_report_of, prepare_report
from eskd.refresh.report_texts import read_texts
from eskd.refresh.summary import Summary, read_summary
from eskd.refresh.upgrading import selections_to_try
from eskd.refresh.writing import writing
from eskd.spark import target as spark


@dataclass(frozen=True)
class Request:
    """``variables`` override those of eskd.yml."""

    variables: Mapping[str, Any] = field(default_factory=dict)
    select: Sequence[str] = ()
    exclude: Sequence[str] = ()
    target: str | None = None
    report: bool = True
    force: bool = False

    @property
    def is_partial(self) -> bool:
        return bool(self.select or self.exclude)

    @property
    def arguments(self) -> list[str]:
        """dbt's unit tests are left out: they test the models, not the user's data.

        So are the key tests of views that would run the rules over every claim again.
        """
        return [
            *("build", "--no-write-json"),
            *("--exclude-resource-type=unit_test", "--exclude=tag:reruns_rules"),
            *(f"--select={selector}" for selector in self.select),
            *(f"--exclude={selector}" for selector in self.exclude),
            *([f"--target={_known_target(self.target)}"] if self.target else []),
        ]


def parse_vars(text: str, workspace: Workspace) -> dict[str, Any]:
    """The value of ``--vars``: JSON or YAML, as for dbt."""
    try:
        given = parse_yaml(text)
    except LimitError as error:
        raise UsageError(f"--vars: {error}.") from None
    except ValueError:
        given = None
    if not isinstance(given, dict):
        raise UsageError("""--vars must be a mapping, such as '{"study_end": "2014-12-31"}'.""")
    beneath = {}
    with suppress(EskdError):  # The build reports a fault in eskd.yml.
        beneath = read_settings(workspace).vars
    return checked_vars(given, "--vars", UsageError, own_vars(workspace), beneath)


def build(workspace: Workspace, request: Request, on_step: Callable[[Step], None]) -> Summary:
    """Refresh the workspace, unless nothing has changed."""
    workspace.require_data()
    with writing(workspace) as draft:
        try:
            summary = _draft(workspace, request, on_step)
        except UsageError:
            raise
        except (EskdError, OSError, duckdb.Error) as error:
            raise record_failure(workspace, error) from None
        if any(draft.root.iterdir()):
            publish(workspace)
        forget_failure(workspace)
        if summary.warnings:
            keep_messages(workspace, "\n".join(warning.message for warning in summary.warnings))
    return summary


def _draft(workspace: Workspace, request: Request, on_step: Callable[[Step], None]) -> Summary:
    """Put into the draft whatever is out of date."""
    settings = read_settings(workspace)
    require_room_for_warehouse(workspace)
    if request.report:
        require_room_for_report(workspace)
        read_texts(workspace)  # A file that cannot be read is refused before the long work.
    if request.force:
        workspace.hash_cache.unlink(missing_ok=True)
    state, last = _state(workspace, settings, request), published_refresh(workspace)
    is_unchanged = last.get("fingerprint") == state and not request.force
    if not is_unchanged:
        environment = _environment(request)
        if request.report:
            # This process has nothing else to do while dbt runs.
            Thread(target=prepare_report).start()
        variables = _build_warehouse(workspace, settings, request, on_step, environment)
        is_steady = _state(workspace, read_settings(workspace), request) == state
        seal(workspace.draft, state if is_steady else None)
    source = workspace if is_unchanged else workspace.draft
    has_report = is_unchanged and is_report_of(workspace, last["run_id"], settings)
    if request.report and not has_report:
        on_step(Step(1, 1, "report", "pages and workbooks"))
        may_keep = request.is_partial and not request.force
        may_keep &= is_report_of(workspace, last.get("run_id"), settings)
        try:
            has_report = draft_report(workspace, source, settings, may_keep=may_keep)
        except UsageError:
            raise
        except EskdError as error:
            safe = outline(workspace, "The report cannot be written", "")
            raise PrivateError(str(error), safe) from None
    summary = read_summary(workspace, source)
    summary = replace(summary, is_unchanged=is_unchanged, has_report=has_report)
    if not is_unchanged and request.target == spark.NAME and spark.place()[1]:
        on_step(Step(1, 1, "catalogue", "views"))
        publishing = ["run-operation", "publish_on_spark", f"--target={spark.NAME}"]
        run_dbt(_run(workspace), publishing, variables, on_step, environment)
    return summary


def _state(workspace: Workspace, settings: Settings, request: Request) -> str:
    return fingerprint(
        inputs_fingerprint(workspace, settings, input_hashes(workspace, settings)),
        own_hashes(workspace),
        sorted((default_vars() | _variables(settings, request)).items()),
        settings.quality.model_dump(),
        request.arguments,
        spark.place() if request.target == spark.NAME else None,
    )


def _variables(settings: Settings, request: Request) -> dict[str, Any]:
    return settings.vars | dict(request.variables)


def _environment(request: Request) -> dict[str, str]:
    if request.target == spark.NAME:
        return spark.draft_environment()
    return {} if request.force else {"ESKD_REUSE": "1"}


def _run(workspace: Workspace) -> Run:
    return Run(
        workspace,
        project=workspace.scratch / "project",
        # The name stays the same, because views record it.
        warehouse=workspace.draft.warehouse,
        scratch=workspace.scratch,
        target=workspace.private / "target",
        logs=workspace.log_file.parent,
        lock=workspace.dbt_lock,
    )


def _build_warehouse(
    workspace: Workspace,
    settings: Settings,
    request: Request,
    on_step: Callable[[Step], None],
    environment: Mapping[str, str],
) -> dict[str, Any]:
    """Returns the vars that dbt was given."""
    run = _run(workspace)
    workspace.log_file.unlink(missing_ok=True)
    assembled = assemble(workspace, run.project, _variables(settings, request))
    environment = {**environment, "ESKD_NOTES": json.dumps(_notes(workspace, assembled))}
    is_copy = request.is_partial and workspace.warehouse.exists()
    selections = selections_to_try(workspace, request.select) if is_copy else [request.select]
    for select in selections:
        if is_copy:
            for path in run.warehouse.parent.glob(f"{run.warehouse.name}*"):
                path.unlink()
            copy_warehouse(workspace.warehouse, run.warehouse)
        carry_history(workspace)
        arguments = replace(request, select=select).arguments
        try:
            has_matched = run_dbt(run, arguments, assembled.variables, on_step, environment)
            break
        except EskdError:
            if select is selections[-1]:
                raise
    if not has_matched:
        raise UsageError("--select matches no model. Try a layer with its inputs: +analysis")
    record_own_texts(workspace, run.warehouse)
    return assembled.variables


def _notes(workspace: Workspace, assembled: Assembled) -> list[tuple[str, str]]:
    """Messages for quality.checks, each with its status. Old news is no longer a warning."""
    known = published_values(workspace, "select message from meta.step_notes")
    return [
        (message, "pass" if message in known and message in assembled.news else "warn")
        for message in (*assembled.warnings, *assembled.news)
    ]


def _known_target(target: str) -> str:
    profiles = (project_dir() / "profiles" / "profiles.yml").read_text(encoding="utf-8")
    known = yaml.safe_load(profiles)["eskd"]["outputs"]
    if target not in known:
        raise UsageError(
            f"There is no target {target}.{suggest(target, known)} Use: {', '.join(known)}."
        )
    return target
