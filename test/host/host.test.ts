import assert from 'node:assert/strict';
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInHost } from '../harness/editor/host-run';
import { EXECUTABLE, inScratchFolder, run } from '../harness/toolchain';
import { REQUESTS, VARIANTS } from './idiom-variants';

const outputs = {};
const hosts = process.env.BITWRIGHT_HOSTS.split(',');

for (const host of hosts) {
  describe(`the ${host} extension host`, () => {
    it('passes the suite in test/editor', async () => {
      const { results, isWeb } = (outputs[host] = await runInHost(host, 'out/test/editor/index.js', REQUESTS));
      for (const { title, error } of results) console.log(`      ${error ? '✗' : '✓'} ${title}`);
      assert.deepEqual(
        results.filter(({ error }) => error),
        [],
      );
      assert.ok(results.length >= 48, `Only ${results.length} tests ran.`);
      assert.equal(isWeb, host === 'web');
    });
  });
}

describe('the idioms, as VS Code expands them', () => {
  const expanded = (index, around) => outputs[hosts[0]].expansions[index * 2 + Number(around)];
  const indented = (text) => text.replace(/^(?=.)/gm, '    ');

  /** A variant with its defaults as a whole file. */
  function standalone({ kind }, index) {
    const text = expanded(index, false);
    return kind === 'item'
      ? `${text}\n`
      : `fn example() {\n${indented(kind === 'statement' ? text : `let _ = ${text};`)}\n}\n`;
  }

  async function assertRuns(folder, command, ...args) {
    const { ok, stdout, stderr } = await run(command, args, { cwd: folder });
    assert.ok(
      ok,
      stdout
        .split('\n')
        .filter((line) => !line.endsWith('... ok'))
        .join('\n') + stderr,
    );
    return stdout;
  }

  function writeStandalones(folder) {
    VARIANTS.forEach((variant, index) => writeFileSync(join(folder, `${variant.name}.rs`), standalone(variant, index)));
  }

  it('pass clippy with warnings denied, at their stated version and at the newest', () =>
    inScratchFolder(async (folder) => {
      writeStandalones(folder);
      const stated = VARIANTS.map(({ name, minor }) => `#[clippy::msrv = "1.${minor}"] mod ${name};`);
      const newest = VARIANTS.filter(({ isBest }) => isBest).map(({ name }) => `mod ${name};`);
      for (const [edition, modules] of [
        ['2021', stated],
        ['2024', newest],
      ]) {
        writeFileSync(
          join(folder, 'lib.rs'),
          `#![allow(dead_code, unused_macros)] #![forbid(unsafe_code)]\n${modules.join('\n')}`,
        );
        await assertRuns(
          folder,
          'clippy-driver',
          '--edition',
          edition,
          '--crate-type=lib',
          '--emit=metadata',
          '-Dwarnings',
          '-Dclippy::incompatible_msrv',
          'lib.rs',
        );
      }
    }));

  it('would fail clippy if they stated too old a version', () =>
    inScratchFolder(async (folder) => {
      const index = VARIANTS.findIndex(({ name }) => name === 'as_chunks');
      writeFileSync(join(folder, 'lib.rs'), `#[clippy::msrv = "1.87"] pub ${standalone(VARIANTS[index], index)}`);
      const { stderr } = await run(
        'clippy-driver',
        ['--edition=2021', '--crate-type=lib', '--emit=metadata', '-Dwarnings', 'lib.rs'],
        { cwd: folder },
      );
      assert.match(stderr, /incompatible.msrv/);
    }));

  it('are formatted as rustfmt formats them', () =>
    inScratchFolder(async (folder) => {
      writeStandalones(folder);
      await assertRuns(
        folder,
        'rustfmt',
        '--edition=2024',
        '--check',
        '--color=never',
        ...VARIANTS.map(({ name }) => `${name}.rs`),
      );
    }));

  it('pass their behaviour tests, with every choice', () =>
    inScratchFolder(async (folder) => {
      copyFileSync('test/host/idiom-support.rs', join(folder, 'support.rs'));
      VARIANTS.forEach(({ name, kind, test }, index) => {
        const text = expanded(index, true);
        writeFileSync(
          join(folder, `${name}.rs`),
          `use crate::support::*;\n${kind === 'item' ? text : ''}\n#[test]\nfn behaves() {\n${test.replaceAll('SNIPPET', () => text)}\n}\n`,
        );
      });
      writeFileSync(
        join(folder, 'lib.rs'),
        `#![allow(warnings)]\n#[macro_use] mod support;\n${VARIANTS.map(({ name }) => `mod ${name};`).join('\n')}`,
      );
      await assertRuns(folder, 'rustc', '--edition=2024', '--test', '-o', EXECUTABLE, 'lib.rs');
      assert.match(await assertRuns(folder, join(folder, EXECUTABLE)), new RegExp(`ok. ${VARIANTS.length} passed`));
    }));

  it('do not compile where they promise not to', () =>
    inScratchFolder(async (folder) => {
      for (const [index, { name, rejects }] of [...VARIANTS.entries()].filter(([, variant]) => variant.rejects)) {
        writeFileSync(join(folder, 'main.rs'), `${expanded(index, false)}\nfn main() { ${rejects} }`);
        const { stderr } = await run('rustc', ['--edition=2024', '-o', EXECUTABLE, 'main.rs'], { cwd: folder });
        assert.match(stderr, /error\[E0(080|308)\]/, name);
      }
    }));
});
