import io
import random
import re
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest
from openpyxl.formatting.rule import CellIsRule, FormulaRule
from openpyxl.styles import Font
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.table import Table

from relane._tables.formats.workbooks import patched_workbook
from tests.tables.formats.tools import table_of
from tests.tables.formats.workbook_tools import (
    JULY,
    STAYS,
    assigned,
    parts,
    values,
    with_sheet_xml,
    workbook,
    zipped,
)
from tests.tables.tools import bookings, run, write

PLAIN = [["id", "start", "end"], ["a", 1, 3], ["b", 2, 4]]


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


def test_a_new_column_joins_the_table_and_its_filter():
    def tables(book):
        book.active.add_table(Table(displayName="Stays", ref="A2:C4"))
        for place, text in (("E2", "rate"), ("E3", 9), ("F2", "tax"), ("F3", 1)):
            book.active[place] = text
        book.active.add_table(Table(displayName="Rates", ref="E2:F3"))

    sheet = assigned(workbook([["July"], *PLAIN], tables)).active
    stays = sheet.tables["Stays"]
    assert (stays.ref, stays.autoFilter.ref, sheet.tables["Rates"].ref) == (
        "A2:D4",
        "A2:D4",
        "E2:F3",
    )
    assert [(c.id, c.name) for c in stays.tableColumns][2:] == [(3, "end"), (4, "lane")]
    assert values(sheet, "D") == [None, "lane", 1, 2]


def test_a_new_column_joins_the_filter_and_what_else_spans_the_rows():
    def ranges(book):
        sheet = book.active
        sheet.title = "Jo's <list>"
        sheet.auto_filter.ref = sheet.print_area = "A1:C3"
        sheet.auto_filter.add_sort_condition("B2:B3")
        sheet.conditional_formatting.add("A2:C3", FormulaRule(["$B2>1"]))
        sheet.conditional_formatting.add("A1:C2", CellIsRule("equal", ["1"]))
        book.create_sheet("Other")
        names = {"all": "$A$1:$C$3", "whole": "$A:$C", "ends": "$C$1:$C$3", "sums": "$B$2:$C$3"}
        for name, area in names.items():
            book.defined_names[name] = DefinedName(name, attr_text=f"'Jo''s <list>'!{area}")
        book.defined_names["other"] = DefinedName("other", attr_text="Other!$A$1:$C$3")

    book = assigned(workbook(PLAIN, ranges))
    sheet = book.active
    assert (sheet.auto_filter.ref, sheet.auto_filter.sortState.ref) == ("A1:D3", "A1:D3")
    assert sheet.print_area.endswith("$A$1:$D$3")
    assert {str(format.sqref) for format in sheet.conditional_formatting} == {"A2:D3", "A1:C2"}
    assert {name: d.attr_text.partition("!")[2] for name, d in book.defined_names.items()} == {
        "all": "$A$1:$D$3",
        "whole": "$A:$D",
        "ends": "$C$1:$C$3",
        "sums": "$B$2:$C$3",
        "other": "$A$1:$C$3",
    }
    assert (
        b"!$A$1:$D$3"
        in re.search(
            rb"_FilterDatabase.*?</", parts(Path("in.xlsx").read_bytes())["xl/workbook.xml"]
        )[0]
    )


def test_a_table_that_cannot_be_widened_is_pointed_out():
    def beside(book):
        book.active.add_table(Table(displayName="Stays", ref="A1:C3"))
        book.active["D2"] = "a note"

    result = run("assign", write(workbook(PLAIN, beside), "in.xlsx"), "-o", "out.xlsx")
    assert "could not be widened" in result.stderr
    sheet = openpyxl.load_workbook("out.xlsx").active
    assert (sheet.tables["Stays"].ref, sheet["D2"].value, sheet["E1"].value) == (
        "A1:C3",
        "a note",
        "lane",
    )


@pytest.mark.parametrize("stray", ["Z9", "XFD1", "XFD1048576"])
def test_a_new_column_stands_beside_the_table_and_not_beside_a_stray_cell(stray):
    def far(book):
        book.active[stray] = "x"
        for place, value in zip("ABC", ["late", 1, 9], strict=True):
            book.active[f"{place}70000"] = value

    sheet = assigned(workbook(PLAIN, far), "--lanes", "A,B,C").active
    assert (sheet["D1"].value, sheet[stray].value) == ("lane", "x")
    assert {sheet[f"D{number}"].value for number in (2, 3, 70_000)} == {"A", "B", "C"}


