import { type Expr, lastSegment, type Node, type NodeOf, plainName } from './ast';
import { type Span, type Token, tokenize } from './lexer';
import { SourceFile } from './source-file';
import { findAll } from './walk';

/** A rule whose pattern is a list of metavariables, and whose body is one expression. */
export interface SimpleRule {
  readonly params: readonly { readonly name: string; readonly fragment: string }[];
  readonly allowsTrailingComma: boolean;
  /** Absent if the body is not an expression. Its metavariables are names that start with `PLACEHOLDER`. */
  readonly body?: Expr;
}

/** A letter, so that `$a` can be parsed as a name; a rare one, so that no real name is taken for it. */
const PLACEHOLDER = 'ǂ';

/** The insides of the groups that stand directly within the first one. */
function groupsIn(tokens: readonly Token[]): Span[] {
  const groups: Span[] = [];
  let [depth, start] = [0, 0];
  for (const token of tokens) {
    if (token.kind === 'open' && ++depth === 2) start = token.end;
    if (token.kind === 'close' && depth-- === 2) groups.push({ start, end: token.start });
  }
  return groups;
}

function readBody(source: string): Expr | undefined {
  const tokens = tokenize(source);
  const isMetavariable = (token: Token, index: number): boolean =>
    tokens[index + 1]?.kind === 'word' && tokens[index + 1]?.start === token.end;
  if (!tokens.every((token, index) => token.text !== '$' || isMetavariable(token, index))) return undefined;
  const renamed = tokens
    .map(
      (token, index) =>
        source.slice(tokens[index - 1]?.end ?? 0, token.start) + (token.text === '$' ? PLACEHOLDER : token.text),
    )
    .join('');
  const body = new SourceFile(renamed).expression({ start: 0, end: renamed.length });
  // Items and closures are tied to their place in the text, and an expansion has none.
  return body &&
    findAll(
      body,
      (node) => ['item', 'closure', 'opaque'].includes(node.kind) || ('label' in node && node.label !== undefined),
    ).length === 0
    ? body
    : undefined;
}

/** A macro's rules as far as they are simple. Any rule after those could be hidden by one that is not. */
export function readSimpleRules(text: string, definition: Span): SimpleRule[] {
  const groups = groupsIn(tokenize(text, definition));
  const rules: SimpleRule[] = [];
  for (let index = 0; index + 1 < groups.length; index += 2) {
    const [matcher, body] = [groups[index], groups[index + 1]] as [Span, Span];
    const pattern = tokenize(text, matcher)
      .flatMap((token) => (token.kind === 'comment' ? [] : token.text))
      .join('');
    const list = pattern.replace(/\$\(,\)[?*]$/, '');
    const params = (list ? list.split(',') : []).map((param) => /^\$(\w+):(expr|literal|ident|tt|ty)$/.exec(param));
    if (!params.every((param) => param !== null)) break;
    rules.push({
      params: params.map(([, name = '', fragment = '']) => ({ name: PLACEHOLDER + name, fragment })),
      allowsTrailingComma: list !== pattern,
      body: readBody(text.slice(body.start, body.end)),
    });
  }
  return rules;
}

/** Whether an argument is certain to match a fragment specifier. */
function fitsFragment(arg: Expr, fragment: string, isPassedOn: boolean): boolean {
  const isLiteral = arg.kind === 'literal';
  switch (fragment) {
    case 'literal':
      return isLiteral || (arg.kind === 'unary' && arg.operator === '-' && arg.operand.kind === 'literal');
    case 'ident':
      return plainName(arg) !== undefined;
    case 'tt':
      // What another macro passes on is one token tree, whatever is inside.
      return isPassedOn || isLiteral || arg.kind === 'paren' || plainName(arg) !== undefined;
    case 'ty':
      return arg.kind === 'path';
    default:
      return true;
  }
}

class Unsupported extends Error {}

/** Copies syntax. Each node goes through `change`, which may replace it whole. */
function copied<Part>(part: Part, change: (node: Node, copy: () => Node) => Node): Part {
  if (Array.isArray(part)) return part.map((each: unknown) => copied(each, change)) as Part;
  if (typeof part !== 'object' || part === null || !('kind' in part) || !('start' in part)) return part;
  const copy = (): Node =>
    Object.fromEntries(
      Object.entries(part).map(([key, value]) => [key, key === 'entry' ? value : copied(value, change)]),
    ) as unknown as Node;
  return change(part as unknown as Node, copy) as Part;
}

/**
 * The rule's body with the arguments put in. The body's own nodes get no width, at the start of the
 * call; an argument's first use is the argument itself, so that hovering it shows the type it gets.
 */
function substituted({ params, body }: SimpleRule, call: NodeOf<'macro'>, args: readonly Expr[]): Expr | undefined {
  const nowhere = { start: call.start, end: call.start };
  const used = new Set<Expr>();
  const argumentFor = (name: string | undefined): Expr | undefined => {
    const arg = args[params.findIndex((param) => param.name === name)];
    return arg && (used.has(arg) ? copied(arg, (_, copy) => copy()) : used.add(arg) && arg);
  };
  return copied(body, (node, copy) => {
    const arg = node.kind === 'path' && !node.base ? argumentFor(node.segments[0]?.name) : undefined;
    if (arg && node.kind === 'path' && node.segments.length === 1 && lastSegment(node).generics.length === 0)
      return arg;
    if (arg && node.kind === 'path' && node.segments.length === 2 && arg.kind === 'path') {
      return {
        ...node,
        ...nowhere,
        base: arg,
        segments: copied(node.segments.slice(1), (_, inner) => ({ ...inner(), ...nowhere })),
      };
    }
    const name = node.kind === 'name' ? node.text : 'name' in node && typeof node.name === 'string' ? node.name : '';
    if (name.startsWith(PLACEHOLDER)) throw new Unsupported();
    const own = { ...copy(), ...nowhere };
    return own.kind === 'macro' ? { ...own, words: new Set([...own.words, ...call.words]) } : own;
  });
}

export function expandSimpleMacro(
  rules: readonly SimpleRule[],
  call: NodeOf<'macro'>,
): { rule: SimpleRule; expansion: Expr } | undefined {
  const { args } = call;
  const rule = rules.find(({ params }) => params.length === args?.length);
  const matches =
    args &&
    rule?.params.every(({ fragment }, index) =>
      fitsFragment(args[index] as Expr, fragment, call.start === call.end && args[index]?.start !== args[index]?.end),
    );
  if (!rule || !matches || (call.hasTrailingComma && !rule.allowsTrailingComma)) return undefined;
  try {
    const expansion = substituted(rule, call, args);
    return expansion && { rule, expansion };
  } catch (error) {
    if (error instanceof Unsupported) return undefined;
    throw error;
  }
}
