"""Taking pages over from the last report, when a partial build has left all their tables alone."""

import csv
import shutil
import zipfile
from pathlib import Path

from markupsafe import Markup

from eskd.report.downloads import NOT_REBUILT

_START, _END = "<!-- figures -->\n", "<!-- end of figures -->"
_TEXTS = "xl/sharedStrings.xml"


def kept_figures(last: Path, page: str) -> Markup:
    """What the templates wrote between their two marks."""
    html = (last / f"{page}.html").read_text(encoding="utf-8")
    return Markup(html.partition(_START)[2].rpartition(_END)[0])


def keep_downloads(last: Path, folder: Path, page: str, old_note: str, new_note: str) -> None:
    """Copy the page's CSV files marked as not rebuilt, and its workbook with a note changed."""
    for path in (last / "csv").glob(f"{page}-*.csv"):
        with path.open(newline="", encoding="utf-8-sig") as file:
            header, *rows = csv.reader(file)
        ((column, mark),) = NOT_REBUILT.items()
        if header[-1] == column:
            shutil.copyfile(path, folder / "csv" / path.name)
            continue
        with (folder / "csv" / path.name).open("w", newline="", encoding="utf-8-sig") as file:
            marked = [[*header, column], *([*row, mark] for row in rows)]
            csv.writer(file, lineterminator="\n").writerows(marked)

    name = f"{page}.xlsx"
    with zipfile.ZipFile(last / name) as old, zipfile.ZipFile(folder / name, "w") as new:
        for part in old.infolist():
            content = old.read(part)
            if part.filename == _TEXTS:
                content = content.replace(f">{old_note}<".encode(), f">{new_note}<".encode())
            new.writestr(part, content)
