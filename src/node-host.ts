import files from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import type { Host } from './core';
import signatures from './core/eval/names/std-signatures.json';
import type { ReadAsset } from './core/assets';
import { Workspace } from './core/eval';
import { Recent } from './core/memo';
import type { Disk } from './core/project/disk';
import { joinPath } from './core/project/files';
import { nodeDisk } from './core/project/node-disk';
import { hostTarget } from './core/project/targets';

const MOST_WORKSPACES = 4;

function toCore(path: string): string {
  return joinPath('', resolve(path));
}

function fromCore(path: string): string {
  return process.platform === 'win32' ? path.replace(/^\/(?=\w:)/, '').replace(/^\w:$/, '$&/') : path || '/';
}

const LOCAL = nodeDisk(files, fromCore);
/** Each question looks at hundreds of files again, which is too brief a job for the thread pool. */
const DISK: Disk = { ...LOCAL, status: (path) => Promise.resolve(path).then((own) => LOCAL.atOnce.status(own)) };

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
      const cargoHome = toCore(process.env.CARGO_HOME || join(homedir(), '.cargo'));
      const workspace = workspaces.get(
        `${cargoHome}\0${packageFolder(resolve(path))}`,
        () => new Workspace(DISK, cargoHome),
      );
      workspace.store.trim();
      await workspace.store.refresh(() => true);
      return { workspace, path: toCore(path) };
    },
  };
}
