// Rewrites the table of targets from the installed rustc.
import { writeFileSync } from 'node:fs';
import { alignmentsOf, readOptions, readSpecs, rustcRelease } from '../test/harness/rustc-targets';

function rank(name, spec) {
  const isUsual = /^(x86_64|aarch64)-/.test(name);
  const systems = [/linux-gnu$/, /msvc$/, /darwin$/, /gnu$/, /./];
  const system = systems.findIndex((pattern) => pattern.test(name));
  return [spec.metadata?.tier ?? 3, Number(!isUsual), system, Number(!name.startsWith('x86_64-')), name].join();
}

async function write() {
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
