import { Body, descendantsOf, traceOf, usesIn } from '../../eval';
import {
  type Bit,
  type Bits,
  type Input,
  inputsOf,
  isCopy,
  isGate,
  knownValue,
  positionsOf,
} from '../../numbers/known-bits';
import { type Expr, isExpr, lastSegment, type Node, type NodeOf } from '../../syntax/ast';
import { overlaps } from '../../syntax/span';
import { findAll } from '../../syntax/walk';
import { shortened } from '../edits/plan';
import { definedValue } from '../selection/for-command';
import type { Target } from '../selection/target';
import type { TracedTarget } from './traced-target';
import { bitList, code, listed, numberText } from './wording';

// Bit code that is unlikely to do what its author meant.

const MOST_TAKERS = 12;

type Binary = NodeOf<'binary'>;

function isShift(node: Node): node is Binary {
  return node.kind === 'binary' && /^(<<|>>)$/.test(node.operator);
}

/** `!0 >> 4` and `u32::MAX >> 4` are ways to write a mask, and `0x80 >> n` to pick a bit. */
function isPlainConstant(body: Body | undefined, operand: Expr): boolean {
  const isNamed = operand.kind === 'path' && body?.meanings.get(operand)?.kind === 'constant';
  return operand.kind === 'literal' || (isNamed && lastSegment(operand).name !== 'MAX');
}

/** The operand that binds tighter than a reader would think. */
function surprisingOperand(body: Body | undefined, { operator, left, right }: Binary): Binary | undefined {
  const isMaskMovedDown =
    isShift(right) && right.operator === '>>' && [right.left, right.right].every((side) => isPlainConstant(body, side));
  if (operator === '&') return isMaskMovedDown ? right : undefined;
  const isSum = (node: Expr): node is Binary => node.kind === 'binary' && /^[-+]$/.test(node.operator);
  return /^(<<|>>)$/.test(operator) ? [right, left].find(isSum) : undefined;
}

/** For a target that is, holds or is the operand of an expression whose grouping surprises. */
export function groupingWarning(target: Target): string | undefined {
  const { expr, parents, subject, analysis } = definedValue(target);
  const parent = parents.at(-1);
  const inner = expr && /^(binary|unary|paren|cast|assign)$/.test(expr.kind) ? findAll(expr, () => true) : [];
  for (const node of [...inner, ...(parent ? [parent] : [])]) {
    const tight = node.kind === 'binary' ? surprisingOperand(subject.body, node) : undefined;
    if (!tight || node.kind !== 'binary' || (node === parent && tight !== expr)) continue;
    const text = (start: number, end: number): string => analysis.file.text.slice(start, end);
    const grouped = `${text(node.start, tight.start)}(${text(tight.start, tight.end)})${text(tight.end, node.end)}`;
    return `This groups as \`${shortened(grouped, 80)}\`: \`${tight.operator}\` binds tighter than \`${node.operator}\`.`;
  }
  return undefined;
}

/** What an assertion tests is meant to hold always. */
export function isAsserted({ parents }: Target): boolean {
  return parents.some((node) => node.kind === 'macro' && node.call.name.includes('assert'));
}

/** Whether other code in the function takes one of these bits, as where a value is split into bytes. */
function isTakenElsewhere({ body, expr }: TracedTarget, lost: Bits): boolean {
  const keyOf = (bit: Bit): string => (isCopy(bit) ? `${bit.input.name} ${bit.index}` : '');
  const wanted = new Set(lost.filter(isCopy).map(keyOf));
  const { mentioned } = usesIn(body).of(expr);
  const takers = descendantsOf(body, body.root).filter(
    (node): node is Expr =>
      (node.kind === 'cast' || isShift(node)) &&
      !overlaps(node, expr) &&
      [...usesIn(body).of(node).mentioned].some((local) => mentioned.has(local)),
  );
  const nearest = takers.sort((a, b) => Math.abs(a.start - expr.start) - Math.abs(b.start - expr.start));
  return nearest.slice(0, MOST_TAKERS).some((node) => traceOf(body, node)?.bits.some((bit) => wanted.has(keyOf(bit))));
}

