// Calls to the server, which holds the plan. Each names the version of it that this page shows.

const WATCH_INTERVAL = 2000;
const GONE = "The desk does not answer. Is relane serve still running?";

let desk = null; // the server's last view
let busy = false; // with a change, during which no other starts

async function request(name, body) {
  try {
    const options = body && {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify({ ...body, version: desk.version }),
    };
    const reply = await fetch(`desk/${name}`, options);
    const isJson = reply.headers.get("Content-Type") === "application/json";
    return isJson ? await reply.json() : { blob: await reply.blob() };
  } catch {
    return { error: GONE };
  }
}

// Makes a change and shows its outcome. Gives the new view, or null.
async function change(name, body = {}) {
  if (busy) return null;
  document.body.classList.toggle("busy", (busy = true));
  const reply = await request(name, body);
  if (reply.stale) await catchUp(" Nothing was overwritten.");
  else if (reply.error && reply.changedOnDisk) tellOfDisk(reply.changedOnDisk);
  else if (reply.error) notify(reply.error);
  else take(reply);
  document.body.classList.toggle("busy", (busy = false));
  return reply.stale || reply.error ? null : reply;
}

async function catchUp(remark = "") {
  const view = await request("view");
  if (view.error) return notify(view.error);
  take(view);
  if (!view.changedOnDisk)
    notify(`The plan was changed in another tab, and is shown as it is now.${remark}`);
}

async function watch() {
  const { version } = desk;
  const status = document.hidden || busy ? null : await request("status");
  if (status && !busy && version === desk.version) {
    if (status.error) notify(status.error);
    else if (status.version !== version) await catchUp();
    else if (status.changedOnDisk) tellOfDisk(status.changedOnDisk);
    else if ([GONE, "disk"].includes(noticeAbout)) notify(null);
  }
  setTimeout(watch, WATCH_INTERVAL * (status?.error ? 5 : 1));
}
