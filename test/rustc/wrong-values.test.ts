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

describe('programs that invite a false value', () => {
  let core;
  before(async () => (core = await loadCore()));

  for (const [index, { fault, source, edition, kind, text }] of casesIn('wrong-values').entries()) {
    it(`line ${index + 1}, ${fault}: rustc prints ${text}`, async () => {
      const { stdout, rejection } = await askAlone({ source: asWritten(source).text, edition });
      assert.equal(stdout, `${text}\n`, rejection?.message);
    });

    it(`line ${index + 1}, ${fault}: we give ${text}, or say that it may be otherwise`, () => {
      const [ours] = askCore(core, { source, edition });
      const isOpen = ours.kind === 'unknown' || ours.caveats?.includes('structural');
      assert.ok(isOpen || (ours.kind === kind && ours.text === text), JSON.stringify(ours));
    });
  }
});

describe('corners of name lookup, macros and panics', () => {
  let core;
  before(async () => (core = await loadCore()));

  for (const [index, { fault, source, edition, kind, text, isUnknown }] of casesIn('corner-programs').entries()) {
    it(`line ${index + 1}, ${fault}: ${isUnknown ? 'unknown, or ' : ''}${text}`, () => {
      const [ours] = askCore(core, { source, edition });
      if (!isUnknown || ours.kind !== 'unknown') assert.deepEqual([ours.kind, ours.text ?? ours.message], [kind, text]);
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
