// Runs boss asm on a file, and reads what it says.
const { spawn } = require("node:child_process");
const path = require("node:path");

/** @typedef {{ line: number, isWarning: boolean, message: string }} Remark A line of 0 means the whole file. */

/**
 * @param {string} boss
 * @param {string} file
 * @param {AbortSignal} signal
 * @returns {Promise<Remark[]>}
 */
function assemble(boss, file, signal) {
  // Started in the file's folder, boss names it without any folder's name, which a console's code page could spoil.
  const name = `./${path.basename(file)}`;
  const child = spawn(boss, ["asm", name, "--scenario", "nearest"], {
    cwd: path.dirname(file),
    stdio: ["ignore", "ignore", "pipe"],
    windowsHide: true,
    signal,
  });

  let said = "";
  child.stderr.setEncoding("utf8").on("data", (text) => (said += text));
  return new Promise((resolve, reject) => {
    child.on("error", reject);
    child.on("close", (code, killer) => {
      const lines = said.split(/\r?\n/).filter((line) => line.startsWith("boss: "));
      if (code === 0 || lines.length > 0) resolve(lines.map((line) => remarkOf(line, name)));
      else reject(new Error(said.trim() || `it ended with ${code ?? killer}`));
    });
  });
}

/**
 * Reads "boss: [warning: ]FILE[:LINE]: MESSAGE". What is about another file, such as the scenario, keeps its place.
 * @param {string} line
 * @param {string} name
 * @returns {Remark}
 */
function remarkOf(line, name) {
  const isWarning = line.startsWith("boss: warning: ");
  const text = line.replace(/^boss: (warning: )?/, "");
  const own = text.startsWith(name) ? /^(?::(\d+))?: (.*)/.exec(text.slice(name.length)) : null;
  return { line: Number(own?.[1] ?? 0), isWarning, message: own?.[2] ?? text };
}

module.exports = { assemble };
