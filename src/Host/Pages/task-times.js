// A workload's times as text. They are short, so they are written in milliseconds where that can be read.
import { count } from "boss/page.js";

/** With its unit, and exact to the microsecond. @param {number} time */
export function exactly(time) {
  return `${(time / 1e3).toLocaleString("en", { maximumFractionDigits: 3 })} ms`;
}

/** For a column of a table, with no unit. @param {number | undefined} time */
export function milliseconds(time) {
  return time === undefined ? "–" : count(time / 1e3, 2);
}

/** An instant on an axis that ends at another. @param {number} time @param {number} last */
export function onAxis(time, last) {
  return last < 5e6 ? exactly(time) : `${(time / 1e6).toLocaleString("en", { maximumFractionDigits: 6 })} s`;
}
