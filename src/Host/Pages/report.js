/** @import { Report } from "./types.d.ts" */
import { coreMap, deviceRates, processorShares, queueLengths, waitingTimes } from "boss/charts.js";
import { byId, clock, count, embeddedData, make, span, table } from "boss/page.js";
import { showWorkload, tellingDelays, workloadFacts } from "boss/report-tasks.js";
import { Timeline, describe } from "boss/timeline.js";

/** @type {Report} */
const report = await embeddedData();
const run = report.digest.slice(0, 8);

showHeader();
if (report.workload) showWorkload(report, report.workload);
const timeline = new Timeline(byId("timeline"), report);
const logLines = showLog();
showDelays();
byId("shares").append(processorShares(report));
byId("waits").append(waitingTimes(report));
/** @type {Record<string, (width: number) => Node | Node[]>} */
const charts = {
  rates: (width) => deviceRates(report, width, timeline.painter.lanes.byDevice),
  queues: (width) => queueLengths(report, width),
  core: (width) => coreMap(report, width),
};
for (const [id, draw] of Object.entries(charts)) {
  let drawnAt = 0;
  new ResizeObserver(([{ contentRect }]) => {
    if (drawnAt !== contentRect.width) byId(id).replaceChildren(...[draw(Math.max(240, (drawnAt = contentRect.width)))].flat());
  }).observe(byId(id));
}

byId("zoom-in").onclick = () => timeline.zoomBy(3);
byId("zoom-out").onclick = () => timeline.zoomBy(1 / 3);
byId("whole").onclick = () => timeline.show(0, report.end);
byId("previous").onclick = () => timeline.step(-1);
byId("next").onclick = () => timeline.step(1);
timeline.addEventListener("view", showView);
timeline.addEventListener("pick", showPick);
if (report.windowed) timeline.show(report.detail.from, report.detail.to);
showView();
showPick();

function showHeader() {
  byId("title").textContent = report.scenario;
  const facts = {
    Outcome: report.outcome,
    Simulated: span(report.end),
    ...(report.workload ? workloadFacts(report.workload) : { Policy: report.policy }),
    Seed: String(report.seed),
    Instructions: count(report.instructions),
    Digest: report.digest,
  };
  byId("facts").append(...Object.entries(facts).map(([name, value]) => make("div", {}, make("dt", {}, name), make("dd", {}, value))));
  Object.assign(byId("message"), { textContent: report.message, hidden: !report.message });
}

function showLog() {
  const lines = report.log.map(({ time, kind, text }) =>
    make("li", { className: kind }, make("button", { onclick: () => reveal(() => timeline.mark(time, Math.min(timeline.to - timeline.from, 4e6))) }, make("time", {}, clock(time)), text)),
  );
  byId("log").classList.toggle("long", lines.length > 1000);
  for (const line of lines) byId("log").append(line);
  return lines;
}

function showDelays() {
  const rows = tellingDelays(report).map(({ what, channel, from, to }) => {
    const exchange = timeline.exchanges.find((each) => each.channel === channel && (each.asked === from || each.end === from));
    const show = () => {
      timeline.pick(exchange ?? null);
      timeline.show(from - (to - from) / 2 - 20e3, to + (to - from) / 2 + 20e3);
      if (exchange) return;
      byId("picked").classList.remove("empty");
      byId("picked").replaceChildren(`${what}, for ${span(to - from)} from ${clock(from)}.`, ...explainHint(from), ...(hasEvents() ? [] : [" To see it: ", replayHint()]));
    };
    return [make("button", { className: "link", onclick: () => reveal(show) }, what), clock(from), span(to - from)];
  });
  const none = report.workload ? "The tasks' waits are in the chart at the top. Nothing else had to wait." : "Nothing had to wait.";
  byId("delays").append(rows.length > 0 ? table(["What", ">At", ">For"], rows) : make("p", { className: "note" }, none));
}

/** @param {() => void} move */
function reveal(move) {
  move();
  timeline.canvas.closest("section")?.scrollIntoView({ block: "nearest" });
}

function showView() {
  const { from, to } = timeline;
  byId("view").textContent = `${clock(from)} to ${clock(to)} (${span(to - from)})`;
  const zoomed = to - from < report.end * 0.999;
  const inView = report.log.map(({ time }) => zoomed && time >= from && time <= to);
  logLines.forEach((line, i) => line.classList.toggle("in-view", inView[i]));
  const first = logLines[report.log.findIndex(({ time }) => time >= from)];
  if (first) byId("log").scrollTop = first.offsetTop - 40;

  const { detail } = report;
  byId("coverage").replaceChildren(
    ...(hasEvents()
      ? ["Where events are too close to tell apart, a lane's height shows how busy it was. A pale bar is a program that waits by polling the supervisor."]
      : [`This file has single events from ${clock(detail.from)} to ${clock(detail.to)}, and averages elsewhere, in which BOSS III's lane includes the programs' polling. For the events of this view: `, replayHint()]),
  );
}

function hasEvents() {
  return (!report.windowed || timeline.from >= report.detail.from - 1e3) && timeline.to <= report.detail.to + 1e3;
}

function replayHint() {
  return make("code", {}, `boss replay ${run} --window ${clock(timeline.from)}..${clock(timeline.to + 1e3)}`);
}

/** @param {number} time */
function explainHint(time) {
  return [" Why: ", make("code", {}, `boss explain ${run} --at ${clock(time, 6)}`)];
}

function showPick() {
  const { selected } = timeline;
  const waited = selected && selected.asked !== null && selected.priority !== 0 && (selected.start ?? selected.end) > selected.asked;
  byId("picked").classList.toggle("empty", !selected);
  byId("picked").replaceChildren(
    selected ? describe(selected, report) : "Scroll to zoom, and drag to move. Click a bar of a device to follow its request to the start, the interrupt and the re-entry.",
    ...(waited ? explainHint(selected.asked ?? 0) : []),
  );
}
