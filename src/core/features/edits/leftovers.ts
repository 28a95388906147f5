import {
  argOf,
  type Body,
  bodyOf,
  type Decl,
  declOf,
  descendantsOf,
  nameOf,
  resolveName,
  type Scope,
  stdDecl,
  UNIT,
  usesIn,
} from '../../eval';
import { type Import, lastSegment, type NodeOf, type Path } from '../../syntax/ast';
import { type Edit, indentAt, replacing } from '../../syntax/edit';
import { codeTokens, type Token, tokenize, wordsIn } from '../../syntax/lexer';
import { isCallAt } from '../../syntax/macro-text';
import type { SourceFile } from '../../syntax/source-file';
import { contains, firstEndingAfter, overlaps, type Span } from '../../syntax/span';
import { chainTo, findAll } from '../../syntax/walk';
import type { Target } from '../selection/target';
import { constantInteger } from './lints';

// The imports and definitions whose last use some edits take away, which rustc would warn of.

export interface Leftovers {
  readonly removals: readonly Edit[];
  /** One cannot simply go, or code out of sight may use it. */
  readonly leavesUnused: boolean;
}

/** Something that has a name. */
interface Named {
  /** Any of these may be a use of it. */
  readonly words: readonly string[];
  /** Where it is given its name. */
  readonly own: Span;
  /** Where it can be used. */
  readonly region: Span;
  readonly removal: (edits: readonly Edit[]) => Edit | undefined;
}

/** The traits that a rewrite stops using, by their one method. */
const TRAITS = new Map([
  ['try_into', 'TryInto'],
  ['try_from', 'TryFrom'],
]);

function tokenAt(file: SourceFile, offset: number): Token | undefined {
  const tokens = file.tokensAround(offset);
  return tokens[firstEndingAfter(tokens, offset)];
}

/** A string counts, since it may be a format string. */
function isMentioned(file: SourceFile, { words, own, region }: Named, edits: readonly Edit[]): boolean {
  const pattern = new RegExp(`(?<!\\w)(${words.join('|')})(?!\\w)`, 'g');
  if (edits.some(({ text }) => text.search(pattern) >= 0)) return true;
  for (const { index } of file.text.slice(region.start, region.end).matchAll(pattern)) {
    const start = region.start + index;
    const isGone = [own, ...edits].some((span) => span.start <= start && start < span.end);
    if (!isGone && tokenAt(file, start)?.kind !== 'comment') return true;
  }
  return false;
}

/** Whether all the code of a region is written in it: it has no module in another file, and no macro from elsewhere. */
function isInSight(scope: Scope, region: Span): boolean {
  return codeTokens(scope.file.text, region).every(({ text, start }, index, tokens) => {
    if (text === 'mod') return tokens[index + 2]?.text !== ';';
    if (!isCallAt(tokens, index)) return true;
    const found = resolveName(scope, text, 'macro', start);
    return found.kind === 'std' && text !== 'include' && tokens[index - 1]?.text !== '::';
  });
}

/** Takes out a statement or item, with its line if it has one to itself. Not if an attribute or doc comment is on it. */
function withoutStatement({ text }: SourceFile, region: Span, { start, end }: Span): Edit | undefined {
  const earlier = tokenize(text, { start: region.start, end: start });
  const previous = earlier.findLast((token) => token.kind !== 'comment' || /^\/(\/\/|\*\*)/.test(token.text));
  const isInner = earlier[earlier.findLastIndex((token) => token.text === '#') + 1]?.text === '!';
  if (previous?.kind === 'comment' || (previous?.text === ']' && !isInner)) return undefined;
  const lineStart = start - indentAt(text, start).length;
  const [rest, blank = ''] = /^[ \t]*\r?\n(?=([ \t]*\r?\n)?)/.exec(text.slice(end, end + 200)) ?? [];
  if (!rest || (lineStart > 0 && text[lineStart - 1] !== '\n'))
    return replacing({ start, end: end + Number(text[end] === ' ') }, '');
  const last = earlier.at(-1);
  const opensGroup = !last || last.text === '{' || /\n\s*\n/.test(text.slice(last.end, start));
  return replacing({ start: lineStart, end: end + rest.length + (opensGroup ? blank.length : 0) }, '');
}

