import { type ChildProcess, execSync, spawn, spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join, resolve } from 'node:path';

/** code-server's npm package holds VS Code 1.100.3, the version that `engines.vscode` names. */
const VERSION = '4.100.3';
const CACHE = resolve('.cache', `code-server-${VERSION}`);
const VSCODE = join(CACHE, 'package', 'lib', 'vscode');
const SERVER_MAIN = join(VSCODE, 'out', 'server-main.js');
const RIPGREP_VERSION = '1.18.0';

function run(command: string, cwd: string): void {
  // `npm run` passes on this project's settings, and the native modules need their build scripts.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_config_(ignore_scripts|local_prefix|prefix)$/i.test(name)),
  );
  execSync(command, { cwd, env, stdio: ['ignore', 'ignore', 'inherit'] });
}

/** Some built-in extensions look up a telemetry host even with telemetry off. Grammars and themes are all that is needed. */
function removeBuiltInCode(): void {
  const folder = join(VSCODE, 'extensions');
  for (const name of readdirSync(folder)) {
    const path = join(folder, name, 'package.json');
    const manifest = existsSync(path) ? (JSON.parse(readFileSync(path, 'utf8')) as Record<string, unknown>) : {};
    // An empty extension stays in its place; with none, the browser would try to load its own copy.
    const { publisher, version, engines } = manifest;
    if (manifest.main) writeFileSync(path, JSON.stringify({ name: manifest.name, publisher, version, engines }));
  }
}

/** It is unpacked by hand, since its own install script needs more than the npm registry. */
function unpackEditor(): void {
  const marker = join(CACHE, 'ready');
  if (existsSync(marker)) return;
  console.log('Setting up VS Code from the npm registry. This takes about a minute, once.');
  rmSync(CACHE, { recursive: true, force: true });
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(join(CACHE, 'package.json'), '{}');
  run(`npm pack --loglevel=error code-server@${VERSION}`, CACHE);
  run(`tar -xzf code-server-${VERSION}.tgz`, CACHE);
  run('npm install --omit=dev --ignore-scripts --loglevel=error', VSCODE);
  removeBuiltInCode();
  try {
    run('npm rebuild --ignore-scripts=false --loglevel=error @vscode/spdlog native-watchdog', VSCODE);
  } catch {
    console.warn(
      "VS Code's native logger was not built; that needs python3, make and a C++ compiler. The editor runs without it.",
    );
  }
  writeFileSync(marker, '');
}

/** File and text search need it. This VS Code would download it from GitHub; Microsoft's later packages carry it. */
function addRipgrep(): void {
  const folder = join(VSCODE, 'node_modules', '@vscode', 'ripgrep');
  if (existsSync(join(folder, 'bin', 'rg'))) return;
  run(`npm pack --loglevel=error @vscode/ripgrep-linux-x64@${RIPGREP_VERSION}`, folder);
  run(`tar -xzf vscode-ripgrep-linux-x64-${RIPGREP_VERSION}.tgz --strip-components=1 package/bin/rg`, folder);
}

export function installEditor(): void {
  unpackEditor();
  addRipgrep();
}

function freePort(): Promise<number> {
  return new Promise((done) => {
    const probe = createServer().listen(0, '127.0.0.1', () => {
      const { port } = probe.address() as AddressInfo;
      probe.close(() => done(port));
    });
  });
}

const ENVIRONMENT = { ...process.env, EXTENSIONS_GALLERY: '{}' };

export function installExtension(dataFolder: string, vsix: string): void {
  installEditor();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [SERVER_MAIN, '--server-data-dir', dataFolder, '--install-extension', vsix],
    { env: ENVIRONMENT, encoding: 'utf8' },
  );
  if (status !== 0 || !stdout.includes('successfully'))
    throw new Error(`Installing ${vsix} failed:\n${stdout}${stderr}`);
}

export interface Server {
  readonly process: ChildProcess;
  /** The address that opens a folder. A payload value that starts with `/` is a path on the server. */
  readonly urlFor: (folder: string, payload?: Record<string, string>) => string;
  readonly stop: () => Promise<void>;
}

/** The server offers a terminal, so it listens on loopback only and wants a random token. */
export async function startServer(dataFolder: string, { asksForTrust = false } = {}): Promise<Server> {
  installEditor();
  const [port, token] = [await freePort(), randomUUID()];
  const flags = [
    '--host',
    '127.0.0.1',
    '--port',
    String(port),
    '--connection-token',
    token,
    '--accept-server-license-terms',
    '--server-data-dir',
    dataFolder,
    '--telemetry-level',
    'off',
  ];
  // A process group of its own lets `stop` end the extension hosts too.
  const child = spawn(
    process.execPath,
    [SERVER_MAIN, ...flags, ...(asksForTrust ? [] : ['--disable-workspace-trust'])],
    { env: ENVIRONMENT, detached: true, stdio: ['ignore', 'pipe', 'pipe'] },
  );
  const exited = new Promise<void>((done) => child.once('exit', () => done()));
  const kill = (): unknown =>
    child.pid !== undefined &&
    child.exitCode === null &&
    child.signalCode === null &&
    process.kill(-child.pid, 'SIGKILL');
  process.once('exit', kill);
  let output = '';
  await new Promise<void>((ready, fail) => {
    for (const stream of [child.stdout, child.stderr])
      stream.on(
        'data',
        (data: Buffer) => (output = (output + data.toString()).slice(-5000)).includes('Web UI available') && ready(),
      );
    void exited.then(() => fail(new Error(`The editor's server ended early:\n${output}`)));
  });
  return {
    process: child,
    urlFor: (folder, payload = {}) => {
      const entries = Object.entries({ skipWelcome: 'true', ...payload }).map(([key, value]) => [
        key,
        value.startsWith('/') ? `vscode-remote://127.0.0.1:${port}${encodeURI(value)}` : value,
      ]);
      return `http://127.0.0.1:${port}/?tkn=${token}&folder=${encodeURIComponent(folder)}&payload=${encodeURIComponent(JSON.stringify(entries))}`;
    },
    stop: () => {
      kill();
      process.off('exit', kill);
      return exited;
    },
  };
}
