import { memoized } from '../../memo';
import type { Scope } from './scope';

const ALLOWS = /\[(allow|warn|expect)\([^)]*\boverflowing_literals\b/;

const mentionsLint = memoized((root: Scope) => root.analysis.file.text.includes('overflowing_literals'));

/** Whether an out-of-range literal is let through here, in which case it wraps. `maybe`: the file allows it somewhere. */
export function allowsOverflowingLiterals(scope: Scope): boolean | 'maybe' {
  const chain = scope.chain();
  if (!mentionsLint(chain.at(-1) ?? scope)) return false;
  const attributesOf = (outer: Scope): string[] => [
    outer.owner?.attributes ?? '',
    ...outer.ofKind('attribute').map((entry) => outer.analysis.file.slice(entry)),
  ];
  const nearest = chain.flatMap(attributesOf).find((text) => text.includes('overflowing_literals'));
  return nearest === undefined ? 'maybe' : ALLOWS.test(nearest);
}
