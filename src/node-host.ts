import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import type { Host } from './core';
import { Workspace } from './core/eval';
import { Recent } from './core/memo';
import { type Disk, stampOf, type Status } from './core/project/file-store';
import { joinPath } from './core/project/files';
import { hostTarget } from './core/project/targets';
import type { Binaries } from './core/syntax/parser';

const MOST_WORKSPACES = 4;

function toCore(path: string): string {
  return joinPath('', resolve(path));
}

function fromCore(path: string): string {
  return process.platform === 'win32' ? path.replace(/^\/(?=\w:)/, '').replace(/^\w:$/, '$&/') : path || '/';
}

function statusOf(path: string): Status | undefined {
  try {
    const found = statSync(fromCore(path), { throwIfNoEntry: false });
    if (!found) return undefined;
    const { size, mtimeMs, ctimeMs, ino } = found;
    const stamp = stampOf(ctimeMs, mtimeMs, size, ino);
    return { isFile: found.isFile(), isFolder: found.isDirectory(), size, stamp };
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOTDIR') return undefined;
    throw error;
  }
}

/** Each call is brief, and a question makes hundreds of them, so they do not go through the thread pool. */
const DISK: Disk = {
  status: (path) => Promise.resolve(path).then(statusOf),
  read: (path) => Promise.resolve(fromCore(path)).then((own) => readFileSync(own)),
  list: (path) => Promise.resolve(fromCore(path)).then((own) => readdirSync(own)),
};

function packageFolder(path: string): string {
  const folder = dirname(path);
  return folder === path || existsSync(join(folder, 'Cargo.toml')) ? folder : packageFolder(folder);
}

export function nodeHost(binaries: Binaries): Host {
  // Nothing watches the files, so each question checks all that its workspace has read. One for each package keeps those few.
  const workspaces = new Recent<string, Workspace>(MOST_WORKSPACES);
  return {
    binaries,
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
