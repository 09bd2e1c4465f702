// Draws what is in sight, so the time for a frame does not grow with the whole log.

const MOST_BOLD_ARROWS = 25;

const dimmed = (booking) => view.picked && !booking.states.includes(view.picked);

const overlays = []; // further painters, over the bars

function paint() {
  const context = pen($("tape"), view.width, view.height);
  const marks = ticks(view.from, view.from + view.span, view.scale);
  const shown = visibleTracks();
  paintGrid(context, marks, shown);
  for (const track of shown) paintClosed(context, track);
  context.font = font(12);
  for (const track of shown) paintTrack(context, track);
  paintNames(context, shown);
  for (const pool of visiblePools()) paintStrip(context, pool);
  paintOverBars(context);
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

// Arrows cross the strips between pools, but not the one that stays under the axis.
function paintOverBars(context) {
  const top = visiblePools().length ? stripY(visiblePools()[0]) + view.stripHeight : 0;
  context.save();
  context.beginPath();
  context.rect(view.gutter, top, view.plotWidth, view.height);
  context.clip();
  paintMoves(context);
  paintFocus(context);
  for (const overlay of overlays) overlay(context);
  context.restore();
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

function paintClosed(context, { lane, top }) {
  for (const spans of lane.closed) {
    for (const [start, end] of meeting(spans, view.from, view.from + view.span)) {
      const [x, right] = [Math.round(view.x(start)), Math.round(view.x(end))];
      if (right > x)
        drawClosed(context, { x, y: view.y(top), width: right - x, height: view.trackHeight - 1 });
    }
  }
}

function paintTrack(context, { bars, lane }) {
  const to = view.from + view.span;
  let covered = -Infinity;
  for (
    let index = firstWhere(bars, (bar) => bar.end + widestGap > view.from);
    bars[index]?.start < to;
    index++
  ) {
    const bar = bars[index];
    const { states, id, gap, faded } = bar.booking;
    const box = boxOf(bar);
    const right = box.x + box.width;
    if (right <= covered && (states[0] === "booked" || states[0] === "frozen")) continue;
    covered = right;
    context.globalAlpha = faded || dimmed(bar.booking) ? 0.2 : 1;
    if (lane.real && gap * view.scale >= 2) {
      fill(
        context,
        `${states[0]}-edge`,
        right,
        box.y + box.height / 2 - 1,
        view.x(bar.end + gap) - right - 1,
        2,
      );
    }
    drawBar(context, box, states, faded ? "" : id, view.gutter);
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
    context.globalAlpha = focus ? 1 : dimmed(bar.booking) ? 0.1 : crowded || view.quiet ? 0.3 : 1;
    const old = boxOf(bar, bar.booking.source.tracks[0]);
    paintMove(context, old, boxOf(bar), focus ? 2.5 : crowded ? 1 : 1.5);
  }
  context.globalAlpha = 1;
}

// A dotted outline where the booking was, and an arrow from there to where it is.
function paintMove(context, old, box, weight) {
  if (old.width >= 8) {
    trace(context, old, 1);
    stroke(context, "moved-edge", Math.min(weight, 1.5), [2, 3]);
  }
  const way = Math.sign(box.y - old.y);
  if (!way) return;
  const [left, right] = [Math.max(box.x, view.gutter), Math.min(box.x + box.width, view.width)];
  // Towards the end, clear of the name; up and down keep apart when two bookings change places.
  const x = Math.round(right - Math.min((right - left) / 2, way > 0 ? 22 : 10));
  const [from, to] = [old.y + old.height / 2, box.y + box.height / 2 + (way * box.height) / 8];
  const head = Math.min(4 + weight, box.height / 2);
  const fromX = clamp(x, old.x + Math.min(6, old.width / 2), old.x + old.width);
  context.beginPath();
  context.moveTo(fromX, clamp(from, -20, view.height + 20));
  if (fromX !== x) context.lineTo(x, clamp(to - way * (head + 8), -20, view.height + 20));
  context.lineTo(x, clamp(to - way * head, -20, view.height + 20));
  stroke(context, "arrow", weight);
  context.beginPath();
  context.arc(fromX, from, 1.5 + weight, 0, 2 * Math.PI);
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
    for (const bar of booking && !booking.faded ? booking.bars : []) {
      trace(context, boxOf(bar), 1);
      stroke(context, name, 2);
    }
  }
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
