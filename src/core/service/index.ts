// Every request that the editor can make: plain data in, plain data out.
//
// `Documents` holds the editor's texts and the workspaces. For each request a `Snapshot` puts the document in its
// crate, and one function below asks the features. It runs straight through, and again if it lacked a file.
import { limitProblem } from '../eval';
import { allChunkRewrites } from '../features/all-chunks';
import { codeActions, editableBitsAt } from '../features/code-actions';
import { hoverAt } from '../features/hover/hover';
import { WARNING } from '../features/hover/remarks';
import type { RowChoice } from '../features/hover/rows';
import { inlayHints } from '../features/inlay-hints';
import type { LocalFiles } from '../project/node-disk';
import { targetNamed, targetNames } from '../project/targets';
import { untilRead } from '../query';
import { Cancelled, type Request } from '../request';
import { missingFor, rowsFor, runCommand } from './commands';
import { previewIdiom } from './commands/insert-idiom';
import { completions } from './completions';
import { Documents } from './documents';
import { editInspected, inspect } from './inspector';
import type { CompileTarget, Edge, FileRanges, Hover, Provisional, Update } from './protocol';
import { type ServiceParts, Snapshot } from './snapshot';

export type * from './protocol';

function hover(snapshot: Snapshot, offset: number, rows: RowChoice): Provisional & { hover?: Hover } {
  const { hover: found, missing } = hoverAt(snapshot.analysis, offset, snapshot.ranges, rows);
  const notes = (areWarnings: boolean): string[] =>
    found?.notes.filter((note) => note.startsWith(WARNING) === areWarnings) ?? [];
  return {
    hover: found && { ...found, warnings: notes(true), notes: notes(false) },
    missing: snapshot.positionsOf([missing]),
  };
}

function compileTarget(name: string): CompileTarget {
  const { pointerWidth, byteOrder } = targetNamed(name)?.platform ?? {};
  return { name, pointerWidth, byteOrder };
}

const REQUESTS = {
  hover,
  inlayHints: (snapshot: Snapshot) => {
    const { hints, missing } = inlayHints(snapshot.analysis, snapshot.range);
    return { hints, missing: snapshot.positionsOf(missing) };
  },
  /** `bits` is the literal that the bit commands would work on. */
  codeActions: ({ analysis, range }: Snapshot) => ({
    actions: codeActions(analysis, range),
    bits: editableBitsAt(analysis, range),
  }),
  sourceActions: ({ analysis }: Snapshot) => ({ actions: allChunkRewrites(analysis), bits: undefined }),
  completions,
  inspect,
  editInspected,
  missingFor,
  runCommand,
  rowsFor,
  previewIdiom,
  /** The target in use, and whether Cargo's configuration names it. */
  target: ({ documents, at, choices }: Snapshot) => {
    const configured = choices.target || at.uri === undefined ? undefined : documents.configuredTarget(at.uri);
    return { ...compileTarget(choices.target ?? configured ?? choices.host), isConfigured: configured !== undefined };
  },
  targets: () => targetNames().map(compileTarget),
  /** For the update that comes with it. */
  nothing: () => undefined,
};

export type Method = keyof typeof REQUESTS;
export type ParamsOf<Name extends Method> = (typeof REQUESTS)[Name] extends (
  _: Snapshot,
  ...rest: infer Rest
) => unknown
  ? Rest
  : never;
export type ResultOf<Name extends Method> = ReturnType<(typeof REQUESTS)[Name]>;

export interface Call<Name extends Method = Method> {
  readonly method: Name;
  readonly at: FileRanges;
  readonly params: ParamsOf<Name>;
}

export interface Answer<Result = unknown> {
  readonly result?: Result;
  /** Why there is none, unless it was cancelled. */
  readonly failure?: string;
  readonly isCancelled?: boolean;
}

export class Service {
  private readonly documents: Documents;

  /** The parser must have been loaded. */
  constructor(
    edge: Edge,
    private readonly parts: ServiceParts,
    local?: LocalFiles,
  ) {
    this.documents = new Documents(edge, local);
  }

  /** Tells whether answers about other documents may have changed. */
  update(update: Update): Promise<boolean> {
    return this.documents.update(update);
  }

  get parsedItems(): number {
    return this.documents.parsedItems;
  }

  async ask({ method, at, params }: Call, request: Request): Promise<Answer> {
    const answer = REQUESTS[method] as (snapshot: Snapshot, ...rest: unknown[]) => unknown;
    try {
      return {
        result: await untilRead(
          () => answer(new Snapshot(this.documents, this.parts, at), ...(params as unknown[])),
          request,
        ),
      };
    } catch (error) {
      return error instanceof Cancelled ? { isCancelled: true } : { failure: limitProblem(error).message };
    }
  }
}
