// The clock, the speed, the slider through time, and the injecting of faults.
/** @import { Frame } from "./room-types.d.ts" */
import { byId, clock, make } from "boss/page.js";
import { coalesced, field, fill, send, write } from "boss/room-link.js";

const speeds = ["0.01", "0.1", "1", "10", "100", "max"];

/** The indicator of an operand's access error (manual VI.B). */
const accessError = "2";

const [slider, speed, faultKind] = [field("slider"), field("speed"), field("fault-kind")];
const faultDialog = /** @type {HTMLDialogElement} */ (byId("fault-dialog"));

/** @type {Frame | null} */
let shown = null;
let [shownAt, goal, isHeld] = [0, "", false];

const travel = coalesced(async () => {
  const sent = goal;
  await send(`goto ${sent}`);
  if (goal === sent) goal = "";
});
slider.oninput = () => {
  goal = slider.valueAsNumber >= Number(slider.max) ? "end" : `${Math.round(slider.valueAsNumber)}us`;
  travel();
};
slider.onpointerdown = () => (isHeld = true);
slider.onpointerup = slider.onpointercancel = () => {
  isHeld = false;
};
speed.onchange = () => send(`speed ${speed.value}`);
faultKind.onchange = () => (byId("fault-unit").hidden = !faultKind.value.startsWith("tape"));
byId("inject").onclick = () => {
  faultDialog.returnValue = "";
  faultDialog.showModal();
};
faultDialog.onclose = () => {
  const detail = faultKind.value.startsWith("tape") ? byId("fault-unit").querySelector("input")?.value : faultKind.value === "processor-error" ? accessError : "";
  if (faultDialog.returnValue) send(`fault ${faultKind.value} ${detail}`);
};

// A machine at rest sends no frames, so the page winds the clock on by itself.
setInterval(() => shown?.restingSpeed && showTime(shown.now + (performance.now() - shownAt) * 1000 * shown.restingSpeed, 0), 250);

/** @param {Frame} frame */
export function showControls(frame) {
  [shown, shownAt] = [frame, performance.now()];
  const { now, earliest, latest, past, running } = frame;
  showTime(now, running ? 0 : 6);
  write("play", running ? "Pause" : "Continue");
  byId("play").dataset.line = running ? "pause" : "continue";
  fill("speed", String(frame.speed ?? "max"), (chosen) =>
    [...new Set([...speeds, chosen])].map((value) => new Option(value === "max" ? "Fastest" : value === "1" ? "Real time" : `× ${value}`, value, false, value === chosen)),
  );
  fill("fault-kind", frame.faults, (kinds) => kinds.map((kind) => new Option(kind.replaceAll("-", " "), kind)));

  byId("travel").classList.toggle("past", past);
  byId("travel").classList.toggle("paused", !running);
  write("tense", past ? "The past" : running ? "Live" : "Paused");
  write("latest", clock(latest, 0));
  field("present").disabled = field("branch").disabled = !past;
  if (isHeld || goal) return;
  Object.assign(slider, { min: earliest, max: latest, value: now, ariaValueText: clock(now) });
  const marks = frame.milestones.filter(({ time }) => time >= earliest).map(({ time, name }) => ({ name, left: `${((100 * (time - earliest)) / (latest - earliest || 1)).toFixed(1)}%` }));
  fill("marks", marks, () =>
    marks.map(({ name, left }) => {
      const mark = make("i", { title: name });
      mark.style.left = left;
      return mark;
    }),
  );
}

/** @param {number} time @param {number} digits */
function showTime(time, digits) {
  write("clock", clock(time, digits));
  if (shown?.restingSpeed) write("latest", clock(time, 0));
}
