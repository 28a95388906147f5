// Opens the built extension on the sample: in `code` if that is on PATH, else in VS Code served from npm.
import { spawnSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { resolve } from 'node:path';
import { startServer } from '../test/harness/editor/server';

async function main(): Promise<void> {
  // A copy, so that trying the commands leaves the checkout clean.
  const folder = resolve('.cache', 'sample');
  cpSync('sample', folder, { recursive: true });
  const file = resolve(folder, 'src', 'main.rs');
  if (spawnSync('code --version', { shell: true }).status === 0) {
    const args = ['--new-window', `--extensionDevelopmentPath=${resolve()}`, folder, file];
    // On Windows `code` is a batch file, which only a shell can run.
    const shell = process.platform === 'win32';
    process.exitCode =
      spawnSync('code', shell ? args.map((arg) => `"${arg}"`) : args, { shell, stdio: 'inherit' }).status ?? 1;
    return;
  }
  const server = await startServer(resolve('.cache', 'start-data'));
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => void server.stop());
  console.log(
    `\nOpen this address in a browser. Ctrl+C stops the editor.\n\n${server.urlFor(folder, { extensionDevelopmentPath: resolve(), openFile: file })}\n`,
  );
}

void main();
