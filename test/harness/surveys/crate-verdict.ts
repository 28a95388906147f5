const SCALAR = /^([iu](\d+|size)|f32|f64|bool|char)$/;
const LONGEST_TEXT = 100_000;

export const VERDICTS = ['right', 'structural', 'unsure', 'unknown', 'wrong'];

/** Nothing for a value that is too long to ask about. */
export function classOf({ isFlag, type, text }) {
  if (isFlag) return 'flags';
  if (text === undefined) return 'no Debug';
  if (SCALAR.test(type)) return 'numeric';
  return text.length < LONGEST_TEXT ? 'other' : undefined;
}

function bare(type) {
  return type.replace(/<[^<>]* as [^<>]*>::|\w+<[^<>]*>::/g, '').replace(/\b\w+::|'\w+, |<'\w+>|(?<=&)'\w+ /g, '');
}

/** We are asked about the expression, and rustc about the constant that it is coerced to. */
function coerces(from, to) {
  if (from === to || from.replace(/^\*mut /, '*const ') === to) return true;
  if (!from.startsWith('&')) return false;
  return to.startsWith('&dyn ') || from.replace(/^&+/, '&') === to || from.replace(/^&+\[(.*); \d+\]$/, '&[$1]') === to;
}

export function verdictOn(ours, theirs) {
  if (ours.kind === 'unknown') return 'unknown';
  if (ours.kind !== 'value') return 'wrong';
  const has = (caveat) => ours.caveats?.includes(caveat);
  if (theirs.text === undefined && !has('structural')) return 'wrong';
  if (has('assumed-type') || has('approximate')) return 'unsure';
  if (!coerces(bare(ours.type), bare(theirs.type))) return 'wrong';
  // A number has no fields, so the caveat excuses nothing there.
  if (has('structural') && !SCALAR.test(theirs.type)) return 'structural';
  return ours.text === theirs.text ? 'right' : 'wrong';
}
