"""Loading a data folder into the schema ``raw``: all of it, or nothing."""

from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import asdict, dataclass
from itertools import filterfalse
from pathlib import Path

import pyarrow as pa

from eskd.base.connector_settings import ConnectorSettings
from eskd.base.contract import FIRST_SERVICE_TABLES, TABLES
from eskd.base.data_files import sha256, synthetic_hashes
from eskd.base.errors import InputError
from eskd.base.layout import Workspace
from eskd.base.read_settings import ReadSettings, TableSettings
from eskd.base.settings import Settings
from eskd.base.sql import Connection
from eskd.load.connector import Connector, SourceFile
from eskd.load.connector_own import OwnSqlConnector
from eskd.load.connector_shipped import ShippedConnector
from eskd.load.files import find_files
from eskd.load.readers import Source
from eskd.load.table import Rejection, TableLoader, draft_of

MAX_LISTED = 20
MAX_VALUE_LENGTH = 60

RAW_TABLES = (*TABLES, "patient_extras", "rejected_values")
_COUNTS = ("rows_read", "rows_loaded", "rows_rejected", "blank_rows")
_MANIFEST = pa.schema(
    [(name, pa.string()) for name in ("file", "table_name", "sha256")]
    + [(name, pa.int64()) for name in (*_COUNTS, "unused_rows")]
    + [("is_synthetic", pa.bool_())]
)
_REJECTIONS = pa.schema(
    [("file", pa.string()), ("line", pa.int64())]
    + [(name, pa.string()) for name in ("column_name", "value", "reason")]
)


@dataclass(frozen=True)
class Loaded:
    manifest: pa.Table
    warnings: list[str]
    read_by_spark: tuple[str, ...] | None = None


class Reading:
    """Reads and hashes every file. ``eskd.load.reuse`` spares those that have not changed."""

    def add(self, loader: TableLoader, source: Source, parts: list[Source]) -> None:
        """``parts`` are all the files of the table."""
        loader.add(source)

    def digest(self, path: Path) -> str:
        return sha256(path)


def load_workspace(
    connection: Connection, workspace: Workspace, settings: Settings, reading: Reading | None = None
) -> Loaded:
    """Load the data folder as the workspace's settings say."""
    return load_folder(
        connection,
        workspace.data,
        settings.tables,
        settings.max_rejected_rows,
        settings.connector,
        settings.read,
        reading,
    )


def load_folder(
    connection: Connection,
    data: Path,
    settings: Mapping[str, TableSettings],
    max_rejected_rows: int,
    connector: ConnectorSettings | None = None,
    shared: ReadSettings | None = None,
    reading: Reading | None = None,
) -> Loaded:
    """Replace the tables of ``raw``. An absent file gives an empty table.

    Raises InputError with the problems of every file at once, and leaves ``raw`` as it was.
    """
    if not data.is_dir():
        raise InputError(f"There is no folder {data}. Put the input files there.")
    connection.execute("create schema if not exists raw")
    try:
        arguments = connection, data, settings, shared or ReadSettings()
        if connector is None:
            chosen = Connector(*arguments)
        elif connector.name == "sql":
            chosen = OwnSqlConnector(*arguments, connector.database)
        else:
            chosen = ShippedConnector(*arguments, connector)
        with closing(chosen):
            loaded = _load_drafts(
                connection, data, settings, max_rejected_rows, chosen, reading or Reading()
            )
        for name in RAW_TABLES:
            connection.execute(f"drop table if exists raw.{name}")
            connection.execute(f"alter table {draft_of(name)} rename to {name}")
        return loaded
    finally:
        for name in RAW_TABLES:
            connection.execute(f"drop table if exists {draft_of(name)}")


def _load_drafts(
    connection: Connection,
    data: Path,
    settings: Mapping[str, TableSettings],
    max_rejected_rows: int,
    connector: Connector,
    reading: Reading,
) -> Loaded:
    connector.read_sources()
    found = find_files(data, {name: own for name, own in settings.items() if name in TABLES})
    found.unmatched = [source for source in found.unmatched if not connector.claims(source)]
    errors, rejections = found.errors, list(connector.rejections)
    loaders = {
        name: TableLoader(connection, table, settings.get(name, TableSettings()))
        for name, table in TABLES.items()
    }
    for name, loader in loaders.items():
        for source in filterfalse(connector.claims, found.files.get(name, [])):
            try:
                reading.add(loader, source, found.files[name])
            except InputError as error:
                errors.append(str(error))
            except OSError as error:
                errors.append(f"{source.name} cannot be opened: {error.strerror}. Check the file.")
        connector.fill(loader)
        rejections += loader.set_aside_bad_rows()
    connector.account(loaders)
    files = {
        name: SourceFile(table, file)
        for table, loader in loaders.items()
        for name, file in loader.files.items()
    } | connector.files

    errors += connector.errors
    errors += _overlapping_periods(loaders["treatment_periods"])
    errors += _too_many_rejections(files, rejections, max_rejected_rows)
    if errors:
        raise InputError("\n".join(errors))
    if lacking := _what_is_lacking(files, loaders["patients"]):
        raise InputError("\n".join([lacking, *found.warnings]))

    loaders["patients"].move_extras_to("patient_extras")
    rejections += connector.excused
    rejected = pa.Table.from_pylist([asdict(row) for row in rejections], _REJECTIONS)
    connection.register("rejections", rejected)
    connection.execute(f"create or replace table {draft_of('rejected_values')} as from rejections")
    connection.unregister("rejections")
    warnings = found.warnings + connector.warnings
    warnings += [text for loader in loaders.values() for text in loader.warnings]
    return Loaded(_manifest(files, synthetic_hashes(data), reading), warnings)


