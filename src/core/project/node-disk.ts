import { type Disk, stampOf, type Status } from './disk';
import type { Environment } from './environment';
import { corePath } from './files';

interface Stats {
  readonly size: number;
  readonly mtimeMs: number;
  readonly ctimeMs: number;
  readonly ino: number;
  isFile(): boolean;
  isDirectory(): boolean;
}

/** As much of `node:fs` as is used. */
interface NodeFiles {
  statSync(path: string, options: { throwIfNoEntry: false }): Stats | undefined;
  readFileSync(path: string): Uint8Array;
  readdirSync(path: string): string[];
}

function statusOf(found: Stats): Status {
  const { size, mtimeMs, ctimeMs, ino } = found;
  return {
    isFile: found.isFile(),
    isFolder: found.isDirectory(),
    size,
    changedAt: mtimeMs,
    stamp: stampOf(ctimeMs, mtimeMs, size, ino),
  };
}

/** As much of Node as is used. */
export interface Machine {
  readonly files: NodeFiles;
  readonly platform: string;
  readonly arch: string;
  readonly env: Environment;
}

export interface LocalFiles {
  readonly disk: Disk;
  readonly cargoHome?: string;
  readonly environment?: Environment;
}

export function localFiles({ files, platform, env }: Machine): LocalFiles {
  const spelled = (path: string): string =>
    platform === 'win32' ? path.replace(/^\/(?=\w:)/, '').replace(/^\w:$/, '$&/') : path || '/';
  const disk: Disk = {
    status(path) {
      try {
        const found = files.statSync(spelled(path), { throwIfNoEntry: false });
        return found && statusOf(found);
      } catch (error) {
        if ((error as { code?: string }).code !== 'ENOTDIR') throw error;
        return undefined;
      }
    },
    read: (path) => files.readFileSync(spelled(path)),
    list: (path) => files.readdirSync(spelled(path)),
  };
  const home = env.USERPROFILE ?? env.HOME;
  const cargoHome = env.CARGO_HOME || (home && `${home}/.cargo`);
  return { disk, cargoHome: cargoHome && corePath(cargoHome), environment: env };
}
