import { Lexer, nestingChange, type Token, withoutRawPrefix } from '../../syntax/lexer';
import { contains, type Span } from '../../syntax/span';
import type { Decl } from './scope';
import { describeUnread, reachOf } from './unread';

export type Veil = (name: string, at: number) => string | undefined;

const words = (text: string): ReadonlySet<string> => new Set(text.split(' '));

const DECLARERS = words('const static let mut ref fn struct enum union type mod as for');
const BINDERS = words('= : @ in');
const OPERATORS = words('+ - * / % ^ << >> == != <= >= && ||');
const BEFORE_USE = words('. :: = !');
const AFTER_USE = words('. :: [ as ?');
/** Operators too, but they also stand around patterns. */
const TWO_FACED = words('| & < >');

function isDeclared(before: string, after: string): boolean {
  const isImported = before === '::' && [';', ',', '}'].includes(after);
  return (DECLARERS.has(before) && after !== '::') || (BINDERS.has(after) && before !== '.') || isImported;
}

/** Whether a name may be getting a new meaning at this token. In a macro's own list of arguments, anything can be. */
function mayBind(name: string, before: string, after: string, isArgument: boolean): boolean {
  if (isDeclared(before, after)) return true;
  if (OPERATORS.has(before) || OPERATORS.has(after) || BEFORE_USE.has(before) || AFTER_USE.has(after)) return false;
  // A pattern cannot hide a constant, so only a local is rebound by one.
  return name === name.toLowerCase() || (isArgument && !TWO_FACED.has(before) && !TWO_FACED.has(after));
}

/** Calls `test` on the neighbours of each mention of a name, and counts where it holds. */
function countMentions(
  text: string,
  span: Span,
  name: string,
  test: (mention: Token, before: string, after: string, depth: number) => boolean,
): number {
  const lexer = new Lexer(text, span.start, span.end);
  let [count, depth, before] = [0, 0, ''];
  for (lexer.nextCode(); lexer.kind !== 'end';) {
    const { token } = lexer;
    depth += nestingChange(token);
    lexer.nextCode();
    if (withoutRawPrefix(token.text) === name && test(token, before, lexer.text, depth)) count++;
    before = token.text;
  }
  return count;
}

/**
 * Doubts the names in a stretch of code that was not understood, wherever that code could have
 * given them a meaning of its own. The mentions within `own` are read as Rust, so they do not count.
 */
export function veilOver(code: Decl, own?: Span): Veil {
  const { entry, scope } = code;
  const { text } = scope.file;
  const { passed, written } = reachOf(code);
  const isDefinition = entry.kind === 'macro_rules';
  const reason = (name: string): string =>
    `${isDefinition ? 'the code that calls this macro' : describeUnread(code)} may rebind \`${name}\``;
  const isRebound = (name: string, at: number): boolean => {
    if (written.has(name) || written.has('use')) return true;
    if (passed.has('mod') || countMentions(text, entry, '*', (_, before) => before === '::') > 0) return true;
    const isElsewhere = (token: Token): boolean => token.start !== at && !(own && contains(own, token));
    const binds = (token: Token, before: string, after: string, depth: number): boolean =>
      isElsewhere(token) && mayBind(name, before, after, entry.kind === 'macro' && depth === 1);
    if (countMentions(text, entry, name, binds) > 0) return true;
    // A macro's items are looked up where it is called.
    return (
      isDefinition &&
      countMentions(text, { start: 0, end: text.length }, name, (_, before, after) => isDeclared(before, after)) > 1
    );
  };
  return (name, at) => (isRebound(name, at) ? reason(name) : undefined);
}
