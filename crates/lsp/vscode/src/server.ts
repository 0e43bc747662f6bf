// Starts and stops `tyfam lsp`.

import * as os from "node:os";
import * as vscode from "vscode";
import { DidChangeConfigurationNotification, LanguageClient } from "vscode-languageclient/node";

import { SECTION, serverProgram, serverSettings } from "./settings";

export class Server {
  private client: Promise<LanguageClient | undefined> = Promise.resolve(undefined);
  private readonly outputChannel = vscode.window.createOutputChannel("tyfam");

  /** Starts it, once any that runs has stopped. */
  restart(): void {
    this.client = this.stop().then(() => this.start());
  }

  async stop(): Promise<void> {
    const client = await this.client;
    // One that has crashed cannot be stopped, and need not be.
    await client?.dispose().catch(() => undefined);
  }

  async tellSettings(): Promise<void> {
    const client = await this.client;
    await client?.sendNotification(DidChangeConfigurationNotification.type, { settings: serverSettings() });
  }

  /** Sends one of tyfam's own requests, each of which is answered with a text. */
  async ask(method: string, document: vscode.TextDocument, type?: string): Promise<string> {
    const client = await this.client;
    if (!client) {
      throw new Error("The server is not running.");
    }
    const textDocument = client.code2ProtocolConverter.asTextDocumentIdentifier(document);
    return client.sendRequest<string>(method, { textDocument, type });
  }

  private async start(): Promise<LanguageClient | undefined> {
    const command = serverProgram();
    // Windows looks for a program in the working folder first.
    const options = vscode.workspace.isTrusted ? {} : { cwd: os.homedir() };
    const client = new LanguageClient(
      SECTION,
      "tyfam",
      { command, args: ["lsp"], options },
      {
        documentSelector: ["haskell", "literate haskell"].map((language) => ({ scheme: "file", language })),
        initializationOptions: serverSettings,
        outputChannel: this.outputChannel,
        middleware: { workspace: { configuration: (params) => params.items.map(serverSettings) } },
      },
    );
    try {
      await client.start();
      return client;
    } catch {
      void vscode.window.showErrorMessage(`Cannot start ${command}. Install tyfam, or set tyfam.path.`);
      return undefined;
    }
  }
}
