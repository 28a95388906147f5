// The idioms for a project's own dependencies, built and run against Debian's packages of them.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cargo } from '../harness/cargo';
import { askFile, loadCore } from '../harness/core';
import { completionsAt, inserted } from '../harness/idiom-routes';
import { readIdiomSources } from '../harness/idiom-sources';
import { withProject } from '../harness/marked-project';
import { unmark } from '../harness/marks';
import { useRegistry, writeFiles } from '../harness/surveys/crate-project';
import { crateFolders, packagedRegistry } from '../harness/surveys/registry';
import { inScratchFolder } from '../harness/toolchain';

before(loadCore);

const SOURCES = readIdiomSources().filter(({ idiom }) => idiom.library);
const NAMES = [...new Set(SOURCES.map(({ idiom }) => idiom.library.name))];
const PLAIN = Object.fromEntries(NAMES.map((name) => [name, '*']));

/** Locks a project with these dependencies. `ask` writes its root and answers about it, and `test` runs one. */
function inProject(dependencies, work, edition = '2021') {
  const registry = packagedRegistry(NAMES);
  crateFolders(registry, [...NAMES, 'arrayvec-0.5']);
  return inScratchFolder(async (folder) => {
    const write = (text) => writeFiles(folder, { 'src/lib.rs': text });
    const runCargo = (...args) => cargo(args, folder, join(folder, 'home'), { RUSTFLAGS: '--cap-lints allow' });
    useRegistry(folder, registry);
    writeFiles(folder, {
      'Cargo.toml': { package: { name: 'app', version: '1.0.0', edition }, dependencies },
      'src/support.rs': readFileSync('test/host/idiom-support.rs', 'utf8'),
    });
    write('');
    await runCargo('generate-lockfile');
    const ask = (marked, question) => {
      const { text, selections } = unmark(marked);
      write(text);
      return askFile(join(folder, 'src/lib.rs'), (analysis) => question(analysis, selections));
    };
    const offered = (marked) =>
      ask(marked, (analysis, [{ start }]) => completionsAt(analysis, start).filter(({ idiom }) => idiom.library));
    const test = (modules) => {
      write(`#[macro_use] mod support;\n${modules.map((text, index) => `mod m${index} {\n${text}\n}`).join('\n')}`);
      return runCargo('test', '--lib');
    };
    return work({ ask, offered, test });
  });
}

const ids = (completions) => [...new Set(completions.map(({ id }) => id))].sort();
/** Debian's itertools is older than `collect_array`. */
const USABLE = SOURCES.filter(({ idiom }) => idiom.id !== 'collect-array-itertools');
const USABLE_IDS = USABLE.map(({ idiom }) => idiom.id).sort();

describe('idioms for dependencies', () => {
  it('pass their behaviour tests', () =>
    inProject(PLAIN, async ({ ask, test }) => {
      const modules = [];
      for (const { idiom, test: checks } of USABLE) {
        const isItem = idiom.kind === 'item';
        const text = await ask(isItem ? '$0' : 'fn f() { «input» }', (...at) => inserted(...at, idiom.id));
        const body = checks
          .replaceAll('SNIPPET', () => text.slice('fn f() { '.length, -2).replace(/^let _result = (.*);$/s, '$1'))
          .replace(/\$\d/g, 'u8');
        modules.push(`use crate::support::*;\n${isItem ? text : ''}\n#[test] fn behaves() {\n${body}\n}`);
      }
      assert.match(await test(modules), new RegExp(`ok. ${USABLE.length} passed`));
    }));

  const RENAMED = Object.fromEntries(
    NAMES.map((name, index) => [`lib-${index}`, { package: name, version: name === 'arrayvec' ? '0.5' : '*' }]),
  );
  for (const [name, dependencies, edition, big] of [
    ['under their own names', PLAIN, '2021', 'num_bigint'],
    ['renamed, with arrayvec 0.5, in edition 2018', RENAMED, '2018', `lib_${NAMES.indexOf('num-bigint')}`],
  ]) {
    it(`compile when typed and after a dot, ${name}`, () =>
      inProject(
        dependencies,
        async ({ offered, test }) => {
          const typed = await offered('fn f() { $0; }');
          const postfix = [];
          for (const use of ['r: &[u16]) { r', 'r: u32) { r', 'r: &str) { r.chars()', `r: ${big}::BigUint) { r`])
            postfix.push(...(await offered(`fn f(${use}.$0; }`)));
          assert.deepEqual([ids(typed), ids(postfix)], [USABLE_IDS, USABLE_IDS]);
          await test([...typed, ...postfix].filter(({ warning }) => !warning).map(({ after }) => after));
        },
        edition,
      ));
  }

  it('are offered only where every build has the dependency', () =>
    inProject({ bytemuck: '*', arrayvec: { version: '*', optional: true } }, async ({ ask, offered }) => {
      assert.deepEqual(ids(await offered('fn f() { $0; }')), ['as-chunks-bytemuck']);
      assert.ok(ids(await offered('#[cfg(feature = "arrayvec")] fn f() { $0; }')).includes('collect-array-arrayvec'));
      assert.match(await ask('$0', (...at) => inserted(...at, 'factorial-bigint')), /^refused: .*`num-bigint`/);
    }));

  it('go by the requirement where nothing is locked or on disk', async () => {
    const files = {
      'Cargo.toml':
        '[package]\nname = "app"\nversion = "1.0.0"\nedition = "2021"\n[dependencies]\narrayvec = "0.5"\nitertools = "0.14"',
      'src/lib.rs': 'fn f() { (0..3).«» }',
    };
    const all = await withProject(files, ({ marks: [{ place }] }) =>
      askFile(place[0], (analysis) => completionsAt(analysis, place[1])),
    );
    const code = all.map(({ after }) => after).join('\n');
    assert.match(code, /ArrayVec<\[_; 3\]>/);
    assert.match(code, /Itertools::collect_array::<3>\(0\.\.3\)/);
  });
});
