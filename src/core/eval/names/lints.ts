import { type Assumptions, type Truth, truthOf } from '../../project/cfg';
import { query } from '../../query';
import type { Attribute } from '../../syntax/attributes';
import { wordsIn } from '../../syntax/lexer';
import { isContainer, type SourceFile } from '../../syntax/source-file';
import type { Scope } from './scope';

const ALLOWING = new Set(['allow', 'warn', 'expect']);

/** What the last attribute that names the lint says. */
function levelIn(attributes: readonly Attribute[], assumptions: Assumptions, lint: string): Truth | undefined {
  for (const { path, items, when } of attributes.toReversed()) {
    const applies = (items?.some((item) => item.path === lint) ?? false) && truthOf(when, assumptions);
    if (applies) return applies === true ? ALLOWING.has(path) : 'maybe';
  }
  return undefined;
}

const mentionsIn = query((file: SourceFile, lint: string) => file.text.includes(lint));

/** Whether a lint that is an error by default lets code through here. */
export function allowsLint(start: Scope, lint: string): Truth {
  if (!start.chain().some(({ file }) => mentionsIn(file, lint))) return false;
  // The caller of a macro may allow it.
  let mayBeAllowed = start.chain().some(({ parts }) => parts.shadowing);
  for (const { owner, file, parts } of start.declaring.chain()) {
    const attributes = [...(owner?.attributes ?? []), ...(parts.isFile ? file.attributes() : [])];
    const level = owner?.entry.kind === 'macro' ? undefined : levelIn(attributes, start.assumptions, lint);
    if (level !== undefined) return level || (mayBeAllowed && 'maybe');
    // The attributes of statements, arms and variants are not read.
    const code =
      parts.code ??
      (owner && !isContainer(owner.entry) && !parts.isFile && owner.entry.kind !== 'macro' ? owner.entry : undefined);
    mayBeAllowed ||=
      code !== undefined && wordsIn(file.text, { start: Math.max(0, code.start), end: code.end }).has(lint);
  }
  return mayBeAllowed && 'maybe';
}
