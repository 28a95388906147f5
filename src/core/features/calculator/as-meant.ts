import {
  evaluateNow,
  type Evaluation,
  floatConstantRows,
  isFallback,
  isNumeric,
  nameOf,
  toolchainAt,
} from '../../eval';
import { cached, memoized } from '../../memo';
import { floatFormat } from '../../numbers/float';
import { fits, INT_NAMES, type IntType, intType } from '../../numbers/integer';
import { STEP_BUDGETS } from '../../numbers/limits';
import { forReading } from '../../numbers/radix';
import { supports } from '../../project/toolchain';
import { COMPARISONS, type Expr, type NodeOf, plainName, unwrapParens } from '../../syntax/ast';
import { applyEdits, type Edit, replacing } from '../../syntax/edit';
import { findAll, visit } from '../../syntax/walk';
import { pathTo } from '../edits/float-constants';
import { isTarget } from '../target/target';
import { NEEDS_WIDTH } from './exact-integer';
import { tight } from './operands';
import type { Site } from './site';
import { Ambiguous } from './spellings';

// Gives loose arithmetic its types. `typeOf` finds the type that holds all operands of an expression, and `write` spells
// the expression in that type or another, with the suffixes, casts and methods that Rust needs. Types are names here,
// and `''` is anything but a number.

export const INTEGER = '{integer}';
const FLOAT = '{float}';
/** For `write`: an integer that gets no type at all, for `exact-integer.ts`. */
export const UNBOUNDED = '{unbounded}';

/** Tried in turn for integers that nothing gives a type. */
const WIDENING = ['i32', 'u32', 'i64', 'u64', 'i128', 'u128'];

export function isFloatType(type: string): boolean {
  return type === FLOAT || floatFormat(type) !== undefined;
}

function isUntyped(type: string): boolean {
  return type.startsWith('{');
}

function concrete(type: string): string {
  return type === FLOAT ? 'f64' : type === INTEGER ? 'i32' : type;
}

const CONSTANT_ALIASES: Record<string, string> = { π: 'PI', τ: 'TAU', SQRT2: 'SQRT_2' };
const METHOD_ALIASES: Record<string, string> = {
  popcount: 'count_ones',
  clz: 'leading_zeros',
  ctz: 'trailing_zeros',
  fabs: 'abs',
  lg: 'log2',
};

interface Call {
  readonly node: Expr;
  readonly receiver: Expr;
  readonly name: string;
  readonly args: readonly Expr[];
}

export interface Typed {
  readonly text: string;
  readonly type: string;
}

export class AsMeant {
  constructor(
    private readonly site: Site,
    private readonly source: string,
  ) {}

  readonly tried = cached((rust: string): { result: Evaluation; type: string; isFallback: boolean } => {
    const found = this.site.trial(rust);
    if (!isTarget(found)) return { result: found, type: '', isFallback: false };
    const { type } = found.subject;
    const result = evaluateNow(found.subject, STEP_BUDGETS.hover);
    return { result, type: isNumeric(type) ? nameOf(type) : '', isFallback: isFallback(type) };
  });

  valueOf(rust: string): unknown {
    const { result } = this.tried(rust);
    return result.kind === 'value' ? (typeof result.value === 'object' ? result.text : result.value) : undefined;
  }

  int(type: string): IntType | undefined {
    return intType(type, this.site.analysis.platform);
  }

  /** The narrowest type that holds the values of both. */
  joined(first: string, second: string): string {
    const both = [first, second];
    if (both.includes('')) return '';
    if (both.some(isFloatType)) return ['f64', 'f32'].find((name) => both.includes(name)) ?? FLOAT;
    const ints = both.flatMap((name) => this.int(name) ?? []);
    const holdsAll = (name: string): boolean => {
      const type = this.int(name);
      return type !== undefined && ints.every(({ min, max }) => fits(min, type) && fits(max, type));
    };
    return ints.length === 0 ? INTEGER : ([...both, ...INT_NAMES].find(holdsAll) ?? 'i128');
  }

  private textOf(node: Expr): string {
    return this.source.slice(node.start, node.end);
  }

