import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import manifest from '../../package.json';
import { HOVER_ROWS } from '../../src/core/features/hover/rows';
import { currentPages } from '../harness/doc-tables';

const PAGES = ['README.md', ...readdirSync('docs').map((name) => `docs/${name}`)];
const read = (path) => readFileSync(path, 'utf8').replaceAll('\r\n', '\n');

describe('the manual', () => {
  it('matches the code (if not, run `npm run docs`)', async () => {
    for (const { path, text } of await currentPages()) assert.equal(read(path), text, path);
  });

  it('links only to files and scripts that exist', () => {
    for (const page of PAGES) {
      const prose = read(page).replace(/```rust[^]*?```/g, '');
      for (const [, target] of prose.matchAll(/\]\((?!https:)([\w./-]+\.\w+)/g))
        assert.ok(existsSync(join(dirname(page), target)), `${page}: ${target}`);
      for (const [, script] of prose.matchAll(/npm run ([\w:]+)/g))
        assert.ok(script in manifest.scripts, `${page}: ${script}`);
    }
  });

  it('describes every command and hover row', () => {
    for (const { command } of manifest.contributes.commands)
      assert.ok(read('docs/commands.md').includes(`\`${command}\``), command);
    assert.deepEqual(Object.keys(manifest.contributes.configuration.properties['bitwright.hover.rows'].properties), [
      ...HOVER_ROWS,
    ]);
  });
});
