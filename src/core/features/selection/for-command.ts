import type { Analysis, Problem } from '../../eval';
import type { Span } from '../../syntax/span';
import { selectionTarget, widened } from './at-cursor';
import { constantTarget, expressionTarget, isTarget, limited, type Target } from './target';
import { literalOf, withParens, withSign } from './written-number';

/** `number`: the literal itself. `computation`: from a literal, the whole constant expression that it is part of. */
export type Extent = 'number' | 'computation';

/** On the name in `const MASK: u32 = …` or `let mask = …`, a command means the value after the `=`. */
export function definedValue(target: Target): Target {
  const { placement, parents, decl, subject } = target;
  if (placement !== 'name') return target;
  const [statement, owner] = parents.slice(-3, -1);
  if (parents.at(-2)?.kind === 'constItem' && decl) return constantTarget(decl) ?? target;
  const isWholeValue = statement?.kind === 'let' && owner === statement.pattern && statement.value && subject.body;
  return isWholeValue ? expressionTarget(subject.body, statement.value, 'tree', parents.slice(0, -2), decl) : target;
}

/** What a command works on, for one cursor or selection. */
export function commandTarget(analysis: Analysis, selection: Span, extent: Extent): Target | Problem {
  return limited((): Target | Problem => {
    const found = selectionTarget(analysis, selection);
    if (!isTarget(found)) return found ?? NOTHING_HERE;
    const target = withSign(definedValue(found));
    if (selection.start < selection.end) return target;
    const reached = extent === 'computation' && literalOf(target) ? widened(target) : target;
    return literalOf(reached) ? withSign(reached) : withParens(reached);
  });
}

const NOTHING_HERE: Problem = {
  kind: 'unknown',
  code: 'nothing',
  message: 'there is no number or expression at the cursor',
};
