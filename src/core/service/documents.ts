import { analyseFile, Analysis, buildOf, type Choices, Workspace } from '../eval';
import { limited } from '../features/selection/target';
import { type Disk, stampOf } from '../project/disk';
import { corePath, folderOf } from '../project/files';
import type { LocalFiles } from '../project/node-disk';
import { SourceFile } from '../syntax/source-file';
import type { DocumentChange, Edge, FilePath, OpenDocument, Update } from './protocol';

const LOCAL = 'file://';

interface Document extends OpenDocument {
  readonly version: number;
  readonly isDirty: boolean;
  /** One in a crate is held by its workspace, which can then let it go. */
  loose?: { readonly key: string; readonly analysis: Analysis };
}

function pathsIn(system: string, files: readonly FilePath[]): Set<string> {
  return new Set(files.flatMap((file) => (file.system === system ? corePath(file.path) : [])));
}

function isBelow(path: string, folders: ReadonlySet<string>): boolean {
  return folders.has(path) || (path !== '' && isBelow(folderOf(path), folders));
}

/** The editor's documents, and the workspace of each file system that they are in. */
export class Documents {
  private readonly open = new Map<string, Document>();
  private readonly workspaces = new Map<string, Workspace>();

  constructor(
    private readonly edge: Edge,
    private readonly local?: LocalFiles,
  ) {}

  private change({ uri, ...change }: DocumentChange): void {
    if (!('edits' in change)) return void this.open.set(uri, change);
    const { edits, ...state } = change;
    const known = this.open.get(uri) as Document;
    const text = edits.reduce((old, edit) => old.slice(0, edit.start) + edit.text + old.slice(edit.end), known.text);
    this.open.set(uri, { ...known, ...state, text });
  }

  /** Tells whether a file that has been read has changed. Nothing is parsed until a feature asks. */
  async update({ closed, documents, suspects, checksAll = false }: Update): Promise<boolean> {
    for (const uri of closed) this.open.delete(uri);
    for (const change of documents) this.change(change);
    if (this.open.size === 0) this.workspaces.clear();
    if (suspects.length === 0 && !checksAll) return false;
    const changes = [...this.workspaces].map(([system, { store }]) => {
      const paths = pathsIn(system, suspects);
      const folders = new Set([...paths].map(folderOf));
      if (checksAll) store.trim();
      return store.refresh((path) => checksAll || folders.has(path) || isBelow(path, paths));
    });
    return (await Promise.all(changes)).includes(true);
  }

  private workspaceOf(system: string): Workspace {
    const { edge, open } = this;
    const local = system === LOCAL ? this.local : undefined;
    const make = (): Workspace => {
      const disk: Disk = local?.disk ?? {
        async status(path) {
          const found = await edge.status({ system, path });
          return found && { ...found, stamp: stampOf(found.changedAt, found.size) };
        },
        read: (path) => edge.read({ system, path }),
        list: (path) => edge.list({ system, path }),
      };
      const unsaved = (path: string): string | undefined =>
        [...open.values()].find(
          ({ isDirty, isWholeFile, file }) =>
            isDirty && isWholeFile && file?.system === system && corePath(file.path) === path,
        )?.text;
      return new Workspace(
        { ...disk, unsaved, report: (trouble) => edge.report(trouble) },
        local?.cargoHome,
        local?.environment,
      );
    };
    const workspace = this.workspaces.get(system) ?? make();
    this.workspaces.set(system, workspace);
    return workspace;
  }

  /** The target that Cargo's configuration names for a document. */
  configuredTarget(uri: string): string | undefined {
    const file = this.open.get(uri)?.file;
    return file && this.workspaceOf(file.system).configuredTarget(corePath(file.path));
  }

  /** A document within its crate. Nothing if that version is not the one that is open. */
  analysis(uri: string, version: number, choices: Choices): Analysis | undefined {
    const document = this.open.get(uri);
    if (document?.version !== version) return undefined;
    const { text, file, isWholeFile, isRevision, isProse, loose } = document;
    const isInWorkspace = file && isWholeFile && !isProse;
    if (isInWorkspace) {
      const [workspace, path] = [this.workspaceOf(file.system), corePath(file.path)];
      workspace.store.file(path).show(text);
      const opened = limited(() => workspace.open(path, choices));
      if (opened instanceof Analysis) return opened;
    }
    const project = file && isRevision ? this.workspaceOf(file.system).revision(corePath(file.path), choices) : {};
    const key = JSON.stringify([choices, version, project]);
    if (loose?.key === key) return loose.analysis;
    const source = loose?.analysis.file.edited(text) ?? new SourceFile(text);
    const analysis = analyseFile(source, {
      build: buildOf(choices),
      ...project,
      isProse,
      isRoot: !isRevision && !isInWorkspace,
    });
    document.loose = { key, analysis };
    return analysis;
  }

  /** How many items are parsed of the documents that have no file. */
  get parsedItems(): number {
    return [...this.open.values()].reduce((total, { loose }) => total + (loose?.analysis.file.parsedCount ?? 0), 0);
  }
}
