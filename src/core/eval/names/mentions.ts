import { memoized, quietly } from '../../memo';
import { wordsIn } from '../../syntax/lexer';
import { type Call, type Calls, callsIn, hasWord } from '../../syntax/macro-text';
import { definitionsIn } from './macro-scope';
import { macroTarget } from './macros';
import { isNative, nativesNamed, nativeText } from './native-macros';
import { hasLocalInnerMacros, resolveName, Resolver } from './resolve';
import type { Resolved } from './resolved';
import { Decl, Scope } from './scope';
import { macrosOf, whileResolving } from './splices';
import { STD_CRATES } from './std-paths';

// Whether a macro call can have to do with a word. `macro_rules!` makes up no names, so one that cannot need not be expanded.

/** The arguments of a call, or the rules of a definition. */
function passageOf({ scope: { file }, entry }: Decl): string {
  return file.text.slice(file.macroGroupStart(entry), entry.end);
}

export const callsMadeBy = memoized(
  (decl: Decl): Calls => callsIn(passageOf(decl)),
  ({ entry }) => entry,
);

const wordsOf = memoized(
  (definition: Decl): ReadonlySet<string> => {
    const text = isNative(definition) ? nativeText(definition) : passageOf(definition);
    const words = wordsIn(text, { start: 0, end: text.length });
    return hasWord(text, '*') ? words.add('*') : words;
  },
  ({ entry }) => entry,
);

/** The outermost call around one that has the same `macro_rules!` in sight. */
function anchorOf(call: Decl): Decl {
  const { scope, entry } = call;
  const isPlain =
    scope.kind === 'inline' && !scope.parts.veil && macrosOf(scope, entry.start).countAt(entry.start) === 0;
  return isPlain && scope.owner ? anchorOf(scope.owner) : call;
}

const namesResolved = memoized((_: Scope) => new Map<string, Resolved>());

/** At least what a macro's name may mean at a call. Neighbouring calls share the answer. */
function macroNamed(call: Decl, name: string): Resolved {
  const { scope, entry } = anchorOf(call);
  const resolve = (): Resolved => resolveName(scope, name, 'macro', entry.start);
  // What is above a block counts only as far as the block, so its own place in it tells all.
  const [known, key] = [namesResolved(scope), `${macrosOf(scope, entry.start).countAt(entry.start)} ${name}`];
  if (!known.has(key)) known.set(key, resolve());
  return known.get(key) as Resolved;
}

/** The definitions that a call within `holder` may mean, once `call` is expanded. Nothing if they are not all in sight. */
function definitionsMeant(call: Decl, holder: Decl, { prefix, name }: Call): Decl[] | undefined {
  const { root } = holder.scope.crate;

  if (name === 'include' || name.startsWith('$')) return undefined;
  if (STD_CRATES.has(prefix ?? '')) return nativesNamed(call, name);
  const atCall = prefix === undefined ? macroNamed(call, name) : undefined;
  const mayBeExported = prefix === '$crate' || (prefix === undefined && hasLocalInnerMacros(holder));
  const atRoot =
    mayBeExported && root ? new Resolver(root.assumptions).member(root, name, 'macro', call.scope) : undefined;
  const natives = nativesNamed(call, name);
  const isStoodIn = (decl: Decl): boolean =>
    natives.length > 0 && decl.scope.crate.parts.package?.name.replace('-', '_') === name;
  const found = [
    ...natives,
    ...[atCall, atRoot].flatMap((each) => (each ? definitionsIn(each) : [])).filter((decl) => !isStoodIn(decl)),
  ];
  return found.length > 0 || atCall?.kind === 'std' ? found : undefined;
}

/** The words of the definitions that a call's expansion goes through. Nothing if it may have any. */
const sourcesOf = memoized((call: Decl): ReadonlySet<string>[] | undefined =>
  whileResolving(call, () => {
    const { definitions, stdMacro, isCertain } = macroTarget(call);
    if (!isCertain || stdMacro === 'include') return undefined;
    const holders = new Set([call, ...definitions]);
    for (const holder of holders) {
      if (isNative(holder)) continue;
      if (callsMadeBy(holder).isLoose) return undefined;
      for (const inner of callsMadeBy(holder).calls) {
        const meant = definitionsMeant(call, holder, inner);
        if (!meant) return undefined;
        for (const definition of meant) holders.add(definition);
      }
    }
    return [...holders].slice(1).map(wordsOf);
  }),
);

/** Whether its expansion may have one of some words. `*` stands for a glob import, and `a b` for both words. */
export function mayMention(call: Decl, topic: readonly string[]): boolean {
  const text = passageOf(call);
  const isPassed = (word: string): boolean => hasWord(text, word);
  const isWritten = (word: string): boolean => quietly(() => sourcesOf(call))?.some((words) => words.has(word)) ?? true;
  const lists = topic.map((words) => words.split(' '));
  return (
    lists.some((words) => words.every(isPassed)) ||
    lists.some((words) => words.every((word) => isWritten(word) || isPassed(word)))
  );
}

const filesOf = memoized((calls: readonly Decl[]) => [...new Set(calls.map(({ scope }) => scope.file))]);

/** The words that any of some calls gets from a definition. Nothing if one may get any. */
const sourcesOfAll = memoized((calls: readonly Decl[]): ReadonlySet<string>[] | undefined => {
  const sources = quietly(() => calls.map(sourcesOf));
  return sources.includes(undefined) ? undefined : [...new Set(sources.flatMap((each) => each ?? []))];
});

/** Below this many calls, a look at them all together costs more than it saves. */
const FEW = 4;

/** Those that may mention one of some words. Most words are in none of them. */
export function callsMentioning(calls: readonly Decl[], words: readonly string[]): readonly Decl[] {
  const mayBeThere = (word: string): boolean =>
    filesOf(calls).some(({ text }) => text.includes(word)) ||
    (sourcesOfAll(calls)?.some((written) => written.has(word)) ?? true);
  return calls.length < FEW || words.some(mayBeThere) ? calls.filter((call) => mayMention(call, words)) : [];
}
