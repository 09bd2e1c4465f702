// Which part of the chart is on the screen, and where each thing lies.

const AXIS_HEIGHT = 42;
const LOAD_HEIGHT = 46;
const BAND_HEIGHT = 15; // of hidden time, under the load
const TRACK_HEIGHT = matchMedia("(pointer: coarse)").matches ? 36 : 28;
const COMPACT_TRACK_HEIGHT = 11;

const view = {
  width: 0,
  height: 0,
  gutter: 0, // the width of the lanes' names
  trackHeight: TRACK_HEIGHT,
  stripHeight: LOAD_HEIGHT,
  from: 0, // the time at the gutter's edge
  scale: 1, // pixels to a unit of time
  scroll: 0,
  hovered: null,
  selected: null,
  picked: null, // the state that the legend picks out
  cardFollowsSelection: true,
  quiet: false, // an overlay has the eye, so earlier moves recede and no card is shown

  get span() {
    return this.plotWidth / this.scale;
  },
  get plotWidth() {
    return Math.max(1, this.width - this.gutter);
  },
  // Held near the screen, since a canvas loses shapes that reach very far beyond it.
  x(time) {
    return clamp(this.gutter + (time - this.from) * this.scale, -100, this.width + 100);
  },
  time(x) {
    return this.from + (x - this.gutter) / this.scale;
  },
  y(top) {
    return AXIS_HEIGHT + top - this.scroll;
  },
};

let shortestLength, usualLength, bounds;

function measure() {
  const ended = bookings.filter(({ states }) => !states.includes("endless"));
  const lengths = Float64Array.from(ended, ({ bars }) => bars[0].end - bars[0].start).sort();
  usualLength = lengths[lengths.length >> 1] || (data.filled[1] - data.filled[0] || 1) / 7;
  shortestLength = lengths[0] || usualLength;
  bounds = withMargins(data.extent);
}

function withMargins([from, to]) {
  const length = to - from || 1;
  const margin = data.repeats ? 0 : Math.min(length * 0.015, usualLength / 4);
  return [from - margin, from + length + margin];
}

// Gives every pool and track its top, and returns the whole depth.
function layOut() {
  let top = 0;
  view.stripHeight = LOAD_HEIGHT + (pools.some((pool) => pool.hidden) ? 2 * BAND_HEIGHT + 2 : 0);
  for (const pool of pools) {
    pool.top = top;
    top += view.stripHeight;
    for (const track of pool.lanes.flatMap((lane) => lane.tracks)) {
      track.top = top;
      top += view.trackHeight;
    }
    pool.bottom = top;
  }
  return top;
}

function limitScale(scale) {
  const widest = view.plotWidth / (bounds[1] - bounds[0]);
  const closest = data.axis.kind === "date" ? 240 / DAY : view.plotWidth / shortestLength;
  return Math.max(widest, Math.min(closest, scale));
}

// Puts a time at a place on the screen, as nearly as the bounds allow.
function look(time, x, scale = view.scale) {
  view.scale = limitScale(scale);
  view.from = clamp(time - (x - view.gutter) / view.scale, bounds[0], bounds[1] - view.span);
}

const middleX = () => view.gutter + view.plotWidth / 2;

// A pool's strip stays under the axis for as long as its lanes are in sight.
const stripY = (pool) =>
  Math.min(Math.max(AXIS_HEIGHT, view.y(pool.top)), view.y(pool.bottom) - view.stripHeight);

function visibleTracks() {
  return tracks.slice(
    firstWhere(tracks, (track) => view.y(track.top) + view.trackHeight > AXIS_HEIGHT),
    firstWhere(tracks, (track) => view.y(track.top) >= view.height),
  );
}

function visiblePools() {
  return pools.filter(
    (pool) => view.y(pool.bottom) > AXIS_HEIGHT && view.y(pool.top) < view.height,
  );
}

function boxOf(bar, track = bar.track) {
  const inset = view.trackHeight > 14 ? 3 : 1;
  const [left, right] = [Math.round(view.x(bar.start)), Math.round(view.x(bar.end))];
  const width = Math.max(1, right - left - (right - left > 3 ? 1 : 0));
  return { x: left, y: view.y(track.top) + inset, width, height: view.trackHeight - 2 * inset - 1 };
}

// What lies at a point: { pool, time } on a strip, { lane } on a lane's name,
// { lane, time, booking } in a lane, or nothing.
function hit(x, y) {
  if (y < AXIS_HEIGHT) return {};
  const time = view.time(x);
  const onStrip = (pool) => y >= stripY(pool) && y < stripY(pool) + view.stripHeight;
  const pool = visiblePools().find(onStrip);
  if (pool) return x < view.gutter ? {} : { pool, time };
  const track = tracks[firstWhere(tracks, (track) => view.y(track.top) > y) - 1];
  if (!track || y >= view.y(track.top) + view.trackHeight) return {};
  if (x < view.gutter) return { lane: track.lane };
  const next = firstWhere(track.bars, (bar) => bar.end > time);
  const near = (bar) => bar && x >= view.x(bar.start) - 2 && x <= view.x(bar.end) + 2;
  const [before, after] = [track.bars[next - 1], track.bars[next]];
  const booking = [after?.start <= time && after, before, after].find(near)?.booking;
  return { lane: track.lane, time, booking };
}
