"""Small workbooks, and a way into their XML."""

import io
from datetime import date
from zipfile import ZipFile

import openpyxl

from tests.tables.tools import run, write

ODS_SPACES = ("office", "table", "text")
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


def zipped(members):
    data = io.BytesIO()
    with ZipFile(data, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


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
    spaces = {name: f"urn:oasis:names:tc:opendocument:xmlns:{name}:1.0" for name in ODS_SPACES}
    spaces["calcext"] = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"
    declared = " ".join(f'xmlns:{name}="{space}"' for name, space in spaces.items())
    body = "".join(
        row if row.startswith("<table:table-row") else f"<table:table-row>{row}</table:table-row>"
        for row in rows
    )
    members = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest:manifest/>",
        "content.xml": f'<body {declared}><table:table table:name="S">{body}</table:table></body>',
    }
    return zipped(members)


def ods_text(*texts, attributes=""):
    cell = '<table:table-cell office:value-type="string" {}><text:p>{}</text:p></table:table-cell>'
    return "".join(cell.format(attributes, text) for text in texts)
