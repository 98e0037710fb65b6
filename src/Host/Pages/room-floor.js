// The tape drives, the reader, the punch, the printer, the tape queues and the map of core.
/** @import { Drive, Frame } from "./room-types.d.ts" */
import { accountColours, supervisor } from "boss/colours.js";
import { byId, count, make, span, swatch } from "boss/page.js";
import { complain, field, fill, pickFile, send, write } from "boss/room-link.js";

/** A reel keeps turning this long after its last block, in milliseconds. */
const coasting = 350;

const dialog = /** @type {HTMLDialogElement} */ (byId("drive-dialog"));
const drives = Array.from({ length: 16 }, (_, unit) => makeDrive(unit));
let [chosenUnit, largestUpload] = ["", Infinity];

byId("drives").append(...drives.map(({ button }) => button));
byId("load").onclick = () => pickFile((file) => bring(file));
dialog.onclose = () => {
  const [choice, ring] = [dialog.returnValue, field("ring").checked];
  if (choice === "file") pickFile((file) => bring(file, chosenUnit, ring));
  else if (choice === "asked") send(byId("asked").title);
  else if (choice === "blank") send(`mount ${chosenUnit} blank${ring ? "" : " protected"}`);
  else if (choice) send(`${choice} ${chosenUnit}`);
};

/** Mounts a file on a drive or, with no unit, puts it in the hopper. @param {File} file @param {string | null} [unit] */
export function bring(file, unit, ring = true) {
  const plain = new File([file], file.name.replace(/[^\p{L}\p{N}.-]+/gu, "_"));
  if (file.size > largestUpload) complain(`${file.name} is larger than the limit of ${largestUpload / 2 ** 20} MB`);
  else if (unit) send(`mount ${unit} "${plain.name}"${ring ? "" : " protected"}`, plain);
  else if (/\.tap$/i.test(file.name)) complain(`${file.name} is a reel: drop it on a tape drive`);
  else send(`load "${plain.name}"`, plain);
}

/** @param {Frame} frame */
export function showFloor(frame) {
  const { reader, punch, printer, hopper } = frame;
  largestUpload = frame.largestUpload;
  frame.drives.forEach((drive, unit) => showDrive(drives[unit], drive, frame.running));
  for (const [name, device, what] of /** @type {const} */ ([["reader", reader, "read"], ["punch", punch, "punched"], ["printer", printer, "lines"]])) {
    write(`${name}-count`, device.stopped ? "has a fault" : `${count(device.count)} ${what}`);
    byId(name).classList.toggle("busy", device.busy);
    byId(name).classList.toggle("stopped", device.stopped);
    byId(`${name}-ready`).hidden = !device.stopped;
  }

  write("hopper", hopper === 0 ? "Hopper empty" : `${count(hopper)} in the hopper`);
  write("drop-note", `Or drop a deck here, or a reel on a drive (up to ${largestUpload / 2 ** 20} MB).`);
  byId("stack").style.height = `${Math.min(100, 4 * Math.sqrt(hopper))}%`;
  fill("card", frame.card, (card) => (card ? [make("span", { title: card.text }, card.text || " "), holes(card.columns)] : ["The last card punched shows here."]));
  byId("card").classList.toggle("none", !frame.card);
  fill("listing", frame.printed, (lines) => (lines.length > 0 ? [lines.join("\n").replaceAll("\f", `${"╌".repeat(128)}\n`)] : []), byId("listing"));
  showQueues(frame);
  showCore(frame);
}

/** @param {number[]} columns */
function holes(columns) {
  const [rows, across, down] = [12, 6, 10];
  const canvas = make("canvas", { width: across * columns.length, height: down * rows, ariaHidden: "true" });
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  for (const [column, punched] of columns.entries()) {
    for (let row = 0; row < rows; row++) {
      const isHole = (punched >> (rows - 1 - row)) & 1;
      pen.fillStyle = isHole ? "#1f2933" : "#dcc995";
      if (isHole || row >= 2) pen.fillRect(across * column + 1, down * row + (isHole ? 1 : 3), isHole ? 4 : 3, isHole ? 8 : 4);
    }
  }

  return canvas;
}

