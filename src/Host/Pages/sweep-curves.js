// Response time against the load, or another number, with a curve for each policy.
/** @import { SweptWorkload } from "./task-types.d.ts" */
/** @import { SweepData } from "./types.d.ts" */
/** @typedef {NonNullable<SweptWorkload["axis"]>} Axis */
/** @typedef {ReturnType<typeof curvesOf>} Curves */
import { dot, line, plot, ruleX } from "boss/libraries.js";
import { series } from "boss/colours.js";
import { byId, make, swatch, table } from "boss/page.js";
import { estimateOf, written } from "boss/sweep-measures.js";

/** @type {Record<string, { choice: string, axis: string }>} */
const measures = {
  meanMs: { choice: "mean", axis: "Mean response time (ms)" },
  p99Ms: { choice: "99%", axis: "99th percentile of response times (ms)" },
  worstMs: { choice: "worst", axis: "Worst response time (ms)" },
  misses: { choice: "misses", axis: "Missed deadlines" },
};

/** Two policies often give one curve, so each has dashes and a size of dot that let the others show through. */
const dashes = ["none", "9 4", "2 4", "12 4 2 4"];
const radii = [6, 4.5, 3, 2];

/** @param {SweepData} sweep @param {string[]} tasks @param {Axis} axis */
export function showCurves(sweep, tasks, axis) {
  const task = /** @type {HTMLSelectElement} */ (byId("task"));
  const measure = /** @type {HTMLSelectElement} */ (byId("measure"));
  const logarithmic = /** @type {HTMLInputElement} */ (byId("logarithmic"));
  const key = sweep.keys[axis.key];
  const others = sweep.keys.toSpliced(axis.key, 1).join(", ");
  byId("curves").hidden = false;
  byId("curves-title").textContent = `Response time against ${key}${others ? `, for each ${others}` : ""}`;
  if (tasks.length > 1) task.append(new Option("all together", ""));
  task.append(...tasks.map((name) => new Option(name, name)));
  measure.append(...Object.entries(measures).map(([name, { choice }]) => new Option(choice, name)));

  const draw = () => {
    // A percentile is known only for each task by itself.
    const percentile = measure.options[1];
    percentile.disabled = task.value === "";
    if (percentile.disabled && percentile.selected) measure.value = "meanMs";
    logarithmic.disabled = measure.value === "misses";
    const curves = curvesOf(sweep, axis, task.value, measure.value);
    const across = axis.isTime ? `${key} (ms)` : key;
    const isLog = logarithmic.checked && !logarithmic.disabled;
    byId("curves-legend").replaceChildren(...(others ? curves.map(({ colour, name }) => swatch(colour, name)) : []));
    byId("curves-plot").replaceChildren(chart(curves, across, measures[measure.value].axis, isLog));
    byId("curves-table").replaceChildren(figures(curves, key, measures[measure.value].choice));
  };
  for (const control of [task, measure, logarithmic]) control.onchange = draw;
  draw();
}

/** @param {SweepData} sweep @param {Axis} axis @param {string} task @param {string} measure */
function curvesOf(sweep, axis, task, measure) {
  const points = sweep.combinations.map((combination) => {
    const value = combination.values[axis.key];
    const estimate = estimateOf(sweep, combination, task, measure);
    return {
      curve: combination.values.toSpliced(axis.key, 1).join(", "),
      value,
      x: axis.positions[axis.values.indexOf(value)],
      mean: estimate?.mean ?? NaN,
      margin: estimate?.margin ?? 0,
      text: combination.failed === combination.runs ? "failed" : written(estimate, measure),
    };
  });
  return [...new Set(points.map(({ curve }) => curve))].map((name, i) => ({
    name,
    colour: series[i % series.length],
    points: points.filter(({ curve }) => curve === name).sort((a, b) => a.x - b.x),
  }));
}

/** @param {Curves} curves @param {string} across @param {string} up @param {boolean} isLog */
function chart(curves, across, up, isLog) {
  const highest = Math.max(0, ...curves.flatMap(({ points }) => points.map(({ mean }) => mean || 0)));
  /** @type {import("@observablehq/plot").ScaleOptions} */
  const scale = isLog ? { type: "log" } : highest > 0 ? { zero: true, nice: true } : { domain: [0, 1], ticks: 1 };
  return plot({
    width: 760,
    height: 420,
    marginLeft: 60,
    marginTop: 34,
    marginBottom: 44,
    style: { fontSize: "12px" },
    x: { label: across, labelAnchor: "center", labelArrow: false, inset: 12, grid: true },
    y: { ...scale, label: up, labelArrow: false, grid: true, tickFormat: isLog ? "," : undefined },
    marks: curves.flatMap(({ name, colour, points }, i) => [
      line(points, { x: "x", y: "mean", stroke: colour, strokeWidth: 2, strokeDasharray: dashes[i % dashes.length] }),
      ruleX(points.filter(({ margin }) => margin > 0), {
        x: "x",
        y1: ({ mean, margin }) => Math.max(mean - margin, isLog ? mean / 10 : 0),
        y2: ({ mean, margin }) => mean + margin,
        stroke: colour,
        // An interval that reaches 0 has no lower end on a logarithmic scale.
        markerStart: isLog ? "none" : "tick",
        markerEnd: "tick",
      }),
      dot(points, {
        x: "x",
        y: "mean",
        r: radii[Math.min(i, radii.length - 1)],
        fill: colour,
        title: ({ value, text }) => `${name} at ${value}: ${text}`,
      }),
    ]),
  });
}

/** @param {Curves} curves @param {string} key @param {string} measure */
function figures(curves, key, measure) {
  const rows = curves[0].points.map(({ value }, i) => [
    make("span", {}, value),
    ...curves.map(({ points }) => points[i].text),
  ]);
  return table([key, ...curves.map(({ name }) => `>${name || measure}`)], rows);
}
