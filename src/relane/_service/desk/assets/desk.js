// The buttons, and the start.

function showStanding() {
  show(desk.scene);
  $("unsaved").hidden = false;
  fillSide();
}

// Shows a view from the server. Any draft was made on an older one, and is dropped.
function take(fresh) {
  const selectedId = view.selected?.id;
  [desk, draft] = [fresh, null];
  document.body.classList.toggle("asking", !desk.scene);
  $("question").hidden = !!desk.scene;
  notify(null);
  if (!desk.scene) return showQuestion(desk.question);
  showStanding();
  view.selected = bookings.find(({ id }) => id === selectedId) ?? null;
  fadeThoseThatLeave();
  fillEditor();
  const isSaved = !desk.unsaved.actions;
  document.title = `${isSaved ? "" : "• "}${desk.file}`;
  Object.assign($("save"), { disabled: isSaved, textContent: isSaved ? "Saved" : "Save" });
  $("close").querySelector("span").textContent = `Close a ${desk.noun}`;
  [$("undo").disabled, $("redo").disabled] = [!desk.canUndo, !desk.canRedo];
  if (desk.changedOnDisk) tellOfDisk(desk.changedOnDisk);
}

function beginWhole(kind) {
  begin({ kind, step: needsStep() ? usualStep() : "" });
  scroller.focus({ preventScroll: true }); // so that Enter accepts, and does not ask again
}

async function save() {
  const { saved } = (await change("save")) ?? {};
  if (!saved) return;
  keepSaving(saved);
  fillLists(goTo);
  fillSide();
  showSaved(saved);
}

$("new").onclick = () => beginStay("add");
$("close").onclick = () => beginStay("close");
$("assign").onclick = () => beginWhole("assign");
$("tidy").onclick = () => beginWhole("tidy");
$("undo").onclick = () => change("undo");
$("redo").onclick = () => change("redo");
$("help").onclick = () => $("keys").showModal();
$("save").onclick = save;
$("drop").onclick = drop;
$("editor-close").onclick = () => {
  view.selected = null;
  drop();
};
$("editor").onsubmit = (event) => {
  event.preventDefault();
  accept();
};

// A long plan opens at the present, if it reaches that far.
hooks.startTime = () => {
  const now = data.frozen?.[0] ?? (data.axis.shifts && timeOfWall(Date.now() / 1000));
  return now > data.filled[0] && now < data.filled[1] ? now : null;
};
view.cardFollowsSelection = false; // the editor tells of it
take(given);
setTimeout(watch, WATCH_INTERVAL);
