"""Small sound inputs to start from, and the words to splice into them."""

import io
import re
from zipfile import ZipFile


def _encoded(*texts):
    return [text.encode() for text in texts]


TIMES = _encoded(
    *[
        "2.5",
        "1 234,5",
        "20270703",
        "3.7.2027",
        "07/03/27",
        "3-Jul-27",
        "Saturday, July 3rd, 2027",
        "3 juillet 2027",
        "2027-07-03T14:30:05.25+02:00",
        "2027-07-03 12:30 UTC",
        "1/2/2027 2:30 PM",
        "14h30",
        "24:00",
        "25:10:00",
        "Tue 09:30",
        "9am",
        "1e9",
        "90m",
        "1h 30min",
        "1:30",
        "PT1H30M",
        "P2D",
        "1.5 days",
    ]
)
TABLES = _encoded(
    'id,start,end,lane,note\r\na,1,5,Oak,"x, ""y""\nz"\r\nb,2,6.5,,\r\n',
    "sep=;\nJuli\n\nGast;Anreise;Nächte;Zimmer;Status\nAda;03.07.2027;7;12;bestätigt\n"
    "Bo;14.07.2027;6;14;storniert\nTotal;;13;;\n",
    "Date\tStart Time\tEnd Time\tRoom\tPinned\n2027-07-03\t9:00 AM\t1:30 PM\tA\tyes\n"
    "2027-07-03\t23:00\t01:00\tB\t\n",
    "id,start,end,pool,allowed,cost,needs,prefers,buffer,booked,cancelled\n"
    "a,2027-07-03T14:00+02:00,2027-07-04T09:00Z,suite,1;2,3,beds>=2,view=5,30m,2027-01-01,\n"
    "a,2027-07-03T14:00+02:00,2027-07-04T09:00Z,suite,,,,,,2027-01-01,2027-02-01\n",
    "Course,Days,Start,End,Building,Room\nLogic,MWF,09:00,09:50,North,101\n"
    "Optics,TR,0900,1015,South,101\n",
    "Guest,Check-in,Check-out,Rooms,Room type,Price,Status\n"
    'Ada,13/07/2027,18/07/2027,2,"Double, Twin",€120.50,ok\nBo,15/07/2027,,1,Twin,99,no_show\n',
    "name,year,month,day,weekend_nights,week_nights\nAda,2027,July,3,1,2\nBo,2027,7,4,0,1\n",
    "Event,Date,Time,Location\nTalk,3 July 2027,9:00 - 10:30,Hall\n"
    "Call,3 July 2027,10-11am,https://meet.example/a\n",
    'id,start,duration,quantity,rooms\na,Mon 09:00,90m,2,"101, 102"\nb,Tue 10:00,1:30,1,101\n',
)
_CELLS = {
    "Arrival|Date|Start date|Booked|Cancelled": "2027-07-03|2027-07-05|13/07/2027|3 July|20270703",
    "Departure|End date|Until": "2027-07-06|2027-09-01|18/07/2027|2027-07-03|9999-12-31|open",
    "Start|From": "2027-03-14 02:30|2027-11-07T01:30-05:00|2027-07-03 09:00|1|2.5|Mon 09:00",
    "End|To": "2027-11-07 01:45|2027-11-08T00:00Z|2027-07-03 24:00|4|7,5|Tue 10:00",
    "Start time|End time|Time": "09:00|10:30|2 PM|0930|24:00|9:00 - 10:30|11-1pm|23:00-01:00",
    "Dates|Period": "3-5 July 2027|2027-07-03 to 2027-07-09|30 Dec - 2 Jan 2028|1/7-3/7",
    "Days|Weekday": "MWF|TR|Mon, Wed|Mo-Fr|Sunday|1|1010100|daily",
    "Nights|Duration|Hours|Rooms|Quantity|Day|Month|Cost": "1|2|3|12|31|90m|1:30|July",
    "Year": "2027|2028|27",
    "Room|Location|Platform|Building|Allowed|Property": "101|102|Oak|101, 102|A;B|Zoom|Airbnb",
    "Room type|Pool": "Double|Twin|Double, Twin|2 x Twin",
    "ID|Guest": "a|b|c|Total",
    "Status|Pinned": "confirmed|cancelled|no_show|yes|no|maybe",
    "Price|Needs|Buffer": "€12.50|beds>=2|30m|5",
    "Meets": "MW 9-10am; M 1-3pm|-M-W--- 9:00-1:30|3.7.2027 - 9.9.2027 ¦ Tue ¦ 9-10am ¦ A|TBA-TBA",
    "Mon|Tue|Wed|Thu|Fri": "07:00-09:00|11:30-1:30|x|F",
    "Type|Notes|Category|Blub": "Reservation|Payout|cancelled|Double Room|Room 1|09:00|1/7/2027",
}
COLUMNS = [
    (title, [cell.replace("¦", "|") for cell in cells.split("|")])
    for titles, cells in _CELLS.items()
    for title in titles.split("|")
]
ODD_CELLS = ["", "-", "0", "-1", "TBD", "1e400", "99999999999", "0001-01-01", "²", "=1"]
_TITLES = [title for title, _ in COLUMNS]
SHAPES = [
    bytes([1, len(titles) - 2, *map(_TITLES.index, titles), *[0] * len(titles), *[1] * len(titles)])
    for titles in (
        ("Arrival", "Departure", "Room", "Status", "ID"),
        ("Arrival", "Nights", "Rooms", "Room type"),
        ("Start date", "End date", "Days", "Time", "Building", "Room"),
        ("Year", "Month", "Day", "Nights", "Quantity"),
        ("Dates", "Property", "Platform", "Price"),
        ("Start", "End", "Pool", "Pinned", "Allowed"),
        ("Meets", "Room", "Start date", "End date"),
        ("Mon", "Tue", "Wed", "Thu", "Fri", "Room"),
        ("Arrival", "Departure", "Type", "Notes", "Blub"),
    )
]
HOUSES = _encoded(
    "lane,pool,hours,priority,closed,beds,view\n101,a,Mo-Fr 08:00-18:00,1,"
    "2027-07-01T00:00/2027-07-02T00:00,2,yes\n102,b,,,,3,no\n\fid,start,end,pool,needs,prefers,buffer"
    "\nx,2027-07-05T09:00,2027-07-05T10:00,a,view; beds>=2,101=5; view=2,30m\n"
)
ENCODED = [
    "Gast,Anreise,Abreise\nZoë,1,2\n".encode(codec)
    for codec in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")
] + [b'<meta charset="cp1250">\xa3']
PAGES = _encoded(
    "<table><caption>July</caption><thead><tr><th rowspan=2>id<th colspan='2'>Stay<tr><th>start"
    "<th>end<tbody><tr><td rowspan=2>A &amp; B<td>1<br>2<td><table><tr><td>5</table><tr><td>2"
    '<td><input type="checkbox" checked><script>a<b</script><!-- x --><![if x]></td></table>'
)
XML_2003 = _encoded(
    '<Worksheet ss:Name="S"><Table><Row ss:Index="2"><Cell><Data ss:Type="String">start</Data>'
    '</Cell><Cell ss:Index="3"><Data>end</Data></Cell></Row><Row ss:Span="1"><Cell ss:MergeDown="1"'
    ' ss:MergeAcross="1"><Data ss:Type="DateTime">2027-07-01T00:00:00.000</Data></Cell><Cell><Data'
    ' ss:Type="Number">7</Data></Cell></Row><Row><Cell><Data ss:Type="Error">#N/A</Data></Cell>'
    "</Row></Table></Worksheet></Workbook>"
)
EVENTS = _encoded(
    *(
        text.replace(" ", "\n").replace("~", " ")
        for text in (
            "X-WR-CALNAME:Oak BEGIN:VEVENT UID:a DTSTART;VALUE=DATE:20270703 DTEND:20270705 "
            "RRULE:FREQ=WEEKLY;UNTIL=20270719T220000Z;BYDAY=SA,SU;WKST=MO;BYSETPOS=1 "
            "SUMMARY:a\\,~b ~c STATUS:CANCELLED END:VEVENT",
            "X-WR-TIMEZONE:Europe/Berlin BEGIN:VEVENT UID:a DTSTART:20270327T010000Z "
            "DURATION:P1DT2H RRULE:FREQ=MONTHLY;COUNT=4;INTERVAL=2;BYMONTHDAY=27,-1;BYHOUR=2,9 "
            "EXDATE:20270527T000000Z RDATE;VALUE=PERIOD:20270401T060000Z/PT3H END:VEVENT "
            "BEGIN:VEVENT UID:a SEQUENCE:1 RECURRENCE-ID;RANGE=THISANDFUTURE:20270331T020000 "
            'DTSTART;TZID="(UTC+09:00)~Osaka,~Tokyo":20270330T100000 LOCATION:Elm END:VEVENT',
            "BEGIN:VTIMEZONE TZID:Own BEGIN:STANDARD DTSTART:20201025T030000 TZOFFSETFROM:+0200 "
            "TZOFFSETTO:+0100 RRULE:FREQ=YEARLY;BYDAY=-1SU;BYMONTH=10 END:STANDARD BEGIN:DAYLIGHT "
            "DTSTART:20200329T020000 TZOFFSETFROM:+0100 TZOFFSETTO:+0200 RDATE:20270328T020000 "
            "END:DAYLIGHT END:VTIMEZONE BEGIN:VEVENT DTSTART;TZID=Own:20270328T020000 "
            "DTEND;TZID=Own:20270328T040000 RRULE:FREQ=YEARLY;BYWEEKNO=12;BYYEARDAY=87 END:VEVENT",
        )
    )
)
DOCUMENTS = _encoded(
    '{"version": 1, "lanes": [{"name": "101", "pool": "a", "features": {"beds": 2}, "priority": 1,'
    ' "hours": "Mo-Fr 08:00-18:00", "closed": [["2027-07-01T00:00", "2027-07-02T00:00"]]},'
    ' {"name": 7, "pool": "b"}], "upgrades": {"a": ["b"]}, "buffer": "PT30M", "frozen_before":'
    ' "2027-07-01T00:00", "timezone": "Europe/Rome", "bookings": [{"id": "x", "start":'
    ' "2027-07-05T09:00", "end": "2027-07-05T10:00", "lane": "101", "pool": "a", "pinned": true,'
    ' "allowed": ["101"], "cost": 2, "needs": {"beds": 2}, "prefers": {"101": 5}}]}',
    '{"lanes": 2, "bookings": [{"id": [1, 2], "start": 0.5, "end": "7/2", "lane": 1, "buffer": 1},'
    ' {"id": 2, "start": 1, "end": null, "lane": 2}]}',
    '{"start": "2027-07-03", "end": "2027-07-05", "room": 1}\n{"start": "2027-07-04", "nights": 2}',
    '[{"id": 1, "start": 1, "end": 2.5, "allowed": [1, 2], "pinned": false}]',
)
FILES = [
    *TABLES,
    *DOCUMENTS,
    b"Ada,Room 1,2027-07-01,09:00,10:00\nBo,,2027-07-01,10:00,11:00,x\n",
    b'[{"start": {"dateTime": "2027-07-01T09:00"}, "hours": 1, "room": {"name": "Oak"}}]',
    *(b"BEGIN:VCALENDAR\n" + events + b"\nEND:VCALENDAR" for events in EVENTS),
    b"<table><tr><th>start<th>end<th>room<tr><td rowspan=2>1<td rowspan=2>5<td>A<tr><td>B</table>",
]
ODS_ROWS = _encoded(
    '<table:table-row><table:table-cell office:value-type="string" table:number-rows-spanned="2">'
    '<text:p>start</text:p></table:table-cell><table:table-cell table:number-columns-repeated="9"/>'
    '</table:table-row><table:table-row table:number-rows-repeated="2"><table:covered-table-cell/>'
    '<table:table-cell office:value-type="float" office:value="1" calcext:value-type="error" '
    'table:number-columns-repeated="2"><text:p>#N/A</text:p></table:table-cell></table:table-row>'
)
# A sheet, a table and the defined names, with a bar between them.
XLSX_PARTS = _encoded(
    '<dimension ref="A1:C3"/><cols><col min="1" max="4" style="0"/></cols><sheetData><row r="1" '
    'spans="1:3"><c r="A1" t="str"><v>start</v></c><c r="B1" t="inlineStr"><is><t>end</t></is></c>'
    '<c t="str" s="0"><v>room</v></c></row><row><c><v>1</v></c><c><f t="shared" ref="B2:B3">A2+1'
    '</f><v>2</v></c><c r="C2" t="e"><v>#N/A</v></c></row><row r="3"><c r="A3"><v>2</v></c><c '
    'r="B3"><v>4</v></c><c r="C3" s="0"/></row></sheetData><autoFilter ref="A1:C3"/><mergeCells>'
    '<mergeCell ref="C2:C3"/></mergeCells><conditionalFormatting sqref="A2:C3"><cfRule '
    'type="expression"/></conditionalFormatting>|<table ref="A1:C3"><autoFilter ref="A1:C3"/>'
    '<tableColumns count="1"><tableColumn id="1" name="a"/></tableColumns></table>|'
    '<definedNames><definedName name="a">S!$A$1:$C$3</definedName></definedNames>',
    '<sheetData><row r="1"><c r="A1" t="str"><v>start</v></c><c r="B1" t="str"><v>end</v></c></row>'
    '<row r="99999"><c r="A99999"><v>1</v></c><c r="XFD99999"><v>2</v></c></row></sheetData>',
)


