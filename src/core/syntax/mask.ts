import { firstTokens, Lexer, type Token, type TokenKind } from './lexer';
import type { Span } from './span';

interface Surroundings {
  /** The mask of the token before, or that token itself if it is punctuation. */
  readonly previous: string;
  readonly isAfterOperand: boolean;
  /** Only a path stands between here and a `<` that begins an expression. */
  readonly isInQualifiedPath: boolean;
  /** The next three tokens. */
  readonly following: () => (Token | undefined)[];
}

/** Stand-ins for the tokens that tree-sitter-rust 0.24 misreads. */
function workaround(
  lexer: Lexer,
  { previous, isAfterOperand, isInQualifiedPath, following }: Surroundings,
): string | undefined {
  if (lexer.kind === 'lifetime') return previous === 'yield' ? ' '.repeat(lexer.end - lexer.start) : undefined;
  const precedes = (texts: string, passing?: TokenKind): boolean => {
    const [first, second] = following();
    return texts.split(' ').includes((first?.kind === passing ? second : first)?.text ?? '');
  };
  switch (lexer.text) {
    // It has no `..=b`, and takes `a..(b)` and `a..-b` for a call on `a..` and a subtraction from it.
    case '..=':
      return isAfterOperand ? undefined : '.. ';
    case '..':
      return isAfterOperand && precedes('( [') ? '||' : undefined;
    case '-':
    case '*': {
      if (!['..', '<', ','].includes(previous.trim())) return undefined;
      const [number, after] = following();
      const isSign = lexer.is('-') && number?.kind === 'number' && number.start === lexer.end && after?.text !== '.';
      if (previous.trim() === '..') return isSign ? '1' : '!';
      // It has no negative const argument.
      return isSign && ['>', '>>', ','].includes(after?.text ?? '') ? '1' : undefined;
    }
    // Nor a turbofish in `<A::<B> as C>`.
    case '::':
      return isInQualifiedPath && precedes('<') ? '  ' : undefined;
    // It takes `break (a, b)` for a call too. `yield` has the right grammar.
    case 'break':
      return precedes('- ( [ * & && | || <', 'lifetime') ? 'yield' : undefined;
    case 'raw':
      return precedes('const mut') ? undefined : 'www';
    // It predates edition 2024's `unsafe extern` blocks.
    case 'unsafe':
      return precedes('extern') && following().some((token) => token?.text === '{') ? '      ' : undefined;
    case 'safe':
      return precedes('fn static') ? '    ' : undefined;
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
  const following = (): Token[] => firstTokens(text, { start: lexer.end, end: span.end }, 3);
  let result = '';
  let copied = span.start;
  let previous = '';
  let isAfterOperand = false;
  let isInQualifiedPath = false;
  while (lexer.next() !== 'end') {
    const { kind, start, end } = lexer;
    const length = end - start;
    let mask: string | undefined;
    if (kind === 'comment') mask = ' '.repeat(length);
    else if (kind === 'number') mask = '1'.repeat(length);
    else if (kind === 'char' || kind === 'string') mask = length > 1 ? `"${'s'.repeat(length - 2)}"` : undefined;
    else if (length <= 6 || kind === 'lifetime')
      mask = workaround(lexer, { previous, isAfterOperand, isInQualifiedPath, following });
    if (kind !== 'comment') {
      isInQualifiedPath = lexer.is('<')
        ? !isAfterOperand && previous !== '::'
        : isInQualifiedPath && (kind === 'word' || lexer.is('::'));
      previous = mask ?? (kind === 'punct' ? lexer.text : '');
      isAfterOperand = kind !== 'punct' && kind !== 'open' && !lexer.is('in') && !lexer.is('return');
    }
    if (mask === undefined) continue;
    result += text.slice(copied, start) + mask;
    copied = end;
  }
  return result + text.slice(copied, span.end);
}
