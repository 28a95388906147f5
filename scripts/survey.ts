// Runs over real Rust: crates' constants and literals against their builds, or the editor's features over folders.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { loadCore } from '../test/harness/core';
import { CHOSEN, isHeldOut } from '../test/harness/surveys/crate-lists';
import { surveyBits } from '../test/harness/surveys/real-bits';
import { surveyCrates } from '../test/harness/surveys/real-crates';
import { surveyEdits } from '../test/harness/surveys/real-edits';
import { surveyFeatures } from '../test/harness/surveys/real-features';
import { surveyIdioms } from '../test/harness/surveys/real-idioms';
import { surveyLiterals } from '../test/harness/surveys/real-literals';
import { surveyTyping } from '../test/harness/surveys/real-typing';
import { librariesIn, packagedRegistry } from '../test/harness/surveys/registry';
import { surveyStdExamples } from '../test/harness/surveys/std-examples';

const USAGE = `Usage: npm run survey -- crates|literals|bits [--registry DIR] [--show] [--rustc-only] [--all] [--held-out | NAME…]
       npm run survey -- edits|idioms [--registry DIR] [--count] [--held-out | NAME…]
       npm run survey -- typing [--registry DIR] [--seed N] [--held-out | NAME…]
       npm run survey -- docs [--show]
       npm run survey -- features FOLDER…`;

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
  const flag = { type: 'boolean' } as const;
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      registry: { type: 'string' },
      seed: { type: 'string' },
      show: flag,
      all: flag,
      count: flag,
      'held-out': flag,
      'rustc-only': flag,
    },
  });
  const [survey, ...operands] = positionals;
  const core = await loadCore();
  const ofCrates = {
    crates: (names, options) => surveyCrates(names, core, options),
    literals: surveyLiterals,
    edits: surveyEdits,
    idioms: surveyIdioms,
    bits: surveyBits,
    typing: surveyTyping,
  }[survey];
  if (ofCrates) {
    const registry = resolve(values.registry ?? packagedRegistry(operands.length > 0 ? operands : CHOSEN));
    const listed = (values.all ? librariesIn(registry) : CHOSEN).filter(
      (name) => isHeldOut(name) === (values['held-out'] ?? false),
    );
    const names = operands.length > 0 ? operands : listed.sort();
    const options = {
      registry,
      show: values.show,
      rustcOnly: values['rustc-only'],
      isSweep: values.all,
      isCounting: values.count,
      seed: Number(values.seed ?? 1),
    };
    process.exitCode = (await ofCrates(names, options)) ? 0 : 1;
  } else if (survey === 'docs') {
    const tally = await surveyStdExamples(core, { show: values.show });
    console.table(tally);
    process.exitCode = tally.wrong > 0 ? 1 : 0;
  } else if (survey === 'features' && operands.length > 0) {
    const tally = surveyFeatures(rustFiles(operands));
    console.table(tally);
    process.exitCode = tally.wrong > 0 ? 1 : 0;
  } else throw new Error(USAGE);
}

void main();
