// Draws what is in sight, so the time for a frame does not grow with the whole log.

const MOST_BOLD_ARROWS = 25;

const dimmed = (booking) => view.picked && !booking.states.includes(view.picked);

function paint() {
  const context = pen($("tape"), view.width, view.height);
  const marks = ticks(view.from, view.from + view.span, view.scale);
  const shown = visibleTracks();
  paintGrid(context, marks, shown);
  context.font = font(12);
  for (const track of shown) paintTrack(context, track);
  paintMoves(context);
  paintFocus(context);
  paintNames(context, shown);
  for (const pool of visiblePools()) paintStrip(context, pool);
  paintAxis(context, marks);
  paintFreeze(context);
  paintOverview();
  const [from, to] = [
    Math.max(view.from, data.extent[0]),
    Math.min(view.time(view.width), data.extent[1]),
  ];
  const unbroken = (time) => timeText(time, view.scale).replaceAll(" ", "\u00a0");
  $("range").textContent = bookings.length ? `${unbroken(from)} – ${unbroken(to)}` : "";
}

const gridBottom = () => Math.min(view.height, view.y(pools.at(-1)?.bottom ?? 0));

function paintGrid(context, marks, shown) {
  const bottom = gridBottom();
  for (const [from, to] of marks.weekends ?? []) {
    fill(context, "weekend", view.x(from), 0, view.x(to) - view.x(from), bottom);
  }
  for (const { time } of marks.fine)
    fill(context, "rule", Math.round(view.x(time)) - 1, 0, 1, bottom);
  for (const { time } of marks.coarse)
    fill(context, "strong-rule", Math.round(view.x(time)) - 1, 0, 1, bottom);
  for (const { lane, top } of shown) {
    if (top === lane.tracks.at(-1).top)
      fill(context, "rule", 0, view.y(top) + view.trackHeight - 1, view.width, 1);
    if (!lane.real && top === lane.tracks[0].top)
      fill(context, "strong-rule", 0, view.y(top) - 1, view.width, 1);
  }
}

function paintTrack(context, { bars, lane }) {
  const gap = data.buffer && lane.real ? data.buffer[0] : 0;
  const to = view.from + view.span;
  let covered = -Infinity;
  for (
    let index = firstWhere(bars, (bar) => bar.end + gap > view.from);
    bars[index]?.start < to;
    index++
  ) {
    const bar = bars[index];
    const { states, id } = bar.booking;
    const box = boxOf(bar);
    const right = box.x + box.width;
    if (right <= covered && (states[0] === "booked" || states[0] === "frozen")) continue;
    covered = right;
    context.globalAlpha = dimmed(bar.booking) ? 0.2 : 1;
    if (gap * view.scale >= 2) {
      fill(
        context,
        `${states[0]}-edge`,
        right,
        box.y + box.height / 2 - 1,
        view.x(bar.end + gap) - right - 1,
        2,
      );
    }
    drawBar(context, box, states, id, view.gutter);
  }
  context.globalAlpha = 1;
}

function paintMoves(context) {
  const inSight = (bar) => {
    const ys = [bar.track, bar.booking.source.tracks[0]].map((track) => view.y(track.top));
    const across = bar.end > view.from && bar.start < view.from + view.span;
    return across && Math.max(...ys) > 0 && Math.min(...ys) < view.height;
  };
  const bars = moves.flatMap((booking) => booking.bars.filter(inSight));
  const crowded = bars.length > MOST_BOLD_ARROWS;
  for (const bar of bars) {
    const focus = bar.booking === view.hovered || bar.booking === view.selected;
    context.globalAlpha = focus ? 1 : dimmed(bar.booking) ? 0.1 : crowded ? 0.3 : 1;
    paintMove(context, bar, focus ? 2.5 : crowded ? 1 : 1.5);
  }
  context.globalAlpha = 1;
}

// A dotted outline where the booking was, and an arrow from there to where it is.
function paintMove(context, bar, weight) {
  const [old, box] = [boxOf(bar, bar.booking.source.tracks[0]), boxOf(bar)];
  if (old.width >= 8) {
    trace(context, old, 1);
    stroke(context, "moved-edge", Math.min(weight, 1.5), [2, 3]);
  }
  const way = Math.sign(box.y - old.y);
  const [left, right] = [Math.max(box.x, view.gutter), Math.min(box.x + box.width, view.width)];
  // Towards the end, clear of the name; up and down keep apart when two bookings change places.
  const x = Math.round(right - Math.min((right - left) / 2, way > 0 ? 22 : 10));
  const [from, to] = [old.y + old.height / 2, box.y + box.height / 2 + (way * box.height) / 8];
  const head = Math.min(4 + weight, box.height / 2);
  context.beginPath();
  context.moveTo(x, clamp(from, -20, view.height + 20));
  context.lineTo(x, clamp(to - way * head, -20, view.height + 20));
  stroke(context, "arrow", weight);
  context.beginPath();
  context.arc(x, from, 1.5 + weight, 0, 2 * Math.PI);
  context.moveTo(x, to + way);
  context.lineTo(x - head * 0.8, to - way * (head + 1));
  context.lineTo(x + head * 0.8, to - way * (head + 1));
  context.fillStyle = colour("arrow");
  context.fill();
}

function paintFocus(context) {
  for (const [booking, name] of [
    [view.hovered, "ink"],
    [view.selected, "accent"],
  ]) {
    for (const bar of booking?.bars ?? []) {
      trace(context, boxOf(bar), 1);
      stroke(context, name, 2);
    }
  }
}

function paintNames(context, shown) {
  fill(context, "paper", 0, 0, view.gutter, view.height);
  fill(context, "strong-rule", view.gutter - 1, 0, 1, gridBottom());
  const size = Math.min(12, view.trackHeight - 1);
  for (const lane of new Set(shown.map((track) => track.lane))) {
    const [top, last] = [lane.tracks[0], lane.tracks.at(-1)].map((track) => view.y(track.top));
    const y = clamp(AXIS_HEIGHT + STRIP_HEIGHT, top, last) + view.trackHeight / 2;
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
  const floor = y + STRIP_HEIGHT - 1;
  const unit = (STRIP_HEIGHT - 12) / Math.max(capacity, peak, 1);
  fill(context, "panel", 0, y, view.width, STRIP_HEIGHT);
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
  for (const edge of [y - 1, floor]) fill(context, "strong-rule", 0, edge, view.width, 1);
  fill(context, "strong-rule", view.gutter - 1, y, 1, STRIP_HEIGHT);
  context.font = font(13, 700);
  write(context, "ink", name ?? "Load", 14, y + 15, view.gutter - 20);
  context.font = font(11);
  write(context, "faint", peakText(pool), 14, y + 31, view.gutter - 16);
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
    ["clashing-edge", clashes.flat()],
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

let framePending = false;

function repaint() {
  if (framePending) return;
  framePending = true;
  requestAnimationFrame(() => {
    framePending = false;
    paint();
    placeCard();
  });
}
