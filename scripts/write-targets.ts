// Rewrites the tables of targets and of their features from the installed rustc.
import { writeFileSync } from 'node:fs';
import {
  alignmentsOf,
  featureNames,
  readFeatures,
  readOptions,
  readSpecs,
  rustcRelease,
} from '../test/harness/rustc-targets';

function rank(name, spec) {
  const isUsual = /^(x86_64|aarch64)-/.test(name);
  const systems = [/linux-gnu$/, /msvc$/, /darwin$/, /gnu$/, /./];
  const system = systems.findIndex((pattern) => pattern.test(name));
  return [spec.metadata?.tier ?? 3, Number(!isUsual), system, Number(!name.startsWith('x86_64-')), name].join();
}

/** For each architecture, a target with the fewest features, and the processors that are worth a row. */
const PLAIN = {
  x86_64: ['x86_64-unknown-linux-gnu', 'x86-64', 'x86-64-v2', 'x86-64-v3', 'x86-64-v4'],
  x86: ['i586-unknown-linux-gnu'],
  aarch64: ['aarch64-unknown-linux-gnu'],
  wasm32: ['wasm32v1-none'],
  riscv32: ['riscv32i-unknown-none-elf'],
};

async function featureTable(target, ...cpus) {
  const base = await readFeatures(target);
  const added = async (flag) => (await readFeatures(target, flag)).filter((name) => !base.includes(name));
  const [features, processors] = [{}, {}];
  for (const name of await featureNames(target)) {
    const row = await added(`-Ctarget-feature=+${name}`);
    // Stable shows no option for an unstable feature, and the plain target hides what its own imply.
    if (row.includes(name) && name !== 'crt-static') features[name] = row.join(' ');
  }
  for (const name of cpus) processors[name] = (await added(`-Ctarget-cpu=${name}`)).join(' ');
  return { base: base.join(' '), features, processors };
}

async function write() {
  const tables = {};
  for (const [name, plain] of Object.entries(PLAIN)) tables[name] = await featureTable(...plain);
  writeFileSync('src/core/project/target-features.json', `${JSON.stringify(tables, undefined, 2)}\n`);
  const specs = await readSpecs();
  const names = Object.keys(specs).sort((a, b) => (rank(a, specs[a]) < rank(b, specs[b]) ? -1 : 1));
  const [options, alignments, targets] = [[], [], {}];
  const indexIn = (list, item) => (list.includes(item) ? list.indexOf(item) : list.push(item) - 1).toString(36);
  for (const name of names) {
    const aligned = indexIn(alignments, JSON.stringify(alignmentsOf(specs[name])));
    targets[name] = [aligned, ...(await readOptions(name)).map((option) => indexIn(options, option))].join(' ');
  }
  const table = {
    rustc: await rustcRelease(),
    alignments: alignments.map((text) => JSON.parse(text)),
    options,
    targets,
  };
  writeFileSync('src/core/project/targets.json', `${JSON.stringify(table, undefined, 2)}\n`);
}

void write();
