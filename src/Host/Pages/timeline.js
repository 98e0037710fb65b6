/** @import { Exchange, Report } from "./types.d.ts" */
import { pointer, scaleLinear, select, zoom, zoomIdentity } from "boss/libraries.js";
import { Lanes } from "boss/lanes.js";
import { clock, count, make, percent, span } from "boss/page.js";
import { Painter, gutter } from "boss/painter.js";

/** The narrowest view, in microseconds. */
const closest = 200;

/** A zoomable timeline. It fires "view" when it moves, and "pick" when a request is picked. */
export class Timeline extends EventTarget {
  /** @param {HTMLElement} holder @param {Report} report */
  constructor(holder, report) {
    super();
    this.canvas = make("canvas", { tabIndex: 0, role: "img", ariaLabel: "Timeline. Plus and minus zoom, the arrow keys move, N and P pick the next and the previous request." });
    this.tip = make("div", { className: "tip", hidden: true });
    holder.append(this.canvas, this.tip);
    /** @type {Exchange | null} */
    this.selected = null;
    /** @type {number | null} */
    this.marked = null;
    this.report = report;
    this.painter = this.painterFor(report);
    this.painter.to = Math.max(closest, report.end);
    this.pending = 0;

    /** @type {import("d3").ZoomBehavior<HTMLCanvasElement, unknown>} */
    this.zoom = zoom();
    this.zoom.on("zoom", (event) => this.moved(event.transform));
    select(this.canvas).call(this.zoom);
    this.canvas.addEventListener("click", (event) => this.pick(this.painter.hit(...pointer(event)).bar?.exchange ?? null));
    this.canvas.addEventListener("pointermove", (event) => this.hover(...pointer(event)));
    this.canvas.addEventListener("pointerleave", () => (this.tip.hidden = true));
    this.canvas.addEventListener("keydown", (event) => this.key(event));
    new ResizeObserver(() => this.fit()).observe(holder);
    this.fit();
  }

  get from() {
    return this.painter.from;
  }

  get to() {
    return this.painter.to;
  }

  get exchanges() {
    return this.painter.lanes.exchanges;
  }

  /** @param {number} from @param {number} to */
  show(from, to) {
    const end = Math.max(closest, this.report.end);
    const length = Math.min(end, Math.max(closest, to - from));
    const start = Math.max(0, Math.min(end - length, (from + to - length) / 2));
    const scale = end / length;
    select(this.canvas).call(this.zoom.transform, zoomIdentity.translate(gutter - scale * this.whole()(start), 0).scale(scale));
  }

  /** Shows a later or an earlier state of a run that is going on, and keeps the view. @param {Report} report */
  update(report) {
    const { from, to } = this;
    this.report = report;
    this.painter = Object.assign(this.painterFor(report), { from, to });
    this.pick(null);
    this.fit();
  }

  /** @param {number} factor */
  zoomBy(factor) {
    const [middle, half] = [(this.from + this.to) / 2, (this.to - this.from) / 2 / factor];
    this.show(middle - half, middle + half);
  }

  /** Draws a line at an instant, and shows so much time around it. @param {number} time @param {number} length */
  mark(time, length) {
    this.marked = time;
    this.show(time - length / 2, time + length / 2);
  }

  /** @param {Exchange | null} exchange */
  pick(exchange) {
    this.selected = exchange;
    this.repaint();
    this.dispatchEvent(new Event("pick"));
  }

  /** Picks a request, and shows it from beginning to end. @param {Exchange} exchange */
  focus(exchange) {
    const [first, last] = [exchange.asked ?? exchange.start ?? exchange.end, exchange.reentered ?? exchange.serviced ?? exchange.end];
    const margin = Math.max(10e3, (last - first) * 0.6);
    this.show(first - margin, last + margin);
    this.pick(exchange);
  }

  /** Goes to the next request, or the one before: on the same channel if one is picked, and otherwise from the middle of the view. @param {1 | -1} direction */
  step(direction) {
    const { selected } = this;
    const candidates = this.exchanges.filter(({ asked, channel }) => (selected ? channel === selected.channel : asked !== null));
    const beyond = (/** @type {Exchange} */ other) => direction * (selected ? other.index - selected.index : other.end - (this.from + this.to) / 2) > 0;
    const next = (direction > 0 ? candidates.find(beyond) : candidates.findLast(beyond)) ?? selected ?? candidates.at(-1);
    if (next) this.focus(next);
  }

  /** @private @param {Report} report */
  painterFor(report) {
    const context = this.canvas.getContext("2d");
    if (!context) throw new Error("This browser cannot draw on a canvas.");
    return new Painter(context, new Lanes(report), report.log);
  }

