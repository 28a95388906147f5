import { append, memoized } from '../../memo';
import { tokenize, wordsIn } from '../../syntax/lexer';
import type { Decl, Scope, Unread } from './scope';

export const FORMAT_MACROS: ReadonlySet<string> = new Set(
  'print println eprint eprintln format format_args write writeln'.split(' '),
);
export const PANIC_MACROS: ReadonlySet<string> = new Set('panic unreachable todo unimplemented'.split(' '));
export const ASSERT_MACRO = /^(?:debug_)?assert(?:_(eq|ne))?$/;
const OTHER_STD_MACROS = new Set(
  'vec matches dbg cfg concat stringify env option_env line column file compile_error include_str include_bytes'.split(
    ' ',
  ),
);
const LOGGING_MACRO = /^((log|tracing|defmt|anyhow)::)?(trace|debug|info|warn|error|bail|ensure)$/;

/** The file's own definitions of a macro. Any one in an enclosing scope counts, whatever its order. */
export function macroDefinitions(scope: Scope, name: string): Decl[] {
  return scope.chain().flatMap((outer) => outer.named(name).filter((decl) => decl.entry.kind === 'macro_rules'));
}

export function isStdMacro(scope: Scope, name: string): boolean {
  const isKnown =
    FORMAT_MACROS.has(name) || PANIC_MACROS.has(name) || ASSERT_MACRO.test(name) || OTHER_STD_MACROS.has(name);
  return isKnown && macroDefinitions(scope, name).length === 0;
}

interface Definition {
  readonly words: ReadonlySet<string>;
  readonly calls: readonly string[];
  readonly declares: boolean;
}

const DECLARING = ['let', 'const', 'static', 'fn', 'use', 'struct', 'enum', 'type', 'mod', 'stmt', 'item', 'tt'];

const readDefinition = memoized((decl: Decl): Definition => {
  const tokens = tokenize(decl.scope.analysis.file.text, { start: decl.entry.head, end: decl.entry.end });
  const words = new Set(tokens.filter((token) => token.kind === 'word').map((token) => token.text));
  const calls = tokens.filter(
    (token, index) =>
      token.kind === 'word' &&
      tokens[index + 1]?.text === '!' &&
      tokens[index + 2]?.kind === 'open' &&
      !/^(if|while|match|return)$/.test(token.text),
  );
  return { words, calls: calls.map((token) => token.text), declares: DECLARING.some((word) => words.has(word)) };
});

export interface Question {
  readonly name: string;
  /** Hygiene hides a macro's own `let`s, so a local is rebound only if its name is passed in. */
  readonly isHygienic: boolean;
}

function macroMayBind(
  scope: Scope,
  macroName: string,
  isPassed: boolean,
  question: Question,
  seen: Set<string>,
): boolean {
  if (seen.has(macroName) || isStdMacro(scope, macroName)) return false;
  seen.add(macroName);
  const definitions = macroDefinitions(scope, macroName).map(readDefinition);
  if (definitions.length === 0) return !LOGGING_MACRO.test(macroName) && (isPassed || !question.isHygienic);
  return definitions.some(({ words, calls, declares }) => {
    const isNamed = isPassed || (!question.isHygienic && (words.has(question.name) || words.has('use')));
    return (declares && isNamed) || calls.some((call) => macroMayBind(scope, call, isNamed, question, seen));
  });
}

/** The unread code of a scope: by each word in it, and the first call of each macro. */
const indexUnread = memoized((scope: Scope): { byWord: Map<string, Unread[]>; byMacro: Map<string, Unread> } => {
  const { text } = scope.analysis.file;
  const entries = [...scope.ofKind('macro'), ...scope.ofKind('statement')];
  const all = [
    ...scope.unread,
    ...entries.map((entry) => ({ ...entry, macroName: entry.name, words: wordsIn(text, entry) })),
  ];
  const byWord = new Map<string, Unread[]>();
  const byMacro = new Map<string, Unread>();
  for (const unread of all) {
    if (isStdMacro(scope, unread.macroName)) continue;
    for (const word of unread.words) append(byWord, word, unread);
    if (unread.macroName && !byMacro.has(unread.macroName)) byMacro.set(unread.macroName, unread);
  }
  return { byWord, byMacro };
});

/** Describes unread code in this scope that may bind the name, among the code that `counts`. */
export function possibleBinder(
  scope: Scope,
  question: Question,
  counts: (unread: Unread) => boolean,
): string | undefined {
  if (scope.unread.length === 0 && scope.entries.length === 0) return undefined;
  const { byWord, byMacro } = indexUnread(scope);
  const binds = (unread: Unread): boolean =>
    counts(unread) &&
    (!unread.macroName || macroMayBind(scope, unread.macroName, unread.words.has(question.name), question, new Set()));
  const binder =
    byWord.get(question.name)?.find(binds) ?? (question.isHygienic ? undefined : [...byMacro.values()].find(binds));
  if (!binder) return undefined;
  return binder.macroName ? `the macro \`${binder.macroName}!\`` : 'code with a syntax error';
}
