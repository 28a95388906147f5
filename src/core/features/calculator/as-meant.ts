import { evaluate, type Evaluation, floatConstantRows, isFallback, isNumeric, nameOf } from '../../eval';
import { abs, fits, type IntType, intType } from '../../numbers/integer';
import { STEP_BUDGETS } from '../../numbers/limits';
import { forReading } from '../../numbers/radix';
import { query } from '../../query';
import { COMPARISONS, type Expr, type NodeOf, plainName, unwrapParens } from '../../syntax/ast';
import { applyEdits, type Edit } from '../../syntax/edit';
import { tight } from '../../syntax/operands';
import { findAll, visit } from '../../syntax/walk';
import { pathTo } from '../edits/float-constants';
import { isTarget } from '../selection/target';
import { called, callOf } from './calls';
import { concrete, FLOAT, INTEGER, isFloatType, isUntyped, joined, UNBOUNDED, WIDENING } from './number-types';
import type { Site } from './site';

// Gives loose arithmetic its types. `typeOf` finds the type that holds all operands of an expression, and `write` spells
// the expression in that type or another, with the suffixes, casts and methods that Rust needs.

const CONSTANT_ALIASES = new Map(Object.entries({ π: 'PI', τ: 'TAU', SQRT2: 'SQRT_2' }));

export interface Typed {
  readonly text: string;
  readonly type: string;
}

export class AsMeant {
  readonly isFree: (name: string) => boolean;

  constructor(
    readonly site: Site,
    readonly source: string,
  ) {
    this.isFree = site.freeIn(source);
  }

  readonly tried = query((rust: string): { result: Evaluation; type: string; isFallback: boolean } => {
    const found = this.site.target(rust);
    if (!isTarget(found)) return { result: found, type: '', isFallback: false };
    const { type } = found.subject;
    const result = evaluate(found.subject, STEP_BUDGETS.hover);
    return { result, type: isNumeric(type) ? nameOf(type) : '', isFallback: isFallback(type) };
  });

  valueOf(rust: string): unknown {
    const { result } = this.tried(rust);
    if (result.kind !== 'value') return undefined;
    return typeof result.value === 'object' ? result.text : result.value;
  }

  int(type: string): IntType | undefined {
    return intType(type, this.site.analysis.platform);
  }

  joined(first: string, second: string): string {
    return joined(first, second, this.site.analysis.platform);
  }

  private textOf(node: Expr): string {
    return this.source.slice(node.start, node.end);
  }

  /** The name in `std::f64::consts` that a free name stands for. */
  private constantOf(expr: Expr): string | undefined {
    const name = plainName(expr);
    const bare = name?.replace(/^M_/, '') ?? '';
    const wanted = CONSTANT_ALIASES.get(bare) ?? bare.toUpperCase();
    return name && floatConstantRows().some((row) => row.name === wanted) && this.isFree(name) ? wanted : undefined;
  }

  readonly typeOf = query((written: Expr): string => {
    const expr = unwrapParens(written);
    if (expr.kind === 'literal' && /^\d/.test(this.textOf(expr))) {
      const { literal } = expr;
      return ('suffix' in literal && literal.suffix) || (literal.form === 'float' ? FLOAT : INTEGER);
    }
    if (this.constantOf(expr)) return FLOAT;
    if (expr.kind === 'unary' && expr.operator !== '*') return this.typeOf(expr.operand);
    if (expr.kind === 'binary') {
      const { operator, left, right } = expr;
      if (COMPARISONS.has(operator) || operator === '&&' || operator === '||') return '';
      const type = isShift(expr) ? this.typeOf(left) : this.joined(this.typeOf(left), this.typeOf(right));
      if (type === INTEGER && operator === '/' && this.isBelowOne(expr)) return FLOAT;
      // `1e3 << 2` is about an integer.
      return type === FLOAT && isBitwise(expr) ? INTEGER : type;
    }
    const call = callOf(this, expr);
    if (!call) return this.tried(this.withParts(expr)).type;
    const [own, { type, isLikeReceiver }] = [this.typeOf(call.receiver), called(this, call, '')];
    // A logarithm that happens to be whole is a real number in arithmetic all the same.
    if (/^log(2|10)$/.test(call.name) && type === 'u32' && this.textOf(expr) !== this.source) return FLOAT;
    // A method that signed integers lack keeps the type that was found for it.
    const takesAny = call.name === 'pow' || intType(type)?.signed !== false;
    if (!isUntyped(own) || !isLikeReceiver || !takesAny) return type;
    return isFloatType(type) ? FLOAT : INTEGER;
  });

  /** Nobody writes `1 / 48 MHz` for 0. */
  private isBelowOne({ left, right }: NodeOf<'binary'>): boolean {
    const [dividend, divisor] = [left, right].map((side) => this.valueOf(this.settled(side).text));
    return (
      typeof dividend === 'bigint' && typeof divisor === 'bigint' && dividend !== 0n && abs(dividend) < abs(divisor)
    );
  }

  /** Code that is no arithmetic itself, with the arithmetic in it spelled out. */
  private withParts(expr: Expr): string {
    if (expr.kind === 'cast') {
      const { operand } = expr;
      const { text, type } = this.settled(operand);
      // A bare literal would take the type that it is cast to, which may not hold it.
      const isRejected = this.typeOf(operand) === INTEGER && this.tried(this.textOf(expr)).result.kind === 'invalid';
      return (isRejected ? this.write(operand, type, true) : tight(text)) + this.source.slice(operand.end, expr.end);
    }
    const edits: Edit[] = [];
    visit(expr, (node) => {
      if (node === expr || !/^(binary|unary|call|method|path|literal)$/.test(node.kind)) return true;
      const part = node as Expr;
      if (part.kind === 'literal' || (part.kind === 'path' && !this.constantOf(part))) return false;
      const text = this.write(part, this.typeOf(part));
      edits.push({ start: node.start - expr.start, end: node.end - expr.start, text });
      return false;
    });
    return applyEdits(this.textOf(expr), edits);
  }

