import csv
import gzip
import io
import random
from pathlib import Path

import pytest

from relane._tables import limits
from relane.errors import InputError
from tests.tables.tools import bookings, read, rows, run, write

BEFORE = "id,start,end\nZoë,1,5\nBo,2,6\n"
AFTER = "id,start,end,lane\nZoë,1,5,A\nBo,2,6,B\n"


def quote_all(text):
    return "".join('"' + line.replace(",", '","') + '"\n' for line in text.splitlines())


FORMS = {
    "plain": lambda text: text.encode(),
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "code page": lambda text: text.encode("cp1252"),
    "stray byte": lambda text: "Čč Žž\n".encode() + text.encode("cp1252"),
    "semicolons": lambda text: text.replace(",", ";").encode(),
    "bars": lambda text: text.replace(",", "|").encode(),
    "sep line": lambda text: ("sep=~\n" + text.replace(",", "~")).encode(),
    "windows": lambda text: text.replace("\n", "\r\n").encode(),
    "old mac": lambda text: text.replace("\n", "\r").encode(),
    "no last line end": lambda text: text.rstrip().encode(),
    "blank lines": lambda text: (text.replace("\nBo", "\n\n  \nBo") + "\n\n").encode(),
    "titles": lambda text: ("Stays; all\nFrom,2027-01-01,To,2027-02-01\n\n" + text).encode(),
    "quotes": lambda text: quote_all(text).encode(),
    "spaces": lambda text: text.replace("Bo,2,6", " Bo , 2 , 6 ").encode(),
    "capitals": lambda text: text.replace("id,start,end", "ID,Start ,END").encode(),
    "total": lambda text: (text.replace("\nBo", "\n\nBo") + "Total,3,11\n").encode(),
    "joined": lambda text: text.replace("\nBo", "\n\nid,start,end\nBo").encode(),
}


@pytest.mark.parametrize("name", FORMS)
def test_a_file_goes_back_in_the_form_that_it_came_in(name):
    form = FORMS[name]
    expected = form(AFTER).replace(b"11\n", b"11,\n").replace(b"end\nBo", b"end,\nBo")
    assert [b[:3] for b in bookings(form(BEFORE))] == [("Zoë", 1, 5), ("Bo", 2, 6)]
    assert run("assign", "in.csv", "--lanes", "A,B", "-o", "in.csv").exit_code == 0
    assert Path("in.csv").read_bytes() == expected
    assert run("assign", "-", stdin=expected).stdout_bytes == expected


@pytest.mark.parametrize("seed", range(40))
def test_awkward_cells_come_back_as_they_were(seed):
    rng = random.Random(seed)
    separator, newline = rng.choice(",;\t"), rng.choice(["\n", "\r\n"])

    def note():
        return "".join(rng.choices([*'a,;\t"\n é=\x0b\u2028', "\r\n"], k=rng.randrange(5)))

    table = [["note", "start", "end", "more"]]
    table += [[note(), str(day), str(day + 1), note()] for day in range(rng.randint(1, 6))]
    at = rng.randrange(6)
    if at < 5:
        table = [[*row[:at], "" if n else "lane", *row[at:]] for n, row in enumerate(table)]
    text = io.StringIO()
    quoting = rng.choice([csv.QUOTE_ALL, csv.QUOTE_MINIMAL])
    csv.writer(text, delimiter=separator, lineterminator=newline, quoting=quoting).writerows(table)
    result = run("assign", write(text.getvalue()), "--lanes", 'a;"b"')
    back = list(csv.reader(io.StringIO(result.stdout_bytes.decode(), ""), delimiter=separator))
    lanes = ["lane", *['a;"b"'] * (len(table) - 1)]
    assert back == [[*r[:at], x, *r[at + 1 :]] for r, x in zip(table, lanes, strict=True)]


