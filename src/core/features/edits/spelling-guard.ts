import { type Decl, type Landing, macroDefinitions, resolveName, type Scope, stdName } from '../../eval';
import { query } from '../../query';
import { codeTokens, nestingChange, type Token } from '../../syntax/lexer';
import { isCallAt } from '../../syntax/macro-text';
import { firstEndingAfter } from '../../syntax/span';
import type { Passage } from '../selection/passage';

// Where `1` and `0x1` are not the same thing.

const QUOTING = new Set(['stringify', 'concat', 'offset_of']);

/** For each token, the index of the name of the innermost macro call around it, or -1. */
const callersIn = query((tokens: readonly Token[]): number[] => {
  const open = [-1];
  return tokens.map((token, index) => {
    if (token.kind === 'close' && open.length > 1) open.pop();
    const caller = open.at(-1) ?? -1;
    if (token.kind === 'open') open.push(isCallAt(tokens, index - 2) ? index - 2 : caller);
    return caller;
  });
});

/** The tokens of a `macro_rules!` that calls are matched against. */
const matcherTokens = query(({ entry, scope }: Decl): Token[] => {
  let depth = 0;
  let isMatcher = true;
  return codeTokens(scope.file.text, { start: entry.head, end: entry.end }).filter((token) => {
    depth += nestingChange(token);
    if (depth === 1 && (token.text === '=>' || token.text === ';')) isMatcher = token.text === ';';
    return isMatcher && depth > 1;
  });
});

/** Whether a macro that cannot be expanded here, or one that it calls, could tell two spellings apart. */
function mayReadSpelling(scope: Scope, name: string, at: number): boolean {
  const names = new Set([name]);
  for (const each of names) {
    if (QUOTING.has(each)) return true;
    for (const definition of macroDefinitions(scope, each, at)) {
      if (matcherTokens(definition).some(({ kind, text }) => kind === 'number' || text === 'tt')) return true;
      const tokens = codeTokens(definition.scope.file.text, definition.entry);
      for (const [index, { text }] of tokens.entries()) {
        const isCall = isCallAt(tokens, index);
        if ((isCall && tokens[index - 1]?.text === '$') || (text === '[' && tokens[index + 1]?.text === '<'))
          return true;
        if (isCall) names.add(text);
      }
    }
  }
  return false;
}

function strayObjection({ location: { scope, decl }, span }: Landing): string | undefined {
  const { file } = scope;
  if (decl?.entry.kind === 'macro_rules' && matcherTokens(decl).some(({ end }) => end === span.end))
    return 'is part of the pattern that this macro matches';
  const tokens = file.tokensAround(span.start);
  const index = firstEndingAfter(tokens, span.end - 1);
  if (
    tokens[index - 1]?.text === '.' ||
    (tokens[index + 1]?.text === ':' && /^[{,]$/.test(tokens[index - 1]?.text ?? ''))
  )
    return 'may be the index of a field';
  const callers = callersIn(tokens);
  for (let at = callers[index] ?? -1; at >= 0; at = callers[at] ?? -1) {
    const name = tokens[at] as Token;
    if (name.text === 'offset_of') return 'may be the index of a field';
    const known = resolveName(scope, name.text, 'macro', name.start);
    if (QUOTING.has(name.text) || (known.kind === 'std' && QUOTING.has(stdName(known.path))))
      return `is turned into text by \`${name.text}!\``;
    const isPassedOn = file.expansion !== undefined && !file.expansion.writtenAt(name);
    if (isPassedOn || tokens[at - 1]?.text === '$' || mayReadSpelling(scope, name.text, name.start))
      return `is passed to \`${name.text}!\`, which may depend on how it is spelled`;
  }
  return undefined;
}

/** Why a literal must keep its spelling. `spellings` are the old one and the new. */
export function spellingObjection({ crossings, strays }: Passage, spellings: readonly string[]): string | undefined {
  const matching = crossings.find(
    ({ definition }) => definition && matcherTokens(definition).some(({ text }) => spellings.includes(text)),
  );
  if (matching)
    return `is passed to \`${matching.definition?.entry.name ?? ''}!\`, which may depend on how it is spelled`;
  return strays.map(strayObjection).find(Boolean);
}
