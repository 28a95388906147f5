// Runs inside a real extension host, and drives the providers through VS Code.
import { readFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { extension, readWorkspaceJson, writeWorkspaceFile } from '../../test/editor/helpers';
import { type EditorJob, type Figures, laterHovers, quantile, resident, type Spot, timeEach } from './measure';

const wait = (milliseconds: number): Promise<unknown> => new Promise((resolve) => setTimeout(resolve, milliseconds));

function ask<Answer>(provider: string, path: string, where: unknown): Thenable<Answer> {
  return vscode.commands.executeCommand(`vscode.execute${provider}Provider`, vscode.Uri.file(path), where);
}

const positionOf = ({ line, character }: Spot): vscode.Position => new vscode.Position(line, character);
const hover = (spot: Spot): Thenable<vscode.Hover[]> => ask('Hover', spot.path, positionOf(spot));

async function askForTheRest(spot: Spot): Promise<void> {
  const position = positionOf(spot);
  await ask('InlayHint', spot.path, new vscode.Range(Math.max(0, spot.line - 50), 0, spot.line + 50, 0));
  await ask('CodeAction', spot.path, new vscode.Range(position, position));
  await ask('CompletionItem', spot.path, position);
}

/** Any hover makes the host compile its own code for hovers and Markdown, which is none of Bitwright's cost. */
async function tripsWithFixedAnswer(spots: readonly Spot[]): Promise<number[]> {
  const text = '```text\n1\n```\n\nA `note`.\n\n[Copy](command:copy?%5B1%5D "Copy")';
  const provider = vscode.languages.registerHoverProvider('rust', {
    provideHover: () => new vscode.Hover(new vscode.MarkdownString(text)),
  });
  const trips = await timeEach(spots, hover);
  provider.dispose();
  return trips;
}

/** The longest time between two turns of the event loop: by the clock, and without the waits for a free core. */
class Stretches {
  readonly longest = { stretch: 0, 'stretch, running': 0 };
  private timer: NodeJS.Timeout | undefined;

  start(): void {
    const running = (): number => parseInt(readFileSync('/proc/thread-self/schedstat', 'latin1')) / 1e6;
    let last = [performance.now(), running()] as const;
    this.timer = setInterval(() => {
      const now = [performance.now(), running()] as const;
      this.longest.stretch = Math.max(this.longest.stretch, now[0] - last[0]);
      this.longest['stretch, running'] = Math.max(this.longest['stretch, running'], now[1] - last[1]);
      last = now;
    }, 1);
  }

  stop(): void {
    clearInterval(this.timer);
  }
}

export async function run(): Promise<void> {
  const job = (await readWorkspaceJson('input.json')) as EditorJob;
  const hasOthers = job.others.length > 0;

  // The reply to a request for completions would otherwise bring thousands of words into this process.
  await vscode.workspace.getConfiguration('editor').update('wordBasedSuggestions', 'off');

  // The extension is started by hand below, once the editor's own work on opening the files is over.
  const paths = [...new Set([job.first, ...job.others].map(({ path }) => path))];
  for (const path of paths) await vscode.workspace.openTextDocument(path);
  await wait(6000);
  const trips = await tripsWithFixedAnswer([job.first, ...job.others]);
  if (extension().isActive) throw new Error('The extension started too early to be measured.');
  const uncollected = process.memoryUsage.rss() / 1e6;
  const before = hasOthers ? await resident() : 0;

  let started = performance.now();
  const stretches = new Stretches();
  stretches.start();
  await extension().activate();
  if (job.waits) started = await wait(job.waits).then(() => performance.now());
  const [found] = await hover(job.first);
  const figures: Figures = { first: performance.now() - started };
  if (!(found?.contents[0] as vscode.MarkdownString | undefined)?.value.replaceAll('_', '').includes(job.value))
    throw new Error('The first hover has no value.');

  // The collection that is forced to measure memory is no request's doing.
  const memory = async (): Promise<number> => {
    stretches.stop();
    figures['memory, uncollected'] = process.memoryUsage.rss() / 1e6 - uncollected;
    const grown = (await resident()) - before;
    stretches.start();
    return grown;
  };
  Object.assign(figures, await laterHovers(job, hover, memory));
  await timeEach(job.others.slice(0, 100), askForTheRest);
  stretches.stop();
  Object.assign(figures, stretches.longest);
  if (hasOthers) figures['trip alone'] = quantile(trips, 0.5);
  if (job.lingers) await wait(4000);
  if (job.rests) {
    await wait(125_000);
    figures['memory at rest'] = (await resident()) - before;
  }
  await writeWorkspaceFile('output.json', JSON.stringify(figures));
}
