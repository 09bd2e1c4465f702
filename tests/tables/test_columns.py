import pytest

from tests.tables.tools import read

DATES = "2027-07-03,2027-07-05"


def taken(content, **keywords):
    ledger = read(content, **keywords)
    return {role: ledger.table.header[column] for role, column in ledger.columns.items()}


@pytest.mark.parametrize(
    "header",
    [
        "Booking ID,Check-in,Check-out,Room No.,Room Type",
        "reservation_number,arrival_date,departure_date,site,site_type",
        "Confirmation code,From,To,Space,Unit type",
        "Ref,startDate,endDate,gate,pool",
        "Order no,Pick-up (local),Return (local),Vehicle,Vehicle class",
        "Buchungsnummer,Anreise,Abreise,Zimmer,Zimmerkategorie",
        "Buchung,Startdatum,Enddatum,Stellplatz,Stellplatztyp",
        "N° de réservation,Date d'arrivée,Date de départ,Chambre,Type de chambre",
        "Localizador,Fecha de entrada,Fecha de salida,Habitación,Tipo de habitación",
        "Codice prenotazione,Data di arrivo,Data di partenza,Camera,Tipo camera",
        "Reserva,Chegada,Saída,Quarto,Tipo de quarto",
        "Boekingsnummer,Aankomst,Vertrek,Kamernummer,Kamertype",
    ],
)
def test_usual_names(header):
    roles = ["id", "start", "end", "lane", "pool"]
    assert taken(f"{header}\na,{DATES},x,y\n") == dict(zip(roles, header.split(","), strict=True))


def test_exact_names_win_over_usual_ones_and_those_over_vague_ones():
    content = f"arrival,departure,start,end,room,lane\n{DATES},{DATES},a,\n"
    assert taken(content) == {"start": "start", "end": "end", "lane": "lane"}
    assert taken(f"start,end,Resource,Space\n{DATES},a,b\n")["lane"] == "Space"


def test_other_dates_and_places_are_not_taken_for_times():
    content = f"Date,Booking date,From,To,Start date,End date,Nights\n{DATES},Rome,Oslo,{DATES},2\n"
    assert taken(content) == {"start": "Start date", "end": "End date"}


def test_an_hour_of_arrival_alone_leaves_a_stay_in_nights():
    content = f"Arrival,Departure,Arrival time\n{DATES},15:00\n"
    assert taken(content) == {"start": "Arrival", "end": "Departure"}


def test_a_name_that_recurs_is_no_id():
    ledger = read("Event Name,start,end\nYoga,1,2\nYoga,3,4\nJudo,5,6\n,7,8\n")
    ids = [booking.id for booking in ledger.bookings]
    assert ids == ["Yoga (row 2)", "Yoga (row 3)", "Judo", "row 5"]


def test_the_user_can_choose_or_ignore_a_column():
    content = "Title\nx,y,y,Room\n1,2,3,a\n"
    assert taken(content, columns={"start": "X", "end": "#3", "lane": ""}) == {
        "start": "x",
        "end": "y",
    }


@pytest.mark.parametrize(
    ("content", "columns", "message"),
    [
        (f"Arrival,Departure,Check-in\n{DATES},2027-07-04\n", {}, "'Arrival'} or .*'Check-in'}"),
        ("start,end,room,site\n1,2,a,\n", {}, '"room" or "site"'),
        ("start,end,end\n1,2,3\n", {}, "'#2'} or .*'#3'}"),
        ("id,start,leave\na,1,2\n", {}, 'no end column among "id", "start" and "leave".*columns='),
        ("start,end\n1,2\n", {"lane": "Room"}, 'no column "Room"'),
        ("start,end\n1,2\n", {"colour": "end"}, 'no role "colour"'),
    ],
)
def test_two_candidates_or_none(content, columns, message):
    with pytest.raises(ValueError, match=message):
        read(content, columns=columns)
