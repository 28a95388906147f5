import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Entry } from '../../src/core/syntax/outline';
import { parse } from '../../src/core/syntax/parser';
import { SourceFile } from '../../src/core/syntax/source-file';
import { loadCore } from '../harness/core';
import { WRAPPER_PRELUDE, wrappersOf } from '../harness/signature-wrappers';
import { readStdSignatures } from '../harness/std-signatures';
import { inScratchFolder, run } from '../harness/toolchain';

import table from '../../src/core/eval/names/std-signatures.json';

const RELEASE = '1.95.';
/** What dropping lifetimes and unstable bounds leads to, and a `transmute` between type parameters. */
const EXPECTED = /^(E0277|E0310|E0311|E0512|E0521|E0658)|^ lifetime may not|^E0599 .* bounds were not satisfied/;

const entries: [string, string][] = Object.entries(table);
const texts = entries.filter(([, text]) => !text.startsWith('='));

interface Diagnostic {
  readonly level: string;
  readonly message: string;
  readonly code: { readonly code: string } | null;
  readonly spans: readonly { readonly line_start: number; readonly is_primary: boolean }[];
}

async function typeErrors(wrappers: readonly string[]): Promise<string[]> {
  const lines = [WRAPPER_PRELUDE, ...wrappers];
  const { stderr } = (await inScratchFolder((folder: string) => {
    writeFileSync(join(folder, 'lib.rs'), lines.join('\n'));
    const options = ['--edition=2024', '--crate-type=lib', '--emit=metadata', '--error-format=json'];
    return run('rustc', [...options, 'lib.rs'], { cwd: folder });
  })) as { stderr: string };
  return stderr
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line) as Diagnostic)
    .flatMap(({ level, message, code, spans }) => {
      const span = spans.find((each) => each.is_primary);
      const error = `${code?.code ?? ''} ${message}`;
      if (level !== 'error' || !span || EXPECTED.test(error)) return [];
      return `${error}: ${lines[span.line_start - 1] ?? ''}`;
    });
}

describe("the table of std's signatures", () => {
  before(loadCore);

  it('matches the installed docs (if not, run `npm run tables`)', async () => {
    const { stdout } = (await run('rustc', ['--version'])) as { stdout: string };
    const installed = await readStdSignatures();
    // Later releases add impls and reword bounds without marking them, but drop no item.
    if (stdout.startsWith(`rustc ${RELEASE}`)) assert.deepEqual(table, installed);
    else
      assert.deepEqual(
        texts.filter(([key]) => !(key in installed)),
        [],
      );
  });

  it('leads from each other path to a declaration', () => {
    const keys = new Set(texts.map(([key]) => `=${key}`));
    assert.deepEqual(
      entries.filter(([, text]) => text.startsWith('=') && !keys.has(text)),
      [],
    );
  });

  it('parses with no opaque item', () => {
    const unread = texts.flatMap(([key, text]) => {
      const file = new SourceFile(text);
      const isUnread = (entry: Entry): boolean => {
        const { root } = file.item(entry, () => undefined);
        return root.kind === 'opaque' || (root.kind === 'fnItem' && root.unread !== undefined);
      };
      const all = file.entries.flatMap((entry) => [entry, ...file.members(entry)]);
      const found = all.filter(isUnread).map((entry) => `${key}: ${file.slice(entry).slice(0, 200)}`);
      return parse(text, 0).hasError ? [`${key} has a syntax error`, ...found] : found;
    });
    assert.deepEqual(unread, []);
  });

  it('agrees with rustc on every function and inherent method', async () => {
    const isForHost = ([key]) => process.arch === 'x64' || !key.startsWith('arch::');
    const wrappers = texts.filter(isForHost).flatMap(([key, text]) => wrappersOf(key, text));
    assert.ok(
      wrappers.length >= (process.arch === 'x64' ? 3593 : 2000),
      `Only ${wrappers.length} signatures were found.`,
    );
    // Wrong signatures show that the expected errors do not stop rustc before it checks types.
    const wrong = ['pub fn id()->u64;', 'pub fn id(_:u8)->u32;'].flatMap((text) => wrappersOf('process::id', text));
    const errors = await typeErrors([...wrappers, ...wrong]);
    assert.deepEqual(
      errors.filter((error) => !error.includes('process::id::')),
      [],
    );
    assert.deepEqual(
      errors.map((error) => error.slice(0, 5)),
      ['E0308', 'E0061'],
    );
  });
});
