"""Matching a file's header to the columns of an input table."""

from collections.abc import Callable
from dataclasses import dataclass, field

from eskd.base.contract import COMPUTED_PATIENT_COLUMNS, Table
from eskd.base.errors import InputError, suggest
from eskd.base.read_settings import TableSettings
from eskd.load.vocabulary import fold, header_synonyms

_COMPUTED = {fold(name) for name in COMPUTED_PATIENT_COLUMNS}


@dataclass
class Mapping:
    """The position in the file of each column that it has. ``extras`` are passed through."""

    positions: dict[str, int] = field(default_factory=dict)
    extras: dict[str, int] = field(default_factory=dict)
    unread: list[int] = field(default_factory=list)


def title_test(table: Table, settings: TableSettings) -> Callable[[str], bool]:
    """Whether a cell could be a title of this table, which tells a header from a caption."""
    names = [*table.titles, *settings.rename]
    known = {*map(fold, names), *header_synonyms(table, settings)}
    return lambda cell: fold(cell) in known


def map_header(table: Table, header: list[str], settings: TableSettings, place: str) -> Mapping:
    """A column's own name, in any case or spacing, comes before its synonyms."""
    header = [title.strip() for title in header]
    own = {fold(title): title for title in table.titles}
    shared = {column.from_own for column in table.columns}
    titles = {
        position: settings.rename.get(title, title)
        for position, title in enumerate(header)
        if title not in settings.ignore
    }
    taken = {own.get(fold(title)) for title in titles.values()}
    synonyms = {
        k: name for k, name in header_synonyms(table, settings).items() if name not in taken
    }

    mapping, errors = Mapping(), []
    seen: dict[str, int] = {}
    for position, title in titles.items():
        name = own.get(fold(title)) or synonyms.get(fold(title))
        if name and name in shared:
            title, name = title if fold(title) in own else name, None
        is_read = name or (title and table.keeps_other_columns)
        earlier = seen.setdefault((name or title).lower(), position) if is_read else position
        if earlier != position:
            errors.append(
                f"the column {name or title} appears twice, as {header[earlier]!r} and "
                f"{header[position]!r}. Remove one, or name the right one with `rename:` under "
                f"`tables: {table.name}:` in eskd.yml."
            )
        elif name:
            mapping.positions[name] = position
        elif not is_read:
            mapping.unread.append(position)
        elif table.name == "patients" and fold(title) in _COMPUTED:
            errors.append(
                f"the build computes {title}, so it cannot be read from here: a death is its "
                "death_date, and first service goes in evidence_forms or treatment_periods. To "
                f"keep the column, add `rename: {{{header[position]}: my_{fold(title)}}}` under "
                f"`tables: {table.name}:` in eskd.yml."
            )
        else:
            mapping.extras[title] = position
    errors += [
        f"there is no column {column.name}.{suggest(column.name, header)} Add it, or map yours to "
        f"it with `rename: {{yours: {column.name}}}` under `tables: {table.name}:` in eskd.yml."
        for column in table.columns
        if column.required and column.name not in mapping.positions
    ]
    unmatched = [title for title in [*settings.rename, *settings.ignore] if title not in header]
    unmatched += [name for name in settings.types if name not in mapping.extras]
    errors += [
        f"eskd.yml names {name!r} under `tables: {table.name}:`, but the file has no such column "
        "of your own. Correct the setting."
        for name in unmatched
    ]
    if errors:
        raise InputError("\n".join(f"{place}: {error}" for error in errors))
    return mapping
