import {
  type Evaluated,
  type Evaluation,
  evaluate,
  isFallback,
  isNumeric,
  limitProblem,
  type Panicked,
  type Problem,
} from '../../eval';
import { fits, narrowestHolding } from '../../numbers/integer';
import { LimitError, LIMITS } from '../../numbers/limits';
import { forReading, rustRadix, showInRadix } from '../../numbers/radix';
import type { Expr } from '../../syntax/ast';
import { codeTokens } from '../../syntax/lexer';
import { SourceFile } from '../../syntax/source-file';
import { findAll } from '../../syntax/walk';
import { retypingFault } from '../edits/complaints';
import { shortened } from '../edits/plan';
import { isTarget, type Target, trimmed } from '../selection/target';
import { AsMeant } from './as-meant';
import { FLOAT, INTEGER, isFloatType, UNBOUNDED } from './number-types';
import { exactInteger } from './exact-integer';
import { tight } from '../../syntax/operands';
import type { Site } from './site';
import { STAND_IN } from './slot';
import { Ambiguous, type Fix, respelled, withoutRadix } from '../../syntax/near-miss';

// What the calculator makes of typed text. It is first tried as Rust, in the type that the place expects. Failing that it
// is respelled, given types, and converted to the expected one if its value allows.

export interface Calculation {
  /** A `bigint` is an integer that no Rust type holds. */
  readonly result: Evaluation | bigint;
  /** The Rust that gave the result, and that code in a copy of the document. */
  readonly rust?: string;
  readonly target?: Target;
  /** That Rust, where it is not what was typed. */
  readonly readAs?: string;
  /** Why the value is none of the expected type. */
  readonly misfit?: Panicked | Problem;
  /** The one that was asked for. */
  readonly radix?: number;
  /** The value in unbounded integers, where that is another. */
  readonly exact?: bigint;
  readonly fixes?: readonly Fix[];
}

const MOST_TOKENS = 300;

const NO_EXPRESSION: Problem = { kind: 'invalid', message: 'this is not a whole expression' };

const CIRCULAR: Problem = { kind: 'unknown', message: 'this depends on the value that is to be written here' };

/** Statements get braces. Nothing if it is neither. */
function parsed(typed: string): { text: string; root: Expr } | undefined {
  const span = trimmed(typed, { start: 0, end: typed.length });
  const bare = span ? typed.slice(span.start, span.end) : '';
  for (const text of bare ? [bare, `{ ${bare} }`] : []) {
    const root = new SourceFile(text).read({ start: 0, end: text.length }, 'expression')?.root;
    if (root && (text === bare || (root.kind === 'block' && root.tail))) return { text, root };
  }
  return undefined;
}

function run(site: Site, rust: string, steps: number, type?: string): Calculation & { result: Evaluation } {
  const found = site.target(rust, type);
  if (!isTarget(found)) return { result: found };
  const result = evaluate(found.subject, steps);
  const isCircular = result.kind === 'unknown' && result.message.includes(STAND_IN);
  return { rust, target: found, result: isCircular ? CIRCULAR : result };
}

export function hasValue({ result }: Calculation): boolean {
  return typeof result === 'bigint' || result.kind === 'value';
}

/** A value that gives a local another type than the code has for it is not the one that the user sees. */
function isAnswer(site: Site, found: Calculation): boolean {
  const body = found.target?.subject.body;
  return hasValue(found) && !(body && retypingFault(site.body, body, { start: site.offset, end: site.offset }, true));
}

function rounding(text: string): Fix[] {
  const ways = { round: 'Round to the nearest', floor: 'Round down', ceil: 'Round up' };
  return Object.entries(ways).map(([name, title]) => ({ title, typed: `${name}(${text})` }));
}

