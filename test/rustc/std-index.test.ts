import assert from 'node:assert/strict';
import { readStdIndex } from '../harness/std-docs';

import index from '../../src/core/eval/names/std-index.json';

describe('the index of std', () => {
  it('matches the installed docs (if not, run `npm run tables`)', async () =>
    assert.deepEqual(index, await readStdIndex()));
});
