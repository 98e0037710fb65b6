// The page's way to the server, and what its parts share.
import { byId } from "boss/page.js";

/** What the server says when it refuses a request. */
export class Refusal extends Error {}

/** Fires "sent" for each line, and "trouble" with what the server could not say itself. */
export const link = new EventTarget();

/** Lines go one after another, so that they arrive in the order in which they were entered. @type {Promise<unknown>} */
let sending = Promise.resolve();

/** In milliseconds. */
const longWait = 700;

/** @type {Map<string, string>} */
const drawn = new Map();

/** @param {string} route @param {Record<string, string>} query @param {RequestInit} options */
export async function ask(route, query = {}, options = {}) {
  const response = await fetch(`${route}?${new URLSearchParams(query)}`, options);
  if (!response.ok) throw new Refusal((await response.text()) || response.statusText);
  return response;
}

/** Asks what a panel shows. Resolves to null if the run has ended meanwhile. @param {string} route @param {Record<string, string>} query */
export async function glance(route, query = {}) {
  return (await ask(route, { ...query, "if-any": "" })).json();
}

/**
 * Offers to give up a search while its answer is long in coming.
 * @template T
 * @param {Promise<T>} answer
 */
export async function patiently(answer) {
  const button = byId("give-up");
  button.onclick = () => ask("give-up", {}, { method: "POST" });
  const timer = setTimeout(() => (button.hidden = false), longWait);
  try {
    return await answer;
  } finally {
    clearTimeout(timer);
    button.hidden = true;
  }
}

/** Sends a line, with the file that it names. Resolves to what was wrong with it, or null. @param {string} line @param {File} [file] @returns {Promise<string | null>} */
export function send(line, file) {
  link.dispatchEvent(new Event("sent"));
  const answer = sending
    .then(async () => (await (await patiently(ask("command", { line, file: file?.name ?? "" }, { method: "POST", body: file }))).json()).error)
    .catch((error) => complain(error instanceof Refusal ? error.message : `'${line}' did not reach the server`));
  sending = answer;
  return answer;
}

/** @param {string} text */
export function complain(text) {
  link.dispatchEvent(new CustomEvent("trouble", { detail: text }));
  return text;
}

/** Lets the user pick a file. @param {(file: File) => void} take */
export function pickFile(take) {
  const input = field("file");
  input.value = "";
  input.onchange = () => input.files?.[0] && take(input.files[0]);
  input.click();
}

/** An input, a select or a text area. @param {string} id */
export function field(id) {
  return /** @type {HTMLInputElement} */ (byId(id));
}

/**
 * Fills an element, but only if what it shows has changed, so that the focus and the selection stay. A paper that was at its end stays there.
 * @template T
 * @param {string} id @param {T} value @param {(value: T) => (Node | string)[]} children @param {HTMLElement} [paper]
 */
export function fill(id, value, children, paper) {
  const key = JSON.stringify(value);
  if (drawn.get(id) === key) return;
  drawn.set(id, key);
  const atEnd = paper && paper.scrollHeight - paper.scrollTop - paper.clientHeight < 40;
  byId(id).replaceChildren(...children(value));
  if (atEnd) paper.scrollTop = paper.scrollHeight;
}

/** @param {string} id @param {string} text */
export function write(id, text) {
  fill(id, text, () => [text]);
}

/** Makes a task run one at a time: a call during a run brings one more after it. @param {() => Promise<unknown>} task */
export function coalesced(task) {
  let calls = 0;
  return async () => {
    if (calls++ > 0) return;
    do {
      calls = 1;
      // The poll for the state reports a server that has gone, so there is nothing to add here.
      await task().catch((error) => error instanceof Refusal || error instanceof TypeError || reportError(error));
    } while (calls > 1);
    calls = 0;
  };
}

/** @param {number} milliseconds */
export function sleep(milliseconds) {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
