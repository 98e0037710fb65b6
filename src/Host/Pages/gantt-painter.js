// Draws the rows of a Gantt chart, and its axis, on canvases.
/** @import { Activation, GanttBar, GanttRow, State } from "./task-types.d.ts" */
/** @typedef {import("d3").ScaleLinear<number, number>} Scale */
import { faint, ink, rule, trouble } from "boss/colours.js";
import { make } from "boss/page.js";
import { onAxis } from "boss/task-times.js";

/** The width of the names, and the room that a mark at either end of the axis needs. */
export const gutter = 150;
export const margin = 8;

/** @type {Record<State, string>} */
export const stateColours = {
  running: "#2f6fce",
  ready: "#d3d9e0",
  blocked: "#f5a742",
  inOut: "#86d3c5",
  held: "#7a4fb5",
};

const font = "system-ui, sans-serif";
const axisHeight = 22;

/** With more rows than this, they are drawn low. */
const mostTallRows = 16;

/** Arrivals and deadlines that were met are left out when each has fewer pixels than this. */
const closestMarks = 9;

/** @param {HTMLCanvasElement} canvas @param {Scale} x */
export function paintAxis(canvas, x) {
  const pen = cleared(canvas, x, axisHeight);
  pen.font = `11px ${font}`;
  pen.fillStyle = faint;
  pen.fillText("From the tasks' start", 0, 11);
  for (const tick of ticksOf(x)) {
    const label = onAxis(tick, x.domain()[1]);
    const left = Math.round(x(tick));
    pen.fillRect(left, 6, 1, axisHeight);
    if (left + pen.measureText(label).width < x.range()[1]) pen.fillText(label, left + 4, 11);
  }
}

export class GanttPainter {
  /** @param {GanttRow[]} rows */
  constructor(rows) {
    this.rows = rows;
    this.isTall = rows.length <= mostTallRows;
    this.rowHeight = this.isTall ? 40 : 20;
    /** Where a row's bars begin and end, from its top. The marks go above them, and the locks below. */
    this.barTop = this.isTall ? 14 : 7;
    this.barBottom = this.isTall ? 32 : 16;
    this.canvas = make("canvas");
  }

  /** @param {number} y */
  rowAt(y) {
    return this.rows[Math.floor(y / this.rowHeight)];
  }

  /** @param {Scale} x */
  paint(x) {
    const height = this.rows.length * this.rowHeight;
    const pen = cleared(this.canvas, x, height);
    pen.fillStyle = rule;
    for (const tick of ticksOf(x)) pen.fillRect(Math.round(x(tick)), 0, 1, height);
    for (const row of this.rows) {
      this.name(pen, row, x);
      pen.save();
      pen.beginPath();
      pen.rect(gutter - margin, 0, x.range()[1] - gutter + 2 * margin, this.rowHeight);
      pen.clip();
      this.bars(pen, row, x);
      this.marks(pen, row, x);
      pen.restore();
      pen.translate(0, this.rowHeight);
    }
  }

  /** @private @param {CanvasRenderingContext2D} pen @param {GanttRow} row @param {Scale} x */
  name(pen, row, x) {
    const room = gutter - 2 * margin;
    pen.fillStyle = rule;
    pen.fillRect(0, this.rowHeight - 1, x.range()[1], 1);
    pen.font = `11px ${font}`;
    pen.fillStyle = faint;
    if (this.isTall) pen.fillText(row.note, 0, 29);
    pen.font = this.isTall ? `600 13px ${font}` : `12px ${font}`;
    pen.fillStyle = ink;
    pen.fillText(shortened(pen, row.name, room), 0, this.isTall ? 14 : 10);
  }

  /** @private @param {CanvasRenderingContext2D} pen @param {GanttRow} row @param {Scale} x */
  bars(pen, row, x) {
    const [from, to] = x.domain();
    pen.font = `11px ${font}`;
    for (const bar of row.bars) if (bar.end > from && bar.start < to) this.bar(pen, bar, x);
    pen.fillStyle = stateColours.held;
    for (const { start, end } of row.holds) {
      if (end > from && start < to) fill(pen, x, start, end, this.barBottom + 1, this.isTall ? 4 : 2);
    }
  }

