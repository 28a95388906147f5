import { type Expr, type Node, type NodeOf, unwrapParens } from '../../syntax/ast';
import { futureType, isDyn } from '../items/abstract-types';
import { signatureFor } from '../items/bounds';
import { lowerType } from '../items/lower-type';
import { rewriting } from '../names/attributes';
import { declOf, type Local } from '../names/scope';
import { stdPathOf } from '../names/std-items';
import type { Doubt } from '../types/problem';
import {
  argOf,
  argsOf,
  castDoubt,
  con,
  doubtIn,
  fresh,
  isA,
  isDeclared,
  isOneOf,
  isOpen,
  nameOf,
  partsOf,
  peelReferences,
  prune,
  type Type,
  unify,
  unseen,
} from '../types/type';
import { typeText } from '../types/type-text';
import { coerce, derefSteps, isUnsized, OVERLOADED_DEREF } from './coerce';
import type { Context } from './context';
import { infer } from './expression';
import { bindPattern } from './pattern';

/** Infers expressions that go to code we cannot see, which may decide their types. */
export function inferLoosely(cx: Context, node: Node, doubt: Doubt, values: readonly Expr[]): Type {
  const result = cx.unknown(node, doubt);
  for (const value of values) castDoubt(infer(cx, value, { type: fresh('any', doubt) }), doubt);
  return result;
}

export function checkArguments(cx: Context, node: Node, params: readonly Type[], args: readonly Expr[]): void {
  if (params.length !== args.length) {
    const message = `this takes ${params.length} argument${params.length === 1 ? '' : 's'}, not ${args.length}`;
    // A call that is being typed lacks its last arguments, and the first are meant as they stand.
    const fitted = args.length < params.length ? args.filter((arg) => unwrapParens(arg).kind !== 'closure') : [];
    for (const arg of fitted) coerce(cx, arg, params[args.indexOf(arg)] as Type);
    cx.invalid(node, message, ...params);
    inferLoosely(
      cx,
      node,
      { reason: message },
      args.filter((arg) => !fitted.includes(arg)),
    );
    return;
  }
  // Closures go last, as in rustc: the other arguments tell their parameter types.
  for (const wantsClosures of [false, true]) {
    args.forEach((arg, index) => {
      if ((unwrapParens(arg).kind === 'closure') !== wantsClosures) return;
      if (wantsClosures) cx.settle();
      coerce(cx, arg, params[index] as Type);
    });
  }
}

export function requireConstFunction(cx: Context, node: Node, callee: Node): void {
  const meaning = cx.body.meanings.get(callee);
  if (meaning?.kind !== 'function' || !cx.body.isConst || cx.closures.length > 0) return;
  const { item, entry } = meaning.decl;
  if (item.kind !== 'fnItem' || item.isConst || stdPathOf(meaning.decl)) return;
  // An attribute such as `#[ctor]` moves a static's value to run time.
  const { owner } = cx.body.scope;
  const doubt = owner && rewriting(owner, cx.scope);
  if (doubt) cx.unknown(node, doubt);
  else cx.invalid(node, `\`${entry.name}\` is not a \`const fn\``);
}

/** Whether a parameter's type has a variable in it. That of a closure comes from a bound, and does not count. */
function isWrittenIn(param: Type, variable: Type): boolean {
  return (
    prune(param) === variable || (nameOf(param) !== 'fn' && argsOf(param).some((arg) => isWrittenIn(arg, variable)))
  );
}

/** Lets the arguments know what is wanted of a generic function's result, unless that may yet be coerced. */
export function expectResult(result: Type, params: readonly Type[], expected: Type | undefined): void {
  if (!expected || isOpen(expected) || doubtIn(expected) || partsOf(expected).some(isDyn)) return;
  const isSameKind =
    nameOf(expected) === nameOf(result) &&
    (isDeclared(result) || isOneOf(result, 'Option', 'Result', 'Vec', 'tuple', 'array'));
  // As in rustc, it is then the arguments that are coerced: `let s: &str = max(&string, "a")`.
  const isPassedOn =
    isOpen(result) && !isOneOf(expected, 'fn', 'impl:Iterator') && params.some((param) => isWrittenIn(param, result));
  if (isPassedOn || (isSameKind && !argsOf(expected).some(isUnsized))) unify(expected, result);
}

