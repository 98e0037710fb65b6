// The extension only starts boss: the assembler and the debugger are its own.
const { showProblems } = require("./problems");
const { offerDebugging } = require("./debugging");

/** @param {import("vscode").ExtensionContext} context */
exports.activate = (context) => {
  context.subscriptions.push(...showProblems(), ...offerDebugging());
};