@pytest.mark.parametrize("header", ["start,end", "start,end,lane"])
def test_a_file_of_many_blocks_keeps_its_rows_in_step(header):
    tail = "," * (header.count(",") - 1)
    lines = (f"{n // 2},{n // 2 + 1}{tail}\r\n" for n in range(12_000))
    back = rows(run("assign", write(f"{header}\r\n{''.join(lines)}")).stdout)
    assert [int(row["start"]) for row in back] == [n // 2 for n in range(12_000)]
    assert len({(row["start"], row["lane"]) for row in back if row["lane"]}) == 12_000


def test_short_rows_and_spare_separators_do_not_shift_the_lane():
    result = run("assign", write("start,end,note\n1,2\n2,3,x,,\n,,\n"))
    assert result.stdout == "start,end,note,lane\n1,2,,1\n2,3,x,1\n,,,\n"


def test_gzip_goes_by_content_on_the_way_in_and_by_name_on_the_way_out():
    write(gzip.compress(BEFORE.encode()), "packed")
    assert run("assign", "packed", "--lanes", "A,B").stdout == AFTER
    for name in ("out.csv.gz", "packed"):
        run("assign", "packed", "--lanes", "A,B", "-o", name)
        assert gzip.decompress(Path(name).read_bytes()).decode() == AFTER


def test_the_suffix_of_the_output_can_ask_for_tabs():
    run("assign", write(BEFORE), "--lanes", "A,B", "-o", "out.tsv")
    assert Path("out.tsv").read_bytes() == AFTER.replace(",", "\t").encode()


def test_a_code_page_is_chosen_by_the_header_or_the_flag_and_never_silently():
    ledger = read("Гость,Заезд,Выезд\nЮля,1,2\n".encode("cp1251"))
    assert ledger.bookings[0].id == "Юля"
    assert ledger.warnings[0].settings == (("encoding", ...),)
    assert (
        bookings("id,start,end\nŁucja,1,2\n".encode("cp1250"), encoding="cp1250")[0].id == "Łucja"
    )


def test_a_lane_that_the_code_page_lacks_is_an_error():
    result = run("assign", write(BEFORE.encode("cp1252")), "--lanes", "Ж,Ю", "-o", "out.csv")
    assert (result.exit_code, Path("out.csv").exists()) == (2, False)
    assert "cannot be written in cp1252" in result.stderr


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        ("id,start,end\nSmith, Jo,1,2\n", "row 2: the row has 4 cells"),
        ('start,end,note\n1,2,"open\n3,4,x\n', "row 2, column 3: a quote is never closed"),
        ('start,end,note\n1,2,"open\n3,4,"shut"\n5,6,\n', "row 2, column 3: a quote is never"),
        ("July\nAda,2027-07-01,2027-07-03\n", "If that is only a title"),
        ("a,1,2\nb,3,4\n", "needs a header row"),
        (gzip.compress(BEFORE.encode())[:-9], "damaged gzip"),
        (b"%PDF-1.7", "is a PDF"),
        (bytes(range(1, 256)) * 4, "is not text"),
        (BEFORE.encode("utf-16")[:-1], "not valid utf-16"),
    ],
)
def test_a_damaged_file_is_named_as_such(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("limit", "value", "content"),
    [
        ("BYTES", 100, BEFORE * 9),
        ("BYTES", 1000, gzip.compress(b"\n" * 9999)),
        ("ROWS", 1, BEFORE),
        ("CELLS", 5, BEFORE),
        ("CELLS", 5, quote_all(BEFORE)),
        ("CELL_CHARACTERS", 50, f"id,start,end\n{'x' * 51},1,2\n"),
        ("CELL_CHARACTERS", 50, f"{'x' * 51},start,end\na,1,2\n"),
        ("LANES", 1, AFTER),
    ],
)
def test_input_past_a_limit_is_refused(monkeypatch, limit, value, content):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(ValueError, match=f"past the limit of {value:,}"):
        read(content)


@pytest.mark.parametrize("title", ["Title\n", "Title;;\n", "\n"])
@pytest.mark.parametrize("separator", ",;")
def test_a_header_too_far_down_is_named_as_such(title, separator):
    content = BEFORE.replace(",", separator)
    assert len(bookings(title * 100 + content)) == 2
    with pytest.raises(InputError, match="limit of 100 rows above") as caught:
        read(title * 101 + content)
    assert (caught.value.file, caught.value.row) == ("in.csv", 102)


def test_an_error_has_its_place_as_data():
    with pytest.raises(InputError) as caught:
        read('start,end,note\n1,2,x\n3,4,"open\n')
    assert (caught.value.file, caught.value.row, caught.value.column) == ("in.csv", 3, "note")


def test_another_separator_keeps_the_cells_and_the_title():
    content = 'sep=;\r\nJuly\r\nid;start;end;note\r\n=1+1;1;2; +49 170\r\nb;1;2;"x;\ty"\r\n'
    run("assign", write(content), "-o", "out.tsv")
    assert Path("out.tsv").read_bytes() == (
        b'July\r\nid\tstart\tend\tnote\tlane\r\n=1+1\t1\t2\t +49 170\t1\r\nb\t1\t2\t"x;\ty"\t2\r\n'
    )
