import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { hostTarget, targetNamed } from '../../src/core/project/targets';
import { cargo, compareBuild, compareCrates, projectAt } from '../harness/cargo';
import { loadCore } from '../harness/core';
import { emptyFiles, library, manifest, vendored, VENDORING } from '../harness/manifests';
import { withProject } from '../harness/marked-project';
import { writeTree } from '../harness/project-files';
import { inScratchFolder, run } from '../harness/toolchain';

const HOST = hostTarget(process.platform, process.arch);

function inTree(texts, work) {
  return inScratchFolder((scratch) => {
    const folder = realpathSync(scratch);
    writeTree(folder, texts);
    mkdirSync(join(folder, 'home'), { recursive: true });
    return work(folder, join(folder, 'home'));
  });
}

async function agree(comparison) {
  const { ours, theirs } = await comparison;
  assert.ok(theirs.length > 0);
  assert.deepEqual(ours, theirs);
}

describe('Cargo: the crates of a package', () => {
  const SOURCES = emptyFiles(`src/lib.rs src/main.rs src/bin/x-y.rs src/bin/z/main.rs src/bin/z/part.rs src/bin/.h.rs
    src/bin/none/part.rs examples/e.rs examples/f/main.rs tests/t.rs tests/common/mod.rs benches/b.rs build.rs other/o.rs`);
  const LISTED =
    '[[bin]]\nname = "z"\n[[example]]\nname = "o"\npath = "other/o.rs"\n[[test]]\nname = "u"\npath = "tests/t.rs"';
  const MANIFESTS = {
    inferred: manifest('my-app'),
    'inferred in 2015': manifest('my-app', '', 0),
    listed: manifest('a', LISTED),
    'listed in 2015': manifest('a', LISTED, 0),
    'listed in 2015, and switched on': manifest('a', `autobins = true\n${LISTED}`, 0),
    'switched off': manifest(
      'a',
      `build = false\n${['lib', 'bins', 'examples', 'tests', 'benches'].map((kind) => `auto${kind} = false\n`).join('')}${LISTED}`,
    ),
    'moved and renamed': manifest(
      'a',
      'build = "other/o.rs"\n[lib]\nname = "b"\npath = "./tests/common/mod.rs"\nproc-macro = true\nedition = "2018"',
    ),
    'a program by its old place': manifest('a', '[[bin]]\nname = "other"', 0),
  };
  for (const [name, text] of Object.entries(MANIFESTS))
    it(name, () =>
      inTree({ ...SOURCES, 'Cargo.toml': text }, (folder, home) =>
        agree(compareCrates(folder, home, Object.keys(SOURCES))),
      ),
    );
});

