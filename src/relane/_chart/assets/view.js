// Which part of the chart is on the screen, and where each thing lies.

const AXIS_HEIGHT = 42;
const STRIP_HEIGHT = 46;
const TRACK_HEIGHT = 28;
const COMPACT_TRACK_HEIGHT = 11;

const view = {
  width: 0,
  height: 0,
  gutter: 0, // the width of the lanes' names
  trackHeight: TRACK_HEIGHT,
  from: data.extent[0], // the time at the gutter's edge
  scale: 1, // pixels to a unit of time
  scroll: 0,
  hovered: null,
  selected: null,
  picked: null, // the state that the legend picks out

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

const lengths = Float64Array.from(bookings, ({ bars }) => bars[0].end - bars[0].start).sort();
const wholeLength = data.extent[1] - data.extent[0] || 1;
const usualLength = lengths[lengths.length >> 1] || wholeLength;
const margin = data.repeats ? 0 : Math.min(wholeLength * 0.015, usualLength / 4);
const bounds = [data.extent[0] - margin, data.extent[0] + wholeLength + margin];

// Gives every pool and track its top, and returns the whole depth.
function layOut() {
  let top = 0;
  for (const pool of pools) {
    pool.top = top;
    top += STRIP_HEIGHT;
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
  const closest =
    data.axis.kind === "date" ? 240 / DAY : view.plotWidth / (lengths[0] || usualLength);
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
  Math.min(Math.max(AXIS_HEIGHT, view.y(pool.top)), view.y(pool.bottom) - STRIP_HEIGHT);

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

// What lies at a point: { booking }, { pool, time } on a load strip, or nothing.
function hit(x, y) {
  if (x < view.gutter || y < AXIS_HEIGHT) return {};
  const time = view.time(x);
  const pool = visiblePools().find((pool) => y >= stripY(pool) && y < stripY(pool) + STRIP_HEIGHT);
  if (pool) return { pool, time };
  const track = tracks[firstWhere(tracks, (track) => view.y(track.top) > y) - 1];
  if (!track || y >= view.y(track.top) + view.trackHeight) return {};
  const next = firstWhere(track.bars, (bar) => bar.end > time);
  const near = (bar) => bar && x >= view.x(bar.start) - 2 && x <= view.x(bar.end) + 2;
  const [before, after] = [track.bars[next - 1], track.bars[next]];
  return { booking: [after?.start <= time && after, before, after].find(near)?.booking };
}
