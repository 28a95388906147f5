import { Call } from '../../src/core/eval/machine/builtin-call';
import { ExactNan, nextDown, nextUp, signMask, toBits } from '../../src/core/numbers/float';
import { ULPS, verdict } from './verdict';

/** `allRows()` makes its rows anew, so a row is known by this. */
export function rowKey({ owner, name, signature }) {
  return `${owner.title} ${name}${signature}`;
}

/** What another platform may give in place of an approximate step's result, nearest first. */
function alternatives(call, result, nans) {
  const { owner, name } = call.row;
  if (!owner.isNumeric || !call.machine.float(call.parameter('Self'))) return [];
  const { format } = call;
  if (typeof result === 'bigint') {
    // A computed NaN has either sign, and may carry on the payload of an operand.
    const patterns = [result, ...[...nans].filter((bits) => bits >> BigInt(format.bits) === 0n)];
    const quiet = toBits(NaN, format);
    return patterns.flatMap((bits) => [(bits | quiet) ^ signMask(format), bits | quiet]);
  }
  if (name === 'min' || name === 'max') return [-result];
  if (typeof result !== 'number' || !Number.isFinite(result)) return [];
  let [up, down] = [result, result];
  return Array.from({ length: ULPS }, () => [(up = nextUp(up, format)), (down = nextDown(down, format))]).flat();
}

/** Evaluates with the `choices[n]`th alternative, counted from 1, at the `n`th approximate step. */
function observe(evaluate, choices) {
  const seen = { ours: undefined, rows: new Set(), options: [], hasTies: false };
  const nans = new Set();
  const { run, approximate } = Call.prototype;
  Call.prototype.run = function* (args) {
    seen.rows.add(rowKey(this.row));
    const result = yield* run.call(this, args);
    if (result instanceof ExactNan) nans.add(result.bits);
    return result;
  };
  Call.prototype.approximate = function (result) {
    seen.hasTies ||= this.row.name.startsWith('sort_unstable');
    const others = alternatives(this, result, nans);
    const step = seen.options.push(others.length) - 1;
    return approximate.call(this, others[(choices[step] ?? 0) - 1] ?? result);
  };
  try {
    seen.ours = evaluate();
  } catch (error) {
    seen.ours = { kind: 'threw', message: error.stack };
  } finally {
    Object.assign(Call.prototype, { run, approximate });
  }
  return seen;
}

const exactly = (outcome) => ({ ...outcome, caveats: undefined });

const MOST_REPLAYS = 3000;

/** Whether some choice of alternatives gives just what rustc gave. The smallest departures are tried first. */
function isReproducible(evaluate, theirs) {
  const queue = [[]];
  for (const choices of queue) {
    const { ours, options } = observe(evaluate, choices);
    if (verdict(exactly(ours), theirs) === 'agrees') return true;
    for (let step = Math.max(0, choices.length - 1); step < options.length && queue.length < MOST_REPLAYS; step++) {
      const choice = (choices[step] ?? 0) + 1;
      if (choice <= options[step]) queue.push(Object.assign([...choices], { [step]: choice }));
    }
  }
  return false;
}

/**
 * Runs `evaluate`, and gives its outcome, the keys of the rows that ran, and a verdict. Besides those of `verdict`
 * there is `incomparable`: the two differ, and a freedom that Rust leaves to the platform accounts for it.
 */
export function judge(evaluate, theirs) {
  const { ours, rows, options, hasTies } = observe(evaluate, []);
  // This host decides byte order and layout, so those earn no tolerance.
  const isFree = options.some((count) => count > 0);
  const plain = verdict(isFree ? ours : exactly(ours), theirs);
  const isExcused =
    plain === 'wrong' &&
    ours.caveats?.includes('approximate') &&
    theirs.kind !== 'invalid' &&
    (hasTies ? ours.kind !== theirs.kind || ours.type === theirs.type : isReproducible(evaluate, theirs));
  return { ours, theirs, rows, verdict: isExcused ? 'incomparable' : plain };
}