describe('Cargo: dependencies and features', () => {
  const LEAF = '[features]\ndefault = ["d"]\n' + [...'dabcefghijk'].map((name) => `${name} = []\n`).join('');
  const leaf = (feature) => `leaf = { path = "../leaf", default-features = false, features = ["${feature}"] }`;
  const workspace = (resolver) => ({
    'Cargo.toml': `[workspace]\nmembers = ["app", "idle"]\nexclude = ["outside"]\nresolver = "${resolver}"
      [workspace.package]\nversion = "3.1.4"\nedition = "2021"
      [workspace.dependencies]
      leaf = { path = "leaf", default-features = false, features = ["a"] }
      short = { path = "long-name", package = "long-name" }
      [profile.dev.package."*"]\ndebug-assertions = false
      [profile.dev.package.leaf]\ndebug-assertions = false
      [profile.dev.build-override]\ndebug-assertions = false`,
    ...emptyFiles('app/src/lib.rs app/src/main.rs app/build.rs app/tests/t.rs'),
    'app/Cargo.toml': `[package]\nname = "app"\nversion.workspace = true\nedition.workspace = true
      [dependencies]
      leaf = { workspace = true, features = ["b"] }
      short = { workspace = true, default-features = false }
      odd-lib.path = "../odd"
      mac.path = "../mac"
      outside.path = "../outside"
      opt = { path = "../opt", optional = true }
      hidden = { path = "../hidden", optional = true }
      [target.'cfg(all(unix, not(target_os = "macos")))'.dependencies]\n${leaf('c')}
      [target.x86_64-pc-windows-msvc.dependencies]\n${leaf('e')}
      [target.'cfg(flagged)'.dependencies]\n${leaf('k')}
      [dev-dependencies]\n${leaf('f')}\nhelper.path = "../helper"
      [build-dependencies]\n${leaf('g')}
      [features]\ndefault = ["weak"]\nweak = ["opt?/x"]\nstrong = ["opt/y"]\nshown = ["dep:hidden"]\ntested = []`,
    '.cargo/config.toml': `[target.'cfg(windows)']\nrustflags = ["--cfg", "flagged"]`,
    ...library('leaf', 'leaf', LEAF),
    ...library('idle', 'idle', `[dependencies]\n${leaf('j')}`),
    ...library('long-name', 'long-name', '[features]\ndefault = ["p"]\np = []'),
    ...library('odd', 'odd-lib', '[lib]\nname = "even"'),
    ...library('outside', 'outside'),
    ...library('mac', 'mac', `[lib]\nproc-macro = true\n[dependencies]\n${leaf('h')}`),
    ...library('opt', 'opt', `[dependencies]\n${leaf('a')}\n[features]\nx = ["leaf/i"]\ny = []`),
    ...library('hidden', 'hidden', '[dependencies]\nleaf.path = "../leaf"'),
    ...library(
      'helper',
      'helper',
      '[dependencies]\napp = { path = "../app", default-features = false, features = ["tested"] }',
    ),
  });
  const BUILDS = [
    {},
    { target: 'aarch64-unknown-linux-gnu' },
    { tests: true },
    { features: [] },
    { features: ['default', 'opt'] },
    { features: ['strong', 'shown'] },
    { features: ['weak', 'opt/y', 'leaf/j'] },
  ];
  for (const resolver of [1, 2, 3])
    it(`in a workspace with resolver ${resolver}`, () =>
      inTree(workspace(resolver), async (folder, home) => {
        const qualified = resolver === 1 ? [] : [{ features: ['app/tested'] }];
        for (const build of [...BUILDS, ...qualified]) await agree(compareBuild(join(folder, 'app'), home, build));
      }));

  const VENDOR = {
    '.cargo/config.toml': VENDORING,
    ...vendored('vendor/v-1.2.0', 'v@1.2.0', LEAF),
    ...vendored('vendor/v-1.10.0', 'v@1.10.0', LEAF),
    ...vendored('vendor/v-1.11.0-rc.1', 'v@1.11.0-rc.1', LEAF),
    ...vendored('vendor/v-0.3.1', 'v@0.3.1', LEAF),
    ...vendored('vendor/v', 'v@2.0.0+meta', LEAF),
    ...vendored('vendor/v-user', 'v-user', '[dependencies]\nv = { version = "0.3", features = ["a"] }'),
    ...vendored('vendor/w', 'w', '[dependencies]\nv = "2"'),
    ...library('fork', 'v@1.3.0', LEAF),
  };
  const app = (rest) => library('app', 'app', `[dependencies]\nv-user = "1"\n${rest}`);

  for (const requirement of ['1', '~1.2', '1.2.*', '*', '>= 1.1, <1.5', '=1.11.0-rc.1', '0.3', '^0', '<=1.2', '>1'])
    it(`vendored, at ${requirement}, with a lock file and without`, () =>
      inTree({ ...VENDOR, ...app(`v = "${requirement}"`) }, async (folder, home) => {
        const root = join(folder, 'app');
        await agree(compareBuild(root, home));
        await agree(compareBuild(root, home, { beforeOurs: () => rmSync(join(root, 'Cargo.lock')) }));
      }));

  const PATCH = '[patch.crates-io]\nv.path = "../fork"';
  const EDITS = {
    'a lock keeps an older version': [app('v = "~1.2"'), app('v = "1"')],
    'a lock that no longer fits': [app('v = "~1.2"'), app('v = "2"')],
    'two versions that both fit': [app('v = "1"'), app('v = ">=0.1"')],
    'a range that fits two of its own': [
      app('v = "2"\n[build-dependencies]\nv = "0.3"'),
      app('v = ">=0.1"\n[build-dependencies]\nv = "0.3"'),
    ],
    "a new range that fits two of others'": [app('w = "1"'), app('w = "1"\nv = ">=0.1"')],
    'a new patch': [app('v = "1"'), app(`v = "1"\n${PATCH}`)],
    'a patch of the locked version': [app('v = "1"'), { ...app(`v = "1"\n${PATCH}`), ...library('fork', 'v@1.10.0') }],
    'a patch in use': [app(`v = "1"\n${PATCH}`), app(`v = ">=0.1"\n${PATCH}`)],
    'a patch that does not fit': [app('v = "1"'), app(`v = "1.5"\n${PATCH}`)],
    'a patch that was passed over': [app(`v = "1.5"\n${PATCH}`), app(`v = "1"\n${PATCH}`)],
    'a patch in the configuration': [app(''), { ...app('v = "1"'), 'app/.cargo/config.toml': PATCH }],
  };
  for (const [name, [first, second]] of Object.entries(EDITS))
    it(`${name}, before Cargo has seen the edit and after`, () =>
      inTree({ ...VENDOR, ...first }, async (folder, home) => {
        const root = join(folder, 'app');
        await cargo(['generate-lockfile'], root, home);
        const lock = readFileSync(join(root, 'Cargo.lock'), 'utf8');
        writeTree(folder, second);
        await agree(compareBuild(root, home, { beforeOurs: () => writeTree(root, { 'Cargo.lock': lock }) }));
        await agree(compareBuild(root, home));
      }));

  it("from a repository in Cargo's home", () =>
    inTree(
      {
        'Repo.git/Cargo.toml': '[workspace]\nmembers = ["crates/*"]\n[workspace.package]\nversion = "0.4.0"',
        'Repo.git/crates/one/Cargo.toml': `[package]\nname = "g"\nversion.workspace = true\n[dependencies]\n${leaf('a')}`,
        'Repo.git/crates/one/src/lib.rs': '',
        ...library('Repo.git/crates/leaf', 'leaf', LEAF),
        ...library('Repo.git/attic', 'g@0.1.0', '[workspace]'),
      },
      async (folder, home) => {
        const cwd = join(folder, 'Repo.git');
        const identity = [
          '-c',
          'user.name=Test',
          '-c',
          'user.email=test@example.invalid',
          '-c',
          'commit.gpgsign=false',
        ];
        const git = async (line) => assert.ok((await run('git', [...identity, ...line.split(' ')], { cwd })).ok, line);
        for (const line of ['init -b main', 'add .', 'commit -m one', 'branch old/a+b', 'commit --allow-empty -m two'])
          await git(line);
        // Offline, Cargo checks out only from a clone that it already has. This is its name for that of the URL.
        const [url, clone] = ['file:///scratch/Repo.git', '../home/git/db/Repo-e21e8b72a635ea4c'];
        await git(`init --bare ${clone}`);
        await git(`push ${clone} main:refs/remotes/origin/HEAD old/a+b:refs/remotes/origin/old/a+b`);
        const dependencies = `g = { git = "${url}", version = "0.4" }\nold = { package = "g", git = "${url}", version = "0.1", branch = "old/a+b" }`;
        writeTree(folder, library('app', 'app', `[dependencies]\n${dependencies}`));
        await agree(compareBuild(join(folder, 'app'), home));
      },
    ));

  it("from a registry, as unpacked in Cargo's home", () =>
    inTree(
      {
        '.cargo/config.toml': '[source.crates-io]\nreplace-with = "here"\n[source.here]\nlocal-registry = "registry"',
        ...library('registry/v-1.0.0', 'v@1.0.0'),
        ...library('registry/v-2.0.0', 'v@2.0.0'),
        ...library('app', 'app', '[dependencies]\nv = "1"\nnew = { package = "v", version = "2" }'),
      },
      async (folder, home) => {
        const cwd = join(folder, 'registry');
        const index = [];
        for (const vers of ['1.0.0', '2.0.0']) {
          assert.ok((await run('tar', ['-czf', `v-${vers}.crate`, `v-${vers}`], { cwd })).ok);
          const cksum = createHash('sha256')
            .update(readFileSync(join(cwd, `v-${vers}.crate`)))
            .digest('hex');
          index.push(JSON.stringify({ name: 'v', vers, cksum, deps: [], features: {} }));
        }
        writeTree(cwd, { 'index/1/v': index.join('\n') });
        await agree(compareBuild(join(folder, 'app'), home));
      },
    ));
});

