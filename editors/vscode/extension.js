// Starts `mpn lsp`, and tells it where the cursor is. The server does all the rest.

const { execFile } = require("node:child_process");
const { homedir } = require("node:os");
const vscode = require("vscode");
const { ExecuteCommandRequest, LanguageClient } = require("vscode-languageclient/node");

const DOCUMENTS = ["yaml", "markdown"].map((language) => ({ scheme: "file", language }));

/**
 * It gives nothing if the server could not be started.
 * @type {Promise<LanguageClient | undefined>}
 */
let server = Promise.resolve(undefined);
/** @type {vscode.OutputChannel} */
let outputChannel;

/** A path may have been copied with its quotes, or begin with `~`. */
function program() {
  const typed = vscode.workspace.getConfiguration("mpn").get("path", "").trim();
  return typed.replace(/^"(.*)"$/, "$1").replace(/^~(?=[/\\])/, homedir) || "mpn";
}

/**
 * Says why the program cannot be the server, if it cannot.
 * @param {string} command
 * @returns {Promise<string | undefined>}
 */
function faultOf(command) {
  return new Promise((resolve) => {
    execFile(command, ["lsp", "--help"], { timeout: 20_000 }, (error) => {
      if (!error) resolve(undefined);
      else if (error.code === "ENOENT") resolve(`"${command}" was not found. Install mpn`);
      else if (typeof error.code === "number") resolve(`"${command}" has no language server. Update mpn`);
      else resolve(`"${command}" cannot be run (${error.code ?? error.signal}). Install mpn`);
    });
  });
}

/** @param {string} fault */
async function complain(fault) {
  if (await vscode.window.showErrorMessage(`${fault}, or give its path in the setting mpn.path.`, "Open Settings")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "mpn.path");
  }
}

async function start() {
  const command = program();
  const fault = await faultOf(command);
  if (fault) {
    complain(fault);
    return undefined;
  }
  const client = new LanguageClient("mpn", { command, args: ["lsp"] }, { documentSelector: DOCUMENTS, outputChannel });
  // The client itself tells the user of a start that fails.
  return client.start().then(() => client, () => undefined);
}

async function stop() {
  const client = await server;
  // A server that does not answer is ended by the client.
  if (client?.isRunning()) await client.stop().catch(() => {});
}

function restart() {
  server = stop().then(start);
  return server;
}

/**
 * @param {LanguageClient} client
 * @param {vscode.TextEditor} editor
 */
function cursorOf({ code2ProtocolConverter: convert }, { document, selection }) {
  return { textDocument: convert.asTextDocumentIdentifier(document), position: convert.asPosition(selection.active) };
}

async function preview() {
  const editor = vscode.window.activeTextEditor;
  if (!editor || !vscode.languages.match(DOCUMENTS, editor.document)) {
    vscode.window.showInformationMessage("mpn previews a scenario or a Markdown deck, once it is saved in a file.");
    return;
  }
  // The program may have been installed since the last try.
  const client = (await server)?.isRunning() ? await server : await restart();
  if (!client) return;
  const { textDocument, position } = cursorOf(client, editor);
  const request = { command: "mpn.preview", arguments: [textDocument.uri, position] };
  await client.sendRequest(ExecuteCommandRequest.type, request);
}

/** @param {vscode.TextEditorSelectionChangeEvent} event */
async function follow({ textEditor, kind }) {
  // A change of no kind is the text moving under the cursor, as when a drag in the preview edits it.
  if (kind === undefined || !vscode.languages.match(DOCUMENTS, textEditor.document)) return;
  const client = await server;
  if (client?.isRunning()) await client.sendNotification("mpn/cursor", cursorOf(client, textEditor));
}

/** @param {vscode.ExtensionContext} context */
function activate(context) {
  outputChannel = vscode.window.createOutputChannel("mpn");
  context.subscriptions.push(
    outputChannel,
    vscode.commands.registerCommand("mpn.previewAtCursor", preview),
    vscode.window.onDidChangeTextEditorSelection(follow),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("mpn.path") && restart()),
  );
  restart();
}

module.exports = { activate, deactivate: stop };
