import * as vscode from 'vscode';
import type { Arguments, Span } from '../../core/service';
import { subjectOf } from '../analyzer';
import { STALE } from '../apply';
import { spanOf } from '../documents';

/** A range of one version of a document. A hover's links carry it, to act where the hover was. */
export interface Anchor extends Span {
  readonly uri: string;
  readonly version: number;
}

/** A menu passes the document's URI, which is no argument of ours. */
export function argumentsOf(given: unknown): (Arguments & { readonly at?: Anchor }) | undefined {
  if (given === undefined || given === null || given instanceof vscode.Uri) return undefined;
  // They go to the worker, which takes no function.
  return Object.fromEntries(
    Object.entries(typeof given === 'object' ? given : {}).filter(([, value]) => typeof value !== 'function'),
  );
}

/** Where a command acts; a string says why there is nowhere. */
export function subjectAt(at: Anchor | undefined): ReturnType<typeof subjectOf> | string {
  if (at) {
    const document = vscode.workspace.textDocuments.find((each) => each.uri.toString() === at.uri);
    return document?.version === at.version ? subjectOf(document, { start: at.start, end: at.end }) : STALE;
  }
  const editor = vscode.window.activeTextEditor;
  if (!editor) return 'Open a file and put the cursor on a number first.';
  const { document, selections } = editor;
  return { ...subjectOf(document), ranges: selections.map((selection) => spanOf(document, selection)) };
}
