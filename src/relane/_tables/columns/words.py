"""The words of which headers are made, in English and many other languages.

A hyphen only keeps the parts of a name together: names are compared by their letters and digits.
"""

# ruff: noqa: RUF001

START = """start starts starting begin begins beginning checkin arrival arrive arrives arriving from
    pickup movein firstnight firstday dtstart admission admit admitted entry clockin wheelsin
    beg in-room room-in sibt aibt entrée admissão ammissione inici beginnt saapuu
    bắt-đầu anreise ankunft beginn anfang von abholung aufnahme arrivée début inicio llegada entrada
    desde comienzo ingreso recogida arrivo inizio ingresso ritiro chegada retirada aankomst vanaf
    aanvang incheck ankomst incheckning innsjekk indtjekning alku alkaa saapuminen przyjazd
    przyjazdu początek rozpoczęcia zameldowanie příjezd příjezdu príchod začátek začiatok érkezés
    kezdés kezdete sosire început dolazak početak giriş başlangıç başlama mulai заезд заезда начало
    начала заїзд заїзду початок άφιξη έναρξη"""
END = """end ends ending finish stop checkout departure depart departs departing until till dropoff
    return moveout dtend discharge discharged exit clockout wheelsout out-of-room room-out sobt aobt
    dimissione endet finalización lähtee kết-thúc abreise ende bis rückgabe entlassung fin sortie
    retour salida hasta final egreso devolución partenza fine uscita riconsegna saída partida fim
    término devolução vertrek eind einde uitcheck avresa afrejse avreise utcheckning utsjekk
    udtjekning slut slutt loppu päättyy lähtö wyjazd wyjazdu koniec zakończenia wymeldowanie odjezd
    odjezdu odchod konec távozás befejezés vége plecare sfârșit odlazak kraj çıkış bitiş selesai
    отъезд выезд выезда конец окончание окончания виїзд виїзду кінець αναχώρηση λήξη"""
# What happened, and not what was booked: these count only where nothing better is named.
STARTED = "started arrived"
ENDED = "ended departed release released vacated"
BEFORE_TIME = """date dateof datede dated datedu time timeof datetime day fecha fechade data datadi
    datade datadel datum heure heurede heured hora horade ora oradi orario dt planned scheduled
    expected booking reservation event stay rental shift trip session local godzina дата время"""
AFTER_TIME = """date time datetime dateandtime timestamp ts dt at on day utc local s datum zeit
    uhrzeit zeitpunkt tag tijd tid dato am um"""
# Under these, an end is surely the day of leaving, and not the last day held.
LEAVING = """checkout departure depart discharge abreise départ salida egreso partenza saída vertrek
    avresa wyjazd wyjazdu odjezd выезд выезда"""
LAST_DAY = "last-night last-day through thru inclusive incl t-m einschließlich"
DURATION = "duration length dauer durée duración durata duração duur"
NIGHTS = """nights nächte naechte übernachtungen nuits nuitées noches notti noites nachten nätter
    netter nætter yöt gece malam nopți noći nocy noce noclegi nocí éjszaka ночей ночи
    διανυκτερεύσεις νύχτες"""
DAY = """date day days weekday weekdays day-of-week days-of-week dow datum tag tage wochentag jour
    jours fecha día días data giorno giorni dag dagen weekdag veckodag dato päivä päivät dzień dni
    den nap zi gün tarih thứ ngày tanggal hari дата день ημερομηνία ημέρα"""
TIME = """time times when slot timeslot period hours schedule dates zeit uhrzeit zeitraum heure
    horaire horaires créneau période hora horario periodo ora orario tijd tid aika godzina godziny
    termin čas saat jam waktu время"""
# A date or a time under such a header is about something other than the stay.
ASIDE = """created creation updated modified booked paid payment payout birth born dob birthday
    effective since due confirmed contract contact quote follow review valid option passport deposit
    update buchungsdatum invoice cancel cancelled canceled cancellation deadline registration
    registered enrolled expiry expires reminder sale order ordered sent submitted requested
    timestamp report exported exam erstellt angelegt erinnerungsdatum erinnerungszeit gebucht geburt
    geburtsdatum geburtstag zahlung naissance paiement création nacimiento pago creación nascita
    pagamento nascimento"""

