// Gantt charts, one above another on one axis that can be zoomed and moved.
/** @import { PackedGantt } from "./task-types.d.ts" */
import { pointer, scaleLinear, select, zoom, zoomIdentity } from "boss/libraries.js";
import { trouble } from "boss/colours.js";
import { GanttPainter, gutter, margin, paintAxis, stateColours } from "boss/gantt-painter.js";
import { extentOf, openingOf, rowsOf } from "boss/gantt-rows.js";
import { tipFor } from "boss/gantt-tip.js";
import { make, swatch } from "boss/page.js";
import { onAxis } from "boss/task-times.js";

/** The narrowest view, in microseconds. */
const closest = 100;

const keys = "Plus and minus zoom, the arrow keys move, 0 shows all, and M goes to the next missed deadline.";

export class Gantt {
  /**
   * @param {HTMLElement} section An empty one, which it fills.
   * @param {string} title
   * @param {{ heading?: Node, gantt: PackedGantt }[]} charts
   */
  constructor(section, title, charts) {
    this.painters = charts.map(({ gantt }) => new GanttPainter(rowsOf(gantt)));
    const rows = this.painters.flatMap((painter) => painter.rows);
    const extents = charts.map(({ gantt }) => extentOf(gantt));
    const start = Math.min(...extents.map((extent) => extent.start));
    this.extent = { start, end: Math.max(start + closest, ...extents.map((extent) => extent.end)) };
    this.view = openingOf(rows, this.extent);
    this.misses = rows
      .flatMap(({ activations }) => activations.filter(({ missed }) => missed))
      .map(({ deadline }) => deadline ?? 0)
      .filter((deadline) => deadline >= start)
      .sort((a, b) => a - b);
    this.shownMiss = -1;
    this.width = 0;
    this.pending = 0;

    this.readout = make("output");
    this.axis = make("canvas", { className: "axis" });
    this.tip = make("div", { className: "tip", hidden: true });
    const label = `Gantt chart. ${keys}`;
    this.holder = make("div", { className: "gantt", tabIndex: 0, role: "group", ariaLabel: label }, this.axis);
    charts.forEach(({ heading }, i) => this.holder.append(heading ?? "", this.painters[i].canvas));
    this.holder.append(this.tip);
    const heading = make("div", { className: "heading" }, make("h2", {}, title), this.readout, this.buttons());
    section.append(heading, legend(charts.some(({ gantt }) => gantt.locks.length > 0)), this.holder);

    /** @type {import("d3").ZoomBehavior<HTMLDivElement, unknown>} */
    this.zoom = zoom();
    this.listen();
    this.fit();
  }

  /** @param {number} start @param {number} end */
  show(start, end) {
    const whole = this.extent.end - this.extent.start;
    const length = Math.min(whole, Math.max(closest, end - start));
    const left = Math.max(this.extent.start, Math.min(this.extent.end - length, start));
    const scale = whole / length;
    const transform = zoomIdentity.translate(gutter - scale * this.scaleOf(this.extent)(left), 0).scale(scale);
    select(this.holder).call(this.zoom.transform, transform);
  }

  /** @private */
  get length() {
    return this.view.end - this.view.start;
  }

  /** A view of the beginning stays one. @private @param {number} factor */
  zoomBy(factor) {
    const length = this.length / factor;
    const isAtStart = this.view.start < this.extent.start + 1;
    const start = isAtStart ? this.extent.start : this.view.start + (this.length - length) / 2;
    this.show(start, start + length);
  }

  /** @private @param {number} part */
  move(part) {
    this.show(this.view.start + part * this.length, this.view.end + part * this.length);
  }

  /** @private */
  showAll() {
    this.show(this.extent.start, this.extent.end);
  }

  /** After the last it starts again. @private */
  showNextMiss() {
    const isInView = this.shownMiss >= this.view.start && this.shownMiss <= this.view.end;
    const after = isInView ? this.shownMiss : this.view.start;
    const miss = this.misses.find((time) => time > after) ?? this.misses[0];
    if (miss === undefined) return;
    this.shownMiss = miss;
    this.show(miss - 0.6 * this.length, miss + 0.4 * this.length);
  }

  /** @private */
  buttons() {
    const button = (/** @type {string} */ name, /** @type {() => void} */ onclick, disabled = false) =>
      make("button", { onclick, disabled }, name);
    return make(
      "div",
      { className: "buttons" },
      button("Zoom in", () => this.zoomBy(2)),
      button("Zoom out", () => this.zoomBy(0.5)),
      button("All", () => this.showAll()),
      button("Next miss", () => this.showNextMiss(), this.misses.length === 0),
    );
  }

