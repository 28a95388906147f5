import * as vscode from 'vscode';
import type { Idiom } from '../core/features/idioms/idiom';
import { loadParser } from '../core/syntax/parser';

/** The bundled files, each read when it is first needed. `workspace.fs` works in every extension host. */
export class Runtime {
  private parser: Promise<void> | undefined;
  private catalogue: Promise<readonly Idiom[]> | undefined;

  constructor(readonly extensionUri: vscode.Uri) {}

  private async read(name: string): Promise<Uint8Array> {
    return vscode.workspace.fs.readFile(vscode.Uri.joinPath(this.extensionUri, 'dist', name));
  }

  ready(): Promise<void> {
    this.parser ??= Promise.all([this.read('web-tree-sitter.wasm'), this.read('tree-sitter-rust.wasm')]).then(
      ([runtime, grammar]) => loadParser({ runtime, grammar }),
    );
    return this.parser;
  }

  idioms(): Promise<readonly Idiom[]> {
    this.catalogue ??= this.read('idioms.json').then((bytes) => JSON.parse(new TextDecoder().decode(bytes)) as Idiom[]);
    return this.catalogue;
  }
}
