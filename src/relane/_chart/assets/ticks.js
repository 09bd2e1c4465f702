// The marks of the time axis. Calendar times are seconds, read off a wall clock kept in UTC dates.

const [MINUTE, HOUR, DAY] = [60, 3600, 86400];
const [WEEK, MONTH, YEAR] = [7 * DAY, 30 * DAY, 360 * DAY]; // the last two only name their steps
const WEEKDAYS = "Sun Mon Tue Wed Thu Fri Sat".split(" ");
const MONTHS = `January February March April May June July August September October November
  December`.split(/\s+/);
const CLOCK_STEPS = [
  1,
  5,
  15,
  30,
  MINUTE,
  300,
  900,
  1800,
  HOUR,
  2 * HOUR,
  3 * HOUR,
  6 * HOUR,
  12 * HOUR,
];

const two = (number) => String(number).padStart(2, "0");
const dateOf = (wall) => new Date(Math.round(wall * 1000));
const shortMonth = (date) => MONTHS[date.getUTCMonth()].slice(0, 3);
const dayText = (date) => `${date.getUTCDate()} ${shortMonth(date)} ${date.getUTCFullYear()}`;

// Only calendars have shifts.
function wallOf(time) {
  const { shifts } = data.axis;
  return shifts ? time + shifts[Math.max(0, firstWhere(shifts, ([at]) => at > time) - 1)][1] : time;
}

function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * [1, 2, 5, 10].find((factor) => factor * power >= least * 0.999);
}

const decimalsOf = (step) => Math.max(0, -Math.floor(Math.log10(step) + 1e-9));

function numberText(value, step) {
  if (step < 1e-9 || Math.abs(value) >= 1e15) return String(Number(value.toPrecision(14)));
  return value.toFixed(decimalsOf(step)).replace(/^-(?=[0.]*$)/, "");
}

function clockText(seconds, step) {
  const decimals = Math.min(6, decimalsOf(step));
  const [whole, fraction] = Math.abs(seconds).toFixed(decimals).split(".");
  const minutes = Math.floor(whole / MINUTE);
  const text = `${seconds < 0 ? "-" : ""}${two(Math.floor(minutes / 60))}:${two(minutes % 60)}`;
  return step >= MINUTE ? text : `${text}:${two(whole % MINUTE)}${fraction ? "." + fraction : ""}`;
}

const timeOfDay = (wall, step) => clockText(wall - Math.floor(wall / DAY) * DAY, step);
const dayOfWeek = (time) => WEEKDAYS.at((Math.floor(time / DAY) + 1) % 7); // 0 is a Monday

function multiples(from, to, step, phase = 0) {
  const first = Math.ceil((from - phase) / step);
  const length = clamp(Math.ceil((to - phase) / step) - first, 0, 2000);
  return Array.from({ length }, (_, index) => (first + index) * step + phase);
}

function wallMarks(from, to, step) {
  if (step < MONTH) return multiples(from, to, step, step === WEEK ? 4 * DAY : 0); // Mondays
  const monthOf = (wall) => dateOf(wall).getUTCFullYear() * 12 + dateOf(wall).getUTCMonth();
  return multiples(monthOf(from), monthOf(to) + 1, step / MONTH)
    .map((month) => new Date(0).setUTCFullYear(0, month, 1) / 1000)
    .filter((wall) => wall >= from && wall < to);
}

// Marks at round wall-clock times. An hour that the clocks repeat is marked twice, a day once.
function calendarMarks(from, to, step, text) {
  const { shifts } = data.axis;
  return shifts.flatMap(([at, shift], index) => {
    const changed = index > 0 && at > from;
    const [start, end] = [changed ? at : from, Math.min(to, shifts[index + 1]?.[0] ?? to)];
    if (start >= end) return [];
    const first = start + (changed && step >= DAY ? shifts[index - 1][1] : shift);
    return wallMarks(first, end + shift, step).map((wall) => ({
      time: Math.max(start, wall - shift),
      text: text(dateOf(wall), wall),
    }));
  });
}

function clockStep(scale) {
  const least = 56 / scale;
  if (least < 0.35) return roundStep(least * 1.8);
  return CLOCK_STEPS.find((step) => step >= least * (step < MINUTE ? 1.3 : 1));
}

// `fine` and `coarse` are the two tiers. With `cells`, a fine mark names the stretch after it.
function ticks(from, to, scale) {
  const plain = (step, text) => ({
    fine: multiples(from, to, step).map((time) => ({ time, text: text(time, step) })),
    coarse: [],
  });
  if (data.axis.kind === "number") {
    const digits = Math.max(...[from, to].map((end) => numberText(end, 60 / scale).length));
    return plain(roundStep(Math.max(56, 8 * digits + 16) / scale), numberText);
  }
  if (data.axis.kind === "week") {
    const days = multiples(from - DAY, to, DAY).map((time) => ({ time, text: dayOfWeek(time) }));
    const step = clockStep(scale);
    if (!step) return { fine: days, coarse: [], cells: true };
    return { ...plain(step, timeOfDay), coarse: days };
  }
  if (!data.axis.shifts)
    return plain(clockStep(scale) ?? DAY * roundStep(Math.max(1, 70 / scale / DAY)), clockText);

  // Marks begin a step early, so that the stretch at the left edge has its name.
  const tier = (step, text) => calendarMarks(from - step * 1.1, to + step * 1.1, step, text);
  const weekday = (date) => WEEKDAYS[date.getUTCDay()];
  const year = (date) => String(date.getUTCFullYear());
  const step = data.axis.kind === "datetime" && clockStep(scale);
  if (step) {
    const coarse = tier(DAY, (date) => `${weekday(date)} ${dayText(date)}`);
    return { fine: tier(step, (_, wall) => timeOfDay(wall, step)), coarse };
  }
  const dayWidth = DAY * scale;
  if (dayWidth >= 4) {
    const coarse = tier(MONTH, (date) => `${MONTHS[date.getUTCMonth()]} ${year(date)}`);
    const day = (date) => `${dayWidth >= 48 ? weekday(date) + " " : ""}${date.getUTCDate()}`;
    const days = tier(DAY, (date) => date.getUTCDay());
    const weekends = days
      .slice(1)
      .flatMap((next, index) =>
        days[index].text % 6 === 0 ? [[days[index].time, next.time]] : [],
      );
    return {
      fine: tier(dayWidth >= 17 ? DAY : WEEK, day),
      coarse,
      weekends,
      cells: dayWidth >= 17,
    };
  }
  const months = [MONTH, 3 * MONTH].find((months) => months * scale >= 32);
  if (months)
    return { fine: tier(months, shortMonth), coarse: tier(YEAR, year), cells: months === MONTH };
  return { fine: tier(YEAR * roundStep(Math.max(1, 50 / scale / YEAR)), year), coarse: [] };
}

// A time in words, as exact as the zoom allows.
function timeText(time, scale) {
  const step = roundStep(4 / scale);
  if (data.axis.kind === "number") return numberText(time, step);
  if (data.axis.kind === "week")
    return `${dayOfWeek(time)} ${timeOfDay(time, step > 5 ? MINUTE : step)}`;
  if (!data.axis.shifts) return clockText(time, step > 5 ? MINUTE : step);
  const wall = Math.floor(wallOf(time) * 1000) / 1000;
  const day = dayText(dateOf(wall));
  if (data.axis.kind === "date" || step > 6 * HOUR) return day;
  return `${day} ${timeOfDay(step < 1 ? wall : Math.floor(wall), step > 5 ? MINUTE : step)}`;
}
