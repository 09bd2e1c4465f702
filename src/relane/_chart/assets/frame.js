// What is drawn around the bars: names, load strips, the axis and the overview.

function paintNames(context, shown) {
  fill(context, "paper", 0, 0, view.gutter, view.height);
  fill(context, "strong-rule", view.gutter - 1, 0, 1, gridBottom());
  const size = Math.min(12, view.trackHeight - 1);
  for (const lane of new Set(shown.map((track) => track.lane))) {
    const [top, last] = [lane.tracks[0], lane.tracks.at(-1)].map((track) => view.y(track.top));
    const y = clamp(AXIS_HEIGHT + view.stripHeight, top, last) + view.trackHeight / 2;
    const focus = [view.hovered, view.selected].some((booking) => booking?.lane === lane);
    context.font = `${lane.real ? "" : "italic "}${font(size, focus ? 700 : 400)}`;
    write(context, lane.real ? "ink" : "faint", lane.name, 14, y, view.gutter - 20);
    fill(context, "rule", 0, last + view.trackHeight - 1, view.gutter - 1, 1);
  }
}

// Draws slices as columns, a run of equal ones at a time.
function paintColumns(context, slices, left, floor, unit, nameOf) {
  for (let first = 0, next = 1; first < slices.length; first = next++) {
    const level = slices[first];
    while (slices[next] === level) next++;
    fill(context, nameOf(level), left + first, floor - level * unit, next - first, level * unit);
  }
}

function paintStrip(context, pool) {
  const { capacity, peak, name } = pool;
  const y = stripY(pool);
  const floor = y + LOAD_HEIGHT - 1;
  const unit = (LOAD_HEIGHT - 12) / Math.max(capacity, peak, 1);
  fill(context, "panel", 0, y, view.width, view.stripHeight);
  const slices = loadSlices(pool, view.from, view.from + view.span, Math.round(view.plotWidth));
  paintColumns(context, slices, view.gutter, floor, unit, (level) =>
    !capacity || level < capacity ? "load" : level === capacity ? "full" : "clashing-edge",
  );
  if (capacity) {
    context.beginPath();
    context.moveTo(view.gutter, Math.round(floor - capacity * unit) - 0.5);
    context.lineTo(view.width, Math.round(floor - capacity * unit) - 0.5);
    stroke(context, "faint", 1, [2, 3]);
  }
  pool.hidden?.forEach((band, side) => paintBand(context, band, side, floor + 1));
  for (const edge of [y - 1, y + view.stripHeight - 1])
    fill(context, "strong-rule", 0, edge, view.width, 1);
  fill(context, "strong-rule", view.gutter - 1, y, 1, view.stripHeight);
  context.font = font(13, 700);
  write(context, "ink", name ?? "Load", 14, y + 15, view.gutter - 20);
  context.font = font(11);
  write(context, "faint", peakText(pool), 14, y + 31, view.gutter - 16);
}

const bandText = ({ count }, side) => `${figure(count)} hidden ${side ? "after" : "before"}`;

// The time that hidden stays cover: before a tidying and, under that, after it.
function paintBand(context, band, side, top) {
  const y = top + 1 + side * BAND_HEIGHT;
  for (const [start, end] of meeting(band.spans, view.from, view.from + view.span)) {
    const x = Math.max(view.gutter, view.x(start));
    fill(context, "hidden", x, y + 3, Math.max(1, view.x(end) - x), BAND_HEIGHT - 6);
  }
  context.font = font(11);
  write(context, "faint", bandText(band, side), 14, y + BAND_HEIGHT / 2, view.gutter - 16);
}

const peakText = ({ peak, capacity }) =>
  `peak ${figure(peak)}${capacity ? ` of ${figure(capacity)}` : ""}`;

function paintAxis(context, { fine, coarse, cells }) {
  fill(context, "paper", 0, 0, view.width, AXIS_HEIGHT);
  context.font = font(12, 700);
  coarse.forEach(({ time, text }, index) => {
    const [x, end] = [view.x(time), view.x(coarse[index + 1]?.time ?? Infinity)];
    const left = Math.max(x, view.gutter) + 6;
    if (context.measureText(text).width + 4 < end - left) write(context, "ink", text, left, 13);
    fill(context, "strong-rule", Math.round(x) - 1, 4, 1, AXIS_HEIGHT - 4);
  });
  context.font = font(11);
  fine.forEach(({ time, text }, index) => {
    const [x, width] = [view.x(time), context.measureText(text).width];
    const end = view.x(fine[index + 1]?.time ?? Infinity);
    const [from, to] = [Math.max(x, view.gutter), Math.min(end, view.width)];
    const left = cells ? (from + to - width) / 2 : x + 4;
    if (left >= from && left + width <= to) write(context, "faint", text, left, 32);
    fill(context, "strong-rule", Math.round(x) - 1, cells ? 36 : 26, 1, cells ? 6 : 16);
  });
  fill(context, "paper", 0, 0, view.gutter - 1, AXIS_HEIGHT);
  fill(context, "strong-rule", 0, AXIS_HEIGHT - 1, view.width, 1);
}

function paintFreeze(context) {
  const x = data.frozen ? Math.round(view.x(data.frozen[0])) : -1;
  if (x < view.gutter) return;
  context.beginPath();
  context.moveTo(x - 0.5, AXIS_HEIGHT);
  context.lineTo(x - 0.5, gridBottom());
  stroke(context, "accent", 1.5, [5, 3]);
  context.font = font(10, 700);
  const width = context.measureText("frozen").width + 10;
  if (x - width < view.gutter) return;
  fill(context, "accent", x - width, AXIS_HEIGHT, width, 14);
  write(context, "paper", "frozen", x - width + 5, AXIS_HEIGHT + 7.5);
}

let overviewSlices = [];

function paintOverview() {
  const { clientWidth: width, clientHeight: height } = $("overview");
  const context = pen($("overview"), width, height);
  if (overviewSlices.length !== width) {
    overviewSlices = new Float64Array(width);
    for (const pool of pools)
      loadSlices(pool, ...bounds, width).forEach((level, x) => (overviewSlices[x] += level));
  }
  const xOf = (time) => ((time - bounds[0]) / (bounds[1] - bounds[0])) * width;
  paintColumns(
    context,
    overviewSlices,
    0,
    height,
    (height - 7) / Math.max(1, ...overviewSlices),
    () => "load",
  );
  for (const [name, marked] of [
    ["moved-edge", moves],
    ["refused-edge", refusals],
    ["clashing-edge", [...clashes.flat(), ...faults]],
  ]) {
    for (const x of new Set(marked.map(({ bars }) => Math.round(xOf(bars[0].start)))))
      fill(context, name, x, 2, 2, 4);
  }
  const left = Math.min(xOf(view.from), width - 4);
  trace(
    context,
    { x: left, y: 0, width: Math.max(4, xOf(view.from + view.span) - left), height },
    -0.75,
  );
  stroke(context, "accent", 1.5);
}
