import { type Analysis, declaredIn, resolveName, type Scope } from '../../eval';
import { isOldEdition, supports, type Toolchain } from '../../project/toolchain';
import { tokenize } from '../../syntax/lexer';
import { type Entry, scanEntries } from '../../syntax/outline';
import { SourceFile } from '../../syntax/source-file';
import { firstEndingAfter, type Span } from '../../syntax/span';
import { limited } from '../target/target';
import { formFor, type Idiom, type IdiomForm, OLDEST_MINOR, wholeSnippet, withDefaults } from './idiom';

export interface Insertion {
  readonly snippet: string;
  /** Where an item goes. Anything else replaces the selections. */
  readonly offset?: number;
  readonly warning?: string;
}

function entriesOf(source: string): Entry[] {
  return scanEntries(source, { start: 0, end: source.length }).filter((entry) => entry.name !== '');
}

function codeOf(source: string, span: Span): string {
  return tokenize(source, span)
    .flatMap((token) => (token.kind === 'comment' ? [] : token.text))
    .join(' ')
    .replace(/^pub (\([^)]*\) )?|, (?=[})])/g, '');
}

function isTaken(scope: Scope, name: string): boolean {
  const isImported = (namespace: 'type' | 'value'): boolean => {
    const resolved = resolveName(scope, name, namespace, 0);
    return resolved.kind !== 'doubt' || !resolved.isAbsent;
  };
  return declaredIn(scope, name).length > 0 || isImported('type') || isImported('value');
}

/** Leaves out a helper that the module has already, and renames whatever else would clash. */
function fitted(form: IdiomForm, scope: Scope): string {
  const { text } = scope.analysis.file;
  const helper = withDefaults(form.helper);
  const [own] = entriesOf(helper);
  const twin = own && scope.named(own.name)[0]?.entry;
  const declaration = (source: string, entry: Entry): string =>
    codeOf(source, { start: entry.head, end: entry.kind === 'fn' ? entry.brace : entry.end });
  const isPresent = own !== undefined && twin !== undefined && declaration(text, twin) === declaration(helper, own);
  let snippet = isPresent ? form.body : wholeSnippet(form);
  for (const { name } of entriesOf(withDefaults(snippet)).filter((entry) => isTaken(scope, entry.name))) {
    const separator = /^[A-Z]/.test(name) ? '' : '_';
    let count = 2;
    while (isTaken(scope, name + separator + count)) count++;
    // A method of the same name, as in `items.min()`, is not the item. A name made of placeholders is found by its `(`.
    const renamed = snippet.replace(new RegExp(`(?<![.\\w])${name}\\b(?=[<(:}]| [{w])`, 'g'), name + separator + count);
    snippet = renamed === snippet ? snippet.replace(/^(fn .*?\})\(/m, `$1${separator}${count}(`) : renamed;
  }
  return snippet;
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

/** The module around an offset, and the nearest place in it where an item may stand. */
function itemPlace(scope: Scope, offset: number): { scope: Scope; offset: number; before: string; after: string } {
  const { text } = scope.analysis.file;
  const { entries, owner } = scope;
  const firstItem = entries.findLastIndex((entry) => entry.kind === 'attribute') + 1;
  const index = Math.max(firstEndingAfter(entries, offset), firstItem);
  const next = entries[index];
  if (next?.kind === 'mod' && next.brace >= 0 && offset > next.brace)
    return itemPlace(scope.declare(next).inner, offset);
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

const BINDS_LOOSELY = new Set([
  'binary',
  'unary',
  'reference',
  'cast',
  'range',
  'closure',
  'assign',
  'if',
  'match',
  'block',
]);

function needsParens(selected: string): boolean {
  const expr = limited(() => new SourceFile(selected).read({ start: 0, end: selected.length }, 'expression')?.root);
  return expr !== undefined && BINDS_LOOSELY.has(expr.kind);
}

function warningFor(toolchain: Toolchain, form: IdiomForm): string | undefined {
  if (!supports(toolchain, OLDEST_MINOR))
    return `This idiom is checked with Rust 1.${OLDEST_MINOR} and later; your crate asks for 1.${toolchain.minor ?? 0}.`;
  const usesNewPrelude = /try_into|try_from|TryFrom|from_iter|(slots|fields|start|right|\])\.into_iter\(\)/.test(
    wholeSnippet(form),
  );
  return isOldEdition(toolchain) && usesNewPrelude
    ? `This idiom is written for edition 2021 and later; your crate is on ${toolchain.edition ?? 0}.`
    : undefined;
}

export function planInsertion(
  analysis: Analysis,
  selections: readonly Span[],
  idiom: Idiom,
  toolchain: Toolchain,
): Insertion {
  const form = formFor(idiom, toolchain);
  const warning = warningFor(toolchain, form);
  if (idiom.kind === 'item') {
    const { scope, offset, before, after } = itemPlace(analysis.root, selections[0]?.start ?? 0);
    return { snippet: `${before}${fitted(form, scope)}$0${after}`, offset, warning };
  }
  const isLoose = selections.some((selection) => needsParens(analysis.file.slice(selection)));
  return { snippet: isLoose ? form.body.replace(/\$\{TM_SELECTED_TEXT:[^}]*\}/, '($&)') : form.body, warning };
}
