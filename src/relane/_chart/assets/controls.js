// Mouse, touch and keys, and the first view.

const ZOOM_STEP = 1.6;
const [scroller, tape] = [$("scroller"), $("tape")];

function gutterWidth() {
  const context = tape.getContext("2d");
  const widest = (style, texts) => {
    context.font = style;
    return texts.reduce(
      (most, text) => Math.max(most, context.measureText(text.slice(0, 60)).width),
      0,
    );
  };
  const small = pools.flatMap((pool) => [peakText(pool), ...(pool.hidden ?? []).map(bandText)]);
  const widths = [
    widest(
      font(13, 700),
      pools.map((pool) => pool.name ?? "Load"),
    ),
    widest(font(11), small),
    widest(
      font(12, 700),
      tracks.map(({ lane }) => lane.name),
    ),
  ];
  return 26 + Math.ceil(Math.max(...widths));
}

let opened = false;

// Draws a scene. Any after the first is shown where the last one was.
function show(scene) {
  if (data) view.from += data.origin - scene.origin;
  link(scene);
  measure();
  view.hovered = view.selected = null;
  [overviewSlices, matches] = [[], []];
  if (!bookings.some(({ states }) => states.includes(view.picked))) view.picked = null;
  fillSummary();
  fillLegend();
  fillLists(goTo);
  resize();
}

function resize() {
  if (!data) return;
  $("depth").style.height = `${AXIS_HEIGHT + layOut()}px`;
  const span = view.span;
  [view.width, view.height] = [scroller.clientWidth, scroller.clientHeight];
  if (!view.width) return; // a hidden notebook cell; this runs again when it shows
  view.gutter = Math.round(Math.min(gutterWidth(), 220, view.width / 3));
  tape.style.cssText = `width: ${view.width}px; height: ${view.height}px`;
  if (opened) look(view.from, view.gutter, view.plotWidth / span);
  else firstView();
  opened = true;
  repaint();
}

// Shows everything if names would still be legible, or else the first thing that needs attention.
function firstView() {
  fit();
  if (usualLength * view.scale >= 30) return;
  const notable = moves[0] ?? clashes[0]?.[1] ?? faults[0] ?? refusals[0];
  const time = hooks.startTime() ?? notable?.bars[0].start ?? data.frozen?.[0] ?? view.from;
  look(time, view.gutter + view.plotWidth / 3, 80 / usualLength);
}

function zoom(factor, x = middleX()) {
  look(view.time(x), x, view.scale * factor);
  repaint();
}

function fit() {
  const [from, to] = withMargins(data.filled);
  look(from, view.gutter, view.plotWidth / (to - from));
  repaint();
}

function pan(pixels) {
  look(view.from, view.gutter - pixels);
  repaint();
}

function select(booking) {
  view.selected = booking ?? null;
  $("lists").querySelector("[aria-current]")?.removeAttribute("aria-current");
  tape.dispatchEvent(new Event("selection"));
  repaint();
}

// Brings a booking to the middle, with its old lane too if both fit.
function goTo(booking) {
  const [bar] = booking.bars;
  const length = bar.end - bar.start;
  const scale = length * view.scale < 30 ? 80 / length : view.scale;
  const half = Math.min(length / 2, view.plotWidth / 3 / scale);
  look(bar.start + half, middleX(), scale);
  const room = view.height - AXIS_HEIGHT - view.stripHeight - view.trackHeight;
  const reach = clamp(
    ((booking.source?.tracks[0] ?? bar.track).top - bar.track.top) / 2,
    -room / 2,
    room / 2,
  );
  scroller.scrollTop = bar.track.top + reach - view.stripHeight - room / 2;
  view.scroll = scroller.scrollTop;
  select(booking);
}

let matches = [];
let matchIndex = 0;

// The exact id comes first, then ids that hold the text, then bookings whose details do.
function search(query) {
  const wanted = query.trim().toLowerCase();
  const ranks = [[], [], []];
  const texts = new Set(data.texts.filter((text) => text.toLowerCase().includes(wanted)));
  const isValue = (text, index) => index > 3 && index % 2 === 0 && texts.has(text);
  for (const booking of wanted ? bookings : []) {
    const id = booking.id.toLowerCase();
    if (id.includes(wanted)) ranks[id === wanted ? 0 : 1].push(booking);
    else if (booking.texts.some(isValue)) ranks[2].push(booking);
  }
  matches = ranks.flat();
  $("found").textContent = wanted ? "No match" : "";
  select(null);
  showMatch(0);
}

function showMatch(index) {
  if (!matches.length) return;
  matchIndex = (index + matches.length) % matches.length;
  $("found").textContent = `${figure(matchIndex + 1)} of ${figure(matches.length)}`;
  goTo(matches[matchIndex]);
}

