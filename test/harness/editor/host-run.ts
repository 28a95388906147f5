import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { launchBrowser } from './browser';
import { startServer } from './server';

export type Host = 'node' | 'web' | 'desktop';

/** A copy of the built extension with a test module inside it, as an extension host requires. */
export function stage(folder: string, host: Host, testModule?: string, overrides = {}): void {
  for (const part of ['dist', 'media', 'snippets/rust.json']) cpSync(part, join(folder, part), { recursive: true });
  if (testModule) cpSync(testModule, join(folder, 'tests.js'));
  const manifest = JSON.parse(readFileSync('package.json', 'utf8')) as { main: string; contributes: object };
  // The suite needs a kind of notebook to open.
  const contributes = {
    ...manifest.contributes,
    notebooks: [{ type: 'bitwright-test', displayName: 'Test', selector: [{ filenamePattern: '*.rsnb' }] }],
  };
  writeFileSync(
    join(folder, 'package.json'),
    JSON.stringify({ ...manifest, contributes, main: host === 'web' ? undefined : manifest.main, ...overrides }),
  );
}

const TIMEOUT_MILLISECONDS = 300_000;

async function runServed(data: string, extension: string, workspace: string, host: Host): Promise<void> {
  const [server, browser] = await Promise.all([startServer(data), launchBrowser()]);
  const log: string[] = [];
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    const context = await browser.newContext({ permissions: ['clipboard-read', 'clipboard-write'] });
    const page = await context.newPage();
    await page.exposeFunction('codeAutomationLog', (_type: string, args: unknown[]) => log.push(args.join(' ')));
    const code = await new Promise<number>((done, fail) => {
      // If no extension host starts, the page never reports back.
      timer = setTimeout(
        () => fail(new Error(`The ${host} extension host did not finish in time.`)),
        TIMEOUT_MILLISECONDS,
      );
      const payload = {
        extensionDevelopmentPath: extension,
        extensionTestsPath: join(extension, 'tests.js'),
        ...(host === 'web' && { extensionDevelopmentKind: 'web' }),
      };
      page
        .exposeFunction('codeAutomationExit', done)
        .then(() => page.goto(server.urlFor(workspace, payload)))
        .catch(fail);
    });
    if (code !== 0) throw new Error(`The run in the ${host} extension host failed:\n${log.join('\n')}`);
  } finally {
    clearTimeout(timer);
    await Promise.all([browser.close(), server.stop()]);
  }
}

async function runDesktop(data: string, extension: string, workspace: string): Promise<void> {
  const { runTests } = await import('@vscode/test-electron');
  // On Windows it starts the editor through a shell, and quotes none of the arguments.
  const quoted = (path: string): string => (process.platform === 'win32' ? `"${path}"` : path);
  const launchArgs = [
    quoted(workspace),
    '--disable-extensions',
    '--disable-workspace-trust',
    '--user-data-dir',
    quoted(data),
  ];
  await runTests({
    version: '1.100.3',
    extensionDevelopmentPath: quoted(extension),
    extensionTestsPath: quoted(join(extension, 'tests.js')),
    launchArgs,
  });
}

/** Runs a module's `run()` in a real extension host. It gets `input.json` in its workspace, and answers in `output.json`. Runs with one `dataFolder` share a profile. */
export async function runInHost(
  host: Host,
  testModule: string,
  input: unknown,
  { manifest = {}, folder, dataFolder }: { manifest?: object; folder?: string; dataFolder?: string } = {},
): Promise<unknown> {
  const scratch = mkdtempSync(join(tmpdir(), 'bitwright-'));
  const [extension, workspace] = [join(scratch, 'extension'), folder ?? join(scratch, 'workspace')];
  const data = dataFolder ?? join(scratch, 'data');
  try {
    stage(extension, host, testModule, manifest);
    mkdirSync(join(workspace, '.vscode'), { recursive: true });
    writeFileSync(join(workspace, '.vscode/settings.json'), JSON.stringify({ 'files.autoSave': 'off' }));
    writeFileSync(join(workspace, 'input.json'), JSON.stringify(input));
    await (host === 'desktop' ? runDesktop(data, extension, workspace) : runServed(data, extension, workspace, host));
    return JSON.parse(readFileSync(join(workspace, 'output.json'), 'utf8'));
  } finally {
    rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  }
}
