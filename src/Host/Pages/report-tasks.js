// The sections that lead the report of a run that has tasks.
/** @import { TaskFigures, Workload } from "./task-types.d.ts" */
/** @import { Report } from "./types.d.ts" */
/** @typedef {(from: number, to: number) => void} GoTo */
import { Gantt } from "boss/gantt.js";
import { tapeChannels } from "boss/lanes.js";
import { byId, clock, count, make, table } from "boss/page.js";
import { histogram } from "boss/task-histograms.js";
import { exactly, milliseconds, onAxis } from "boss/task-times.js";

/** What the header says in place of the tapes' policy. @param {Workload} workload */
export function workloadFacts({ policy, lockRule, load, gantt }) {
  return {
    Processor: policy,
    ...(gantt?.locks.length ? { Locks: lockRule } : {}),
    ...(load > 0 ? { Load: count(load, 2) } : {}),
  };
}

/** @param {Report} report @param {Workload} workload */
export function showWorkload(report, workload) {
  for (const id of ["gantt", "responses", "distributions"]) byId(id).hidden = false;
  const goTo = showGantt(report, workload);
  byId("figures").append(figures(workload.tasks, goTo));
  byId("theory").append(...workload.theory.map((sentence) => make("li", {}, sentence)));
  byId("histograms").append(...workload.tasks.map(histogram));
  byId("distributions").hidden = workload.tasks.every((task) => task.count === 0);
  hideEmptySections(report, workload);
}

/**
 * @param {Report} report @param {Workload} workload
 * @returns {GoTo} Shows a stretch, or else the command that brings it.
 */
function showGantt(report, { gantt, start = 0 }) {
  const section = byId("gantt");
  const note = make("p", { id: "gantt-note", className: "note" });
  const hasBars = gantt?.tasks.some(({ spans }) => spans.length > 0);
  const chart = gantt && hasBars ? new Gantt(section, "Tasks", [{ gantt }]) : null;
  const replay = (/** @type {number} */ from, /** @type {number} */ to) => {
    const stretch = `${clock(start + Math.max(0, from))}..${clock(start + to + 1e3)}`;
    return make("code", {}, `boss replay ${report.digest.slice(0, 8)} --window ${stretch}`);
  };
  if (!chart) section.append(make("h2", {}, "Tasks"));
  section.append(note);
  note.append(gantt ? `The tasks started at ${clock(start)} on the machine's clock.` : "The tasks never started.");
  if (gantt && (gantt.from > 0 || start + gantt.to < report.end)) {
    const known = `from ${onAxis(gantt.from, gantt.to)} to ${onAxis(gantt.to, gantt.to)}`;
    note.append(chart ? ` This chart has their events ${known}.` : " This file has none of their events.");
    note.append(" For what comes next: ", replay(gantt.to, gantt.to + 10e6));
  }

  return (from, to) => {
    const room = (to - from) / 2;
    if (chart && gantt && from >= gantt.from && to <= gantt.to) {
      chart.show(from - room, to + room);
      section.scrollIntoView({ block: "nearest" });
    } else {
      const absence = `The activation at ${exactly(from)} is not in this chart. To see it: `;
      note.replaceChildren(absence, replay(from - room, to + room));
      note.scrollIntoView({ block: "center" });
    }
  };
}

/** A column of theory is there only where theory holds. @param {TaskFigures[]} tasks @param {GoTo} goTo */
function figures(tasks, goTo) {
  const measured = (/** @type {TaskFigures} */ task, /** @type {number} */ time) =>
    milliseconds(task.count > 0 ? time : undefined);
  const worst = (/** @type {TaskFigures} */ { worstArrival: arrival, worst: response }) => {
    if (arrival === undefined) return "–";
    const onclick = () => goTo(arrival, arrival + response);
    return make("button", { className: "link", title: "Show it in the chart", onclick }, milliseconds(response));
  };
  const misses = (/** @type {TaskFigures} */ task) =>
    task.deadline === undefined ? "–" : make("span", { className: task.misses ? "missed" : "" }, count(task.misses));
  /** @type {[string, (task: TaskFigures) => Node | string, boolean?][]} */
  const all = [
    ["Task", (task) => task.name],
    [">Priority", (task) => count(task.priority)],
    [">Finished", (task) => count(task.count)],
    [">Mean", (task) => measured(task, task.mean)],
    [">Mean in theory", (task) => milliseconds(task.theoryMean), tasks.some((task) => "theoryMean" in task)],
    [">99%", (task) => measured(task, task.p99)],
    [">Worst", worst],
    [">Worst in theory", (task) => milliseconds(task.theoryWorst), tasks.some((task) => "theoryWorst" in task)],
    [">Deadline", (task) => milliseconds(task.deadline)],
    [">Missed", misses],
  ];
  const columns = all.filter(([, , isShown = true]) => isShown);
  return table(columns.map(([title]) => title), tasks.map((task) => columns.map(([, cell]) => cell(task))));
}

/**
 * A printer or a punch that only tasks use stands idle between their lines, which is no missed cycle to speak of.
 * @param {Report} report
 */
export function tellingDelays(report) {
  const { workload, delays } = report;
  return !workload || hasPrograms(report) ? delays : delays.filter(({ channel }) => tapeChannels.includes(channel));
}

/**
 * Loading the tasks reads the system tape, which is no reason to show the tapes' figures.
 * @param {Report} report @param {Workload} workload
 */
function hideEmptySections(report, workload) {
  const usesTape = workload.usesTape || hasPrograms(report);
  const usesPaper = report.devices.some((device) => device.rated > 0 && device.count > 0);
  for (const [id, isUsed] of Object.entries({ waits: usesTape, queues: usesTape, rates: usesPaper })) {
    byId(id).closest("section")?.toggleAttribute("hidden", !isUsed);
  }

  const halves = document.querySelectorAll("section:not(.wide, [hidden])");
  if (halves.length % 2 === 1) halves[halves.length - 1].classList.add("wide");
}

/** Whether anything ran beside the symbiont that holds the tasks. @param {Report} report */
function hasPrograms({ accounts }) {
  return accounts.some(({ kind, name }) => kind === "principal" || (kind === "symbiont" && name !== "TASKS"));
}
