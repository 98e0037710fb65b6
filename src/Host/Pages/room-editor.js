// Editing a program, and assembling it onto the system tape.
/** @import { Frame } from "./room-types.d.ts" */
import { byId, make } from "boss/page.js";
import { commandButton } from "boss/room-console.js";
import { ask, complain, field, fill, pickFile, send } from "boss/room-link.js";

const [source, name, programs] = [field("source"), field("name"), field("programs")];

/** The draft outlives a reload here. */
const draftKey = "draft";

const starter = `. A new program. It types one line, and ends.
        USE  3
START   LA   1,(TEXT,1)
        LA   2,(077777777)
        BA   2,(077777777)      . an overflow on purpose asks for a type-out
        + 037777
        J    $-4                . the typewriter is busy: try again
        SLJ  EOJ
TEXT    + 'GOOD MORNING~'
        END  START
`;

/** The errors of the last assembly, by line. @type {Map<number, string>} */
let errors = new Map();

/** The text as it was last opened or assembled. */
let kept = starter;

[name.value, source.value] = JSON.parse(sessionStorage.getItem(draftKey) ?? "null") ?? ["MINE", starter];
rule();
source.oninput = name.oninput = () => {
  if (source.value.split("\n").length !== byId("ruling").childElementCount) errors = new Map();
  rule();
};
source.onscroll = () => (byId("ruling").style.translate = `0 ${-source.scrollTop}px`);
source.onkeydown = (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) assemble();
};
byId("assemble").onclick = assemble;
byId("open-file").onclick = () => pickFile(edit);
programs.onchange = async () => {
  const chosen = programs.value;
  programs.value = "";
  await ask("program", { name: chosen }).then(async (response) => open(chosen, await response.text()), (error) => complain(error.message));
};

/** @param {Frame} frame */
export function showEditor(frame) {
  fill("programs", frame.programs, (names) => [new Option("from the system tape…", ""), ...names.map((each) => new Option(each))]);
}

/** @param {File} file */
export async function edit(file) {
  open(file.name.replace(/\.[^.]*$/, ""), await file.text());
}

/** @param {string} called @param {string} text */
function open(called, text) {
  const replace = () => {
    [name.value, source.value, errors] = [called.toUpperCase(), text, new Map()];
    kept = source.value;
    byId("verdict").replaceChildren();
    rule();
  };
  if (source.value === kept) replace();
  else byId("verdict").replaceChildren(make("p", {}, "Your changes have not been assembled. ", make("button", { onclick: replace }, `Drop them, and open ${called}`)));
}

async function assemble() {
  const [called, text] = [name.value.trim().toUpperCase(), source.value];
  const file = new File([text], `${called.toLowerCase()}.utm`);
  const failure = await send(`assemble ${file.name}`, file);
  const found = (failure?.split("\n") ?? []).map((message) => {
    const [, line, cause] = /^[^:]*:(\d+): (.*)$/.exec(message) ?? [];
    return { line: Number(line ?? 0), cause: cause ?? message };
  });
  errors = new Map(found.map(({ line, cause }) => [line, cause]));
  rule();
  if (!failure) kept = text;
  const call = `type RS KILL 0 CALL ${called} 2`;
  const next = /^\$\s+SYM\b/im.test(text)
    ? ["It is a symbiont, so call it on its device's channel, once a program with a DUMP card has been called."]
    : ["To run it as the principal program: ", commandButton(call, call)];
  byId("verdict").replaceChildren(
    ...(failure
      ? found.map(({ line, cause }) => make("p", { className: "error" }, line ? make("button", { className: "link", onclick: () => select(line) }, `Line ${line}: ${cause}`) : cause))
      : [make("p", {}, `${called} has no errors, and goes on the system tape. `, ...next)]),
  );
}

/** Numbers the lines, and marks those with errors. */
function rule() {
  sessionStorage.setItem(draftKey, JSON.stringify([name.value, source.value]));
  const lines = source.value.split("\n").map((_, i) => errors.get(i + 1) ?? "");
  fill("ruling", lines, () => lines.map((error, i) => make("p", { className: error ? "wrong" : "" }, make("b", {}, String(i + 1)), make("span", {}, error))));
}

/** @param {number} line */
function select(line) {
  const lines = source.value.split("\n");
  const start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
  source.focus();
  source.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
  source.scrollTop = (source.scrollHeight * (line - 1)) / lines.length - source.clientHeight / 2;
}
