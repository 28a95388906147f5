import { memoized } from '../../memo';
import { type Assumptions, type Truth, truthOf } from '../../project/cfg';
import type { Attribute } from '../../syntax/attributes';
import { wordsIn } from '../../syntax/lexer';
import { isContainer, type SourceFile } from '../../syntax/source-file';
import type { Scope } from './scope';

const LINT = 'overflowing_literals';
const ALLOWING = new Set(['allow', 'warn', 'expect']);

/** What the last attribute that names the lint says. */
function levelIn(attributes: readonly Attribute[], assumptions: Assumptions): Truth | undefined {
  for (const { path, items, when } of attributes.toReversed()) {
    const applies = (items?.some((item) => item.path === LINT) ?? false) && truthOf(when, assumptions);
    if (applies) return applies === true ? ALLOWING.has(path) : 'maybe';
  }
  return undefined;
}

const mentionsLint = memoized((file: SourceFile) => file.text.includes(LINT));

/** Whether an out-of-range literal is let through here, in which case it wraps. */
export function allowsOverflowingLiterals(start: Scope): Truth {
  if (!start.chain().some(({ file }) => mentionsLint(file))) return false;
  // The caller of a macro may allow it.
  let mayBeAllowed = start.chain().some(({ parts }) => parts.veil);
  for (const { owner, file, parts } of start.declaring.chain()) {
    const attributes = [...(owner?.attributes ?? []), ...(parts.isFile ? file.attributes() : [])];
    const level = owner?.entry.kind === 'macro' ? undefined : levelIn(attributes, start.assumptions);
    if (level !== undefined) return level || (mayBeAllowed && 'maybe');
    // The attributes of statements, arms and variants are not read.
    const code =
      parts.code ??
      (owner && !isContainer(owner.entry) && !parts.isFile && owner.entry.kind !== 'macro' ? owner.entry : undefined);
    mayBeAllowed ||=
      code !== undefined && wordsIn(file.text, { start: Math.max(0, code.start), end: code.end }).has(LINT);
  }
  return mayBeAllowed && 'maybe';
}
