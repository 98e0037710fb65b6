// The report's timeline, kept up with the run.
/** @import { Frame } from "./room-types.d.ts" */
import { byId, clock, span } from "boss/page.js";
import { coalesced, field, glance, sleep, write } from "boss/room-link.js";
import { Timeline, describe } from "boss/timeline.js";

/** Between two fetches, in milliseconds. */
const gap = 700;

const follow = field("follow");

/** @type {Timeline | null} */
let timeline = null;

const refresh = coalesced(async () => {
  const report = await glance("timeline");
  if (!report || byId("activity").hidden) return;
  if (timeline) timeline.update(report);
  else timeline = create(report);
  if (follow.value) timeline.show(Math.max(0, report.end - Number(follow.value)), report.end);
  await sleep(gap);
});
follow.onchange = refresh;

/** It stands still while the user looks into it. @param {Frame} frame */
export function showTimeline(frame) {
  if (follow.value || !timeline || frame.now < timeline.report.end) refresh();
}

/** @param {import("./types.d.ts").Report} report */
function create(report) {
  const made = new Timeline(byId("timeline"), report);
  const showPick = () => {
    byId("picked").classList.toggle("empty", !made.selected);
    write("picked", made.selected ? describe(made.selected, made.report) : "Scroll to zoom, drag to move, or click a bar of a device to follow its request. The latest events are shown singly, and earlier ones as averages.");
  };
  made.addEventListener("view", () => write("view", `${clock(made.from)} to ${clock(made.to)} (${span(made.to - made.from)})`));
  made.addEventListener("pick", showPick);
  const stopFollowing = (/** @type {Event} */ event) => {
    if (!(event instanceof KeyboardEvent) || !["Tab", "Shift"].includes(event.key)) follow.value = "";
  };
  for (const type of ["wheel", "pointerdown", "keydown"]) byId("timeline").addEventListener(type, stopFollowing, { capture: true, passive: true });
  showPick();
  return made;
}
