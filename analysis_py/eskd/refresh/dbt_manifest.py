"""dbt's own account of a workspace's project, got without touching the workspace."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from eskd.base.layout import Workspace
from eskd.refresh.dbt_runner import Run, run_dbt


def dbt_manifest(
    workspace: Workspace, project: Path, arguments: Sequence[str], variables: Mapping[str, Any]
) -> dict[str, Any]:
    """Runs dbt on an assembled project. It writes only beside it, and uses any warehouse there."""
    folder = project.parent
    run = Run(
        workspace,
        project=project,
        warehouse=Workspace(folder).warehouse,
        scratch=folder,
        target=folder / "target",
        logs=folder / "logs",
        lock=folder / "dbt.lock",
    )
    run_dbt(run, [*arguments, "--log-level-file=none"], variables)
    return dict(json.loads((run.target / "manifest.json").read_bytes()))