function calleeOf(cx: Context, expr: NodeOf<'call'>): Type {
  const written = peelReferences(infer(cx, expr.callee));
  // A function that is defined nowhere in sight can be a misspelled local only if there is a closure.
  if (expr.callee.kind === 'path' && cx.body.captures.size === 0) cx.body.faults.delete(expr.callee);
  if (isOpen(written)) cx.settle();
  for (const type of derefSteps(prune(written), cx.scope)) {
    const signature = signatureFor(type, cx.scope);
    if (signature && declOf(written)) cx.unevaluated(expr, OVERLOADED_DEREF);
    if (signature) return signature;
  }
  return written;
}

/** A C function may take any further arguments, and an intrinsic takes its const parameters as such. */
function furtherParams({ body }: Context, { callee, args }: NodeOf<'call'>, declared: number): Type[] {
  const meaning = body.meanings.get(body.bare(callee));
  if (meaning?.kind !== 'function' || args.length <= declared) return [];
  const { decl } = meaning;
  if (decl.item.kind === 'fnItem' && decl.item.isVariadic) return args.slice(declared).map(() => fresh());
  const constants = isA(stdPathOf(decl), 'intrinsic') ? decl.generics : [];
  return constants.flatMap(({ type }) => (type ? lowerType(type, decl.inner) : []));
}

export function inferCall(cx: Context, expr: NodeOf<'call'>, expected: Type | undefined): Type {
  const callee = calleeOf(cx, expr);
  if (nameOf(callee) !== 'fn') {
    if (!isOpen(callee)) cx.reject(expr, `\`${typeText(callee)}\` is not a function`, callee);
    return inferLoosely(cx, expr, unseen(callee) ?? { reason: 'the function is not known' }, expr.args);
  }
  const result = argOf(callee, -1);
  const params = argsOf(callee).slice(0, -1);
  // `Some(&[1, 2])` can only become an `Option<&[u8]>` if the argument knows what is wanted.
  const isConstructor = cx.body.meanings.get(expr.callee)?.kind === 'constructor';
  if (isConstructor && expected && nameOf(expected) === nameOf(result) && !isUnsized(expected)) unify(expected, result);
  else expectResult(result, params, expected);
  checkArguments(cx, expr, [...params, ...furtherParams(cx, expr, params.length)], expr.args);
  requireConstFunction(cx, expr, expr.callee);
  return result;
}

export function inferClosure(cx: Context, expr: NodeOf<'closure'>, expected: Type | undefined): Type {
  const isHinted = expected && !expr.isAsync && nameOf(expected) === 'fn';
  const hints = isHinted && argsOf(expected).length === expr.params.length + 1 ? argsOf(expected) : [];
  const doubt =
    expected && (expr.isAsync ? { reason: 'the bounds on an async closure are not read' } : unseen(expected));
  const typeAt = (index: number, written: NodeOf<'param'>['type']): Type => {
    const hint = hints[index];
    const type = written ? lowerType(written, cx.scope) : (hint ?? fresh('any', doubt));
    if (hint) cx.equate(expr, hint, type);
    return type;
  };
  const params = expr.params.map((param, index) => typeAt(index, param.type));
  const result = typeAt(params.length, expr.returns);
  const { returnType, jumpTargets } = cx;
  const captured = new Set<Local>();
  cx.closures.push({ span: expr, captured });
  cx.returnType = result;
  cx.jumpTargets = [];
  const leave = cx.enter(expr);
  expr.params.forEach((param, index) => bindPattern(cx, param.pattern, params[index] as Type, { from: param.end }));
  if (nameOf(coerce(cx, expr.body, result)) === '!')
    cx.finalChecks.push(() => isOpen(result) && unify(result, con('!')));
  leave();
  cx.returnType = returnType;
  cx.jumpTargets = jumpTargets;
  cx.closures.pop();
  cx.body.captures.set(expr, captured);
  if (expr.isAsync) cx.unevaluated(expr, 'an async closure is not run');
  return con('fn', ...params, expr.isAsync ? futureType(result) : result);
}
