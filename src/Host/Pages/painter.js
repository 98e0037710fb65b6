/** @import { Bar, Exchange, Lane, LogLine } from "./types.d.ts" */
/** @import { Lanes } from "boss/lanes.js" */
import { bisectLeft, bisectRight } from "boss/libraries.js";
import { faint, ink, rule } from "boss/colours.js";
import { longestQueue, polling, weight } from "boss/lanes.js";
import { timeTicks } from "boss/page.js";

export const gutter = 128;
const axisHeight = 26;
const laneHeight = 20;
const groupGap = 22;
const pale = 0.35;
const font = "system-ui, sans-serif";

/** With fewer pixels than this for each bar, a lane shows how busy it was instead. */
const densest = 2;

/** Every request in view gets its arrows while there are no more than this. */
const mostArrows = 24;

/** Draws lanes on a canvas: single events where there is room for them, and shares of time where there is not. */
export class Painter {
  /** @param {CanvasRenderingContext2D} context @param {Lanes} lanes @param {LogLine[]} log */
  constructor(context, lanes, log) {
    this.context = context;
    this.lanes = lanes;
    this.log = log;
    /** @type {Map<Lane, number>} */
    this.tops = new Map();
    this.starts = new Map(lanes.all.map((lane) => [lane, lane.bars.map((bar) => bar.start)]));
    this.ends = lanes.exchanges.map((exchange) => exchange.end);
    let y = axisHeight;
    lanes.all.forEach((lane, i) => {
      y += lane.group === lanes.all[i - 1]?.group ? 0 : groupGap;
      this.tops.set(lane, y);
      y += laneHeight;
    });
    this.height = y + 6;
    this.width = 0;
    this.from = 0;
    this.to = 1;
  }

  /** @param {number} time */
  x(time) {
    return gutter + ((time - this.from) / (this.to - this.from)) * (this.width - gutter);
  }

  /** @param {number} x */
  time(x) {
    return this.from + ((x - gutter) / (this.width - gutter)) * (this.to - this.from);
  }

  /** The lane at a point, and the bar there or within a few pixels. @param {number} x @param {number} y */
  hit(x, y) {
    const lane = this.lanes.all.find((each) => y >= this.middle(each) - laneHeight / 2 && y < this.middle(each) + laneHeight / 2);
    if (!lane || x < gutter) return {};
    const distance = (/** @type {Bar} */ bar) => Math.max(this.x(bar.start) - x, x - this.x(bar.end), 0);
    const next = bisectRight(this.starts.get(lane) ?? [], this.time(x));
    const [bar] = lane.bars.slice(Math.max(0, next - 1), next + 1).filter((each) => distance(each) < 4).sort((a, b) => distance(a) - distance(b));
    return { lane, bar };
  }

  /**
   * How much of a stretch of time a lane was busy, or for a queue its mean length; how much of it went on polling; and in what colour.
   * @param {Lane} lane @param {number} from @param {number} to
   */
  load(lane, from, to) {
    const { detail, overview } = this.lanes.report;
    const fromBars = (/** @type {number} */ time) => {
      const i = bisectRight(this.starts.get(lane) ?? [], time) - 1;
      const bar = i < 0 ? null : { ...lane.bars[i], end: Math.min(time, lane.bars[i].end) };
      return bar ? { busy: lane.barTotals[i] + weight(lane, bar), polled: lane.pollTotals[i] + polling(lane, bar), colour: bar.exchange ? bar.colour : lane.colour } : { busy: 0, polled: 0, colour: lane.colour };
    };
    const fromSamples = (/** @type {number} */ time) => {
      const i = Math.max(1, Math.min(overview.times.length - 1, bisectRight(overview.times, time)));
      const part = Math.min(1, (time - overview.times[i - 1]) / (overview.times[i] - overview.times[i - 1] || 1));
      return { busy: lane.totals[i - 1] + part * (lane.totals[i] - lane.totals[i - 1]), polled: 0, colour: lane.colour };
    };
    const [before, after] = [from, to].map(from >= detail.from && to <= detail.to && this.showsDetail ? fromBars : fromSamples);
    return { busy: (after.busy - before.busy) / (to - from), polled: (after.polled - before.polled) / (to - from), colour: after.colour };
  }

  /** A view that is mostly outside the detail is drawn from the samples alone, so that it looks the same all along. */
  get showsDetail() {
    const { from, to } = this.lanes.report.detail;
    return Math.min(to, this.to) - Math.max(from, this.from) > (this.to - this.from) / 2;
  }

  /** @param {Exchange | null} selected @param {number | null} marked An instant to draw a line at. */
  paint(selected, marked) {
    const { context } = this;
    context.clearRect(0, 0, this.width, this.height);
    context.textBaseline = "middle";
    this.frame();
    context.save();
    context.beginPath();
    context.rect(gutter, 0, this.width - gutter, this.height);
    context.clip();
    for (const lane of this.lanes.all) this.lane(lane);
    this.milestones();
    const near = this.lanes.exchanges.slice(bisectLeft(this.ends, this.from), bisectRight(this.ends, this.to) + 4).filter(({ serviced }) => serviced !== null);
    if (near.length <= mostArrows) for (const exchange of near) this.arrows(exchange, false);
    if (selected) this.arrows(selected, true);
    context.fillStyle = ink;
    if (marked !== null) context.fillRect(this.x(marked), axisHeight, 1, this.height);
    context.restore();
  }

  /** @private @param {Lane} lane */
  middle(lane) {
    return (this.tops.get(lane) ?? 0) + laneHeight / 2;
  }

