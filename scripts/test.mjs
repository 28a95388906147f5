// Runs the suites: all of them, or those named (core, install, rustc, crates, host, e2e, desktop). `--grep` narrows mocha's.
import { spawnSync } from 'node:child_process';
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { compile, root } from './bundle.mjs';

const { values, positionals } = parseArgs({ allowPositionals: true, options: { grep: { type: 'string' } } });
const canServe = process.platform === 'linux' && process.arch === 'x64';
const isDesktop = positionals.includes('desktop') || !canServe;
const asked = positionals.map((name) => (name === 'desktop' ? 'host' : name));
// The end-to-end suite drives the npm-served editor, which exists for Linux x64 only.
const suites = asked.length > 0 ? asked : ['core', 'install', 'rustc', 'crates', 'host', ...(canServe ? ['e2e'] : [])];
const files = suites.flatMap((suite) =>
  readdirSync(join(root, 'test', suite))
    .filter((name) => name.endsWith('.test.ts'))
    .map((name) => `test/${suite}/${name}`),
);

rmSync(join(root, 'out/test'), { recursive: true, force: true });
await compile(files);
if (suites.includes('host')) {
  // Mocha's browser build needs nothing of Node's, so one bundle runs in every extension host.
  await compile(['test/editor/index.ts'], {
    platform: 'browser',
    external: ['vscode'],
    sourcemap: false,
    alias: { mocha: 'mocha/mocha.js' },
  });
}
const options = [
  '--enable-source-maps',
  '--expose-gc',
  '--timeout',
  '900000',
  '--exit',
  ...(values.grep ? ['--grep', values.grep] : []),
];
const compiled = files.map((file) => `out/${file.replace(/\.ts$/, '.js')}`);
const env = { ...process.env, BITWRIGHT_HOSTS: isDesktop ? 'desktop' : 'node,web' };
process.exit(
  spawnSync(process.execPath, ['node_modules/mocha/bin/mocha.js', ...options, ...compiled], {
    cwd: root,
    env,
    stdio: 'inherit',
  }).status ?? 1,
);
