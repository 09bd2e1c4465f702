"""Random series against an expansion that tries every day, and uses neither relane nor dateutil."""

import random
from calendar import isleap, monthrange
from datetime import UTC, date, datetime, time, timedelta
from itertools import groupby
from zoneinfo import ZoneInfo

import pytest

from tests.tables.formats.calendar_tools import BERLIN_RULES, calendar, times

DAY, HOUR = timedelta(days=1), timedelta(hours=1)
NAMES = ["MO", "TU", "WE", "TH", "FR", "SA", "SU"]
ZONES = ["Europe/Berlin", "Own", "America/New_York", "Australia/Lord_Howe", "UTC", None, "days"]


def period_of(day, rule):
    if rule["FREQ"] == "WEEKLY":
        return (day.toordinal() - 1 - NAMES.index(rule["WKST"])) // 7
    return {"MONTHLY": 12 * day.year + day.month, "YEARLY": day.year}.get(
        rule["FREQ"], day.toordinal()
    )


def fits(day, rule, first):
    freq = rule["FREQ"]
    in_month = day.day, day.day - monthrange(day.year, day.month)[1] - 1
    number = day.timetuple().tm_yday
    in_year = number, number - 366 - isleap(day.year)
    ahead, behind = in_year if freq == "YEARLY" and "BYMONTH" not in rule else in_month
    name = NAMES[day.weekday()]
    marks = {
        "BYMONTH": {day.month},
        "BYMONTHDAY": set(in_month),
        "BYYEARDAY": set(in_year),
        "BYWEEKNO": {day.isocalendar().week},
        "BYDAY": {name, f"{(ahead + 6) // 7}{name}", f"{behind // 7}{name}"},
    }
    if any(marks[part].isdisjoint(rule[part]) for part in marks if part in rule):
        return False
    if rule.keys() & {"BYDAY", "BYMONTHDAY", "BYYEARDAY"} or freq in ("DAILY", "HOURLY"):
        return True
    if freq == "WEEKLY":
        return day.weekday() == first.weekday()
    return day.day == first.day and (
        freq == "MONTHLY" or "BYMONTH" in rule or day.month == first.month
    )


