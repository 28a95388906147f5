import * as vscode from 'vscode';
import type { Answer, DefinitionLink, FilePosition, Provisional } from '../core/service';
import type { Analyzer, Subject } from './analyzer';

/** Milliseconds to wait for other files, in all. */
export const DEADLINES = { hover: 400, command: 2000 };

const MOST_ROUNDS = 32;
const MOST_AT_ONCE = 64;

async function linkFrom({ documents }: Analyzer, from: FilePosition): Promise<DefinitionLink | undefined> {
  const document = [...documents.known].find(
    ({ uri, version }) => uri.toString() === from.uri && version === from.version,
  );
  if (!document) return undefined;
  const found = await vscode.commands.executeCommand<(vscode.Location | vscode.LocationLink)[] | undefined>(
    'vscode.executeDefinitionProvider',
    document.uri,
    document.positionAt(from.offset),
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
  documents.add(target);
  return { from, to: { uri: target.uri.toString(), version: target.version, offset: target.offsetAt(first.start) } };
}

/** Nothing if the work fails or takes too long, as another extension's may. */
export function before<Result>(deadline: number, pending: Promise<Result>): Promise<Result | undefined> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => resolve(undefined), Math.max(0, deadline - Date.now()));
    pending.then(resolve, () => resolve(undefined)).finally(() => clearTimeout(timer));
  });
}

/** Asks, and again each time that a definition provider finds a name that the answer missed. */
export async function withDefinitions<Result extends Provisional>(
  analyzer: Analyzer,
  start: Subject,
  milliseconds: number,
  ask: (subject: Subject) => Promise<Answer<Result>>,
): Promise<Answer<Result> & { subject: Subject }> {
  let [subject, answer] = [start, await ask(start)];
  const deadline = Date.now() + milliseconds;
  const asked = new Set<string>();
  const isNew = ({ uri, offset }: FilePosition): boolean => asked.size < asked.add(`${offset} ${uri}`).size;
  for (let round = 0; round < MOST_ROUNDS && Date.now() < deadline; round++) {
    const missing = answer.result?.missing.slice(0, MOST_AT_ONCE).filter(isNew) ?? [];
    const found = await Promise.all(missing.map((from) => before(deadline, linkFrom(analyzer, from))));
    const links = found.flatMap((link) => link ?? []);
    if (links.length === 0) break;
    subject = { ...subject, links: [...(subject.links ?? []), ...links] };
    answer = await ask(subject);
  }
  return { ...answer, subject };
}
