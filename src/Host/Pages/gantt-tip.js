// What a Gantt chart says of the point under the pointer.
/** @import { Activation, GanttRow, Stretch } from "./task-types.d.ts" */
import { count } from "boss/page.js";
import { exactly } from "boss/task-times.js";

/**
 * @param {GanttRow[]} rows
 * @param {GanttRow} row
 * @param {number} time
 * @param {number} reach How far from a mark still counts as on it.
 */
export function tipFor(rows, row, time, reach) {
  const isNow = (/** @type {Stretch} */ { start, end }) => start <= time && time < end;
  const bar = row.bars.find(isNow);
  if (!bar) {
    const isNear = (/** @type {number | null} */ mark) => mark !== null && Math.abs(mark - time) <= reach;
    const near = row.activations.filter(({ arrival, deadline }) => isNear(arrival) || isNear(deadline));
    return [`${row.name} at ${exactly(Math.round(time))}`, ...near.slice(0, 2).flatMap(storyOf)].join("\n");
  }

  const lines = [`${row.name}: ${bar.story}`, `for ${exactly(bar.end - bar.start)} from ${exactly(bar.start)}`];
  const held = row.holds.filter(isNow).map(({ lock }) => lock);
  if (held.length > 0) lines.push(`It holds ${held.join(", ")}.`);
  const runner = rows.find(({ bars }) => bars.find(isNow)?.state === "running");
  if (runner && runner !== row) lines.push(`${runner.name} has the processor.`);

  // A task's activations are served in order, so the one in hand is the first that has not finished.
  const inHand = row.activations.find(({ arrival, finish }) => arrival <= time && (finish ?? Infinity) > time);
  return [...lines, ...(inHand ? storyOf(inHand) : [])].join("\n");
}

/** @param {Activation} activation */
function storyOf({ number, arrival, deadline, finish, missed }) {
  const response = finish === null ? "" : `, and finished ${exactly(finish - arrival)} later`;
  const lines = [`Activation ${count(number)} arrived at ${exactly(arrival)}${response}.`];
  if (deadline === null) return lines;
  if (!missed) return [...lines, `Its deadline is at ${exactly(deadline)}.`];
  const lateness = finish === null ? "" : ` by ${exactly(finish - deadline)}`;
  return [...lines, `It missed its deadline at ${exactly(deadline)}${lateness}.`];
}
