// Dragging: a bar to move it, its edge to stretch it, and a free stretch for a new one.

const SCROLL_ZONE = 24; // a drag this near the edge scrolls the chart
const SCROLL_SPEED = 10;

// What a press would take hold of: { part, booking } or, for a new stay, { lane }.
function grabAt(x, y, byTouch) {
  if (busy || draft?.preview?.scene) return null;
  const { booking, lane, time } = hit(x, y);
  if (time === undefined || !lane) return null;
  const own = draft?.kind === "reopen" ? null : draftBar();
  const ownPart = own && partAt(own, x, y, byTouch);
  if (ownPart) return { part: ownPart };
  // A finger scrolls, except on what it has tapped before.
  const selectedPart = !draft && view.selected && partAt(view.selected.bars[0], x, y, byTouch);
  if (selectedPart) return { part: selectedPart, booking: view.selected };
  const isDrawing = ["add", "close"].includes(draft?.kind);
  if (isDrawing || (!booking && !byTouch)) return lane.real ? { lane } : null;
  return byTouch ? null : { part: partAt(booking.bars[0], x, y) ?? "whole", booking };
}

function partAt(bar, x, y, byTouch) {
  const box = boxOf(bar);
  const [left, right] = [box.x, box.x + box.width];
  const [inside, outside] = [Math.min(byTouch ? 16 : 7, box.width / 4), byTouch ? 12 : 2];
  if (y < box.y - 3 || y > box.y + box.height + 3 || x < left - outside || x > right + outside)
    return null;
  return x < left + inside ? "start" : x > right - inside ? "end" : "whole";
}

function holding({ part, booking }, pressed) {
  if (booking) {
    select(booking);
    begin(draftOf(booking), { dragging: true });
  }
  const { start, end, lane: held } = draft;
  const heldTrack = draftBar().track;
  return (x, y) => {
    const steps = Math.round((view.time(x) - pressed) / snapStep());
    if (part === "start") {
      const moved = stepped(start, steps);
      return end === null || moved < end ? { start: moved } : {};
    }
    if (part === "end") return stepped(end, steps) > start ? { end: stepped(end, steps) } : {};
    const over = hit(Math.max(x, view.gutter), y).lane;
    const lane = over === heldTrack.lane ? held : over?.real ? over : draft.lane;
    const times = { start: stepped(start, steps), end: end === null ? null : stepped(end, steps) };
    return { ...times, lane, pool: (lane ?? heldTrack.lane).pool };
  };
}

function drawing({ lane }, pressed) {
  const stay = (x) => {
    const [from, to] = [pressed, view.time(x)].sort((a, b) => a - b);
    const start = snapped(from, Math.floor);
    const end = Math.max(snapped(to, Math.ceil), stepped(start, 1));
    return { start, end, lane, pool: lane.pool };
  };
  if (!["add", "close"].includes(draft?.kind))
    begin({ kind: "add", ...stay(view.x(pressed)) }, { dragging: true });
  return stay;
}

hooks.claimDrag = (x, y, byTouch) => {
  const grab = grabAt(x, y, byTouch);
  if (!grab) return null;
  const pressed = view.time(x);
  let changesAt, dragged, place, frame;
  const follow = () => {
    frame = requestAnimationFrame(follow);
    scrollNearEdges(...place);
    update();
  };
  const update = () => {
    const changes = draft === dragged ? changesAt(...place) : {}; // Escape may have dropped it
    if (Object.entries(changes).some(([key, value]) => draft[key] !== value))
      revise(changes, { dragging: true });
  };
  return {
    move(x, y) {
      place = [x, y];
      if (changesAt) return update();
      changesAt = grab.lane ? drawing(grab, pressed) : holding(grab, pressed);
      dragged = draft;
      follow();
    },
    end(isCancelled) {
      cancelAnimationFrame(frame);
      if (draft !== dragged) return;
      if (isCancelled) return drop();
      revise({});
      if (grab.lane && !byTouch) $("fields").querySelector("input[maxlength]")?.focus();
    },
  };
};

function scrollNearEdges(x, y) {
  const way = (at, low, high) => (at > high - SCROLL_ZONE) - (at < low);
  const across = way(x, view.gutter, view.width);
  if (across) pan(across * SCROLL_SPEED);
  scroller.scrollTop += way(y, AXIS_HEIGHT + view.stripHeight, view.height) * SCROLL_SPEED;
}

hooks.cursorAt = (x, y) => {
  const grab = grabAt(x, y, false);
  return !grab ? "" : grab.lane ? "cell" : grab.part === "whole" ? "move" : "col-resize";
};

tape.addEventListener("click", ({ offsetX, offsetY }) => {
  const { booking, lane, time } = hit(offsetX, offsetY);
  if (draft || booking || time === undefined || !lane || !desk.holdsClosures) return;
  const [span] = lane.closed.flatMap((spans) => meeting(spans, time, time));
  if (span && textsOf(lane.facts).includes("Closed")) beginReopening(lane, span);
});
