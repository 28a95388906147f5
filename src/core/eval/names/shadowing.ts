import { query } from '../../query';
import { Lexer, nestingChange, type Token, nameIn } from '../../syntax/lexer';
import type { Span } from '../../syntax/span';
import type { Resolved } from './resolved';
import type { Decl } from './scope';
import type { Namespace } from './std-paths';
import { describeUnread, reachOf } from './unread';

/** Why a name in unread code may not mean what was found for it outside. */
export type Shadowing = (
  name: string,
  namespace: Namespace | 'module',
  at: number,
  found: Resolved,
) => string | undefined;

const words = (text: string): ReadonlySet<string> => new Set(text.split(' '));

const ITEM_KEYWORDS = words('fn struct enum union type mod trait');
const DECLARERS = words('const static let mut ref as for');
const BINDERS = words('= : @ in');
const OPERATORS = words('+ - * / % ^ << >> == != <= >= && ||');
const BEFORE_USE = words('. :: = !');
const AFTER_USE = words('. :: [ as ?');
/** Operators too, but they also stand around patterns. */
const TWO_FACED = words('| & < >');

function isItemDeclared(before: string, after: string): boolean {
  const isImported = (before === '::' && [';', ',', '}'].includes(after)) || (before === 'as' && after === ';');
  return ITEM_KEYWORDS.has(before) || isImported || ((before === 'const' || before === 'static') && after === ':');
}

/** Whether a name may be getting a new meaning at this token. In a macro's own list of arguments, anything can be. */
function mayBind(name: string, before: string, after: string, isArgument: boolean): boolean {
  if (
    isItemDeclared(before, after) ||
    (DECLARERS.has(before) && after !== '::') ||
    (BINDERS.has(after) && before !== '.')
  )
    return true;
  if (OPERATORS.has(before) || OPERATORS.has(after) || BEFORE_USE.has(before) || AFTER_USE.has(after)) return false;
  // A pattern cannot hide a constant, so only a local is rebound by one.
  return name === name.toLowerCase() || (isArgument && !TWO_FACED.has(before) && !TWO_FACED.has(after));
}

/** Whether `test` holds of some mention of a name, given its neighbours. */
function hasMention(
  { entry, scope }: Decl,
  name: string,
  test: (before: string, after: string, mention: Token, depth: number) => boolean,
): boolean {
  const lexer = new Lexer(scope.file.text, entry.head, entry.end);
  let [depth, before] = [0, ''];
  for (lexer.nextCode(); lexer.kind !== 'end';) {
    const { token } = lexer;
    depth += nestingChange(token);
    lexer.nextCode();
    if (nameIn(token.text) === name && test(before, lexer.text, token, depth)) return true;
    before = token.text;
  }
  return false;
}

/** Whether any name at all may mean something else inside: it has a module or a glob import. */
const opensScope = query(
  (code: Decl) => reachOf(code).passed.has('mod') || hasMention(code, '*', (before) => before === '::'),
);

/**
 * Doubts the names in a stretch of code that was not understood, wherever that code could have
 * given them a meaning of its own. The mentions within `own` are read as Rust, so they do not count.
 */
export function shadowingBy(code: Decl, own?: Span): Shadowing {
  const { kind } = code.entry;
  const { written, definitions } = reachOf(code);
  const isRebound: (...args: Parameters<Shadowing>) => boolean = (name, namespace, at, found) => {
    if (namespace === 'module') return reachOf(code).passed.has('mod');
    const isElsewhere = (token: Token): boolean =>
      token.start !== at && !(own && token.start >= own.start && token.end <= own.end);
    const isDeclaredIn = (decl: Decl): boolean =>
      hasMention(
        decl,
        name,
        (before, after, token) =>
          (decl !== code || isElsewhere(token)) &&
          (namespace === 'macro' ? before === '!' || isItemDeclared(before, after) : isItemDeclared(before, after)),
      );
    if ([code, ...definitions].some(isDeclaredIn)) return true;
    const isOpen = opensScope(code) || definitions.some(opensScope);
    // Std's types and macros are everywhere in such code, and nobody rebinds them without saying so.
    if (found.kind === 'std' || namespace === 'macro' || (found.kind === 'doubt' && found.isAbsent))
      return isOpen && namespace === 'value' && name !== name.toLowerCase();
    const binds = (before: string, after: string, token: Token, depth: number): boolean =>
      isElsewhere(token) && mayBind(name, before, after, kind === 'macro' && depth === 1);
    return isOpen || (written.has(name) && found.kind !== 'local') || hasMention(code, name, binds);
  };
  const culprit = describeUnread(code);
  return (...args) => (isRebound(...args) ? `${culprit} may rebind \`${args[0]}\`` : undefined);
}