describe('Cargo: cfg options', () => {
  const KEYS = [
    'debug_assertions',
    'panic=abort',
    'panic=unwind',
    'test',
    'doc',
    'unix',
    'one',
    'two',
    'k=a b',
    'feature=f',
  ];
  const SETTINGS = {
    none: ['', ''],
    'a profile': ['[profile.dev]\npanic = "abort"\ndebug-assertions = false', ''],
    'a profile that only optimises': ['[profile.dev]\nopt-level = 3', ''],
    'the configuration over the manifest': [
      '[profile.dev]\ndebug-assertions = false',
      '[profile.dev]\ndebug-assertions = true',
    ],
    'flags in a list': [
      '',
      `[build]\nrustflags = ["--cfg", "one", '--cfg=k="a b"', '--cfg', 'feature="f"', "-Cpanic=abort"]`,
    ],
    'flags in a string': ['', '[build]\nrustflags = "--cfg two  -C debug-assertions=off"'],
    "a target's flags": [
      '',
      `[build]\nrustflags = ["--cfg=one"]\n[target.'cfg(any(unix, windows))']\nrustflags = ["--cfg=two"]`,
    ],
    "another target's flags": ['', `[build]\nrustflags = ["--cfg=one"]\n[target.avr-none]\nrustflags = ["--cfg=two"]`],
    "a cfg that a target's flags set": [
      '',
      `[target.${HOST}]\nrustflags = ["--cfg=one"]\n[target.'cfg(one)']\nrustflags = ["--cfg=two"]`,
    ],
    "a cfg that the build's flags set": [
      '',
      `[build]\nrustflags = ["--cfg=one"]\n[target.'cfg(one)']\nrustflags = ["--cfg=two"]`,
    ],
    "a cfg that another cfg's flags set": [
      '',
      `[target.'cfg(all())']\nrustflags = ["--cfg=one"]\n[target.'cfg(one)']\nrustflags = ["--cfg=two"]`,
    ],
    'an included file': ['', 'include = ["more.toml"]\n[build]\nrustflags = ["--cfg=one"]'],
  };
  const predicate = (key) => key.replace(/=(.*)/, ' = "$1"');
  const main = `fn main() { ${KEYS.map((key) => `println!("${key} {}", cfg!(${predicate(key)}));`).join(' ')} }`;
  for (const [name, [rest, config]] of Object.entries(SETTINGS))
    it(name, () =>
      inTree(
        {
          'Cargo.toml': manifest('a', rest),
          '.cargo/config.toml': config,
          '.cargo/more.toml': '[build]\nrustflags = ["--cfg=two"]',
          'src/main.rs': main,
        },
        async (folder, home) => {
          const { project, settle } = projectAt(folder, home);
          const graph = project.graph(targetNamed(HOST), undefined);
          const ours = KEYS.map((key) => `${key} ${settle(() => graph.option(project.root, key))}\n`);
          assert.equal(ours.join(''), await cargo(['run'], folder, home));
        },
      ),
    );
});

