import * as vscode from 'vscode';
import { loadAssets } from '../core/assets';
import type { Idiom } from '../core/features/idioms/idiom';
import { diskOf } from './disk';

/** The bundled files, each read when it is first needed. */
export class Runtime {
  private assets: Promise<void> | undefined;
  private catalogue: Promise<readonly Idiom[]> | undefined;

  constructor(readonly extensionUri: vscode.Uri) {}

  private read(name: string): Promise<Uint8Array> {
    return diskOf(this.extensionUri).read(`${this.extensionUri.path}/dist/${name}`);
  }

  ready(): Promise<void> {
    return (this.assets ??= loadAssets((name) => this.read(name)));
  }

  idioms(): Promise<readonly Idiom[]> {
    this.catalogue ??= this.read('idioms.json').then((bytes) => JSON.parse(new TextDecoder().decode(bytes)) as Idiom[]);
    return this.catalogue;
  }
}
