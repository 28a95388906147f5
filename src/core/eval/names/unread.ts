import { isUnavailable, type Unavailable } from '../../project/files';
import { query } from '../../query';
import { Lexer, nameIn } from '../../syntax/lexer';
import { macroDefinitions } from './macro-scope';
import { limitHitBy, macroTarget, resolveCall } from './macros';
import { callsMadeBy } from './mentions';
import { includedFile } from './modules';
import type { Decl, Scope } from './scope';
import { unreadIn } from './collector';
import { preludePath } from './std-paths';

export const FORMAT_MACROS: ReadonlySet<string> = new Set(
  'print println eprint eprintln format format_args write writeln'.split(' '),
);

/** Other crates' macros that are everywhere, and only format their arguments. */
const LOGGING_MACROS = new Set('trace debug info warn error bail ensure'.split(' '));

const DECLARING = ['let', 'const', 'static', 'fn', 'use', 'struct', 'enum', 'type', 'mod', 'stmt', 'item', 'tt'];

/** All that can be told of what unread code may do. */
export interface Reach {
  /** The words in the code itself. */
  readonly passed: ReadonlySet<string>;
  /** The definitions that it may go through, and the words in them. */
  readonly definitions: readonly Decl[];
  readonly written: ReadonlySet<string>;
  /** The words in either that stand where they could be declared, and not after a `.` or `::`. */
  readonly bare: ReadonlySet<string>;
  readonly declares: boolean;
  /** It goes through a macro whose definition is out of sight. */
  readonly isForeign: boolean;
}

interface Vocabulary {
  readonly words: ReadonlySet<string>;
  readonly bare: readonly string[];
}

const vocabularyOf = query(({ entry, scope }: Decl): Vocabulary => {
  const [words, bare] = [new Set<string>(), new Set<string>()];
  const lexer = new Lexer(scope.file.text, entry.head, entry.end);
  for (let last = ''; lexer.nextCode() !== 'end'; last = lexer.text) {
    if (lexer.kind !== 'word') continue;
    words.add(nameIn(lexer.text));
    if (last !== '.' && last !== '::') bare.add(nameIn(lexer.text));
  }
  return { words, bare: [...bare] };
});

export const reachOf = query((decl: Decl): Reach => {
  const { entry, scope } = decl;
  const own = vocabularyOf(decl);
  const meaning = entry.kind === 'macro' ? resolveCall(decl) : undefined;
  const definitions = new Set(meaning && meaning.kind !== 'std' ? meaning.definitions : []);
  const isHarmless = (name: string): boolean =>
    LOGGING_MACROS.has(name) || preludePath(name, 'macro', scope.crate.parts.edition) !== undefined;
  let isForeign =
    meaning?.kind === 'unread' && definitions.size === 0 && (entry.name === 'include' || !isHarmless(entry.name));
  // A `!` among the arguments may be put after any name.
  if (definitions.size > 0 && callsMadeBy(decl).hasBang)
    for (const name of [decl, ...definitions].flatMap((each) => vocabularyOf(each).bare))
      for (const each of macroDefinitions(scope, name, entry.start)) definitions.add(each);
  for (const definition of definitions) {
    const { calls, isLoose } = callsMadeBy(definition);
    isForeign ||= isLoose;
    for (const { name } of calls) {
      const found = macroDefinitions(scope, name, entry.start);
      for (const each of found) definitions.add(each);
      isForeign ||= found.length === 0 && !isHarmless(name);
    }
  }
  const vocabularies = [...definitions].map(vocabularyOf);
  const written = new Set(vocabularies.flatMap(({ words }) => [...words]));
  const bare = new Set([own, ...vocabularies].flatMap((each) => each.bare));
  const declares = isForeign || meaning?.kind !== 'unread' || DECLARING.some((word) => written.has(word));
  return { passed: own.words, definitions: [...definitions], written, bare, declares, isForeign };
});

export function mentions(decl: Decl, name: string): boolean {
  const { passed, written } = reachOf(decl);
  return passed.has(name) || written.has(name);
}

export function mayImplement(decl: Decl): boolean {
  return reachOf(decl).isForeign || mentions(decl, 'impl') || mentions(decl, 'trait');
}

export function describeUnread(decl: Decl): string {
  const { entry } = decl;
  const limit = /past the .*/.exec(limitHitBy(decl)?.reason ?? '')?.[0];
  if (limit) return `the macro \`${entry.name}!\`, which is ${limit},`;
  return entry.kind === 'macro' || entry.kind === 'macro_rules'
    ? `the macro \`${entry.name}!\``
    : 'code with a syntax error';
}

/** What keeps the file of an `include!` from being read. */
export function whyNotIncluded(decl: Decl): Unavailable | undefined {
  const isInclude = decl.entry.kind === 'macro' && macroTarget(decl).stdMacro === 'include';
  const found = isInclude && !limitHitBy(decl) ? includedFile(decl) : undefined;
  return isUnavailable(found) ? found : undefined;
}

/** Unread code in a scope that may bind a name. Hygiene lets a macro rebind a local only if its name is passed in. */
export function possibleBinders(scope: Scope, name: string, isLocal: boolean): readonly Decl[] {
  const naming = unreadIn(scope, name).filter((decl) => {
    const { declares, passed, written } = reachOf(decl);
    return declares && (passed.has(name) || (!isLocal && written.has(name)));
  });
  const bindsAny = (decl: Decl): boolean => reachOf(decl).isForeign || reachOf(decl).written.has('use');
  return isLocal ? naming : [...naming, ...[unreadIn(scope, 'use *').find(bindsAny) ?? []].flat()];
}
