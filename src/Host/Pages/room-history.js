// The stores to a word, and where its value came from. Each entry leads to its instant.
/** @import { History, TimedLine } from "./room-types.d.ts" */
import { byId, clock, make } from "boss/page.js";
import { commandButton } from "boss/room-console.js";
import { ask, field, patiently, write } from "boss/room-link.js";

const [panel, entries, reads] = [byId("history"), byId("history-entries"), field("history-reads")];

/** The address on show. */
let address = "";

/** Counts the questions, so that a late answer cannot replace a newer one. */
let asked = 0;

reads.onchange = () => showHistory(address);
byId("history-origin").onclick = () => show("origin", { at: address }, drawOrigin);
byId("history-close").onclick = () => {
  panel.hidden = true;
};

/** @param {string} wanted An octal address. */
export function showHistory(wanted) {
  address = wanted;
  panel.hidden = false;
  write("history-title", `History of ${address}`);
  return show("history", { at: address, ...(reads.checked && { reads: "" }) }, drawHistory);
}

/**
 * @template T
 * @param {string} route @param {Record<string, string>} query @param {(answer: T) => void} draw
 */
async function show(route, query, draw) {
  const question = ++asked;
  say("Searching…");
  try {
    const answer = await (await patiently(ask(route, query))).json();
    if (question === asked) draw(answer);
  } catch (error) {
    if (question === asked) say(error instanceof Error ? error.message : String(error));
  }
}

/** @param {string} text */
function say(text) {
  entries.replaceChildren(make("p", { className: "note" }, text));
}

/** @param {number} time @param {string} text */
function link(time, text) {
  return commandButton(`goto ${time}us`, text, { className: "link", title: "Goes to just before this" });
}

/** @param {History} history */
function drawHistory({ label, entries: accesses, earlier, mayHaveMore }) {
  write("history-title", `History of ${address} ${label}`);
  if (accesses.length === 0) return say(`Nothing has ${reads.checked ? "read or stored" : "stored"} this word so far.`);
  const rows = accesses.map(entryRow);
  const note = mayHaveMore ? [make("p", { className: "note" }, "These are the nearest to this instant. boss history lists them all.")] : [];
  entries.replaceChildren(make("table", {}, make("tbody", {}, ...rows)), ...note);
  const latest = rows[Math.max(0, earlier - 1)];
  latest.classList.toggle("next", earlier > 0);
  latest.scrollIntoView({ block: "nearest" });
}

/** @param {History["entries"][0]} entry */
function entryRow({ time, writes, old, new: value, by, source, instruction }) {
  const button = link(time, clock(time, 6));
  const cells = [button, writes ? "stores" : "reads", writes ? `${old} → ${value}` : value, [by, source, instruction].join("  ")];
  const row = make("tr", {}, ...cells.map((cell) => make("td", {}, cell)));
  row.onclick = ({ target }) => {
    entries.querySelector(".next")?.classList.remove("next");
    row.classList.add("next");
    if (target !== button) button.click();
  };
  return row;
}

/** @param {TimedLine[]} lines */
function drawOrigin(lines) {
  write("history-title", `Origin of ${address}`);
  entries.replaceChildren(...lines.map(({ text, time }) => make("pre", {}, time === null ? text || " " : link(time, text))));
  entries.scrollTop = 0;
}
