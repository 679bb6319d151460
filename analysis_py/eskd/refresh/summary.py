"""The few lines that end a build. The numbers come from the warehouse's own tables."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from eskd.base.layout import Workspace
from eskd.base.query import open_warehouse
from eskd.base.sql import Connection, has_table, records
from eskd.base.storage import readable
from eskd.refresh.findings import Finding, read_findings
from eskd.refresh.history import latest_refresh
from eskd.report.provenance import SURVIVORS_CHECK, older_tables, read_overrides

Line = tuple[str, str]

MAX_NOTES = 6


@dataclass(frozen=True)
class Summary:
    """``overview`` is None where a partial build has made none.

    ``warnings`` begin with those on the registry's opening, and then come in the order of the
    patients that they touch, the most first.
    ``new_notes`` are the warnings of the models that the last refresh built.
    """

    lines: list[str]
    refresh: dict[str, Any]
    overview: dict[str, Any] | None
    warnings: list[Finding]
    older_tables: list[str]
    overrides: list[dict[str, Any]]
    new_notes: list[str]
    is_unchanged: bool = False
    has_report: bool = False

    def for_json(self, workspace: Workspace) -> dict[str, Any]:
        page = workspace.report.absolute() / "index.html"
        return {
            "status": "unchanged" if self.is_unchanged else "built",
            "refresh": self.refresh.get("refresh"),
            "warehouse": str(workspace.warehouse.absolute()),
            "report": str(page) if self.has_report else None,
            "headline": self.overview,
            "warnings": [
                {"check_name": found.check_name, "status": found.status, "message": found.for_logs}
                for found in self.warnings
            ],
            "messages": str(workspace.messages.absolute()) if self.warnings else None,
            "older_tables": self.older_tables,
            "overrides": self.overrides,
        }


def read_summary(workspace: Workspace, source: Workspace | None = None) -> Summary:
    """``source`` holds the warehouse, if that is still a draft."""
    overview, lines = None, list[Line]()
    with readable(source or workspace) as path, open_warehouse(path) as connection:
        checks = read_findings(connection, workspace)
        if has_table(connection, "analysis.overview"):
            (overview,) = records(connection, "from analysis.overview")
            lines += [
                *_patients(connection, overview),
                *_outcomes(overview),
                *_catalogs(connection),
            ]
        patients = overview["patients_read"] if overview else 0
        warnings = sorted(
            (check for check in checks if check.status == "warn"),
            key=lambda check: (
                check.check_name != SURVIVORS_CHECK,
                not check.is_on_opening,
                -check.likely_patients(patients),
                not check.is_on_inputs,
            ),
        )
        if warnings and warnings[0].check_name == SURVIVORS_CHECK:
            lines.insert(0, ("Warning", warnings[0].message))
        lines += _checks(sum(check.status == "pass" for check in checks), warnings, patients)
        text = [f"{label:<18}{text}" for label, text in lines]
        older, overrides = older_tables(connection), read_overrides(connection)
        refresh, notes = latest_refresh(connection), _new_notes(connection)
        return Summary(text, refresh, overview, warnings, older, overrides, notes)


def _new_notes(connection: Connection) -> list[str]:
    if not all(has_table(connection, f"meta.{name}") for name in ("step_notes", "tables")):
        return []
    query = """select message from meta.step_notes where status = 'warn'
        and step in (select split_part(table_name, '.', 2) from meta.tables where not is_older)
        order by step, position"""
    return [message for (message,) in connection.sql(query).fetchall()]


def _patients(connection: Connection, overview: dict[str, Any]) -> Iterator[Line]:
    if overview["is_synthetic"]:
        yield "Synthetic data", "These patients are simulated. No figure describes real people."
    yield (
        "Patients",
        f"{overview['patients_read']:,} read, {overview['patients']:,} kept, "
        f"{overview['patients_read'] - overview['patients']:,} excluded",
    )
    if not has_table(connection, "registry.exclusions"):
        return
    for reason, detail, patients in connection.execute(
        "select reason, detail, count(*) from registry.exclusions group by all order by 1, 2"
    ).fetchall():
        label = "  unknown ids" if reason == "unknown_patient" else "  excluded"
        yield label, f"{patients:,} {reason}: {detail}"


def _outcomes(overview: dict[str, Any]) -> Iterator[Line]:
    start = f"from {overview['study_start']} " if overview.get("study_start") else ""
    yield (
        "Person-years",
        f"{overview['person_years']:,.1f} ({overview['person_days']:,} days, "
        f"{start}to {overview['study_end']})",
    )
    if overview["deaths"] is None:
        yield "Deaths", "not available"
    else:
        lost = overview["deaths_in_lost_time"]
        yield "Deaths", f"{overview['deaths']:,} ({lost:,} while lost to follow-up)"
    if overview["excess_rate"] is None:
        yield "Excess mortality", f"not available: {overview['no_excess_reason']}"
        return
    yield (
        "Excess mortality",
        f"{overview['excess_rate']:,.1f} per 1,000 person-years (95% limits "
        f"{overview['excess_rate_lower']:,.1f} to {overview['excess_rate_upper']:,.1f})",
    )
    yield (
        "",
        f"{overview['compared_deaths']:,} deaths against {overview['expected_deaths']:,.1f} "
        "expected, on dialysis or with a transplant",
    )


def _catalogs(connection: Connection) -> Iterator[Line]:
    for label, catalog in [("Studies", "studies.catalog"), ("Annual report", "adr.catalog")]:
        if has_table(connection, catalog):
            ((built, items),) = connection.execute(
                f"select count(*) filter (status = 'built'), count(*) from {catalog}"
            ).fetchall()
            rest = f" ({catalog} says what the rest need)" if built < items else ""
            yield label, f"{built} of {items} tables and figures built{rest}"


def _checks(passed: int, warnings: list[Finding], patients: int) -> Iterator[Line]:
    """Past the first few, only those on the inputs, with advice, or on most patients."""
    yield "Checks", f"{passed} passed, {len(warnings)} to note (all are in quality.checks)"
    first = [warning for warning in warnings if not warning.is_on_inputs][:MAX_NOTES]
    shown = [
        warning
        for warning in warnings
        if warning in first
        or warning.is_on_inputs
        or warning.has_advice
        or warning.most_patients(patients) > patients / 2
    ]
    yield from (
        ("  note", warning.message) for warning in shown if warning.check_name != SURVIVORS_CHECK
    )
    if unshown := len(warnings) - len(shown):
        yield "", f"and {unshown} more: select * from quality.checks where status = 'warn'"
