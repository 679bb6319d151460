"""Finding the files of each input table in a data folder."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from eskd.base.contract import TABLES
from eskd.base.data_files import SYNTHETIC_MARKER, files_under, visible_entries
from eskd.base.errors import InputError, suggest
from eskd.base.read_settings import TableSettings
from eskd.load.facility_compare import is_compare_file
from eskd.load.readers import Source
from eskd.load.vocabulary import fold
from eskd.load.workbooks import filled_sheets, is_workbook


@dataclass
class Found:
    """``files`` maps a table to its one file or sheet, or to the parts in its folder.

    ``unmatched`` has what belongs to no table.
    """

    files: dict[str, list[Source]] = field(default_factory=dict)
    errors: list[str] = field(default_factory=list)
    unmatched: list[Source] = field(default_factory=list)

    @property
    def warnings(self) -> list[str]:
        return [
            f"{source.name} matches no input table and was not read."
            + suggest(source.sheet or _stem(source.path), TABLES, cutoff=0.45)
            for source in self.unmatched
        ]


def find_files(data: Path, settings: Mapping[str, TableSettings]) -> Found:
    """A file, folder or sheet belongs to the table that it is named for, in any case or spacing."""
    found, holders = Found(), defaultdict(list)
    entries = [entry for entry in visible_entries(data) if entry.name != SYNTHETIC_MARKER]
    templates = [entry for entry in entries if is_template(entry)]
    chosen = {name: data / own.file for name, own in settings.items() if own.file}
    for name, path in chosen.items():
        if (
            path.exists()
            and ".." not in path.parts[len(data.parts) :]
            and path.is_relative_to(data)
        ):
            entries += [] if path in entries else [path]
        else:
            found.errors.append(
                f"eskd.yml gives the file {settings[name].file} for {name}, but data/ does not "
                "have it. Correct the setting."
            )
    for entry in sorted(entries, key=templates.__contains__):
        if (
            entry in templates
            and entry.stem in [*found.files, *chosen]
            and entry not in chosen.values()
        ):
            continue
        tables = [name for name, path in chosen.items() if path == entry]
        tables += [name for name in _named(_stem(entry)) if name not in chosen]
        if not tables and "facilities" not in chosen and is_compare_file(entry):
            tables = ["facilities"]
        try:
            for table, sources in _contents(data, entry, tables, chosen, settings):
                if table is None:
                    found.unmatched += sources
                else:
                    holders[table].append(
                        sources[0].name if entry.is_file() else shown(data, entry)
                    )
                    found.files.setdefault(table, sources)
        except InputError as error:
            found.errors.append(str(error))
    found.errors += [
        f"{' and '.join(names)} each hold {table}. Keep one, or put them in one folder."
        for table, names in holders.items()
        if len(names) > 1
    ]
    return found


def shown(data: Path, path: Path) -> str:
    return f"data/{path.relative_to(data).as_posix()}"


def template(table: str) -> str:
    return ",".join(TABLES[table].titles) + "\n"


def is_template(path: Path) -> bool:
    """An untouched file from `eskd init` gives way to the user's own for that table.

    Columns are added at the end, so an earlier release's template is the start of today's.
    """
    if not (path.stem in TABLES and path.is_file() and path.stat().st_size < 1000):
        return False
    titles = path.read_bytes().strip().decode(errors="replace").split(",")
    return len(titles) > 1 and titles == TABLES[path.stem].titles[: len(titles)]


def _stem(path: Path) -> str:
    return path.name.partition(".")[0]


def _named(name: str) -> list[str]:
    return [table for table in TABLES if fold(table) == fold(name)]


def _contents(
    data: Path,
    entry: Path,
    tables: list[str],
    chosen: Collection[str],
    settings: Mapping[str, TableSettings],
) -> Iterator[tuple[str | None, list[Source]]]:
    """Each table that the entry holds, and None for what is left over."""
    used: set[Source] = set()
    for table in tables:
        sheet = settings.get(table, TableSettings()).sheet
        sources = [sheet_for(data, path, table, sheet) for path in files_under(entry)]
        used.update(sources)
        yield table, sources
    if entry.is_file():
        for source in sheets_of(data, entry):
            if source not in used:
                named = [
                    name for name in _named(source.sheet or "") if name not in [*chosen, *tables]
                ]
                yield (named[0] if named else None), [source]
    elif tables:
        parts = (source for path in files_under(entry) for source in sheets_of(data, path))
        yield None, [source for source in parts if source not in used]
    else:
        yield None, [Source(entry, shown(data, entry))]


def sheets_of(data: Path, path: Path) -> list[Source]:
    """A workbook's sheets that hold anything, or else the file itself."""
    name = shown(data, path)
    sheets = filled_sheets(path, name) if is_workbook(path) else []
    if len(sheets) < 2:
        return [Source(path, name, next(iter(sheets), None))]
    return [Source(path, f"{name}[{sheet}]", sheet) for sheet in sheets]


def sheet_for(data: Path, path: Path, table: str, wanted: str | None) -> Source:
    """The sheet that is wanted, else the one named for the table, else the only one."""
    sheets = sheets_of(data, path)
    matching = [source for source in sheets if fold(source.sheet or "") == fold(wanted or table)]
    if matching or (len(sheets) == 1 and not wanted):
        return (matching or sheets)[0]
    raise InputError(
        f"{shown(data, path)} has no sheet named {wanted or table}, but has: "
        f"{', '.join(source.sheet or 'none' for source in sheets)}. Choose one with `sheet:` under "
        f"`tables: {table}:` in eskd.yml."
    )
