import assert from 'node:assert/strict';
import { cpSync, existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inScratchFolder, run } from '../harness/toolchain';

// `npm test` passes on this project's settings, and a git hook its repository. A user's shell has neither.
const INHERITED = /^(npm_config_(ignore_scripts|local_prefix)$|GIT_(DIR|INDEX_FILE|WORK_TREE)$)/i;
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !INHERITED.test(name)));
// `npm ci` has put the dependencies in npm's cache.
env.npm_config_prefer_offline = 'true';

async function output(cwd, command, ...args) {
  const shell = command === 'npm' && process.platform === 'win32';
  const { ok, stdout, stderr } = await run(command, args, { cwd, env, shell });
  assert.ok(ok, `${command} ${args.join(' ')}\n${stdout}${stderr}`);
  return stdout.trim();
}

/** The working tree as a clone would have it: no dependencies, and nothing built. */
async function copyOfTree(folder) {
  const listed = await output('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const path of listed.split('\0').filter(existsSync)) cpSync(path, join(folder, 'source', path));
  return join(folder, 'source');
}

const USE = ".then((core) => console.log(JSON.stringify(core.evaluate('200u8.checked_add(55)'))))";
const SCRIPTS = [
  ...['bitwright', 'bitwright/dist/core.js', 'bitwright/dist/core'].map((name) => [
    'commonjs',
    `require('${name}').load()${USE}`,
  ]),
  ...['bitwright', 'bitwright/dist/core.js'].map((name) => ['module', `import { load } from '${name}'; load()${USE}`]),
];

const TYPED = `import { load, type Outcome } from 'bitwright';
import { load as byPath } from 'bitwright/dist/core.js';
export const outcomes: Promise<Outcome>[] = [load(), byPath()].map(async (core) => (await core).evaluate('1'));
// @ts-expect-error: only real types refuse this.
load().then((core) => core.evaluate(1));
`;
const RESOLUTIONS = [
  '--module node16 use.cts use.mts',
  '--module commonjs --moduleResolution node10 --ignoreDeprecations 6.0 use.cts',
];

async function assertInstalls(folder, spec) {
  const user = join(folder, 'user');
  mkdirSync(user);
  writeFileSync(join(user, 'package.json'), '{}');
  await output(user, 'npm', 'install', spec);
  assert.deepEqual(readdirSync(join(user, 'node_modules')).sort(), ['.package-lock.json', 'bitwright']);
  const installed = join(user, 'node_modules/bitwright');
  assert.equal(readdirSync(installed).sort().join(' '), 'CHANGELOG.md LICENSE README.md dist docs package.json');
  assert.ok(existsSync(join(installed, 'dist/THIRD-PARTY-NOTICES.txt')));

  for (const [type, script] of SCRIPTS) {
    const printed = await output(user, process.execPath, `--input-type=${type}`, '-e', script);
    assert.deepEqual(JSON.parse(printed), { kind: 'value', type: 'Option<u8>', text: 'Some(255)' }, script);
  }
  assert.equal(await output(user, process.execPath, '-p', "require('bitwright/package.json').name"), 'bitwright');

  for (const name of ['use.cts', 'use.mts']) writeFileSync(join(user, name), TYPED);
  const tsc = [resolve('node_modules/typescript/bin/tsc'), '--strict', '--noEmit', '--lib', 'es2022'];
  for (const flags of RESOLUTIONS) await output(user, process.execPath, ...tsc, ...flags.split(' '));
}

async function archive(source) {
  return join(source, (await output(source, 'npm', 'pack')).split('\n').at(-1));
}

async function gitUrl(source) {
  const settings = ['user.name=Test', 'user.email=test@example.com', 'commit.gpgsign=false'];
  for (const command of ['init', 'add .', 'commit --message=Test'])
    await output(source, 'git', ...settings.flatMap((each) => ['-c', each]), ...command.split(' '));
  return `git+${pathToFileURL(source)}`;
}

describe('the library installs, loads and has types', () => {
  let results;
  // Side by side, since each installs the build's dependencies.
  before(async () => {
    const check = (specOf) =>
      inScratchFolder(async (folder) => assertInstalls(folder, await specOf(await copyOfTree(folder))));
    results = await Promise.allSettled([archive, gitUrl].map(check));
  });

  it("from `npm pack`'s archive", () => assert.ifError(results[0].reason));
  it('from a git URL', () => assert.ifError(results[1].reason));
});