ROOM = """room site campsite space pitch gate table berth bay dock stand slip desk seat court bed
    cabin unit apartment listing spot platform lane zimmer raum saal stellplatz platz tisch wohnung
    gleis chambre salle emplacement hab habitación cuarto sala aula parcela mesa camera stanza
    piazzola tavolo quarto kamer zaal plaats tafel rum værelse rom pokój pokoju pokoj номер комната
    δωμάτιο"""
ROOM_ITSELF = "room zimmer raum chambre habitación camera quarto kamer sala"
VEHICLE = "vehicle car bike boat fahrzeug"
# These are lanes to those who let them, and a guest's own at a hotel.
BELONGINGS = "plate license-plate locker kennzeichen immatriculation matrícula targa"
# Names of a lane that are as often something else, or that give way to the ones above.
OTHER_LANE = f"""{BELONGINGS} location resource venue accommodation property facility rental home
    house cottage villa chalet lodge flat studio hall classroom lab theatre theater stage field rink
    track-number machine equipment instrument asset device van truck bus aircraft tail-number chair
    ort unterkunft objekt ferienwohnung haus bett hörsaal ressource lieu logement hébergement
    annonce appartement gîte propriété terrain lit véhicule voiture lugar alojamiento anuncio
    propiedad apartamento cabaña salón cancha pista cama recurso espacio consultorio quirófano
    vehículo luogo alloggio annuncio appartamento struttura campo letto risorsa veicolo acomodação
    alojamento imóvel propriedade quadra leito veículo locatie lokaal ruimte accommodatie woning
    baan voertuig inserat lokal lokale sal stuga hytte mökki phòng huone tila apartament obiekt
    miejsce místnost učebna izba terem szoba catway mooring hus vozilo vozidlo pojazd samochód jármű
    araç soba oda derslik ruang ruangan kamar аудитория кабинет зал объект кімната аудиторія αίθουσα
    部屋 客室 教室 会議室 会议室 房间 房間 房号 객실 강의실 회의실"""
# Things that are let or booked. They make a lane only on weak evidence.
LOOSE_LANE = """classroom facility facil resource venue calendar item hall lab theatre suite station
    parking lodging advertentie oferta annons charger kennel loc rm where operatory camper campervan
    caravan motorhome trailer yacht kayak canoe scooter bicycle vessel tent yurt pod hut bungalow
    condo mobil-home mobile-home booth stall paddock gym auditorium räume boot wohnmobil wohnwagen
    anhänger fahrrad hütte halle fewo parzelle liegeplatz bateau vélo remorque local maison amphi
    ubicación departamento depto unidad escenario instalación barco bicicleta coche furgoneta casa
    chalé local-do-evento barca furgone ombrellone ambulatorio stanze posto huisje vakantiehuis
    fiets camping-plaats plats lägenhet båt bil sted leilighet lejlighed værelser paikka sali luokka
    vuode huoneisto asunto-nro vene domek łóżko gabinet kort chata chatka apartmán lůžko kurt loď
    apartman ágy pálya helyszín tekne salon daire yatak saha masa konum sală cameră dvorana učionica
    lokasi lapangan mobil домик квартира корт стол место койка κατάλυμα 場所 地点 장소"""
TYPED = """accommodation resource hab alojamiento logement hébergement unidad unità unidade alloggio
    huone unterkunft unterkunfts wohneinheit zakwaterowania"""
BUILDING = """building bldg hotel campus property ward gebäude haus bâtiment hôtel edificio prédio
    bloco bloque propiedad propriedade struttura gebouw byggnad bygning rakennus budynek budova
    épület bina gedung padiglione pavillon pabellón корпус здание 棟 建物 校舎 教学楼 건물 hospital
    resort"""
ROOMS = """rooms sites spaces pitches tables beds cabins apartments vehicles cars bikes boats vans
    units-booked chambres habitaciones cuartos szobák odalar huoneet huoneita pokojů værelser
    δωμάτια camere quartos kamers pokoje номера"""
QUANTITY = """quantity qty menge stückzahl quantité qté cantidad quantità quantidade qtd ilość adet
    kusů počet-kusů kpl stk stück sztuk darab pcs pieces 数量 台数 수량 количество"""
