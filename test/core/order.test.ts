import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { hoverAt } from '../../src/core/features/hover/hover';
import { limited } from '../../src/core/features/selection/target';
import { outcomeAt } from '../../src/core/service/library';
import { codeTokens } from '../../src/core/syntax/lexer';
import { analyse, loadCore } from '../harness/core';
import { halfTyped } from '../harness/generators/mangle';
import { EDITIONS, generatePrograms } from '../harness/generators/programs';
import { asWritten } from '../harness/programs/render';
import { Random } from '../harness/random';

const lines = (length, line) => Array.from({ length }, (_, index) => line(index)).join('\n');

function answerTo(analysis, span) {
  return [outcomeAt(analysis, span.start, span.end), limited(() => hoverAt(analysis, span.start, [span]).hover)];
}

/** Asks about the marks and some other tokens of each program: each in an analysis of its own, and all in one. */
function assertSameInAnyOrder(programs, random, others) {
  let values = 0;
  for (const { source, edition } of programs) {
    const { text, selections } = asWritten(source);
    const tokens = codeTokens(text).filter(({ kind }) => kind === 'number' || kind === 'word');
    const spans = [...selections, ...random.times(others, () => random.pick(tokens))].map(({ start, end }) => ({
      start,
      end,
      rank: random.next(),
    }));
    const shared = analyse(text, { edition });
    for (const span of spans.sort((a, b) => a.rank - b.rank)) {
      const alone = answerTo(analyse(text, { edition }), span);
      assert.deepEqual(answerTo(shared, span), alone, `at ${span.start} in\n${text}`);
      values += Number(alone[0].kind === 'value');
    }
  }
  assert.ok(values > programs.length, `Only ${values} answers are values.`);
}

describe('shuffled questions get the answers that each gets when it is asked first', () => {
  before(loadCore);
  const corners = readFileSync('test/cases/corner-programs.jsonl', 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const generated = EDITIONS.flatMap((edition) =>
    generatePrograms(Number(process.env.SEED ?? 7), Number(process.env.N ?? 25), edition),
  );

  it('in the corner programs', () => assertSameInAnyOrder(corners, new Random(1), 3));

  it('in generated programs', () => assertSameInAnyOrder(generated, new Random(2), 6));

  it('in those with typing mistakes', () => {
    const random = new Random(3);
    const mutated = generated.map(({ source, edition }) => ({
      source: halfTyped(random, asWritten(source).text),
      edition,
    }));
    assertSameInAnyOrder(mutated, random, 10);
  });

  it('in circles of constants and bounds', () => {
    const sources = [
      'const A: u8 = «B»; const B: u8 = «C» + «1»; const C: u8 = «A»; const D: u8 = «B»; const E: u8 = «2»;',
      'const A: usize = «[0; B].len()»; const B: usize = «[0; A].len()»; const C: [u8; «B»] = «[«1»]»; const D: u8 = «3»;',
      'trait T { type A; } fn f<X: T<A = Y::A>, Y: T<A = X::A> + From<X::A>>(x: X::A) -> u8 { let y: Y = x.into(); «1» + «2» }',
    ];
    for (let seed = 0; seed < 8; seed++)
      assertSameInAnyOrder(
        sources.map((source) => ({ source })),
        new Random(seed),
        0,
      );
  });

  const afterAll = (text, names) => {
    const analysis = analyse(text);
    const at = (name) => text.indexOf(`const ${name}:`) + 'const '.length;
    return names.map((name) => hoverAt(analysis, at(name)).hover?.lines[0]).at(-1);
  };

  it('where all the macro calls of a file together are past the macro total', () => {
    const text = `macro_rules! t { ($x:expr) => { [${'0, '.repeat(600)}$x][600] } }\n${lines(400, (i) => `const C${i}: u32 = t!(${i});`)}`;
    assert.match(afterAll(text, lines(400, (i) => `C${i}`).split('\n')), /\b399\b/);
  });

  it('where all the constants together take more steps than a hover has', () => {
    const loop = (from) => `{ let mut n = ${from}; while n < ${from} + 1000 { n += 1; } n }`;
    const text = `const C0: u32 = 0; ${lines(9, (i) => `const C${i + 1}: u32 = ${loop(`C${i}`)};`)}`;
    assert.match(afterAll(text, ['C9']), /\b9_?000\b/);
  });
});
