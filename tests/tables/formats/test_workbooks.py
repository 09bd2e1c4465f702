import re
from datetime import time, timedelta
from pathlib import Path

import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from fuzz import seeds
from relane._tables import limits
from relane._tables.table import ErrorValue, Rows
from relane.errors import InputError
from tests.tables.formats.tools import column, grid, table_of
from tests.tables.formats.workbook_tools import (
    JULY,
    STAYS,
    ods,
    ods_text,
    parts,
    with_sheet_xml,
    workbook,
    zipped,
)
from tests.tables.tools import bookings, read, rows, run, spans, write


def test_a_formula_without_a_result_is_named_as_the_cause():
    with pytest.raises(ValueError, match=r'column "end": the cell is empty.*never computed'):
        read(workbook([["start", "end"], [1, "=A2+1"]]))


def test_times_as_cells_and_as_text_are_alike():
    def past_midnight(book):
        book.active["B3"].number_format = "h:mm"

    table = [["Start Time", "End Time"], [time(6, 30), "07:45 PM\xa0"], [time(22), 1.25]]
    assert spans(workbook(table, past_midnight)) == [(23_400, 71_100), (79_200, 108_000)]


def test_a_second_sheet_of_bookings_is_pointed_out_and_can_be_chosen():
    def second(book):
        sheet = book.create_sheet("August")
        for row in (["start", "end"], [7, 8]):
            sheet.append(row)

    data = workbook(STAYS, second)
    assert read(data).warnings[0].settings == (("sheet", ...),)
    assert spans(data, sheet="august") == [(7, 8)]
    with pytest.raises(ValueError, match='no sheet "May"'):
        read(data, sheet="May")


def test_xls_is_read_but_not_written():
    data = Path(__file__).with_name("stays.xls").read_bytes()
    assert bookings(data)[0][:4] == ("Ada", JULY[0], JULY[4], 101)
    assert rows(run("assign", write(data, "in.xls")).stdout)[0]["Departure"] == "2027-07-05"
    assert run("assign", "in.xls", "-o", "in.xls").exit_code == 2
    assert Path("in.xls").read_bytes() == data


def test_damaged_and_oversized_workbooks_are_refused(monkeypatch):
    for data in (workbook(STAYS)[:900], zipped({"a.txt": "x"}), b"\xd0\xcf\x11\xe0" + bytes(600)):
        with pytest.raises(ValueError, match="not a workbook that can be read"):
            read(data)
    monkeypatch.setattr(limits, "BYTES", 20_000)
    with pytest.raises(ValueError, match="unpacked, is past the limit"):
        read(workbook([*STAYS, ["x" * 30_000]]))


