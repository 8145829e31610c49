"""What calamine does not tell: a workbook's size before it is loaded, and which empty cells are really errors."""

import io
import re
import struct
import zipfile
from posixpath import join, normpath
from xml.etree import ElementTree

from pcalab.tables.messages import refusal
from pcalab.tables.source import MAX_CELLS, check_cell_count, check_size

ZIP, OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
CELL = re.compile(rb"<(?:\w+:)?c\s([^>]*[^/>])>(.*?)</(?:\w+:)?c>", re.DOTALL)
ADDRESS = re.compile(rb"""\br=["']([A-Z]+)(\d+)""")
RESULT = re.compile(rb"<(?:\w+:)?v(?:\s[^>/]*)?>([^<]+)")
FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")
# In an .xls file: a record of an error, and a record of a formula whose result is one. Each starts with its place.
OLD_ERROR = re.compile(rb"\x05\x02\x08\x00(.{4}).{3}\x01|\x06\x00..(.{4})..\x02\x00.{4}\xff\xff", re.DOTALL)


def is_workbook(content: bytes) -> bool:
    return content.startswith((ZIP, OLD_OFFICE))


def address(row: int, column: int) -> str:
    letters = ""
    while column >= 0:
        letters, column = chr(ord("A") + column % 26) + letters, column // 26 - 1
    return f"{letters}{row + 1}"


def place_of(attributes: bytes) -> tuple[int, int] | None:
    if not (found := ADDRESS.search(attributes)):
        return None
    column = 0
    for letter in found[1]:
        column = 26 * column + letter - ord("A") + 1
    return int(found[2]) - 1, column - 1


def check_archive(content: bytes) -> None:
    if not content.startswith(ZIP):
        # An .xlsx file with a password lies inside an old Office file.
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise refusal("password")
        return
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        check_size(sum(part.file_size for part in archive.infolist()), "table that the workbook unpacks to")
        if "xl/workbook.xml" not in archive.namelist():
            raise refusal("other format", what="a zip archive or a document (such as .ods), not an Excel workbook")
        # Unpacks piece by piece, and so stops early at a part that is larger than it claims.
        if damaged := archive.testzip():
            raise zipfile.BadZipFile(damaged)


def sheet_xml(content: bytes, title: str) -> bytes:
    """An .xls file has none."""
    if not content.startswith(ZIP):
        return b""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        sheet = next(sheet for sheet in sheets if sheet.get("name") == title)
        link = next(value for name, value in sheet.items() if name.endswith("}id"))
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        target = next(each.attrib["Target"] for each in links if each.get("Id") == link)
        return archive.read(normpath(join("xl", target)).lstrip("/"))


def check_extent(xml: bytes) -> None:
    """calamine makes room for every cell up to the farthest, so one stray value could take all memory."""
    if re.search(rb"""r=["'](?:[A-Z]{3}\d|[A-Z]+\d{5})""", xml) is None:
        return  # It lies within 702 columns and 9,999 rows.
    places = [place for cell in CELL.finditer(xml) if (place := place_of(cell[1]))]
    height, width = (max(side, default=0) + 1 for side in ([i for i, _ in places], [j for _, j in places]))
    if height * width > MAX_CELLS > len(places) * 100:
        raise refusal("stray cell", place=address(height - 1, width - 1))
    check_cell_count(height * width)


def errors_in(content: bytes, xml: bytes) -> dict[tuple[int, int], str]:
    """Return the text of each error by its place, and "" for a formula that has no stored result."""
    if not content.startswith(ZIP):  # These may be another sheet's, which at worst makes a blank into a noted gap.
        return {struct.unpack("<HH", found[1] or found[2]): "#N/A" for found in OLD_ERROR.finditer(content)}
    errors = {}
    if not (re.search(rb"""t=["']e["']""", xml) or FORMULA.search(xml)):
        return {}
    for attributes, inside in (cell.groups() for cell in CELL.finditer(xml)):
        kind, result = re.search(rb"""\bt=["'](\w+)|$""", attributes), RESULT.search(inside)
        is_error = kind is not None and kind[1] == b"e"
        is_text = kind is not None and kind[1] in (b"str", b"inlineStr")  # whose result may well be ""
        if is_error or (FORMULA.search(inside) and not result and not is_text):
            place = place_of(attributes)
            if place is None:
                raise refusal("damaged", what="workbook")
            errors[place] = result[1].decode() if result else ""
    return errors


def hidden_rows_in(xml: bytes) -> list[int]:
    """Return the positions of the rows that a filter or a person has hidden."""
    rows = re.findall(rb"""<(?:\w+:)?row\s[^>]*\bhidden=["'](?:1|true)["'][^>]*>""", xml)
    return [int(found[1]) - 1 for row in rows if (found := re.search(rb"""\br=["'](\d+)""", row))]
