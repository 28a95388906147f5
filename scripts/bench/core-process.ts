// Runs in a fresh Node process for each measurement. It reads its job from a file, and prints its figures as JSON.
import { readFileSync } from 'node:fs';
import { createCore } from '../../src/core';
import { Analysis } from '../../src/core/eval/names/analysis';
import { hoverAt } from '../../src/core/features/hover/hover';
import { limited } from '../../src/core/features/selection/target';
import { untilRead } from '../../src/core/query';
import { loadHost } from '../../test/harness/core';
import { type Figures, type Job, laterHovers, quantile, resident, type Spot, timeEach } from './measure';

const job = JSON.parse(readFileSync(process.argv[2] ?? '', 'utf8')) as Job & { readonly edits?: number };

async function main(): Promise<void> {
  const before = process.memoryUsage.rss() / 1e6;
  const host = loadHost();
  await createCore(host);
  const { workspace } = await host.workspaceFor(job.first.path);
  // The editor trims the store before a question, once a second.
  let trimmedAt = performance.now();
  const hover = ({ path, offset }: Spot): Promise<string | undefined> => {
    if (performance.now() - trimmedAt > 1000) {
      workspace.store.trim();
      trimmedAt = performance.now();
    }
    return untilRead(() =>
      JSON.stringify(
        limited(() => hoverAt(workspace.open(path, { host: host.target }) as Analysis, offset).hover?.lines),
      ),
    );
  };
  if (!(await hover(job.first))?.replaceAll('_', '').includes(job.value))
    throw new Error('The first hover has no value.');
  // This clock starts with the process, so Node's own start-up counts, as rust-analyzer's does.
  const figures: Figures = {
    first: performance.now(),
    ...(await laterHovers(job, hover, async () => (await resident()) - before)),
  };
  const { path, offset } = job.first;
  const text = readFileSync(path, 'utf8');
  // Each edit moves all that follows it. The editor has the new text before it asks.
  const versions = ['  ', ' '].map((space) =>
    Buffer.from(text.slice(0, offset) + text.slice(offset).replace(' ', space)).toString(),
  );
  const edit = (count: number): Promise<unknown> => {
    workspace.store.file(path).set(versions[count % 2]);
    return hover(job.first);
  };
  if (job.edits) {
    const counts = (length: number): number[] => Array.from({ length }, (_, count) => count);
    const heap = async (): Promise<number> => (await resident(), process.memoryUsage().heapUsed / 1e6);
    // A weak table grows until a full collection empties it, so the first round is not counted.
    await timeEach(counts(job.edits), edit);
    const settled = await heap();
    Object.assign(figures, {
      'after an edit': quantile(await timeEach(counts(job.edits), edit), 0.5),
      'heap growth': (await heap()) - settled,
    });
  }
  console.log(JSON.stringify(figures));
}

void main();
