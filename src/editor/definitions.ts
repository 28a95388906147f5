import * as vscode from 'vscode';
import type { Analysis, Definition, Missing } from '../core/eval';
import { untilRead } from '../core/questions';
import { firstTokens } from '../core/syntax/lexer';
import type { SourceFile } from '../core/syntax/source-file';
import type { Documents } from './documents';

/** Milliseconds to wait for other files, in all. */
export const DEADLINES = { hover: 400, command: 2000 };

const MOST_ROUNDS = 32;
const MOST_AT_ONCE = 64;

interface Place {
  readonly document: vscode.TextDocument;
  readonly offset: number;
}

async function definitionOf({ document, offset }: Place): Promise<Place | undefined> {
  const found = await vscode.commands.executeCommand<(vscode.Location | vscode.LocationLink)[] | undefined>(
    'vscode.executeDefinitionProvider',
    document.uri,
    document.positionAt(offset),
  );
  const targets = (found ?? []).map((each) =>
    'targetUri' in each
      ? { uri: each.targetUri, start: (each.targetSelectionRange ?? each.targetRange).start }
      : { uri: each.uri, start: each.range.start },
  );
  const [first] = targets;
  if (
    !first ||
    targets.some(({ uri, start }) => uri.toString() !== first.uri.toString() || start.line !== first.start.line)
  )
    return undefined;
  const target = await vscode.workspace.openTextDocument(first.uri);
  return { document: target, offset: target.offsetAt(first.start) };
}

/** Nothing if the work fails or takes too long, as another extension's may. */
export function before<Result>(deadline: number, pending: Promise<Result>): Promise<Result | undefined> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => resolve(undefined), Math.max(0, deadline - Date.now()));
    pending.then(resolve, () => resolve(undefined)).finally(() => clearTimeout(timer));
  });
}

/** Opening the definition of every function that the mouse passes would cost more than it tells. */
function isCall({ file, offset }: Missing): boolean {
  const [, next, after] = firstTokens(file.text, { start: offset, end: file.text.length }, 3);
  return next?.text === '(' || (next?.text === '::' && after?.text === '<');
}

/** The files and links that one request has come to know. They are not kept, since the other files may change. */
class Web {
  private readonly files = new Map<SourceFile, { document: vscode.TextDocument; base: Analysis; asked: Set<number> }>();
  private readonly links: { from: SourceFile; offset: number; to: SourceFile; definition: number }[] = [];

  constructor(private readonly documents: Documents) {}

  add(document: vscode.TextDocument, base: Analysis): Analysis {
    if (!this.files.has(base.file)) this.files.set(base.file, { document, base, asked: new Set() });
    return base;
  }

  /** Asks where a name is defined, and tells whether that led anywhere. */
  async follow(missing: Missing, deadline: number): Promise<boolean> {
    const { file, offset } = missing;
    const source = this.files.get(file);
    if (!source || source.asked.has(offset) || isCall(missing)) return false;
    source.asked.add(offset);
    const target = await before(deadline, definitionOf({ document: source.document, offset }));
    const there = target && (await this.documents.ask(target.document, (analysis) => analysis));
    // Between Cargo's crates every path has been followed already, and for the right build.
    if (
      !there ||
      (there.crate.parts.package && source.base.crate.parts.package) ||
      source.document.getText() !== file.text
    )
      return false;
    this.links.push({ from: file, offset, to: this.add(target.document, there).file, definition: target.offset });
    return true;
  }

  /** Fresh analyses with every link in place; the old ones have cached what they could not resolve. */
  linked(start: SourceFile): Analysis {
    const analyses = new Map<SourceFile, Analysis>();
    for (const [file, { base }] of this.files) {
      const own = this.links.filter(({ from }) => from === file);
      const links = own.map(({ offset, to, definition }): [number, Definition] => [
        offset,
        { analysis: () => analyses.get(to) as Analysis, offset: definition },
      ]);
      analyses.set(file, base.withLinks(new Map(links)));
    }
    return analyses.get(start) as Analysis;
  }
}

/** Computes an answer, and again each time that a definition provider finds a name that it missed. */
export async function withDefinitions<Answer>(
  documents: Documents,
  document: vscode.TextDocument,
  milliseconds: number,
  compute: (analysis: Analysis) => { answer: Answer; missing: readonly (Missing | undefined)[] },
  token?: vscode.CancellationToken,
): Promise<Answer> {
  const web = new Web(documents);
  const { start, ...first } = await documents.ask(document, (analysis) => ({ start: analysis, ...compute(analysis) }));
  web.add(document, start);
  const deadline = Date.now() + milliseconds;
  let { answer, missing } = first;
  for (let round = 0; round < MOST_ROUNDS && Date.now() < deadline && !start.isProse; round++) {
    if (token?.isCancellationRequested) break;
    const asked = missing.flatMap((each) => each ?? []).slice(0, MOST_AT_ONCE);
    if (!(await Promise.all(asked.map((each) => web.follow(each, deadline)))).includes(true)) break;
    const linked = await untilRead(() => web.linked(start.file));
    ({ answer, missing } = await untilRead(() => compute(linked)));
  }
  return answer;
}
