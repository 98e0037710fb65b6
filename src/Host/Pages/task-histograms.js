// The distribution of one task's response times.
/** @import { TaskFigures } from "./task-types.d.ts" */
import { plot, rect, ruleX, ruleY, text } from "boss/libraries.js";
import { faint, trouble } from "boss/colours.js";
import { stateColours } from "boss/gantt-painter.js";
import { count, make, percent } from "boss/page.js";
import { exactly } from "boss/task-times.js";

/** A bar lower than this share of the tallest is raised to it, so that it can be seen, and is drawn pale. */
const lowest = 0.02;

/** @param {TaskFigures} task */
export function histogram(task) {
  const missed = task.misses > 0 ? `, ${count(task.misses)} missed` : "";
  const caption = make("figcaption", {}, make("strong", {}, task.name), ` ${count(task.count)} finished${missed}`);
  return make("figure", {}, caption, task.count > 0 ? chart(task) : "");
}

/** @param {TaskFigures} task */
function chart(task) {
  const width = task.binWidth / 1e3;
  const deadlines = task.deadline === undefined ? [] : [task.deadline / 1e3];
  const end = task.inTime.length * width;
  const isDeadlineLeft = deadlines[0] < end / 2;
  return plot({
    width: 400,
    height: 170,
    marginTop: 22,
    marginBottom: 36,
    marginLeft: 44,
    style: { fontSize: "11px" },
    x: { domain: [0, end], ticks: 6, label: "Response time (ms)", labelAnchor: "center", labelArrow: false },
    y: { grid: true, ticks: 3, tickSize: 0, tickFormat: (share) => `${+(100 * share).toFixed(1)}%`, label: null },
    color: { type: "identity" },
    opacity: { type: "identity" },
    marks: [
      rect(barsOf(task), {
        x1: "from",
        x2: "to",
        y1: 0,
        y2: "top",
        fill: "colour",
        fillOpacity: "opacity",
        title: "title",
      }),
      ruleY([0], { stroke: faint }),
      ruleX(deadlines, { stroke: trouble, strokeDasharray: "4 3" }),
      text(deadlines, {
        x: (deadline) => deadline,
        text: (deadline) => `deadline ${exactly(1e3 * deadline)}`,
        frameAnchor: "top",
        textAnchor: isDeadlineLeft ? "start" : "end",
        dy: -14,
        fill: trouble,
      }),
    ],
  });
}

/** A bin that the deadline falls in is cut in two there. @param {TaskFigures} task */
function barsOf({ inTime, late, binWidth, deadline = Infinity, count: all }) {
  const tallest = Math.max(...inTime, ...late);
  const bar = (/** @type {number} */ from, /** @type {number} */ to, /** @type {number} */ responses) => ({
    from: from / 1e3,
    to: to / 1e3,
    opacity: responses < lowest * tallest ? 0.45 : 1,
    top: Math.max(responses, lowest * tallest) / all,
    colour: from < deadline ? stateColours.running : trouble,
    title: `${exactly(from)} to ${exactly(to)}: ${count(responses)} (${percent(responses / all)})`,
  });
  return inTime.flatMap((_, bin) => {
    const [from, to] = [bin * binWidth, (bin + 1) * binWidth];
    return [
      ...(inTime[bin] > 0 ? [bar(from, Math.min(to, deadline), inTime[bin])] : []),
      ...(late[bin] > 0 ? [bar(Math.max(from, deadline), to, late[bin])] : []),
    ];
  });
}
