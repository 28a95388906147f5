import assert from 'node:assert/strict';
import { parse, stringify } from 'smol-toml';
import { plainOption } from '../../src/core/project/options';
import { Project } from '../../src/core/project/project';
import { hostTarget, targetNamed, targetNames } from '../../src/core/project/targets';
import { emptyFiles, library, manifest, vendored, VENDORING } from '../harness/manifests';
import { lazily, memoryFiles } from '../harness/project-files';
import { table } from '../harness/tables';

const LINUX = 'x86_64-unknown-linux-gnu';
const CRATES_IO = 'registry+https://github.com/rust-lang/crates.io-index';
const CACHE = '/h/registry/src/index.crates.io-1949cf8c6b5b557f';

/** Asks of the project at /w/a twice: with every file at hand, and with each one throwing `Needed` at first. */
function ask(texts, question, path = '/w/a/src/lib.rs') {
  const files = memoryFiles(texts);
  const [eager, lazy] = [{ files, settle: (work) => work() }, lazily(files)].map(({ files, settle }) => {
    const project = settle(() => Project.around(files, path, '/h'));
    if (!(project instanceof Project)) return project?.reason;
    return question(project, settle);
  });
  assert.deepEqual(lazy, eager);
  return eager;
}

/** `route` is extern names from the root, then perhaps `#` and a cfg option. */
function follow(texts, route, { target = LINUX, features, extra, kind = 'lib', built, host } = {}) {
  const [names, key] = route.split('#');
  return ask(texts, (project, settle) => {
    const graph = project.graph(targetNamed(target), features, extra, host && targetNamed(host));
    return settle(() => {
      let found = project.root;
      for (const name of names.split(' ').filter(Boolean))
        found = graph.dependency(found, found === project.root ? { kind } : found.library, name);
      if (key) return graph.option(found, key, built && { kind: built });
      return found?.reason ? `${found.version}: ${found.reason}` : found?.folder;
    });
  });
}

function cases(title, rows) {
  const compute = (name) => follow(...rows.find((row) => row[0] === name).slice(2));
  table(
    title,
    compute,
    rows.map((row) => row.slice(0, 2)),
  );
}

const app = (rest, edition) => library('/w/a', 'a', rest, edition);
const uses = (lines, edition) => app(`[dependencies]\n${lines}`, edition);
const config = (text) => ({ '/w/.cargo/config.toml': text });

/** Each entry is `name version [source]`, then what it depends on. */
function lock(header, ...entries) {
  const blocks = entries.map(([id, ...dependencies]) => {
    const [name, version, source = name === 'a' ? undefined : CRATES_IO] = id.split(' ');
    return stringify({ package: [{ name, version, source, dependencies }] });
  });
  return { '/w/a/Cargo.lock': [header, ...blocks].join('\n') };
}

table('targets', (name, pick) => targetNamed(name)?.platform[pick], [
  [LINUX, { 1: 1, 2: 2, 4: 4, 8: 8, 16: 16 }, 'alignments'],
  ['i686-unknown-linux-gnu', { 1: 1, 2: 2, 4: 4, 8: 4, 16: 16 }, 'alignments'],
  ['m68k-unknown-linux-gnu', { 1: 1, 2: 2, 16: 4 }, 'alignments'],
  ['s390x-unknown-linux-gnu', 'big', 'byteOrder'],
  ['avr-none', 16, 'pointerWidth'],
  ['constructor', undefined, 'pointerWidth'],
]);

table('C types', (name) => Object.values(targetNamed(name).platform.cTypes).join(' '), [
  ['aarch64-unknown-linux-gnu', 'u8 i32 u32 i64 u64 f64'],
  ['aarch64-apple-darwin', 'i8 i32 u32 i64 u64 f64'],
  ['aarch64-pc-windows-msvc', 'i8 i32 u32 i32 u32 f64'],
  ['avr-none', 'i8 i16 u16 i32 u32 f32'],
]);

table('the host', (host) => hostTarget(...host.split(' ')), [
  ['win32 x64', 'x86_64-pc-windows-msvc'],
  ['darwin arm64', 'aarch64-apple-darwin'],
  ['linux arm', 'armv7-unknown-linux-gnueabihf'],
  ['freebsd x64', 'x86_64-unknown-freebsd'],
  ['plan9 mips', LINUX],
]);

table('options outside Cargo', (key, name) => plainOption(targetNamed(name), ['f'], key), [
  ['target_abi=', true, LINUX],
  ['windows', false, LINUX],
  ['windows', 'maybe', 'none'],
  ['feature=f', true, LINUX],
  ['feature=g', false, LINUX],
  ['debug_assertions', true, 'none'],
  ['custom', false, LINUX],
]);

