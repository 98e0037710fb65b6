// Finds the boss program.
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const vscode = require("vscode");

const SETTING = "boss.path";
const NAME = "boss";
const ENDING = process.platform === "win32" ? ".exe" : "";

/**
 * The full path of the program, if it is there.
 * @param {vscode.WorkspaceFolder | undefined} folder
 */
function findBoss(folder) {
  const places = placesOf(setting(folder), folder);
  const files = places.flatMap((place) => [place + ENDING, place, path.join(place, NAME + ENDING)]);
  return files.find(isProgram);
}

/** @param {vscode.WorkspaceFolder | undefined} folder */
async function sayBossIsMissing(folder) {
  const message = `The program '${setting(folder)}' was not found. Install BossActors, or give its place in the setting ${SETTING}.`;
  if (await vscode.window.showErrorMessage(message, "Open the Setting")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", SETTING);
  }
}

/** @param {vscode.WorkspaceFolder | undefined} folder */
function setting(folder) {
  return vscode.workspace.getConfiguration(undefined, folder).get(SETTING, NAME).trim() || NAME;
}

/**
 * @param {string} given
 * @param {vscode.WorkspaceFolder | undefined} folder
 */
function placesOf(given, folder) {
  const home = os.homedir();
  if (/^~[/\\]/.test(given)) return [path.join(home, given.slice(1))];
  if (path.basename(given) !== given) return [path.resolve(folder?.uri.fsPath ?? home, given)];

  // An editor that was started from the desktop often lacks the tools' folder on its PATH.
  const searched = [...(process.env.PATH ?? "").split(path.delimiter), path.join(home, ".dotnet", "tools")];
  return searched.filter((each) => path.isAbsolute(each)).map((each) => path.join(each, given));
}

/** @param {string} file */
function isProgram(file) {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

module.exports = { SETTING, findBoss, sayBossIsMissing };
