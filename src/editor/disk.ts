import * as vscode from 'vscode';
import { type Disk, stampOf } from '../core/project/disk';
import { nodeDisk, type NodeFiles } from '../core/project/node-disk';
import { MACHINE } from './settings';

/**
 * The files of the scheme and authority of a sample. Each call of `workspace.fs` first makes a trip to the window,
 * which may be across a network, so the machine's own files are read through Node where there is one.
 */
export function diskOf(sample: vscode.Uri): Disk {
  // Some schemes keep a revision in the query.
  const uriOf = (path: string): vscode.Uri => sample.with({ path: path || '/', query: '', fragment: '' });
  const isLocal = sample.scheme === 'file' && sample.authority === '';
  const local: NodeFiles | undefined = isLocal ? MACHINE?.getBuiltinModule?.('node:fs') : undefined;
  if (local) return nodeDisk(local, (path) => uriOf(path.replace(/^\/\w:$/, '$&/')).fsPath);
  const { fs } = vscode.workspace;
  return {
    async status(path) {
      try {
        const { type, size, mtime } = await fs.stat(uriOf(path));
        return {
          isFile: (type & vscode.FileType.File) > 0,
          isFolder: (type & vscode.FileType.Directory) > 0,
          size,
          stamp: stampOf(mtime, size),
        };
      } catch (error) {
        // Some schemes have no file system at all.
        if (error instanceof vscode.FileSystemError && /NotFound|NotADirectory|Unavailable/.test(error.code))
          return undefined;
        throw error;
      }
    },
    read: async (path) => fs.readFile(uriOf(path)),
    list: async (path) => (await fs.readDirectory(uriOf(path))).map(([name]) => name),
  };
}
