const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @param {import("vscode").ExtensionContext} context @returns {Promise<void>} */
exports.activate = function (context) {
  const [command, ...args] = workspace.getConfiguration("pcf").get("command", ["pcfc", "lsp"]);
  const client = new LanguageClient(
    "pcf",
    "pcfc",
    { command, args },
    { documentSelector: ["pcf", "lrec"] },
  );
  context.subscriptions.push(client);
  return client.start();
};
