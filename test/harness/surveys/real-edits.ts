// Applies the lightbulb's actions all over real crates, and has cargo check the result.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeActions } from '../../../src/core/features/code-actions';
import { limited } from '../../../src/core/features/selection/target';
import { untilRead } from '../../../src/core/query';
import { applyEdits } from '../../../src/core/syntax/edit';
import { codeTokens } from '../../../src/core/syntax/lexer';
import { loadCore, loadHost } from '../core';
import { Random } from '../random';
import { run } from '../toolchain';
import { layOutBuild, layOutUntouched, readManifest, writeFiles } from './crate-project';
import { askRustcAboutLiterals } from './literal-answers';
import { forEachCrate } from './real-crates';

/** Of each kind of cursor, so that tables do not swamp the count. */
const CURSORS_PER_FILE = 8;
const OPERATORS = /^(<<|>>|[-+*/%&|^!])$/;
const TRIGGERS = /^(collect|try_into|chunks_exact|chunks_exact_mut|split_at|windows|fold|as)$/;

function cursorsIn(text) {
  const [tokens, random] = [codeTokens(text), new Random(text.length)];
  const kinds = [
    ({ kind }) => kind === 'number',
    (token) => OPERATORS.test(token.text),
    (token) => TRIGGERS.test(token.text),
  ];
  return kinds.flatMap((test) => {
    const left = tokens.filter(test);
    return random.times(Math.min(CURSORS_PER_FILE, left.length), () => left.splice(random.below(left.length), 1)[0]);
  });
}

/** Rounding is left out, since a new value may break another item. */
async function actionsIn(host, file) {
  const { workspace, path } = await host.workspaceFor(file);
  const found = new Map();
  for (const { start } of cursorsIn(readFileSync(file, 'utf8'))) {
    const actions = await untilRead(() =>
      limited(() => codeActions(workspace.open(path, { host: host.target }), { start, end: start })),
    );
    for (const action of Array.isArray(actions) ? actions : [])
      if (!action.title.startsWith('Round')) found.set(JSON.stringify(action.edits), action);
  }
  return [...found.values()];
}

/** Actions that overlap, or add the same helper, go into different rounds. */
function inRounds(actions) {
  const rounds = [];
  const clash = (a, b) => a.start <= b.end && b.start <= a.end;
  const addsItem = ({ title }) => title.startsWith('Checked');
  for (const action of actions) {
    const fits = (round) =>
      round.every(
        (other) =>
          !(addsItem(action) && addsItem(other)) && !other.edits.some((a) => action.edits.some((b) => clash(a, b))),
      );
    (rounds.find(fits) ?? rounds[rounds.push([]) - 1]).push(action);
  }
  return rounds;
}

export async function check(program, target) {
  const env = { ...process.env, CARGO_TARGET_DIR: target, CARGO_ENCODED_RUSTFLAGS: '--cap-lints=warn' };
  const { ok, stdout, stderr } = await run('cargo', ['check', '--offline', '--message-format=json'], {
    cwd: program,
    env,
  });
  const messages = (stdout.match(/^\{.*/gm) ?? []).map((line) => JSON.parse(line).message).filter(Boolean);
  // The crates' own `deny(warnings)` is capped, so the lints that rustc denies by default are picked out.
  const isError = ({ level, code }) =>
    level === 'error' || /^(overflowing_literals|arithmetic_overflow|unconditional_panic)$/.test(code?.code);
  const errors = messages.filter(isError).map(({ rendered }) => rendered);
  return ok || errors.length > 0 ? errors : [stderr];
}

/** False if a round of edits broke a build. With `isCounting`, nothing is built. */
export async function surveyEdits(names, { registry, isCounting }) {
  await loadCore();
  const host = loadHost();
  const tally = {};
  let broken = 0;
  const failed = await forEachCrate(names, registry, async (crate, folder, folders) => {
    const { files, lock } = await askRustcAboutLiterals(folder, folders);
    const untouched = layOutUntouched(folders.scratch, folder, lock);
    const plans = [];
    for (const { file } of files.filter((each) => each.file.endsWith('.rs'))) {
      const actions = await actionsIn(host, join(untouched, file));
      for (const kind of actions.map(({ title }) =>
        /^\w+( with| as the \w+| `[a-z_]+)?/.exec(title)[0].replace('`', ''),
      ))
        tally[kind] = (tally[kind] ?? 0) + 1;
      plans.push({ file, text: readFileSync(join(untouched, file), 'utf8'), rounds: inRounds(actions) });
    }
    const rounds = Math.max(0, ...plans.map((plan) => plan.rounds.length));
    console.log(`${crate}: ${plans.flatMap((plan) => plan.rounds.flat()).length} actions in ${rounds} rounds`);
    if (isCounting || rounds === 0) return;
    const { program, copy } = layOutBuild(folders.scratch, folder, readManifest(folder));
    const errorsBefore = (await check(program, `${folders.target}-edits`)).length;
    for (let round = 0; round < rounds; round++) {
      for (const { file, text, rounds: own } of plans)
        writeFiles(copy, { [file]: applyEdits(text, own[round]?.flatMap(({ edits }) => edits) ?? []) });
      const errors = await check(program, `${folders.target}-edits`);
      if (errors.length > errorsBefore) console.log(`wrong ${++broken}: ${crate}\n${errors.join('')}`);
    }
  });
  console.table({ ...tally, 'all actions': Object.values(tally).reduce((a, b) => a + b, 0), 'broken builds': broken });
  return failed.length === 0 && broken === 0;
}
