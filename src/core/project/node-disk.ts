import { type Disk, stampOf, type Status } from './disk';

interface Stats {
  readonly size: number;
  readonly mtimeMs: number;
  readonly ctimeMs: number;
  readonly ino: number;
  isFile(): boolean;
  isDirectory(): boolean;
}

/** As much of `node:fs` as is used. */
export interface NodeFiles {
  statSync(path: string, options: { throwIfNoEntry: false }): Stats | undefined;
  readFileSync(path: string): Uint8Array;
  readdirSync(path: string): string[];
  readonly promises: {
    stat(path: string): Promise<Stats>;
    readFile(path: string): Promise<Uint8Array>;
    readdir(path: string): Promise<string[]>;
  };
}

function statusOf(found: Stats): Status {
  const { size, mtimeMs, ctimeMs, ino } = found;
  return { isFile: found.isFile(), isFolder: found.isDirectory(), size, stamp: stampOf(ctimeMs, mtimeMs, size, ino) };
}

function absent(error: unknown): undefined {
  if (!/^ENO(ENT|TDIR)$/.test((error as { code?: string }).code ?? '')) throw error;
}

/** `spelled` gives a path as the operating system writes it. */
export function nodeDisk(files: NodeFiles, spelled: (path: string) => string): Disk & Required<Pick<Disk, 'atOnce'>> {
  return {
    status: (path) => files.promises.stat(spelled(path)).then(statusOf, absent),
    read: (path) => files.promises.readFile(spelled(path)),
    list: (path) => files.promises.readdir(spelled(path)),
    atOnce: {
      status(path) {
        try {
          const found = files.statSync(spelled(path), { throwIfNoEntry: false });
          return found && statusOf(found);
        } catch (error) {
          return absent(error);
        }
      },
      read: (path) => files.readFileSync(spelled(path)),
      list: (path) => files.readdirSync(spelled(path)),
    },
  };
}
