import type { Predicate } from './attributes';
import type { Literal } from './literal';
import type { Entry } from './outline';
import type { Span } from './span';

type Of<Kind extends string, Fields = unknown> = Span & { readonly kind: Kind } & Readonly<Fields>;

export type Name = Of<'name', { text: string }>;

/** `invalid`: rustc rejects it too. `limit`: it is past one of the limits. */
export type OpaqueCode = 'unread' | 'invalid' | 'limit';

/** Code that is not understood. Its words are all that is known of what it may bind or constrain. */
export type Opaque = Of<'opaque', { reason: string; words: ReadonlySet<string>; code: OpaqueCode }>;

export type Segment = Of<
  'segment',
  { name: string; nameEnd: number; generics: readonly TypeNode[]; bindings?: readonly TypeBinding[] }
>;

/** The `Item = T` among a trait's arguments. */
export type TypeBinding = Of<'typeBinding', { name: string; type: TypeNode }>;

/** `a::b::<T>`, `::a` or `<T>::a`; `trait` is the `Tr` of `<T as Tr>::a`. */
export type Path = Of<'path', { segments: readonly Segment[]; isGlobal: boolean; base?: TypeNode; trait?: TypeNode }>;

export type TypeNode =
  | Path
  | Opaque
  | Of<'referenceType', { mutable: boolean; target: TypeNode }>
  | Of<'pointerType', { mutable: boolean; target: TypeNode }>
  | Of<'arrayType', { item: TypeNode; length?: Expr }>
  | Of<'tupleType', { items: readonly TypeNode[] }>
  /** A function pointer or, among traits, `Fn(A) -> B` and its kin. */
  | Of<'functionType', { params: readonly TypeNode[]; returns?: TypeNode }>
  | Of<'constArgument', { value: Expr }>
  | Of<'implType', { traits: readonly TypeNode[] }>
  | Of<'dynType', { traits: readonly TypeNode[] }>
  | Of<'macroType', { call: Entry }>
  | Of<'neverType'>
  | Of<'inferredType'>;

export type Binding = Of<'binding', { name: Name; mutable: boolean; byReference: boolean; inner?: Pattern }>;
export type FieldPattern = Of<'fieldPattern', { name: string; pattern: Pattern }>;

export type Pattern =
  | Opaque
  | Binding
  | Of<'macroPattern', { call: Entry }>
  | Of<'wildcard'>
  | Of<'rest'>
  | Of<'valuePattern', { value: Expr }>
  | Of<'rangePattern', { from?: Expr; to?: Expr; inclusive: boolean }>
  | Of<'tuplePattern', { path?: Path; items: readonly Pattern[] }>
  | Of<'structPattern', { path: Path; fields: readonly FieldPattern[] }>
  | Of<'slicePattern', { items: readonly Pattern[] }>
  | Of<'referencePattern', { mutable: boolean; inner: Pattern }>
  | Of<'orPattern', { options: readonly Pattern[] }>;

/** A `self` that is written without a type has none here. */
export type Param = Of<'param', { pattern: Pattern; type?: TypeNode }>;
export type Arm = Of<'arm', { pattern: Pattern; guard?: Expr; body: Expr }>;
export type FieldValue = Of<'fieldValue', { name: string; value: Expr; isShorthand: boolean }>;
export type Let = Of<'let', { pattern: Pattern; type?: TypeNode; value?: Expr; otherwise?: Expr; cfg?: Predicate }>;

export type Statement =
  Let | Of<'item', { entry: Entry }> | Of<'statement', { value: Expr; hasSemicolon: boolean; cfg?: Predicate }>;

export type Block = Of<
  'block',
  {
    label?: Name;
    statements: readonly Statement[];
    tail?: Expr;
    flavor: 'plain' | 'unsafe' | 'const' | 'async';
    /** The statements that may declare something: items, macro calls and unread code. */
    entries: readonly Entry[];
  }
>;

/** `vec![…]` and `matches!(…)` are read as what std makes of them. `call` is there to check that they are std's. */
type Sugar = { call?: Entry };

