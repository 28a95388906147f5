import { completionsFor, typingAt } from '../features/idioms/completions';
import type { Completion } from './protocol';
import type { Snapshot } from './snapshot';

/**
 * The idioms that may stand at the cursor. `isQuick` spares the inference of a receiver's type, unless an id is typed
 * out. The answer `isUntyped` if it did.
 */
export function completions(
  snapshot: Snapshot,
  tries: 'all' | 'named' | 'none',
  isQuick: boolean,
): { items: Completion[]; isUntyped: boolean } | undefined {
  const idioms = snapshot.parts.idioms();
  const typing = snapshot.kept('typing', () => typingAt(snapshot.analysis, snapshot.range.start, idioms));
  if (!typing) return undefined;
  const isUntyped = isQuick && typing.cursor.slot.receiver !== undefined && !typing.isNamed;
  const items = completionsFor(typing, idioms, isUntyped ? 'untyped' : tries).map(
    ({ idiom: { id, title, fails }, ...rest }) => ({ ...rest, idiom: { id, title, fails } }),
  );
  return { items, isUntyped };
}
