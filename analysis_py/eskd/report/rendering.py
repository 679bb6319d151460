"""The templates, and what every one of them knows."""

from pathlib import Path
from typing import Any

import jinja2

from eskd.charts.labels import HIDDEN
from eskd.charts.wording import MISSING
from eskd.report.disclosure.policy import BASE, Policy
from eskd.report.provenance import Provenance

SYNTHETIC = "Synthetic data. These patients are simulated, and no figure describes real people."
MIXED = (
    "Not for release. The last build left some tables as they were, so figures here may come from "
    "different data or settings."
)


def load_templates(title: str, provenance: Provenance, policy: Policy) -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "default": _plain}
    templates.filters["css_string"] = _css_string
    templates.globals |= {
        "report_title": title,
        "provenance": provenance,
        "policy": policy,
        "banner": SYNTHETIC if provenance.is_synthetic else None,
        "caution": MIXED if provenance.older_tables else None,
        "BASE": BASE,
        "HIDDEN": HIDDEN,
        "MISSING": MISSING,
    }
    return templates


def _css_string(text: str) -> str:
    """For use between quotes in a style sheet, where HTML's own escapes are not read."""
    return "".join(c if c.isalnum() or c in " .,:-" else f"\\{ord(c):06x} " for c in text)


def _plain(value: Any) -> Any:
    """NumPy's numbers, for JSON."""
    return value.item()
