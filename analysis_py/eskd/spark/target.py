"""What `eskd build` must know of the target ``spark`` before dbt starts."""

import os
import re
import shutil
from importlib.util import find_spec
from uuid import uuid4

from eskd.base.errors import UsageError

NAME = "spark"
# A refresh builds in schemas whose names end like this, and publishes them when all is well.
DRAFT = re.compile(r"__eskd_[0-9a-f]{8}\b")


def draft_environment() -> dict[str, str]:
    """Raises UsageError if Spark could not start."""
    if not (find_spec("pyspark") and find_spec("dbt.adapters.spark")):
        raise UsageError(
            'The target spark needs its extra. In the clone, run: pip install ".[spark]"'
        )
    if not (shutil.which("java") or os.environ.get("JAVA_HOME")):
        raise UsageError("The target spark needs Java 17 or 21. Install it, or set JAVA_HOME.")
    return {"ESKD_SPARK_DRAFT": f"__eskd_{uuid4().hex[:8]}"}


def lasting_catalog(master: str | None, catalog: str | None) -> str | None:
    """None where the tables end with the session."""
    return catalog or (None if master == "local" else "spark_catalog")


def place() -> tuple[str, str | None]:
    """The cluster and its lasting catalogue, as profiles.yml reads them."""
    master = os.environ.get("ESKD_SPARK_MASTER", "local")
    return master, lasting_catalog(master, os.environ.get("ESKD_SPARK_CATALOG"))


def in_draft(schema: str) -> str:
    return schema + os.environ.get("ESKD_SPARK_DRAFT", "")


def public(text: str) -> str:
    """The text, with each draft schema under the name that it is published by."""
    return DRAFT.sub("", text)
