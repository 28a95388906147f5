import { F32, F64, narrow, toBits } from '../../src/core/numbers/float';
import { debugFloat } from '../../src/core/numbers/float-text';

/** How many units in the last place two maths libraries may differ by. */
export const ULPS = 4;

/** The errors of the borrow checker, which the evaluator does not have. */
const BORROW_ERRORS = /^E0(373|382|384|499|50[0-9]|515|521|525|594|596|597|716)$/;

/** What `features/messages.ts` adds to a panic's own text. */
const PANIC_SUFFIX =
  /^( on line \d+)?(: (rustc rejects this|unless rustc foresees|a debug build panics|debug and release builds|in a constant this|a test before it|that would be if).*)?$/;

/** Quoted text is matched too, so that a number inside it is not taken for a float. */
const TOKENS = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|-?\d+(?:\.\d+)?(?:e-?\d+)?|\w+|./gs;

function isNear(type, ...tokens) {
  if (!tokens.every((token) => /^-?\d.*[.e]/.test(token))) return false;
  // Where the type names both formats or neither, the digits tell.
  const isSingle =
    (type.includes('f32') || !type.includes('f64')) &&
    tokens.every((token) => debugFloat(narrow(Number(token), F32), F32) === token);
  const [a, b] = tokens.map((token) => toBits(Number(token), isSingle ? F32 : F64));
  return a - b <= ULPS && b - a <= ULPS;
}

function isSameValue(ours, theirs) {
  if (ours.type !== theirs.type) return false;
  const wanted = ours.caveats?.includes('structural') ? (theirs.derivedText ?? theirs.text) : theirs.text;
  if (!ours.caveats?.includes('approximate')) return ours.text === wanted;
  const [a, b] = [ours.text, wanted].map((text) => text.match(TOKENS) ?? []);
  return a.length === b.length && a.every((token, index) => token === b[index] || isNear(ours.type, token, b[index]));
}

function panicVerdict(ours, theirs) {
  if (ours.startsWith(theirs) && PANIC_SUFFIX.test(ours.slice(theirs.length))) return 'agrees';
  // An ellipsis stands for a payload that the evaluator cannot print.
  const [, known, suffix] = /^(.*: )…(.*)$/s.exec(ours) ?? [];
  return known && theirs.startsWith(known) && PANIC_SUFFIX.test(suffix) ? 'unknown' : 'wrong';
}

/**
 * `agrees`, `unknown`, `borrow` or `wrong`. The floats in an approximate result may be `ULPS` off. A structural one is
 * held against `theirs.derivedText`, which is what rustc prints once every `Debug` is derived.
 */
export function verdict(ours, theirs) {
  if (ours.kind === 'threw') return 'wrong';
  if (ours.kind === 'unknown') return 'unknown';
  if (ours.kind !== theirs.kind) {
    const isBorrow =
      theirs.kind === 'invalid' &&
      (BORROW_ERRORS.test(theirs.code ?? '') || /^lifetime may not|^captured variable/.test(theirs.message));
    return isBorrow ? 'borrow' : 'wrong';
  }
  if (ours.kind === 'panic') return panicVerdict(ours.message, theirs.message);
  return ours.kind === 'invalid' || isSameValue(ours, theirs) ? 'agrees' : 'wrong';
}
