import { isA } from '../../eval';
import { type Bit, isCopy } from '../../numbers/known-bits';
import { COMPARISONS, type Expr, type Node } from '../../syntax/ast';
import { findAll } from '../../syntax/walk';
import { isReached } from '../known-panics';
import { buildNotes } from '../messages';
import { expressionTarget, type Target } from '../selection/target';
import { explanationOf } from './explain';
import { type TracedTarget, tracedTarget } from './traced-target';
import { groupingWarning, isAsserted, lossWarning } from './warnings';

/** What there is to say of an expression that has no value. */
export interface Story {
  /** The target, or the assignment whose new value it is. */
  readonly target: Target;
  readonly trace?: TracedTarget;
  readonly sentences: readonly string[];
  readonly warnings: readonly string[];
  readonly caveats: readonly string[];
}

/** In `reg = reg & MASK`, the operator is about what happens to `reg`. */
function withAssignment(target: Target): Target {
  const { parents, expr, subject, placement, decl, analysis } = target;
  const parent = parents.at(-1);
  if (parent?.kind !== 'assign' || parent.operator || parent.right !== expr || !subject.body) return target;
  const place = analysis.file.slice(parent.left);
  const isUpdate = findAll(expr, (node) => analysis.file.slice(node) === place).length > 0;
  return isUpdate ? expressionTarget(subject.body, parent, placement, parents.slice(0, -1), decl) : target;
}

/** The comparison that a target is, or that it is an operand of, with each `!` around that. */
function testAround({ expr, parents, subject: { body }, placement, decl }: Target): TracedTarget | undefined {
  const chain = [...parents, ...(expr ? [expr] : [])];
  const outer = (index: number): number => chain.findLastIndex(({ kind }, at) => at < index && kind !== 'paren');
  const isTest = (node: Node | undefined): boolean => node?.kind === 'binary' && COMPARISONS.has(node.operator);
  let index = isTest(expr) ? parents.length : outer(parents.length);
  if (!isTest(chain[index])) return undefined;
  const isNot = (node: Node | undefined): boolean => node?.kind === 'unary' && node.operator === '!';
  while (isNot(chain[outer(index)])) index = outer(index);
  const test = chain[index] as Expr;
  return test !== expr && body?.types.has(test)
    ? tracedTarget(expressionTarget(body, test, placement, chain.slice(0, index), decl))
    : undefined;
}

export function storyOf(given: Target): Story {
  const target = withAssignment(given);
  const trace = tracedTarget(target);
  const test = trace?.hasBitOperation ? testAround(target) : undefined;
  const own = given === target ? trace : tracedTarget(given);
  const isExcused = (): boolean => isAsserted(given) || isReached(given, false) === false;
  const found = (own && lossWarning(own)) || (test && lossWarning(test)?.replace(/^This/, 'The condition'));
  const loss = found && !isExcused() ? found : undefined;
  // A test is the point of the value that it tests.
  const tested = test ? explanationOf(test) : [];
  const sentences = tested.length > 0 || !trace ? tested : explanationOf(trace);
  const { platform, crate } = target.analysis;
  const reachesTop = (bit: Bit): boolean => isCopy(bit) && bit.index === platform.pointerWidth - 1;
  const isWidthBound =
    platform.cTypes !== undefined &&
    trace !== undefined &&
    isA(trace.type, 'pointerSized') &&
    (trace.bits.some(reachesTop) || trace.bits.at(-1) !== 0);
  const isTold = sentences.length > 0 || loss;
  return {
    target,
    trace,
    sentences,
    warnings: [groupingWarning(given), loss].filter((each): each is string => Boolean(each)),
    caveats: isTold ? buildNotes(crate, trace?.isConfigured || isWidthBound) : [],
  };
}
