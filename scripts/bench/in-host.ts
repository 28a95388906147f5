// Runs inside a real extension host, and drives the providers through VS Code.
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import * as vscode from 'vscode';
import { extension, readWorkspaceJson, writeWorkspaceFile } from '../../test/editor/helpers';
import { type Figures, type Job, laterHovers, quantile, type Spot, timeEach } from './measure';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc') as () => void;

const wait = (milliseconds: number): Promise<unknown> => new Promise((resolve) => setTimeout(resolve, milliseconds));

export async function run(): Promise<void> {
  const job = (await readWorkspaceJson('input.json')) as Job;
  const ask = <Answer>(provider: string, path: string, where: unknown): Thenable<Answer> =>
    vscode.commands.executeCommand(`vscode.execute${provider}Provider`, vscode.Uri.file(path), where);
  const positionOf = ({ line, character }: Spot): vscode.Position => new vscode.Position(line, character);
  const hover = (spot: Spot): Thenable<vscode.Hover[]> => ask('Hover', spot.path, positionOf(spot));
  const delays = monitorEventLoopDelay({ resolution: 1 });
  const resident = (): number => {
    delays.disable();
    collectGarbage();
    return process.memoryUsage.rss() / 1e6;
  };
  // The extension is started by hand below, once the editor's own work on opening the files is over.
  const paths = [...new Set([job.first, ...job.others].map(({ path }) => path))];
  for (const path of paths) await vscode.workspace.openTextDocument(path);
  await wait(3000);
  const trips = await timeEach([job.first, ...job.others], hover);
  if (extension().isActive) throw new Error('The extension started too early to be measured.');

  const before = resident();
  delays.enable();
  await wait(20);
  const started = performance.now();
  await extension().activate();
  const shows = ([found]: vscode.Hover[]): boolean =>
    (found?.contents[0] as vscode.MarkdownString | undefined)?.value.replaceAll('_', '').includes(job.value) ?? false;
  if (!shows(await hover(job.first))) throw new Error('The first hover has no value.');
  const first = performance.now() - started;
  const later = await laterHovers(job, hover, () => resident() - before);
  const figures: Figures = { first, ...later, 'trip alone': quantile(trips, 0.5), 'stretch, hovers': delays.max / 1e6 };

  if (job.others.length > 0) {
    const others = monitorEventLoopDelay({ resolution: 1 });
    others.enable();
    for (const spot of job.others.slice(0, 100)) {
      const position = positionOf(spot);
      await ask('InlayHint', spot.path, new vscode.Range(Math.max(0, spot.line - 50), 0, spot.line + 50, 0));
      await ask('CodeAction', spot.path, new vscode.Range(position, position));
      await ask('CompletionItem', spot.path, position);
    }
    figures['stretch, others'] = others.max / 1e6;
  }
  await writeWorkspaceFile('output.json', JSON.stringify(figures));
}
