// Packs the VS Code extension into packages/. It has no dependencies, so its files go in as they are.
import { mkdirSync } from "node:fs";
import { resolve } from "node:path";
import { createVSIX } from "@vscode/vsce";

mkdirSync("packages", { recursive: true });
await createVSIX({
  cwd: resolve("editors/vscode"),
  packagePath: resolve("packages"),
  dependencies: false,
  allowMissingRepository: true,
  skipLicense: true,
});