  /** The name in `std::f64::consts` that a free name stands for. */
  private constantOf(expr: Expr): string | undefined {
    const name = plainName(expr);
    const wanted = name && (CONSTANT_ALIASES[name.replace(/^M_/, '')] ?? name.replace(/^M_/, '').toUpperCase());
    return name && floatConstantRows().some((row) => row.name === wanted) && this.site.isFree(name)
      ? wanted
      : undefined;
  }

  /** A method of a number, or a function that nothing in scope defines and that is then taken for one. */
  private callOf(node: Expr): Call | undefined {
    const free = node.kind === 'call' ? plainName(node.callee) : undefined;
    const name = node.kind === 'method' && node.generics.length === 0 ? node.name.text : free;
    const [receiver, ...args] =
      node.kind === 'method' ? [node.receiver, ...node.args] : node.kind === 'call' ? node.args : [];
    if (!name || !receiver || (free && !this.site.isFree(free)) || !this.typeOf(receiver)) return undefined;
    if (free === 'log' && args.length === 0) {
      const based = (method: string): string =>
        applyEdits(this.source, [replacing({ start: node.start, end: node.start + free.length }, method)]);
      const fixes = Object.entries({ ln: 'e', log10: '10', log2: '2' });
      throw new Ambiguous(
        '`log` is ambiguous: its base may be e, 10 or 2',
        fixes.map(([method, base]) => ({ title: `Base ${base}`, typed: based(method) })),
      );
    }
    return { node, receiver, name: METHOD_ALIASES[name] ?? name, args };
  }

