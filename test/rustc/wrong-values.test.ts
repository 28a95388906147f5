import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { loadCore } from '../harness/core';
import { askCore } from '../harness/programs/judge';
import { asWritten } from '../harness/programs/render';
import { askAlone } from '../harness/programs/rustc';

const casesIn = (name) =>
  readFileSync(`test/cases/${name}.jsonl`, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

/** A case that gains its answer must lose `isUnknown`, so that the answer cannot go again unseen. */
function assertAnswer(ours, { kind, text, isUnknown }) {
  if (isUnknown && ours.kind === 'unknown') return;
  assert.deepEqual([ours.kind, ours.text ?? ours.message], [kind, text]);
  assert.ok(!isUnknown, 'This is now answered rightly. Remove its `isUnknown`.');
}

describe('programs that invite a false value', () => {
  let core;
  before(async () => (core = await loadCore()));

  for (const [index, each] of casesIn('wrong-values').entries()) {
    const { fault, source, edition, kind, text, derivedText, isUnknown } = each;
    it(`line ${index + 1}, ${fault}: rustc prints ${text}`, async () => {
      const { stdout, rejection } = await askAlone({ source: asWritten(source).text, edition });
      assert.equal(stdout, `${text}\n`, rejection?.message);
    });

    it(`line ${index + 1}, ${fault}: we give ${isUnknown ? 'unknown' : (derivedText ?? text)}`, () => {
      const [ours] = askCore(core, { source, edition });
      assertAnswer(ours, { kind, text: derivedText ?? text, isUnknown });
      assert.equal(ours.caveats?.includes('structural') ?? false, derivedText !== undefined);
    });
  }
});

describe('corners of name lookup, macros and panics', () => {
  let core;
  before(async () => (core = await loadCore()));

  for (const [index, { fault, source, edition, kind, text, isUnknown }] of casesIn('corner-programs').entries()) {
    it(`line ${index + 1}, ${fault}: ${isUnknown ? 'unknown' : text}`, () => {
      assertAnswer(askCore(core, { source, edition })[0], { kind, text, isUnknown });
    });
  }
});

describe("situations from users' reports", () => {
  let core;
  before(async () => (core = await loadCore()));

  for (const [index, { source, kind, type, text }] of casesIn('reported').entries()) {
    it(`line ${index + 1}: ${text}`, () => {
      const [ours] = askCore(core, { source, edition: 2021 });
      assert.deepEqual(
        [ours.kind, ours.type, ours.text, ours.caveats?.includes('assumed-type') ?? false],
        [kind, type, text, false],
      );
    });
  }
});
