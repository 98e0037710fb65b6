/** @import { Account } from "./types.d.ts" */

export const ink = "#1f2933";
export const faint = "#66727f";
export const rule = "#e2e5e9";
export const supervisor = "#55606e";
export const neutral = "#9aa5b1";
export const polling = "#a9c5eb";
export const trouble = "#d92d20";

// Principal programs are cool and symbionts warm, so that the two kinds can be told apart at a glance.
const principals = ["#2f6fce", "#0e9aa7", "#7556c9", "#2e9160", "#5aa5e8", "#3b4a9e"];
const symbionts = ["#e8871e", "#cf4a8c", "#b59410", "#b4562f", "#9a5b8a", "#e0685a"];
const tasks = ["#2e9160", "#7556c9", "#0e9aa7", "#cf4a8c", "#6b8e23", "#3b4a9e", "#b4562f", "#5aa5e8"];

export const series = [principals[0], symbionts[0], principals[3], symbionts[1], principals[2], principals[1], symbionts[2], symbionts[3]];

/** A colour for each account, by its number. @param {Account[]} accounts */
export function accountColours(accounts) {
  const used = { principal: 0, symbiont: 0, task: 0 };
  return accounts.map(({ kind }) => {
    if (kind === "principal") return principals[used.principal++ % principals.length];
    if (kind === "symbiont") return symbionts[used.symbiont++ % symbionts.length];
    if (kind === "task") return tasks[used.task++ % tasks.length];
    return kind === "supervisor" ? supervisor : kind === "hardware" ? neutral : "#cbd2d9";
  });
}