  /** @private */
  whole() {
    return scaleLinear([0, Math.max(closest, this.report.end)], [gutter, this.painter.width]);
  }

  /** @private */
  fit() {
    const { canvas, painter } = this;
    painter.width = Math.max(2 * gutter, canvas.parentElement?.clientWidth ?? 0);
    Object.assign(canvas, { width: painter.width * devicePixelRatio, height: painter.height * devicePixelRatio });
    Object.assign(canvas.style, { width: `${painter.width}px`, height: `${painter.height}px` });
    painter.context.scale(devicePixelRatio, devicePixelRatio);
    /** @type {[[number, number], [number, number]]} */
    const extent = [[gutter, 0], [painter.width, painter.height]];
    this.zoom.extent(extent).translateExtent(extent).scaleExtent([1, Math.max(1, this.report.end / closest)]);
    this.show(this.from, this.to);
  }

  /** @private @param {import("d3").ZoomTransform} transform */
  moved(transform) {
    [this.painter.from, this.painter.to] = transform.rescaleX(this.whole()).domain();
    this.tip.hidden = true;
    this.repaint();
    this.dispatchEvent(new Event("view"));
  }

  /** @private */
  repaint() {
    cancelAnimationFrame(this.pending);
    this.pending = requestAnimationFrame(() => this.painter.paint(this.selected, this.marked));
  }

  /** @private @param {number} x @param {number} y */
  hover(x, y) {
    const { painter, tip } = this;
    const { lane, bar } = painter.hit(x, y);
    tip.hidden = !lane;
    this.canvas.style.cursor = bar?.exchange ? "pointer" : "";
    if (!lane) return;
    const load = painter.load(lane, painter.time(x - 1), painter.time(x + 1)).busy;
    const polling = bar && !lane.isQueue && bar.level > 0.01 ? `, ${percent(bar.level)} of it polling the supervisor` : "";
    const what = bar && painter.x(bar.end) - painter.x(bar.start) >= 0.5 ? `${bar.label}, ${span(bar.end - bar.start)}${polling}` : lane.isQueue ? `${count(load, 1)} in hand` : `${percent(load)} of the time`;
    tip.textContent = `${clock(painter.time(x))}  ${lane.name}: ${lane.isClock ? "a tick for each interrupt" : what}`;
    Object.assign(tip.style, { left: `${Math.min(x + 12, painter.width - tip.offsetWidth)}px`, top: `${y + 16}px` });
  }

  /** @private @param {KeyboardEvent} event */
  key(event) {
    const shift = (/** @type {number} */ part) => this.show(this.from + part * (this.to - this.from), this.to + part * (this.to - this.from));
    /** @type {Record<string, () => void>} */
    const actions = {
      "+": () => this.zoomBy(2),
      "=": () => this.zoomBy(2),
      "-": () => this.zoomBy(0.5),
      0: () => this.show(0, this.report.end),
      ArrowLeft: () => shift(-0.2),
      ArrowRight: () => shift(0.2),
      n: () => this.step(1),
      p: () => this.step(-1),
      Escape: () => this.pick(null),
    };
    const action = actions[event.key.length === 1 ? event.key.toLowerCase() : event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }
}

/** A request's story in one or two sentences. @param {Exchange} exchange @param {Pick<Report, "accounts" | "devices">} report */
export function describe(exchange, { accounts, devices }) {
  const { asked, start, end, serviced, reentered, priority, passedOver } = exchange;
  const nameOf = (/** @type {number} */ account) => (accounts[account].kind === "supervisor" ? "BOSS" : accounts[account].name);
  if (devices[exchange.device].name === "arrivals") return `At ${clock(end)} the clock interrupted for an arrival.`;
  const what = `${exchange.name} on ${devices[exchange.device].name}`;
  const rank = priority === 0 ? "" : ` (class ${Math.abs(priority)}${priority < 0 ? ", a demand" : ""})`;
  const passed = passedOver === 0 ? "" : `, passed over ${passedOver === 1 ? "once" : `${count(passedOver)} times`}`;
  return [
    asked === null ? `At ${clock(start ?? end)}: ${what}.` : `At ${clock(asked)} ${nameOf(exchange.account)} asked for: ${what}${rank}.`,
    asked === null ? "" : start === null ? `It was still waiting at ${clock(end)}${passed}.` : start <= asked ? "It started at once." : `It waited ${span(start - asked)}${passed}.`,
    start === null ? "" : `It took ${span(end - start)}${exchange.trouble ? `, and failed: ${exchange.trouble}` : ""}.`,
    serviced === null ? "" : `Its interrupt was taken after ${span(serviced - end)}${reentered === null ? "" : `, and ${nameOf(exchange.woke)} was re-entered after ${span(reentered - end)}`}.`,
  ].filter(Boolean).join(" ");
}
