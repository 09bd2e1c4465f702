// The fields of the editor. They say the same as a drag, for keys, touch and exact times.

const button = (label, onclick, properties = {}) =>
  element("button", { type: "button", onclick, ...properties }, label);
const labelled = (name, input) => element("label", {}, element("span", {}, name), input);

let fieldUpdates = []; // each sets one field from the draft

// What the fields show: the draft or, before there is one, the selected booking as it stands.
const edited = () => draft ?? (view.selected && draftOf(view.selected));

function syncFields() {
  const shown = edited();
  if (shown) for (const update of fieldUpdates) update(shown);
}

function field(name, input, text, read) {
  fieldUpdates.push((shown) => {
    if (input !== document.activeElement || input.tagName === "SELECT") input.value = text(shown);
  });
  input.oninput = () => {
    const changes = read(input.value);
    input.setCustomValidity(changes ? "" : "This cannot be read.");
    if (changes) revise(changes, { reveal: true });
  };
  return labelled(name, input);
}

// "Any" is offered in the pools of `open`.
function laneField(open) {
  const options = (pool) => [
    ...(open.includes(pool) ? [new Option(`Any ${desk.noun}`, pool.number)] : []),
    ...pool.lanes
      .filter(({ real }) => real)
      .map(({ name, number }) => new Option(name, `${pool.number} ${number}`)),
  ];
  const groups = pools.flatMap((pool) =>
    pools.length > 1
      ? element("optgroup", { label: pool.name ?? "" }, ...options(pool))
      : options(pool),
  );
  return field(
    desk.noun,
    element("select", { name: "lane" }, ...groups),
    ({ pool, lane }) => (lane ? `${pool.number} ${lane.number}` : pool.number),
    (value) => {
      const [pool, lane] = value.split(" ");
      return { pool: pools[pool], lane: pools[pool].lanes[lane] ?? null };
    },
  );
}

function timeField(name, edge) {
  const [properties, text, read] = TIME_FIELDS[data.axis.kind];
  const input = element("input", { name: edge, ...properties });
  return field(
    name,
    input,
    (shown) => (shown[edge] === null ? "" : text(shown[edge])),
    (value) => {
      if (!value) return edge === "end" && !input.validity.badInput ? { end: null } : null;
      // A year passes through 2, 20 and 202 as it is typed.
      const isWhole = Number.isFinite(read(value)) && !/^0\d{3}-/.test(value);
      if (!isWhole) return null;
      const [time, { start, end }] = [read(value), edited()];
      const overtakes = edge === "start" && end !== null && start < end && end <= time;
      return overtakes ? { start: time, end: time + end - start } : { [edge]: time };
    },
  );
}

const textField = (name, key, properties = {}) =>
  field(
    name,
    element("input", { name: key, maxLength: 200, ...properties }),
    (shown) => shown[key] ?? "",
    (value) => ({ [key]: value }),
  );

const stayFields = (open) => [
  laneField(open),
  timeField("Start", "start"),
  timeField("End", "end"),
];

function nameFields(placeholder) {
  const { id, name } = desk.headers;
  if (!id && !name) return [];
  const first = textField(id ?? name, "name", { placeholder });
  return id && name ? [textField(name, "guest"), first] : [first];
}

// Stays are counted in steps: days among dates, and ones among whole numbers.
const needsStep = () =>
  data.axis.kind !== "date" && !(data.axis.kind === "number" && desk.wholeNumbers);

function usualStep() {
  if (data.axis.kind === "number") return String(roundStep(usualLength / 4));
  return usualLength >= 2 * DAY ? "1d" : usualLength >= 3 * HOUR ? "1h" : "30m";
}

function tidyFields() {
  return [
    textField("Most moves", "maxMoves", { type: "number", min: 0, placeholder: "No limit" }),
    ...(needsStep() ? [textField("Step", "step")] : []),
    textField("Longest", "longest", {
      placeholder: data.axis.kind === "date" ? "14 days" : "14 steps",
    }),
  ];
}

function bookingActions(booking) {
  const pin = booking.states.includes("pinned") ? "Unpin" : "Pin";
  const actions = element(
    "div",
    { className: "row" },
    button(pin, () => begin({ kind: "pin", booking }), {
      disabled: !booking.lane.real,
      title: "P",
    }),
    button("Cancel booking", () => begin({ kind: "cancel", booking }), { title: "Delete" }),
  );
  const shownAbove = ["Lane", "Start", "End"];
  return [
    actions,
    factList(bookingFacts(booking)[2].filter(([name]) => !shownAbove.includes(name))),
  ];
}

function reopenActions() {
  const row = element("div", { className: "row" });
  fieldUpdates.push(({ lane }) => {
    const spans = textsOf(lane.facts).includes("Closed") ? lane.closed.flat().slice(0, 12) : [];
    const reopen = (span) =>
      button(`Reopen ${timeText(span[0], 1)}`, () => beginReopening(lane, span));
    row.replaceChildren(...spans.map(reopen));
  });
  return [row];
}

// For each kind of draft: its title, its fields, and what stands under the plan.
const FORMS = {
  change: ({ booking }) => [booking.id, stayFields([booking.lane.pool]), bookingActions(booking)],
  pin: ({ booking }) => [booking.id],
  cancel: ({ booking }) => [booking.id],
  add: () => ["New booking", [...nameFields("New"), ...stayFields(pools)]],
  close: () => [
    `Close a ${desk.noun}`,
    [...(desk.holdsClosures ? [] : nameFields("Closed")), ...stayFields([])],
    desk.holdsClosures ? reopenActions() : [],
  ],
  reopen: ({ lane }) => [`Reopen ${lane.name}`],
  offer: ({ title }) => [title],
  assign: () => ["Place all"],
  tidy: () => ["Tidy", tidyFields()],
};

function fillEditor() {
  const shown = edited();
  const hadFocus = $("editor").contains(document.activeElement);
  fieldUpdates = [];
  $("editor").hidden = !shown;
  const [title, fields = [], about = []] = shown ? FORMS[shown.kind](shown) : [""];
  $("editor-title").textContent = brief(title);
  $("fields").replaceChildren(...fields);
  $("about").replaceChildren(...about);
  syncFields();
  fillPreview();
  if (shown) $("side").scrollTop = 0;
  if (hadFocus) scroller.focus({ preventScroll: true });
}