export type Expr =
  | Path
  | Opaque
  | Block
  | Of<'literal', { literal: Literal }>
  | Of<'unary', { operator: string; operand: Expr }>
  | Of<'reference', { isRaw: boolean; mutable: boolean; operand: Expr }>
  | Of<'binary', { operator: string; left: Expr; right: Expr }>
  /** `operator` is empty for `=`, and `+` for `+=`. */
  | Of<'assign', { operator: string; left: Expr; right: Expr }>
  | Of<'cast', { operand: Expr; type: TypeNode }>
  | Of<'paren', { inner: Expr }>
  | Of<'tuple', { items: readonly Expr[] }>
  | Of<'array', Sugar & { items: readonly Expr[] }>
  | Of<'repeat', Sugar & { item: Expr; length: Expr }>
  | Of<'range', { from?: Expr; to?: Expr; inclusive: boolean }>
  | Of<'index', { base: Expr; index: Expr }>
  | Of<'field', { base: Expr; name: Name }>
  | Of<'call', { callee: Expr; args: readonly Expr[] }>
  | Of<'method', { receiver: Expr; name: Name; generics: readonly TypeNode[]; args: readonly Expr[] }>
  | Of<'closure', { params: readonly Param[]; returns?: TypeNode; body: Expr; isMove: boolean; isAsync: boolean }>
  | Of<'if', { condition: Expr; then: Expr; otherwise?: Expr }>
  | Of<'letCondition', { pattern: Pattern; value: Expr }>
  | Of<'match', { subject: Expr; arms: readonly Arm[]; hasCfg: boolean }>
  | Of<'matches', Sugar & { subject: Expr; pattern: Pattern; guard?: Expr }>
  | Of<'loop', { label?: Name; condition?: Expr; body: Expr }>
  | Of<'for', { label?: Name; pattern: Pattern; source: Expr; body: Expr }>
  | Of<'jump', { keyword: 'break' | 'continue' | 'return'; label?: Name; value?: Expr }>
  | Of<'try', { operand: Expr }>
  | Of<'struct', { path: Path; fields: readonly FieldValue[]; base?: Expr }>
  /** `args` is absent when the tokens are not a list of expressions. */
  | Of<'macro', { call: Entry; args?: readonly Expr[]; words: ReadonlySet<string> }>;

export type FieldStyle = 'unit' | 'tuple' | 'named';
export type Field = Of<
  'fieldDeclaration',
  { name: string; type: TypeNode; visibility: 'public' | 'restricted' | 'private'; cfg?: Predicate }
>;
export type VariantNode = Of<
  'variant',
  {
    name: Name;
    style: FieldStyle;
    fields: readonly Field[];
    discriminant?: Expr;
    cfg?: Predicate;
    /** In which builds it is the `#[default]`. */
    defaultWhen?: Predicate;
  }
>;

export interface Import {
  readonly path: Path;
  /** The name that it binds, or `*`. */
  readonly name: string;
  /** `use a::{self}` imports only a type or module. */
  readonly isSelf: boolean;
}

/** A const parameter has a `type`. */
export type GenericParam = Of<'genericParam', { name: string; type?: TypeNode; fallback?: TypeNode }>;

/** `subject: A + B`, wherever it is written. A trait's own are on `Self`. */
export type Bound = Of<'bound', { subject: TypeNode; traits: readonly TypeNode[] }>;

type Generic = { generics: readonly GenericParam[]; bounds: readonly Bound[] };

/** `typed`: its type is written out, and is none of these. */
export type SelfParam = 'self' | '&self' | '&mut self' | 'typed';

export type Item =
  | Opaque
  | Of<'constItem', { name: Name; type: TypeNode; value?: Expr; mutable: boolean }>
  | Of<
      'fnItem',
      Generic & {
        receiver?: SelfParam;
        params: readonly Param[];
        returns?: TypeNode;
        body?: Expr;
        isConst: boolean;
        isAsync: boolean;
        /** C's `...`, which is not among the `params`. */
        isVariadic: boolean;
        unread?: Opaque;
      }
    >
  /** A struct is held as an enum with one variant. */
  | Of<'dataItem', Generic & { variants: readonly VariantNode[] }>
  /** A trait's associated type has only `traits`. */
  | Of<'aliasItem', Generic & { type?: TypeNode; traits: readonly TypeNode[] }>
  /**  `isGeneric` counts lifetimes too. */
  | Of<'implItem', Generic & { trait?: TypeNode; type?: TypeNode; isGeneric: boolean }>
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
  | GenericParam
  | Bound
  | TypeBinding
  | VariantNode;

export type NodeOf<Kind extends Node['kind']> = Extract<Node, { kind: Kind }>;

export const COMPARISONS: ReadonlySet<string> = new Set(['==', '!=', '<', '<=', '>', '>=']);

export function unwrapParens(expr: Expr): Expr {
  return expr.kind === 'paren' ? unwrapParens(expr.inner) : expr;
}

export function macroCallOf(node: Node): Entry | undefined {
  return 'call' in node ? node.call : undefined;
}

export function lastSegment(path: Path): Segment {
  return path.segments[path.segments.length - 1] as Segment;
}

/** The name of a path that is one bare identifier. */
export function plainName(node: Node): string | undefined {
  if (node.kind !== 'path' || node.base || node.isGlobal || node.segments.length > 1) return undefined;
  return lastSegment(node).name;
}

export function pathOf({ text, start, end, expansion }: Span & { readonly text: string }): Path {
  const span = { start, end, ...(expansion && { expansion }) };
  return {
    kind: 'path',
    ...span,
    isGlobal: false,
    segments: [{ kind: 'segment', ...span, name: text, nameEnd: end, generics: [] }],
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