/** Bits that a mask picks, and that the shift or cast around it then drops. `(x & 0xFF) >> 4` is only a way to pick fewer. */
function droppedAfterMask(trace: TracedTarget): string | undefined {
  const { expr, bits, bitsOf, body } = trace;
  const operand = expr.kind === 'cast' ? expr.operand : isShift(expr) && expr.left;
  const masking = operand && body.bare(operand);
  const picked = masking && masking.kind === 'binary' && masking.operator === '&' ? bitsOf(masking) : undefined;
  // `x & !3` only clears bits, and picks none.
  const isClearing = masking && findAll(masking, (node) => node.kind === 'unary' && node.operator === '!').length > 0;
  if (!picked?.includes(0) || isClearing || picked.some(isGate) || bits.some(isGate)) return undefined;
  if (isShift(expr) && expr.operator === '>>' && picked[0] !== 0) return undefined;
  const isLost = (bit: Bit): boolean =>
    isCopy(bit) && !bits.some((each) => isCopy(each) && each.input === bit.input && each.index === bit.index);
  const lost = positionsOf(picked, isLost);
  const isTraced = inputsOf(bits).every((input) => inputsOf(picked).includes(input));
  return lost && isTraced && !isTakenElsewhere(trace, picked.filter(isLost))
    ? `The mask keeps ${bitList(lost)}, which the ${expr.kind === 'cast' ? 'cast' : 'shift'} then drops.`
    : undefined;
}

export function lossWarning(trace: TracedTarget): string | undefined {
  const { expr, bits, inputs, type, isSigned, hasBitOperation, bitsOf } = trace;
  const operands =
    expr.kind === 'binary' || expr.kind === 'assign'
      ? [expr.left, expr.right]
      : (expr.kind === 'cast' && [expr.operand]) || [];
  const value = knownValue(bits);
  if (!hasBitOperation || operands.length === 0 || (expr.kind === 'assign' && !expr.operator && inputs.length === 0))
    return undefined;
  const names = (some: readonly Input[]): string =>
    listed([...new Set(some.filter(({ kind }) => kind !== 'hidden').map(({ name }) => code(name)))]);
  if (value !== undefined) {
    const text =
      type === 'bool' ? String(value === 1n) : numberText(isSigned ? BigInt.asIntN(bits.length, value) : value);
    // `x & (ALIGN - 1)` is meant to work for an `ALIGN` of 1 too.
    const isSwitchedOff = (node: Node): boolean =>
      isExpr(node) &&
      node.kind !== 'literal' &&
      knownValue(bitsOf(node) ?? [1]) === 0n &&
      usesIn(trace.body).of(node).mentioned.size === 0;
    if (findAll(expr, isSwitchedOff).length > 0 || !names(inputs)) return undefined;
    const [made] = findAll(
      expr,
      (node) =>
        node.kind === 'path' &&
        knownValue(bitsOf(node) ?? []) === undefined &&
        (bitsOf(node) ?? []).some((bit) => typeof bit === 'number'),
    );
    return made
      ? `This is always ${text}, given how ${code(trace.body.scopeAt(made).file.slice(made))} is made.`
      : `This is always ${text}, whatever ${names(inputs)} may be.`;
  }
  const left = inputsOf(bits);
  // An input that went into a sum or a call lives on under another name.
  const isLost = (input: Input): boolean =>
    !left.includes(input) && left.every((each) => inputs.includes(each) && each.kind === 'place');
  const given = operands
    .slice(Number(expr.kind === 'assign' && !expr.operator))
    .flatMap((operand) => bitsOf(operand) ?? []);
  // To take a part of a value that was built earlier is no mistake, nor to pick a field from a word or from whole bytes.
  const isWrittenHere = ({ name }: Input): boolean =>
    findAll(expr, (node) => trace.body.scopeAt(expr).file.slice(node) === name).length > 0;
  const isPicking =
    ('operator' in expr && /^(&|>>|[=!]=)$/.test(expr.operator)) ||
    findAll(expr, (node) => node.kind === 'call' && node.args[0]?.kind === 'array').length > 0;
  const lost = isPicking ? [] : inputsOf(given).filter((input) => isLost(input) && isWrittenHere(input));
  return names(lost) &&
    !isTakenElsewhere(
      trace,
      given.filter((bit) => isCopy(bit) && lost.includes(bit.input)),
    )
    ? `Every bit of ${names(lost)} is lost.`
    : droppedAfterMask(trace);
}
