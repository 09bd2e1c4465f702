// The lists beside the chart: the plan on offer, the unsaved changes, and how the file was read.

const paragraph = (className, text) => element("p", { className }, text);
const actionText = ({ verb, subject, rest }) => `${verb} ${subject} ${rest}`.trim();

function stepList({ steps, actions }, onChoose) {
  const shown = (action) => {
    const { verb, subject, rest, note } = action;
    const words = [
      `${verb} `,
      element("b", {}, brief(subject)),
      ` ${rest}`,
      element("small", {}, note),
    ];
    const booking = onChoose && bookings[action.booking];
    return booking
      ? element("button", { type: "button", onclick: () => onChoose(booking) }, ...words)
      : element("div", { className: "action" }, ...words);
  };
  const item = (step) =>
    element("li", {}, step.length > 1 ? element("em", {}, "Together:") : "", ...step.map(shown));
  const left = actions - steps.flat().length;
  const more = left ? element("em", {}, `and ${figure(left)} more`) : "";
  return element("ol", { className: "steps" }, ...steps.map(item), more);
}

function offerButton({ title, note, offer }) {
  const { booking } = draft;
  const choose = () => begin({ kind: "offer", offer, booking, title }, { reveal: true });
  const words = [element("b", {}, title), element("small", {}, note)];
  return element("button", { type: "button", className: "offer", onclick: choose }, ...words);
}

function previewParts(plan) {
  if (!plan || (plan.undecided && !plan.refusal)) return [paragraph("count", "Planning…")];
  if (plan.refusal) {
    const offers = (plan.offers ?? []).map(offerButton);
    const lead = offers.length ? [paragraph("count", "You could offer:")] : [];
    return [paragraph("refusal", plan.refusal), ...lead, ...offers];
  }
  return [
    plan.actions
      ? plan.verdict && paragraph("verdict", plan.verdict)
      : paragraph("count", "Nothing would change."),
    plan.provisional && paragraph("count", "A better plan may follow."),
    plan.gain && paragraph("", plan.gain),
    plan.actions && stepList(plan, plan.scene ? goTo : bringIntoSight),
    ...plan.notes.map((note) => paragraph("caution", note)),
    plan.obstacle && paragraph("refusal", plan.obstacle),
  ].filter(Boolean);
}

function fillPreview() {
  $("preview").replaceChildren(...(draft ? previewParts(draft.preview) : []));
  $("decision").hidden = !draft;
  $("about").hidden = !!draft && draft.kind !== "close";
  $("accept").disabled = !draft?.preview?.actions || !!draft.preview.obstacle;
}

function section(title, count, open, ...children) {
  return element(
    "details",
    { open },
    element("summary", {}, title, " ", countOf(count)),
    ...children,
  );
}

function fillSide() {
  const { unsaved, notes } = desk;
  const last = lastSaving() && button("The steps of the last save", () => showSaved(lastSaving()));
  $("unsaved").replaceChildren(
    unsaved.actions
      ? section("Not saved yet", unsaved.actions, true, stepList(unsaved, goTo))
      : (last ?? ""),
  );
  const laneless = bookings.filter(({ states }) => states.includes("unplaced"));
  addList(
    "laneless",
    `No ${desk.noun} yet`,
    laneless,
    (booking) => [booking, "", datesOf(booking)],
    goTo,
  );
  const lines = notes.map((note) => paragraph("", note));
  $("reading").replaceChildren(
    notes.length ? section("How the file was read", notes.length, false, ...lines) : "",
  );
  const badge = $("assign").querySelector(".badge");
  const troubled = laneless.length + clashes.length + faults.length;
  Object.assign(badge, { hidden: !troubled, textContent: figure(troubled) });
}
