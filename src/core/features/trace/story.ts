import { type Bit, isCopy } from '../../numbers/known-bits';
import { COMPARISONS } from '../../syntax/ast';
import { findAll } from '../../syntax/walk';
import { buildNote } from '../messages';
import { expressionTarget, type Target } from '../target/target';
import { explanationOf } from './explain';
import { type TracedTarget, tracedTarget } from './traced-target';
import { groupingWarning, lossWarning } from './warnings';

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

/** The comparison that a masked value is tested by. */
function testAround({ parents, subject: { body }, placement, decl }: Target): TracedTarget | undefined {
  const index = parents.findLastIndex(({ kind }) => kind !== 'paren');
  const test = parents[index];
  const isTest = test?.kind === 'binary' && COMPARISONS.has(test.operator) && body?.types.has(test);
  return isTest && body
    ? tracedTarget(expressionTarget(body, test, placement, parents.slice(0, index), decl))
    : undefined;
}

export function storyOf(given: Target): Story {
  const target = withAssignment(given);
  const trace = tracedTarget(target);
  const test = trace?.hasBitOperation ? testAround(target) : undefined;
  const own = given === target ? trace : tracedTarget(given);
  const loss = (own && lossWarning(own)) || (test && lossWarning(test)?.replace(/^This/, 'The condition'));
  const sentences = [trace, test].flatMap((each) => (each ? explanationOf(each) : []));
  const { platform, crate } = target.analysis;
  const reachesTop = (bit: Bit): boolean => isCopy(bit) && bit.index === platform.pointerWidth - 1;
  const isWidthBound =
    platform.cTypes !== undefined &&
    trace?.type.endsWith('size') &&
    (trace.bits.some(reachesTop) || trace.bits.at(-1) !== 0);
  const isTold = sentences.length > 0 || loss;
  return {
    target,
    trace,
    sentences,
    warnings: [groupingWarning(given), loss].filter((each): each is string => Boolean(each)),
    caveats: isTold && (trace?.isConfigured || isWidthBound) ? [buildNote(crate)] : [],
  };
}
