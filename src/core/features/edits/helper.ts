import {
  conditionsAround,
  declaredIn,
  isNamedByInactive,
  moduleScope,
  type Namespace,
  resolveName,
  type Scope,
} from '../../eval';
import { isUnavailable } from '../../project/files';
import { query } from '../../query';
import { type Edit, indentAt } from '../../syntax/edit';
import { entriesBy } from '../../syntax/entry-index';
import { codeTokens, hasTokens, nameIn, type Token, tokenize } from '../../syntax/lexer';
import { type Entry, scanEntries } from '../../syntax/outline';
import { contains, firstEndingAfter, type Span } from '../../syntax/span';
import { splitAt } from '../../syntax/token-tree';

// Adds items to a module: where they go, what they may be called, and whether they are there already.

export function entriesOf(source: string): Entry[] {
  return scanEntries(source, { start: 0, end: source.length }).filter((entry) => entry.name !== '');
}

export function codeOf(source: string, span: Span): string {
  return tokenize(source, span)
    .flatMap((token) => (token.kind === 'comment' ? [] : token.text))
    .join(' ')
    .replace(/^pub (\([^)]*\) )?|, (?=[})])/g, '');
}

/** Whether some code has a word of its own: not after one of some tokens, nor as the start of an idiom's id. */
export function usesName(text: string, name: string, ...notAfter: string[]): boolean {
  const isUse = ({ text: own, end }: Token, at: number, tokens: readonly Token[]): boolean =>
    nameIn(own) === name && !notAfter.includes(tokens[at - 1]?.text ?? '') && text[end] !== '-';
  return text.includes(name) && codeTokens(text).some(isUse);
}

/** The text of each module below one. */
const textsBelow = query((module: Scope): string[] =>
  module.ofKind('mod').flatMap((decl) => {
    const child = moduleScope(decl);
    if (isUnavailable(child)) return [];
    return [child.file === module.file ? child.file.slice(decl.entry) : child.file.text, ...textsBelow(child)];
  }),
);

/** A glob import there sees private items, so the name could become ambiguous, or hide one of the prelude. */
function isGlobbedBelow(module: Scope, name: string): boolean {
  const isGlob = (code: readonly Token[]): boolean =>
    hasTokens(code, 'super ::', 'crate ::') && hasTokens(code, ':: *', '* ,', '* }');
  return textsBelow(module).some(
    (text) => usesName(text, name, '.', '::') && splitAt(';', codeTokens(text)).some(isGlob),
  );
}

/** Whether an item of this name would clash with something in a scope, or hide it. */
export function isTaken(scope: Scope, name: string, at: number): boolean {
  const isBound = (namespace: Namespace): boolean => {
    const resolved = resolveName(scope, name, namespace, at);
    if (resolved.kind === 'std' && resolved.isPrelude && namespace === 'macro')
      return hasTokens(codeTokens(scope.file.text), `${name} !`);
    if (resolved.kind !== 'doubt' || !resolved.isAbsent) return true;
    // What cannot be read may define it, which matters only if the file has the word.
    return resolved.isSpeculative === true && usesName(scope.file.text, name, '.');
  };
  // Another build may have it.
  const mayDeclare = ({ entries, file }: Scope): boolean =>
    entriesBy(entries, 'name', [name]).length > 0 ||
    entriesBy(entries, 'kind', ['use']).some((entry) => usesName(file.slice(entry), name));
  const isDeclared = declaredIn(scope.module, name).length > 0 || isNamedByInactive(scope.module, name);
  const local = scope.chain().filter((each) => each.module === scope.module);
  return (
    isDeclared ||
    local.some(mayDeclare) ||
    isGlobbedBelow(scope.module, name) ||
    (['type', 'value', 'macro'] as const).some(isBound)
  );
}

