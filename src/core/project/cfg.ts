import { type BuildRead, query, readBuild, strongest, tracked, untracked } from '../query';
import type { Predicate } from '../syntax/attributes';
import type { Conditional, Decider } from '../syntax/configure';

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

/** What decides the predicates of one crate. */
export interface Assumptions {
  /** Predicates that are taken to have a value, by their spelling or, where that was not read, by their identity. */
  readonly settled: ReadonlyMap<string | Predicate, boolean>;
  /** What the build says of an option. */
  readonly option: (key: string) => Truth;
}

export const keyOf = query((predicate: Predicate): string | Predicate => {
  if (predicate.kind === 'option') return JSON.stringify(predicate.key);
  if (predicate.kind === 'unread') return predicate;
  const keys = (predicate.kind === 'not' ? [predicate.part] : predicate.parts).map(keyOf);
  return keys.every((key) => typeof key === 'string') ? `${predicate.kind}(${keys.join()})` : predicate;
});

/** Adds a predicate that is taken to hold, and what follows from it. */
export function assuming(earlier: Assumptions, condition: Predicate | undefined): Assumptions {
  if (!condition) return earlier;
  const assumptions = new Map(earlier.settled);
  const settle = (predicate: Predicate, value: boolean): void => {
    assumptions.set(keyOf(predicate), value);
    if (predicate.kind === 'not') settle(predicate.part, !value);
    else if ('parts' in predicate && (predicate.parts.length === 1 || (predicate.kind === 'all') === value))
      for (const part of predicate.parts) settle(part, value);
  };
  settle(condition, true);
  return { ...earlier, settled: assumptions };
}

/** A predicate's value, given what is settled and the value of each other option. */
export function decide(predicate: Predicate, option: Assumptions['option'], settled?: Assumptions['settled']): Truth {
  const assumed = settled?.get(keyOf(predicate));
  if (assumed !== undefined) return assumed;
  if (predicate.kind === 'not') return negated(decide(predicate.part, option, settled));
  if (!('parts' in predicate)) return predicate.kind === 'option' ? option(predicate.key) : 'maybe';
  // Asking for an option can mean reading manifests, so it stops at the part that decides.
  const decisive = predicate.kind === 'any';
  let truth: Truth = !decisive;
  for (const part of predicate.parts) {
    const own = decide(part, option, settled);
    if (own === decisive) return own;
    if (own === 'maybe') truth = own;
  }
  return truth;
}

export const UNDECIDED: Assumptions['option'] = () => 'maybe';

const truthUnder = query(({ settled, option }: Assumptions, predicate: Predicate): Truth => {
  const implied = decide(predicate, UNDECIDED, settled);
  if (implied === true || decide(predicate, UNDECIDED) === false) return implied;
  const [truth, read] = tracked(() => implied && decide(predicate, option, settled));
  readBuild(truth !== 'maybe' && (read || true));
  return truth;
});

/** Whether code under a predicate is compiled. Unless the code that asks implies that it is, the answer depends on the build. */
export function truthOf(predicate: Predicate | undefined, assumptions: Assumptions): Truth {
  return !predicate || truthUnder(assumptions, predicate);
}

export function deciderFor(assumptions: Assumptions): Decider {
  return (predicate) => {
    const truth = untracked(() => truthOf(predicate, assumptions));
    return truth === 'maybe' ? undefined : truth;
  };
}

/** What the decisions on some code rest on. Nothing, if no other build could decide otherwise. */
export function readBy(decided: readonly Pick<Conditional, 'cfg'>[], assumptions: Assumptions): BuildRead {
  const open = decided.filter(({ cfg }) => decide(cfg, UNDECIDED) === 'maybe');
  return strongest(open.map(({ cfg }) => tracked(() => truthOf(cfg, assumptions))[1] || true));
}
