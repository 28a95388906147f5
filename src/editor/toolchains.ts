import * as vscode from 'vscode';
import { findToolchain, type Toolchain } from '../core/project/toolchain';

async function readText(uri: vscode.Uri): Promise<string | undefined> {
  const open = vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri.toString());
  if (open?.isDirty) return open.getText();
  try {
    return new TextDecoder().decode(await vscode.workspace.fs.readFile(uri));
  } catch {
    // Most folders have no manifest, and some schemes have no file system.
    return undefined;
  }
}

/** Read afresh each time, so that an edited `Cargo.toml` counts at once. */
export function toolchainOf({ uri, isUntitled }: vscode.TextDocument): Promise<Toolchain> {
  const notebook = vscode.workspace.notebookDocuments.find(
    (each) => uri.scheme === 'vscode-notebook-cell' && each.uri.path === uri.path,
  );
  const file = notebook?.uri ?? uri;
  if (isUntitled) return Promise.resolve({});
  return findToolchain(file.path.replace(/\/[^/]*$/, ''), (path) =>
    readText(file.with({ path, query: '', fragment: '' })),
  );
}
