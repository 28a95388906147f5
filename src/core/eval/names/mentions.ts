import { Index } from '../../collections';
import { query, untracked } from '../../query';
import { codeTokens, nameIn, type Token } from '../../syntax/lexer';
import { type Call, type Calls, callsIn, hasDeclarableWord, hasWord, wordsOfRules } from '../../syntax/macro-text';
import { ownImportsOf } from './imports';
import { definitionsIn, textualMacro } from './macro-scope';
import { macroTarget } from './macros';
import { isNative, nativeFor, nativesNamed, nativeText } from './native-macros';
import { hasLocalInnerMacros, resolveName, Resolver } from './resolve';
import type { Resolved } from './resolved';
import { Decl, Scope } from './scope';
import { macrosOf, whileResolving } from './collector';
import { STD_CRATES, stdHas } from './std-paths';

// Whether a macro call can have to do with a word. `macro_rules!` makes up no names, so one that cannot need not be expanded.

/** The arguments of a call, or the rules of a definition. */
function passageOf({ scope: { file }, entry }: Decl): string {
  return file.text.slice(file.macroGroupStart(entry), entry.end);
}

export const callsMadeBy = query((decl: Decl): Calls => callsIn(passageOf(decl)), { keys: ({ entry }) => [entry] });

const wordsOf = query(
  (definition: Decl): ReadonlySet<string> =>
    wordsOfRules(isNative(definition) ? nativeText(definition) : passageOf(definition)),
  { keys: ({ entry }) => [entry] },
);

/** Whether a macro can take its arguments apart token by token, and put them together in another way. */
function takesTokens(definition: Decl): boolean {
  return !isNative(definition) && wordsOf(definition).has('tt');
}

/** The outermost call around one that has the same `macro_rules!` in sight. */
function anchorOf(call: Decl): Decl {
  const { scope, entry } = call;
  const isPlain =
    scope.kind === 'inline' && !scope.parts.shadowing && macrosOf(scope, entry.start).countAt(entry.start) === 0;
  return isPlain && scope.owner ? anchorOf(scope.owner) : call;
}

const resolvedAbove = query((scope: Scope, name: string, at: number) => resolveName(scope, name, 'macro', at), {
  keys: (scope, name, at) => [scope, `${macrosOf(scope, at).countAt(at)} ${name}`],
});

/** At least what a macro's name may mean at a call. The calls between two definitions share the answer. */
function macroNamed(call: Decl, name: string): Resolved {
  const { scope, entry } = anchorOf(call);
  return resolvedAbove(scope, name, entry.start);
}

function isOwnName({ scope }: Decl, name: string): boolean {
  return scope
    .chain()
    .some((each) => each.named(name).some(({ entry }) => entry.kind === 'mod') || ownImportsOf(each, name).length > 0);
}

/** The definitions that a call within `holder` may mean, once `call` is expanded. Nothing if they are not all in sight. */
function definitionsMeant(call: Decl, holder: Decl, { prefix, name }: Call): Decl[] | undefined {
  const { root } = holder.scope.crate;
  if (name === 'include') return undefined;
  if (prefix && STD_CRATES.has(prefix))
    return stdHas('', name, 'macro') && !isOwnName(call, prefix) ? nativesNamed(call, name) : undefined;
  const atCall = prefix === undefined ? macroNamed(call, name) : undefined;
  const mayBeExported = prefix === '$crate' || (prefix === undefined && hasLocalInnerMacros(holder));
  const atRoot =
    mayBeExported && root ? new Resolver(root.assumptions).member(root, name, 'macro', call.scope) : undefined;
  const natives = nativesNamed(call, name);
  const isStoodIn = (decl: Decl): boolean =>
    natives.length > 0 && nativeFor(call, { kind: 'item', decl }) !== undefined;
  const found = [
    ...natives,
    ...[atCall, atRoot].flatMap((each) => (each ? definitionsIn(each) : [])).filter((decl) => !isStoodIn(decl)),
  ];
  return found.length > 0 || atCall?.kind === 'std' ? found : undefined;
}

function has(holder: Decl, word: string): boolean {
  return holder.entry.kind === 'macro' ? hasWord(passageOf(holder), word) : wordsOf(holder).has(word);
}

function mayBind(holder: Decl): boolean {
  return has(holder, 'use') || has(holder, 'macro_rules');
}

/** Whether a name that is called in some texts may also be imported or defined in them, and then mean another macro. */
function mayBeRebound(call: Decl, names: readonly string[], holders: readonly Decl[]): boolean {
  const texts = holders.filter((holder) => !isNative(holder));
  if (names.length === 0 || !texts.some(mayBind)) return false;
  const { scope, entry } = call;
  // The pattern only spares reading the tokens.
  const bare = new RegExp(`(?<!\\w)(?:${names.join('|')})(?!\\w|\\s*!)`);
  const isBare = ({ text }: Token, at: number, tokens: readonly Token[]): boolean =>
    names.includes(nameIn(text)) && tokens[at + 1]?.text !== '!';
  // A glob cannot hide one of std's or a `macro_rules!` above, since that would be ambiguous.
  const isImported = (name: string): boolean =>
    macroNamed(call, name).kind !== 'std' && !textualMacro(scope, name, entry.start, scope.assumptions);
  return (
    texts.map(passageOf).some((text) => bare.test(text) && codeTokens(text).some(isBare)) ||
    (texts.some((holder) => has(holder, '*')) && names.some(isImported))
  );
}