describe('a Cargo project', () => {
  it('lists the best known target first', () => assert.equal(targetNames()[0], LINUX));

  const root = (texts, path) => ask(texts, ({ root }) => `${root.name} ${root.version} ${root.library?.edition}`, path);
  const INHERITS = {
    ...app(),
    '/w/a/Cargo.toml': '[package]\nname = "a"\nversion.workspace = true\nedition.workspace = true',
  };
  const SHARED = '[workspace.package]\nversion = "2.0.0"\nedition = "2018"\n';
  const excluding = (more) => ({ ...INHERITS, '/w/Cargo.toml': `[workspace]\nexclude = ["a"]\n${more}\n${SHARED}` });
  const ROOTS = {
    'outside Cargo': [undefined, {}],
    'under a virtual manifest': [undefined, { '/w/Cargo.toml': '[workspace]' }],
    'with a byte-order mark, CRLF and a huge integer': [
      'a 0.0.0 2015',
      { ...app(), '/w/a/Cargo.toml': '\ufeff[package]\r\nname = "a"\r\nmetadata.n = 9223372036854775807\r\n' },
    ],
    inheriting: ['a 2.0.0 2018', { ...INHERITS, '/w/Cargo.toml': SHARED }],
    'inheriting by a pointer': [
      'a 2.0.0 2018',
      {
        ...INHERITS,
        '/w/a/Cargo.toml': `${INHERITS['/w/a/Cargo.toml']}\nworkspace = "../r"`,
        '/w/r/Cargo.toml': SHARED,
      },
    ],
    excluded: [/inherits `version`/, excluding('')],
    'excluded, but a member by name': ['a 2.0.0 2018', excluding('members = ["a"]')],
    broken: [/a\/Cargo.toml is not valid TOML \(line 2\)/, { '/w/a/Cargo.toml': '[package]\nname =' }],
    unreadable: ['too large', { '/w/a/Cargo.toml': { reason: 'too large' } }],
    'in a broken workspace': [/w\/Cargo.toml is not valid/, { ...app(), '/w/Cargo.toml': '[' }],
    'with a broken configuration': [/config.toml is not valid/, { ...app(), ...config('[') }],
    'of a later edition': [/edition that is not known/, app('', 2099)],
  };
  table(
    'the root',
    (name) => root(ROOTS[name][1]),
    Object.entries(ROOTS).map(([name, [expected]]) => [name, expected]),
  );

  table('the configured target', (_, texts) => ask({ ...app(), ...texts }, ({ config }) => config.target?.name), [
    ['in the home', 'x', { '/h/config.toml': 'build.target = "x"' }],
    ['the nearest', 'y', { '/h/config.toml': 'build.target = "x"', ...config('build.target = ["y", "z"]') }],
    ['the old name wins', 'x', { '/w/.cargo/config': 'build.target = "x"', ...config('build.target = "y"') }],
    ['a circle of files', 'x', config('include = ["config.toml"]\nbuild.target = "x"')],
  ]);

  const SOURCES = {
    ...app(),
    ...emptyFiles('/w/a/src/main.rs /w/a/src/bin/x/main.rs /w/a/tests/t.rs /w/a/tests/u.rs /w/a/build.rs'),
  };
  const crates = (path) =>
    ask(SOURCES, (project, settle) => settle(() => project.cratesFor(`/w/a/${path}`)))
      .map(({ kind, name }) => `${kind}:${name}`)
      .join(' ');
  table('the crates for a file', crates, [
    ['src/part.rs', 'lib:a bin:a build:build_script_build bin:x'],
    ['src/main.rs', /^bin:a lib:a/],
    ['src/bin/x/part.rs', /^bin:x lib:a/],
    ['tests/u.rs', /^test:u test:t /],
    ['build.rs', /^build:/],
  ]);

  const [B, C] = [library('/w/b', 'b'), library('/w/c', 'c')];
  const BY_TARGET = {
    ...B,
    ...C,
    ...app(`[target.'cfg(unix)'.dependencies]\nx = { path = "../b", package = "b" }
    [target.'cfg(windows)'.dependencies]\nx = { path = "../c", package = "c" }`),
  };
  const V = {
    ...library(`${CACHE}/v-1.0.0`, 'v'),
    ...library(`${CACHE}/v-1.5.0`, 'v@1.5.0'),
    ...library(`${CACHE}/v-2.0.0`, 'v@2.0.0'),
  };
  const LOCKED = lock('version = 3', ['a 1.0.0', 'v'], ['v 1.0.0']);
  const GIT = {
    ...uses('g = { git = "https://example.invalid/r.git", branch = "master" }'),
    ...library('/h/git/checkouts/r-0a/abc1234/x/y', 'g'),
  };
  cases('dependencies', [
    ['undeclared', undefined, app(), 'b'],
    ['its own library', '/w/a', app(), 'a', { kind: 'test' }],
    ['not its own library, from the build script', undefined, app(), 'a', { kind: 'build' }],
    [
      'not by the package name, if the library has another',
      undefined,
      { ...uses('b.path = "../b"'), ...library('/w/b', 'b', '[lib]\nname = "z"') },
      'b',
    ],
    ['not a package with no library', undefined, { ...uses('b.path = "../b"'), '/w/b/Cargo.toml': manifest('b') }, 'b'],
    ['dev, as a fallback', '/w/b', { ...B, ...app('[dev_dependencies]\nb.path = "../b"') }, 'b'],
    ['not a build dependency', undefined, { ...B, ...app('[build-dependencies]\nb.path = "../b"') }, 'b'],
    ['optional and off', '/w/b', { ...B, ...uses('b = { path = "../b", optional = true }') }, 'b'],
    ['for this target', '/w/c', BY_TARGET, 'x', { target: 'x86_64-pc-windows-gnu' }],
    ['for an unknown target', /one of several packages/, BY_TARGET, 'x', { target: 'none' }],
    ['for another target only', '/w/b', { ...B, ...app('[target.avr-none.dependencies]\nb.path = "../b"') }, 'b'],
    ['a path that is not there', /`b` cannot be read: \/w\/b\/Cargo.toml is not on disk/, uses('b.path = "../b"'), 'b'],
    ['malformed', /no version, path or repository/, uses('b = 5'), 'b'],
    ['no lock', /^1: .* there is no Cargo.lock/, { ...V, ...uses('v = "1"') }, 'v'],
    ['locked', `${CACHE}/v-1.0.0`, { ...V, ...uses('v = "1"'), ...LOCKED }, 'v'],
    ['locked, but not downloaded', /^1.0.0: .* not on disk/, { ...uses('v = "1"'), ...LOCKED }, 'v'],
    ['a stale lock', /^1.5: .* no version of it that fits/, { ...V, ...uses('v = "1.5"'), ...LOCKED }, 'v'],
    [
      "not another registry's",
      /not on disk/,
      { ...uses('v = "1"'), ...LOCKED, ...library('/h/registry/src/example.invalid-0a/v-1.0.0', 'v') },
      'v',
    ],
    [
      'another registry',
      '/h/registry/src/example.invalid-0a/v-1.0.0',
      {
        ...V,
        ...uses('v = { version = "1", registry = "own" }'),
        ...config('registries.own.index = "sparse+https://example.invalid/i/"'),
        ...lock('version = 4', ['a 1.0.0', 'v'], ['v 1.0.0 sparse+https://example.invalid/i/']),
        ...library('/h/registry/src/example.invalid-0a/v-1.0.0', 'v'),
      },
      'v',
    ],
    [
      'the first format',
      `${CACHE}/v-1.5.0`,
      { ...V, ...uses('v = ">=1"'), ...lock('', ['a 1.0.0', `v 1.5.0 (${CRATES_IO})`], ['v 1.5.0'], ['v 2.0.0']) },
      'v',
    ],
    [
      'a branch in an old format',
      '/h/git/checkouts/r-0a/abc1234/x/y',
      { ...GIT, ...lock('', ['g 1.0.0 git+https://example.invalid/r#abc1234ff']) },
      'g',
    ],
    [
      'twice in its repository',
      /version 1.0.0 twice/,
      {
        ...GIT,
        ...library('/h/git/checkouts/r-0a/abc1234/x/z', 'g'),
        ...lock('', ['g 1.0.0 git+https://example.invalid/r#abc1234ff']),
      },
      'g',
    ],
    ['another revision', /not on disk/, { ...GIT, ...lock('', ['g 1.0.0 git+https://example.invalid/r#def']) }, 'g'],
    [
      'another branch',
      /no version of it/,
      { ...GIT, ...lock('version = 3', ['g 1.0.0 git+https://example.invalid/r?branch=b#abc1234ff']) },
      'g',
    ],
    [
      'a vendored repository',
      '/w/vendor/g',
      {
        ...GIT,
        ...vendored('/w/vendor/g', 'g'),
        ...config(
          `${VENDORING}[source.r]\ngit = "https://example.invalid/r"\nbranch = "master"\nreplace-with = "here"`,
        ),
      },
      'g',
    ],
    [
      'a circle of sources',
      /no Cargo.lock/,
      { ...uses('v = "1"'), ...config('source.crates-io.replace-with = "x"\nsource.x.replace-with = "crates-io"') },
      'v',
    ],
    [
      'replaced',
      /`\[replace\]` overrides it/,
      { ...V, ...LOCKED, ...uses('v = "1"\n[replace]\n"v:1.0.0".path = "../b"') },
      'v',
    ],
    [
      'overridden by a path',
      /`paths`/,
      { ...V, ...LOCKED, ...uses('v = "1"'), ...config('paths = ["o"]'), ...library('/w/o', 'v') },
      'v',
    ],
    [
      "a vendored package, without its user's patches",
      /no Cargo.lock/,
      {
        ...vendored('/w/a', 'a', '[dependencies]\nb = "1"'),
        ...B,
        '/w/Cargo.toml': '[workspace]\n[patch.crates-io]\nb.path = "b"',
      },
      'b',
    ],
  ]);

  const F = library(`${CACHE}/v-1.0.0`, 'v', '[features]\ndefault = ["d"]\nd = ["default"]\nf = []');
  const absentUser = (...edges) => ({
    ...F,
    ...uses('v = "1"\nu = "1"'),
    ...lock('version = 4', ['a 1.0.0', 'u', 'v'], ['u 1.0.0', ...edges], ['v 1.0.0']),
  });
  const withF = (table, more = '') => ({
    ...F,
    ...LOCKED,
    ...uses(`v = "1"\n[${table}]\nv = { version = "1", features = ["f"] }\n${more}`),
  });
  const script = (text) => ({ ...app('[features]\nf = []'), '/w/a/build.rs': text });
  const flags = (text) => ({ ...app(), ...config(`build.rustflags = "${text}"`) });
  cases('options', [
    ['extra features', true, app('[features]\ndefault = ["f"]\nf = []\ng = []'), '#feature=f', { extra: ['g'] }],
    ['a feature that is not declared', false, app(), '#feature=f', { features: ['f'] }],
    ['an absent dependent', 'maybe', absentUser('v'), 'v#feature=f'],
    ['an absent dependent, and a feature that is on', true, absentUser('v'), 'v#feature=d'],
    ['an absent dependent, and no such feature', false, absentUser('v'), 'v#feature=z'],
    ['an absent package that is no dependent', false, absentUser(), 'v#feature=f'],
    ['a request that the lock has not seen', 'maybe', absentUser(), 'v#feature=f', { extra: ['u/v'] }],
    [
      'the root, with absent dev-dependencies',
      false,
      app('[dev-dependencies]\nu = "1"\n[features]\nf = []', 2018),
      '#feature=f',
    ],
    [
      'asked for on an unknown target',
      'maybe',
      withF("target.'cfg(unix)'.dependencies"),
      'v#feature=f',
      { target: 'none' },
    ],
    ['asked for by tests, in a build', false, withF('dev-dependencies'), 'v#feature=f'],
    ['asked for by tests, in an example', true, withF('dev-dependencies'), 'v#feature=f', { built: 'example' }],
    [
      'a dependency that is off',
      'maybe',
      { ...F, ...LOCKED, ...uses('v = { version = "1", optional = true }') },
      'v#feature=f',
    ],
    [
      'a circle of packages',
      true,
      {
        ...uses('b.path = "../b"'),
        ...library('/w/b', 'b', '[dependencies]\na.path = "../a"\n[features]\ndefault = ["a/x"]'),
      },
      'b#feature=default',
    ],
    ['any name, with a build script', 'maybe', script(''), '#custom'],
    ['a well-known name, with a build script', false, script(''), '#miri'],
    ['a feature, with a build script', false, script('"cargo:rustc-cfg=custom"'), '#feature=f'],
    ['a feature that the script names', 'maybe', script('"cargo:rustc-cfg=feature=\\"f\\""'), '#feature=f'],
    ['a feature other than the script names', false, script('"cargo:rustc-cfg=feature=\\"g\\""'), '#feature=f'],
    ['a feature that the script formats', 'maybe', script('"cargo:rustc-cfg=feature=\\"{}\\""'), '#feature=f'],
    ['a target feature', true, app(), '#target_feature=sse2'],
    ['a target feature, with a processor chosen', 'maybe', flags('-C target-cpu=native'), '#target_feature=avx'],
    ['a target feature of a level', true, flags('-C target-cpu=x86-64-v2'), '#target_feature=sse4.2'],
    ['a target feature above a level', false, flags('-C target-cpu=x86-64-v2'), '#target_feature=avx'],
    [
      'a target feature that another implies',
      true,
      flags('-Ctarget-feature=+avx2,+crt-static'),
      '#target_feature=sse3',
    ],
    ['assertions, optimised by a flag', 'maybe', flags('-Copt-level=3'), '#debug_assertions'],
    [
      'flags for what may be the target',
      'maybe',
      { ...app(), ...config('target.x.rustflags = "--cfg one"') },
      '#one',
      { target: 'none' },
    ],
    ['a target that aborts', true, app(), '#panic=abort', { target: 'thumbv6m-none-eabi' }],
    ['a test', true, app(), '#test', { built: 'test' }],
    ['the build script runs on the host', true, app(), '#unix', { target: 'avr-none', host: LINUX, built: 'build' }],
  ]);

  it('reads no manifest that cannot matter', () => {
    const { files, settle, read } = lazily(memoryFiles({ ...absentUser(), ...library(`${CACHE}/u-1.0.0`, 'u') }));
    const project = settle(() => Project.around(files, '/w/a/src/lib.rs', '/h'));
    const graph = project.graph(targetNamed(LINUX), undefined);
    settle(() => graph.option(project.root, 'feature=f'));
    assert.ok(!read.text.has('/w/a/Cargo.lock'));
    const find = (graph) => settle(() => graph.dependency(project.root, project.root.library, 'v'));
    assert.equal(
      settle(() => graph.option(find(graph), 'feature=d')),
      true,
    );
    assert.deepEqual(
      [...read.text].filter((path) => path.startsWith(CACHE)),
      [`${CACHE}/v-1.0.0/Cargo.toml`],
    );
    assert.equal(find(graph), find(project.graph(undefined, [])));
  });

  it('answers whatever value any key has', () => {
    const texts = {
      ...absentUser('v'),
      ...vendored('/w/vendor/u', 'u', '[dependencies]\nv = "1"'),
      ...vendored('/w/vendor/v', 'v', '[features]\nf = []'),
      ...library('/w/b', 'b', '[lib]\nname = "b"\npath = "x.rs"\nproc-macro = true'),
      ...app(`build = "b.rs"\nworkspace = ".."\n[[bin]]\nname = "x"\npath = "x.rs"\n[features]\ndefault = ["v/f"]
        [dependencies]\nv = { version = "1", optional = true }\nu = "1"\n[target.'cfg(unix)'.dependencies]\nb.workspace = true`),
      '/w/Cargo.toml': `[workspace]\nresolver = "2"\nexclude = ["x"]\ndependencies.b.path = "b"
        [patch.crates-io]\nb.git = "x"\n[profile.dev.package."*"]\ndebug-assertions = false`,
      ...config(`include = ["x"]\npaths = ["x"]\nbuild.target = "x"\ntarget.x.rustflags = ["-O"]\n${VENDORING}`),
    };
    const placesIn = (value, keys) =>
      typeof value === 'object'
        ? Object.entries(value).flatMap(([key, inner]) => [[...keys, key], ...placesIn(inner, [...keys, key])])
        : [];
    const places = Object.keys(texts)
      .filter((path) => /toml$|lock$/.test(path))
      .flatMap((path) => placesIn(parse(texts[path]), [path]));
    const values = [
      5,
      true,
      '',
      '%?(',
      '..',
      'constructor',
      [],
      [5, []],
      [{}],
      {},
      { workspace: true },
      { reason: 5 },
      new Date(0),
    ];
    const holds = ([path, ...keys], value) => {
      const parsed = parse(texts[path]);
      keys.slice(0, -1).reduce((inner, key) => inner[key], parsed)[keys.at(-1)] = value;
      const answers = ask({ ...texts, [path]: stringify(parsed) }, (project, settle) => {
        const graph = project.graph(targetNamed(LINUX), undefined);
        const found = ['b', 'u', 'v'].map((name) =>
          settle(() => graph.dependency(project.root, { kind: 'lib' }, name)),
        );
        const packages = [project.root, ...found.filter((each) => each?.folder)];
        assert.ok(settle(() => project.cratesFor('/w/a/src/lib.rs')).length > 0);
        return packages.flatMap((each) =>
          ['feature=f', 'debug_assertions', 'x'].map((key) => settle(() => graph.option(each, key))),
        );
      });
      assert.ok(
        typeof answers === 'string' || answers.every((truth) => [true, false, 'maybe'].includes(truth)),
        `${path} ${keys}`,
      );
    };
    for (const place of places) for (const value of values) holds(place, value);
  });
});
