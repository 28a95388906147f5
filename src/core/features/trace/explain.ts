import { type Body, isA, nameOf, parentsIn, UNIT } from '../../eval';
import { countOnes, lowMask } from '../../numbers/bits';
import {
  type Bit,
  type Bits,
  bitwise,
  type Copy,
  type Input,
  inputsOf,
  isCopy,
  isGate,
  knownValue,
  positionsOf,
} from '../../numbers/known-bits';
import type { Expr, Node } from '../../syntax/ast';
import { contains } from '../../syntax/span';
import { type BitRun, maskOf, runsOf, type Strand, takenBy } from './runs';
import type { TracedTarget } from './traced-target';
import { bitList, bitsAre, code, GATE_NAMES, listed, numberText, runText, strandText } from './wording';

// Says in a sentence or two what a traced expression does.

const MOST_CLAUSES = 5;

function isInPlace({ low, strands: [strand], first, length }: BitRun): boolean {
  return isCopy(first) && strand?.index === low && (strand.step === 1 || length === 1);
}

function valueClauses(bits: Bits): string[] {
  const runs = runsOf(bits);
  const isWith = (run: BitRun, other: BitRun): boolean =>
    isInPlace(run) &&
    isInPlace(other) &&
    inputsOf([run.first, other.first]).length === 1 &&
    run.first.isInverted === other.first.isInverted;
  const clauses = runs.flatMap((run) => {
    const fellows = runs.filter((other) => isWith(run, other));
    if (fellows.length < 2) return `${bitsAre(maskOf(run))} ${runText(run)}`;
    const mask = fellows.reduce((all, each) => all | maskOf(each), 0n);
    const { isInverted, input } = run.first as Copy;
    return fellows[0] === run
      ? `${bitsAre(mask)} ${isInverted ? 'the inverse of ' : ''}those of ${code(input.name)}`
      : [];
  });
  if (clauses.length > MOST_CLAUSES)
    return [...clauses.slice(0, MOST_CLAUSES - 1), 'and so on; the inspector draws them all'];
  const [zeros, ones] = [0, 1].map((digit) => positionsOf(bits, (bit) => bit === digit)) as [bigint, bigint];
  const most = lowMask(bits.length) ^ zeros;
  return [
    ...clauses,
    ...(ones && zeros ? [`${bitsAre(ones)} 1`] : []),
    ...(ones || zeros ? [`the rest are ${zeros ? 0 : 1}`] : []),
    ...(zeros && most <= 0xffff_ffffn && countOnes(most + 1n) === 1 ? [`so it is at most ${numberText(most)}`] : []),
  ];
}

/** For a run in which an old bit of `place` meets another, that other. */
function mergedInto(place: Input, { first, strands, low }: BitRun): Strand | undefined {
  const own = strands.find(
    ({ input, index, step, isInverted }) => input === place && index === low && step === 1 && !isInverted,
  );
  return own && !first.isInverted ? strands.find((strand) => strand !== own) : undefined;
}