def wall_starts(rule, first, stop):
    days = (first.date() + n * DAY for n in range(-366, (stop - first).days + 367))
    found = []
    for period, members in groupby(days, lambda day: period_of(day, rule)):
        if rule["FREQ"] == "HOURLY":
            hours = range(24)
        elif (period - period_of(first, rule)) % rule["INTERVAL"] == 0:
            hours = sorted(rule.get("BYHOUR", [first.hour]))
        else:
            continue
        chosen = [day for day in members if fits(day, rule, first)]
        starts = [datetime.combine(d, time(hour, first.minute)) for d in chosen for hour in hours]
        if rule["FREQ"] == "HOURLY":
            starts = [start for start in starts if (start - first) // HOUR % rule["INTERVAL"] == 0]
        if places := rule.get("BYSETPOS"):
            starts = [s for at, s in enumerate(starts) if {at + 1, at - len(starts)} & set(places)]
        found += [start for start in starts if first <= start < stop]
    return sorted({first, *found[: rule.get("COUNT")]})


def random_rule(rng, whole_days):
    freq = rng.choice(["DAILY", "WEEKLY", "MONTHLY", "YEARLY", "DAILY" if whole_days else "HOURLY"])
    rule = {"FREQ": freq, "INTERVAL": rng.choice([1, 1, 2, 3, 5]), "WKST": rng.choice(NAMES)}
    kind = rng.randrange(5)
    if kind == 0:
        rule["BYDAY"] = rng.sample(NAMES, rng.randint(2, 5))
        if freq in ("WEEKLY", "MONTHLY", "YEARLY") and rng.random() < 0.6:
            rule["BYSETPOS"] = rng.sample([1, 2, -1, -2], 2)
    elif kind == 1 and freq in ("MONTHLY", "YEARLY"):
        rule["BYDAY"] = [rng.choice(["", "1", "2", "-1", "5"]) + d for d in rng.sample(NAMES, 2)]
    elif kind == 2 and freq != "WEEKLY":
        rule["BYMONTHDAY"] = [rng.choice([1, 13, -1, -3]), rng.choice([29, 30, 31])]
    elif kind == 3 and freq == "YEARLY":
        by_week = {"BYWEEKNO": [rng.randint(2, 51)], "BYDAY": ["MO", "SU"], "WKST": "MO"}
        return rule | rng.choice([by_week, {"BYYEARDAY": [60, -1, rng.randint(1, 366)]}])
    if rng.random() < 0.3 and (freq, rule["INTERVAL"]) not in [("MONTHLY", 2), ("MONTHLY", 3)]:
        rule["BYMONTH"] = [3, 10, rng.randint(1, 12)]
    if rng.random() < 0.2 and freq != "HOURLY" and not whole_days:
        rule["BYHOUR"] = rng.sample([1, 2, 3, 14], 2)
    return rule


@pytest.mark.parametrize("seed", range(250))
def test_a_series_has_the_occurrences_that_the_standard_gives_it(seed):
    rng = random.Random(seed)
    name = rng.choice(ZONES)
    whole_days = name == "days"
    zone = None if name in (None, "days") else ZoneInfo(name.replace("Own", "Europe/Berlin"))

    def real(moment):
        return moment.replace(tzinfo=zone).astimezone(UTC) if zone else moment

    def written(moment, in_utc=False):
        if whole_days:
            return f";VALUE=DATE:{moment:%Y%m%d}"
        if zone and in_utc:
            return f":{real(moment):%Y%m%dT%H%M%S}Z"
        return f"{f';TZID={name}' if zone else ''}:{moment:%Y%m%dT%H%M%S}"

    day = date(2027, *rng.choice([(1, 31), (3, 10), (3, 24), (9, 29), (10, 27)]))
    clock = time() if whole_days else time(rng.choice([0, 1, 2, 9, 23]), rng.choice([0, 30]))
    first, rule = datetime.combine(day, clock), random_rule(rng, whole_days)
    reach = {"HOURLY": 8, "DAILY": 70, "WEEKLY": 300}.get(rule["FREQ"], 1500)
    stop = datetime.combine(day + reach * DAY, time())
    if rng.random() < 0.4:
        rule["COUNT"] = rng.randint(1, 25)
    starts = wall_starts(rule, first, stop)
    if "COUNT" not in rule and rng.random() < 0.6:
        last = rng.choice(starts)
        rule["UNTIL"] = written(last, in_utc=True).partition(":")[2]
        starts = [start for start in starts if real(start) <= real(last)]
    parts = (f"{k}={','.join(map(str, v)) if type(v) is list else v}" for k, v in rule.items())
    lines = [f"UID:a DTSTART{written(first)} RRULE:{';'.join(parts)}"]

    days, exact = rng.choice([(1, 0), (3, 0)] if whole_days else [(0, 1), (0, 48), (1, 2), (7, 0)])
    exact *= HOUR
    if rng.random() < 0.5:
        lines.append(f"DURATION:P{days}DT{exact // HOUR}H")
    else:
        end = first + days * DAY + exact
        lines.append(f"DTEND{written(end, rng.random() < 0.3)}")
        days, exact = 0, real(end) - real(first)
    if rng.random() < 0.4:
        starts.append(first + 2 * DAY + (0 if whole_days else 5) * HOUR)
        lines.append(f"RDATE{written(starts[-1], rng.random() < 0.5)}")
    spans = {real(s): (real(s), real(s + days * DAY) + exact) for s in reversed(starts)}
    changes = []
    for start in rng.sample(starts, min(len(starts), 3)):
        if not spans.pop(real(start), None):
            continue
        if rng.random() < 0.5:
            to = first + len(changes) * DAY
            original = written(start, rng.random() < 0.5)
            changes.append(f"UID:a RECURRENCE-ID{original} DTSTART{written(to)} DURATION:P2D")
            spans[len(changes)] = real(to), real(to + 2 * DAY)
        else:
            lines.append(f"EXDATE{written(start, rng.random() < 0.5)}")

    feed = calendar(" ".join(lines), *changes, head=BERLIN_RULES.format("Own"))
    expected = [(a.date(), b.date()) if whole_days else (a, b) for a, b in spans.values()]
    assert sorted(times(feed, until=stop.date())) == sorted(expected), feed
