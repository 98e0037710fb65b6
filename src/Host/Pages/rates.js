/** @import { Report } from "./types.d.ts" */

/** @typedef {{ from: number, to: number, count: number }} Stretch A length of time, and the cards or lines that ended in it. */

/**
 * A device's rate over a run, as the times at which it changes. Steps begin and end where the device's work does, so that
 * the idle time around a deck does not lower the rate at which it was read.
 * @param {Report} report @param {number} device @param {number} width The least length of a step, and of a pause that is shown as one.
 */
export function rateSteps(report, device, width) {
  const steps = [{ time: 0, perMinute: 0 }];
  for (const spell of spells(workingSamples(report, device), width)) {
    const stretches = joinAlike(widen(spell, width));
    for (const { from, to, count } of stretches) steps.push({ time: from, perMinute: (count * 60e6) / (to - from || 1) });
    steps.push({ time: spell[spell.length - 1].to, perMinute: 0 });
  }

  return [...steps, { time: report.end, perMinute: 0 }];
}

/** The samples in which something went through, each cut or stretched to the time that the device spent on it. @param {Report} report @param {number} device @returns {Stretch[]} */
function workingSamples({ overview, devices }, device) {
  const { times } = overview;
  const counts = overview.counts[device];
  const busy = overview.busy[device];
  const samples = [];
  for (const [i, count] of counts.entries()) {
    if (count === 0) continue;

    // Work that goes on into the next sample lies at the end of this one. Any other is taken to lie at its start.
    const goesOn = busy[i + 1] > 0;
    let from = goesOn ? times[i + 1] - busy[i] : times[i];
    const to = from + busy[i];

    // A card may have been begun some samples before the one in which it ends.
    for (let before = i - 1; counts[before] === 0 && from <= times[before + 1]; before--) from -= busy[before];
    samples.push({ from, to, count });
  }

  if (samples.length === 0) return [];

  // The two ends of all its work are known exactly.
  const { firstStart, lastEnd } = devices[device];
  const first = samples[0];
  const last = samples[samples.length - 1];
  if (first.to <= firstStart) first.to += firstStart - first.from;
  if (last.from >= lastEnd) last.from -= last.to - lastEnd;
  first.from = firstStart;
  last.to = lastEnd;
  return samples;
}

/** Groups samples into spells of work, with a pause between each and the next. @param {Stretch[]} samples @param {number} pause */
function spells(samples, pause) {
  /** @type {Stretch[][]} */
  const found = [];
  samples.forEach((sample, i) => {
    if (i === 0 || sample.from - samples[i - 1].to >= pause) found.push([]);
    found[found.length - 1].push(sample);
  });
  return found;
}

/** Covers a spell with stretches that are no shorter than a width, unless the spell is. @param {Stretch[]} spell @param {number} width */
function widen(spell, width) {
  const { from } = spell[0];
  const end = spell[spell.length - 1].to;
  const stretches = [{ from, to: from, count: 0 }];
  for (const sample of spell) {
    const last = stretches[stretches.length - 1];
    if (last.to - last.from >= width && end - last.to >= width) stretches.push({ ...sample, from: last.to });
    else Object.assign(last, { to: sample.to, count: last.count + sample.count });
  }

  return stretches;
}

/** Joins neighbours whose rates differ only by the card that falls on one side of an edge or the other. @param {Stretch[]} stretches */
function joinAlike([first, ...rest]) {
  const joined = [first];
  for (const next of rest) {
    const last = joined[joined.length - 1];
    const scale = (next.to - next.from) / (last.to - last.from);
    if (Math.abs(next.count - last.count * scale) > 1 + scale) joined.push(next);
    else Object.assign(last, { to: next.to, count: last.count + next.count });
  }

  return joined;
}
