// Core beside its source, the registers, the backtrace and the breakpoints.
/** @import { Debugging, Frame } from "./room-types.d.ts" */
import { byId, make, table } from "boss/page.js";
import { commandButton } from "boss/room-console.js";
import { showHistory } from "boss/room-history.js";
import { coalesced, field, fill, glance, send, write } from "boss/room-link.js";

const [kind, where] = [field("mark-kind"), field("mark-place")];

/** The place on show, or "" to follow the next instruction. */
let place = "";
let standing = "";

const refresh = coalesced(async () => {
  /** @type {Debugging | null} */
  const debugging = await glance("core", { at: place }).catch(forgetPlace);
  if (!debugging) return;
  const { counter, arithmetic, index, indicators, backtrace, rows } = debugging;
  write("stop", `${standing}. Next: ${counter}${rows.find(({ row }) => row.isNext && row.place)?.row.place.replace(/^/, ", ") ?? ""}`);
  write("indicators", indicators);
  fill("arithmetic", arithmetic, () => [table(["", "Octal", "Decimal", "Text"], arithmetic.map((formats, i) => [`AR${8 >> i}`, ...formats]))]);
  fill("index", index, () => index.flatMap((value, i) => [make("dt", {}, `X${i + 1}`), make("dd", {}, value)]));
  const focused = byId("words").contains(document.activeElement) ? document.activeElement?.ariaLabel : null;
  fill("backtrace", backtrace, () => backtrace.map(activityItem));
  fill("words", rows, () => rows.map(wordRow));
  if (focused) [...byId("words").querySelectorAll("button")].find((button) => button.ariaLabel === focused)?.focus();
});

byId("look").onsubmit = (event) => {
  event.preventDefault();
  show(field("place").value.trim());
};
kind.onchange = describeKind;
byId("mark").onsubmit = async (event) => {
  event.preventDefault();
  if (!(await send(`${kind.value} ${where.value}`))) where.value = "";
};
describeKind();

/** @param {Frame} frame */
export function showDebugger(frame) {
  standing = frame.running ? "Running" : (frame.stop ?? "Paused");
  fill("breakpoints", frame.breakpoints, (all) =>
    all.length === 0
      ? [make("li", {}, make("p", { className: "note" }, "None yet. Add one here, or click an address."))]
      : all.map(({ number, text }) => make("li", {}, `${number} ${text}`, commandButton(`delete ${number}`, "Delete", { className: "link", ariaLabel: `Delete breakpoint ${number}` }))),
  );
  refresh();
}

/** @param {string} wanted */
function show(wanted) {
  place = field("place").value = wanted;
  refresh();
}

function describeKind() {
  where.required = !kind.value.startsWith("break on");
  const what = kind.value === "watch register" ? "AR8" : "PLACE";
  where.placeholder = where.required ? `${what} [if X1 == 4]` : "With text (optional)";
}

/** Says why a place cannot be shown, and goes back to following the next instruction. @param {Error} error */
function forgetPlace(error) {
  if (!place) throw error;
  [place, standing] = ["", error.message.replace(/\?$/, "")];
  return glance("core");
}

/** @param {Debugging["backtrace"][0]} activity */
function activityItem({ name, standing, places }) {
  const links = places.map(({ address, text }, i) => make("button", { className: "link", onclick: () => show(address) }, `${i === 0 ? "at" : "from"} ${text}`));
  return make("li", {}, make("b", {}, name), `: ${standing}`, ...links);
}

/** @param {Debugging["rows"][0]} entry */
function wordRow({ breakpoint, row }) {
  const toggle = commandButton(breakpoint ? `delete ${breakpoint}` : `break ${row.address}`, row.address, { ariaPressed: String(breakpoint > 0), ariaLabel: `Breakpoint at ${row.address}` });
  const word = make("button", { className: "word", title: "Shows who stored this word", ariaLabel: `History of ${row.address}`, onclick: () => showHistory(row.address) }, row.word);
  const cells = [toggle, word, row.text, row.place.split(":").at(-1) ?? "", make("span", {}, row.code), row.comment.replace(/^\. ?/, "")];
  return make("tr", { className: row.isNext ? "next" : "", title: row.place }, ...cells.map((cell) => make("td", {}, cell)));
}