  /** @private */
  frame() {
    const { context, width } = this;
    this.lanes.all.forEach((lane, i) => {
      const top = this.tops.get(lane) ?? 0;
      context.fillStyle = "#f5f6f8";
      context.fillRect(gutter, top + 1, width - gutter, laneHeight - 2);
      context.textAlign = "left";
      context.font = `12px ${font}`;
      context.fillStyle = ink;
      context.fillText(lane.name, 18, this.middle(lane), gutter - 24);
      context.fillStyle = lane.colour;
      if (lane.group === "Processor") context.fillRect(2, top + 5, 10, 10);
      context.font = `600 10px ${font}`;
      context.fillStyle = faint;
      if (lane.group !== this.lanes.all[i - 1]?.group) context.fillText(lane.group.toUpperCase(), 2, top - 8);
    });

    const { ticks, format } = timeTicks(this.from, this.to, (width - gutter) / 120);
    context.font = `11px ${font}`;
    for (const tick of ticks) {
      const x = Math.round(this.x(tick));
      context.fillStyle = rule;
      context.fillRect(x, 6, 1, this.height);
      context.fillStyle = faint;
      if (x + context.measureText(format(tick)).width + 4 < width) context.fillText(format(tick), x + 4, 12);
    }
  }

  /** @private @param {Lane} lane */
  lane(lane) {
    const { context } = this;
    const starts = this.starts.get(lane) ?? [];
    const [first, last] = [Math.max(0, bisectRight(starts, this.from) - 1), bisectRight(starts, this.to)];
    const { from, to } = this.lanes.report.detail;
    const single = lane.isClock || (this.showsDetail && (last - first) * densest < this.width - gutter);
    const bottom = this.middle(lane) + laneHeight / 2 - 2;
    for (let x = gutter; x < this.width; x++) {
      const [start, end] = [this.time(x), this.time(x + 1)];
      if (single && end >= from && start <= to) continue;
      const { busy, polled, colour } = this.load(lane, start, end);
      const [whole, own] = [busy, lane.isClock ? 0 : busy - polled].map((load) => (load > 0.0005 ? Math.max(2, Math.min(1, load / (lane.isQueue ? longestQueue : 1)) * (laneHeight - 4)) : 0));
      context.fillStyle = colour;
      context.fillRect(x, bottom - own, 1, own);
      context.globalAlpha = pale;
      context.fillRect(x, bottom - whole, 1, whole - own);
      context.globalAlpha = 1;
    }

    context.font = `11px ${font}`;
    if (single) for (const bar of lane.bars.slice(first, last)) this.bar(lane, bar, bottom);
  }

  /** @private @param {Lane} lane @param {Bar} bar @param {number} bottom */
  bar(lane, bar, bottom) {
    const { context } = this;
    const [left, right] = [Math.max(gutter - 2, this.x(bar.start)), Math.min(this.width, this.x(bar.end))];
    const height = (laneHeight - 4) * (lane.isQueue ? bar.level : 1);
    const waits = !lane.isQueue && bar.level > 0.5;
    context.fillStyle = bar.colour;
    context.globalAlpha = waits ? pale : 1;
    context.fillRect(left, bottom - height, Math.max(0.75, right - left - (bar.exchange && right - left > 3 ? 1 : 0)), height);
    context.globalAlpha = 1;
    const label = waits ? "polling" : bar.label;
    if (lane.isQueue || right - left < 30 || context.measureText(label).width + 8 > right - left) return;
    context.fillStyle = waits ? ink : "#fff";
    context.fillText(label, left + 4, bottom - height / 2 + 1);
  }

  /** @private */
  milestones() {
    const { context } = this;
    let free = gutter;
    context.font = `10px ${font}`;
    context.fillStyle = faint;
    for (const { time, kind, text } of this.log) {
      const x = this.x(time);
      if (kind !== "milestone" || text.startsWith("end-") || x < free) continue;
      const width = context.measureText(text).width;
      if (x + width + 4 > this.width) continue;
      context.fillRect(x, axisHeight + 6, 1, 14);
      context.fillText(text, x + 4, axisHeight + 12);
      free = x + width + 12;
    }
  }

  /** From the request to the start, from the end to the interrupt, and from there to the re-entry. @private @param {Exchange} exchange @param {boolean} strong */
  arrows(exchange, strong) {
    const { context, lanes } = this;
    const { asked, start, end, serviced, reentered } = exchange;
    const device = lanes.byDevice[exchange.device];
    context.strokeStyle = context.fillStyle = ink;
    context.globalAlpha = strong ? 1 : 0.28;
    context.lineWidth = strong ? 1.75 : 1;
    if (asked !== null && start !== null) this.arrow(asked, lanes.asker(exchange), Math.max(asked, start), device);
    if (serviced !== null) this.arrow(end, device, serviced, lanes.supervisor);
    if (serviced !== null && reentered !== null) this.arrow(serviced, lanes.supervisor, reentered, lanes.byAccount[exchange.woke]);
    if (strong && start !== null) context.strokeRect(this.x(start), this.middle(device) - laneHeight / 2 + 1, this.x(end) - this.x(start), laneHeight - 2);
    context.globalAlpha = 1;
  }

  /** @private @param {number} start @param {Lane} source @param {number} end @param {Lane} target */
  arrow(start, source, end, target) {
    const { context } = this;
    const down = Math.sign(this.middle(target) - this.middle(source));
    const [x1, y1, x2, y2] = [this.x(start), this.middle(source) + down * 4, this.x(end), this.middle(target) - down * 8];
    context.beginPath();
    context.moveTo(x1, y1);
    context.bezierCurveTo(x1, (y1 + y2) / 2, x2, (y1 + y2) / 2, x2, y2 - down * 5);
    context.stroke();
    context.beginPath();
    context.moveTo(x2, y2);
    context.lineTo(x2 - 3.5, y2 - down * 7);
    context.lineTo(x2 + 3.5, y2 - down * 7);
    context.fill();
  }
}
