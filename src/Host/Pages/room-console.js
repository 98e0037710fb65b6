// The keys, the typewriter, the line of entry, the replies and the hint.
/** @import { Frame, TypedLine } from "./room-types.d.ts" */
import { byId, clock, make } from "boss/page.js";
import { field, fill, link, send, write } from "boss/room-link.js";

const purposes = {
  CLEAR: "Halts the processor, and clears its registers",
  REWIND: "Rewinds the system tape",
  LOAD: "Reads the next block of the system tape into core",
  RUN: "Starts a halted processor",
  STOP: "Stops the program, until you type GO",
  REQUEST: "Opens the keyboard",
  RELEASE: "Ends a message",
};
const mostReplies = 4;

/** A reply of more lines than this is a table, which needs more width than the console has. */
const longestReply = 2;

const input = field("line");
const keys = Object.entries(purposes).map(([name, title]) => commandButton(`press ${name}`, name, { className: name, title }));

/** @type {string[]} */
const history = [];
let recalled = 0;

/** How many notices there had been at the last frame, and when the last line was sent. Older ones are not shown. */
let [said, saidBefore] = [0, 0];

/** The tables up to this notice have been closed. Those from before the page was loaded count as closed. */
let closedAt = NaN;

/** @type {Frame["notices"]} */
let notices = [];

/** What the server could not say itself. @type {Frame["notices"]} */
let troubles = [];

byId("keys").append(...keys);
byId("entry").onsubmit = (event) => {
  event.preventDefault();
  enter(input.value);
  input.value = "";
};
input.onkeydown = (event) => {
  if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
  event.preventDefault();
  recalled = Math.max(0, Math.min(history.length, recalled + (event.key === "ArrowUp" ? -1 : 1)));
  input.value = history[recalled] ?? "";
};

// An input would join pasted lines into one.
input.onpaste = (event) => {
  const pasted = event.clipboardData?.getData("text") ?? "";
  if (!/[\r\n]/.test(pasted)) return;
  event.preventDefault();
  const lines = (input.value.slice(0, input.selectionStart ?? 0) + pasted + input.value.slice(input.selectionEnd ?? 0)).split(/\r\n?|\n/);
  input.value = lines.pop() ?? "";
  lines.forEach(enter);
};
link.addEventListener("sent", () => ([saidBefore, troubles] = [said, []]));
byId("spread-close").onclick = closeTable;
document.addEventListener("keydown", ({ key }) => key === "Escape" && !byId("spread").hidden && closeTable());
link.addEventListener("trouble", (event) => {
  troubles = [{ text: /** @type {CustomEvent<string>} */ (event).detail, isError: true }];
  showReplies();
});

/** @param {Frame} frame */
export function showConsole(frame) {
  const { lamps, hint, noticesSaid } = frame;
  for (const [name, lit] of Object.entries({ ...lamps, running: !lamps.halted })) byId(`lamp-${name}`).classList.toggle("lit", lit);
  if (noticesSaid < said) saidBefore = closedAt = 0;
  if (Number.isNaN(closedAt)) closedAt = noticesSaid;
  said = noticesSaid;
  notices = frame.notices.slice(Math.max(0, frame.notices.length - Math.min(mostReplies, said - saidBefore)));

  const platen = byId("platen");
  const atEnd = platen.scrollHeight - platen.scrollTop - platen.clientHeight < 40;
  showReplies();
  write("hint", hint.text);
  const hadFocus = byId("hint-lines").contains(document.activeElement);
  fill("hint-lines", hint.lines, (lines) => lines.map((line) => commandButton(line, line)));
  if (hadFocus && document.activeElement === document.body) input.focus();
  for (const key of keys) key.classList.toggle("next", hint.lines[0]?.split(" ", 2).join(" ") === key.dataset.line);

  fill("typed", frame.typed, (lines) => lines.map((line) => make("li", {}, ...typedLine(line))));
  fill("partial", [frame.partial.text, frame.partial.byOperator], () => [make("time"), typedLine(frame.partial)[1]]);
  if (atEnd) platen.scrollTop = platen.scrollHeight;
}

/** A button that sends a line. @param {string} line @param {string} text @param {Partial<HTMLButtonElement>} properties */
export function commandButton(line, text, properties = {}) {
  const button = make("button", properties, text);
  button.dataset.line = line;
  return button;
}

function closeTable() {
  closedAt = said;
  showReplies();
  input.focus();
}

function showReplies() {
  const isTable = (/** @type {Frame["notices"][0]} */ { text, isError }) => !isError && text.split("\n").length > longestReply;
  const table = notices.findLast((notice, i) => isTable(notice) && said - notices.length + i >= closedAt);
  byId("spread").hidden = !table;
  write("spread-text", table?.text ?? "");
  const replies = [...notices.filter((notice) => !isTable(notice)), ...troubles];
  byId("replies").hidden = replies.length === 0;
  fill("replies", replies, () => replies.map(({ text, isError }) => make("p", { className: isError ? "error" : "" }, text)));
}

/** @param {TypedLine} line */
function typedLine({ time, text, byOperator }) {
  return [make("time", {}, clock(time, 0)), make("span", { className: byOperator ? "operator" : "" }, text)];
}

/** @param {string} line */
function enter(line) {
  if (!line.trim()) return;
  if (history.at(-1) !== line) history.push(line);
  recalled = history.length;
  send(line);
}
