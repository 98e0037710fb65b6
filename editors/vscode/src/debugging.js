// Starts boss dap, and makes up a launch for the open file when there is none.
const path = require("node:path");
const vscode = require("vscode");
const { findBoss, sayBossIsMissing } = require("./boss");

const TYPE = "boss";

/** @type {Record<string, string | undefined>} The launch's key for each kind of file. */
const KEYS = { ".utm": "program", ".conf": "scenario", ".bossrun": "run" };

/**
 * @param {vscode.Uri | undefined} file
 * @returns {vscode.DebugConfiguration | undefined}
 */
function launchOf(file) {
  const key = file?.scheme === "file" ? KEYS[path.extname(file.fsPath).toLowerCase()] : undefined;
  if (!file || !key) return undefined;
  return {
    type: TYPE,
    request: "launch",
    name: path.basename(file.fsPath),
    [key]: file.fsPath,
    stopOnEntry: key === "run",
    cwd: vscode.workspace.getWorkspaceFolder(file)?.uri.fsPath ?? path.dirname(file.fsPath),
    // The typewriter is there.
    internalConsoleOptions: "openOnSessionStart",
  };
}

/**
 * @param {vscode.WorkspaceFolder | undefined} folder
 * @param {vscode.DebugConfiguration} given It is empty after F5 with no launch.json.
 */
function resolveDebugConfiguration(folder, given) {
  if (!findBoss(folder)) {
    sayBossIsMissing(folder);
    return undefined;
  }

  if (given.program || given.scenario || given.run) return { cwd: folder?.uri.fsPath, ...given };
  const launch = launchOf(vscode.window.activeTextEditor?.document.uri);
  if (!launch) vscode.window.showErrorMessage("Open a program (.utm) or a scenario (.conf) that is saved, and press F5 there.");
  return launch && { ...launch, ...given };
}

/** @param {vscode.DebugSession} session */
function createDebugAdapterDescriptor(session) {
  const boss = findBoss(session.workspaceFolder);
  return boss ? new vscode.DebugAdapterExecutable(boss, ["dap"]) : undefined;
}

/** @param {vscode.Uri} file */
function debugRun(file) {
  const launch = launchOf(file);
  return launch && vscode.debug.startDebugging(vscode.workspace.getWorkspaceFolder(file), launch);
}

/**
 * A hover shows the name under the pointer, without the register, the comma or the asterisk before it.
 * @param {vscode.TextDocument} document
 * @param {vscode.Position} position
 */
function provideEvaluatableExpression(document, position) {
  const name = document.getWordRangeAtPosition(position, /[A-Za-z][A-Za-z0-9]*/);
  return name && new vscode.EvaluatableExpression(name);
}

/** @returns {vscode.Disposable[]} */
function offerDebugging() {
  return [
    vscode.debug.registerDebugConfigurationProvider(TYPE, { resolveDebugConfiguration }),
    vscode.debug.registerDebugAdapterDescriptorFactory(TYPE, { createDebugAdapterDescriptor }),
    vscode.languages.registerEvaluatableExpressionProvider("utm", { provideEvaluatableExpression }),
    vscode.commands.registerCommand("boss.debugRun", debugRun),
  ];
}

module.exports = { offerDebugging };
