import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["**/bin/", "**/obj/", "src/Host/Pages/built/"] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: "error",
      "prefer-const": "error",
      // Users' text must stay text.
      "no-restricted-properties": ["error", { property: "innerHTML" }, { property: "outerHTML" }, { property: "insertAdjacentHTML" }],
    },
  },
  { files: ["tests/**/*.js"], languageOptions: { globals: globals.node } },
  { files: ["editors/vscode/**/*.js"], languageOptions: { sourceType: "commonjs", globals: globals.node } },
];
