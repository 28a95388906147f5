// Runs over folders of real Rust: `npm run survey -- constants DIR…` or `npm run survey -- features DIR…`.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { loadCore } from '../test/harness/core';
import { surveyConstants } from '../test/harness/surveys/real-constants';
import { surveyFeatures } from '../test/harness/surveys/real-features';

const SURVEYS = { constants: surveyConstants, features: surveyFeatures };

function* rustFiles(folders: readonly string[]): Generator<{ path: string; text: string }> {
  for (const folder of folders) {
    const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .sort()
      .map((name) => join(folder, name));
    for (const path of paths)
      if (path.endsWith('.rs') && statSync(path, { throwIfNoEntry: false })?.isFile())
        yield { path, text: readFileSync(path, 'utf8') };
  }
}

async function main(): Promise<void> {
  const [name = '', ...folders] = process.argv.slice(2);
  if (!(name in SURVEYS) || folders.length === 0)
    throw new Error('Usage: npm run survey -- constants|features FOLDER…');
  const tally = await SURVEYS[name as keyof typeof SURVEYS](rustFiles(folders), await loadCore());
  console.table(tally);
  process.exitCode = tally.wrong > 0 ? 1 : 0;
}

void main();