  /** @private @param {CanvasRenderingContext2D} pen @param {GanttBar} bar @param {Scale} x */
  bar(pen, bar, x) {
    const height = this.barBottom - this.barTop;
    pen.fillStyle = stateColours[bar.state];
    const hasGap = bar.isLast && x(bar.end) - x(bar.start) > 6;
    const end = hasGap ? x.invert(x(bar.end) - 1) : bar.end;
    const { left, width } = fill(pen, x, bar.start, end, this.barTop, height);
    if (!this.isTall || !bar.label || width < 26) return;
    const label = shortened(pen, bar.label, width - 5);
    if (label !== bar.label && bar.state !== "held") return;
    pen.fillStyle = bar.state === "held" ? "#fff" : ink;
    pen.fillText(label, left + 3, this.barTop + height / 2 + 1);
  }

  /** @private @param {CanvasRenderingContext2D} pen @param {GanttRow} row @param {Scale} x */
  marks(pen, row, x) {
    const [from, to] = x.domain();
    const inView = (/** @type {number | null} */ time) => time !== null && time >= from && time <= to;
    const arrivals = row.activations.filter(({ arrival }) => inView(arrival));
    const size = this.isTall ? 4 : 2.5;
    if (arrivals.length * closestMarks < x.range()[1] - gutter) {
      pen.fillStyle = pen.strokeStyle = ink;
      for (const { arrival } of arrivals) {
        pen.fillRect(x(arrival) - 0.5, this.barTop, 1, this.barBottom - this.barTop);
        triangle(pen, x(arrival), this.barTop, this.barTop - 1.5 * size, size).fill();
      }
      for (const { deadline, missed } of row.activations) {
        if (!missed && inView(deadline)) triangle(pen, x(deadline ?? 0), 1.5, this.barTop - 1.5 * size, size).stroke();
      }
    }

    pen.fillStyle = trouble;
    for (const activation of row.activations) if (activation.missed) this.miss(pen, activation, x);
  }

  /**
   * A mark at the deadline, and a line for as long as it was late.
   * @private @param {CanvasRenderingContext2D} pen @param {Activation} activation @param {Scale} x
   */
  miss(pen, { deadline, finish }, x) {
    const [from, to] = x.domain();
    if (deadline === null || deadline > to || (finish ?? to) < from) return;
    fill(pen, x, deadline, finish ?? to, 1, this.isTall ? 3 : 2);
    if (deadline < from) return;
    pen.fillRect(x(deadline) - 1, 1, 2, this.barBottom - 1);
    triangle(pen, x(deadline), 1, this.barTop - 2, this.isTall ? 7 : 4).fill();
  }
}

/** @param {Scale} x */
function ticksOf(x) {
  return x.ticks((x.range()[1] - gutter) / 110);
}

/** @param {HTMLCanvasElement} canvas @param {Scale} x @param {number} height */
function cleared(canvas, x, height) {
  const width = x.range()[1] + margin;
  Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
  Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
  const pen = canvas.getContext("2d");
  if (!pen) throw new Error("This browser cannot draw on a canvas.");
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.textBaseline = "middle";
  return pen;
}

/**
 * Fills the part of a stretch that is in view. One that is narrower than a pixel comes out pale.
 * @param {CanvasRenderingContext2D} pen @param {Scale} x
 * @param {number} start @param {number} end @param {number} top @param {number} height
 */
function fill(pen, x, start, end, top, height) {
  const left = Math.max(gutter, x(start));
  const width = Math.min(x.range()[1], x(end)) - left;
  pen.fillRect(left, top, width, height);
  return { left, width };
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {number} middle @param {number} base @param {number} tip @param {number} halfWidth
 */
function triangle(pen, middle, base, tip, halfWidth) {
  pen.beginPath();
  pen.moveTo(middle - halfWidth, base);
  pen.lineTo(middle + halfWidth, base);
  pen.lineTo(middle, tip);
  pen.closePath();
  return pen;
}

/**
 * Long names often differ only at their ends, so it is the middle that goes.
 * @param {CanvasRenderingContext2D} pen @param {string} text @param {number} room
 */
function shortened(pen, text, room) {
  let shown = text;
  for (let kept = text.length - 1; kept > 0 && pen.measureText(shown).width > room; kept--) {
    const tail = kept < 8 ? 0 : Math.floor(kept / 2);
    shown = `${text.slice(0, kept - tail)}…${text.slice(text.length - tail)}`;
  }
  return shown;
}