def test_a_password_is_named_as_the_cause():
    locked = parts(ods([])) | {"META-INF/manifest.xml": "<manifest:encryption-data/>"}
    for data in (zipped(locked), b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le")):
        with pytest.raises(InputError, match="protected by a password"):
            read(data)


@pytest.mark.parametrize("addressed", [True, False])
def test_an_error_in_a_cell_is_neither_empty_nor_text(addressed):
    data = workbook([["start", "end", "room", "note"], [1, 2, "#REF!", 't="e"'], [2, 3, 7, "#N/A"]])
    if not addressed:
        data = with_sheet_xml(data, lambda xml: re.sub(r' r="\w+"', "", xml))
    table = table_of(data)
    assert grid(table)[1:] == [[1, 2, ErrorValue("#REF!"), 't="e"'], [2, 3, 7, ErrorValue("#N/A")]]
    Rows(table, [0, 1]).refuse_error_values([0, 1])
    Rows(table, [1]).refuse_error_values([2])
    with pytest.raises(InputError, match="#REF!") as caught:
        Rows(table, [0, 1]).refuse_error_values([2])
    assert (caught.value.row, caught.value.column) == (2, "room")


def test_an_error_in_an_xls_file():
    data = Path(__file__).with_name("errors.xls").read_bytes()
    assert column(table_of(data), "room") == [ErrorValue("#REF!"), 7]


def test_ods_with_errors_merged_cells_and_a_stray_cell():
    day = '<table:table-cell office:value-type="date" office:date-value="{}"/>'
    days = "".join(map(day.format, JULY[:2]))
    gap = '<table:table-cell table:number-columns-repeated="16000"/>'
    error = ods_text("#REF!", attributes='office:string-value="" calcext:value-type="error"')
    table = table_of(
        ods(
            [
                ods_text("start", "end", "room"),
                days + ods_text("Oak", attributes='table:number-rows-spanned="2"'),
                days + "<table:covered-table-cell/>",
                days + error,
                f'<table:table-row table:number-rows-repeated="999999">\n{gap}</table:table-row>',
                gap + ods_text("stray"),
            ]
        )
    )
    assert table.row(2)[:3] == [JULY[0], JULY[1], ErrorValue("#REF!")]
    assert table.merged == {(1, 2): 0}
    assert len(table) * len(table.header) < 200_000


@pytest.mark.parametrize("stray", ["Z1048576", "XFD1048576", "XFD1"])
def test_a_far_cell_does_not_blow_the_table_up_and_rows_keep_their_numbers(stray):
    def far(book):
        book.active[stray] = "x"
        for place, value in zip("ABC", ["late", 5, "#N/A"], strict=True):
            book.active[f"{place}90000"] = value
        book.active.merge_cells("A90000:A90009")

    table = table_of(workbook([["id", "start", "end"], ["a", 1, 2]], far))
    assert len(table) <= 5 and len(table.header) == 5
    late = column(table, "id").index("late")
    assert (table.number(0), table.number(late)) == (2, 90_000)
    assert table.row(late)[:3] == ["late", 5, ErrorValue("#N/A")]
    assert set(table.merged.values()) <= {late}


@pytest.mark.parametrize("state", ["hidden", "visible"])
def test_another_sheet_past_a_limit_stops_nothing(state, monkeypatch):
    def notes(book):
        sheet = book.create_sheet("Notes", 0)
        sheet.sheet_state, book.active = state, 1
        for _ in range(9):
            sheet.append(["start", "end", *"abcdefg"])

    monkeypatch.setattr(limits, "CELLS", 50)
    table = table_of(workbook(STAYS, notes))
    assert (column(table, "Guest"), len(table.warnings)) == (["Ada"], state == "visible")
    with pytest.raises(InputError, match='"Notes", is past the limit of 50 cells'):
        table_of(workbook(STAYS, notes), sheet="Notes")


def test_days_counted_from_1904():
    def from_a_mac(book):
        book.epoch = CALENDAR_MAC_1904
        for place in ("B2", "B3"):
            book.active[place].number_format = "h:mm"

    data = workbook([["start", "end", "day"], [time(21), 1, JULY[0]], [time(22), 1.25]], from_a_mac)
    assert column(table_of(data), "end") == [timedelta(hours=24), timedelta(hours=30)]
    assert column(table_of(data), "day")[0] == JULY[0]


def test_a_header_of_two_rows_takes_the_names_merged_down_into_it():
    def merge(book):
        for area in ("A1:A2", "B1:C1", "D1:D2"):
            book.active.merge_cells(area)

    data = workbook(
        [["Guest", "Stay", None, "Room"], [None, "Arrival", "Departure"], STAYS[1]], merge
    )
    assert grid(table_of(data)) == STAYS


def test_a_header_too_far_down_is_named_as_such():
    assert len(table_of(workbook([["Title"]] * 100 + STAYS))) == 1
    with pytest.raises(InputError, match=r"row 102: .* limit of 100 rows above"):
        table_of(workbook([["Title"]] * 101 + STAYS))


XML_2003 = """<?xml version="1.0" encoding="windows-1250"?>
<Workbook xmlns="{0}" xmlns:ss="{0}">
<Worksheet ss:Name="Old"><Table><Row>{1}</Row></Table>
<WorksheetOptions xmlns="x"><Visible>SheetHidden</Visible></WorksheetOptions></Worksheet>
<Worksheet ss:Name="New"><Table><Row ss:Index="3">{1}</Row>
<Row><Cell ss:MergeDown="1"><Data ss:Type="String">Łucja</Data></Cell>
<Cell><Data ss:Type="DateTime">2027-07-01T00:00:00.000</Data></Cell>
<Cell><Data ss:Type="DateTime">1899-12-31T09:30:00.000</Data></Cell></Row>
<Row><Cell ss:Index="2"><Data ss:Type="Number">7</Data></Cell>
<Cell><Data ss:Type="Error">#N/A</Data></Cell></Row></Table></Worksheet></Workbook>"""


def test_the_xml_of_excel_2003():
    header = "".join(f'<Cell><Data ss:Type="String">{n}</Data></Cell>' for n in STAYS[0][:3])
    text = XML_2003.format("urn:schemas-microsoft-com:office:spreadsheet", header)
    table = table_of(text.encode("cp1250"))
    assert grid(table)[1:] == [["Łucja", JULY[0], time(9, 30)], ["", 7, ErrorValue("#N/A")]]
    assert (table.number(0), table.merged, table.warnings) == (4, {(1, 0): 0}, [])
    pasted = text.replace("ucja", "uc&nbsp;ja ÄÖ").encode().replace(b"ja", b"j\xe4")
    assert table_of(pasted.replace(b"windows-1250", b"utf-8")).row(0)[0] == "Łuc\xa0jä ÄÖ"
    with pytest.raises(InputError, match="not a workbook that can be read"):
        table_of(text[:-30])


@pytest.mark.parametrize(
    "rows",
    [
        b'<row><c r="IA1"><v>1</v></c></row><row r="999" <c><c><v>2</v></c></row>',
        b'<row r="1"><c r="A1" t="x="y"/><c r="Z99999"><v>2</v></c></row>',
    ],
)
def test_a_tag_that_is_never_closed_is_damage_before_it_takes_memory(rows):
    with pytest.raises(InputError, match="no proper address"):
        table_of(seeds.xlsx(b"<sheetData>" + rows + b"</sheetData>"))


def test_a_column_that_only_one_of_the_readers_can_place_is_damage():
    cells = b'<c"3" s><v>x</c><c r="A99999"><v>1</v></c><c Fr="XFD9<;99"><v>2</v></c>'
    with pytest.raises(InputError, match="no proper address"):
        table_of(seeds.xlsx(b'<sheetData><r"1">' + cells + b"</row></sheetData>"))


def test_a_cell_that_only_one_of_the_readers_can_place_is_damage():
    def far(book):
        book.active["Z99999"], book.active["A99998"] = 1, 2

    data = with_sheet_xml(workbook(STAYS, far), lambda x: x.replace('"A99998"', '"A99998" a="<"'))
    with pytest.raises(InputError, match="no proper address"):
        table_of(data)


def test_an_error_that_is_merged_downwards_counts_for_each_row():
    cells = [["start", "end", "room"], [1, 2, "#N/A"], [2, 3]]
    assert table_of(workbook(cells, lambda b: b.active.merge_cells("C2:C3"))).error_rows == {
        2: [0, 1]
    }