/** Part of a `use` on one line, as rustfmt has it: with no braces around what is alone. */
function importText(tokens: readonly Token[]): string {
  return tokens
    .map(({ text }) => (/^(use|as|,)$/.test(text) ? `${text === 'as' ? ' ' : ''}${text} ` : text))
    .join('')
    .replaceAll(', }', '}')
    .replace(/\{(?!self\b)([^{},]+)\}/g, '$1')
    .replace(/\{([^{},]+\{[^{}]*\})\}/, '$1');
}

/** Takes one name out of a `use`. */
function withoutImport({ entry, scope: { file } }: Decl, { path }: Import): Edit | undefined {
  const tokens = codeTokens(file.text, { start: entry.head, end: entry.end });
  const at = tokens.findIndex(({ start }) => start === lastSegment(path).start);
  const first = tokens.findLastIndex(({ text }, index) => index < at && /^[{,]$/.test(text)) + 1;
  const after = tokens.findIndex(({ text }, index) => index > at && /^[},]$/.test(text));
  const [opening, start, closing, next] = [first - 1, first, after, after + 1].map((index) => tokens[index]);
  if (!opening || !start || !closing || !next || file.slice(entry).includes('/')) return undefined;
  const isLast = closing.text === '}' || next.text === '}';
  if (isLast && opening.text === '{') return undefined;
  const own = isLast ? { start: opening.start, end: (tokens[after - 1] as Token).end } : { ...start, end: next.start };
  const open = tokens.findLastIndex(({ text }, index) => index < at && text === '{');
  const close = tokens.findIndex(({ text }, index) => index > at && text === '}');
  const oneLine = (from: number, to?: number): Edit | undefined => {
    const part = tokens.slice(from, to);
    const text = importText(part.filter((token) => !contains(own, token)));
    const span = { start: (part[0] as Token).start, end: (part.at(-1) as Token).end };
    return text.length <= 96 && !/\{[^}]*\{/.test(text) ? replacing(span, text) : undefined;
  };
  return oneLine(0) ?? oneLine(open, close + 1) ?? replacing(own, '');
}

/** A private item or import. One in a block is looked for in all of its function. */
function namedItem(decl: Decl, words: string[], own: Span, removal: (region: Span) => Edit | undefined): Named[] {
  const { entry, scope } = decl;
  if (entry.visibility.join() !== 'self' || scope.macroDepth > 0 || scope.file !== scope.analysis.file) return [];
  const home = scope.kind === 'block' ? scope.chain().find(({ owner }) => owner) : scope.module;
  const region = (!home?.parts.isFile && home?.owner?.entry) || { start: 0, end: scope.file.text.length };
  const isOwn = (edit: Edit): boolean => overlaps(edit, entry);
  return [
    {
      words,
      own,
      region,
      removal: (edits) =>
        entry.head === entry.start && !edits.some(isOwn) && isInSight(scope, region) ? removal(region) : undefined,
    },
  ];
}

/** The import that a word needs. Another trait's methods may be called without its name, so it stays. */
function importOf(scope: Scope, word: string, at: number): Named[] {
  const trait = TRAITS.get(word);
  const mayBeTrait = (): boolean => {
    const found = resolveName(scope, word, 'type', at);
    if (found.kind === 'doubt') return resolveName(scope, word, 'value', at).kind === 'doubt';
    if (found.kind !== 'std') return found.kind === 'item' && found.decl.entry.kind === 'trait';
    return /^[A-Z][a-z]/.test(word) && !/^(struct|enum)$/.test(stdDecl(scope, found.path)?.entry.kind ?? '');
  };
  const scopes = scope.declaring.chain().filter(({ module }) => module === scope.module);
  for (const decl of scopes.flatMap((each) => each.ofKind('use'))) {
    const imports = decl.item.kind === 'useItem' ? decl.item.imports : [];
    const found = imports.find(({ name, path }) =>
      trait
        ? path.segments.length === 3 && lastSegment(path).name === trait && [trait, '_'].includes(name)
        : name === word && lastSegment(path).name === word,
    );
    if (!found) continue;
    if (found.isSelf || (trait ? found.path.segments[1]?.name !== 'convert' : mayBeTrait())) return [];
    return namedItem(decl, [word, trait ?? word], lastSegment(found.path), (region) =>
      imports.length === 1 ? withoutStatement(scope.file, region, decl.entry) : withoutImport(decl, found),
    );
  }
  return [];
}

function definitionOf(body: Body, path: Path): Named[] {
  const { file } = body.scope;
  const meaning = body.meanings.get(path);
  const words = [lastSegment(path).name];
  if (meaning?.kind === 'local') {
    const { binding, source } = meaning.local;
    const isNumber = ({ pattern, value }: NodeOf<'let'>): boolean =>
      pattern === binding &&
      value !== undefined &&
      usesIn(body).of(value).mentioned.size === 0 &&
      findAll(value, ({ kind }) => !/^(literal|path|segment|binary|paren)$/.test(kind)).length === 0 &&
      constantInteger(body, value) !== undefined;
    const removal = (): Edit | undefined =>
      source && !source.expansion && isNumber(source) ? withoutStatement(file, body.root, source) : undefined;
    return [{ words, own: binding, region: body.root, removal }];
  }
  const type = body.types.get(path) ?? UNIT;
  const made = meaning?.kind === 'constructor' && declOf(nameOf(type) === 'fn' ? argOf(type, -1) : type);
  const decl = made || (meaning && 'decl' in meaning && meaning.decl);
  if (!decl) return [];
  // What its value names could be left unused in turn.
  const isPlain = (): boolean => ![...(bodyOf(decl)?.meanings.values() ?? [])].some((each) => 'decl' in each);
  return namedItem(decl, words, decl.entry, (region) =>
    decl.entry.kind === 'const' && !decl.container && isPlain()
      ? withoutStatement(file, region, decl.entry)
      : undefined,
  );
}

/** What some edits at some targets leave unused. With `keepsDefinitions`, only the imports. */
export function leftoversOf(targets: readonly Target[], made: readonly Edit[], keepsDefinitions: boolean): Leftovers {
  const bodies = [
    ...new Set(targets.flatMap(({ placement, subject }) => (placement === 'tree' && subject.body) || [])),
  ];
  const edits = [...made];
  const unused = new Set<number>();
  // What is removed may itself have been the last use of something.
  for (const edit of edits) {
    const body = bodies.find(({ root }) => contains(root, edit));
    if (!body) continue;
    const { file } = body.scope;
    const words = wordsIn(file.text, edit);
    if (words.size === 0) continue;
    const nodes = keepsDefinitions ? [] : descendantsOf(body, chainTo(body.root, edit).at(-1) ?? body.root);
    const names = [
      ...[...words].flatMap((word) => importOf(body.scopeAt(edit), word, edit.start)),
      ...nodes.flatMap((node) => (node.kind === 'path' && contains(edit, node) ? definitionOf(body, node) : [])),
    ];
    for (const named of names) {
      if (unused.has(named.own.start) || contains(edit, named.own) || isMentioned(file, named, edits)) continue;
      const removal = named.removal(edits);
      unused.add(named.own.start);
      if (removal) edits.push(removal);
    }
  }
  const removals = edits.slice(made.length);
  return { removals, leavesUnused: removals.length < unused.size };
}