/** The start of an item, with the comments that stand directly above it. */
function startWithComments(text: string, entry: Entry, previousEnd: number): number {
  let start = entry.start;
  for (const comment of tokenize(text, { start: previousEnd, end: entry.start }).reverse()) {
    const gap = text.slice(comment.end, start);
    const isTrailing = previousEnd > 0 && !text.slice(previousEnd, comment.start).includes('\n');
    const isDoc = /^(\/\/\/|\/\*\*)/.test(comment.text);
    if (isTrailing || /^\/[/*]!/.test(comment.text) || (!isDoc && /\n\s*\n/.test(gap))) break;
    start = comment.start;
  }
  return start;
}

export interface ItemPlace {
  readonly scope: Scope;
  readonly offset: number;
  /** What keeps an item apart from its neighbours. */
  readonly before: string;
  readonly after: string;
}

/** The module around an offset, and the nearest place in it where an item may stand. */
export function itemPlace(scope: Scope, offset: number): ItemPlace {
  const { text } = scope.analysis.file;
  const { entries, owner } = scope;
  const firstItem = entries.findLastIndex((entry) => entry.kind === 'attribute') + 1;
  const index = Math.max(firstEndingAfter(entries, offset), firstItem);
  const next = entries[index];
  if (next?.kind === 'mod' && next.brace >= 0 && offset > next.brace)
    return itemPlace(scope.declare(next).inner, offset);
  // Clippy wants nothing after the tests.
  const last = entries[index - 1];
  if (!next && last?.kind === 'mod' && last.name === 'tests' && offset > last.start)
    return itemPlace(scope, last.start);
  const gapStart = entries[index - 1]?.end ?? (owner ? owner.entry.brace + 1 : 0);
  const moduleEnd = owner ? owner.entry.end - 1 : text.length;
  const gapEnd = next ? startWithComments(text, next, gapStart) : moduleEnd;
  // A macro must be defined above its uses, so an item goes before the one that holds the cursor.
  if (next && offset >= gapEnd) return { scope, offset: gapEnd, before: '', after: '\n\n' };
  const comments = tokenize(text, { start: gapStart, end: gapEnd });
  const passed = comments.findLast(
    (comment) => /^\/[/*]!/.test(comment.text) || (comment.start < offset && offset <= comment.end),
  );
  const at = Math.max(offset, gapStart, passed ? passed.end - Number(text[passed.end - 1] === '\r') : 0);
  const startsLine = /(^|\n)[ \t\ufeff]*$/.test(text.slice(Math.max(0, at - 200), at));
  return {
    scope,
    offset: at,
    before: startsLine ? '' : '\n\n',
    after: /^[ \t]*(\r?\n|$)/.test(text.slice(at, at + 200)) ? '' : '\n',
  };
}

/** One level of a file's indentation. */
export function indentUnit(text: string): string {
  return /^(\t| {2,4})(?=[^\s*])/m.exec(text)?.[0] ?? '    ';
}

/** Items, indented with tabs, at a place and in the style of its file. They may be a snippet. */
export function placed({ scope, offset, before, after }: ItemPlace, items: string): Edit {
  const { text } = scope.analysis.file;
  const owner = scope.parts.isFile ? undefined : scope.owner;
  const indent = owner ? indentAt(text, owner.entry.head) + indentUnit(text) : '';
  const lineStart = text.lastIndexOf('\n', offset - 1) + 1;
  const lead = offset > 0 ? text.slice(lineStart, offset) : '';
  // On a line of its own it has the module's indentation, whatever the cursor had.
  const start = /^[ \t]+$/.test(lead) && lead !== indent ? lineStart : offset;
  const own = `${start === lineStart && offset > 0 ? indent : ''}${before}${items.replaceAll('\t', indentUnit(text))}${after}`;
  return { start, end: offset, text: own.replace(/\n(?!\n)/g, `\n${indent}`) };
}

/** Keeps rustc from warning of items that nothing uses. */
export function allowingDeadCode(items: string): string {
  return items
    .replace(/^((const )?fn|enum|struct|trait) |^impl(?!.* for )\b/gm, '#[allow(dead_code)]\n$&')
    .replace(/^macro_rules!/gm, '#[allow(unused_macros)]\n$&');
}

/** Puts items, indented with tabs, above the one that holds an offset. */
export function itemEdit(scope: Scope, offset: number, source: string): Edit {
  // The builds without the caller would warn of it.
  const isConditional = conditionsAround(scope).length > conditionsAround(scope.module).length;
  return placed(itemPlace(scope.analysis.root, offset), isConditional ? allowingDeadCode(source) : source);
}

export interface Helper {
  readonly name: string;
  /** Absent if the module has it already. */
  readonly edit?: Edit;
  /** The code that asks is the helper itself. */
  readonly isAround?: boolean;
}

/** One function, indented with tabs, for the code at a span to call. */
export function helperFor(scope: Scope, at: Span, source: string): Helper {
  const { module, analysis } = scope;
  const { text } = analysis.file;
  const own = entriesOf(source)[0] as Entry;
  const codeAs = (name: string): string => codeOf(source, { start: own.head, end: own.end }).replace(own.name, name);
  for (let count = 1; ; count++) {
    const name = count === 1 ? own.name : `${own.name}_${count}`;
    const twin = module
      .named(name)
      .find(({ entry, cfg }) => !cfg && codeOf(text, { start: entry.head, end: entry.end }) === codeAs(name));
    if (twin) return { name, isAround: contains(twin.entry, at) };
    if (!isTaken(scope, name, at.start))
      return { name, edit: itemEdit(scope, at.start, source.replace(own.name, name)) };
  }
}
