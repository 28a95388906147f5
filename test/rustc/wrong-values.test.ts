import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { loadCore } from '../harness/core';
import { askCore } from '../harness/programs/judge';
import { asWritten } from '../harness/programs/render';
import { askAlone } from '../harness/programs/rustc';

const CASES = readFileSync('test/cases/wrong-values.jsonl', 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

describe('programs that invite a false value', () => {
  let core;
  before(async () => (core = await loadCore()));

  for (const [index, { fault, source, edition, kind, text }] of CASES.entries()) {
    it(`line ${index + 1}, ${fault}: rustc prints ${text}`, async () => {
      const { stdout, rejection } = await askAlone({ source: asWritten(source).text, edition });
      assert.equal(stdout, `${text}\n`, rejection?.message);
    });

    it(`line ${index + 1}, ${fault}: we give ${text} or unknown`, () => {
      const [ours] = askCore(core, { source, edition });
      assert.ok(ours.kind === 'unknown' || (ours.kind === kind && ours.text === text), JSON.stringify(ours));
    });
  }
});
