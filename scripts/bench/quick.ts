// The part of the benchmark that needs no editor and no rust-analyzer: the slowest places, and how the work grows.
import { cpus } from 'node:os';
import { basename, join } from 'node:path';
import { CHOSEN } from '../../test/harness/surveys/crate-lists';
import { layOutUntouched, useRegistry } from '../../test/harness/surveys/crate-project';
import { groupedBy } from '../../test/harness/surveys/crate-report';
import { crateFolders, packagedRegistry } from '../../test/harness/surveys/registry';
import { run } from '../../test/harness/toolchain';
import { growth } from './growth';
import { type Figures, quantile, type Sample } from './measure';

const SLOWEST = 10;

async function sweepCrates(scratch: string): Promise<Sample[]> {
  const registry = packagedRegistry(CHOSEN);
  useRegistry(scratch, registry);
  const left: string[] = crateFolders(registry, CHOSEN);
  const samples: Sample[] = [];
  const sweepTheRest = async (): Promise<void> => {
    for (let source; (source = left.pop());) {
      const name = basename(source);
      const folder = layOutUntouched(join(scratch, name), source, '');
      const { ok, stdout, stderr } = await run(process.execPath, ['out/scripts/bench/sweep-process.js', folder]);
      if (!ok) throw new Error(`The sweep of ${name} failed:\n${stderr}`);
      samples.push(...(JSON.parse(stdout) as Sample[]).map((each) => ({ ...each, place: `${name}/${each.place}` })));
    }
  };
  await Promise.all(cpus().map(sweepTheRest));
  return samples;
}

function figuresOf(samples: readonly Sample[]): Figures {
  const times = samples.map(({ time }) => time);
  const [median, high, most] = [0.5, 0.99, 1].map((share) => quantile(times, share)) as [number, number, number];
  const under = Math.floor((1000 * times.filter((time) => time < 50).length) / times.length) / 10;
  return { count: times.length, median, '99%': high, most, '% under 50': under };
}

export async function quickPart(scratch: string): Promise<void> {
  const samples = await sweepCrates(scratch);
  const groups: [string, Sample[]][] = groupedBy(samples, ({ request }: Sample) => request);
  console.log(`Requests all over ${CHOSEN.length} crates, in ms of processor time`);
  console.table(Object.fromEntries(groups.map(([request, some]) => [request, figuresOf(some)])));
  console.log('The slowest of them');
  console.table(samples.toSorted((a, b) => b.time - a.time).slice(0, SLOWEST));
  console.log('One hover in generated code, in ms of processor time');
  console.table(await growth());
}
