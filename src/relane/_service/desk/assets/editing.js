// The draft: what the planner is about to do, and the plan that the server has for it.

const REFINE_DELAY = 300;

// { kind, preview } and, by kind: booking, pool, lane (null for any), start, end (null for none)...
let draft = null;
let planning = null; // the promise of the previews under way
let refining = null; // the same for a second look
let outdated = false; // the draft has changed since the server was last asked

function draftOf(booking) {
  const { lane, bars, states } = booking;
  const [start, end] = [bars[0].start, states.includes("endless") ? null : bars[0].end];
  return { kind: "change", booking, pool: lane.pool, lane: lane.real ? lane : null, start, end };
}

function begin(fresh, options) {
  leaveDraft();
  if (!fresh.booking) view.selected = null;
  draft = fresh;
  fillEditor();
  revise({}, options);
}

// With `dragging`, the plan comes sooner, but cannot be accepted yet.
function revise(changes, { dragging = false, reveal = false } = {}) {
  draft = Object.assign(edited(), changes, { dragging, reveal });
  syncFields();
  if (!draft.preview) fillPreview();
  fadeThoseThatLeave();
  if (reveal) revealDraft();
  outdated = true;
  planning ??= askForPlans().finally(() => (planning = null));
}

// One at a time, and then the latest. The server first gives what it finds at a glance.
async function askForPlans() {
  $("preview").setAttribute("aria-busy", true);
  while (outdated && draft) {
    outdated = false;
    const asked = draft;
    let reply = await request("preview", { ...editOf(asked), glance: true });
    const isOpen = reply.provisional && reply.undecided;
    if (isOpen && !outdated && !asked.dragging) reply = await request("preview", editOf(asked));
    else if (isOpen) reply = { notes: [], undecided: true };
    if (asked === draft) await showReply(reply);
  }
  $("preview").setAttribute("aria-busy", false);
  if (draft?.preview?.provisional && !draft.dragging) refining = refine(draft.preview);
}

// Looks for a better plan, unless the planner goes on with this one.
async function refine(shown) {
  const stands = () => draft?.preview === shown && !planning && !busy;
  await new Promise((done) => setTimeout(done, REFINE_DELAY));
  const reply = stands() && (await request("preview", editOf(draft)));
  if (reply && stands()) await showReply(reply);
}

async function showReply(reply) {
  if (reply.stale) await catchUp();
  else showPlan(reply.error ? { refusal: reply.error } : reply);
}

// A time that has not changed is left out, since the server has it more exactly.
function editOf({ kind, booking, pool, lane, start, end, maxMoves, ...rest }) {
  const old = kind === "change" ? draftOf(booking) : {};
  const { name, guest, offer, longest, step, dragging } = rest;
  return {
    ...{ kind, name, guest, offer, longest, step, dragging },
    ...{ booking: booking?.index, pool: pool?.number, lane: lane?.number },
    start: start === old.start ? null : start,
    end: end === old.end ? null : end,
    endless: end === null,
    max_moves: maxMoves ? Math.max(0, Math.floor(maxMoves)) : null,
  };
}

function showPlan(preview) {
  const scene = preview.scene ?? (draft.preview?.scene && desk.scene);
  draft.preview = preview;
  if (scene) show(scene);
  $("unsaved").hidden = !!preview.scene;
  fillPreview();
  fadeThoseThatLeave();
  if (preview.scene && moves.length) bringIntoSight(moves[0]);
  if (draft.reveal) revealDraft();
}

function revealDraft() {
  const planned = draft.preview?.bars?.find(({ asked, lane }) => asked && lane);
  const bar =
    draftBar() ??
    (planned && { start: planned.span[0], end: planned.span[1], track: trackOf(planned.lane) });
  if (bar) bringBarIntoSight(bar);
}

const bringIntoSight = (booking) => bringBarIntoSight(booking.bars[0]);

// Scrolls no further than it must.
function bringBarIntoSight({ start, end, track }) {
  const last = Math.min(end, start + view.span * 0.6);
  bounds = [
    Math.min(bounds[0], start - view.span / 10),
    Math.max(bounds[1], last + view.span / 10),
  ];
  if (last > view.from + view.span) look(last, view.width - view.plotWidth / 10);
  else if (last <= view.from || (start < view.from && end <= view.from + view.span))
    look(start, view.gutter + view.plotWidth / 10);
  const room = view.height - AXIS_HEIGHT - 2 * view.trackHeight;
  view.scroll = scroller.scrollTop = clamp(
    scroller.scrollTop,
    track.top - room,
    track.top - view.stripHeight,
  );
  view.scroll = scroller.scrollTop;
  repaint();
}

function leaveDraft() {
  const hadScene = draft?.preview?.scene;
  draft = null;
  if (hadScene) showStanding();
  fadeThoseThatLeave();
}

function drop() {
  if (draft) leaveDraft();
  else view.selected = null;
  fillEditor();
  repaint();
}

async function accept() {
  const accepted = draft;
  await planning;
  const proposal = draft === accepted ? draft?.preview?.proposal : null;
  if (Number.isInteger(proposal) && $("editor").reportValidity())
    await change("accept", { proposal });
}

// A new booking or closure starts in sight, near what is selected, and is as long as most are.
function beginStay(kind) {
  leaveDraft();
  const lanes = [view.selected?.lane, ...[...visibleTracks(), ...tracks].map(({ lane }) => lane)];
  const lane = lanes.find((lane) => lane?.real);
  if (!lane) {
    const cure = bookings.length
      ? "Place all opens as many as are needed"
      : "Give them with --lanes";
    return notify(`There is no ${desk.noun} yet. ${cure}.`);
  }
  const start = snapped(
    Math.max(view.from + view.span / 3, data.frozen?.[0] ?? -Infinity),
    Math.ceil,
  );
  const end = stepped(start, Math.max(1, Math.round(usualLength / snapStep())));
  begin(
    { kind, pool: lane.pool, lane: kind === "add" ? null : lane, start, end },
    { reveal: true },
  );
  $("fields").querySelector("input, select").focus();
}

function beginReopening(lane, [start, end]) {
  begin({ kind: "reopen", pool: lane.pool, lane, start, end });
}

tape.addEventListener("selection", () => {
  if (draft?.preview?.scene || (draft && !view.selected)) return;
  if (draft && draft.booking === view.selected) return;
  leaveDraft();
  fillEditor();
});
