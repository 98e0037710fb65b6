/** @import { SweepData } from "./types.d.ts" */
import { dot, line, plot, ruleX, text } from "boss/libraries.js";
import { series } from "boss/colours.js";
import { byId, count, embeddedData, make, swatch } from "boss/page.js";
import { showCurves } from "boss/sweep-curves.js";
import { showGantts } from "boss/sweep-gantts.js";

/** @type {SweepData} */
const sweep = await embeddedData();
const { keys, combinations } = sweep;

// One key goes along each plot, and the others tell the series apart.
const axisKey = sweep.workload?.axis?.key ?? 0;
const along = [...new Set(combinations.map(({ values }) => values[axisKey] ?? "as it is"))];
const seriesOf = (/** @type {string[]} */ values) =>
  values.map((value, i) => `${keys[i]} = ${value}`).toSpliced(axisKey, 1).join(", ");
const groups = [...new Set(combinations.map(({ values }) => seriesOf(values)))];
const isOrdered = along.every((value) => /^[0-9.]+ ?[a-z]*$/.test(value));
const failed = combinations.reduce((sum, combination) => sum + combination.failed, 0);
const seeds = combinations[0].runs;

byId("title").textContent = sweep.scenario;
const facts = { Varied: keys.join(", ") || "nothing", Combinations: count(combinations.length), Seeds: count(seeds), "Failed runs": count(failed) };
byId("facts").append(...Object.entries(facts).map(([name, value]) => make("div", {}, make("dt", {}, name), make("dd", {}, value))));
byId("legend").hidden = groups.length === 1;
byId("legend").append(...groups.map((group, i) => swatch(series[i % series.length], group)));
byId("method").textContent =
  (seeds > 1 ? `Each point is the mean over ${seeds} seeds, with its 95% confidence interval (Student's t).` : "Each point is one run. For confidence intervals, add --seeds N" + (sweep.workload ? "." : " and some jitter.")) +
  (failed > 0 ? " Runs that failed are left out; sweep.csv says why each did." : "");

if (sweep.workload?.axis) showCurves(sweep, sweep.workload.tasks, sweep.workload.axis);
else if (sweep.workload) showGantts(sweep, sweep.workload);

/** @type {Record<string, string>} */
const titles = {
  simulatedSeconds: "Length of the run, in simulated seconds",
  principal: "Principal program's share of the processor",
  symbiont: "Symbionts' share of the processor",
  task: "Tasks' share of the processor",
  supervisor: "Supervisor's share of the processor",
  hardware: "Channels' share of the processor",
  idle: "Idle share of the processor",
  count: "cards or lines",
  perMinute: "cards or lines a minute",
  missedCycles: "missed cycles",
  meanQueue: "mean length of the queue",
  served: "requests served",
  medianWaitMs: "median wait, in ms",
  p99WaitMs: "99th percentile of waits, in ms",
  worstWaitMs: "worst wait, in ms",
};

/** Under a workload, a share or a length of queue below this comes of booting and loading. */
const trifle = 0.02;

/** @type {[string, RegExp][]} */
const topics = [["Time and the processor, from the boot to the end", /^(simulatedSeconds|share\.)/], ["Peripherals", /^(reader|punch|printer)\./], ["Tape", /^(read|write)\./]];
for (const [topic, pattern] of topics) {
  const plots = make("div", { className: "plots" });
  for (const measure of sweep.measures.filter((name) => pattern.test(name))) {
    const estimates = estimatesOf(measure);
    if (estimates.length === 0 || (sweep.workload && estimates.every(({ mean }) => mean < trifle))) continue;
    if (estimates.every(({ mean, margin }) => mean === estimates[0].mean && margin === 0)) byId("unchanged").append(make("p", {}, `${measure}: `, make("b", {}, figure(estimates[0].mean))));
    else plots.append(make("figure", {}, make("figcaption", {}, titleOf(measure), make("small", {}, measure)), chart(estimates, measure.startsWith("share."))));
  }

  if (plots.childElementCount > 0) byId("unchanged-section").before(make("section", { className: "wide" }, make("h2", {}, topic), plots));
}
byId("unchanged-section").hidden = byId("unchanged").childElementCount === 0;

/** @param {string} measure */
function estimatesOf(measure) {
  const column = sweep.measures.indexOf(measure);
  return combinations.filter(({ estimates }) => estimates[column].length > 0).map(({ values, estimates }) => {
    const [mean, margin] = estimates[column];
    const group = groups.indexOf(seriesOf(values));
    const x = along.indexOf(values[axisKey] ?? along[0]) + (isOrdered ? 0 : (0.7 * (group + 0.5)) / groups.length - 0.35);
    return { x, mean, margin, group, colour: series[group % series.length], title: `${values.join(", ")}: ${figure(mean)} ± ${figure(margin)}` };
  });
}

/** A column of sweep.csv in words. @param {string} measure */
function titleOf(measure) {
  const parts = measure.split(".");
  const what = titles[parts.pop() ?? ""] ?? measure;
  if (parts.length === 0 || parts[0] === "share") return what;
  const whose = parts.join(", ").replace(/^(read|write)\b/, "tape $1").replace("class", "class ");
  return `${whose[0].toUpperCase()}${whose.slice(1)}: ${what.replace("cards or lines", whose === "printer" ? "lines" : "cards")}`;
}

/** @param {ReturnType<typeof estimatesOf>} estimates @param {boolean} isShare */
function chart(estimates, isShare) {
  const every = Math.ceil(along.length / 8);
  const label = (/** @type {number} */ value) => value.toLocaleString("en", { style: isShare ? "percent" : "decimal", ...(value < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 }) });
  const hasRoom = estimates.length <= 8 && (!isOrdered || groups.length === 1);
  return plot({
    width: 400,
    height: 180,
    marginLeft: 52,
    marginRight: 8,
    marginBottom: 38,
    style: { fontSize: "11px" },
    x: { domain: [-0.5, along.length - 0.5], ticks: along.map((_, i) => i).filter((i) => i % every === 0), tickFormat: (/** @type {number} */ i) => along[i], tickSize: 0, tickPadding: 8, label: keys[axisKey] ?? null, labelAnchor: "center", labelArrow: false },

    // An axis that did not start at zero would make a trifle look like an effect.
    y: { zero: true, grid: true, nice: true, ticks: 4, tickSize: 0, tickFormat: label, label: null },
    color: { type: "identity" },
    marks: [
      isOrdered ? line(estimates, { x: "x", y: "mean", z: "group", stroke: "colour", strokeOpacity: 0.4 }) : null,
      ruleX(estimates.filter(({ margin }) => margin > 0), { x: "x", y1: (each) => each.mean - each.margin, y2: (each) => each.mean + each.margin, stroke: "colour", strokeWidth: 1.5, marker: "tick" }),
      dot(estimates, { x: "x", y: "mean", fill: "colour", r: 3.5, title: "title" }),
      hasRoom ? text(estimates, { x: "x", y: (each) => each.mean + each.margin, text: (each) => label(each.mean), dy: -11, fill: "currentColor", stroke: "white" }) : null,
    ],
  });
}

/** @param {number} value */
function figure(value) {
  return value.toLocaleString("en", { maximumSignificantDigits: 5 });
}