/** Nothing if no old bit stays where it was. */
function assignmentSentences(place: Input, bits: Bits): string[] | undefined {
  const isOwn = (bit: Bit, position: number): bit is Copy =>
    isCopy(bit) && bit.input === place && bit.index === position;
  const kept = positionsOf(bits, (bit, position) => isOwn(bit, position) && !bit.isInverted);
  const flipped = positionsOf(bits, (bit, position) => isOwn(bit, position) && bit.isInverted);
  const runs = runsOf(bits.map((bit, position) => (isOwn(bit, position) ? 0 : bit)));
  const merged = runs.filter((run) => mergedInto(place, run));
  if (kept === lowMask(bits.length)) return [`This leaves ${code(place.name)} as it is.`];
  if (!kept && !flipped && (merged.length === 0 || merged.length === runs.length)) return undefined;
  const fieldOf = (run: BitRun): BitRun | undefined => {
    const strand = mergedInto(place, run);
    return runs.find(
      ({ first, low }) =>
        isCopy(first) && first.input === strand?.input && first.index - low === strand.index - run.low,
    );
  };
  const spills = merged.filter(fieldOf);
  const doing = (verb: string, mask: bigint): string[] => (mask ? [`${verb} ${bitList(mask)}`] : []);
  const deeds = [
    ...doing(
      'clears',
      positionsOf(bits, (bit) => bit === 0),
    ),
    ...doing(
      'sets',
      positionsOf(bits, (bit) => bit === 1),
    ),
    ...doing('flips', flipped),
    ...runs
      .filter((run) => !spills.includes(run))
      .map((run) => {
        const strand = mergedInto(place, run);
        return strand && isGate(run.first)
          ? `${GATE_NAMES[run.first.operator]}s ${strandText(strand, run.length)} into ${bitList(maskOf(run))}`
          : `puts ${runText(run)} in ${bitList(maskOf(run))}`;
      }),
  ];
  const staying = spills.reduce((all, run) => all | maskOf(run), kept);
  const keeping = runs.length > 0 ? doing('keeps', staying) : (kept && ['keeps the rest']) || [];
  const spillText = (run: BitRun): string => {
    const strand = mergedInto(place, run) as Strand;
    return `${code(strand.input.name)} spills out of the field if it needs more than ${strand.index} bit${strand.index === 1 ? '' : 's'}: its ${bitList(takenBy(strand, run.length))} would change ${bitList(maskOf(run))}.`;
  };
  return [`In ${code(place.name)}, this ${listed([...deeds, ...keeping])}.`, ...spills.map(spillText)];
}

/** When a masked value equals a constant, or with `isNegated` does not. */
function testClause(left: Bits, right: Bits, isNegated: boolean): string | undefined {
  const differences = bitwise('^', left, right).filter((bit) => bit !== 0);
  const [input, another] = inputsOf(differences);
  // A test of a whole value is no test of bits.
  if (!input || another || !differences.every(isCopy) || differences.length === input.width) return undefined;
  const word = isNegated ? 'or' : 'and';
  const clauses = ['set', 'clear'].flatMap((state) => {
    const wanted = differences.filter(({ isInverted }) => (isInverted !== isNegated) === (state === 'set'));
    const mask = wanted.reduce((all, { index }) => all | (1n << BigInt(index)), 0n);
    if (!mask) return [];
    return isNegated ? `${bitList(mask, word)} is ${state}` : `${bitsAre(mask)} ${state}`;
  });
  return `tests ${code(input.name)}, and is true when ${clauses.join(` ${word} `)}`;
}

function conditionClause(trace: TracedTarget, expr: Expr, isNegated: boolean): string | undefined {
  const { bitsOf, body } = trace;
  const [bit] = bitsOf(expr) ?? [];
  if (isCopy(bit) && bit.input.width > 1) return testClause([bit], [0], !isNegated);
  if (expr.kind === 'unary' && expr.operator === '!')
    return conditionClause(trace, body.bare(expr.operand), !isNegated);
  if (expr.kind !== 'binary' || !/^([=!]=|>)$/.test(expr.operator)) return undefined;
  const [left, right] = [bitsOf(expr.left), bitsOf(expr.right)];
  // Only an unsigned `> 0` is a test of bits.
  if (
    !left ||
    !right ||
    (expr.operator === '>' &&
      (knownValue(right) !== 0n || (left.at(-1) !== 0 && isA(body.types.get(expr.left) ?? UNIT, 'signed'))))
  )
    return undefined;
  return testClause(left, right, (expr.operator !== '==') !== isNegated);
}

/** It names the test, which may be only a part of a condition. */
function conditionSentences(trace: TracedTarget): string[] {
  const { expr, body } = trace;
  const clause = conditionClause(trace, expr, false);
  return clause ? [`${code(body.scopeAt(expr).file.slice(expr), 80)} ${clause}.`] : [];
}

