import { type Decl, macroDefinitions } from '../../eval';
import { macroCallOf } from '../../syntax/ast';
import { codeTokens, nestingChange, type Token } from '../../syntax/lexer';
import type { Span } from '../../syntax/span';
import type { Target } from '../target/target';

/** The names of the macro calls around a span, read from tokens since their insides may not parse. */
function enclosingMacros(tokens: readonly Token[], span: Span): string[] {
  const open: string[] = [];
  for (const [index, token] of tokens.entries()) {
    if (token.start >= span.start) break;
    if (token.kind === 'open') open.push(tokens[index - 1]?.text === '!' ? (tokens[index - 2]?.text ?? '') : '');
    else if (token.kind === 'close') open.pop();
  }
  return open.filter(Boolean);
}

/** The tokens of a `macro_rules!` that calls are matched against. */
function matcherTokens({ entry, scope }: Decl): Token[] {
  let depth = 0;
  let isMatcher = true;
  return codeTokens(scope.file.text, { start: entry.head, end: entry.end }).filter((token) => {
    depth += nestingChange(token);
    if (depth === 1 && (token.text === '=>' || token.text === ';')) isMatcher = token.text === ';';
    return isMatcher && depth > 1;
  });
}

/** Whether a definition makes a field index, a string or a pasted name of some token. */
function usesSpelling({ entry, scope }: Decl): boolean {
  const tokens = codeTokens(scope.file.text, entry).map((token) => token.text);
  return tokens.some((text, index) => ['.$', 'stringify!', '[<'].includes(text + (tokens[index + 1] ?? '')));
}

/** Why the spelling of a target matters to a macro around it, where the file shows that it does. */
export function macroObjection(target: Target): string | undefined {
  const { analysis, decl, subject, parents, placement } = target;
  const { file } = analysis;
  if (placement === 'tree' && !parents.some((parent) => macroCallOf(parent))) return undefined;
  if (decl?.entry.kind === 'macro_rules' && matcherTokens(decl).some((token) => token.end === target.end))
    return 'is part of the pattern that this macro matches';
  for (const name of enclosingMacros(file.tokensAround(target.start), target)) {
    if (name === 'stringify' || name === 'concat') return `is turned into text by \`${name}!\``;
    for (const definition of macroDefinitions(subject.body?.scopeAt(target) ?? analysis.root, name, target.start)) {
      const matchesTokens = matcherTokens(definition).some(
        (token) => token.kind === 'number' || (token.text === 'tt' && target.expr?.kind !== 'literal'),
      );
      if (matchesTokens || usesSpelling(definition))
        return `is passed to \`${name}!\`, which may depend on how it is spelled`;
    }
  }
  return undefined;
}
