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
      element("span", { className: `key ${name}`, style: `background-color: var(--${name})` }),
      label,
    );
  const keys = [
    data.closures.length && key("closed", "Closed"),
    pools.some(({ hidden }) => hidden) && key("hidden", "Hidden time"),
    pools.some(({ capacity, load }) => capacity && load.includes(capacity)) &&
      key("full", "Every lane taken"),
    pools.some(({ capacity, peak }) => capacity && peak > capacity) &&
      key("clashing-edge", "Too few lanes"),
  ];
  $("legend").replaceChildren(...entries, ...keys.filter(Boolean));
}

const datesOf = ({ texts }) => `${texts[0]} – ${texts[1]}`;
const laneName = (lane, seenFrom) =>
  lane.pool === seenFrom ? lane.name : `${lane.name} (${lane.pool.name ?? "no pool"})`;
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
  const others = moves.length + refusals.length + clashes.length + faults.length - items.length;
  extend(others ? 10 : LIST_PAGE); // leaves the other lists within reach
  $("lists").append(list);
  $("lists").hidden = false;
}

function fillLists(onChoose) {
  const move = (booking) => [
    booking,
    ` from ${laneName(booking.source, booking.lane.pool)} to ${booking.lane.name}`,
    datesOf(booking),
  ];
  const clash = ([one, other]) => [
    other,
    ` and ${one === other ? "its own repeat" : one.id} in ${one.lane.name}`,
    datesOf(other),
  ];
  const explained = (booking) => [booking, "", booking.reason];
  $("lists").replaceChildren();
  addList("moves", "Moves", moves, move, onChoose);
  addList("clashes", "Clashes", clashes, clash, onChoose);
  addList("faults", "In an unfit lane", faults, explained, onChoose);
  addList("refusals", "Refused", refusals, explained, onChoose);
}