  /** In its own type. For integers that have none, that is the narrowest in which nothing is lost. */
  settled(expr: Expr, exact?: bigint): Typed {
    const own = this.typeOf(expr);
    if (own !== INTEGER) return { text: this.write(expr, own), type: concrete(own) };
    const written = (type: string): Typed => ({ text: this.write(expr, type, type !== 'i32'), type });
    // A complement has no value apart from its width.
    const hasWidth = findAll(expr, (node) => node.kind === 'unary' && node.operator === '!').length > 0;
    const wanted = hasWidth ? undefined : (exact ?? this.valueOf(written('i128').text));
    const type = WIDENING.find((name) => {
      const value = this.valueOf(written(name).text);
      return value !== undefined && value === (wanted ?? value);
    });
    return written(type ?? 'i128');
  }

  /** A cast that would change an integer is left out, so that the types do not fit. */
  private converted({ text, type: from }: Typed, to: string): string {
    if (!from || !to || to === UNBOUNDED || concrete(from) === concrete(to)) return text;
    const [int, value] = [this.int(concrete(to)), this.valueOf(text)];
    return int && (isFloatType(from) || (typeof value === 'bigint' && !fits(value, int)))
      ? text
      : `${tight(text)} as ${concrete(to)}`;
  }

  private literal(expr: NodeOf<'literal'>, type: string, isAnchor: boolean): string {
    const { literal } = expr;
    if ((literal.form !== 'int' && literal.form !== 'float') || !type) return this.textOf(expr);
    const bare = this.textOf(expr).slice(0, -literal.suffix.length || undefined);
    const suffix = type !== UNBOUNDED && (isAnchor || literal.suffix) ? concrete(type) : '';
    if (literal.form === 'int') {
      const decimal = literal.radix === 10 ? bare.replace(/_+$/, '') : forReading(literal.value);
      return (isFloatType(type) ? decimal + (suffix ? '' : '.0') : bare) + suffix;
    }
    const { numerator, denominator } = literal.value;
    if (isFloatType(type)) return bare.replace(/\.$/, '.0') + suffix;
    return numerator % denominator === 0n ? forReading(numerator / denominator) + suffix : this.textOf(expr);
  }

  private binary(expr: NodeOf<'binary'>, type: string, isAnchor: boolean): string {
    const { operator, left, right } = expr;
    const [first, second] = [this.typeOf(left), this.typeOf(right)];
    const shared = COMPARISONS.has(operator) ? this.joined(first, second) : this.typeOf(expr) && type;
    const side = (operand: Expr, anchors: boolean): string =>
      this.write(operand, shared || this.typeOf(operand), anchors && shared !== '');
    const anchorsLeft = isShift(expr) || !isUntyped(first) || isUntyped(second);
    const start = side(left, isAnchor && anchorsLeft);
    const count = second === FLOAT ? INTEGER : second;
    const end = isShift(expr) ? this.write(right, count) : side(right, isAnchor && !anchorsLeft);
    return `${operator.startsWith('<') && / as \w+$/.test(start) ? `(${start})` : start} ${operator} ${end}`;
  }

  /** With `isAnchor` the text has that type by itself, as the receiver of a method must. */
  write(expr: Expr, type: string, isAnchor = false): string {
    return this.spellingsOf(expr)(type, isAnchor);
  }

  /** A call tries its receiver in many types, which calls within calls would multiply. */
  private readonly spellingsOf = query((expr: Expr) =>
    query((type: string, isAnchor: boolean) => this.spelled(expr, type, isAnchor)),
  );

  private spelled(expr: Expr, type: string, isAnchor: boolean): string {
    const [own, inner] = [this.typeOf(expr), unwrapParens(expr)];
    if (isFloatType(type) && own && !isFloatType(own) && isBitwise(inner))
      return this.converted(this.settled(inner), type);
    if (expr.kind === 'paren') return `(${this.write(expr.inner, type, isAnchor)})`;
    if (expr.kind === 'binary') return this.binary(expr, type, isAnchor);
    if (expr.kind === 'unary' && expr.operator !== '*')
      return expr.operator + tight(this.write(expr.operand, type, isAnchor));
    if (expr.kind === 'literal' && /^\d/.test(this.textOf(expr))) return this.literal(expr, type, isAnchor);
    const constant = this.constantOf(expr);
    if (constant) return pathTo(this.site.scope, this.site.offset, [type === 'f32' ? type : 'f64', 'consts', constant]);
    const call = callOf(this, expr);
    if (call) return this.converted(called(this, call, type), type);
    const text = this.withParts(expr);
    // The type of `let n = 8;` is not settled yet where a method is called on `n`.
    const isOpen = isAnchor && concrete(type) === own && this.tried(text).isFallback;
    return isOpen ? `${tight(text)} as ${own}` : this.converted({ text, type: own }, type);
  }
}

function isShift({ operator }: NodeOf<'binary'>): boolean {
  return operator === '<<' || operator === '>>';
}

function isBitwise(expr: Expr): boolean {
  return (expr.kind === 'binary' || expr.kind === 'unary') && /^(<<|>>|[&|^!])$/.test(expr.operator);
}
