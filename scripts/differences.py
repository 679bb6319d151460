"""What differs between two built workspaces: in tables, catalogue items and the report's files.

    python scripts/differences.py OLD NEW

Only a difference in something public fails; one in a working table is listed, as is an addition.
Values must be equal, in any row order. The exception is a floating-point column of a fit, or of a
table that descends from one, where |old - new| / max(|old|, |new|, 1) may reach TOLERANCE.
"""

import csv
import math
import re
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from fnmatch import fnmatch
from pathlib import Path

import duckdb

from surface import CATALOGS, ROOT, Connection, connect, items, public_tables, report_files, tables

TOLERANCE = 1e-7
# Times, run ids, versions, code and the loader's hashes. A catalogue's relations are run instead.
IGNORED_COLUMNS = {
    "meta.refreshes": {"started_at", "seconds", "run_id", "versions", "fingerprint"},
    "meta.loaded_files": {"recipe", "checksum"},
    **{catalog: {"relation"} for catalog in CATALOGS},
}
# That test's count of checked rows rises with each new var, which is listed as an addition.
BUT_THE_COUNT_OF_VARS = "not starts_with(check_name, 'dbt_key_build_info') or status <> 'pass'"
COMPARED_ROWS = {
    **dict.fromkeys(["quality.checks", "meta.test_results"], BUT_THE_COUNT_OF_VARS),
    "meta.build_info": "kind not in ('version', 'build')",
    "meta.models": "false",
    "meta.tables": "false",
}
# Lists of checks, vars, items and codes, in which a new row is an addition.
MAY_GROW = ("quality.*checks", "*feed_profiles", "meta.*", "reference.*", *CATALOGS)
# The Python models in meta and quality load and check the inputs. The others are fits.
FITS = """
    with recursive fits as (
        select unique_id from meta.models
        where language = 'python' and table_schema not in ('meta', 'quality')
        union
        select child.unique_id from meta.models as child
        join fits on list_contains(child.parents, fits.unique_id)
    )
    select table_schema || '.' || table_name from meta.models semi join fits using (unique_id)"""


@dataclass
class Differences:
    public: list[str] = field(default_factory=list)
    working: list[str] = field(default_factory=list)
    additions: list[str] = field(default_factory=list)
    rounding: list[str] = field(default_factory=list)
    largest_in_fits: tuple[float, str] = (0, "")
    compared: str = ""


def compare(old: Path, new: Path, source: Path = ROOT) -> Differences:
    """``source`` holds the manual that says which of the old tables are public."""
    found = Differences()
    with connect(old) as before, connect(new) as after:
        public = public_tables(before, source) | items(before).keys()
        fits = {name for (name,) in before.execute(FITS).fetchall()}
        olds, news = ({name: name for name in tables(c)} | items(c) for c in (before, after))
        found.additions += [name for name in news if name not in olds]
        for name, relation in olds.items():
            faults = found.public if name in public else found.working
            if name not in news:
                faults.append(f"{name}: is missing")
                continue
            is_fit = not fits.isdisjoint(re.findall(r"\w+\.\w+", relation))
            rows = f"where {COMPARED_ROWS.get(name, 'true')}"
            try:
                pair = before.sql(f"from {relation} {rows}"), after.sql(f"from {news[name]} {rows}")
                faults += [f"{name}: {fault}" for fault in _faults(name, *pair, is_fit, found)]
            except duckdb.Error as error:
                faults.append(f"{name}: cannot be read: {str(error).splitlines()[0]}")
    _compare_reports(old, new, found)
    found.compared = (
        f"{len(public)} public tables and items, {len(olds) - len(public)} working tables "
        f"and {len(report_files(old))} report files"
    )
    return found


def show(found: Differences) -> bool:
    """Print the differences, and return whether everything public is the same."""
    for title, lines in {
        "Additions": found.additions,
        "Downloads in which a fit is rounded the other way": found.rounding,
        "Differences in working tables": found.working,
        "PUBLIC DIFFERENCES": found.public,
    }.items():
        if lines:
            print(f"  {title} ({len(lines)})", *lines, sep="\n    ")
    print(f"  Compared {found.compared}: {len(found.public)} public differences.")
    print("  Largest difference in fits: {:.2g} {}".format(*found.largest_in_fits), flush=True)
    return not found.public