describe('Cargo: profiles', () => {
  const asserts = (table, isOn) => `[profile.${table}]\ndebug-assertions = ${isOn}\n`;
  const PROFILES = {
    none: ['', ''],
    'their own': [asserts('dev', false) + asserts('test', true) + asserts('bench', true), ''],
    inherited: [asserts('dev', false) + asserts('release', true), ''],
    'inherited from another': ['[profile.test]\ninherits = "release"\n[profile.bench]\ninherits = "dev"', ''],
    "a parent's override": [
      asserts('dev.package.b', false) + asserts('test', true) + asserts('bench.package."*"', true),
      '',
    ],
    "the configuration's parent": [asserts('test', true), asserts('dev', false) + asserts('release', true)],
    'the configuration over the manifest': [asserts('test', true), asserts('test', false)],
  };
  for (const [name, [rest, config]] of Object.entries(PROFILES))
    it(name, () =>
      inTree(
        {
          ...library('a', 'a', `[dependencies]\nb.path = "../b"\n${rest}`),
          ...library('b', 'b'),
          ...emptyFiles('a/tests/t.rs a/benches/b.rs'),
          '.cargo/config.toml': config,
        },
        async (folder, home) => {
          for (const command of ['test', 'bench']) await agree(compareBuild(join(folder, 'a'), home, { command }));
        },
      ),
    );
});

describe('Cargo: flags for a build script', () => {
  const texts = (config) => ({
    'Cargo.toml': manifest('a'),
    '.cargo/config.toml': `build.rustflags = "--cfg k"\n${config}`,
    'build.rs': 'fn main() { println!("cargo:rustc-env=K={}", «cfg!(k)»); }',
    'src/main.rs': 'fn main() { print!(env!("K")); }',
  });
  for (const config of ['', 'build.target = "host-tuple"', `build.target = "${HOST}"`])
    it(config || 'with no target', () =>
      withProject(texts(config), async ({ folder, marks: [{ place }] }) => {
        const { text } = await (await loadCore()).evaluateFile(...place);
        assert.equal(text, await cargo(['run'], folder, join(folder, 'home')));
      }),
    );
});