/** The definitions that a call's expansion takes its other words from. Nothing if it may have any. */
function sourcesReachedBy(call: Decl): Decl[] | undefined {
  const { definitions, stdMacro, isCertain } = macroTarget(call);
  if (!isCertain || stdMacro === 'include' || (definitions.some(takesTokens) && callsMadeBy(call).hasBang))
    return undefined;
  const holders = new Set([call, ...definitions]);
  const names = new Set<string>();
  for (const holder of holders) {
    if (isNative(holder)) continue;
    if (callsMadeBy(holder).isLoose) return undefined;
    for (const inner of callsMadeBy(holder).calls) {
      const meant = definitionsMeant(call, holder, inner);
      if (!meant || (inner.passesBang && meant.some(takesTokens))) return undefined;
      if (inner.prefix === undefined) names.add(inner.name);
      for (const definition of meant) holders.add(definition);
    }
  }
  return mayBeRebound(call, [...names], [...holders]) ? undefined : [...holders].slice(1);
}

const ownSources = query((call: Decl) => whileResolving(call, () => sourcesReachedBy(call)));

/** In a row of plain calls of one macro from one hand, the first that is asked about tells for all. */
const firstOfRow = query((call: Decl, _name: string) => call, {
  keys({ scope, entry }, name) {
    const author = scope.file.expansion?.markAt(entry.head)?.definition.start;
    return [scope, `${macrosOf(scope, entry.start).countAt(entry.start)} ${author ?? ''} ${name}`];
  },
});

const sourcesOf = query((call: Decl): Decl[] | undefined => {
  const { scope, entry, cfg } = call;
  const text = scope.file.text.slice(entry.head, entry.end);
  const bang = text.indexOf('!');
  if (cfg || text.includes('!', bang + 1)) return ownSources(call);
  const sources = ownSources(firstOfRow(call, text.slice(0, bang)));
  return sources?.some(mayBind) ? ownSources(call) : sources;
});

/** Whether a macro can only pass on whole items, types and expressions, as they are written. */
function keepsWhole(definition: Decl): boolean {
  return isNative(definition)
    ? definition.entry.name === 'cfg_if'
    : !['tt', 'ident', 'use'].some((word) => wordsOf(definition).has(word));
}

/** Whether its expansion may have one of some words where it matters. `*` stands for a glob import, and `a b` for both words. */
export function mayMention(call: Decl, topic: readonly string[]): boolean {
  const text = passageOf(call);
  const lists = topic.map((words) => words.split(' '));
  if (lists.some((words) => words.every((word) => hasDeclarableWord(text, word)))) return true;
  const sources = untracked(() => sourcesOf(call));
  if (!sources) return true;
  const isPassed = (word: string): boolean =>
    word === '*' && sources.some(takesTokens)
      ? text.includes(word)
      : (sources.every(keepsWhole) ? hasDeclarableWord : hasWord)(text, word);
  return lists.some((words) =>
    words.every((word) => sources.some((source) => wordsOf(source).has(word)) || isPassed(word)),
  );
}

/** Each call under the words of its own text, and under the definitions that it reaches. */
const indexOf = query((calls: readonly Decl[]) => {
  const definitions = new Set<Decl>();
  const index = new Index<string | Decl, Decl>(calls, (call) => {
    const { entry, scope } = call;
    if (entry.kind !== 'macro') return undefined;
    const sources = untracked(() => (call.isPresent(scope.assumptions) ? sourcesOf(call) : []));
    for (const source of sources ?? []) definitions.add(source);
    return sources && [...sources, ...(scope.file.slice(entry).match(/\w+/g) ?? [])];
  });
  return { index, definitions: [...definitions] };
});

/** Below this many calls, an index costs more than it saves. */
const FEW = 16;

/** Of a scope's calls and other entries, at least those that may mention a topic. */
export function narrowedTo(calls: readonly Decl[], topic: readonly string[]): readonly Decl[] {
  // All the words of a group are needed, so any one of them will do.
  const words = topic.map((group) => group.split(' ').findLast((word) => word !== '*') ?? '*');
  if (calls.length < FEW || words.length === 0 || !words.every((word) => /^\w+$/.test(word))) return calls;
  const { index, definitions } = indexOf(calls);
  return index.with(...words, ...definitions.filter((each) => words.some((word) => wordsOf(each).has(word))));
}