NUMBER = "id no nr nro num number code ref reference identifier nummer numero"
NUMBER_OF = """id no n nr nro num numero numéro-de n-de no-de nro-de codigo codigo-de code-de codice
    codice-di"""
HOW_MANY = """n no num number numberof noof nof total count anzahl nombrede nb des de numerode
    numerodi cantidadde aantal antal liczba nde node počet määrä sayısı száma jumlah количество
    αριθμός"""
BOOKING = """booking book reservation res confirmation conf order event trip job task request
    buchung buchungs bestätigungs reservierung reservierungs reserva confirmación confirmação
    prenotazione conferma boeking boekings reservering reserverings bevestigings bokning boknings
    rezerwacji"""
RESERVATION = """booking reservation reserva reservierung buchung prenotazione reservering
    rezerwacja"""
KIND = "type category class typ art kategorie soort tyyppi tipi türü típus"
SORT = f"""{KIND} size group kat tipo categoria catégorie kategoria kategori clase classe klasse
    τύπος тип категория"""
TYPES = """single double twin triple quad quadruple standard deluxe superior economy king queen dorm
    dormitory einzelzimmer doppelzimmer dreibettzimmer doble individual doppia singola matrimoniale
    duplo стандарт двухместный δίκλινο kişilik"""
REMARKS = """note notes comment comments remark remarks obs observations bemerkung bemerkungen notiz
    kommentar remarques commentaire observaciones notas comentarios observações opmerking
    opmerkingen anteckningar uwagi poznámka notlar примечание комментарий σχόλια 備考 备注 비고"""
KIND_OF = "type-de type-d catégorie-de tipo tipo-de tipo-di tipologia typ rodzaj categoria"
STATUS = """status statut estado stato state outcome état zustand situação situación estatus stav
    stan tila állapot durum trạng-thái статус состояние κατάσταση"""
MONEY = "rate price cost fee charge revenue tax total amount preis prix precio prezzo preço"
# Beside these, a status or a room is not the booking's own.
NOT_ITS_OWN_STATUS = """payment pay paid invoice billing deposit refund payout housekeeping clean
    cleaning marital member membership loyalty vip card transfer shuttle breakfast flight parking
    spa dinner tour extras survey newsletter visa passport licence license waiver rsvp upsell
    insurance email sms review sync policy оплаты zahlung zahlungsstatus paiement pago pagamento
    płatności description room cleanliness"""
NOT_ITS_OWN_LANE = f"""{MONEY} type category class count capacity size requested request requests
    preferred preference wish overflow breakfast course agenda work line previous old original new
    pickup dropoff return per extra comments notes reservation booking status of service web home"""
STAFF = """staff team-member stylist mitarbeiter praticien doctor physician surgeon provider
    clinician dentist therapist practitioner arzt médecin médico medico doctora dentista lekarz
    врач"""
PERSON = f"""guest customer client name user username email phone contact instructor teacher
    lecturer professor prof faculty tutor speaker host organizer organiser owner patient staff
    employee driver member student group section course subject team party by gast kunde dozent
    lehrer enseignant profesor docente nom nombre nome naam nama namn navn cliente huésped hóspede
    ospite paciente usuario {STAFF}"""

# Scripts without spaces, in which a word is sought anywhere in the header.
UNSPACED = {
    "start": "入院 貸出 開始 开始 チェックイン 入住 到着 시작 체크인 입실",
    "end": "退院 返却 終了 结束 結束 チェックアウト 退房 离店 出発 종료 체크아웃 퇴실",
    "date": "宿泊日 日付 日期 曜日 星期 利用日 날짜 일자 요일",
    "nights": "泊数 宿泊日数 晚数 晚數 박수 숙박일수",
    "lane": """リスティング 숙소 房源 車両 病床 会場 部屋 客室
        教室 会議室 会议室 施設 房间 房間 房号 房號 객실 강의실 회의실 호실""",
    "id": "予約番号 予約コード 確認コード 订单号 訂單編號 确认码 예약번호",
    "quantity": "室数 部屋数 房间数 房間數 객실수",
    "pool": "ユニットタイプ 部屋タイプ 客室タイプ 房型 객실타입 객실유형",
    "status": "予約状況 状態 状态 狀態 ステータス 상태",
}
