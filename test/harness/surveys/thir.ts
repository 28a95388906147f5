// The types that rustc gives to a crate's unsuffixed literals, read from `-Zunpretty=thir-flat`.
import { codeTokens, nestingChange } from '../../../src/core/syntax/lexer';

const PLACE = /^span: (.*):(\d+):(\d+): (\d+):(\d+) \(#\d+\),$/;
const NUMERIC = /^ty: ([iu](?:\d+|size)|f\d+),$/;
const UNSUFFIXED = /^(0x[\da-fA-F_]+|0[ob][\d_]+|[\d_.]+([eE][+-]?[\d_]+)?)$/;
const OF_PATTERN = /^(-|\.\.[.=]?|\d.*)$/;

/** For each file, the spans of its numeric literals and of its patterns that may be made of them. */
export async function readThir(lines) {
  const files = new Map();
  const add = (span, type) => {
    const [, file, ...place] = PLACE.exec(span) ?? [];
    const name = NUMERIC.exec(type)?.[1];
    if (file && name) (files.get(file) ?? files.set(file, []).get(file)).push([...place.map(Number), name]);
  };
  // A literal's type follows its span and its kind. A pattern's type and span come before its kind.
  let [span, type, isLiteral] = ['', '', false];
  for await (const indented of lines) {
    const line = indented.trimStart();
    if (line.startsWith('span: ')) span = line;
    else if (line.startsWith('ty: ')) {
      if (isLiteral) add(span, line);
      [type, isLiteral] = [line, false];
    } else if (line === 'kind: Literal {') isLiteral = true;
    else if (line === 'kind: Constant {' || line === 'kind: Range(') add(span, type);
  }
  return files;
}

/** rustc counts columns in characters, after any byte-order mark. */
function offsetsIn(text) {
  const starts = [Number(text.startsWith('\ufeff')), ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
  return (line, column) => {
    let at = starts[line - 1];
    while (--column > 0) at += text.codePointAt(at) > 0xffff ? 2 : 1;
    return at;
  };
}

/** The unsuffixed literals of a file that have one type, given its spans from `readThir`. */
export function typedLiterals(text, spans) {
  const offsetOf = offsetsIn(text);
  const types = new Map();
  for (const [line, column, endLine, endColumn, type] of spans) {
    const tokens = codeTokens(text, { start: offsetOf(line, column), end: offsetOf(endLine, endColumn) });
    // A macro may give a literal of its own the span of any code.
    if (!tokens.every((token) => OF_PATTERN.test(token.text))) continue;
    for (const { start } of tokens) types.set(start, (types.get(start) ?? new Set()).add(type));
  }
  const tokens = codeTokens(text);
  const literals = [];
  let depth = 0;
  tokens.forEach((token, index) => {
    const { kind, start, end } = token;
    if (depth > 0 || (tokens[index - 3]?.text === 'macro_rules' && tokens[index - 2].text === '!'))
      depth += nestingChange(token);
    if (kind === 'number' && UNSUFFIXED.test(token.text) && types.get(start)?.size === 1)
      literals.push({ start, end, type: [...types.get(start)][0], isInMacro: depth > 0 });
  });
  return literals;
}
