// What build scripts wrote, and Cargo's variables. Each value is compared with what the program prints.
import assert from 'node:assert/strict';
import files, { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Workspace } from '../../src/core/eval';
import { codeActions } from '../../src/core/features/code-actions';
import { hoverAt } from '../../src/core/features/hover/hover';
import { evaluateFound } from '../../src/core/features/selection/evaluate';
import { rangeTarget } from '../../src/core/features/selection/target';
import { localFiles } from '../../src/core/project/node-disk';
import { hostTarget } from '../../src/core/project/targets';
import { untilRead } from '../../src/core/query';
import { cargo } from '../harness/cargo';
import { askFile, loadCore } from '../harness/core';
import { manifest, vendored, VENDORING } from '../harness/manifests';
import { withProject } from '../harness/marked-project';
import { corePath } from '../harness/project-files';

before(loadCore);

const HOST = hostTarget(process.platform, process.arch);

/** A build script, in which `out` writes a file, `read` reads one and `var` reads a variable. */
const script = (body) => `#![allow(warnings)]
  fn var(name: &str) -> String { std::env::var(name).unwrap_or_default() }
  fn out(name: &str, text: &str) { std::fs::write(format!("{}/{name}", var("OUT_DIR")), text).unwrap() }
  fn read(name: &str) -> String { std::fs::read_to_string(name).unwrap() }
  fn main() { ${body} }`;

const printing = (items, ...values) =>
  `#![allow(warnings)]\n${items}\nfn main() { ${values.map((value) => `println!("{:?}", «${value}»);`).join('\n')} }`;

const INCLUDE = 'include!(concat!(env!("OUT_DIR"), "/n.rs"));';
const writesN = (value) => `out("n.rs", &format!("pub const N: u32 = {};", ${value}));`;
const ONLY_SCRIPT = 'println!("cargo:rerun-if-changed=build.rs");';
const app = (body, more = {}) => ({
  'Cargo.toml': manifest('my-app'),
  'build.rs': script(body),
  'src/main.rs': printing(INCLUDE, 'N'),
  ...more,
});

/** One workspace answers throughout, over a disk that makes it wait for every file. */
function inProject(texts, work) {
  return withProject(texts, async ({ folder, marks, write }) => {
    const [home, unsaved, touched, environment] = [join(folder, '.home'), new Map(), [], {}];
    const { disk } = localFiles({ files, platform: process.platform, env: {} });
    const slow = {
      status: async (path) => (touched.push(path), disk.status(path)),
      read: async (path) => disk.read(path),
      list: async (path) => disk.list(path),
      unsaved: (path) => unsaved.get(path.slice(corePath(folder).length + 1)),
    };
    const workspace = new Workspace(slow, corePath(home), environment);
    const results = async (choices) => {
      await workspace.store.refresh(() => true);
      const resultAt = ({ place: [path, start, end] }) =>
        evaluateFound(rangeTarget(workspace.open(corePath(path), { host: HOST, ...choices }), { start, end }), '', 1e6);
      return untilRead(() => marks.map(resultAt));
    };
    const ask = async (choices) => (await results(choices)).map((each) => each.text ?? each.message).join('\n');
    const run = (line, env) => cargo(line.split(' '), folder, home, env);
    const agrees = async (line = 'run', choices = {}, env = {}) => {
      const printed = await run(line, env);
      assert.equal(await ask(choices), printed.trim());
    };
    const refuses = async (pattern, choices) => {
      for (const { kind, message } of await results(choices)) assert.match(`${kind}: ${message}`, pattern);
    };
    await work({ folder, write, unsaved, touched, environment, results, ask, run, agrees, refuses });
  });
}

const NOT_BUILT = /^unknown: .*has not run for this target and these features: build/;
const changed = (name) => new RegExp(`^unknown: .*\`${name}\` has changed since it ran: save, and build`);

