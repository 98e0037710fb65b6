/** @import { Frame } from "./room-types.d.ts" */
import { byId } from "boss/page.js";
import { showConsole } from "boss/room-console.js";
import { showControls } from "boss/room-controls.js";
import { showDebugger } from "boss/room-debugger.js";
import { edit, showEditor } from "boss/room-editor.js";
import { bring, showFloor } from "boss/room-floor.js";
import { ask, send, sleep, write } from "boss/room-link.js";
import { lobby } from "boss/room-lobby.js";
import { showTimeline } from "boss/room-timeline.js";

/** Between two frames, and between two tries of a server that does not answer, in milliseconds. */
const [frameGap, retryGap] = [80, 1000];

/** @type {Record<string, (frame: Frame) => void>} */
const panels = { floor: showFloor, debugger: showDebugger, activity: showTimeline, editor: showEditor };
const tabs = [...byId("tabs").querySelectorAll("button")];
let panel = "floor";

/** @type {Frame | null} */
let frame = null;

for (const [i, tab] of tabs.entries()) {
  tab.onclick = () => choose(panelOf(tab));
  tab.onkeydown = ({ key }) => {
    const next = key === "ArrowLeft" ? tabs.at(i - 1) : key === "ArrowRight" ? tabs[(i + 1) % tabs.length] : undefined;
    next?.focus();
    next?.click();
  };
}

document.addEventListener("click", ({ target }) => {
  const line = target instanceof Element ? target.closest("button")?.dataset.line : undefined;
  if (line) send(line);
});
document.addEventListener("dragover", (event) => {
  event.preventDefault();
  aim(event.target instanceof Element ? (event.target.closest(".drive") ?? byId("reader")) : null);
});
document.addEventListener("dragleave", () => aim(null));
document.addEventListener("drop", (event) => {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  aim(null);
  for (const file of frame ? event.dataTransfer.files : []) {
    if (!/\.utm$/i.test(file.name)) bring(file, event.target instanceof Element ? event.target.closest(".drive")?.getAttribute("data-unit") : null);
    else edit(file).then(() => choose("editor"));
  }
});

choose(panel);
for (;;) {
  const next = await poll();
  byId("lost").hidden = next !== undefined;
  if (next !== undefined) await show(next);
  await sleep(next === undefined ? retryGap : frameGap);
}

/** @returns {Promise<Frame | null | undefined>} Null between sessions, and undefined if the server does not answer. */
async function poll() {
  try {
    return await (await ask("state", { after: String(frame?.version ?? "") })).json();
  } catch {
    return undefined;
  }
}

/** @param {Frame | null} next */
async function show(next) {
  const before = frame;
  frame = next;
  for (const id of ["room", "travel", "controls"]) byId(id).hidden = !frame;
  byId("lobby").hidden = !!frame;
  write("title", frame?.scenario ?? "Machine room");
  write("run", frame ? `run ${frame.run}` : "");
  if (!frame) return lobby();

  write("situation", (byId("situation").title = frame.situation));
  showControls(frame);
  showConsole(frame);
  if (before?.running && /^(Break|Watch)point/.test(frame.stop ?? "")) choose("debugger");
  else panels[panel](frame);
  if (!before) byId("line").focus();
}

/** @param {string} id */
function choose(id) {
  panel = id;
  for (const tab of tabs) {
    const chosen = panelOf(tab) === id;
    Object.assign(tab, { ariaSelected: String(chosen), tabIndex: chosen ? 0 : -1 });
    byId(panelOf(tab)).hidden = !chosen;
  }

  if (frame) panels[panel](frame);
}

/** @param {HTMLElement} tab */
function panelOf(tab) {
  return tab.getAttribute("aria-controls") ?? "";
}

/** Shows where a file would land. @param {Element | null} element */
function aim(element) {
  document.querySelector(".target")?.classList.remove("target");
  element?.classList.add("target");
}