/** @param {number} unit */
function makeDrive(unit) {
  const [label, state] = [make("span", { className: "label" }), make("span", { className: "state" })];
  const reels = [make("i", { className: "reel" }), make("i", { className: "reel" })];
  const button = make("button", { className: "drive" }, make("b", {}, String(unit)), label, make("span", { className: "reels" }, ...reels), state);
  button.dataset.unit = String(unit);
  button.onclick = () => {
    [chosenUnit, dialog.returnValue] = [String(unit), ""];
    write("drive-title", `Tape drive ${unit}`);
    write("drive-facts", button.title);
    Object.assign(byId("asked"), { hidden: !button.dataset.asked, title: button.dataset.asked });
    dialog.showModal();
  };
  return { unit, button, label, state, reels, blocks: -1, stopping: 0 };
}

/** @param {ReturnType<typeof makeDrive>} view @param {Drive} drive @param {boolean} running */
function showDrive(view, { mounted, ring, label, feet, length, blocks, rewinding, stopped, request }, running) {
  const { button } = view;
  const position = feet === 0 ? "at load point" : `${count(feet, 1)} ft`;
  view.label.textContent = label;
  view.state.textContent = request?.text ?? (stopped ? "fault" : !mounted ? "no reel" : rewinding ? "rewinding" : position);
  const facts = mounted ? `Reel: ${label}, ${ring ? "with" : "without"} a write ring, ${position}. Blocks read and written: ${count(blocks)}.` : "No reel is mounted.";
  button.title = `${facts}${request ? ` BOSS asks: ${request.text}.` : ""}${stopped ? " It has a fault." : ""}`;
  button.dataset.asked = request?.line ?? "";
  button.ariaLabel = `Tape drive ${view.unit}. ${button.title}`;
  for (const [name, on] of Object.entries({ empty: !mounted, blank: label === "blank", asked: !!request, stopped, rewinding })) button.classList.toggle(name, on);

  // A pack of tape grows with the root of its length.
  [1 - feet / length, feet / length].forEach((share, i) => view.reels[i].style.setProperty("--pack", `${Math.sqrt(0.14 + 0.6 * Math.max(0, share)) * 100}%`));
  if (running && (rewinding || (view.blocks >= 0 && blocks !== view.blocks))) {
    button.classList.add("moving");
    clearTimeout(view.stopping);
    view.stopping = setTimeout(() => button.classList.remove("moving"), coasting);
  }

  view.blocks = blocks;
}

/** @param {Frame} frame */
function showQueues({ queues, accounts }) {
  const colours = accountColours(accounts);
  const row = (/** @type {Frame["queues"][0][0]} */ { place, account, unit, waited }) => {
    const name = accounts[account].kind === "supervisor" ? "BOSS" : accounts[account].name;
    return make("p", { title: `${place}, for ${span(waited)}` }, swatch(colours[account], `${name} · ${unit}`), make("span", {}, place.replace(" request", "").replace(/class \d+ demand/, "demand")));
  };
  fill("queues", queues, () => queues.map((queue, i) => make("div", {}, make("h3", {}, ["Read", "Write"][i]), ...(queue.length > 0 ? queue.map(row) : [make("p", {}, make("span", {}, "none waiting"))]))));
}

/** @param {Frame} frame */
function showCore({ core, accounts }) {
  const colours = accountColours(accounts);
  const octal = (/** @type {number} */ address) => address.toString(8).padStart(5, "0");
  const parts = [{ name: "BOSS III", first: 0, size: core.executive, colour: supervisor }, ...core.programs.map((program) => ({ ...program, colour: colours[program.account] }))]
    .filter(({ size }) => size > 0)
    .sort((a, b) => a.first - b.first);
  const bar = (/** @type {number} */ first, /** @type {Partial<CSSStyleDeclaration>} */ style, className = "") => {
    const element = make("i", { className });
    Object.assign(element.style, { left: `${(100 * first) / core.size}%`, ...style });
    return element;
  };
  byId("core").ariaLabel = `A map of ${count(core.size)} words`;
  fill("core", core, () => [...parts.map(({ first, size, colour }) => bar(first, { width: `${(100 * size) / core.size}%`, background: colour })), bar(Math.min(core.counter, core.size), {}, "counter")]);
  fill("residents", parts, () => (parts.length > 0 ? parts.map(({ name, first, size, colour }) => swatch(colour, `${name} ${octal(first)}–${octal(first + size - 1)}`)) : ["Nothing has been loaded yet."]));
  write("counter", `next ${octal(core.counter)}`);
}
