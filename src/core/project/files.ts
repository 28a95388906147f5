/** Why a file, manifest or dependency cannot be had, in words that name it. */
export interface Unavailable {
  readonly reason: string;
  /** It is on disk, but what it says cannot be trusted. */
  readonly isOutdated?: boolean;
}

export function isUnavailable(found: unknown): found is Unavailable {
  return typeof found === 'object' && found !== null && 'reason' in found;
}

export interface Modified {
  /** In milliseconds. `Infinity` if it has unsaved changes, or its file system does not tell. */
  readonly time: number;
  readonly isFolder: boolean;
}

/**
 * Files as the core sees them. Paths are absolute, with `/` between their parts and no `.` or `..`.
 * Each method throws `Needed` for a path that has not been read yet, so whoever calls them must
 * keep nothing that is half done.
 */
export interface Files {
  /** Nothing if there is no such file. */
  text(path: string): string | Unavailable | undefined;
  /** The names in a folder. Nothing if there is no such folder. */
  list(path: string): readonly string[] | undefined;
  /** Nothing if the path leads nowhere. */
  modified(path: string): Modified | undefined;
}

/** A path as a manifest or attribute writes it, from the folder that it is relative to. */
export function joinPath(folder: string, written: string): string {
  const relative = written.replaceAll('\\', '/').replace(/^[a-zA-Z]:\//, '/$&');
  const parts = relative.startsWith('/') ? [''] : folder.split('/');
  for (const part of relative.split('/')) {
    if (part === '..' && parts.length > 1) parts.pop();
    else if (part !== '.' && part !== '..' && part !== '') parts.push(part);
  }
  return parts.join('/');
}

/** An absolute path as the core knows it. VS Code spells a drive's letter both ways. */
export function corePath(path: string): string {
  return joinPath('', path).replace(/^\/[A-Z]:/, (drive) => drive.toLowerCase());
}

/** The root folder is the empty path. */
export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

export function fileName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}
