import type { Span } from './lexer';
import type { Literal } from './literal';
import type { Entry } from './outline';

type Of<Kind extends string, Fields = unknown> = Span & { readonly kind: Kind } & Readonly<Fields>;

export type Name = Of<'name', { text: string }>;

/** `invalid`: rustc rejects it too. `limit`: it is past one of the limits. */
export type OpaqueCode = 'unread' | 'invalid' | 'limit';

/** Code that is not understood. Its words are all that is known of what it may bind or constrain. */
export type Opaque = Of<'opaque', { reason: string; words: ReadonlySet<string>; code: OpaqueCode }>;

export type Segment = Of<'segment', { name: string; nameEnd: number; generics: readonly TypeNode[] }>;

/** `a::b::<T>`, `::a` or `<T>::a`; `trait` is the `Tr` of `<T as Tr>::a`. */
export type Path = Of<'path', { segments: readonly Segment[]; isGlobal: boolean; base?: TypeNode; trait?: TypeNode }>;

export type TypeNode =
  | Path
  | Opaque
  | Of<'referenceType', { mutable: boolean; target: TypeNode }>
  | Of<'pointerType', { target: TypeNode }>
  | Of<'arrayType', { item: TypeNode; length?: Expr }>
  | Of<'tupleType', { items: readonly TypeNode[] }>
  | Of<'functionType', { params: readonly TypeNode[]; returns?: TypeNode }>
  | Of<'constArgument', { value: Expr }>
  /** `impl Iterator<Item = item>` */
  | Of<'iteratorType', { item: TypeNode }>
  | Of<'neverType'>
  | Of<'inferredType'>;

export type Binding = Of<'binding', { name: Name; mutable: boolean; byReference: boolean; inner?: Pattern }>;
export type FieldPattern = Of<'fieldPattern', { name: string; pattern: Pattern }>;

export type Pattern =
  | Opaque
  | Binding
  | Of<'wildcard'>
  | Of<'rest'>
  | Of<'valuePattern', { value: Expr }>
  | Of<'rangePattern', { from?: Expr; to?: Expr; inclusive: boolean }>
  | Of<'tuplePattern', { path?: Path; items: readonly Pattern[] }>
  | Of<'structPattern', { path: Path; fields: readonly FieldPattern[] }>
  | Of<'slicePattern', { items: readonly Pattern[] }>
  | Of<'referencePattern', { mutable: boolean; inner: Pattern }>
  | Of<'orPattern', { options: readonly Pattern[] }>;

export type Param = Of<'param', { pattern: Pattern; type?: TypeNode }>;
export type Arm = Of<'arm', { pattern: Pattern; guard?: Expr; body: Expr }>;
export type FieldValue = Of<'fieldValue', { name: string; value: Expr; isShorthand: boolean }>;
export type Let = Of<'let', { pattern: Pattern; type?: TypeNode; value?: Expr; otherwise?: Expr; hasCfg: boolean }>;

export type Statement =
  Let | Of<'item', { entry: Entry }> | Of<'statement', { value: Expr; hasSemicolon: boolean; hasCfg: boolean }>;

export type Block = Of<
  'block',
  { label?: string; statements: readonly Statement[]; tail?: Expr; flavor: 'plain' | 'unsafe' | 'const' | 'async' }
>;

