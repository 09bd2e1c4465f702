// What the page says unasked: notices, the list after a save, and questions about the file.

const MOST_STEPS_SHOWN = 500;

let noticeAbout = null;

function notify(text, actions = [button("Dismiss", () => notify(null))], about = text) {
  if (about === noticeAbout) return;
  noticeAbout = about;
  $("notice").hidden = !text;
  $("notice").replaceChildren(
    paragraph("", text ?? ""),
    element("div", { className: "row" }, ...actions),
  );
}

function tellOfDisk(name) {
  const count = desk.unsaved.actions;
  const dropping = count ? ` and drop ${counted(count, "change")}` : "";
  const actions = [
    ...(count ? [button("Download my version", downloadCopy)] : []),
    button(`Read it again${dropping}`, () => change("reread")),
  ];
  notify(`${name} has changed on disk. The desk will not overwrite it.`, actions, "disk");
}

function download(blob, name) {
  const link = element("a", { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

async function downloadCopy() {
  const { blob, error } = await request("copy", {});
  if (blob) download(blob, `desk-${desk.file}`);
  else if (error) notify(error);
  else await catchUp();
}

// The list outlasts a reload, since it may take a while to type in.
const lastSaving = () => JSON.parse(sessionStorage.getItem(`saved ${desk.file}`));

function keepSaving(saving) {
  try {
    sessionStorage.setItem(`saved ${desk.file}`, JSON.stringify(saving));
  } catch {
    sessionStorage.removeItem(`saved ${desk.file}`); // too long to keep
  }
}

function stepsAsText(steps) {
  const line = (action) => `${actionText(action)} (${action.note})`;
  const text = (step) =>
    step.length > 1 ? ["Together:", ...step.map(line)].join("\n   ") : line(step[0]);
  return steps.map((step, index) => `${index + 1}. ${text(step)}\n`).join("");
}

function showSaved({ steps, notes }) {
  $("saved-title").textContent = `Saved ${desk.file}`;
  $("saved-steps").replaceChildren(
    paragraph("count", "Make these changes in your booking system, in this order."),
    stepList({ steps: steps.slice(0, MOST_STEPS_SHOWN), actions: steps.flat().length }),
    ...notes.map((note) => paragraph("caution", note)),
  );
  // Browsers have a clipboard only for this machine and for https.
  Object.assign($("copy-steps"), { hidden: !navigator.clipboard, textContent: "Copy the list" });
  $("copy-steps").onclick = async ({ target }) => {
    const copying = navigator.clipboard.writeText(stepsAsText(steps));
    target.textContent = await copying.then(
      () => "Copied",
      () => "Not allowed",
    );
  };
  $("download-steps").onclick = () => download(new Blob([stepsAsText(steps)]), "steps.txt");
  $("saved").showModal();
}

function sampleCells({ header, rows, column, samples }) {
  if (!rows.length) return element("ul", {}, ...samples.map((sample) => element("li", {}, sample)));
  const line = (tag, cells) =>
    element(
      "tr",
      {},
      ...cells.map((cell, at) =>
        element(tag, { className: header[at - 1] === column ? "doubt" : "" }, cell),
      ),
    );
  const table = element(
    "table",
    {},
    line("th", ["", ...header]),
    ...rows.map((row) => line("td", row)),
  );
  return element("div", { className: "cells", tabIndex: 0 }, table);
}

function choiceForm({ label, typed, column }, choice, header) {
  let input = typed === null ? null : element("input", { value: typed, required: true });
  if (column) input = element("select", {}, ...header.map((name) => new Option(name, name)));
  input?.setAttribute("aria-label", label);
  const submit = element("button", { className: "primary" }, input ? "Use this" : label);
  const onsubmit = (event) => {
    event.preventDefault();
    change("answer", { choice, text: input?.value ?? "" });
  };
  return element("form", { className: "row", onsubmit }, ...(input ? [label, input] : []), submit);
}

function showQuestion(question) {
  const forms = question.choices.map((choice, at) => choiceForm(choice, at, question.header));
  $("question").replaceChildren(
    element("h2", {}, "How should this file be read?"),
    paragraph("", question.message),
    sampleCells(question),
    element("div", { className: "choices" }, ...forms),
  );
  $("question").querySelector(".doubt")?.scrollIntoView({ block: "nearest", inline: "center" });
}