function widening(root: Expr, meant: AsMeant): Fix[] {
  const own = meant.typeOf(root);
  const wider = meant.int(own)
    ? ['u64', 'i64', 'i128'].filter((type) => type !== own && meant.joined(type, own) === type)
    : [];
  const fixes = wider.map((type) => ({ title: `In \`${type}\``, typed: meant.write(root, type) }));
  return fixes.filter(({ typed }) => typeof meant.valueOf(typed) === 'bigint').slice(0, 1);
}

/** Why a number cannot be one of the expected type. */
function misfitOf(
  { value, text }: Pick<Evaluated, 'value' | 'text'>,
  meant: AsMeant,
  expected: string,
): Problem | undefined {
  const int = meant.int(expected);
  if (!int) return undefined;
  if (typeof value !== 'bigint' && !Number.isInteger(value))
    return { kind: 'invalid', message: `${text} is not a whole number, and a \`${expected}\` is expected here` };
  const integer = BigInt(value as bigint | number);
  const range = `${forReading(int.min)} to ${forReading(int.max)}`;
  return fits(integer, int)
    ? undefined
    : {
        kind: 'invalid',
        message: `${shortened(forReading(integer))} does not fit \`${expected}\`, which holds ${range}`,
      };
}

function hasSuffix(root: Expr): boolean {
  return (
    findAll(root, (node) => node.kind === 'literal' && 'suffix' in node.literal && node.literal.suffix !== '').length >
    0
  );
}

/** Gives a value the expected type, if that holds it. */
function converted(meant: AsMeant, found: Calculation, result: Evaluated, steps: number): Calculation {
  const { site, source } = meant;
  const { expected } = site;
  const isNumber = isNumeric(result.type);
  const number = isNumber
    ? result.value
    : (result.discriminant?.value ?? (result.type.name === 'char' && BigInt(result.value as number)));
  if (
    !expected ||
    result.type.name === expected ||
    number === false ||
    result.discriminant?.flags ||
    (!isNumber && !meant.int(expected))
  )
    return found;
  const isFraction =
    typeof number === 'number' && Number.isFinite(number) && !Number.isInteger(number) && meant.int(expected);
  // `100 MHz * 70 ns` is 7, but for the floats' last digit.
  const isNearlyWhole = isFraction && Math.abs(number - Math.round(number)) < Math.abs(number) * 1e-14;
  if (isNearlyWhole) return loosely(site, `round(${source})`, steps);
  const misfit = misfitOf({ value: number, text: result.text }, meant, expected);
  if (misfit) return { ...found, misfit, fixes: isFraction ? rounding(source) : [] };
  return run(site, `${tight(found.rust ?? '')} as ${expected}`, steps, expected);
}

/** In the expected type if that holds every operand, and otherwise in one that does. */
function inTypes(meant: AsMeant, root: Expr, steps: number): Calculation {
  const { site, source } = meant;
  const { expected } = site;
  const own = meant.typeOf(root);
  // A suffix is taken at its word.
  const isAsWritten = !expected || !own || (hasSuffix(root) && !isFloatType(expected));
  const working = isAsWritten ? own : meant.joined(expected, own);
  let text = meant.write(root, working);
  const direct = expected && working === expected ? run(site, text, steps, expected) : undefined;
  if (direct && isAnswer(site, direct)) return direct;
  const isOpen = !hasSuffix(root) && !isFloatType(own);
  const exact = isOpen ? exactInteger(meant.write(root, UNBOUNDED), site.analysis.platform) : undefined;
  if (own === INTEGER) ({ text } = meant.settled(root, typeof exact === 'bigint' ? exact : undefined));
  const found = run(site, text, steps);
  const { result } = found;
  if (typeof exact === 'bigint' && (result.kind !== 'value' || result.value !== exact)) {
    if (!narrowestHolding(exact, true))
      return { result: exact, misfit: expected ? misfitOf({ value: exact, text }, meant, expected) : undefined };
    if (forReading(exact) !== source) return loosely(site, forReading(exact), steps);
  }
  if (result.kind === 'value') return converted(meant, found, result, steps);
  if (typeof exact === 'object') return { result: { kind: 'unknown', message: exact.refusal } };
  return result.kind === 'panic' ? { ...found, fixes: widening(root, meant) } : found;
}

