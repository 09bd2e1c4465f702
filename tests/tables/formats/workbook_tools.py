"""Small workbooks, and a way into their XML."""

import io
from datetime import date
from zipfile import ZipFile

import openpyxl

from fuzz import seeds
from fuzz.seeds import zipped
from tests.tables.tools import run, write

JULY = [date(2027, 7, day) for day in range(1, 32)]
STAYS = [["Guest", "Arrival", "Departure", "Room"], ["Ada", JULY[0], JULY[4], 101]]


def workbook(table, prepare=lambda book: None):
    book = openpyxl.Workbook()
    for row in table:
        book.active.append(row)
    prepare(book)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def parts(data):
    with ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def with_sheet_xml(data, change):
    members = parts(data)
    members["xl/worksheets/sheet1.xml"] = change(members["xl/worksheets/sheet1.xml"].decode())
    return zipped(members)


def assigned(data, *flags):
    result = run("assign", write(data, "in.xlsx"), "-o", "in.xlsx", *flags)
    assert result.exit_code in (0, 1), result.stderr
    return openpyxl.load_workbook("in.xlsx")


def values(sheet, column):
    return [cell.value for cell in sheet[column]]


def ods(rows):
    """An OpenDocument file with one sheet. Each row is the XML of its cells."""
    body = "".join(
        row if row.startswith("<table:table-row") else f"<table:table-row>{row}</table:table-row>"
        for row in rows
    )
    return seeds.ods(body.encode())


def ods_text(*texts, attributes=""):
    cell = '<table:table-cell office:value-type="string" {}><text:p>{}</text:p></table:table-cell>'
    return "".join(cell.format(attributes, text) for text in texts)