describe('the last build', () => {
  it('gives generated files, options and variables, and says so', () =>
    inProject(
      app(
        `out("n.rs", "pub const N: u32 = 7; include!(\\"more.rs\\"); pub mod m { pub const M: u8 = 2; }");
        out("more.rs", "pub const MORE: i8 = -3;");
        out("items.rs", "macro_rules! four { () => { 4u8 } } mod far { impl crate::S { pub const K: u8 = 5; } } type W = u16;");
        out("value.rs", "[1u8, include!(\\"part.rs\\")]");
        out("part.rs", "40 + 2");
        out("text.txt", "é\\r\\n");
        out("named.rs", "pub const NAMED: u8 = 9;");
        println!("cargo:rustc-cfg=fast");
        println!("cargo::rustc-cfg=chip=\\"a b\\"");
        println!("cargo:rustc-env=SIZE=4=k");
        println!("cargo::rustc-env=CARGO_PKG_NAME=other");
        println!("cargo::rustc-env=FILE={}/named.rs", var("OUT_DIR"));`,
        {
          'src/main.rs': printing(
            `macro_rules! generated { ($name:literal) => { concat!(env!("OUT_DIR"), concat!("/", $name)) } }
            struct S; include!(generated!("items.rs"));
            ${INCLUDE} mod named { include! { env!("FILE") } }
            #[cfg(fast)] const F: u8 = 1; #[cfg(not(fast))] const F: u8 = 2;
            const fn steps() -> u8 { let mut n = 1; #[cfg(slow)] { n += 1; } n }`,
            ...[
              'N',
              'MORE',
              'm::M',
              'named::NAMED',
              'four!()',
              'S::K',
              'W::MAX',
              'F',
              'steps()',
              'cfg!(chip = "a b")',
              'cfg!(chip = "a")',
            ],
            ...['include!(generated!("value.rs"))', 'include_str!(generated!("text.txt"))'],
            ...['include_bytes!(generated!("text.txt"))', 'env!("SIZE")', 'option_env!("SIZE")'],
            'env!("CARGO_PKG_NAME")',
          ),
        },
      ),
      async ({ results, agrees, refuses }) => {
        await refuses(/^unknown: .*(has not run for this target|`four!`|`S::K`)/);
        await agrees();
        for (const { text, isConfigured } of await results()) assert.equal(isConfigured, 'last-build', text);
      },
    ));

  it('is named in the hover, and its value is not offered as an edit', () =>
    withProject(
      app(writesN('7'), { 'src/main.rs': printing(INCLUDE, 'N + 1', '7u32 + 1') }),
      async ({ folder, marks }) => {
        await cargo(['check'], folder, join(folder, '.home'));
        const seen = [];
        for (const [path, start, end] of marks.map(({ place }) => place))
          seen.push(
            await askFile(path, (analysis) => [
              JSON.stringify(hoverAt(analysis, end - 3)).includes('last build'),
              codeActions(analysis, { start, end }).some(({ title }) => /^Replace with/i.test(title)),
            ]),
          );
        assert.deepEqual(seen, [
          [true, false],
          [false, true],
        ]);
      },
    ));

  it('is asked for in the hover of a constant that lacks it', () =>
    withProject(
      app(writesN('7')),
      async ({
        marks: [
          {
            place: [path, start],
          },
        ],
      }) => {
        const { hover } = await askFile(path, (analysis) => hoverAt(analysis, start));
        assert.match(
          hover.notes.join(),
          /^No value, since the build script of `my-app` .* build with `cargo check`\.$/,
        );
      },
    ));

  it('is out of date once a script that hands it a variable is, and until both have run', () =>
    inProject(
      app(writesN('var("DEP_HAL_RAM")') + ONLY_SCRIPT, {
        'Cargo.toml': manifest('my-app', '[workspace]\n[dependencies]\nhal.path = "hal"'),
        'hal/Cargo.toml': manifest('hal', 'links = "hal"'),
        'hal/build.rs': script('println!("cargo:ram={}\\ncargo:rerun-if-changed=n.txt", read("n.txt"));'),
        'hal/src/lib.rs': '',
        'hal/n.txt': '4',
      }),
      async ({ agrees, refuses, run, write }) => {
        await agrees();
        write({ 'hal/n.txt': '5' });
        await refuses(/that of `hal` has changed since it ran: save, and build with `cargo check -p my-app`/);
        await run('check -p hal');
        await refuses(/that of `hal` has changed/);
        await agrees();
      },
    ));

  it('follows a variable that the script was compiled with', () =>
    inProject(
      app(writesN('env!("BUF")') + ONLY_SCRIPT, { '.cargo/config.toml': '[env]\nBUF = "8"' }),
      async ({ agrees, refuses, write }) => {
        await agrees();
        write({ '.cargo/config.toml': '[env]\nBUF = "9"' });
        await refuses(changed('BUF'));
        await agrees();
      },
    ));

  it('outlasts what the script writes into its package, but not a file outside once Cargo would run it again', () => {
    const body = `std::thread::sleep(std::time::Duration::from_millis(30)); std::fs::write("a.h", "").unwrap();`;
    const own = Object.entries(app(writesN('read("../n.txt")') + body)).map(([name, text]) => [`app/${name}`, text]);
    const texts = { ...Object.fromEntries(own), 'Cargo.toml': '[workspace]\nmembers = ["app"]', 'n.txt': '1' };
    return inProject(texts, async ({ agrees, refuses, write }) => {
      await agrees();
      write({ 'n.txt': '2', 'app/src/unused.rs': '' });
      await refuses(changed('n.txt'));
      await agrees();
    });
  });

  it('is not read for a value that does not need it', () =>
    inProject(
      app('println!("cargo:rustc-cfg=fast");', {
        'src/main.rs': printing('const A: u8 = 4;', 'A << 1', 'cfg!(feature = "f")', 'env!("CARGO_PKG_NAME")'),
      }),
      async ({ agrees, touched }) => {
        await agrees();
        assert.deepEqual(
          touched.filter((path) => path.includes('/target')),
          [],
        );
      },
    ));

  it('may hide what a glob brings', () =>
    inProject(
      app('out("n.rs", "const OTHER: u8 = 0;");', {
        'src/main.rs': printing(`mod usual { pub const N: u8 = 1; } use usual::*; ${INCLUDE}`, 'N'),
      }),
      async ({ agrees, results }) => {
        await agrees();
        assert.equal((await results())[0].isConfigured, 'last-build');
      },
    ));

  const INPUTS = {
    'the script': { 'build.rs': (text) => text.replace('100', '200') },
    'a module of the script': { 'part.rs': (text) => text.replace('1', '2') },
    'a helper': { 'helper/src/lib.rs': (text) => text.replace('1', '2') },
    'a declared file': { 'size.txt': () => '12' },
    'a file in a declared folder': { 'data/deep/more.txt': () => '12' },
  };
  for (const [title, change] of Object.entries(INPUTS))
    it(`is out of date after a change to ${title}, saved or not`, () => {
      const [[name, edit]] = Object.entries(change);
      const texts = app('', {
        'Cargo.toml': manifest('my-app', '[build-dependencies]\nhelper.path = "helper"'),
        'build.rs': `${script(
          `println!("cargo:rerun-if-changed=size.txt\\ncargo::rerun-if-changed=data\\ncargo:rerun-if-changed=data/absent");
          ${writesN('100 + part::P + helper::H + read("size.txt").len() + read("data/deep/more.txt").len()')}`,
        )} mod part;`,
        'part.rs': 'pub const P: usize = 1;',
        'helper/Cargo.toml': manifest('helper'),
        'helper/src/lib.rs': 'pub const H: usize = 1; #[cfg(test)] mod tests;',
        'helper/src/tests.rs': '',
        'size.txt': '1',
        'data/deep/more.txt': '1',
      });
      return inProject(texts, async ({ write, unsaved, ask, agrees, refuses }) => {
        await agrees();
        const first = await ask();
        write({ 'notes.txt': '', 'helper/src/tests.rs': '' });
        assert.equal(await ask(), first);
        unsaved.set(name, edit(texts[name]));
        await refuses(changed(name.split('/').at(-1)));
        unsaved.clear();
        assert.equal(await ask(), first);
        write({ [name]: edit(texts[name]) });
        await refuses(changed(name.split('/').at(-1)));
        await agrees();
        assert.notEqual(await ask(), first);
      });
    });

  it('is out of date once a declared file has gone', () =>
    inProject(
      app(`println!("cargo:rerun-if-changed=a/flag"); ${writesN('std::fs::exists("a/flag").unwrap() as u8')}`, {
        'a/flag': '',
      }),
      async ({ folder, agrees, refuses }) => {
        await agrees();
        rmSync(join(folder, 'a'), { recursive: true });
        await refuses(changed('flag'));
        await agrees();
      },
    ));

  it('without declared inputs, outlasts edits to the Rust files that the script does not name', () =>
    inProject(
      app(writesN('read("memory.x").len() + read("src/read.rs").len()'), {
        'memory.x': '',
        'src/read.rs': '',
        'src/other.rs': '',
        '.gitignore': '/logs/\n',
      }),
      async ({ write, unsaved, ask, agrees, refuses }) => {
        await agrees();
        write({ 'src/other.rs': 'fn f() {}', 'src/.other.rs.swp': '', 'logs/today': '' });
        unsaved.set('src/other.rs', '');
        assert.equal(await ask(), '0');
        for (const name of ['memory.x', 'src/read.rs']) {
          write({ [name]: '//' });
          await refuses(changed(name.split('/').at(-1)));
          await agrees();
        }
      },
    ));

  it('is not known after a run that failed', () =>
    inProject(
      app(
        `println!("cargo:rerun-if-env-changed=BREAK"); ${writesN('var("BREAK").len()')} assert_eq!(var("BREAK"), "");`,
      ),
      async ({ run, agrees, refuses }) => {
        await agrees();
        await assert.rejects(run('check', { BREAK: 'yes' }));
        await refuses(/failed in its last run/);
        await agrees();
      },
    ));

  it('is that of the features, the flags and the profile', () =>
    inProject(
      app(
        ONLY_SCRIPT +
          writesN('var("CARGO_FEATURE_BIG").len() + 2 * var("CARGO_CFG_K").len() + 10 * var("PROFILE").len()'),
        { 'Cargo.toml': manifest('my-app', '[features]\ndefault = ["big"]\nbig = []') },
      ),
      async ({ write, run, ask, agrees, refuses }) => {
        await run('check --release');
        await run('check', { RUSTFLAGS: '--cfg k="x"' });
        await agrees('run --no-default-features', { features: [] });
        await refuses(NOT_BUILT);
        await agrees();
        assert.equal(await ask({ features: [] }), '50');
        write({ '.cargo/config.toml': `build.rustflags = ['--cfg', 'k="x"']` });
        assert.equal(await ask(), '53');
        await agrees();
      },
    ));

  it('is that of the target', () =>
    inProject(
      app(ONLY_SCRIPT + writesN('var("CARGO_CFG_TARGET_POINTER_WIDTH")')),
      async ({ run, ask, agrees, refuses }) => {
        const target = 'msp430-none-elf';
        await agrees(`run --target ${HOST}`);
        await refuses(NOT_BUILT, { target });
        // The script runs, though there is no `core` to compile the program with.
        await assert.rejects(run(`check --target ${target}`), /can't find crate/);
        assert.equal(await ask({ target }), '16');
        await agrees();
      },
    ));

  it('is that of the version', () =>
    inProject(app(ONLY_SCRIPT + writesN('var("CARGO_PKG_VERSION_MAJOR")')), async ({ write, agrees, refuses }) => {
      await agrees();
      write({ 'Cargo.toml': manifest('my-app@2.0.0') });
      await refuses(changed('Cargo.toml'));
      await agrees();
      // This one compiles the program again, and does not run the script.
      write({ 'Cargo.toml': manifest('my-app@2.0.0', '[lints.rust]\nunused = "allow"') });
      await agrees();
    }));

  it('follows `[env]`', () =>
    inProject(
      app(`println!("cargo:rerun-if-env-changed=BUFFERS"); ${writesN('var("BUFFERS").len()')}`),
      async ({ write, agrees, refuses }) => {
        await agrees();
        for (const config of ['env.BUFFERS = "1"', 'env.BUFFERS = "12"', '']) {
          write({ '.cargo/config.toml': config });
          await refuses(changed('BUFFERS'));
          await agrees();
        }
      },
    ));

  it('answers only what all builds agree on', () =>
    inProject(
      app(
        `${ONLY_SCRIPT} ${writesN('1')} out("k.rs", &var("K")); println!("cargo:rustc-cfg=both\\ncargo:rustc-cfg=k{}", var("K"));`,
        {
          'src/main.rs': printing(
            INCLUDE,
            'N',
            'cfg!(both)',
            'cfg!(k1)',
            'include!(concat!(env!("OUT_DIR"), "/k.rs"))',
          ),
        },
      ),
      async ({ run, ask, agrees }) => {
        await agrees('run', {}, { K: '1' });
        await run('check --target-dir target/rust-analyzer', { K: '2' });
        assert.match(await ask(), /^1\ntrue\n.*disagree on `k\d`.*\n.*disagree on `k.rs`/);
      },
    ));

  const FOLDERS = {
    'target-dir': ['build.target-dir = "out/put"'],
    'build-dir': ['build.build-dir = "{workspace-root}/b"\nbuild.target-dir = "t"'],
    'the environment': ['build.target-dir = "t"', { CARGO_TARGET_DIR: 'e' }],
    "the host's tuple": ['build.target = "host-tuple"'],
  };
  for (const [title, [config, env]] of Object.entries(FOLDERS))
    it(`is found through ${title}`, () =>
      inProject(app(writesN('5'), { '.cargo/config.toml': config }), ({ environment, agrees }) => {
        Object.assign(environment, env);
        return agrees('run', {}, env);
      }));

  it('is read for dependencies, and tells two of one name apart', () => {
    const library = (folder, value) => ({
      [`${folder}/build.rs`]: script(`${writesN(value)} println!("cargo:rustc-cfg=wide");`),
      [`${folder}/src/lib.rs`]: `${INCLUDE} #[cfg(wide)] pub type Word = u64; #[cfg(not(wide))] pub type Word = u8;`,
    });
    const dependencies = 'old = { package = "v", version = "1" }\nv = "2"\nsys = { path = "../sys", features = ["f"] }';
    return inProject(
      {
        'Cargo.toml': '[workspace]\nmembers = ["app"]\nresolver = "2"',
        '.cargo/config.toml': VENDORING,
        'app/Cargo.toml': manifest('app', `[dependencies]\n${dependencies}`),
        'app/src/main.rs': printing('', 'old::N', 'v::N', 'sys::N', 'sys::Word::BITS'),
        'sys/Cargo.toml': manifest('sys', '[features]\nf = []'),
        ...library('sys', 3),
        ...{ ...vendored('vendor/v-1.0.0', 'v'), ...library('vendor/v-1.0.0', 1) },
        ...{ ...vendored('vendor/v', 'v@2.0.0'), ...library('vendor/v', 2) },
      },
      async ({ agrees, refuses }) => {
        await refuses(NOT_BUILT);
        await agrees();
      },
    );
  });

  const FEATURE = 'println!("cargo:rustc-cfg=feature=\\"wide\\"");';
  const helper = (folder, text) => ({ ...vendored(folder, 'helper'), [`${folder}/src/lib.rs`]: text });
  const uses = (line) => ({ 'Cargo.toml': manifest('my-app', `[build-dependencies]\n${line}`) });
  const SETTERS = {
    'a module': { 'build.rs': 'mod a { pub mod b; } fn main() { a::b::go() }', 'a/b.rs': `pub fn go() { ${FEATURE} }` },
    'an included file': { 'build.rs': 'include!("x/y.rs");', 'x/y.rs': `fn main() { ${FEATURE} }` },
    '`concat!`': { 'build.rs': script('println!(concat!("cargo:rustc-cfg=fea", "ture=\\"wide\\""));') },
    'a format': { 'build.rs': script('println!("cargo:rustc-cfg={}", r#"feature = "wide""#);') },
    'a local helper': {
      ...uses('helper.path = "helper"'),
      ...helper('helper', 'pub mod a;'),
      'helper/src/a.rs': `pub fn go() { ${FEATURE} }`,
      'build.rs': script('helper::a::go()'),
    },
    'a published helper': {
      ...uses('helper = "1"'),
      ...helper('vendor/helper', `pub fn go() { ${FEATURE} }`),
      '.cargo/config.toml': VENDORING,
      'build.rs': script('helper::go()'),
    },
    'a well-known name': { 'build.rs': script('println!("cargo:rustc-cfg=docsrs");') },
  };
  const ASKS = { 'src/main.rs': printing('', 'cfg!(any(feature = "wide", docsrs))', 'cfg!(any(feature = "w", miri))') };
  for (const [title, texts] of Object.entries(SETTERS))
    it(`decides an option that is set through ${title}`, () =>
      inProject(app('', { ...ASKS, ...texts }), async ({ ask, agrees }) => {
        assert.match(await ask(), /has not run.*\nfalse$/);
        await agrees();
      }));

  it('decides a feature that no string of the script spells', () =>
    inProject(
      app('println!("cargo:rustc-cfg={}", read("cfg.txt"));', { ...ASKS, 'cfg.txt': 'feature="wide"' }),
      ({ agrees }) => agrees(),
    ));

  it('passes over a layout that it does not recognise', () =>
    inProject(app(writesN('5')), async ({ folder, agrees, refuses }) => {
      await agrees();
      for (const path of files.readdirSync(folder, { recursive: true }).filter((name) => /run-.*\.json$/.test(name)))
        files.writeFileSync(join(folder, path), readFileSync(join(folder, path), 'utf8').replace('"deps"', '"needs"'));
      await refuses(NOT_BUILT);
    }));
});

describe('`env!`', () => {
  const PACKAGE =
    'NAME VERSION VERSION_MAJOR VERSION_MINOR VERSION_PATCH VERSION_PRE AUTHORS DESCRIPTION HOMEPAGE RUST_VERSION';
  const NAMES = [
    ...PACKAGE.split(' ').map((name) => `CARGO_PKG_${name}`),
    'CARGO_CRATE_NAME',
    'CARGO_BIN_NAME',
    'PLAIN',
    'FORCED',
  ];
  const texts = (...values) => ({
    'Cargo.toml': manifest(
      'my-app@1.20.3-rc.4+x',
      'authors.workspace = true\ndescription = "é"\nrust-version = "1.80"\n[workspace.package]\nauthors = ["A", "B"]',
    ),
    '.cargo/config.toml':
      '[env]\nPLAIN = "p"\nFORCED = { value = "f", force = true }\nCARGO_PKG_NAME = "no"\nDATA = { value = "d", relative = true }',
    'd/n.rs': '6u8',
    'src/main.rs': printing('', ...values),
  });

  it("gives Cargo's variables and `[env]`", () =>
    inProject(
      texts(
        ...NAMES.map((name) => `env!("${name}")`),
        'option_env!("PLAIN")',
        'concat!("v", env!("CARGO_PKG_VERSION", "none"))',
        'include!(concat!(env!("CARGO_MANIFEST_DIR"), "/d/n.rs"))',
        'include!(concat!(env!("DATA"), "/n.rs"))',
      ),
      ({ environment, agrees }) => agrees('run', {}, Object.assign(environment, { FORCED: 'x' })),
    ));

  it('leaves the rest to the environment', () =>
    inProject(
      texts('env!("PLAIN")', 'env!("HOME")', 'option_env!("UNSET")', 'option_env!("OUT_DIR")'),
      ({ environment, refuses }) => {
        environment.PLAIN = 'other';
        return refuses(/^unknown: the environment of the build decides/);
      },
    ));
});