  /** @private */
  listen() {
    // Over the names the wheel scrolls the page, which a tall chart would otherwise trap.
    this.zoom.filter((event) => !event.button && (event.type !== "wheel" || pointer(event, this.holder)[0] >= gutter));
    this.zoom.on("zoom", (event) => this.moved(event.transform));
    select(this.holder).call(this.zoom);
    this.holder.addEventListener("keydown", (event) => this.key(event));
    for (const painter of this.painters) {
      painter.canvas.addEventListener("pointermove", (event) => this.hover(painter, event));
      painter.canvas.addEventListener("pointerleave", () => (this.tip.hidden = true));
    }
    new ResizeObserver(() => this.fit()).observe(this.holder);
  }

  /** @private @param {{ start: number, end: number }} stretch */
  scaleOf({ start, end }) {
    return scaleLinear([start, end], [gutter, this.width - margin]);
  }

  /** @private */
  fit() {
    const width = Math.max(2 * gutter, this.holder.clientWidth);
    if (width === this.width) return;
    this.width = width;
    /** @type {[[number, number], [number, number]]} */
    const box = [[gutter, 0], [width - margin, 1]];
    this.zoom.extent(box).translateExtent(box).scaleExtent([1, (this.extent.end - this.extent.start) / closest]);
    this.show(this.view.start, this.view.end);
    this.paint();
  }

  /** @private @param {import("d3").ZoomTransform} transform */
  moved(transform) {
    const [start, end] = transform.rescaleX(this.scaleOf(this.extent)).domain().map(Math.round);
    this.view = { start: Math.max(0, start), end };
    const rounding = 10 ** Math.max(0, Math.floor(Math.log10(this.length)) - 2);
    const written = (/** @type {number} */ time) => onAxis(rounding * Math.round(time / rounding), end);
    this.readout.textContent = `${written(this.view.start)} to ${written(end)}`;
    this.tip.hidden = true;
    cancelAnimationFrame(this.pending);
    this.pending = requestAnimationFrame(() => this.paint());
  }

  /** @private */
  paint() {
    const x = this.scaleOf(this.view);
    paintAxis(this.axis, x);
    for (const painter of this.painters) painter.paint(x);
  }

  /** @private @param {GanttPainter} painter @param {PointerEvent} event */
  hover(painter, event) {
    const { tip } = this;
    const [x, y] = pointer(event, this.holder);
    const row = painter.rowAt(pointer(event, painter.canvas)[1]);
    tip.hidden = !row;
    if (!row) return;
    const time = this.scaleOf(this.view).invert;
    const name = `${row.name}, ${row.note}`;
    tip.textContent = x < gutter ? name : tipFor(painter.rows, row, time(x), time(x + 5) - time(x));
    Object.assign(tip.style, { left: `${Math.min(x + 12, this.width - tip.offsetWidth)}px`, top: `${y + 18}px` });
  }

  /** @private @param {KeyboardEvent} event */
  key(event) {
    /** @type {Record<string, () => void>} */
    const actions = {
      "+": () => this.zoomBy(2),
      "=": () => this.zoomBy(2),
      "-": () => this.zoomBy(0.5),
      0: () => this.showAll(),
      arrowleft: () => this.move(-0.2),
      arrowright: () => this.move(0.2),
      m: () => this.showNextMiss(),
    };
    const action = actions[event.key.toLowerCase()];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }
}

/** @param {boolean} hasLocks */
function legend(hasLocks) {
  const sign = (/** @type {string} */ glyph, /** @type {string} */ meaning, colour = "") => {
    const drawn = make("span", { className: "sign" }, glyph);
    drawn.style.color = colour;
    return make("span", {}, drawn, meaning);
  };
  return make(
    "p",
    { className: "legend gantt-legend" },
    swatch(stateColours.running, "running"),
    swatch(stateColours.ready, "ready"),
    swatch(stateColours.inOut, "I/O"),
    ...(hasLocks ? [swatch(stateColours.blocked, "blocked"), swatch(stateColours.held, "holds a lock")] : []),
    sign("▲", "arrival"),
    sign("▽", "deadline"),
    sign("▼", "missed, with a line until it finishes", trouble),
    make("span", { className: "hint" }, "Scroll to zoom, drag to move, point to read."),
  );
}
