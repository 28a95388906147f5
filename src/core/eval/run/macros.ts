import type { Expr, NodeOf } from '../../syntax/ast';
import { Panic, type Run } from '../machine/machine';
import { unit } from '../machine/values';
import { ASSERT_MACRO } from '../names/macros';
import type { Frame } from './frame';
import { inspect, run } from './interpret';

const DEFAULT_MESSAGES: Record<string, string> = {
  panic: 'explicit panic',
  unreachable: 'internal error: entered unreachable code',
  todo: 'not yet implemented',
  unimplemented: 'not implemented',
};

/** The format string as written; its arguments are not filled in. */
function messageIn(format: Expr | undefined): string | undefined {
  return format?.kind === 'literal' && format.literal.form === 'string' ? format.literal.value : undefined;
}

/** Only expanded macros, assertions and panics get here: inference marks every other one as unknown. */
export function* runMacro(frame: Frame, expr: NodeOf<'macro'>): Run {
  const expansion = frame.body.expansions.get(expr);
  if (expansion) return yield* run(frame, expansion);
  const { name, args = [] } = expr;
  const [first, second, third] = args;
  const assertion = ASSERT_MACRO.exec(name);
  let message = messageIn(first) ?? DEFAULT_MESSAGES[name] ?? name;
  if (assertion && first) {
    if (name.startsWith('debug_') && frame.machine.options.isRelease) return unit;
    const relation = assertion[1];
    if (relation && second) {
      const isEqual = frame.machine.compare(yield* inspect(frame, first), yield* inspect(frame, second)) === 0;
      if (isEqual === (relation === 'eq')) return unit;
      message = messageIn(third) ?? `assertion \`left ${relation === 'eq' ? '==' : '!='} right\` failed`;
    } else {
      if (yield* run(frame, first)) return unit;
      message = messageIn(second) ?? `assertion failed: ${frame.body.scope.analysis.file.slice(first)}`;
    }
  }
  frame.at(expr);
  throw new Panic(message);
}
