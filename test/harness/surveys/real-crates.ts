import { basename, join, resolve } from 'node:path';
import { inScratchFolder } from '../toolchain';
import { askRustcAboutCrate, buildProgram } from './crate-answers';
import { layOutProgram, layOutUntouched, readManifest, useRegistry } from './crate-project';
import { printCrate, printProbes, printTotals } from './crate-report';
import { classOf, verdictOn } from './crate-verdict';
import { crateFolders } from './registry';

export async function askCore(core, path, { start, end }) {
  try {
    return await core.evaluateFile(path, start, end, {});
  } catch (error) {
    return { kind: 'threw', message: String(error.stack ?? error) };
  }
}

async function judge(core, crate, copy, constants) {
  const results = [];
  for (const theirs of constants.filter(classOf)) {
    const started = performance.now();
    const ours = await askCore(core, join(copy, theirs.file), theirs);
    const milliseconds = performance.now() - started;
    results.push({ crate, class: classOf(theirs), verdict: verdictOn(ours, theirs), ours, theirs, milliseconds });
  }
  return results;
}

/** Builds the untouched copy, and tells its configuration where the output is. */
async function buildUntouched({ scratch, target }, copy, registry) {
  const { ok, stderr } = await buildProgram(layOutProgram(join(scratch, 'user'), readManifest(copy), copy), target);
  if (!ok) throw new Error(`The untouched crate does not build:\n${stderr}`);
  useRegistry(scratch, registry, { build: { 'target-dir': target } });
}

/** Gives each crate a scratch folder that builds offline. Returns the crates whose survey failed. */
export async function forEachCrate(names, registry, survey) {
  const folders = { cache: resolve('.cache/survey'), target: resolve('.cache/survey-target') };
  const failed = [];
  for (const folder of crateFolders(registry, names)) {
    const crate = basename(folder);
    await inScratchFolder((scratch) => {
      useRegistry(scratch, registry);
      return survey(crate, folder, { scratch, ...folders });
    }).catch((error) => {
      failed.push(crate);
      console.log(`\n${crate} failed: ${error.message}`);
    });
  }
  return failed;
}

/**
 * Compares every computed constant of each crate with rustc's, before the crate is built and after.
 * False if one is wrong, or a crate that was asked for by name does not build.
 */
export async function surveyCrates(names, core, { registry, show, rustcOnly, isSweep = false }) {
  const results = { 'Before a build': [], 'After a build': [] };
  const [before, after] = Object.values(results);
  let dropped = 0;
  const failed = await forEachCrate(names, registry, async (crate, folder, folders) => {
    const answers = await askRustcAboutCrate(folder, folders);
    printProbes(crate, answers, show);
    dropped += answers.dropped.length;
    if (rustcOnly || answers.constants.length === 0) return;
    const copy = layOutUntouched(folders.scratch, folder, answers.lock);
    before.push(await judge(core, crate, copy, answers.constants));
    await buildUntouched(folders, copy, registry);
    after.push(await judge(core, crate, copy, answers.constants));
    for (const [title, all] of Object.entries(results)) printCrate(all.at(-1), show, title);
  });
  if (!rustcOnly) for (const [title, all] of Object.entries(results)) printTotals(all.flat(), show, title);
  console.log(`\n${names.length - failed.length} crates, ${dropped} probes dropped`);
  if (failed.length > 0) console.log(`Not surveyed: ${failed.join(', ')}`);
  return (isSweep || failed.length === 0) && [...before, ...after].flat().every(({ verdict }) => verdict !== 'wrong');
}
