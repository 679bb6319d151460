"""The workbooks of Excel 2007 and later, as a stream of their filled cells.

The libraries either hold every cell up to the farthest one, or do not tell a formula with no value,
or a merged cell, from a blank.
"""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from functools import cache, cached_property, reduce
from pathlib import Path
from xml.etree.ElementTree import Element, iterparse, parse

from eskd.load.display_formats import EXCEL_BUILT_IN, Display, excel_display
from eskd.load.sheets import CellError, Row, Sheet, Value

_TRUE = ("1", "true")
_RANGE = re.compile(r"([A-Z]+)(\d+):([A-Z]+)(\d+)")
_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")


class Xlsx:
    def __init__(self, path: Path) -> None:
        self._archive = zipfile.ZipFile(path)
        self._parts = {name.replace("\\", "/").lower(): name for name in self._archive.namelist()}
        main = next(part for kind, part in self._links("").values() if kind == "officeDocument")
        book, links = self._tree(main), self._links(main)
        self._shared = dict(links.values())
        self._sheets = {
            sheet.attrib["name"]: links[link][1]
            for sheet in book.iterfind("{*}sheets/{*}sheet")
            for key, link in sheet.items()
            if key.endswith("}id") and links.get(link, ("",))[0] == "worksheet"
        }
        self.sheet_names = list(self._sheets)
        self.is_1904 = any(p.get("date1904") in _TRUE for p in book.iterfind("{*}workbookPr"))
        # A program that cannot work out formulas asks for this, and may store 0 for each.
        self._is_uncalculated = any(
            p.get("fullCalcOnLoad") in _TRUE for p in book.iterfind("{*}calcPr")
        )

    def sheet(self, name: str) -> Sheet:
        merged: list[tuple[int, int, int, int]] = []
        return Sheet(self._rows(self._sheets[name], merged), merged)

    def close(self) -> None:
        self._archive.close()

    def _rows(self, part: str, merged: list[tuple[int, int, int, int]]) -> Iterator[Row]:
        number, plain = 0, Display()
        for element in self._elements(part, ("row", "mergeCell")):
            if corners := _RANGE.fullmatch(element.get("ref", "")):
                left, top, right, bottom = corners.groups()
                merged.append((int(top), int(bottom), _position(left), _position(right)))
                continue
            number, at, cells = int(element.get("r", number + 1)), -1, {}
            for cell in element:
                letters = cell.get("r", "").rstrip("0123456789")
                at = _position(letters) if letters else at + 1
                if (value := self._value(cell)) != "":
                    cells[at] = value, self._displays.get(cell.get("s", "0"), plain)
            if cells:
                yield number, cells

    def _value(self, cell: Element) -> Value:
        kind, space = cell.get("t", "n"), cell.tag[:-1]
        stored = cell.findtext(space + "v")
        if kind == "s" and stored:
            return self._strings[int(stored)]
        if (inline := cell.find(space + "is")) is not None:
            return _text(inline)
        is_unset = stored is None or (not stored and kind != "str")
        is_formula = cell.find(space + "f") is not None
        if is_formula and (is_unset or (stored == "0" and self._is_uncalculated)):
            return CellError()
        if kind == "e":
            return CellError(stored or "#N/A")
        if not stored or kind in ("str", "d", "inlineStr"):
            return stored or ""
        return stored in _TRUE if kind == "b" else float(stored)

    @cached_property
    def _strings(self) -> list[str]:
        return [_text(item) for item in self._elements(self._shared["sharedStrings"], ("si",))]

    @cached_property
    def _displays(self) -> dict[str, Display]:
        if self._shared.get("styles") not in self._parts:
            return {}
        styles = self._tree(self._shared["styles"])
        formats = EXCEL_BUILT_IN | {
            int(own.attrib["numFmtId"]): own.get("formatCode", "")
            for own in styles.iterfind("{*}numFmts/{*}numFmt")
        }
        return {
            str(index): excel_display(formats.get(int(style.get("numFmtId", 0)), ""))
            for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        }

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the name of each part that this one refers to, by the id of the link."""
        folder, name = posixpath.split(part)
        return {
            link.attrib["Id"]: (
                posixpath.basename(link.attrib["Type"]),
                posixpath.normpath(posixpath.join(folder, link.attrib["Target"]))
                .strip("/")
                .lower(),
            )
            for link in self._tree(posixpath.join(folder, "_rels", f"{name}.rels"))
        }

    def _tree(self, part: str) -> Element:
        with self._archive.open(self._parts[part]) as file:
            return parse(file).getroot()

    def _elements(self, part: str, names: tuple[str, ...]) -> Iterator[Element]:
        """Each is emptied after use, so that the part is never whole in memory."""
        endings = tuple(f"}}{name}" for name in names)
        with self._archive.open(self._parts[part]) as file:
            for _, element in iterparse(file):
                if element.tag.endswith(endings):
                    yield element
                    element.clear()


@cache
def _position(letters: str) -> int:
    return reduce(lambda number, letter: 26 * number + ord(letter) - 64, letters.upper(), 0) - 1


def _text(item: Element) -> str:
    """Plain or in runs of several styles, without the phonetic guide."""
    runs = [*item.iterfind("{*}t"), *item.iterfind("{*}r/{*}t")]
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), "".join(run.text or "" for run in runs))