def _faults(
    name: str,
    old: duckdb.DuckDBPyRelation,
    new: duckdb.DuckDBPyRelation,
    is_fit: bool,
    found: Differences,
) -> Iterator[str]:
    before, after = (dict(zip(r.columns, map(str, r.types), strict=True)) for r in (old, new))
    found.additions += [f"{name}: column {column}" for column in after if column not in before]
    types = {}
    for column, kind in before.items():
        if column not in after:
            yield f"column {column} is missing"
        elif kind != after[column]:
            yield f"column {column} was {kind}, and is {after[column]}"
        elif column not in IGNORED_COLUMNS.get(name, ()):
            types['"{}"'.format(column.replace('"', '""'))] = kind
    if not types:
        return
    old_rows, new_rows = (side.select(", ".join(types)).to_arrow_table() for side in (old, new))
    if old_rows.equals(new_rows):
        return
    with duckdb.connect() as both:
        both.register("old_rows", old_rows)
        both.register("new_rows", new_rows)
        both.execute("create table lost as from old_rows except all from new_rows")
        both.execute("create table gained as from new_rows except all from old_rows")
        lost, gained = len(both.table("lost")), len(both.table("gained"))
        if not lost and not gained:
            return
        if not lost and any(fnmatch(name, pattern) for pattern in MAY_GROW):
            found.additions.append(f"{name}: {gained} rows{_examples(both, 'gained')}")
            return
        gap = _largest_gap(both, types)
        if is_fit and gap < math.inf:
            found.largest_in_fits = max(found.largest_in_fits, (gap, name))
        if not is_fit or gap > TOLERANCE:
            query = "(select {0} from lost) except all (select {0} from gained)"
            changed = [column for column in types if len(both.sql(query.format(column)))]
            yield (
                f"{lost} of {len(old_rows)} rows are gone or changed, and {gained} are new"
                + (f", in {', '.join(changed)}" if changed and gained else "")
                + (f", by at most {gap:.2g}" if gap < math.inf else "")
                + _examples(both, "lost")
                + _examples(both, "gained")
            )


def _largest_gap(both: Connection, types: dict[str, str]) -> float:
    """Between the lost and gained rows. It is infinite if more than their floats differ."""
    floats = [column for column, kind in types.items() if kind in ("DOUBLE", "FLOAT")]
    labels = [column for column in types if column not in floats]
    # Single precision, so that rows with the same labels are not ordered by their last digits.
    order = ", ".join([*labels, *(f"try_cast({column} as float)" for column in floats), *floats])
    query = f"select {', '.join([*labels, *floats])} from {{}} order by {order}"
    lost, gained = (both.sql(query.format(side)).fetchall() for side in ("lost", "gained"))
    first = len(labels)
    if [row[:first] for row in lost] != [row[:first] for row in gained]:
        return math.inf
    pairs = zip(lost, gained, strict=True)
    return max(max(map(_gap, old[first:], new[first:]), default=0) for old, new in pairs)


def _gap(old: float | None, new: float | None) -> float:
    if old is None or new is None or not (math.isfinite(old) and math.isfinite(new)):
        return 0 if repr(old) == repr(new) else math.inf
    return abs(old - new) / max(abs(old), abs(new), 1)


def _examples(both: Connection, side: str) -> str:
    rows = both.sql(f"select columns(*)::string from {side} order by all limit 3").fetchall()
    sign = "-" if side == "lost" else "+"
    return "".join(f"\n      {sign} {' | '.join(map(str, row))[:300]}" for row in rows)


def _compare_reports(old: Path, new: Path, found: Differences) -> None:
    before, after = report_files(old), report_files(new)
    found.additions += [f"report/{name}" for name in sorted(after - before)]
    found.public += [f"report/{name}: is missing" for name in sorted(before - after)]
    for name in sorted(name for name in before & after if name.endswith(".csv")):
        olds, news = (
            (side / "report" / name).read_text("utf-8").splitlines() for side in (old, new)
        )
        lines = [pair for pair in zip(olds, news, strict=False) if pair[0] != pair[1]]
        if len(olds) != len(news):
            found.public.append(f"report/{name}: had {len(olds)} lines, and has {len(news)}")
        elif lines and found.largest_in_fits[0] and all(map(_is_rounding, lines)):
            found.rounding.append(f"report/{name}")
        elif lines:
            first = "\n      - {}\n      + {}".format(*lines[0])
            found.public.append(f"report/{name}: {len(lines)} lines differ{first}")


def _is_rounding(lines: Iterable[str]) -> bool:
    """Downloads have four significant digits, and the least change in a fit can tip the fourth."""
    try:
        return all(
            "." in old + new
            and math.isclose(float(old), float(new), rel_tol=1e-3, abs_tol=TOLERANCE)
            for old, new in zip(*csv.reader(lines), strict=True)
            if old != new
        )
    except ValueError:
        return False


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    sys.exit(not show(compare(Path(sys.argv[1]), Path(sys.argv[2]))))
