// Unpacks a Gantt chart's data into rows, and chooses the stretch to open on.
/** @import { Activation, GanttBar, GanttRow, PackedGantt, Stretch } from "./task-types.d.ts" */

/** As TaskEventKind and TaskDevice number them. */
const phases = { ready: 1, running: 2, blocked: 3 };
const devices = ["tape read", "tape write", "printer", "punch"];

/** A chart opens on at most this many arrivals of any one task. */
const openingArrivals = 8;

/** It also opens on no more than this many long turns on the processor, or two for each row. */
const fewTurns = 36;

/** A row for each task, and then one for each lock. @param {PackedGantt} gantt @returns {GanttRow[]} */
export function rowsOf(gantt) {
  const locks = gantt.locks.map(({ name, holds }) => ({
    name,
    holds: holds.map(([start, length, task]) => ({ start, end: start + length, task, lock: name })),
  }));
  const allHolds = locks.flatMap(({ holds }) => holds).sort((a, b) => a.start - b.start);
  const taskRows = gantt.tasks.map((task, index) => ({
    name: task.name,
    note: `priority ${task.priority}`,
    bars: barsOf(task, gantt),
    holds: allHolds.filter((hold) => hold.task === index),
    activations: task.activations.map((activation) => activationOf(activation, task.deadline, gantt.to)),
  }));
  const lockRows = locks.map(({ name, holds }) => ({
    name,
    note: "lock",
    bars: holds.map(({ start, end, task }) => {
      const holder = gantt.tasks[task].name;
      const story = `held by ${holder}`;
      return /** @type {GanttBar} */ ({ start, end, state: "held", label: holder, story, isLast: true });
    }),
    holds: [],
    activations: [],
  }));
  return [...taskRows, ...lockRows];
}

/** All that there is to see, without the idle time after the last task. @param {PackedGantt} gantt */
export function extentOf({ from, to, tasks }) {
  const ends = tasks.map(({ spans }) => spans.at(-1)).map((span) => (span ? span[0] + span[1] : from));
  const last = Math.max(...ends);
  return { start: from, end: last > from ? Math.min(to, last + (last - from) / 20) : to };
}

/** A stretch that is short enough to read. @param {GanttRow[]} rows @param {Stretch} extent @returns {Stretch} */
export function openingOf(rows, extent) {
  const openingTurns = Math.max(fewTurns, 2 * rows.length);
  const firstBar = Math.min(extent.end, ...rows.map(({ bars }) => bars[0]?.start ?? Infinity));
  const turns = rows
    .flatMap(({ bars }) => bars.slice(0, openingTurns).filter(({ state }) => state === "running"))
    .sort((a, b) => a.start - b.start)
    .slice(0, openingTurns)
    .map(({ start, end }) => end - start)
    .sort((a, b) => a - b);
  const longTurn = turns[Math.floor(0.75 * turns.length)] ?? Infinity;
  const crowded = rows.map(({ activations }) => {
    const later = activations.filter(({ arrival }) => arrival > firstBar + longTurn);
    return later[openingArrivals - 1]?.arrival ?? Infinity;
  });
  const end = Math.min(extent.end, firstBar + openingTurns * longTurn, ...crowded);
  const isSoon = firstBar - extent.start < end - firstBar;
  return { start: isSoon || firstBar === end ? extent.start : firstBar, end };
}

/** @param {PackedGantt["tasks"][0]} task @param {PackedGantt} gantt */
function barsOf({ spans, activations }, gantt) {
  const finishes = new Set(activations.map(([, arrival, response]) => arrival + response));
  return spans.map((span) => barOf(span, gantt)).map((bar) => ({ ...bar, isLast: finishes.has(bar.end) }));
}

/** @param {number[]} span @param {PackedGantt} gantt @returns {GanttBar} */
function barOf([start, length, phase, detail], { locks }) {
  const end = start + length;
  switch (phase) {
    case phases.running:
      return { start, end, state: "running", label: "", story: "running" };
    case phases.ready:
      return { start, end, state: "ready", label: "", story: "ready, and waiting for the processor" };
    case phases.blocked: {
      const lock = locks[detail].name;
      return { start, end, state: "blocked", label: `waits for ${lock}`, story: `blocked on the lock ${lock}` };
    }
    default:
      return { start, end, state: "inOut", label: devices[detail], story: `waiting for the ${devices[detail]}` };
  }
}

/**
 * @param {number[]} packed
 * @param {number | undefined} allowed The deadline, from each arrival.
 * @param {number} known The end of what is known.
 * @returns {Activation}
 */
function activationOf([number, arrival, response], allowed, known) {
  const deadline = allowed === undefined ? null : arrival + allowed;
  const finish = response === undefined ? null : arrival + response;
  return { number, arrival, deadline, finish, missed: deadline !== null && (finish ?? known) > deadline };
}
