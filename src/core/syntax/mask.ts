import { Lexer, type Span } from './lexer';

interface Surroundings {
  /** The mask of the token before, or that token itself if it is punctuation. */
  readonly previous: string;
  readonly isAfterOperand: boolean;
  readonly following: () => string;
}

/** Stand-ins for the tokens that tree-sitter-rust 0.24 misreads. */
function workaround(lexer: Lexer, { previous, isAfterOperand, following }: Surroundings): string | undefined {
  if (lexer.kind === 'lifetime') return previous === 'yield' ? ' '.repeat(lexer.end - lexer.start) : undefined;
  switch (lexer.text) {
    // It has no `..=b`, and takes `a..(b)` and `a..-b` for a call on `a..` and a subtraction from it.
    case '..=':
      return isAfterOperand ? undefined : '.. ';
    case '..':
      return isAfterOperand && /^\s*[([]/.test(following()) ? '||' : undefined;
    case '-':
    case '*':
      if (previous.trim() !== '..') return undefined;
      return lexer.is('-') && /^\d\w*(\.\d\w*)?(?![\w.])/.test(following()) ? '1' : '!';
    // It takes `break (a, b)` for a call too. `yield` has the right grammar.
    case 'break':
      return /^\s*('\w+\s*)?[-([*&|<]/.test(following()) ? 'yield' : undefined;
    case 'raw':
      return /^\s+(const|mut)\b/.test(following()) ? undefined : 'www';
    // It predates edition 2024's `unsafe extern` blocks.
    case 'unsafe':
      return /^\s+extern\s*("[\w-]*"\s*)?\{/.test(following()) ? '      ' : undefined;
    case 'safe':
      return /^\s+(fn|static)\b/.test(following()) ? '    ' : undefined;
    default:
      return undefined;
  }
}

/**
 * The text as tree-sitter gets it, at the same length. Comments are blank and literals are plain,
 * because its lexer differs from rustc's. Literals and operators are then read from the real text.
 */
export function masked(text: string, span: Span): string {
  const lexer = new Lexer(text, span.start, span.end);
  const following = (): string => text.slice(lexer.end, Math.min(span.end, lexer.end + 80));
  let result = '';
  let copied = span.start;
  let previous = '';
  let isAfterOperand = false;
  while (lexer.next() !== 'end') {
    const { kind, start, end } = lexer;
    const length = end - start;
    let mask: string | undefined;
    if (kind === 'comment') mask = ' '.repeat(length);
    else if (kind === 'number') mask = '1'.repeat(length);
    else if (kind === 'char' || kind === 'string') mask = length > 1 ? `"${'s'.repeat(length - 2)}"` : undefined;
    else if (length <= 6 || kind === 'lifetime') mask = workaround(lexer, { previous, isAfterOperand, following });
    if (kind !== 'comment') {
      previous = mask ?? (kind === 'punct' ? lexer.text : '');
      isAfterOperand = kind !== 'punct' && kind !== 'open' && !lexer.is('in') && !lexer.is('return');
    }
    if (mask === undefined) continue;
    result += text.slice(copied, start) + mask;
    copied = end;
  }
  return result + text.slice(copied, span.end);
}
