// The draft and its plan, drawn over the bookings as they stand.

const trackOf = ([pool, lane]) => pools[pool].lanes[lane].tracks[0];
const spanBox = (start, end, track) => boxOf({ start, end: end ?? Infinity }, track);

// The draft's own bar follows the hand at once. In any lane, it is where the plan puts it.
function draftBar() {
  if (!draft || draft.start === undefined || draft.kind === "offer") return null;
  const planned = draft.preview?.bars?.find(({ asked }) => asked)?.lane;
  const track =
    draft.lane?.tracks[0] ?? (planned ? trackOf(planned) : draft.booking?.bars[0].track);
  return track ? { start: draft.start, end: draft.end ?? Infinity, track } : null;
}

let fadedBookings = [];

function fadeThoseThatLeave() {
  for (const booking of fadedBookings) booking.faded = false;
  const planned = (draft?.preview?.bars ?? []).map(({ booking }) => bookings[booking]);
  fadedBookings = [...planned, draft?.kind === "change" && draft.booking].filter(Boolean);
  for (const booking of fadedBookings) booking.faded = true;
  view.quiet = !!draft && !draft.preview?.scene;
  repaint();
}

function paintDraft(context) {
  context.font = font(12);
  const own = draftBar();
  const plan = draft?.preview ?? {};
  const arrows = [];
  const draw = (box, states, name, booking) => {
    drawBar(context, box, states, name, view.gutter);
    const old = booking && boxOf(booking.bars[0]);
    if (old && (old.y !== box.y || old.x !== box.x || old.width !== box.width))
      arrows.push([old, box]);
  };
  if (own && (draft.kind === "reopen" || (draft.kind === "close" && desk.holdsClosures))) {
    if (draft.kind === "close") drawClosed(context, boxOf(own));
    trace(context, boxOf(own));
    stroke(context, plan.refusal ? "refused-edge" : "accent", 2, [5, 3]);
  }
  for (const bar of plan.bars ?? []) {
    const booking = bookings[bar.booking];
    if (!bar.lane) drawBar(context, boxOf(booking.bars[0]), ["refused"], booking.id, view.gutter);
    else if (!(own && bar.asked)) {
      const states = plannedStates(booking, bar.pinned);
      draw(spanBox(...bar.span, trackOf(bar.lane)), states, bar.id, booking);
    }
  }
  if (own && draft.kind !== "reopen" && !(draft.kind === "close" && desk.holdsClosures)) {
    const { booking, kind } = draft;
    const pinned = kind === "close" || booking?.states.includes("pinned");
    const name = booking?.id ?? plan.bars?.find(({ asked }) => asked)?.id ?? draft.name;
    draw(boxOf(own), plan.refusal ? ["refused"] : plannedStates(booking, pinned), name, booking);
    if (!plan.refusal) outline(context, boxOf(own), "accent");
  }
  for (const [old, box] of arrows) paintMove(context, old, box, 2);
  if (plan.refusal) paintCause(context, plan);
  const grabbed = own ?? (!draft && view.selected?.bars[0]);
  if (grabbed && draft?.kind !== "reopen") paintHandles(context, boxOf(grabbed));
}

function plannedStates(booking, pinned) {
  if (draft.kind === "pin") return [pinned ? "pinned" : "booked"];
  const changesLane = draft.booking !== booking || draft.lane !== booking?.lane;
  const state = !booking?.lane.real ? "new" : changesLane ? "moved" : "retimed";
  return pinned ? [state, "pinned"] : [state];
}

function outline(context, box, name) {
  trace(context, box, 1);
  stroke(context, name, 2);
}

// The bookings that stand in the way, and the time at which no lane is left.
function paintCause(context, { at, blockers = [] }) {
  const bars = blockers.flatMap((index) => bookings[index].bars);
  if (at !== null && at !== undefined) {
    const x = Math.round(view.x(at));
    const width = data.axis.kind === "date" ? Math.max(3, DAY * view.scale) : 4;
    const ys = [...bars, draftBar()].filter(Boolean).map(({ track }) => view.y(track.top));
    const [top, bottom] = [Math.min(...ys), Math.max(...ys) + view.trackHeight];
    context.globalAlpha = 0.22;
    fill(context, "clashing-edge", x, top, width, bottom - top);
    context.globalAlpha = 1;
  }
  for (const bar of bars) outline(context, boxOf(bar), "clashing-edge");
}

function paintHandles(context, box) {
  for (const x of box.height > 12 && box.width > 16 ? [box.x, box.x + box.width] : []) {
    trace(context, { x: x - 2.5, y: box.y + box.height / 2 - 6, width: 5, height: 12 });
    context.fillStyle = colour("paper");
    context.fill();
    stroke(context, "accent", 1.5);
  }
}

overlays.push(paintDraft);
