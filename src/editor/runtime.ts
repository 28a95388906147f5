import * as vscode from 'vscode';
import { loadAssets } from '../core/assets';
import type { Signatures } from '../core/eval';
import type { Idiom } from '../core/features/idioms/idiom';
import { diskOf } from './disk';

function parsed(read: () => Uint8Array): unknown {
  return JSON.parse(new TextDecoder().decode(read()));
}

/** The bundled files, each read when it is first needed. */
export class Runtime {
  private assets: Promise<void> | undefined;
  private catalogue: Promise<readonly Idiom[]> | undefined;

  constructor(readonly extensionUri: vscode.Uri) {}

  /** Gives the way to a file's bytes. A local file is not read until then. */
  private async open(name: string): Promise<() => Uint8Array> {
    const [disk, path] = [diskOf(this.extensionUri), `${this.extensionUri.path}/dist/${name}`];
    const { atOnce } = disk;
    if (atOnce) return () => atOnce.read(path);
    const bytes = await disk.read(path);
    return () => bytes;
  }

  ready(): Promise<void> {
    this.assets ??= this.open('std-signatures.json').then((signatures) =>
      loadAssets(
        async (name) => (await this.open(name))(),
        () => parsed(signatures) as Signatures,
      ),
    );
    return this.assets;
  }

  idioms(): Promise<readonly Idiom[]> {
    return (this.catalogue ??= this.open('idioms.json').then((read) => parsed(read) as Idiom[]));
  }
}
