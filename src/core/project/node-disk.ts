import { type Disk, stampOf } from './file-store';

interface Stats {
  readonly size: number;
  readonly mtimeMs: number;
  readonly ctimeMs: number;
  readonly ino: number;
  isFile(): boolean;
  isDirectory(): boolean;
}

/** Node's functions of these names, waiting or not. */
export interface NodeFiles {
  readonly stat: (path: string) => Stats | Promise<Stats>;
  readonly readFile: (path: string) => Uint8Array | Promise<Uint8Array>;
  readonly readdir: (path: string) => string[] | Promise<string[]>;
}

/** `spelled` gives a path as the operating system writes it. */
export function nodeDisk(files: NodeFiles, spelled: (path: string) => string): Disk {
  return {
    async status(path) {
      try {
        const found = await files.stat(spelled(path));
        const { size, mtimeMs, ctimeMs, ino } = found;
        const stamp = stampOf(ctimeMs, mtimeMs, size, ino);
        return { isFile: found.isFile(), isFolder: found.isDirectory(), size, stamp };
      } catch (error) {
        if (/^ENO(ENT|TDIR)$/.test((error as { code?: string }).code ?? '')) return undefined;
        throw error;
      }
    },
    read: async (path) => files.readFile(spelled(path)),
    list: async (path) => files.readdir(spelled(path)),
  };
}
