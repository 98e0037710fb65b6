// The Gantt charts of a sweep that has no number to plot against, and the tasks' figures.
/** @import { SweptWorkload } from "./task-types.d.ts" */
/** @import { SweepData } from "./types.d.ts" */
import { Gantt } from "boss/gantt.js";
import { byId, count, make, table } from "boss/page.js";
import { estimateOf, written } from "boss/sweep-measures.js";
import { onAxis } from "boss/task-times.js";

/** @param {SweepData} sweep @param {SweptWorkload} workload */
export function showGantts(sweep, { tasks, charts }) {
  byId("responses").hidden = false;
  byId("figures").append(figures(sweep, tasks));
  if (charts.length === 0) return;

  // A chart that stopped sooner than the others would look idle, so all end with the shortest of a run that went well.
  const ends = charts.filter(({ message }) => !message).map(({ gantt }) => gantt.to);
  const end = Math.min(...ends);
  const panels = charts.map(({ values, message, gantt }) => ({
    heading: make("h3", {}, nameOf(sweep, values), make("span", { className: "missed" }, message)),
    gantt: { ...gantt, to: Math.min(gantt.to, end) },
  }));
  const section = byId("gantt");
  section.hidden = false;
  const chart = new Gantt(section, "The same tasks under each rule", panels);
  const notes = [];
  if (chart.extent.end >= end) {
    const known = onAxis(1e3 * Math.round(end / 1e3), end);
    notes.push(`These charts have the first ${known}. A run's own report can show more.`);
  }
  if (sweep.combinations[0].runs > 1) notes.push("They are of the first seed.");
  if (charts.length < sweep.combinations.length) {
    notes.push(`Only ${count(charts.length)} of the ${count(sweep.combinations.length)} combinations are drawn.`);
  }
  section.append(make("p", { className: "note" }, notes.join(" ")));
}

/** @param {SweepData} sweep @param {string[]} values */
function nameOf({ keys }, values) {
  return values.map((value, i) => `${keys[i]} = ${value}`).join(", ") || "as it is";
}

/** @param {SweepData} sweep @param {string[]} tasks */
function figures(sweep, tasks) {
  const measures = ["meanMs", "p99Ms", "worstMs", "misses"];
  const rows = tasks.flatMap((task) =>
    sweep.combinations.map((combination, i) => [
      i === 0 ? make("strong", {}, task) : "",
      combination.values.join(", "),
      ...measures.map((measure) => written(estimateOf(sweep, combination, task, measure), measure)),
    ]),
  );
  return table(["Task", sweep.keys.join(", "), ">Mean", ">99%", ">Worst", ">Missed"], rows);
}
