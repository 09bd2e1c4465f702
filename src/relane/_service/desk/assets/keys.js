// The desk by keyboard. The chart's own keys still apply where these do not.

const middleOf = ({ start, end }) => (start + Math.min(end, start + 2 * usualLength)) / 2;

function pick(bar) {
  if (!bar) return;
  select(bar.booking);
  bringBarIntoSight(bar);
}

function nearest(bars, time) {
  const distance = (bar) => Math.max(bar.start - time, time - bar.end, 0);
  return bars.reduce((best, bar) => (!best || distance(bar) < distance(best) ? bar : best), null);
}

function pickNeighbour(across, down) {
  const [bar] = view.selected.bars;
  if (across) return pick(bar.track.bars[bar.track.bars.indexOf(bar) + across]);
  const at = tracks.indexOf(bar.track);
  const beyond = down > 0 ? tracks.slice(at + 1) : tracks.slice(0, at).reverse();
  pick(nearest(beyond.find(({ bars }) => bars.length)?.bars ?? [], middleOf(bar)));
}

function pickFirstInSight() {
  const track = [...visibleTracks(), ...tracks].find(({ bars }) => bars.length);
  pick(nearest(track?.bars ?? [], view.from + view.span / 10));
}

function nudge(across, down) {
  const { start, end, lane, booking } = edited();
  const lanes = pools.flatMap((pool) => pool.lanes);
  const from = lanes.indexOf(lane ?? draftBar()?.track.lane ?? booking?.lane);
  const beyond = down > 0 ? lanes.slice(from + 1) : lanes.slice(0, Math.max(from, 0)).reverse();
  const next = down && beyond.find(({ real }) => real);
  const times = { start: stepped(start, across), end: end === null ? null : stepped(end, across) };
  revise(next ? { lane: next, pool: next.pool } : times, { reveal: true });
}

function stretch(steps) {
  const { start, end } = edited();
  if (end !== null && stepped(end, steps) > start)
    revise({ end: stepped(end, steps) }, { reveal: true });
}

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const BUTTON_KEYS = { n: "new", c: "close", a: "assign", t: "tidy", "?": "help" };

// What a key does, or nothing.
function actionFor({ key, target, ctrlKey, metaKey, shiftKey, altKey }) {
  const press = (id) => () => $(id).click();
  const letter = key.toLowerCase();
  const isTyping = target.closest("input, select");
  if ((ctrlKey || metaKey) && !altKey) {
    if (letter === "s") return press("save");
    if (letter === "z" && !isTyping)
      return draft && !shiftKey ? drop : press(shiftKey ? "redo" : "undo");
    return letter === "y" && !isTyping && press("redo");
  }
  if (key === "Escape") return target === $("find") ? () => scroller.focus() : drop;
  if (isTyping) return key === "Enter" && target.closest("#fields") && accept;
  const hasTimes = ["change", "add", "close"].includes(edited()?.kind);
  if (key === "Enter" && !target.closest("button, summary")) {
    if (draft) return accept;
    return view.selected ? () => $("fields").querySelector("select").focus() : pickFirstInSight;
  }
  if (ARROWS[key] && shiftKey) return hasTimes && (() => nudge(...ARROWS[key]));
  if (ARROWS[key]) return view.selected && !draft && (() => pickNeighbour(...ARROWS[key]));
  if (key === "[" || key === "]") return hasTimes && (() => stretch(key === "]" ? 1 : -1));
  const kind = { p: "pin", delete: "cancel", backspace: "cancel" }[letter];
  if (kind) return view.selected && !draft && (() => begin({ kind, booking: view.selected }));
  return BUTTON_KEYS[letter] && press(BUTTON_KEYS[letter]);
}

document.body.addEventListener("keydown", (event) => {
  const isDeaf = !desk.scene || !event.key || document.querySelector("dialog[open]");
  const action = !isDeaf && actionFor(event);
  if (!action) return;
  event.preventDefault();
  if (!busy) action();
});