def words_in(examples):
    return sorted({b"0", *re.findall(rb"[\w-]{3,24}", b" ".join(examples))})


def xlsx(parts):
    sheet, table, names, *_ = *parts.split(b"|"), b"<table/>", b""
    link = '<Relationships><Relationship Id="a" Type="http://x/{}" Target="{}"/></Relationships>'
    return zipped(
        {
            "[Content_Types].xml": "<Types/>",
            "_rels/.rels": link.format("relationships/officeDocument", "xl/workbook.xml"),
            "xl/workbook.xml": b'<workbook xmlns:r="r"><sheets><sheet name="S" sheetId="1" '
            b'r:id="a"/></sheets>' + (names if names != b"<table/>" else b"") + b"</workbook>",
            "xl/_rels/workbook.xml.rels": link.format("worksheet", "worksheets/sheet1.xml"),
            "xl/worksheets/sheet1.xml": b"<worksheet>" + sheet + b"</worksheet>",
            "xl/worksheets/_rels/sheet1.xml.rels": link.format("table", "../tables/table1.xml"),
            "xl/tables/table1.xml": table,
        }
    )


def ods(rows):
    space = 'xmlns:{0}="urn:oasis:names:tc:opendocument:xmlns:{0}:1.0" '
    spaces = "".join(map(space.format, ("office", "table", "text")))
    spaces += 'xmlns:calcext="urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"'
    start = f'<body {spaces}><table:table table:name="S">'.encode()
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": start + rows + b"</table:table></body>",
        }
    )


def zipped(members):
    data = io.BytesIO()
    with ZipFile(data, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()
