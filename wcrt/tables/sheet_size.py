"""Measuring a sheet before it is loaded: two cells far apart make a tiny file that needs gigabytes."""

import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree
from xml.parsers import expat

from wcrt.progress import Progress
from wcrt.tables.limits import check_sheet_range

_BLOCK = 1 << 20
# Cells that close at once hold only formatting, and are not loaded.
_FILLED_CELL = re.compile(rb"""[<:]c\s(?:[^<>]*?\s)??r=["']([A-Z]{1,7})(\d{1,10})["'][^<>]*+(?<!/)>\s*<(?!/)""")
_ERROR_CELL = re.compile(rb'c r="([A-Z]+\d+)"[^<>]* t="e"')


def check_xlsx_sheet(path: Path, sheet: str, progress: Progress) -> list[str]:
    """Refuses a sheet that is too large. Returns the cells that hold errors (#DIV/0!), which are loaded as empty."""
    errors: dict[str, None] = {}
    letters: set[bytes] = set()
    rows: list[int] = []
    with zipfile.ZipFile(path) as archive:
        tail = b""
        for block in _blocks(archive, _xlsx_member(archive, sheet), progress):
            if cells := _FILLED_CELL.findall(tail + block):
                letters.update(cell[0] for cell in cells)
                rows += map(int, {cell[1] for cell in cells})
                rows, columns = [min(rows), max(rows)], [_column_number(each) for each in letters]
                check_sheet_range(rows[1] - rows[0] + 1, max(columns) - min(columns) + 1)
            if b't="e"' in tail + block:
                errors.update(dict.fromkeys(cell.decode() for cell in _ERROR_CELL.findall(tail + block)))
            tail = block[-300:]
    return list(errors)


def check_ods_sheets(path: Path, progress: Progress) -> None:
    """All the sheets of an OpenDocument file are loaded together, so all are measured."""
    row = column = width = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column, width
        if tag in ("table:table-cell", "table:covered-table-cell"):
            column += int(attributes.get("table:number-columns-repeated", 1))
            if "office:value-type" in attributes:
                width = max(width, column)
                check_sheet_range(row, width)
        elif tag == "table:table-row":
            row, column = row + int(attributes.get("table:number-rows-repeated", 1)), 0
        elif tag == "table:table":
            row = width = 0

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    with zipfile.ZipFile(path) as archive:
        for block in _blocks(archive, archive.getinfo("content.xml"), progress):
            parser.Parse(block)


def _blocks(archive: zipfile.ZipFile, member: zipfile.ZipInfo, progress: Progress) -> Iterator[bytes]:
    with archive.open(member) as stream:
        while block := stream.read(_BLOCK):
            progress(stream.tell() / member.file_size)
            yield block


def _xlsx_member(archive: zipfile.ZipFile, sheet: str) -> zipfile.ZipInfo:
    members = {member.filename.replace("\\", "/").lower(): member for member in archive.infolist()}
    workbook = ElementTree.fromstring(archive.read(members["xl/workbook.xml"]))
    links = ElementTree.fromstring(archive.read(members["xl/_rels/workbook.xml.rels"]))
    (entry, *_) = (each for each in workbook.iterfind(".//{*}sheet") if each.get("name") == sheet)
    (link_id,) = (value for key, value in entry.items() if key.endswith("}id"))
    target = {link.get("Id"): link.get("Target", "") for link in links}[link_id].lower()
    return members["xl/" + target.removeprefix("/").removeprefix("xl/")]


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = 26 * number + letter - ord("A") + 1
    return number
