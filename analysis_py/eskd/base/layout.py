"""Where things are: in a workspace, and in the dbt project."""

import os
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from eskd.base.errors import UsageError

DEMO_FOLDER = "demo"
PACKAGE = Path(__file__).resolve().parents[1]
CONNECTORS = PACKAGE / "connectors"


def project_dir() -> Path:
    """The dbt project: inside the package when installed from a wheel, else the clone's root."""
    packaged = PACKAGE / "dbt_project"
    return packaged if (packaged / "models").is_dir() else PACKAGE.parents[1]


@dataclass(frozen=True)
class Workspace:
    root: Path

    @classmethod
    def from_environment(cls) -> "Workspace":
        """The workspace that dbt is building. profiles.yml makes the same choice."""
        return cls(Path(os.environ.get("ESKD_WORKSPACE", DEMO_FOLDER)).expanduser())

    @staticmethod
    def is_default() -> bool:
        return "ESKD_WORKSPACE" not in os.environ

    @classmethod
    def draft_from_environment(cls) -> "Workspace":
        """Where dbt's results go: aside under `eskd build`, else into the workspace itself."""
        draft = os.environ.get("ESKD_WAREHOUSE")
        return cls(Path(draft).parent) if draft else cls.from_environment()

    @property
    def is_dbt_project(self) -> bool:
        """Then its models are that project's to build."""
        return (self.root / "dbt_project.yml").exists()

    def require_data(self) -> None:
        if not self.data.is_dir():
            raise UsageError(
                f"{self.root} is not a workspace: it has no data folder. Put your files in "
                f"{self.data}, or try `eskd init` or `eskd demo`."
            )

    @property
    def data(self) -> Path:
        return self.root / "data"

    @property
    def settings_file(self) -> Path:
        return self.root / "eskd.yml"

    @property
    def suite_files(self) -> list[Path]:
        """The files that may be the user's own suites for Great Expectations."""
        paths = sorted(self.root.glob("expectations/[!.~]*"))
        return [
            p for p in paths if p.suffix.lower() in (".json", ".yml", ".yaml") and not p.is_dir()
        ]

    @property
    def warehouse(self) -> Path:
        return self.root / "warehouse.duckdb"

    @property
    def report(self) -> Path:
        return self.root / "report"

    @property
    def report_text(self) -> Path:
        """The registry's own text for the report's pages."""
        return self.root / "report_text"

    @property
    def data_docs(self) -> Path:
        return self.root / "data_docs"

    @property
    def previous(self) -> "Workspace":
        """Holds the warehouse that the last refresh replaced."""
        return Workspace(self.root / "previous")

    @property
    def log_file(self) -> Path:
        return self.root / "logs" / "dbt.log"

    @property
    def failure(self) -> Path:
        """What the last run found, if it failed."""
        return self.root / "logs" / "failed"

    @property
    def messages(self) -> Path:
        """The last build's errors and warnings in full. Unlike the logs, it may quote patients."""
        return self.root / "build_messages.txt"

    @property
    def private(self) -> Path:
        """Locks, caches and the scratch folder. Safe to delete between builds."""
        return self.root / ".eskd"

    @property
    def scratch(self) -> Path:
        return self.private / "scratch"

    @property
    def draft(self) -> "Workspace":
        """What a refresh has made so far."""
        return Workspace(self.scratch / "draft")

    @property
    def dbt_lock(self) -> Path:
        return self.private / "dbt.lock"

    @property
    def hash_cache(self) -> Path:
        return self.private / "hashes.json"

    def temporary_folder(self) -> TemporaryDirectory[str]:
        """Within a build it lies in the scratch folder, which is cleared even after a kill."""
        self.private.mkdir(exist_ok=True)
        is_in_build = "ESKD_WAREHOUSE" in os.environ and self.scratch.is_dir()
        return TemporaryDirectory(dir=self.scratch if is_in_build else self.private)
