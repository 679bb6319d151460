"""The cause codes that a build would not know, found for `eskd check` by the build's own SQL."""

from collections.abc import Iterator
from pathlib import Path
from types import SimpleNamespace

from jinja2 import Environment
from pyarrow import csv

from eskd.base.extensions import own_files, shipped_files, tables_among
from eskd.base.layout import Workspace
from eskd.base.sql import Connection
from eskd.refresh.overrides import sort_own_files

MAX_CODES = 10

# What the staging models give, as far as the rules on causes read it.
_PATIENTS = "(select *, country is null as is_country_assumed from raw.patients)"
_DEATH_REPORTS = """(
    select patient_id, source, cause_code from raw.death_reports
    union all
    select patient_id, 'patients', stated_death_cause from raw.patients where death_date is not null
)"""


def unlisted_causes(connection: Connection, workspace: Workspace) -> Iterator[str]:
    """A warning on the primary causes, and one on the causes of death, if any is not listed."""
    shipped = shipped_files()
    _, replacing = sort_own_files(own_files(workspace), shipped)
    names = tables_among(shipped)

    def ref(table: str) -> str:
        if table == "stg_patients":
            return _PATIENTS
        _register_seed(connection, table, (shipped | replacing)[names[table]])
        return table

    macros = SimpleNamespace()
    jinja = Environment()
    jinja.globals |= {"ref": ref, "eskd": macros}
    text = shipped["macros/coded_deaths.sql"].read_text(encoding="utf-8")
    vars(macros).update(vars(jinja.from_string(text).module))

    # A model of the user's own may need all of dbt. The build then warns by its rule.
    if (model := names["primary_causes"]) not in replacing:
        causes = jinja.from_string(shipped[model].read_text(encoding="utf-8")).render()
        yield from _describe(
            connection,
            f"""select patient_id, primary_cause_code, primary_cause_rule <> 'unlisted_code'
            from ({causes}) join raw.patients using (patient_id)""",
            "patients have a primary_cause_code that the seed primary_cause_codes does not list, "
            "and are grouped as unknown",
        )
    yield from _describe(
        connection,
        macros.reported_death_causes(_DEATH_REPORTS, _PATIENTS, ref("death_cause_codes")),
        "patients with a cause of death have one that the seed death_cause_codes does not list "
        "for their country, and that counts as unknown",
    )


def _register_seed(connection: Connection, name: str, path: Path) -> None:
    text = dict.fromkeys(csv.open_csv(path).schema.names, "string")
    options = csv.ConvertOptions(column_types=text, null_values=[""], strings_can_be_null=True)
    connection.register(name, csv.read_csv(path, convert_options=options))


def _describe(connection: Connection, query: str, finding: str) -> Iterator[str]:
    """The query gives a patient, a code and whether it is listed."""
    rows = f"({query}) as coded (patient_id, code, is_listed)"
    ((failing, checked),) = connection.execute(
        "select count(distinct patient_id) filter (not is_listed), count(distinct patient_id) "
        f"from {rows}"
    ).fetchall()
    if failing:
        codes = connection.execute(
            f"select code, count(*) from {rows} where not is_listed group by 1 order by 2 desc, 1"
        ).fetchall()
        named = ", ".join(f"{code!r} ({patients:,})" for code, patients in codes[:MAX_CODES])
        more = f" and {len(codes) - MAX_CODES:,} more" if codes[MAX_CODES:] else ""
        yield (
            f"{failing:,} of {checked:,} {finding}: {named}{more}. Correct them, or add them to "
            "a copy of that seed in seeds/."
        )
