// Reads for the worker what it cannot read itself: virtual file systems, and everything on the web.
import * as vscode from 'vscode';
import type { Edge, FilePath } from '../core/service';

export function filePathOf({ scheme, authority, path }: vscode.Uri): FilePath {
  return { system: `${scheme}://${authority}`, path };
}

function uriOf({ system, path }: FilePath): vscode.Uri {
  const [scheme = '', authority] = system.split('://');
  return vscode.Uri.from({ scheme, authority, path: path || '/' });
}

export const FILES: Omit<Edge, 'report'> = {
  async status(file) {
    try {
      const { type, size, mtime } = await vscode.workspace.fs.stat(uriOf(file));
      const is = (kind: vscode.FileType): boolean => (type & kind) > 0;
      return { isFile: is(vscode.FileType.File), isFolder: is(vscode.FileType.Directory), size, changedAt: mtime };
    } catch (error) {
      // Some schemes have no file system at all.
      if (error instanceof vscode.FileSystemError && /NotFound|NotADirectory|Unavailable/.test(error.code))
        return undefined;
      throw error;
    }
  },
  // A view of a larger buffer would be sent with all of that.
  read: async (file) => new Uint8Array(await vscode.workspace.fs.readFile(uriOf(file))),
  list: async (folder) => (await vscode.workspace.fs.readDirectory(uriOf(folder))).map(([name]) => name),
};

/** A file that ships beside the bundle. */
export async function readAsset(
  { extensionUri }: Pick<vscode.ExtensionContext, 'extensionUri'>,
  name: string,
): Promise<Uint8Array> {
  return vscode.workspace.fs.readFile(vscode.Uri.joinPath(extensionUri, 'dist', name));
}
