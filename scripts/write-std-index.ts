// Rewrites the evaluator's index of std from the installed documentation.
import { writeFileSync } from 'node:fs';
import { readStdIndex } from '../test/harness/std-docs';

void readStdIndex().then((index) =>
  writeFileSync('src/core/eval/names/std-index.json', `${JSON.stringify(index, undefined, 2)}\n`),
);
