import { basename, join, resolve } from 'node:path';
import { inScratchFolder } from '../toolchain';
import { askRustcAboutCrate } from './crate-answers';
import { layOutUntouched, useRegistry } from './crate-project';
import { printCrate, printProbes, printTotals } from './crate-report';
import { classOf, verdictOn } from './crate-verdict';
import { crateFolders } from './registry';

async function askCore(core, path, { start, end }) {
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

/** Compares every computed constant of each crate with a real build. False if one is wrong or a crate does not build. */
export async function surveyCrates(names, core, { registry, show, rustcOnly }) {
  const folders = { cache: resolve('.cache/survey'), target: resolve('.cache/survey-target') };
  const [results, failed] = [[], []];
  let dropped = 0;
  for (const folder of crateFolders(registry, names)) {
    const crate = basename(folder);
    await inScratchFolder(async (scratch) => {
      useRegistry(scratch, registry);
      const answers = await askRustcAboutCrate(folder, { scratch, ...folders });
      printProbes(crate, answers, show);
      dropped += answers.dropped.length;
      if (rustcOnly) return;
      results.push(await judge(core, crate, layOutUntouched(scratch, folder, answers.lock), answers.constants));
      printCrate(results.at(-1), show);
    }).catch((error) => {
      failed.push(crate);
      console.log(`\n${crate} failed: ${error.message}`);
    });
  }
  if (!rustcOnly) printTotals(results.flat(), show);
  console.log(`\n${names.length - failed.length} crates, ${dropped} probes dropped`);
  if (failed.length > 0) console.log(`Not surveyed: ${failed.join(', ')}`);
  return failed.length === 0 && results.flat().every(({ verdict }) => verdict !== 'wrong');
}
