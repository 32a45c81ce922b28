import js from "@eslint/js";

export default [
  { ignores: ["build"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  {
    // These scripts share one scope, in which tsc finds the names that are not defined.
    files: ["compiler/*/assets/*.js"],
    languageOptions: { sourceType: "script" },
    rules: { "no-undef": "off", "no-unused-vars": ["error", { vars: "local" }] },
  },
  { files: ["editors/vscode/*.js"], languageOptions: { sourceType: "commonjs" } },
  {
    // Some of a test's functions run in the browser.
    files: ["tests/page/*.mjs"],
    languageOptions: {
      globals: {
        addEventListener: "readonly",
        address: "readonly",
        document: "readonly",
        getComputedStyle: "readonly",
        history: "readonly",
        IntersectionObserver: "readonly",
        KeyboardEvent: "readonly",
        localStorage: "readonly",
        location: "readonly",
        navigation: "readonly",
        performance: "readonly",
        setTimeout: "readonly",
      },
    },
  },
];