def _manifest(files: Mapping[str, SourceFile], synthetic: set[str], reading: Reading) -> pa.Table:
    rows = []
    with ThreadPoolExecutor() as threads:
        digests = list(threads.map(reading.digest, (file.loaded.path for file in files.values())))
    for (name, file), digest in zip(files.items(), digests, strict=True):
        counts = [getattr(file.loaded, counter) for counter in _COUNTS]
        values = [name, file.table, digest, *counts, file.unused_rows, digest in synthetic]
        rows.append(dict(zip(_MANIFEST.names, values, strict=True)))
    return pa.Table.from_pylist(rows, _MANIFEST)


def _what_is_lacking(files: Mapping[str, SourceFile], patients: TableLoader) -> str | None:
    def has_rows(table: str) -> bool:
        return any(file.loaded.rows_loaded for file in files.values() if file.table == table)

    # A connector may find its patients in the files of another table.
    if not any(file.rows_loaded for file in patients.files.values()):
        if names := " and ".join(name for name, file in files.items() if file.table == "patients"):
            return f"There are no patients in {names}. Check the export that made it."
        return "There is no data/patients.csv or data/patients.parquet. Add one."
    if not any(map(has_rows, FIRST_SERVICE_TABLES)):
        return (
            "No file gives a first service date. Add rows to one of: "
            f"{', '.join(FIRST_SERVICE_TABLES)}."
        )
    return None


def _too_many_rejections(
    files: Mapping[str, SourceFile], rejections: list[Rejection], allowed: int
) -> Iterator[str]:
    total = sum(file.loaded.rows_rejected - file.excused_rows for file in files.values())
    if total <= allowed:
        return
    # The first of each kind come first, so that one bad column cannot hide the others.
    firsts = {(row.file, row.column_name, row.reason): row for row in reversed(rejections)}
    listed = list(dict.fromkeys([*reversed(firsts.values()), *rejections[:MAX_LISTED]]))[
        :MAX_LISTED
    ]
    for row in sorted(listed, key=lambda row: (row.file, row.line)):
        place = f"{row.file}, {files[row.file].loaded.reader.unit} {row.line}"
        if row.column_name is None:
            yield f"{place}: the row {row.reason}."
        else:
            shown = (row.value or "")[:MAX_VALUE_LENGTH]
            yield f"{place}, column {row.column_name}: {shown!r} {row.reason}."
    if len(rejections) > len(listed):
        yield f"... and {len(rejections) - len(listed):,} more."
    yield (
        f"Rows that cannot be read: {total:,}. Correct them, or set `max_rejected_rows: {total}` "
        "in eskd.yml to build without them and list them in quality.rejected_rows."
    )


def _overlapping_periods(loader: TableLoader) -> Iterator[str]:
    """These cannot be set aside: either of the two rows may be the wrong one."""
    overlaps = loader.connection.execute(f"""
        with periods as (
            select patient_id, start_date, end_date, min((source_file, source_row)) as place
            from {loader.draft}
            group by patient_id, start_date, end_date, modality, facility_id, donor_type
        )
        select patient_id, start_date, place, count(*) over () from (
            from periods
            qualify start_date <= max(coalesce(end_date, start_date)) over (
                partition by patient_id order by start_date, place
                rows between unbounded preceding and 1 preceding
            )
        )
        order by place limit {MAX_LISTED}
    """).fetchall()
    for patient, start, place, _ in overlaps:
        yield (
            f"{loader.place(*place)}, column start_date: the period of patient {patient!r} from "
            f"{start} overlaps an earlier one. A period includes its end_date, so end the earlier "
            "one at least a day before."
        )
    if overlaps and overlaps[0][-1] > MAX_LISTED:
        yield f"... and {overlaps[0][-1] - MAX_LISTED:,} more overlaps."