// The desk's ways in. A claim on a drag has `move(x, y)` and `end(isCancelled)`.
const hooks = {
  startTime: () => null,
  claimDrag: () => null,
  cursorAt: () => (view.hovered ? "pointer" : ""),
};

function point(place) {
  pointer = place;
  view.hovered = (place && hit(place.x, place.y).booking) ?? null;
  if (place) tape.style.cursor = hooks.cursorAt(place.x, place.y);
  repaint();
}

let drag = null;

tape.onpointerdown = (event) => {
  if (event.button || !event.isPrimary) return;
  tape.setPointerCapture(event.pointerId);
  drag = {
    x: event.offsetX,
    y: event.offsetY,
    time: view.time(event.offsetX),
    scroll: view.scroll,
    claim: hooks.claimDrag(event.offsetX, event.offsetY, event.pointerType === "touch"),
  };
};
// Else the browser would take a finger that goes up or down for scrolling.
tape.addEventListener("touchmove", (event) => drag?.claim && event.preventDefault(), {
  passive: false,
});
tape.onpointermove = ({ offsetX: x, offsetY: y, pointerType, isPrimary }) => {
  if (!isPrimary) return;
  if (!drag) return point({ x, y });
  drag.moved ||= Math.hypot(x - drag.x, y - drag.y) > 4;
  if (!drag.moved) return;
  point(null);
  if (drag.claim) return drag.claim.move(x, y);
  look(drag.time, x);
  if (pointerType === "mouse") scroller.scrollTop = drag.scroll + drag.y - y; // touch scrolls itself
};
tape.onpointerup = (event) => {
  if (!event.isPrimary) return;
  if (drag?.moved) drag.claim?.end(false);
  else if (drag) select(hit(event.offsetX, event.offsetY).booking);
  drag = null;
};
tape.onpointercancel = () => {
  if (drag?.moved) drag.claim?.end(true);
  drag = null;
};
tape.onpointerleave = () => point(null);
tape.ondblclick = (event) => zoom(ZOOM_STEP, event.offsetX);
tape.addEventListener(
  "wheel",
  (event) => {
    const [across, down] = [event.deltaX, event.deltaY].map(
      (delta) => delta * (event.deltaMode ? 30 : 1),
    );
    if (event.ctrlKey || event.metaKey) zoom(Math.exp(-clamp(down, -40, 40) / 120), event.offsetX);
    else if (event.shiftKey || Math.abs(across) > Math.abs(down)) pan(across || down);
    else return;
    event.preventDefault();
    point(pointer);
  },
  { passive: false },
);
scroller.onscroll = () => {
  view.scroll = scroller.scrollTop;
  point(pointer);
};

$("overview").onpointerdown = $("overview").onpointermove = (event) => {
  if (event.buttons !== 1) return;
  event.target.setPointerCapture(event.pointerId);
  look(bounds[0] + ((bounds[1] - bounds[0]) * event.offsetX) / event.target.clientWidth, middleX());
  repaint();
};

$("zoom-in").onclick = () => zoom(ZOOM_STEP);
$("zoom-out").onclick = () => zoom(1 / ZOOM_STEP);
$("fit").onclick = fit;
$("compact").onclick = () => {
  const compact = view.trackHeight === TRACK_HEIGHT;
  const first = visibleTracks()[0];
  view.trackHeight = compact ? COMPACT_TRACK_HEIGHT : TRACK_HEIGHT;
  $("compact").setAttribute("aria-pressed", compact);
  resize();
  scroller.scrollTop = (first?.top ?? 0) - view.stripHeight;
};
$("find").oninput = (event) => search(event.target.value);
$("find").onkeydown = (event) => {
  if (event.key === "Enter") showMatch(matchIndex + (event.shiftKey ? -1 : 1));
};

const KEYS = {
  "+": () => zoom(ZOOM_STEP),
  "=": () => zoom(ZOOM_STEP),
  "-": () => zoom(1 / ZOOM_STEP),
  0: fit,
  "/": () => $("find").focus(),
  ArrowLeft: () => pan(-view.plotWidth / 8),
  ArrowRight: () => pan(view.plotWidth / 8),
  Escape: () => select(null),
};
document.onkeydown = (event) => {
  if (
    !data ||
    event.defaultPrevented ||
    event.target.closest("input, select, dialog") ||
    event.ctrlKey ||
    event.metaKey ||
    event.altKey ||
    !KEYS[event.key]
  )
    return;
  event.preventDefault();
  KEYS[event.key]();
};

matchMedia("screen and (prefers-color-scheme: dark)").onchange = () => {
  for (const name in PALETTE) delete PALETTE[name];
  if (!data) return;
  fillLegend();
  paint(); // at once, since printing does not wait for a frame
};

new ResizeObserver(() => requestAnimationFrame(resize)).observe(scroller);
