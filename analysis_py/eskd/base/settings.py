"""Reading a workspace's ``eskd.yml``."""

import re
from collections.abc import Mapping
from datetime import date
from typing import Any, Literal

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    ValidationError,
    ValidationInfo,
    field_validator,
    model_validator,
)

from eskd.base.bare_values import as_declared
from eskd.base.connector_settings import ConnectorSettings
from eskd.base.contract import TABLES
from eskd.base.documents import parse_yaml, read_document
from eskd.base.errors import InputError, suggest
from eskd.base.extensions import own_vars
from eskd.base.layout import Workspace
from eskd.base.quality_settings import QualitySettings
from eskd.base.read_settings import ReadSettings, TableSettings
from eskd.base.variables import checked_vars, last_year


class ReportSettings(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)

    hide_counts_up_to: int = Field(default=10, ge=0)
    counts: Literal["rounded", "exact"] = "exact"
    title: str = Field(default="Registry report", min_length=1)


class Settings(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)

    vars: dict[str, Any] = {}
    memory_limit: str | None = None
    threads: int | None = Field(default=None, ge=1, le=1024)
    max_rejected_rows: int = Field(default=0, ge=0)
    connector: ConnectorSettings | None = None
    read: ReadSettings = ReadSettings()
    tables: dict[str, TableSettings] = {}
    quality: QualitySettings = QualitySettings()
    report: ReportSettings = ReportSettings()

    @property
    def limits(self) -> dict[str, str | None]:
        """What DuckDB may use."""
        threads = str(self.threads) if self.threads else None
        return {"memory_limit": self.memory_limit, "threads": threads}

    @property
    def study_end(self) -> date | None:
        given = self.vars.get("study_end")
        return date.fromisoformat(given) if given else None

    @property
    def last_year(self) -> int:
        """The last year that a date may have."""
        return last_year(self.vars)

    def with_vars(self, variables: Mapping[str, Any]) -> "Settings":
        """A copy in which these vars, which are checked already, override those of eskd.yml."""
        merged = self.vars | dict(variables)
        quality = self.quality.admitting(last_year(merged))
        return self.model_copy(update={"vars": merged, "quality": quality})

    @model_validator(mode="before")
    @classmethod
    def _skip_empty_keys(cls, given: Any) -> Any:
        """A key whose entries are all commented out reads as null."""
        if not isinstance(given, dict):
            raise ValueError("must hold settings, such as `max_rejected_rows: 10`")
        return {key: value for key, value in given.items() if value is not None}

    @field_validator("memory_limit")
    @classmethod
    def _is_a_size(cls, size: str) -> str:
        if not re.fullmatch(r"\d+(\.\d+)? ?[KMGT]i?B", size, re.IGNORECASE):
            raise ValueError("must be a size such as 6GB")
        return size

    @field_validator("tables")
    @classmethod
    def _are_input_tables(
        cls, tables: dict[str, TableSettings], info: ValidationInfo
    ) -> dict[str, TableSettings]:
        for name, table in tables.items():
            if table.modality_codes and name != "treatment_periods":
                raise ValueError(
                    f"modality_codes cannot apply to {name}. Move it under treatment_periods, and "
                    "name your timeline there with `file:`"
                )
        connector = info.data.get("connector")
        # Only the loader knows which files the user's own SQL reads.
        if "connector" not in info.data or (connector and connector.name == "sql"):
            return tables
        known = [*TABLES, *(connector.source_names() if connector else [])]
        for name in sorted(tables.keys() - known):
            raise ValueError(f"there is no input table {name}.{suggest(name, known)}")
        return tables


def read_settings(workspace: Workspace) -> Settings:
    path = workspace.settings_file
    if not path.exists():
        if path.with_suffix(".yaml").exists():
            raise InputError(f"{path.with_suffix('.yaml')} is not read. Rename it to eskd.yml.")
        return Settings()
    try:
        given = as_declared(parse_yaml(read_document(path)), Settings)
        settings = Settings.model_validate(given or {})
    except ValidationError as error:
        raise InputError("\n".join(f"{path}: {_explain(e)}" for e in error.errors())) from None
    except ValueError as error:
        raise InputError(f"{path}: {error}. Correct the YAML.") from None
    if settings.read.model_fields_set:
        own = dict.fromkeys(TABLES, TableSettings()) | settings.tables
        settings.tables = {name: table.over(settings.read) for name, table in own.items()}
    return settings.with_vars(
        checked_vars(settings.vars, str(path), InputError, own_vars(workspace))
    )


def _explain(error: Any) -> str:
    key = ".".join(map(str, error["loc"]))
    if error["type"] == "extra_forbidden":
        sections: dict[str, type[BaseModel]] = {"read": ReadSettings, "tables": TableSettings}
        sections |= {"connector": ConnectorSettings, "report": ReportSettings}
        known = sections.get(error["loc"][0], Settings).model_fields
        return f"there is no setting {key}. The settings there are: {', '.join(known)}."
    if error["type"] in ("int_type", "float_type", "bool_type") and type(error["input"]) is str:
        return f"{key}: {error['msg']}, without quotes, units or commas."
    return f"{key}: {error['msg'].removeprefix('Value error, ')}".removeprefix(": ")
