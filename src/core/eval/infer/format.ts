import { type Expr, type NodeOf, pathOf, plainName } from '../../syntax/ast';
import { type Argument, readFormat } from '../../syntax/format-string';
import { fieldTypes, shapesOfDecl } from '../items/data-types';
import { derives } from '../items/impls';
import { isIterator } from '../items/traits-iteration';
import { isFlags } from '../names/native-macros';
import { resolveName } from '../names/resolve';
import { type Decl, declOf } from '../names/scope';
import {
  argOf,
  argsOf,
  castDoubt,
  isA,
  isAbstract,
  isInteger,
  isNumeric,
  isOpen,
  isPointer,
  nameOf,
  peelReferences,
  type Type,
  unify,
  USIZE,
} from '../types/type';
import { typeText } from '../types/type-text';
import type { Message, MessagePart } from './body';
import type { Context } from './context';
import { infer } from './expression';
import { literalText } from './literal-macros';

const DOUBT = { reason: 'the format string may decide the type' };

/** Formatting leaves types alone, except that a width or precision argument is a `usize`. */
export function inferFormat(cx: Context, [first, ...args]: readonly Expr[], isVerbatim = false): Message {
  if (!first) return { parts: [], values: [] };
  const values = args.map((arg) => (arg.kind === 'assign' ? arg.right : arg));
  const types = [first, ...values].map((value) => infer(cx, value));
  const text = nameOf(types[0] as Type) === '&' ? literalText(cx.body, first) : undefined;
  if (text !== undefined && isVerbatim && args.length === 0) return { parts: [text], values };
  if (text === undefined) {
    for (const type of types) castDoubt(type, DOUBT);
    return { parts: [{}], values: [first, ...values] };
  }
  const names = args.map((arg) => (arg.kind === 'assign' ? plainName(arg.left) : undefined));
  const unused = new Set(values);
  const valueOf = (argument: Argument): Expr | undefined => {
    const index = typeof argument === 'number' ? argument : names.indexOf(argument);
    const given = index < args.length ? values[index] : undefined;
    if (given) unused.delete(given);
    if (index >= 0 || first.kind !== 'literal') return given;
    // A captured name stands where the string does, which gives it the string's hygiene.
    const captured = pathOf({ ...first, text: String(argument) });
    const { kind } = resolveName(cx.scope, String(argument), 'value', first.start);
    if (kind !== 'local' && kind !== 'item') return undefined;
    infer(cx, captured);
    values.push(captured);
    return captured;
  };
  const parts = readFormat(text).map((part): MessagePart => {
    if (typeof part === 'string') return part;
    if (!part.format) {
      for (const type of types) castDoubt(type, DOUBT);
      cx.distrustMentioned(new Set(part.spec.match(/\p{XID_Continue}+/gu)), DOUBT);
      return {};
    }
    const [width, precision] = [part.format.width, part.format.precision].map((count) => {
      if (typeof count !== 'object') return count;
      const value = valueOf(count.argument);
      const type = value && cx.body.types.get(value);
      if (!type) cx.distrustMentioned(new Set([String(count.argument)]), DOUBT);
      else if (isInteger(peelReferences(cx.known(type))) && unify(peelReferences(type), USIZE)) return value;
      else castDoubt(type, DOUBT);
      return Infinity;
    });
    return { expr: valueOf(part.argument), format: { ...part.format, width, precision } };
  });
  const isOrdered = names.every((name, index) => name !== undefined || names[index - 1] === undefined);
  return { parts, values, isMalformed: unused.size > 0 || !isOrdered };
}

function hasPlainDebug(type: Type, met = new Set<Decl>()): boolean {
  const [name, decl] = [nameOf(type), declOf(type)];
  if (name === 'fn' || isAbstract(type) || isPointer(type) || (isIterator(type) && !isA(type, 'range'))) return false;
  if (name === 'tuple' && argsOf(type).length > 12) return false;
  if (!argsOf(type).every((arg) => hasPlainDebug(arg, met))) return false;
  if (!decl || met.has(decl) || isFlags(decl) || isA(type, 'numberWrapper') || isA(type, 'cString')) return true;
  met.add(decl);
  return (
    derives(decl, 'Debug') === true &&
    shapesOfDecl(decl).every((shape) => fieldTypes(type, shape).every((field) => hasPlainDebug(field, met)))
  );
}

/** Whether a type has a formatting trait from std or from a derive. */
export function canFormat(written: Type, trait: string): boolean {
  const outer = peelReferences(written);
  const type = isA(outer, 'numberWrapper') && argsOf(outer).length > 0 ? argOf(outer) : outer;
  if (trait.endsWith('?')) return !isOpen(type) && hasPlainDebug(type);
  if (trait === '') return isNumeric(type) || isA(type, 'displayed');
  return /[eE]/.test(trait) ? isNumeric(type) : trait !== 'p' && (isInteger(type) || isFlags(declOf(type)));
}

/** Text that is a value cannot leave a part out, as a panic's message can. */
export function requireFormattable(cx: Context, expr: NodeOf<'macro'>, { parts, isMalformed }: Message): void {
  const unread = { reason: 'the format string or its arguments are not understood' };
  if (isMalformed || !expr.args?.length) cx.unknown(expr, unread);
  cx.finalChecks.push(() => {
    for (const part of parts.filter((each) => typeof each !== 'string')) {
      const type = part.expr && cx.body.types.get(part.expr);
      if (!type || !part.format || [part.format.width, part.format.precision].includes(Infinity))
        cx.unknown(expr, unread);
      else if (!canFormat(type, part.format.trait) && !cx.body.problemIn(expr))
        cx.unknown(expr, { reason: `\`{:${part.format.trait}}\` of \`${typeText(type)}\` is not evaluated` });
    }
  });
}
