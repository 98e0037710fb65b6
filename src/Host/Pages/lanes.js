/** @import { Bar, Exchange, Lane, PackedDetail, Report } from "./types.d.ts" */
import { accountColours, neutral, supervisor, trouble } from "boss/colours.js";

/** The channels of the two tape synchronizers, in the order of the overview's queues. */
export const tapeChannels = [3, 4];
const tapeUnits = 16;

/** Each account of these kinds has a lane of its own. */
const programKinds = ["principal", "symbiont", "task"];

/** The most requests that a tape dispatcher can have in hand: active, standby and four reserved. */
export const longestQueue = 6;

/** A report's lanes, with everything that is drawn in them. */
export class Lanes {
  /** @param {Pick<Report, "accounts" | "devices" | "overview" | "detail">} report */
  constructor(report) {
    const { accounts, devices, overview, detail } = report;
    this.report = report;
    this.colours = accountColours(accounts);
    this.exchanges = unpackExchanges(detail);

    const sum = (/** @type {string[]} */ ...kinds) => overview.accounts.filter((_, number) => kinds.includes(accounts[number].kind));
    const lane = (/** @type {string} */ group, /** @type {string} */ name, /** @type {string} */ colour, /** @type {number[][]} */ parts, isQueue = false) =>
      /** @type {Lane} */ ({ group, name, colour, isQueue, totals: runningTotals(overview.times.length, parts), barTotals: [], pollTotals: [], bars: [] });

    this.supervisor = lane("Processor", "BOSS III", supervisor, sum("supervisor", "hardware"));
    const idle = lane("Processor", "idle", neutral, sum("idle"));
    this.byAccount = accounts.map(({ kind, name }, number) =>
      kind === "idle" ? idle : programKinds.includes(kind) ? lane("Processor", name, this.colours[number], [overview.accounts[number]]) : this.supervisor,
    );
    this.queues = ["write", "read"].map((name, i) => lane("Tape queues", `${name} queue`, supervisor, [overview.queues[i]], true));
    this.byDevice = devices.map(({ name }, number) => lane(number < tapeUnits ? "Tape drives" : "Peripherals", name, "#7b8794", [overview.busy[number]]));
    for (const each of this.byDevice) each.isClock = each.name === "arrivals";

    this.addSlices(detail);
    this.addExchanges();
    const ofKind = (/** @type {string} */ kind) => this.byAccount.filter((_, number) => accounts[number].kind === kind);
    this.all = [...programKinds.flatMap(ofKind), this.supervisor, idle, ...this.queues.toReversed(), ...this.byDevice.slice(tapeUnits), ...this.byDevice.slice(0, tapeUnits)].filter(
      (each) => each.isQueue || (each.totals.at(-1) ?? 0) > 0,
    );
    for (const each of this.all) {
      let [total, polled] = [0, 0];
      each.bars.sort((a, b) => a.start - b.start);
      each.barTotals = each.bars.map((bar) => (total += weight(each, bar)) - weight(each, bar));
      each.pollTotals = each.bars.map((bar) => (polled += polling(each, bar)) - polling(each, bar));
    }
  }

  /** The lane that had the processor at the moment of a request. @param {Exchange} exchange */
  asker(exchange) {
    return this.byAccount[exchange.account] ?? this.supervisor;
  }

  /** @private @param {PackedDetail} detail */
  addSlices({ from, slices, names }) {
    let start = from;
    slices.length.forEach((length, i) => {
      const account = slices.account[i];
      const label = names[slices.name[i]] ?? this.report.accounts[account].name;
      this.byAccount[account].bars.push({ start, end: (start += length), colour: this.colours[account], label, level: slices.polled[i] / length });
    });
  }

  /** @private */
  addExchanges() {
    for (const exchange of this.exchanges) {
      const { start, end, name, account, woke } = exchange;
      const colour = exchange.trouble === "NotReady" ? neutral : exchange.trouble ? trouble : (this.colours[account] ?? this.colours[woke] ?? neutral);
      const lane = this.byDevice[exchange.device];
      if (start === null) continue;
      lane.bars.push({ start: lane.isClock ? end : start, end, colour, label: name, level: 0, exchange });
    }

    this.queues.forEach((lane, i) => {
      const steps = this.exchanges.flatMap(({ channel, asked, serviced, end }) => (channel === tapeChannels[i] && asked !== null ? [[asked, 1], [serviced ?? end, -1]] : []));
      let length = 0;
      steps.sort((a, b) => a[0] - b[0]).forEach(([start, step], at) => {
        length += step;
        if (length > 0) lane.bars.push({ start, end: steps[at + 1][0], colour: lane.colour, label: `${length} in hand`, level: length / longestQueue });
      });
    });
  }
}

/** What a bar adds to its lane's busy time. @param {Lane} lane @param {Bar} bar */
export function weight(lane, bar) {
  return (bar.end - bar.start) * (lane.isQueue ? bar.level * longestQueue : 1);
}

/** @param {Lane} lane @param {Bar} bar */
export function polling(lane, bar) {
  return lane.isQueue ? 0 : (bar.end - bar.start) * bar.level;
}

/** @param {number} length @param {number[][]} parts */
function runningTotals(length, parts) {
  let total = 0;
  return Array.from({ length }, (_, i) => (total += parts.reduce((sum, part) => sum + (part[i - 1] ?? 0), 0)));
}

/** @param {PackedDetail} detail @returns {Exchange[]} */
function unpackExchanges({ from, exchanges, names }) {
  let end = from;
  const time = (/** @type {number | null} */ offset) => (offset === null ? null : end + offset);
  return exchanges.step.map((step, index) => ({
    index,
    end: (end += step),
    asked: time(exchanges.asked[index]),
    start: time(exchanges.start[index]),
    serviced: time(exchanges.serviced[index]),
    reentered: time(exchanges.reentered[index]),
    channel: exchanges.channel[index],
    device: exchanges.device[index],
    name: names[exchanges.name[index]],
    account: exchanges.account[index],
    woke: exchanges.woke[index],
    priority: exchanges.priority[index],
    passedOver: exchanges.passedOver[index],
    trouble: names[exchanges.trouble[index]] ?? "",
  }));
}
