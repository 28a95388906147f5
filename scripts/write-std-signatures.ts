// Rewrites the table of std's signatures from the installed documentation.
import { writeFileSync } from 'node:fs';
import { readStdSignatures } from '../test/harness/std-signatures';

void readStdSignatures().then((table) =>
  writeFileSync('src/core/eval/names/std-signatures.json', `${JSON.stringify(table, undefined, 2)}\n`),
);
