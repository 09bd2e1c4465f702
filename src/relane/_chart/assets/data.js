// The data of scene.py, linked up for drawing and look-up.

const $ = (id) => document.getElementById(id);
const clamp = (value, low, high) => Math.max(low, Math.min(high, value));
const figure = (count) => count.toLocaleString("en");
const counted = (count, noun) => `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;

// The first index whose item passes a test that fails and then holds along the list.
function firstWhere(items, test) {
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >> 1;
    if (test(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

const given = JSON.parse($("data").textContent);

// The desk links a new scene after each change, so these are not constants.
let data, pools, bookings, tracks, moves, refusals, clashes, faults, widestGap;

function link(scene) {
  data = scene;
  pools = data.pools.map((pool) => ({ ...pool, lanes: pool.lanes.map((lane) => ({ ...lane })) }));
  linkBookings();
  linkLanes();
  moves = data.moves.map(([index, pool, lane]) =>
    Object.assign(bookings[index], { source: pools[pool].lanes[lane] }),
  );
  const explained = ([index, reason]) => Object.assign(bookings[index], { reason });
  refusals = data.refusals.map(explained);
  faults = data.faults.map(explained);
  clashes = data.clashes.map((pair) => {
    const [one, other] = pair.map((index) => bookings[index]);
    (one.rivals ??= new Set()).add(other);
    (other.rivals ??= new Set()).add(one);
    return [one, other];
  });
}

const stateLists = new Map();
function statesOf(bits) {
  if (!stateLists.has(bits)) {
    const states = data.states.filter((_, bit) => bits & (1 << bit));
    stateLists.set(bits, states.length ? states : ["booked"]);
  }
  return stateLists.get(bits);
}

const textsOf = (indexes) => indexes.map((index) => data.texts[index]);

function linkBookings() {
  widestGap = data.buffer?.[0] ?? 0;
  bookings = data.bookings.map(([id, bits, ...texts], index) => ({
    id,
    index,
    states: statesOf(bits), // the one that matters most comes first
    texts: textsOf(texts),
    gap: widestGap,
    bars: [], // several where it wraps round a period
  }));
  for (const [index, gap] of data.gaps) {
    bookings[index].gap = gap;
    widestGap = Math.max(widestGap, gap);
  }
}

// A track is one line of bars. A lane has several only where its bookings overlap.
function linkLanes() {
  tracks = [];
  pools.forEach((pool, poolNumber) => {
    pool.number = poolNumber;
    pool.peak = pool.load.reduce((a, b) => Math.max(a, b), 0);
    pool.lanes.forEach((lane, number) => {
      Object.assign(lane, { pool, number, real: number < pool.capacity });
      lane.closed = lane.closed.map((index) => data.closures[index]);
      lane.tracks = lane.tracks.map((pieces) => {
        const track = { lane, top: 0 };
        track.bars = pieces.map(([start, end, index]) => {
          const bar = { start, end, track, booking: bookings[index] };
          bar.booking.bars.push(bar);
          bar.booking.lane = lane;
          return bar;
        });
        tracks.push(track);
        return track;
      });
    });
  });
}

// Of [start, end] pairs that are in order and apart, those that meet a stretch of time.
const meeting = (spans, from, to) =>
  spans.slice(
    firstWhere(spans, ([, end]) => end > from),
    firstWhere(spans, ([start]) => start > to),
  );

const loadAt = (pool, time) => pool.load[firstWhere(pool.loadAt, (at) => at > time) - 1] ?? 0;

// The highest load within each of `count` equal slices, so that no peak is lost when zoomed out.
function loadSlices(pool, from, to, count) {
  const slices = new Float64Array(count);
  let next = firstWhere(pool.loadAt, (at) => at > from);
  for (let slice = 0; slice < count; slice++) {
    const end = from + ((to - from) * (slice + 1)) / count;
    slices[slice] = pool.load[next - 1] ?? 0;
    while (pool.loadAt[next] < end) slices[slice] = Math.max(slices[slice], pool.load[next++]);
  }
  return slices;
}
