// The user's settings, less those that an untrusted folder could take advantage of.

import * as path from "node:path";
import * as vscode from "vscode";

export const SECTION = "tyfam";

/** What the server is told. An empty program is none. */
export interface ServerSettings {
  ghc: string;
  runCode: boolean;
  allTargets: boolean;
  formatter: string;
}

/**
 * The program that a setting names. VS Code hides an untrusted folder's own settings, but a relative
 * path in the user's would still name a file of that folder.
 */
function program(key: string): string {
  const name = vscode.workspace.getConfiguration(SECTION).get(key, "");
  if (path.isAbsolute(name) || path.basename(name) === name) {
    return name;
  }
  const folder = vscode.workspace.workspaceFolders?.[0];
  return folder && vscode.workspace.isTrusted ? path.join(folder.uri.fsPath, name) : "";
}

export function serverProgram(): string {
  return program("path") || "tyfam";
}

export function serverSettings(): ServerSettings {
  const settings = vscode.workspace.getConfiguration(SECTION);
  const isTrusted = vscode.workspace.isTrusted;
  return {
    ghc: program("ghc"),
    runCode: isTrusted && settings.get("runCode", false),
    allTargets: settings.get("allTargets", false),
    formatter: isTrusted ? program("formatter") : "",
  };
}