/** An input as it is, perhaps widened with zeros, or nothing but a mix. */
function isUneventful(bits: Bits): boolean {
  const [run, another] = runsOf(bits);
  const isWhole =
    run &&
    !another &&
    isInPlace(run) &&
    !run.first.isInverted &&
    run.low === 0 &&
    run.length === (run.first as Copy).input.width;
  return (isWhole && !bits.includes(1)) || bits.every(isGate);
}

function isAmongBitOperators(body: Body, expr: Expr): boolean {
  const isBitOperator = (node: Node): boolean =>
    (node.kind === 'binary' || node.kind === 'assign') && /^(<<|>>|[&|^])$/.test(node.operator);
  let user = parentsIn(body).get(expr);
  while (user?.kind === 'paren' || user?.kind === 'cast') user = parentsIn(body).get(user);
  const isCount = user?.kind === 'binary' && /^(<<|>>)$/.test(user.operator) && contains(user.right, expr);
  return (
    (user !== undefined && isBitOperator(user) && !isCount) ||
    (expr.kind === 'binary' && isBitOperator(body.bare(expr.left)))
  );
}

function isAboutBits({ expr, hasBitOperation, bits, body }: TracedTarget): boolean {
  const isOwnInput = inputsOf(bits).some(
    ({ name, kind }) => kind === 'computed' && name === body.scopeAt(expr).file.slice(expr),
  );
  // `len / 2` is arithmetic, unless it is written among bit operators.
  const isScaling = 'operator' in expr && /^[*/%]$/.test(expr.operator) && expr.kind !== 'unary';
  if (isScaling) return !isOwnInput && isAmongBitOperators(body, expr);
  if (expr.kind === 'cast' && nameOf(body.types.get(expr.operand) ?? UNIT) === 'bool' && isGate(bits[0])) return false;
  const isExtending = expr.kind === 'cast' || runsOf(bits).some(({ strands }) => strands[0]?.step === 0);
  return !isOwnInput && (hasBitOperation || isExtending);
}

/** For bits that stay where they were in one input, which would be told as "bits 0–7 are bits 0–7". */
function briefSentence({ expr, bits, body }: TracedTarget): string | undefined {
  const [input, another] = inputsOf(bits);
  if (!input || another || bits.includes(1) || !runsOf(bits).every((run) => isInPlace(run) && !run.first.isInverted))
    return undefined;
  const kept = positionsOf(bits, (bit) => bit !== 0);
  const isLow = countOnes(kept + 1n) === 1;
  const bound = isLow && kept <= 0xffff_ffffn && bits.includes(0) ? `, so it is at most ${numberText(kept)}` : '';
  if (input.name === body.scopeAt(expr).file.slice(expr)) return `Only ${bitList(kept)} can be set${bound}.`;
  const rest = bits.includes(0) ? 'clears the rest' : `drops ${bitList(lowMask(input.width) ^ kept)}`;
  return `This keeps ${bitList(kept)} of ${code(input.name)} and ${rest}${bound}.`;
}

/** Sentences in which backticks mark code. There are none where there is nothing to tell. */
export function explanationOf(trace: TracedTarget): string[] {
  const { bits, type, place } = trace;
  if (!isAboutBits(trace) || inputsOf(bits).length === 0 || inputsOf(bits).some(({ kind }) => kind === 'hidden'))
    return [];
  // What the right side runs may have changed the place.
  if (place && place.kind !== 'place' && place.kind !== 'call') return [];
  if (type === 'bool') return trace.hasBitOperation ? conditionSentences(trace) : [];

  const changes = place === undefined ? undefined : assignmentSentences(place, bits);
  if (changes || isUneventful(bits)) return changes ?? [];
  const brief = place === undefined && briefSentence(trace);
  if (brief) return [brief];
  return [
    `In ${place === undefined ? `this \`${type}\`` : `the new ${code(place.name)}`}, ${valueClauses(bits).join(', ')}.`,
  ];
}
