/** @import { Lane, Report } from "./types.d.ts" */
import { areaY, lineY, plot, rect, ruleY, text } from "boss/libraries.js";
import { accountColours, faint, neutral, polling, series, supervisor } from "boss/colours.js";
import { count, make, percent, span, swatch, table, timeTicks } from "boss/page.js";
import { rateSteps } from "boss/rates.js";

/** A chart over the whole run has about this many points. */
const points = 160;

/** What to call the part of an account that went on polling. @type {Record<string, string>} */
const pollingNames = { "BOSS dispatchers": "programs polling devices", "BOSS contingency control": "programs polling the typewriter" };

/** @param {Report} report */
export function processorShares({ accounts, end }) {
  const colours = accountColours(accounts);
  const order = ["principal", "symbiont", "task", "polling", "supervisor", "hardware", "idle"];
  const work = accounts.map(({ name, kind, time, polled }, number) => ({ name, kind, time: time - polled, colour: colours[number] }));
  const waiting = accounts.map(({ name, polled }) => ({ name: pollingNames[name], kind: "polling", time: polled, colour: polling }));
  const rows = [...work, ...waiting].filter(({ time }) => time > 0).sort((a, b) => order.indexOf(a.kind) - order.indexOf(b.kind));
  const most = Math.max(...rows.map(({ time }) => time));
  return table(["Who", "", ">Time", ">Share"], rows.map(({ name, time, colour }) => {
    const bar = make("div", { className: "share" });
    Object.assign(bar.style, { width: `${(100 * time) / most}%`, background: colour });
    return [swatch(colour, name), bar, span(time), percent(time / end)];
  }));
}

/** @param {Report} report @param {number} width @param {Lane[]} lanes The devices' lanes, whose colours are kept if they differ. */
export function deviceRates(report, width, lanes) {
  const rated = report.devices.map((device, number) => ({ ...device, number })).filter((device) => device.rated > 0);
  const own = rated.map(({ number }) => lanes[number].bars[lanes[number].bars.length >> 1]?.colour ?? neutral);
  const colours = new Set(own).size === own.length ? own : series;
  const lines = rated.flatMap((device, i) =>
    rateSteps(report, device.number, Math.max(6e6, report.end / points)).map(({ time, perMinute }) => ({ time, value: perMinute / device.rated, colour: colours[i] })),
  );
  const rows = rated.map((device, i) => [
    swatch(colours[i], device.name),
    count(device.count),
    ...(device.count > 0 ? [count(device.perMinute, 1), count(device.rated), percent(device.perMinute / device.rated)] : ["–", count(device.rated), "–"]),
    count(device.missed),
    count(device.errors),
  ]);
  return [
    overTime(report, width, { label: "Of rated speed", domain: [0, 1.15], ticks: [0, 0.5, 1], tickFormat: (/** @type {number} */ share) => `${100 * share}%` }, [
      ruleY([1], { stroke: faint, strokeDasharray: "3 3" }),
      lineY(lines, { x: "time", y: "value", z: "colour", stroke: "colour", curve: "step-after", clip: true }),
    ]),
    table(["Device", ">Count", ">A minute", ">Rated", ">Of rated", ">Missed cycles", ">Errors"], rows),
  ];
}

/** @param {Report} report @param {number} width */
export function queueLengths(report, width) {
  const lines = report.overview.queues.flatMap((queue, i) => means(report, queue).map(({ time, mean }) => ({ time, mean, colour: series[1 - i] })));
  const rows = report.queues.map((queue, i) => [swatch(series[1 - i], `tape ${queue.channel}`), count(queue.served), count(queue.meanLength, 2), count(queue.longest)]);
  return [
    overTime(report, width, { label: "Requests in hand", domain: [0, Math.max(1, ...lines.map(({ mean }) => Math.ceil(mean)))], ticks: 3 }, [
      areaY(lines, { x: "time", y1: 0, y2: "mean", z: "colour", fill: "colour", fillOpacity: 0.1, curve: "step-after" }),
      lineY(lines, { x: "time", y: "mean", z: "colour", stroke: "colour", curve: "step-after" }),
    ]),
    table(["Dispatcher", ">Served", ">Mean length", ">Longest"], rows.toReversed()),
  ];
}