  readonly typeOf = memoized((written: Expr): string => {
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
      // `1e3 << 2` is about an integer.
      return type === FLOAT && isBitwise(expr) ? INTEGER : type;
    }
    const call = this.callOf(expr);
    if (!call) return this.tried(this.withParts(expr)).type;
    const [own, { type, isLikeReceiver }] = [this.typeOf(call.receiver), this.called(call, '')];
    // A method that signed integers lack keeps the type that was found for it.
    const takesAny = call.name === 'pow' || !type.startsWith('u');
    return isUntyped(own) && isLikeReceiver && takesAny ? (isFloatType(type) ? FLOAT : INTEGER) : type;
  });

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
    const shared = this.typeOf(expr) ? type : COMPARISONS.has(operator) ? this.joined(first, second) : '';
    const side = (operand: Expr, anchors: boolean): string =>
      this.write(operand, shared || this.typeOf(operand), anchors && shared !== '');
    const anchorsLeft = isShift(expr) || !isUntyped(first) || isUntyped(second);
    const start = side(left, isAnchor && anchorsLeft);
    const end = isShift(expr)
      ? this.write(right, second === FLOAT ? INTEGER : second)
      : side(right, isAnchor && !anchorsLeft);
    return `${operator.startsWith('<') && / as \w+$/.test(start) ? `(${start})` : start} ${operator} ${end}`;
  }

  /** With `isAnchor` the text has that type by itself, as the receiver of a method must. */
  write(expr: Expr, type: string, isAnchor = false): string {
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
    const call = this.callOf(expr);
    if (call) return this.converted(this.called(call, type), type);
    const text = this.withParts(expr);
    // The type of `let n = 8;` is not settled yet where a method is called on `n`.
    const isOpen = isAnchor && concrete(type) === own && this.tried(text).isFallback;
    return isOpen ? `${tight(text)} as ${own}` : this.converted({ text, type: own }, type);
  }

  private isFraction(expr: Expr): boolean {
    const value = this.valueOf(this.write(expr, 'f64'));
    return typeof value === 'number' && !Number.isInteger(value);
  }

  /** The ways to spell a call on a receiver of one type. */
  private spellings({ receiver, name, args: written }: Call, type: string): string[] {
    const args = written.map(unwrapParens);
    const start = tight(this.write(unwrapParens(receiver), type, true));
    const spelled = (method: string, argType: (arg: Expr) => string): string =>
      `${start}.${method}(${args.map((arg) => this.write(arg, argType(arg))).join(', ')})`;
    if (name === 'pow') {
      const isWhole = !args.some((arg) => this.isFraction(arg));
      if (!isFloatType(type)) return isWhole ? [spelled(name, () => 'u32')] : [];
      return [...(isWhole ? [spelled('powi', () => 'i32')] : []), spelled('powf', () => type)];
    }
    if ((name === 'log2' || name === 'log10') && !isFloatType(type)) {
      const value = this.valueOf(start);
      const isPower = typeof value === 'bigint' && /^10*$/.test(value.toString(Number(name.slice(3))));
      return isPower && supports(toolchainAt(this.site.scope), 67) ? [`${start}.i${name}()`] : [];
    }
    return [
      ...new Set([spelled(name, () => type), spelled(name, () => 'u32'), spelled(name, (arg) => this.typeOf(arg))]),
    ];
  }

  /** The types to try for a receiver, where the result is wanted as `wanted`. */
  private receiverTypes({ receiver }: Call, wanted: string): string[] {
    const own = this.typeOf(receiver);
    const float = concrete(this.joined(FLOAT, isFloatType(own) || !wanted ? own : wanted));
    if (isFloatType(own)) return [own === FLOAT && wanted === 'f32' ? wanted : float];
    if (isFloatType(wanted) && this.isFraction(receiver)) return [float];
    const wider = WIDENING.filter((name) => this.joined(name, own) === name);
    return [...new Set([own === INTEGER ? wanted : own, ...wider])].filter((name) => this.int(name)).concat(float);
  }

  private called(call: Call, wanted: string): Typed & { readonly isLikeReceiver?: boolean } {
    const { node, receiver, name, args } = call;
    const own = this.typeOf(receiver);
    const hasNoWidth = wanted === UNBOUNDED && own === INTEGER;
    if (hasNoWidth) {
      const list = args.map((arg) => this.write(arg, wanted)).join(', ');
      return { text: `${tight(this.write(receiver, wanted))}.${name}(${list})`, type: '' };
    }
    let failed: (Typed & { isLikeReceiver: boolean }) | undefined;
    for (const type of this.receiverTypes(call, wanted)) {
      // An integer that is too large for every type is not meant as a float.
      if (failed && isFloatType(type)) break;
      for (const [index, text] of this.spellings(call, type).entries()) {
        const tried = this.tried(text);
        const found = { text, type: tried.type, isLikeReceiver: tried.type === type };
        const isSettled =
          own !== INTEGER || isFloatType(type) || (found.isLikeReceiver && this.site.expected !== undefined);
        if (tried.result.kind === 'value' && !isSettled) this.requireAnyWidth(call, type, index);
        if (tried.result.kind === 'value' || (tried.result.kind === 'unknown' && tried.type)) return found;
        if (tried.result.kind === 'panic') failed ??= found;
      }
    }
    const [text] = node.kind === 'method' ? this.spellings(call, concrete(own)) : [];
    return failed ?? { text: text ?? this.textOf(node), type: '' };
  }

  private requireAnyWidth(call: Call, type: string, index: number): void {
    const { node, name } = call;
    const [narrow, wide] = [type, `${type.charAt(0)}128`].map((each) =>
      this.valueOf(this.spellings(call, each)[index] ?? ''),
    );
    if (narrow === wide && !NEEDS_WIDTH.test(name)) return;
    const fixes = ['u32', 'u8', 'u16', 'u64', 'i32', 'i64'].flatMap((each) => {
      const text = this.spellings(call, each)[index] ?? '';
      const typed = applyEdits(this.source, [replacing(node, text)]);
      return this.valueOf(text) === undefined ? [] : { title: `In \`${each}\``, typed };
    });
    throw new Ambiguous(`\`${name}\` depends on the width of the type, and nothing here gives one`, fixes.slice(0, 4));
  }
}

function isShift({ operator }: NodeOf<'binary'>): boolean {
  return operator === '<<' || operator === '>>';
}

function isBitwise(expr: Expr): boolean {
  return (expr.kind === 'binary' || expr.kind === 'unary') && /^(<<|>>|[&|^!])$/.test(expr.operator);
}
