import type { Span } from '../span';

// Syntax as layout sees it. Unlike the AST it keeps every token, and types and patterns share the forms of expressions.

type Of<Kind extends string, Fields> = { readonly kind: Kind } & Readonly<Fields>;

/** `role` tells whose items they are: a macro's arguments, types or patterns break by other rules than expressions. */
export type List = Of<
  'call' | 'macro' | 'tuple' | 'array' | 'generics',
  {
    callee?: Node;
    open: string;
    items: readonly Node[];
    endsInComma: boolean;
    role: 'value' | 'macro' | 'type' | 'pattern';
  }
>;

/**
 * Also the arms of a `match`. The span is that of the braces. `hasComments` counts attributes too. `isFixed`: the layout
 * around it does not depend on what it holds.
 */
export type Block = Span &
  Of<'block', { prefix: string; statements: readonly Statement[]; hasComments: boolean }> & { isFixed?: boolean };

/** Also an arm or an item. It has no `node` if it is not understood. `blocks` are the outermost ones in it. */
export interface Statement extends Span {
  readonly node?: Node;
  readonly hasSemicolon: boolean;
  readonly isLast: boolean;
  readonly blocks: readonly Block[];
}

export type Link = Readonly<{ node: Node; tries: number }>;
export type Chain = Of<'chain', { root: Link; links: readonly Link[] }>;
export type Pair = Of<'cast' | 'range' | 'repeat' | 'index' | 'assign', { left: Node; text: string; right: Node }>;
export type Operators = Of<'binary' | 'or', { text: string; items: readonly Node[] }>;
export type Struct = Of<
  'struct',
  { path: Node; items: readonly Node[]; endsInComma: boolean; isPattern: boolean; afterBlankLine: readonly boolean[] }
>;
export type Field = Of<'field' | 'fieldPattern', { text: string; inner: Node }>;
export type Closure = Of<'closure', { text: string; params: readonly Node[]; returns?: Node; body: Node }>;
export type Control = Of<
  'if' | 'while' | 'for' | 'loop' | 'match',
  { label: string; head?: Node; body: Block; otherwise?: Node }
>;
export type Arm = Of<'arm', { pattern: Node; guard?: Node; body: Node }>;
/** Also a constant, and with its own `sign` the head of a `for`. */
export type Let = Of<
  'let',
  { text: string; pattern: Node; type?: Node; sign: string; value?: Node; otherwise?: Block }
>;
export type Fn = Of<
  'fn',
  { text: string; generics?: List; params: readonly Node[]; returns?: Node; bounds: readonly Node[]; body: Block }
>;

export type Node =
  /** A `verbatim` one is written whether it fits or not. */
  | Of<'literal' | 'name' | 'verbatim', { text: string }>
  /** Parts with no break between them, as in a path or a type. One that is `flat` has none within them either. */
  | Of<'sequence' | 'flat', { parts: readonly (string | Node)[] }>
  | Of<'unary' | 'prefix' | 'jump' | 'paren', { text: string; inner: Node }>
  | Field
  | List
  | Block
  | Chain
  | Pair
  | Operators
  | Struct
  | Closure
  | Control
  | Arm
  | Let
  | Fn;

/** What an expression is, apart from the `&`, `-`, `?` and `as` around it. */
function coreOf(node: Node): Node['kind'] | 'method' {
  if (node.kind === 'unary') return coreOf(node.inner);
  if (node.kind === 'cast') return coreOf(node.left);
  if (node.kind !== 'chain') return node.kind;
  const last = node.links.at(-1);
  if (!last) return coreOf(node.root.node);
  return last.node.kind === 'call' ? 'method' : 'chain';
}

export function isOneOf(node: Node, kinds: string): boolean {
  return kinds.split(' ').includes(coreOf(node));
}

export function isControl(node: Node): node is Control {
  return 'label' in node;
}

/** The expression of a block that has nothing else. */
export function soleExpression(node: Node | undefined): Node | undefined {
  if (node?.kind !== 'block' || node.hasComments || node.statements.length !== 1) return undefined;
  const [{ node: only, hasSemicolon }] = node.statements as [Statement];
  // A macro with braces is a statement there, and may not be valid as an expression.
  const isBraced = only?.kind === 'macro' && only.callee?.kind === 'verbatim' && only.callee.text.endsWith('}');
  return hasSemicolon || isBraced || only?.kind === 'fn' || only?.kind === 'arm' ? undefined : only;
}

/** Thrown at what is not understood, or is too much work. */
export class GivingUp extends Error {}
