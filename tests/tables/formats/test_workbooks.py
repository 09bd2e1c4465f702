import io
import re
from datetime import date, datetime, time
from pathlib import Path
from zipfile import ZipFile

import openpyxl
import pytest
from openpyxl.styles import Font

from relane._tables import limits
from tests.tables.tools import bookings, read, rows, run, spans, write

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


def test_only_the_lanes_change_and_formulas_keep_their_results():
    def decorate(book):
        book.active["D3"].font = Font(italic=True)
        book.create_sheet("Sums", 0)["A1"] = "=COUNT(Sheet!D:D)"

    data = workbook([*STAYS, ["Bo", JULY[1], "=B3+2", None, "late"]], decorate)
    members = parts(data)
    sheet = members["xl/worksheets/sheet2.xml"].decode()
    style = re.search(r'<c r="B3" (s="\d+")', sheet)[1]
    computed = f'<c r="C3" {style}><f>B3+2</f><v>46572</v></c>'
    members["xl/worksheets/sheet2.xml"] = re.sub('<c r="C3".*?</c>', computed, sheet)
    members["xl/drawings/shape.xml"] = b"<shape/>"
    book = assigned(zipped(members), "--lanes", "101,102")
    assert values(book["Sheet"], "D") == ["Room", 101, 102]
    assert book["Sheet"]["D3"].font.italic
    assert [book["Sheet"][place].value for place in ("C3", "E3")] == ["=B3+2", "late"]
    after = parts(Path("in.xlsx").read_bytes())
    changed = {name for name in members if members[name] != after[name]}
    assert changed <= {"xl/worksheets/sheet2.xml", "xl/workbook.xml"}
    assert bookings(Path("in.xlsx").read_bytes())[1][1:4] == (JULY[1], JULY[3], 102)


@pytest.mark.parametrize(
    "dialect",
    [
        lambda xml: xml,
        lambda xml: re.sub(r' r="\w+"', "", xml),
        lambda xml: re.sub(r"<(/?)(\w)", r"<\1x:\2", xml).replace("xmlns=", "xmlns:x="),
    ],
)
def test_a_new_column_is_text_and_looks_like_its_neighbour(dialect):
    def bold(book):
        book.active["C2"].font = Font(bold=True)

    data = workbook([["Week 27"], ["id", "start", "end"], ["a", 1, 3], ["b", 2, 4]], bold)
    sheet = assigned(with_sheet_xml(data, dialect), "--lanes", "=1+1,<&>").active
    assert values(sheet, "D") == [None, "lane", "=1+1", "<&>"]
    assert sheet["D3"].data_type == "s"
    assert sheet["D2"].font.bold


def test_merged_cells_count_for_each_row_and_are_split_when_a_lane_changes():
    table = [["id", "start", "end", "room"], ["a", 1, 3, "A"], ["b", 2, 4], ["c", 5, 6]]
    data = workbook(table, lambda book: book.active.merge_cells("D2:D4"))
    assert [booking.lane for booking in bookings(data)] == ["A", "A", "A"]
    sheet = assigned(data, "--lanes", "A,B").active
    assert values(sheet, "D") in (["room", "A", "B", "A"], ["room", "B", "A", "A"])
    assert not sheet.merged_cells.ranges


def test_a_formula_that_others_share_is_not_overwritten():
    data = workbook([["start", "end", "lane"], [1, 2, "=X"]])
    shared = '<c r="C2" t="str"><f t="shared" ref="C2:C3" si="0">""</f><v></v></c>'
    data = with_sheet_xml(data, lambda xml: re.sub('<c r="C2".*?</c>', shared, xml))
    result = run("assign", write(data, "in.xlsx"), "-o", "in.xlsx")
    assert "cell C2" in result.stderr
    assert (result.exit_code, Path("in.xlsx").read_bytes()) == (2, data)


def test_a_formula_without_a_result_is_named_as_the_cause():
    with pytest.raises(ValueError, match=r'column "end": the cell is empty.*never computed'):
        read(workbook([["start", "end"], [1, "=A2+1"]]))


def test_times_as_cells_and_as_text_are_alike():
    def past_midnight(book):
        book.active["B3"].number_format = "h:mm"

    table = [["Start Time", "End Time"], [time(6, 30), "07:45 PM\xa0"], [time(22), 1.25]]
    assert spans(workbook(table, past_midnight)) == [(23_400, 71_100), (79_200, 108_000)]


def test_a_workbook_becomes_csv_that_reads_back_and_runs_no_formula():
    def as_text(book):
        book.active["A2"].data_type = "s"

    table = [["id", "start", "end"], ["=1+1", JULY[0], datetime(2027, 7, 1, 9)]]
    text = run("assign", write(workbook(table, as_text), "in.xlsx")).stdout
    assert text == "id,start,end,lane\n'=1+1,2027-07-01 00:00:00,2027-07-01 09:00:00,1\n"
    assert bookings(text)[0][:2] == ("=1+1", datetime(2027, 7, 1))


def test_csv_becomes_a_workbook_in_which_text_stays_text():
    run("assign", write("id,start,end\n=1+1,1,2\n#N/A,2,3\na\x1bb_x0041_,3,4\n"), "-o", "out.xlsx")
    assert {cell.data_type for cell in openpyxl.load_workbook("out.xlsx").active["A"]} == {"s"}
    back = bookings(Path("out.xlsx").read_bytes())
    assert [(b.id, b.lane) for b in back] == [("=1+1", 1), ("#N/A", 1), ("a\x1bb_x0041_", 1)]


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


def test_ods():
    def row(*cells):
        return f"<table:table-row>{''.join(cells)}</table:table-row>"

    text = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    day = '<table:table-cell office:value-type="date" office:date-value="{}"/>'
    table = row(*map(text.format, ["start", "end"])) + row(*map(day.format, JULY[:2]))
    members = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest:manifest/>",
        "content.xml": f'<body><table:table table:name="S">{table}</table:table></body>',
    }
    assert spans(zipped(members)) == [(JULY[0], JULY[1])]


def test_damaged_and_oversized_workbooks_are_refused(monkeypatch):
    for data in (workbook(STAYS)[:900], zipped({"a.txt": "x"}), b"\xd0\xcf\x11\xe0" + bytes(600)):
        with pytest.raises(ValueError, match="not a workbook that can be read"):
            read(data)
    far = workbook(STAYS, lambda book: book.active.cell(1_048_576, 16_384, "x"))
    with pytest.raises(ValueError, match="limit of 100,000,000 cells"):
        read(far)
    monkeypatch.setattr(limits, "BYTES", 20_000)
    with pytest.raises(ValueError, match="unpacked, is past the limit"):
        read(workbook([*STAYS, ["x" * 30_000]]))
