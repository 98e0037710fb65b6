/** @import { Choices } from "./room-types.d.ts" */
import { byId, make, span } from "boss/page.js";
import { ask, fill, sleep } from "boss/room-link.js";

/** How long the choices stand before the page looks whether another tab has started a session, in milliseconds. */
const patience = 3000;

let leave = () => {};
let news = "";

/** Offers the examples and the recorded runs. Resolves when a session may have begun. */
export async function lobby() {
  /** @type {Choices | null} */
  const choices = await ask("choices").then((response) => response.json(), () => null);
  if (!choices) return;
  tell(news || choices.farewell);
  fill("examples", choices.examples, (examples) =>
    examples.map(({ name, about }, i) => choice(name, about, opener("Operate", name, { example: name }, i === 0), opener("Watch", name, { example: name, script: "" }))),
  );
  fill("runs", choices.runs, (runs) => (runs.length > 0 ? runs.map(recorded) : [make("li", { className: "note" }, "No run has been recorded here yet.")]));
  await Promise.race([sleep(patience), new Promise((resolve) => (leave = () => resolve(null)))]);
}

/** @param {Choices["runs"][number]} run */
function recorded({ id, name, created, parent, byHand, reached, outcome }) {
  const when = new Date(created * 1000).toLocaleString("en", { dateStyle: "medium", timeStyle: "short" });
  const facts = [id, when, span(reached), outcome, byHand ? "at the console" : "", parent ? `from ${parent}` : ""];
  return choice(name, facts.filter(Boolean).join(" · "), opener("Open", `run ${id}`, { run: id }));
}

/** @param {string} name @param {string} about @param {...HTMLElement} buttons */
function choice(name, about, ...buttons) {
  return make("li", {}, make("div", {}, make("b", {}, name), make("p", { className: "note" }, about)), ...buttons);
}

/** @param {string} verb @param {string} what @param {Record<string, string>} query */
function opener(verb, what, query, primary = false) {
  const onclick = async () => {
    tell((news = `Switching the machine on for ${what}…`));
    byId("lobby").inert = true;
    news = await ask("open", query, { method: "POST" }).then(() => "", (error) => error.message);
    byId("lobby").inert = false;
    leave();
  };
  return make("button", { onclick, className: primary ? "primary" : "", ariaLabel: `${verb} ${what}` }, verb);
}

/** @param {string | null} text */
function tell(text) {
  Object.assign(byId("farewell"), { textContent: text, hidden: !text });
}
