// The words around the chart. Users' text only ever becomes text nodes.

const LIST_PAGE = 100;

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

const countOf = (count) => element("span", { className: "count" }, figure(count));
const brief = (text) => (text.length > 400 ? text.slice(0, 400) + "…" : text);

function fillSummary() {
  const lanes = pools.reduce((sum, pool) => sum + pool.capacity, 0);
  $("summary").textContent = [
    counted(bookings.length, "booking"),
    counted(lanes, "lane"),
    pools.length > 1 && counted(pools.length, "pool"),
    data.buffer && `buffer ${data.buffer[1]}`,
    data.repeats && `period ${data.repeats}`,
    data.axis.note && `times ${data.axis.kind === "datetime" ? "in " : ""}${data.axis.note}`,
  ]
    .filter(Boolean)
    .join(" · ");
}

function fillLegend() {
  const counts = {};
  for (const { states } of bookings)
    for (const state of states) counts[state] = (counts[state] ?? 0) + 1;
  const entries = Object.keys(LOOKS)
    .filter((state) => counts[state])
    .map((state) => {
      const swatch = element("canvas", { style: "width: 28px; height: 18px" });
      drawBar(pen(swatch, 28, 18), { x: 0, y: 0, width: 28, height: 18 }, [state], "", 4);
      const title = state === "frozen" ? `Starts before ${data.frozen[1]}` : "";
      const button = element(
        "button",
        { title },
        swatch,
        LOOKS[state].label,
        " ",
        countOf(counts[state]),
      );
      button.setAttribute("aria-pressed", view.picked === state);
      button.onclick = () => {
        view.picked = view.picked === state ? null : state;
        for (const each of entries)
          each.setAttribute("aria-pressed", each === button && !!view.picked);
        repaint();
      };
      return button;
    });
  const key = (name, label) =>
    element(
      "span",
      {},
      element("span", { className: "key", style: `background: var(--${name})` }),
      label,
    );
  const keys = [
    pools.some(({ capacity, load }) => capacity && load.includes(capacity)) &&
      key("full", "Every lane taken"),
    pools.some(({ capacity, peak }) => capacity && peak > capacity) &&
      key("clashing-edge", "Too few lanes"),
  ];
  $("legend").replaceChildren(...entries, ...keys.filter(Boolean));
}

const datesOf = ({ texts }) => `${texts[0]} – ${texts[1]}`;
const inPool = ({ lane }) =>
  pools.length > 1 && lane.pool.name !== null ? `${lane.pool.name} · ` : "";

// Long lists come a page at a time. `describe` gives an item's booking, headline and small print.
function addList(id, title, items, describe, onChoose) {
  if (!items.length) return;
  const more = element("button", { className: "more" });
  const list = element(
    "details",
    { id, open: true },
    element("summary", {}, title, " ", countOf(items.length)),
    more,
  );
  let shown = 0;
  const extend = (count) => {
    for (const item of items.slice(shown, (shown += count))) {
      const [booking, headline, note] = describe(item);
      const small = element("small", {}, inPool(booking) + brief(note));
      const entry = element(
        "button",
        {},
        element("b", {}, brief(booking.id)),
        brief(headline),
        small,
      );
      entry.onclick = () => {
        onChoose(booking);
        entry.setAttribute("aria-current", true);
      };
      more.before(entry);
    }
    more.hidden = shown >= items.length;
    more.textContent = `Show more (${figure(items.length - shown)} left)`;
  };
  more.onclick = () => extend(Math.max(LIST_PAGE, shown));
  const others = moves.length + refusals.length + clashes.length - items.length;
  extend(others ? 10 : LIST_PAGE); // leaves the other lists within reach
  $("lists").append(list);
  $("lists").hidden = false;
}

function fillLists(onChoose) {
  const move = (booking) => [
    booking,
    ` from ${booking.source.name} to ${booking.lane.name}`,
    datesOf(booking),
  ];
  const clash = ([one, other]) => [
    other,
    ` and ${one === other ? "its own repeat" : one.id} in ${one.lane.name}`,
    datesOf(other),
  ];
  addList("moves", "Moves", moves, move, onChoose);
  addList("clashes", "Clashes", clashes, clash, onChoose);
  addList("refusals", "Refused", refusals, (booking) => [booking, "", booking.reason], onChoose);
}

function bookingFacts(booking) {
  const { lane, source, reason, rivals, states, texts } = booking;
  const [start, end, length, ...details] = texts;
  const facts = [
    ["Pool", lane.pool.name],
    ["Lane", lane.real ? lane.name : null],
    ["Moved from", source?.name],
    ["Start", start],
    ["End", end],
    ["Length", length],
    [
      "Clashes with",
      rivals &&
        [...rivals].map((rival) => (rival === booking ? "its own repeat" : rival.id)).join(", "),
    ],
    ["Reason", reason],
  ];
  for (let index = 0; index < details.length; index += 2)
    facts.push(details.slice(index, index + 2));
  return [booking.id, states.map((state) => LOOKS[state].label).join(", "), facts];
}

function loadFacts(pool, time) {
  const load = loadAt(pool, time);
  const spare = pool.capacity - load;
  const verdict =
    spare > 0 ? `${figure(spare)} free` : spare ? `${figure(-spare)} too many` : "Full";
  const facts = [
    ["Pool", pool.name],
    ["At", timeText(time, view.scale)],
    ["Lanes", pool.capacity ? figure(pool.capacity) : null],
  ];
  return [`Load ${figure(load)}`, pool.capacity ? verdict : "", facts];
}

let pointer = null; // the mouse's place on the chart, while it is there and not dragging

// The card tells of what is under the mouse, or else of the selected booking.
function placeCard() {
  const card = $("card");
  const under = pointer ? hit(pointer.x, pointer.y) : {};
  const booking = under.booking ?? view.selected;
  let anchor = pointer && { x: pointer.x + 12, y: pointer.y - 8, width: 1, height: 20 };
  if (!under.booking && !under.pool) anchor = booking && boxOf(booking.bars[0]);
  card.hidden =
    !anchor ||
    anchor.x + anchor.width < view.gutter ||
    anchor.x > view.width + 12 ||
    anchor.y < AXIS_HEIGHT - 8 ||
    anchor.y > view.height;
  if (card.hidden) return;
  const [title, note, facts] = under.pool
    ? loadFacts(under.pool, under.time)
    : bookingFacts(booking);
  const rows = facts
    .filter(([, value]) => value != null)
    .flatMap(([name, value]) => [element("dt", {}, brief(name)), element("dd", {}, brief(value))]);
  card.replaceChildren(
    element("b", {}, brief(title)),
    " ",
    element("small", {}, note),
    element("dl", {}, ...rows),
  );

  const frame = $("tape").getBoundingClientRect();
  card.style.left = "0"; // so that it is measured at its full width
  const [below, above] = [
    frame.top + anchor.y + anchor.height + 6,
    frame.top + anchor.y - card.offsetHeight - 6,
  ];
  const arrowBelow = !under.pool && booking.source?.tracks[0].top > booking.bars[0].track.top;
  const top = (arrowBelow && above >= 0) || below + card.offsetHeight > innerHeight ? above : below;
  card.style.top = `${Math.max(0, top)}px`;
  card.style.left = `${clamp(frame.left + Math.max(anchor.x, view.gutter), 0, innerWidth - card.offsetWidth - 4)}px`;
}
