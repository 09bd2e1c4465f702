// Times for editing: the steps that a drag snaps to, and the text of a field.

const LEAST_STEP_WIDTH = 8;

// The inverse of wallOf.
const timeOfWall = (wall) => wall - (wallOf(wall - wallOf(0)) - (wall - wallOf(0)));

function snapStep() {
  const least = LEAST_STEP_WIDTH / view.scale;
  if (data.axis.kind === "date") return DAY;
  if (data.axis.kind === "number") return Math.max(desk.wholeNumbers ? 1 : 0, roundStep(least));
  return CLOCK_STEPS.find((step) => step >= Math.max(least, MINUTE)) ?? DAY;
}

const withoutNoise = (time) => Number(time.toPrecision(15));

// By the wall clock, so that a day later is the same hour where the clocks change.
const stepped = (time, steps) =>
  steps ? withoutNoise(timeOfWall(wallOf(time) + steps * snapStep())) : time;

const snapped = (time, round) =>
  withoutNoise(timeOfWall(round(wallOf(time) / snapStep()) * snapStep()));

const isoOf = (time) => dateOf(wallOf(time)).toISOString();
const ofIso = (text) => timeOfWall(Date.parse(`${text}Z`) / 1000);

function secondsIn(text) {
  const [, day, hours, minutes, seconds] =
    text.trim().match(/^(?:([a-z]{3})[a-z]* +)?(\d+):([0-5]\d)(?::([0-5]\d))?$/i) ?? [];
  const weekday = WEEKDAYS.findIndex((name) => name.toLowerCase() === day?.toLowerCase());
  if ((data.axis.kind === "week" || day) && weekday < 0) return NaN;
  return (day ? ((weekday + 6) % 7) * DAY : 0) + hours * HOUR + minutes * MINUTE + +(seconds ?? 0);
}

const exactly = (time) => (time % MINUTE ? 1 : MINUTE);

// For each kind of axis: its input, and a time as that input's text and back.
const TIME_FIELDS = {
  date: [{ type: "date" }, (time) => isoOf(time).slice(0, 10), (text) => ofIso(`${text}T00:00`)],
  datetime: [{ type: "datetime-local" }, (time) => isoOf(time).slice(0, 16), ofIso],
  number: [{ type: "number", step: "any" }, String, Number],
  clock: [{ placeholder: "09:30" }, (time) => clockText(time, exactly(time)), secondsIn],
  week: [
    { placeholder: "Mon 09:30" },
    (time) => `${dayOfWeek(time)} ${timeOfDay(time, exactly(time))}`,
    secondsIn,
  ],
};
