import html
import quopri
import random

import pytest

from relane._tables import limits
from relane.errors import InputError
from tests.tables.formats.tools import grid, table_of
from tests.tables.tools import bookings, run, write

ROWS = [["id", "start", "end"], ["Zoë & Jo", "1", "5"], ["Bo", "2", "6"]]
TABLE = (
    "<table><tr><th>id</th><th>start</th><th>end</th></tr>\n"
    "<tr><td>Zoë &amp; Jo</td><td>1</td><td>5</td></tr>\n"
    "<tr><td>Bo</td><td>2</td><td>6</td></tr></table>"
)
MAIL = (
    'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="part"\n\n--part\n'
    "Content-Transfer-Encoding: quoted-printable\nContent-Type: text/html\n\n{}\n--part--\n"
)
FORMS = {
    "bare": TABLE,
    "capitals": TABLE.replace("t", "T").replace("sTarT", "start"),
    "utf-16": TABLE.encode("utf-16"),
    "marked": f"\ufeff\n<!-- export -->\n<style>td {{ color: red }}</style>{TABLE}",
    "labelled": f'<html><meta content="text/html; charset=ISO-8859-1">{TABLE}'.encode("cp1252"),
    "stale label": f'<html><meta charset="windows-1252">{TABLE}',
    "xhtml": f'<?xml version="1.0"?>\n<html><body>{TABLE}</body></html>',
    "no end tags": "<html>" + TABLE.replace("</td>", "").replace("</tr>", "")[:-8] + "</html>",
    "in a layout": f"<table><tr><td>Menu<td>{TABLE}<tr><td>Foot</table>",
    "after another": f"<table><tr><td>Printed<td>today<tr><td>By<td>Al</table>{TABLE}",
    "title row": TABLE.replace("<table>", '<table><tr><td colspan="3">July</td></tr>'),
    "own head": TABLE.replace("</th></tr>", "</th></tr></table><table>"),
    "markup": TABLE.replace(
        "Bo", "\n <b>B</b>o&nbsp;<script>x='<td>'</script><button>Edit</button>"
    ),
    "cell with a table": TABLE.replace("Bo", "<table><tr><td>Bo</table>"),
    "single file": MAIL.format(quopri.encodestring(TABLE.encode()).decode()),
}


@pytest.mark.parametrize("name", FORMS)
def test_the_forms_that_a_table_comes_in(name):
    table = table_of(FORMS[name])
    assert (grid(table), table.warnings) == (ROWS, [])


@pytest.mark.parametrize("seed", range(40))
def test_cells_that_span_rows_and_columns_keep_the_others_in_place(seed):
    rng = random.Random(seed)
    height, width = rng.randint(1, 6), rng.randint(2, 5)
    expected = [[None] * width for _ in range(height)]
    merged, text = {}, "<table><tr><th>start<th>end" + "<th>x" * (width - 2)
    for row in range(height):
        text += "<tr>"
        for column in (c for c in range(width) if expected[row][c] is None):
            down = rng.randint(1, min(2, height - row))
            across = rng.randint(1, 1 + (expected[row][column + 1 :][:1] == [None]))
            for covered in expected[row : row + down]:
                covered[column : column + across] = [""] * across
            merged |= {(row + 1, column): row} if down == 2 else {}
            expected[row][column] = "".join(rng.choices("a<>&\"'é=;", k=3))
            text += f"<td rowspan={down} colspan='{across}'>{html.escape(expected[row][column])}"
    table = table_of(text + "</table>")
    assert (grid(table)[1:], table.merged) == (expected, merged)


def test_a_cell_does_not_reach_from_the_head_into_the_body():
    text = TABLE.replace("<tr><th>", "<thead><tr><th rowspan=0>").replace("</th></tr>", "<tbody>")
    assert grid(table_of(text)) == ROWS


def test_a_second_table_of_bookings_is_pointed_out_and_can_be_chosen():
    text = TABLE + TABLE.replace("Bo", "Cy").replace("<table>", "<table><caption>May</caption>")
    assert '"May"' in table_of(text).warnings[0]
    assert grid(table_of(text, sheet="may"))[2][0] == "Cy"


def test_a_page_is_written_as_csv_and_never_over_itself():
    assert run("assign", write(TABLE, "in.xls")).stdout.endswith("Zoë & Jo,1,5,1\nBo,2,6,2\n")
    assert run("assign", "in.xls", "-o", "in.xls").exit_code == 2


def test_text_that_only_looks_like_markup_is_csv():
    assert len(bookings("<ID>,<FROM>,<TO>,<TABLE>,<NOTE>\na,1,2,7,<b>\n")) == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TABLE[:-30], "cut short"),
        ("<html><body>Please log in</body></html>", "has no table in it"),
        ("<?xml version='1.0'?><bookings/>", "is XML"),
        (TABLE.replace("<td>", "<td colspan=999>"), "limit of 100 cells"),
    ],
)
def test_what_cannot_be_read(text, message, monkeypatch):
    monkeypatch.setattr(limits, "CELLS", 100)
    with pytest.raises(InputError, match=message):
        table_of(text)
