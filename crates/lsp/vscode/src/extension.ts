// Connects the server, the settings and the commands.

import * as vscode from "vscode";

import { Server } from "./server";
import { SECTION } from "./settings";
import { SCHEME, Views } from "./views";

const server = new Server();
const views = new Views();

async function showView(kind: "core" | "expand", { document }: vscode.TextEditor): Promise<void> {
  await views.show(document.uri, kind, await server.ask(`tyfam/${kind}`, document));
}

async function reduce({ document, selection }: vscode.TextEditor): Promise<void> {
  const prompt = "A type to reduce, in the scope of this module";
  const type = await vscode.window.showInputBox({ prompt, value: document.getText(selection) });
  if (type) {
    await views.show(document.uri, "reduce", await server.ask("tyfam/reduce", document, type));
  }
}

/** A command on the active editor, whose failure is shown. */
function command(name: string, run: (editor: vscode.TextEditor) => Promise<void>): vscode.Disposable {
  return vscode.commands.registerCommand(name, async () => {
    const editor = vscode.window.activeTextEditor;
    try {
      if (editor) {
        await run(editor);
      }
    } catch (error) {
      void vscode.window.showErrorMessage(error instanceof Error ? error.message : String(error));
    }
  });
}

function restart(): void {
  server.restart();
}

async function followSettings(change: vscode.ConfigurationChangeEvent): Promise<void> {
  if (change.affectsConfiguration(`${SECTION}.path`)) {
    restart();
  } else if (change.affectsConfiguration(SECTION)) {
    await server.tellSettings();
  }
}

export function activate(context: vscode.ExtensionContext): void {
  context.subscriptions.push(
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, views),
    vscode.workspace.onDidChangeConfiguration(followSettings),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.commands.registerCommand("tyfam.restart", restart),
    command("tyfam.core", (editor) => showView("core", editor)),
    command("tyfam.expand", (editor) => showView("expand", editor)),
    command("tyfam.reduce", reduce),
  );
  restart();
}

export function deactivate(): Promise<void> {
  return server.stop();
}
