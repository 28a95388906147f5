import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { inScratchFolder } from '../harness/toolchain';

const readme = (...flags) =>
  execFileSync(process.execPath, ['scripts/readme.mjs', ...flags], { encoding: 'utf8', stdio: 'pipe' });
const targets = (text) => [...text.matchAll(/\]\(([^)]*)\)/g)].map(([, target]) => target);

describe("the README on the extension's page", () => {
  it('has its pictures and links from the repository, without credentials', () => {
    const all = targets(readme('--repository', 'https://me:secret@gitlab.example/team/bitwright.git'));
    assert.ok(all.includes('https://gitlab.example/team/bitwright/-/raw/HEAD/media/hover.png'));
    assert.ok(all.includes('https://gitlab.example/team/bitwright/-/blob/HEAD/docs/idioms.md'));
    assert.ok(all.every((target) => target.startsWith('https://gitlab.example/')));
  });

  it('has none where the addresses of files are not known', () => {
    const text = readme('--repository', 'https://code.example/bitwright');
    assert.deepEqual(targets(text), []);
    assert.match(text, /Idioms \(`docs\/idioms.md`\)/);
  });

  it('takes only a web address', () =>
    assert.throws(() => readme('--repository', 'me@host:repo'), /must be a web address/));
});

it('the library runs with just its two WebAssembly files beside it', () =>
  inScratchFolder((folder) => {
    for (const name of ['core.js', 'web-tree-sitter.wasm', 'tree-sitter-rust.wasm'])
      copyFileSync(join('dist', name), join(folder, name));
    const script =
      "require('./core.js').load().then((core) => console.log(core.evaluate('std::time::Duration::from_secs(2).as_millis()').text))";
    assert.equal(execFileSync(process.execPath, ['-e', script], { cwd: folder, encoding: 'utf8' }).trim(), '2000');
  }));
