import { memoized, quietly } from '../../memo';
import type { Entry } from '../../syntax/outline';
import { SourceFile } from '../../syntax/source-file';
import { definitionsIn } from './macro-scope';
import { macroTarget } from './macros';
import { isNative, nativesNamed, nativeText } from './native-macros';
import { hasLocalInnerMacros, resolveName, Resolver } from './resolve';
import { Decl } from './scope';
import { whileResolving } from './splices';
import { STD_CRATES } from './std-paths';

// Whether a macro call can have to do with a word. `macro_rules!` makes up no names, so one that cannot need not be expanded.

const CALLS = /(\$?\w+\s*::\s*)?(\$?\w+)\s*!\s*[([{]/g;
/** A `!` that is no plain call, negation or attribute, and so may become a call: `$($name)*!{}`, `name! $arguments`, `run!(name!)`. */
const LOOSE_BANG = /[)*+?]\s*!\s*[([{$]|\w\s*!\s*(?:[$)\]},]|\/\*)|\*\/\s*!/;
const KEYWORDS = /^(if|while|match|return|in|else|break)$/;
/** A `*` that may end an import, and is not that of a repetition. */
const GLOB = /(?<!\)\s*\S?\s*)\*\s*(?:[;,)\]}]|\/[/*]|$)/;

/** Comments and strings count too, which costs at worst an expansion. */
export function hasWord(text: string, word: string): boolean {
  if (word === '*') return GLOB.test(text);
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1))
    if (!/[\w$]/.test(text.charAt(at - 1)) && !/\w/.test(text.charAt(at + word.length))) return true;
  return false;
}

function hasLooseBang(text: string): boolean {
  return (
    text.includes('!') &&
    LOOSE_BANG.test(text.replace(/^\s*\/\/.*|"[^"\n]*"|\b(?:if|while|return|macro_rules)\s*!/gm, ''))
  );
}

interface Passage {
  readonly text: string;
  /** Each macro that it calls, with the last part of the path before it. */
  readonly calls: readonly (readonly [prefix: string | undefined, name: string])[];
  /** It may call others too. */
  readonly isLoose: boolean;
}

const passagesOf = memoized((file: SourceFile) =>
  memoized((entry: Entry): Passage => {
    const text = file.text.slice(file.macroGroupStart(entry), entry.end);
    const found = /!\s*[([{]/.test(text)
      ? [...text.matchAll(CALLS)].filter(([, , name = '']) => !KEYWORDS.test(name))
      : [];
    const calls = new Map(
      found.map(([, prefix, name = '']) => [`${prefix ?? ''}${name}`, [prefix?.replace(/\W+$/, ''), name] as const]),
    );
    return { text, calls: [...calls.values()], isLoose: hasLooseBang(text) };
  }),
);

/** The arguments of a call, or the rules of a definition. */
export function passageOfMacro({ scope, entry }: Decl): Passage {
  return passagesOf(scope.file)(entry);
}

/** The definitions that a call within `holder` may mean, once `call` is expanded. Nothing if they are not all in sight. */
function definitionsMeant(call: Decl, holder: Decl, [prefix, name]: Passage['calls'][number]): Decl[] | undefined {
  const { root } = holder.scope.crate;
  const isStd = prefix === undefined || STD_CRATES.has(prefix);
  if (name === 'include' || name.startsWith('$')) return undefined;
  if (STD_CRATES.has(prefix ?? '')) return nativesNamed(call, name);
  const atCall = prefix === undefined ? resolveName(call.scope.declaring, name, 'macro', call.entry.start) : undefined;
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
  return found.length > 0 || (isStd && atCall?.kind === 'std') ? found : undefined;
}

/** The texts that a call's expansion takes its words from. Nothing if it may have any. */
const sourcesOf = memoized((call: Decl): string[] | undefined =>
  whileResolving(call, () => {
    const { definitions, stdMacro, isCertain } = macroTarget(call);
    if (!isCertain || stdMacro === 'include') return undefined;
    const holders = new Set([call, ...definitions]);
    for (const holder of holders) {
      if (!isNative(holder) && passageOfMacro(holder).isLoose) return undefined;
      for (const inner of isNative(holder) ? [] : passageOfMacro(holder).calls) {
        const meant = definitionsMeant(call, holder, inner);
        if (!meant) return undefined;
        for (const definition of meant) holders.add(definition);
      }
    }
    return [...holders].map((holder) => (isNative(holder) ? nativeText(holder) : passageOfMacro(holder).text));
  }),
);

/** `*` stands for a glob import. */
export function mayMention(call: Decl, words: readonly string[]): boolean {
  const has = (text: string): boolean => words.some((word) => hasWord(text, word));
  return has(passageOfMacro(call).text) || (quietly(() => sourcesOf(call))?.some(has) ?? true);
}