export type Expr =
  | Path
  | Opaque
  | Block
  | Of<'literal', { literal: Literal }>
  | Of<'unary', { operator: string; operand: Expr }>
  | Of<'reference', { mutable: boolean; operand: Expr }>
  | Of<'binary', { operator: string; left: Expr; right: Expr }>
  /** `operator` is empty for `=`, and `+` for `+=`. */
  | Of<'assign', { operator: string; left: Expr; right: Expr }>
  | Of<'cast', { operand: Expr; type: TypeNode }>
  | Of<'paren', { inner: Expr }>
  | Of<'tuple', { items: readonly Expr[] }>
  | Of<'array', { items: readonly Expr[]; isVec: boolean }>
  | Of<'repeat', { item: Expr; length: Expr; isVec: boolean }>
  | Of<'range', { from?: Expr; to?: Expr; inclusive: boolean }>
  | Of<'index', { base: Expr; index: Expr }>
  | Of<'field', { base: Expr; name: Name }>
  | Of<'call', { callee: Expr; args: readonly Expr[] }>
  | Of<'method', { receiver: Expr; name: Name; generics: readonly TypeNode[]; args: readonly Expr[] }>
  | Of<'closure', { params: readonly Param[]; returns?: TypeNode; body: Expr; isMove: boolean }>
  | Of<'if', { condition: Expr; then: Expr; otherwise?: Expr }>
  | Of<'letCondition', { pattern: Pattern; value: Expr }>
  | Of<'match', { subject: Expr; arms: readonly Arm[]; hasCfg: boolean }>
  | Of<'matches', { subject: Expr; pattern: Pattern; guard?: Expr }>
  | Of<'loop', { label?: string; condition?: Expr; body: Expr }>
  | Of<'for', { label?: string; pattern: Pattern; source: Expr; body: Expr }>
  | Of<'jump', { keyword: 'break' | 'continue' | 'return'; label?: string; value?: Expr }>
  | Of<'try', { operand: Expr }>
  | Of<'struct', { path: Path; fields: readonly FieldValue[]; base?: Expr }>
  /** `args` is absent when the tokens are not a list of expressions. */
  | Of<'macro', { name: string; args?: readonly Expr[]; hasTrailingComma: boolean; words: ReadonlySet<string> }>;

export type FieldStyle = 'unit' | 'tuple' | 'named';
export type Field = Of<'fieldDeclaration', { name: string; type: TypeNode; hasCfg: boolean }>;
export type VariantNode = Of<
  'variant',
  { name: Name; style: FieldStyle; fields: readonly Field[]; discriminant?: Expr; hasCfg: boolean }
>;

export interface Import {
  readonly path: Path;
  /** The name that it binds, or `*`. */
  readonly name: string;
}

type Generic = { generics: readonly string[] };

export type Item =
  | Opaque
  | Of<'constItem', { name: Name; type: TypeNode; value?: Expr; mutable: boolean }>
  | Of<
      'fnItem',
      Generic & { params: readonly Param[]; returns?: TypeNode; body?: Expr; modifiers: string; unread?: Opaque }
    >
  /** A struct is held as an enum with one variant. */
  | Of<'dataItem', Generic & { variants: readonly VariantNode[] }>
  | Of<'aliasItem', Generic & { type: TypeNode }>
  | Of<'implItem', Generic & { trait?: TypeNode; type?: TypeNode }>
  | Of<'useItem', { imports: readonly Import[] }>;

export type Node =
  | Expr
  | TypeNode
  | Pattern
  | Statement
  | Item
  | Name
  | Segment
  | Param
  | Arm
  | FieldValue
  | FieldPattern
  | Field
  | VariantNode;

export type NodeOf<Kind extends Node['kind']> = Extract<Node, { kind: Kind }>;

export const COMPARISONS: ReadonlySet<string> = new Set(['==', '!=', '<', '<=', '>', '>=']);

export function unwrapParens(expr: Expr): Expr {
  return expr.kind === 'paren' ? unwrapParens(expr.inner) : expr;
}

export function lastSegment(path: Path): Segment {
  return path.segments[path.segments.length - 1] as Segment;
}

/** The name of a path that is one bare identifier. */
export function plainName(node: Node): string | undefined {
  if (node.kind !== 'path' || node.base || node.isGlobal || node.segments.length > 1) return undefined;
  return lastSegment(node).name;
}

export function pathOf({ text, start, end }: Span & { readonly text: string }): Path {
  return {
    kind: 'path',
    start,
    end,
    isGlobal: false,
    segments: [{ kind: 'segment', start, end, name: text, nameEnd: end, generics: [] }],
  };
}

const EXPR_KINDS: ReadonlySet<string> = new Set<Expr['kind']>([
  'path',
  'opaque',
  'block',
  'literal',
  'unary',
  'reference',
  'binary',
  'assign',
  'cast',
  'paren',
  'tuple',
  'array',
  'repeat',
  'range',
  'index',
  'field',
  'call',
  'method',
  'closure',
  'if',
  'letCondition',
  'match',
  'matches',
  'loop',
  'for',
  'jump',
  'try',
  'struct',
  'macro',
]);

/** A path or unread code may also be a type or a pattern; only inference can tell. */
export function isExpr(node: Node): node is Expr {
  return EXPR_KINDS.has(node.kind);
}
