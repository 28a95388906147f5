import files from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import type { Host } from './core';
import signatures from './core/eval/names/std-signatures.json';
import type { ReadAsset } from './core/assets';
import { Workspace } from './core/eval';
import { Recent } from './core/collections';
import { corePath } from './core/project/files';
import { localFiles } from './core/project/node-disk';
import { hostTarget } from './core/project/targets';

const MOST_WORKSPACES = 4;

function packageFolder(path: string): string {
  const folder = dirname(path);
  return folder === path || files.existsSync(join(folder, 'Cargo.toml')) ? folder : packageFolder(folder);
}

export function nodeHost(readAsset: ReadAsset): Host {
  // Nothing watches the files, so each question checks all that its workspace has read. One for each package keeps those few.
  const workspaces = new Recent<string, Workspace>(MOST_WORKSPACES);
  return {
    readAsset,
    // In the bundle, since programs copy it with just the two WebAssembly files.
    signatures,
    target: hostTarget(process.platform, process.arch),
    async workspaceFor(path) {
      const env = { CARGO_HOME: resolve(process.env.CARGO_HOME || join(homedir(), '.cargo')) };
      const { disk, cargoHome } = localFiles({ files, platform: process.platform, arch: process.arch, env });
      const environment = { ...process.env };
      const workspace = workspaces.get(
        JSON.stringify([packageFolder(resolve(path)), cargoHome, environment]),
        () => new Workspace(disk, cargoHome, environment),
      );
      workspace.store.trim();
      await workspace.store.refresh(() => true);
      return { workspace, path: corePath(resolve(path)) };
    },
  };
}
