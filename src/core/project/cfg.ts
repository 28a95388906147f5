import { memoized } from '../memo';
import type { Predicate } from '../syntax/attributes';

/** `maybe`: it holds in some builds, or rests on code that is not understood. */
export type Truth = boolean | 'maybe';

export function both(...truths: readonly Truth[]): Truth {
  return !truths.includes(false) && (truths.includes('maybe') ? 'maybe' : true);
}

export function either(...truths: readonly Truth[]): Truth {
  return truths.includes(true) || (truths.includes('maybe') && 'maybe');
}

function negated(truth: Truth): Truth {
  return truth === 'maybe' ? truth : !truth;
}

/** Predicates whose value is settled, by their spelling or, where that was not read, by their identity. */
export type Assumptions = ReadonlyMap<string | Predicate, boolean>;

const keyOf = memoized((predicate: Predicate): string | Predicate => {
  if (predicate.kind === 'option') return JSON.stringify(predicate.key);
  if (predicate.kind === 'unread') return predicate;
  const keys = (predicate.kind === 'not' ? [predicate.part] : predicate.parts).map(keyOf);
  return keys.every((key) => typeof key === 'string') ? `${predicate.kind}(${keys.join()})` : predicate;
});

/** Adds a predicate that is taken to hold, and what follows from it. */
export function assuming(earlier: Assumptions, condition: Predicate | undefined): Assumptions {
  if (!condition) return earlier;
  const assumptions = new Map(earlier);
  const settle = (predicate: Predicate, value: boolean): void => {
    assumptions.set(keyOf(predicate), value);
    if (predicate.kind === 'not') settle(predicate.part, !value);
    else if ('parts' in predicate && (predicate.parts.length === 1 || (predicate.kind === 'all') === value))
      for (const part of predicate.parts) settle(part, value);
  };
  settle(condition, true);
  return assumptions;
}

export function truthOf(predicate: Predicate | undefined, assumptions: Assumptions): Truth {
  if (!predicate) return true;
  const assumed = assumptions.get(keyOf(predicate));
  if (assumed !== undefined) return assumed;
  if (predicate.kind === 'not') return negated(truthOf(predicate.part, assumptions));
  if (!('parts' in predicate)) return 'maybe';
  return (predicate.kind === 'all' ? both : either)(...predicate.parts.map((part) => truthOf(part, assumptions)));
}
