/** @import { SweepData } from "./types.d.ts" */
import { dot, line, plot, ruleX } from "boss/libraries.js";
import { series } from "boss/colours.js";
import { byId, count, embeddedData, make, swatch } from "boss/page.js";

/** @type {SweepData} */
const sweep = await embeddedData();
const { keys, combinations } = sweep;

// The first key goes along each plot, and the others tell the series apart.
const along = [...new Set(combinations.map(({ values }) => values[0] ?? "as it is"))];
const seriesOf = (/** @type {string[]} */ values) => values.slice(1).map((value, i) => `${keys[i + 1]} = ${value}`).join(", ");
const groups = [...new Set(combinations.map(({ values }) => seriesOf(values)))];
const isOrdered = along.every((value) => /^[0-9.]+ ?[a-z]*$/.test(value));
const failed = combinations.reduce((sum, combination) => sum + combination.failed, 0);
const seeds = combinations[0].runs;

byId("title").textContent = sweep.scenario;
const facts = { Varied: keys.join(", ") || "nothing", Combinations: count(combinations.length), Seeds: count(seeds), "Failed runs": count(failed) };
byId("facts").append(...Object.entries(facts).map(([name, value]) => make("div", {}, make("dt", {}, name), make("dd", {}, value))));
if (groups.length > 1) byId("legend").append(...groups.map((group, i) => swatch(series[i % series.length], group)));
byId("method").textContent =
  (seeds > 1 ? `Each point is the mean over ${seeds} seeds, with its 95% confidence interval (Student's t).` : "Each point is one run. For confidence intervals, add --seeds N and some jitter.") +
  (failed > 0 ? " Runs that failed are left out; sweep.csv says why each did." : "");

sweep.measures.forEach((measure, column) => {
  const estimates = combinations.filter(({ estimates }) => estimates[column].length > 0).map(({ values, estimates }) => {
    const [mean, margin] = estimates[column];
    const group = groups.indexOf(seriesOf(values));
    const x = along.indexOf(values[0] ?? along[0]) + (isOrdered ? 0 : (0.5 * (group + 0.5)) / groups.length - 0.25);
    return { x, mean, margin, group, colour: series[group % series.length], title: `${values.join(", ")}: ${figure(mean)} ± ${figure(margin)}` };
  });
  if (estimates.length === 0) return;
  if (estimates.every(({ mean, margin }) => mean === estimates[0].mean && margin === 0)) {
    byId("unchanged").append(make("p", {}, `${measure}: `, make("b", {}, figure(estimates[0].mean))));
    return;
  }

  const every = Math.ceil(along.length / 8);
  const chart = plot({
    width: 390,
    height: 210,
    marginLeft: 52,
    marginBottom: 40,
    style: { fontSize: "11px" },
    x: { domain: [-0.5, along.length - 0.5], ticks: along.map((_, i) => i).filter((i) => i % every === 0), tickFormat: (/** @type {number} */ i) => along[i], label: keys[0] ?? null, labelAnchor: "center", labelArrow: false },
    y: { grid: true, nice: true, ticks: 4, label: null, insetTop: 6, insetBottom: 6 },
    color: { type: "identity" },
    marks: [
      isOrdered ? line(estimates, { x: "x", y: "mean", z: "group", stroke: "colour", strokeOpacity: 0.4 }) : null,
      ruleX(estimates, { x: "x", y1: (each) => each.mean - each.margin, y2: (each) => each.mean + each.margin, stroke: "colour", strokeWidth: 1.5, marker: "tick" }),
      dot(estimates, { x: "x", y: "mean", fill: "colour", r: 4, title: "title" }),
    ],
  });
  byId("plots").append(make("figure", {}, make("figcaption", {}, measure), chart));
});
byId("unchanged-section").hidden = byId("unchanged").childElementCount === 0;

/** @param {number} value */
function figure(value) {
  return value.toLocaleString("en", { maximumSignificantDigits: 5 });
}