function loosely(site: Site, typed: string, steps: number, strict?: Evaluation): Calculation {
  const code = codeTokens(typed).length <= MOST_TOKENS && parsed(respelled(typed, site.freeIn(typed)));
  if (!code) return { result: strict ?? NO_EXPRESSION };
  const meant = new AsMeant(site, code.text);
  if (strict?.kind === 'panic' && (strict.code !== 'overflow' || meant.typeOf(code.root) !== INTEGER)) {
    // Code that has its types and panics means just that.
    const own = run(site, code.text, steps, site.expected);
    const isOpen = strict.code === 'overflow' && own.target && isFallback(own.target.subject.type);
    const wide = isOpen && inTypes(meant, code.root, steps);
    return wide && hasValue(wide) ? wide : { ...own, fixes: widening(code.root, meant) };
  }
  // Whole floats that are only added or multiplied lose no digit as integers.
  const isWhole =
    site.expected && meant.int(site.expected) && meant.typeOf(code.root) === FLOAT && !/[/a-df-z]/i.test(code.text);
  const inIntegers = isWhole && meant.write(code.root, INTEGER);
  if (inIntegers && !/[.e]/i.test(inIntegers)) return loosely(site, inIntegers, steps);
  const found = inTypes(meant, code.root, steps);
  // Floats have no XOR.
  const mayBePower = !hasValue(found) && typed.includes('^') && /\d[.e]|\.\d/.test(typed);
  const power = mayBePower && loosely(site, typed.replaceAll('^', '**'), steps);
  if (power && hasValue(power)) return power;
  return found.misfit && strict?.kind === 'panic'
    ? { ...found, misfit: { ...strict, message: `${found.misfit.message}: ${strict.message}` } }
    : found;
}

function sameCode(first: string, second: string): boolean {
  const [a, b] = [first, second].map((text) =>
    codeTokens(text)
      .map((token) => token.text)
      .join(' '),
  );
  return a === b;
}

function calculated(site: Site, typed: string, steps: number): Calculation {
  if (typed.length > LIMITS.expressionLength.value) throw new LimitError('expressionLength');
  const code = parsed(typed);
  const strict = code && run(site, code.text, steps, site.expected);
  const { result, target } = strict ?? {};
  if (strict && result?.kind === 'unknown' && (result.code === 'steps' || result.code === 'limit')) return strict;
  if (code && strict && target && result?.kind === 'value' && isAnswer(site, strict)) {
    // An `i32` that nobody chose loses the bits that a shift moves out of it.
    const mayLose = isFallback(target.subject.type) && codeTokens(code.text).some(({ text }) => text === '<<');
    const exact = mayLose ? exactInteger(code.text, site.analysis.platform) : undefined;
    return { ...strict, exact: typeof exact === 'bigint' && exact !== result.value ? exact : undefined };
  }
  const found = loosely(site, typed, steps, result);
  return found.rust && !sameCode(found.rust, code?.text ?? typed) ? { ...found, readAs: found.rust } : found;
}

export function calculate(site: Site, typed: string, steps: number): Calculation {
  const { text, radix } = withoutRadix(typed);
  try {
    const found = calculated(site, text, steps);
    if (!radix) return found;
    const literal = found.target?.expr?.kind === 'literal' ? found.target.expr.literal : undefined;
    const isBare = hasValue(found) && literal?.form === 'int' && !literal.suffix;
    return { ...found, radix, readAs: isBare ? showInRadix(literal.value, radix) : (found.readAs ?? found.rust) };
  } catch (error) {
    if (!(error instanceof Ambiguous)) return { result: limitProblem(error) };
    const fixes = error.fixes.map((fix) => ({
      ...fix,
      typed: radix ? `${fix.typed} in ${rustRadix(radix)?.name ?? ''}` : fix.typed,
    }));
    return { result: { kind: 'invalid', message: error.message }, fixes };
  }
}
