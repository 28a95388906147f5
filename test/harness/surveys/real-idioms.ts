// Inserts idioms at sampled places of real crates, and has cargo check the result.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { limited } from '../../../src/core/features/selection/target';
import { untilRead } from '../../../src/core/query';
import { codeTokens } from '../../../src/core/syntax/lexer';
import { loadCore, loadHost } from '../core';
import { IDIOMS, insertion } from '../idiom-routes';
import { Random } from '../random';
import { layOutBuild, layOutUntouched, readManifest } from './crate-project';
import { askRustcAboutLiterals } from './literal-answers';
import { forEachCrate } from './real-crates';
import { check } from './real-edits';

const ROUNDS = 6;
const FILES = 12;
/** Idioms that are tried at one place, until one is used there. */
const TRIES = 12;

/** The ends of statements, any token, and the names that are a whole argument, value or receiver. */
function placesIn(text) {
  const tokens = codeTokens(text);
  const isName = ({ kind, text: own }, index) =>
    kind === 'word' &&
    /^[a-z]/.test(own) &&
    /^([(,=]|in)$/.test(tokens[index - 1]?.text) &&
    /^[),;.{]$/.test(tokens[index + 1]?.text);
  return [
    tokens.filter((token) => token.text === ';').map(({ end }) => ({ start: end, end })),
    tokens.filter(isName).map(({ start, end }) => ({ start, end })),
    tokens.map(({ start }) => ({ start, end: start })),
  ].filter((places) => places.length > 0);
}

/** One insertion in a file. A call is preferred to a definition. */
async function insertionIn(host, file, round, tally) {
  const text = readFileSync(file, 'utf8');
  const [random, kinds] = [new Random(text.length + round), placesIn(text)];
  if (kinds.length === 0) return undefined;
  const place = random.pick(kinds[round % kinds.length]);
  const { workspace, path } = await host.workspaceFor(file);
  let found;
  for (let count = 0; count < TRIES && (!found || found.isDefinition); count++) {
    const { id } = random.pick(IDIOMS);
    const made = await untilRead(() =>
      limited(() => insertion(workspace.open(path, { host: host.target }), [place], id)),
    );
    if (made.snippets) found = made;
    else tally.refused++;
  }
  return found && { ...found, line: text.slice(0, place.start).split('\n').length };
}

/** `files` are read in `untouched`, and written in `copy`, of which `errorsOf` gives the compiler's errors. */
export async function tryIdioms(host, { untouched, copy, files }, errorsOf, tally) {
  const before = errorsOf ? (await errorsOf()).length : 0;
  const random = new Random(files.length);
  for (let round = 0; round < ROUNDS; round++) {
    const made = new Map();
    for (const file of new Set(random.times(FILES, () => random.pick(files)))) {
      const own = await insertionIn(host, join(untouched, file), round, tally);
      if (own) made.set(file, own);
    }
    // An insertion that comes with a warning is counted, and not built.
    const isUnchecked = ({ warning, isDefinition }) => warning && !isDefinition;
    for (const [file, own] of made) {
      tally[(isUnchecked(own) && 'with a warning') || (own.isDefinition ? 'definitions' : 'uses')]++;
      if (errorsOf && !isUnchecked(own)) writeFileSync(join(copy, file), own.after);
    }
    if (!errorsOf) continue;
    const errors = await errorsOf();
    if (errors.length > before) {
      const blamed = [...made].filter(([file]) => errors.some((error) => error.includes(file)));
      const places = blamed.map(([file, { id, line }]) => `${id} at ${file}:${line}`);
      console.log(
        `wrong ${(tally['broken builds'] += Math.max(1, blamed.length))}: ${places.join(', ')}\n${errors.join('')}`,
      );
    }
    for (const file of made.keys()) writeFileSync(join(copy, file), readFileSync(join(untouched, file)));
  }
}

/** False if an insertion broke a build. With `isCounting`, nothing is built. */
export async function surveyIdioms(names, { registry, isCounting }) {
  await loadCore();
  const host = loadHost();
  const tally = { uses: 0, definitions: 0, 'with a warning': 0, refused: 0, 'broken builds': 0 };
  const failed = await forEachCrate(names, registry, async (crate, folder, folders) => {
    const { files, lock } = await askRustcAboutLiterals(folder, folders);
    const untouched = layOutUntouched(folders.scratch, folder, lock);
    const { program, copy } = layOutBuild(folders.scratch, folder, readManifest(folder));
    const sources = files.map(({ file }) => file).filter((file) => file.endsWith('.rs'));
    const errorsOf = !isCounting && (() => check(program, `${folders.target}-edits`));
    if (sources.length > 0) await tryIdioms(host, { untouched, copy, files: sources }, errorsOf, tally);
    console.log(`${crate}: ${tally.uses + tally.definitions} insertions so far`);
  });
  console.table(tally);
  return failed.length === 0 && tally['broken builds'] === 0;
}
