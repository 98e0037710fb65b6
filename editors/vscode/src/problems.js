// Shows the assembler's errors and warnings at their lines.
const vscode = require("vscode");
const { assemble } = require("./assembler");
const { SETTING, findBoss, sayBossIsMissing } = require("./boss");

class Problems {
  shown = vscode.languages.createDiagnosticCollection("boss");

  /** @type {Map<vscode.TextDocument, AbortController>} */
  checks = new Map();
  hasSaidMissing = false;

  /** @param {vscode.TextDocument} document */
  async check(document) {
    const isProgram = document.languageId === "utm" && document.uri.scheme === "file";
    if (!isProgram || document.isDirty || !vscode.workspace.isTrusted) return;

    const folder = vscode.workspace.getWorkspaceFolder(document.uri);
    const boss = findBoss(folder);
    if (!boss) {
      this.forget(document);
      if (!this.hasSaidMissing) sayBossIsMissing(folder);
      this.hasSaidMissing = true;
      return;
    }

    // The answer for an earlier save must not come in after this one's.
    const check = new AbortController();
    this.checks.get(document)?.abort();
    this.checks.set(document, check);
    const remarks = await assemble(boss, document.uri.fsPath, check.signal).catch((error) => [
      { line: 0, isWarning: true, message: `The file was not checked, because ${boss} failed: ${error.message}` },
    ]);
    if (check.signal.aborted) return;
    this.shown.set(document.uri, remarks.map((remark) => diagnosticOf(remark, document)));
  }

  checkAll() {
    for (const document of vscode.workspace.textDocuments) this.check(document);
  }

  /** @param {vscode.TextDocument} document */
  forget(document) {
    this.checks.get(document)?.abort();
    this.checks.delete(document);
    this.shown.delete(document.uri);
  }
}

/**
 * @param {import("./assembler").Remark} remark
 * @param {vscode.TextDocument} document
 */
function diagnosticOf(remark, document) {
  const index = Math.min(Math.max(remark.line, 1), document.lineCount) - 1;
  const line = document.lineAt(index);
  const range = new vscode.Range(index, line.firstNonWhitespaceCharacterIndex, index, line.text.length);
  const severity = remark.isWarning ? vscode.DiagnosticSeverity.Warning : vscode.DiagnosticSeverity.Error;
  const diagnostic = new vscode.Diagnostic(range, remark.message, severity);
  diagnostic.source = "boss asm";
  return diagnostic;
}

/** @returns {vscode.Disposable[]} */
function showProblems() {
  const problems = new Problems();
  problems.checkAll();
  return [
    problems.shown,
    vscode.workspace.onDidOpenTextDocument((document) => problems.check(document)),
    vscode.workspace.onDidCloseTextDocument((document) => problems.forget(document)),
    vscode.workspace.onDidGrantWorkspaceTrust(() => problems.checkAll()),
    vscode.workspace.onDidSaveTextDocument((document) => {
      // A scenario defines symbols for its programs.
      if (document.fileName.endsWith(".conf")) problems.checkAll();
      else problems.check(document);
    }),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration(SETTING)) problems.checkAll();
    }),
  ];
}

module.exports = { showProblems };
