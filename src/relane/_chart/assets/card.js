// The card that tells of a booking, a lane or the load.

const inPairs = (texts) => texts.flatMap((text, at) => (at % 2 ? [] : [[text, texts[at + 1]]]));

function bookingFacts(booking) {
  const { lane, source, reason, rivals, states, texts } = booking;
  const [start, end, length, ...details] = texts;
  const facts = [
    ["Pool", lane.pool.name],
    ["Lane", lane.real ? lane.name : null],
    ["Moved from", source && laneName(source, lane.pool)],
    ["Start", start],
    ["End", end],
    ["Length", length || null],
    [
      "Clashes with",
      rivals &&
        [...rivals].map((rival) => (rival === booking ? "its own repeat" : rival.id)).join(", "),
    ],
    ["Reason", reason],
    ...inPairs(details),
  ];
  return [booking.id, states.map((state) => LOOKS[state].label).join(", "), facts];
}

// On its name, all that is known of a lane. Within it, only that it is closed then.
function laneFacts(lane, time) {
  const facts = inPairs(textsOf(lane.facts));
  if (time === undefined)
    return facts.length ? [lane.name, lane.pool.name ?? "", facts] : undefined;
  const [span] = lane.closed.flatMap((spans) => meeting(spans, time, time));
  if (!span) return undefined;
  const edge = (at) =>
    at > bounds[0] && at < bounds[1] ? timeText(at, Math.max(view.scale, 0.01)) : null;
  const hours = facts.filter(([name]) => name === "Hours");
  return [lane.name, "Closed", [["From", edge(span[0])], ["Until", edge(span[1])], ...hours]];
}

const factList = (facts) =>
  element(
    "dl",
    {},
    ...facts
      .filter(([, value]) => value != null)
      .flatMap(([name, value]) => [
        element("dt", {}, brief(name)),
        element("dd", {}, brief(value)),
      ]),
  );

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
  const booking = under.booking ?? (view.cardFollowsSelection ? view.selected : null);
  const ofPlace = under.pool
    ? loadFacts(under.pool, under.time)
    : !under.booking && under.lane && laneFacts(under.lane, under.time);
  let anchor = pointer && {
    x: Math.max(pointer.x + 12, view.gutter),
    y: pointer.y - 8,
    width: 1,
    height: 20,
  };
  if (!under.booking && !ofPlace) anchor = booking && boxOf(booking.bars[0]);
  card.hidden =
    !anchor ||
    view.quiet ||
    anchor.x + anchor.width < view.gutter ||
    anchor.x > view.width + 12 ||
    anchor.y < AXIS_HEIGHT - 8 ||
    anchor.y > view.height;
  if (card.hidden) return;
  const [title, note, facts] = ofPlace || bookingFacts(booking);
  card.replaceChildren(
    element("b", {}, brief(title)),
    " ",
    element("small", {}, note),
    factList(facts),
  );

  const frame = $("tape").getBoundingClientRect();
  card.style.left = "0"; // so that it is measured at its full width
  const [below, above] = [
    frame.top + anchor.y + anchor.height + 6,
    frame.top + anchor.y - card.offsetHeight - 6,
  ];
  const arrowBelow = !ofPlace && booking.source?.tracks[0].top > booking.bars[0].track.top;
  const top = (arrowBelow && above >= 0) || below + card.offsetHeight > innerHeight ? above : below;
  card.style.top = `${Math.max(0, top)}px`;
  card.style.left = `${clamp(frame.left + Math.max(anchor.x, view.gutter), 0, innerWidth - card.offsetWidth - 4)}px`;
}
