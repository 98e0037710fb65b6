// The tasks' measures in a sweep.
/** @import { SweepData } from "./types.d.ts" */
import { count } from "boss/page.js";

/**
 * A mean over the seeds, with half the width of its interval. There is none if every run failed, nor is there a
 * response time if no activation finished.
 * @param {SweepData} sweep
 * @param {SweepData["combinations"][0]} combination
 * @param {string} task Empty for all the tasks together.
 * @param {string} measure
 */
export function estimateOf({ measures }, { estimates }, task, measure) {
  const prefix = task ? `task.${task}` : "tasks";
  const find = (/** @type {string} */ name) => estimates[measures.indexOf(`${prefix}.${name}`)] ?? [];
  const [mean, margin] = find(measure);
  const [finished] = find("count");
  return mean === undefined || (finished === 0 && measure !== "misses") ? null : { mean, margin };
}

/** @param {ReturnType<typeof estimateOf>} estimate @param {string} measure */
export function written(estimate, measure) {
  if (!estimate) return "–";
  const { mean, margin } = estimate;
  const digits = measure === "misses" && Number.isInteger(mean) ? 0 : mean > 0 && mean < 1 ? 3 : 1;
  return margin > 0 ? `${count(mean, digits)} ± ${count(margin, digits)}` : count(mean, digits);
}
