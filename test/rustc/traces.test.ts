import assert from 'node:assert/strict';
import { loadCore } from '../harness/core';
import { compareTraces } from '../harness/traces';

describe('traced bits', () => {
  it('hold for every input that rustc runs, and are complete where no two input bits meet', async () => {
    const results = await compareTraces(await loadCore(), 1, 200);
    assert.deepEqual(
      results.filter(({ verdict }) => verdict === 'wrong'),
      [],
    );
    assert.equal(results.filter(({ verdict }) => verdict === 'agrees').length, 200);
  });
});
