// What every page needs: its data, its elements, and numbers as text. Text only ever goes in as text.

/** The data that came with the page. */
export async function embeddedData() {
  const bytes = Uint8Array.from(atob(byId("data").textContent ?? ""), (character) => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

/** @param {string} id */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no element '${id}'.`);
  return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {...(Node | string)} children
 */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * @param {string[]} head A title that starts with > is that of a column of numbers.
 * @param {(Node | string)[][]} rows
 */
export function table(head, rows) {
  const alignment = head.map((title) => (title.startsWith(">") ? "number" : ""));
  return make(
    "table",
    {},
    make("thead", {}, make("tr", {}, ...head.map((title, i) => make("th", { className: alignment[i], scope: "col" }, title.replace(/^>/, ""))))),
    make("tbody", {}, ...rows.map((row) => make("tr", {}, ...row.map((cell, i) => make("td", { className: alignment[i] }, cell))))),
  );
}

/** @param {string} colour @param {string} text */
export function swatch(colour, text) {
  const square = make("i");
  square.style.background = colour;
  return make("span", { className: "swatch" }, square, text);
}

/** @param {number} value */
export function count(value, digits = 0) {
  return value.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });
}

/** @param {number} share */
export function percent(share) {
  return `${count(100 * share, 1)}%`;
}

/** An instant, with so many digits of a second. @param {number} time */
export function clock(time, digits = 3) {
  const whole = Math.floor(Math.max(0, time) / 1e6);
  const pad = (/** @type {number} */ value, width = 2) => String(value).padStart(width, "0");
  const fraction = digits > 0 ? `.${pad(Math.floor(Math.max(0, time) - whole * 1e6), 6).slice(0, digits)}` : "";
  return `${Math.floor(whole / 3600)}:${pad(Math.floor(whole / 60) % 60)}:${pad(whole % 60)}${fraction}`;
}

/** A span of time in the unit that suits it. @param {number} time */
export function span(time) {
  /** @type {[number, string]} */
  const [unit, name] = time < 1e3 ? [1, "µs"] : time < 1e6 ? [1e3, "ms"] : time < 120e6 ? [1e6, "s"] : time < 7200e6 ? [60e6, "min"] : [3600e6, "h"];
  return `${count(time / unit, unit === 1 ? 0 : 1)} ${name}`;
}

/** Round instants for an axis, and how to write them. @param {number} from @param {number} to @param {number} most */
export function timeTicks(from, to, most) {
  const fractions = [1, 10, 100, 1e3, 1e4, 1e5].flatMap((power) => [power, 2 * power, 5 * power]);
  const seconds = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 18e3, 36e3, 18e4, 36e4, 18e5].map((value) => value * 1e6);
  const step = [...fractions, ...seconds].find((size) => (to - from) / size <= most) ?? 36e11;
  const digits = Math.max(0, 6 - Math.floor(Math.log10(step)));
  const first = Math.ceil(from / step);
  const ticks = Array.from({ length: Math.max(0, Math.floor(to / step) - first + 1) }, (_, i) => (first + i) * step);
  return { ticks, format: (/** @type {number} */ time) => clock(time, digits) };
}
