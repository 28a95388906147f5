import { toolchainAt } from '../../eval';
import { supports } from '../../project/toolchain';
import { type Expr, plainName, unwrapParens } from '../../syntax/ast';
import { applyEdits, replacing } from '../../syntax/edit';
import { Ambiguous } from '../../syntax/near-miss';
import { tight } from '../../syntax/operands';
import type { AsMeant, Typed } from './as-meant';
import { NEEDS_WIDTH } from './exact-integer';
import { concrete, FLOAT, INTEGER, isFloatType, UNBOUNDED, WIDENING } from './number-types';

// `sqrt(2)` and `1023.count_ones()` both become a method call, on the first type of receiver for which that has a value.

export interface Call {
  readonly node: Expr;
  readonly receiver: Expr;
  readonly name: string;
  readonly args: readonly Expr[];
}

export interface Called extends Typed {
  /** The result has the type of the receiver. */
  readonly isLikeReceiver?: boolean;
}

const ALIASES = new Map(
  Object.entries({ popcount: 'count_ones', clz: 'leading_zeros', ctz: 'trailing_zeros', fabs: 'abs', lg: 'log2' }),
);
const BASES = { ln: 'e', log10: '10', log2: '2' };

/** A method of a number, or a function that nothing in scope defines and that is then taken for one. */
export function callOf(meant: AsMeant, node: Expr): Call | undefined {
  if (node.kind !== 'call' && node.kind !== 'method') return undefined;
  const isMethod = node.kind === 'method';
  const name = isMethod ? node.name.text : plainName(node.callee);
  const [receiver, ...args] = isMethod ? [node.receiver, ...node.args] : node.args;
  if (!name || !receiver || (isMethod ? node.generics.length > 0 : !meant.isFree(name)) || !meant.typeOf(receiver))
    return undefined;
  if (isMethod || name !== 'log' || args.length > 0) return { node, receiver, name: ALIASES.get(name) ?? name, args };
  throw new Ambiguous(
    '`log` is ambiguous: its base may be e, 10 or 2',
    Object.entries(BASES).map(([method, base]) => ({
      title: `Base ${base}`,
      typed: applyEdits(meant.source, [replacing(node.callee, method)]),
    })),
  );
}

function isFraction(meant: AsMeant, expr: Expr): boolean {
  const value = meant.valueOf(meant.write(expr, 'f64'));
  return typeof value === 'number' && !Number.isInteger(value);
}

/** The ways to spell a call on a receiver of one type. */
function spellings(meant: AsMeant, { receiver, name, args: written }: Call, type: string): string[] {
  const args = written.map(unwrapParens);
  const start = tight(meant.write(unwrapParens(receiver), type, true));
  const spelled = (method: string, argType?: string): string =>
    `${start}.${method}(${args.map((arg) => meant.write(arg, argType ?? meant.typeOf(arg))).join(', ')})`;
  if (name === 'pow') {
    const isWhole = !args.some((arg) => isFraction(meant, arg));
    if (!isFloatType(type)) return isWhole ? [spelled(name, 'u32')] : [];
    return [...(isWhole ? [spelled('powi', 'i32')] : []), spelled('powf', type)];
  }
  if ((name === 'log2' || name === 'log10') && !isFloatType(type)) {
    const value = meant.valueOf(start);
    const isPower = typeof value === 'bigint' && /^10*$/.test(value.toString(Number(name.slice(3))));
    return isPower && supports(toolchainAt(meant.site.scope), 67) ? [`${start}.i${name}()`] : [];
  }
  return [...new Set([spelled(name, type), spelled(name, 'u32'), spelled(name)])];
}

function receiverTypes(meant: AsMeant, { receiver, name: method }: Call, wanted: string): string[] {
  const own = meant.typeOf(receiver);
  if (isFloatType(own) && own !== FLOAT) return [own];
  const float = wanted === 'f32' || (method === 'to_bits' && meant.site.expected === 'u32') ? 'f32' : 'f64';
  if (own === FLOAT || (isFloatType(wanted) && isFraction(meant, receiver))) return [float];
  const wider = WIDENING.filter((name) => meant.joined(name, own) === name);
  return [...new Set([own === INTEGER ? wanted : own, ...wider])].filter((name) => meant.int(name)).concat(float);
}

function requireAnyWidth(meant: AsMeant, call: Call, type: string, index: number): void {
  const { node, name } = call;
  const spelled = (each: string): string => spellings(meant, call, each)[index] ?? '';
  if (meant.valueOf(spelled(type)) === meant.valueOf(spelled(`${type.charAt(0)}128`)) && !NEEDS_WIDTH.test(name))
    return;
  const fixes = ['u32', 'u8', 'u16', 'u64', 'i32', 'i64']
    .filter((each) => meant.valueOf(spelled(each)) !== undefined)
    .map((each) => ({ title: `In \`${each}\``, typed: applyEdits(meant.source, [replacing(node, spelled(each))]) }));
  throw new Ambiguous(`\`${name}\` depends on the width of the type, and nothing here gives one`, fixes.slice(0, 4));
}

/** `wanted` is the type of the arithmetic around the call, if that is known. */
export function called(meant: AsMeant, call: Call, wanted: string): Called {
  const { node, receiver, name, args } = call;
  const own = meant.typeOf(receiver);
  if (wanted === UNBOUNDED && own === INTEGER) {
    const [start = '', ...rest] = [receiver, ...args].map((part) => meant.write(part, wanted));
    return { text: `${tight(start)}.${name}(${rest.join(', ')})`, type: '' };
  }
  let failed: Called | undefined;
  for (const type of receiverTypes(meant, call, wanted)) {
    // An integer that is too large for every type is not meant as a float.
    if (failed && isFloatType(type)) break;
    for (const [index, text] of spellings(meant, call, type).entries()) {
      const { result, type: resultType } = meant.tried(text);
      const found = { text, type: resultType, isLikeReceiver: resultType === type };
      const hasWidth = own !== INTEGER || isFloatType(type) || (found.isLikeReceiver && meant.site.expected);
      if (result.kind === 'value' && !hasWidth) requireAnyWidth(meant, call, type, index);
      if (result.kind === 'value' || (result.kind === 'unknown' && found.type)) return found;
      if (result.kind === 'panic') failed ??= found;
    }
  }
  const [text] = node.kind === 'method' ? spellings(meant, call, concrete(own)) : [];
  return failed ?? { text: text ?? meant.source.slice(node.start, node.end), type: '' };
}
