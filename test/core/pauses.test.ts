import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { hoverAt } from '../../src/core/features/hover/hover';
import { inlayHints } from '../../src/core/features/inlay-hints';
import { inSteps, untilRead } from '../../src/core/questions';
import { codeTokens } from '../../src/core/syntax/lexer';
import { analyse, loadCore } from '../harness/core';
import { asWritten } from '../harness/programs/render';

const many = (length, line) => Array.from({ length }, (_, index) => line(index)).join('\n');

/** Answers, and how many rounds that took. */
async function rounds(question) {
  let count = 0;
  const answer = await untilRead(() => (count++, question()));
  return { answer, count };
}

describe('a question that runs out of time', () => {
  before(loadCore);
  // Each look at the clock takes this long, so the pauses fall in the same places on any machine.
  let tick;
  beforeEach(() => {
    let now = 0;
    tick = 1;
    Date.now = () => (now += tick);
  });
  const { now } = Date;
  afterEach(() => (Date.now = now));

  it('gives the answer that it would have given at once, also beside other questions', async () => {
    const lines = readFileSync('test/cases/corner-programs.jsonl', 'utf8').trim().split('\n');
    let pauses = 0;
    for (const [index, line] of lines.entries()) {
      const { source, edition } = JSON.parse(line);
      const { text, selections } = asWritten(source);
      const numbers = codeTokens(text).filter(({ kind }) => kind === 'number');
      const questions = [...selections, ...numbers.slice(-2)].map(
        (span) => (analysis) => hoverAt(analysis, span.start, [span]),
      );
      tick = 0;
      const [whole, paused] = [analyse(text, { edition }), analyse(text, { edition })];
      const expected = questions.map((question) => question(whole).hover);
      tick = 1 + (index % 7);
      const found = await Promise.all(questions.map((question) => rounds(() => question(paused).hover)));
      assert.deepEqual(
        found.map(({ answer }) => answer),
        expected,
        source,
      );
      pauses += found[0].count - 1;
    }
    assert.ok(pauses > lines.length);
  });

  const LONG = {
    statements: `fn f() { ${many(600, (index) => `let a${index} = ${index}u8 as u32;`)} let z: u8 = 200 + 1; }`,
    arms: `fn f(n: u32) -> u8 { loop { if n > 0 { return 0 } else { match n { ${many(600, (index) => `${index} => {}`)} _ => return 200 + 1 } } } }`,
    table: `const T: &[u8] = &[${many(600, () => '1,')} 200 + 1];`,
    assertions: `fn f() -> u8 { ${many(600, (index) => `assert!(${index} > 0);`)} 200 + 1 }`,
    items: `${many(120_000, (index) => `const A${index}: u8 = 1;`)} const Z: u8 = 200 + 1;`,
  };
  for (const [name, text] of Object.entries(LONG)) {
    it(`pauses often among 600 or more ${name}, and goes on from where it was`, async () => {
      const analysis = analyse(text);
      const { answer, count } = await rounds(() => hoverAt(analysis, text.lastIndexOf('+')).hover);
      assert.match(answer.lines[0], /\b201\b.*u8|u8.*\b201\b/);
      assert.ok(count > 30 && count < 600, `${count} rounds`);
    });
  }

  const linked = (count, first) =>
    many(count, (index) => {
      const lets = many(60, (each) => `let x${each} = ${each} + 1;`);
      return `const C${index}: usize = { ${lets} [0u8; ${index > 0 ? `C${index - 1}` : first} + 1].len() };`;
    });

  it('takes rounds in proportion to a chain of long constants that need each other', async () => {
    const roundsFor = async (length) => {
      const analysis = analyse(linked(length, '0'));
      const { answer, count } = await rounds(() => hoverAt(analysis, analysis.file.text.lastIndexOf('len')).hover);
      assert.match(answer.lines[0], new RegExp(`\\b${length}\\b`));
      return count;
    };
    assert.ok((await roundsFor(16)) < 2.5 * (await roundsFor(8)));
  });

  it('ends in a circle of them', async () => {
    const text = linked(3, 'C2');
    const analysis = analyse(text);
    const { answer, count } = await rounds(() => inlayHints(analysis, { start: 0, end: text.length }));
    assert.deepEqual(answer.hints, []);
    assert.ok(count < 200, `${count} rounds`);
  });

  it('ends though each of its parts needs new work', async () => {
    const text = many(1000, (index) => `const C${index}: u32 = 1 + ${index};`);
    const analysis = analyse(text);
    const { answer, count } = await rounds(() => inlayHints(analysis, { start: 0, end: text.length }));
    assert.equal(answer.hints.length, 1000);
    assert.ok(count > 30);
  });

  it('lets go of its stopped work when it is given up', async () => {
    let [isWanted, isClosed] = [true, false];
    function* endless() {
      try {
        for (;;) yield;
      } finally {
        isClosed = true;
      }
    }
    const asked = untilRead(() => isWanted && inSteps(endless, '', endless));
    isWanted = false;
    assert.deepEqual([isClosed, await asked, isClosed], [false, false, true]);
  });
});