/** @param {Report} report */
export function waitingTimes({ waits }) {
  const rows = waits.toSorted((a, b) => a.channel.localeCompare(b.channel) || a.class - b.class).map((each) => [
    `${each.channel} ${each.class}`,
    each.programs.join(", "),
    count(each.count),
    span(each.medianUs),
    span(each.p99Us),
    each.unservedUs > each.worstUs ? `over ${span(each.unservedUs)}` : span(each.worstUs),
  ]);
  return table(["Class", "Programs", ">Requests", ">Median", ">99th", ">Worst"], rows);
}

/** @param {Report} report @param {number} width */
export function coreMap(report, width) {
  const { core, accounts, end } = report;
  const colours = accountColours(accounts);
  const blocks = [{ name: "BOSS III", colour: supervisor, first: 0, size: core.executive, from: 0, to: end }];
  core.maps.forEach(({ time, occupants }, i) => {
    for (const [account, first, size] of occupants) {
      const [name, to] = [accounts[account].name, core.maps[i + 1]?.time ?? end];
      const same = blocks.findLast((block) => block.name === name && block.first === first && block.to === time);
      if (same) same.to = to;
      else blocks.push({ name, colour: colours[account], first, size, from: time, to });
    }
  });

  // Programs gather at the two ends of core, so the widest stretch that none ever used is squeezed.
  const edges = [...blocks, { first: core.size, size: 0 }].toSorted((a, b) => a.first - b.first);
  let [top, gap] = [0, [core.size, core.size]];
  for (const { first, size } of edges) {
    if (first - top > Math.max(core.size / 8, gap[1] - gap[0])) gap = [top, first];
    top = Math.max(top, first + size);
  }

  const [height, squeezed] = [260, Math.min(gap[1] - gap[0], (core.size - gap[1] + gap[0]) / 8)];
  const y = (/** @type {number} */ address) => (address <= gap[0] ? address : address - (gap[1] - gap[0]) + squeezed);
  const pixel = y(core.size) / (height - 54);
  const roomy = blocks.filter(({ name, size, from, to }) => size / pixel > 10 && ((to - from) / end) * (width - 76) > 7 * name.length + 6);
  const marks = [...new Set([0, core.executive, ...gap, core.size])].filter((address, i, all) => i === 0 || y(address) - y(all[i - 1]) > 11 * pixel);
  const tickFormat = (/** @type {number} */ _, /** @type {number} */ i) => Math.min(marks[i], core.size - 1).toString(8).padStart(5, "0");
  return overTime(report, width, { label: "Address (octal)", domain: [0, y(core.size)], ticks: marks.map(y), tickFormat }, [
    rect(blocks, { x1: "from", x2: "to", y1: (block) => y(block.first), y2: (block) => y(block.first) + Math.max(block.size, 2 * pixel), fill: "colour", title: (block) => `${block.name}: ${count(block.size)} words` }),
    text(roomy, { x: "from", y: (block) => y(block.first) + block.size / 2, text: "name", fill: "#fff", fontSize: 10, textAnchor: "start", dx: 4 }),
    text(gap[1] > gap[0] ? [`${count(gap[1] - gap[0])} words never used`] : [], { x: end / 2, y: gap[0] + squeezed / 2, text: String, fill: faint }),
  ], height);
}

/** @param {Report} report @param {number} width @param {import("@observablehq/plot").ScaleOptions} y @param {import("@observablehq/plot").Markish[]} marks */
function overTime({ end }, width, y, marks, height = 170) {
  const { ticks, format } = timeTicks(0, end, width / 90);
  return plot({ width, height, marginLeft: 56, marginTop: 24, x: { domain: [0, end], ticks, tickFormat: format, label: null }, y: { grid: true, labelArrow: false, ...y }, color: { type: "identity" }, style: { fontSize: "11px" }, marks });
}

/** A series of the overview as its mean for each microsecond, over fewer and longer steps. @param {Report} report @param {number[]} values */
function means({ overview: { times }, end }, values) {
  const found = [];
  let [from, sum] = [0, 0];
  for (let i = 1; i < times.length; i++) {
    sum += values[i - 1] ?? 0;
    if (times[i] - from < Math.max(1, end / points) && i < times.length - 1) continue;
    found.push({ time: from, mean: sum / (times[i] - from || 1) });
    [from, sum] = [times[i], 0];
  }

  return [...found, { time: end, mean: found.at(-1)?.mean ?? 0 }];
}