@pytest.mark.parametrize(
    ("known", "lanes", "written"),
    [
        ("101", "101,102", "102"),
        (101, "101,102", 102),
        ("Oak", "Oak,102", "102"),
        (101, "101,Elm", "Elm"),
        (101, "101,007", "007"),
        (1.5, "1.5,2.5", 2.5),
    ],
)
def test_a_lane_has_the_type_of_the_columns_other_cells(known, lanes, written):
    table = [["start", "end", "room", "pinned"], [1, 3, known, "yes"], [2, 4, "TBD"]]
    assert values(assigned(workbook(table), "--lanes", lanes).active, "C") == [
        "room",
        known,
        written,
    ]


@pytest.mark.parametrize(("format", "written"), [("@", "101"), ("0", 101)])
@pytest.mark.parametrize("whole_column", [True, False])
def test_in_an_empty_column_the_format_gives_the_type(format, written, whole_column):
    def formatted(book):
        sheet = book.active
        (sheet.column_dimensions["C"] if whole_column else sheet["C2"]).number_format = format

    data = workbook([["start", "end", "room"], [1, 3]], formatted)
    cell = assigned(data, "--lanes", "101,").active["C2"]
    assert (cell.value, cell.number_format) == (written, format)


def test_a_formula_that_spills_into_a_lane_is_not_overwritten():
    def spill(book):
        book.active["C2"] = ArrayFormula("C2:C3", "=Z1:Z2")

    data = workbook([["start", "end", "room"], [1, 3], [2, 4]], spill)
    result = run("assign", write(data, "in.xlsx"), "-o", "in.xlsx")
    assert (result.exit_code, "cell C2" in result.stderr) == (2, True)


def test_only_a_workbook_that_has_macros_needs_their_suffix():
    def exit_codes(old, new):
        members = parts(workbook(PLAIN))
        members["[Content_Types].xml"] = members["[Content_Types].xml"].replace(old, new, 1)
        write(zipped(members), "in")
        return [run("assign", "in", "-o", out).exit_code for out in ("a.xlsm.xlsx", "a.xlsm")]

    unused = b'<Default Extension="bin" ContentType="application/vnd.ms-excel.macroEnabled"/>'
    assert exit_codes(b"<Default", unused + b"<Default") == [0, 2]
    main = b"openxmlformats-officedocument.spreadsheetml.sheet.main"
    assert exit_codes(main, b"ms-excel.sheet.macroEnabled.main") == [2, 0]


@pytest.mark.parametrize("seed", range(30))
def test_openpyxl_finds_the_lanes_in_their_cells_and_all_else_as_it_was(seed):
    rng = random.Random(seed)
    top, left, width = rng.randint(1, 4), rng.choice([1, 2, 25]), rng.randint(2, 5)
    numbers = sorted(rng.sample([*range(top + 1, top + 9), 60_000], rng.randint(2, 6)))
    cells = {(top, left + at): name for at, name in enumerate(["start", "end", *"xyz"][:width])}
    for number in numbers:
        cells[number, left] = 1
        for at in rng.sample(range(1, width), rng.randrange(width)):
            cells[number, left + at] = rng.choice([7, "8", 2.5, "a<b>", True, 't="e"'])

    def fill(book):
        for (row, at), value in cells.items():
            book.active.cell(row, at, value)

    table = table_of(workbook([], fill))
    lanes = {number: rng.choice([None, "", "Oak & Elm", 7, 8]) for number in numbers}
    edits = [lanes.get(table.number(row)) for row in range(len(table))]
    at = rng.randint(1, width)
    data = patched_workbook(table, table.header.index("start") + at, edits, Path("a.xlsx"), print)
    sheet = openpyxl.load_workbook(io.BytesIO(data)).active
    found = {place: cell.value for place, cell in sheet._cells.items() if cell.value is not None}
    there = {
        str(cells.get((number, left + at))): cells.get((number, left + at)) for number in numbers
    }
    for number, lane in lanes.items():
        if lane is not None:
            written = found.pop((number, left + at), "")
            assert (str(written), written) == (str(lane), there.get(str(lane), written))
            cells.pop((number, left + at), None)
    assert found == {(top, left + at): "lane"} | cells


def test_a_lane_that_is_in_a_mixed_column_keeps_its_own_type():
    table = [["start", "end", "room"], [1, 2, 7], [1, 2, 8], [1, 2, "9"], [3, 4], [3, 4], [3, 4]]
    assert set(values(assigned(workbook(table)).active, "C")[4:]) == {7, 8, "9"}
