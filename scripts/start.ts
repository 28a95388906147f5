// Opens the built extension on the sample: in a desktop `code` if that is on PATH, else in VS Code served from npm.
import { spawnSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { resolve } from 'node:path';
import { startServer } from '../test/harness/editor/server';

async function main(): Promise<void> {
  // A copy, so that trying the commands leaves the checkout clean.
  const folder = resolve('.cache', 'sample');
  cpSync('sample', folder, { recursive: true });
  const file = resolve(folder, 'src', 'main.rs');
  // In an SSH, container or WSL terminal, `code` talks to another machine's editor and ignores the extension's path.
  const isRemote = process.env.VSCODE_IPC_HOOK_CLI !== undefined || process.env.WSL_DISTRO_NAME !== undefined;
  if (!isRemote && spawnSync('code --version', { shell: true }).status === 0) {
    const args = ['--new-window', `--extensionDevelopmentPath=${resolve()}`, folder, file];
    // On Windows `code` is a batch file, which only a shell can run.
    const shell = process.platform === 'win32';
    process.exitCode =
      spawnSync('code', shell ? args.map((arg) => `"${arg}"`) : args, { shell, stdio: 'inherit' }).status ?? 1;
    return;
  }
  if (process.platform !== 'linux' || process.arch !== 'x64') {
    console.error(
      'No desktop `code` is at hand, and the served editor runs only on Linux x64. Run `npm run package`, choose\n' +
        '"Extensions: Install from VSIX…" in VS Code, pick bitwright.vsix, and open the folder sample.',
    );
    process.exitCode = 1;
    return;
  }
  const server = await startServer(resolve('.cache', 'start-data'));
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => void server.stop());
  console.log(
    `\nOpen this address in a browser${isRemote ? ', once its port is forwarded' : ''}. Ctrl+C stops the editor.\n\n${server.urlFor(folder, { extensionDevelopmentPath: resolve(), openFile: file })}\n`,
  );
}

void main();
