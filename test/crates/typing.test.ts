import assert from 'node:assert/strict';
import { loadCore } from '../harness/core';
import { surveyTyping } from '../harness/surveys/real-typing';
import { packagedRegistry } from '../harness/surveys/registry';

const NAMES = ['arrayvec', 'num-bigint'];

describe('real files, broken as typing does', () => {
  before(loadCore);

  it('give the answers of the whole file, or say that they are not sure', async () => {
    const tally = await surveyTyping(NAMES, { registry: packagedRegistry(NAMES) });
    assert.ok(tally, 'An answer is wrong. It is listed above.');
    const total = (column) => Object.values(tally).reduce((sum, row) => sum + row[column], 0);
    assert.ok(total('same') > 300 && total('same') > 3 * total('withheld'), JSON.stringify(tally));
  });
});
