"""The workspace's settings and vars, as code that runs inside dbt sees them."""

import json
import os
import shlex
from functools import cache
from pathlib import Path
from typing import Any

import yaml
from dbt.flags import get_flags
from dbt_common.exceptions import DbtRuntimeError
from dbt_common.invocation import get_invocation_id

from eskd.base.errors import EskdError, UsageError
from eskd.base.extensions import own_files, own_vars
from eskd.base.layout import Workspace
from eskd.base.permissions import follow_permissions
from eskd.base.privacy import forget_messages
from eskd.base.settings import Settings, read_settings
from eskd.base.sql import offline_config
from eskd.base.storage import STORAGE_VERSION
from eskd.base.variables import checked_vars, default_vars


def given_vars() -> dict[str, Any]:
    """The vars on the command line of the dbt process that this code runs in."""
    given = getattr(get_flags(), "VARS", None) or {}
    is_package = _is_a_package()
    own = given.keys() - default_vars() if is_package else own_vars(Workspace.from_environment())
    return checked_vars(given, "--vars", UsageError, own)


def _is_a_package() -> bool:
    """Whether dbt is running another project, which has vars of its own."""
    root = Path(getattr(get_flags(), "PROJECT_DIR", None) or ".") / "dbt_project.yml"
    return root.is_file() and yaml.safe_load(root.read_bytes()).get("name") != "eskd"


def warehouse_config() -> dict[str, Any]:
    limits = workspace_settings().limits
    return offline_config(storage_compatibility_version=STORAGE_VERSION, **limits)


def workspace_settings() -> Settings:
    """Raises dbt's own error if dbt cannot honour them."""
    workspace = Workspace.from_environment()
    try:
        if Workspace.is_default():
            workspace.root.mkdir(exist_ok=True)
        elif not workspace.root.is_dir():
            raise UsageError(f"ESKD_WORKSPACE names {workspace.root}, which is not a folder.")
        settings = read_settings(workspace)
        given = given_vars()
        builds = str(getattr(get_flags(), "WHICH", "")) in ("build", "run", "seed")
        if builds and "ESKD_ASSEMBLED" not in os.environ:
            _require_no_own_files(workspace)
            _require_same_vars(settings, given, workspace)
            follow_permissions(workspace)
            _begin_messages(workspace, get_invocation_id())
    except EskdError as error:
        raise DbtRuntimeError(str(error)) from None
    return settings


@cache
def _begin_messages(workspace: Workspace, _run: str) -> None:
    """Once in a run, however often dbt connects."""
    forget_messages(workspace)


def _require_no_own_files(workspace: Workspace) -> None:
    """dbt reads one project, and must not quietly build with a code list that was replaced."""
    if files := list(own_files(workspace)):
        raise UsageError(
            f"{workspace.root} has files of its own, such as {files[0]}, which dbt cannot read "
            f"from there. Run `eskd build {workspace.root}`."
        )


def _require_same_vars(settings: Settings, given: dict[str, Any], workspace: Workspace) -> None:
    """dbt cannot read vars from eskd.yml, and must not quietly build with other values."""
    in_force = default_vars() | given
    if differing := [name for name, value in settings.vars.items() if in_force[name] != value]:
        raise UsageError(
            f"{workspace.settings_file} sets {', '.join(differing)}, which dbt cannot read from "
            f"there. Run the command again with:\n"
            f"--vars {shlex.quote(json.dumps(given | settings.vars))}"
        )
