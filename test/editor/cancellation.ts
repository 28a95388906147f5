// The editor's commands take no token, so these ask providers of their own.
import { assert } from 'chai';
import * as vscode from 'vscode';
import { Documents } from '../../src/editor/documents';
import { HoverProvider } from '../../src/editor/hover-provider';
import { InlayHintProvider } from '../../src/editor/inlay-hint-provider';
import { Runtime } from '../../src/editor/runtime';
import { extension, until } from './helpers';

const COUNT = 20_000;
const numbered = (each) => Array.from({ length: COUNT }, (_, index) => each(index));

describe('a request that is cancelled', () => {
  const content = `const ALL: [u32; ${COUNT}] = [${numbered((index) => `C${index}`).join()}];
    ${numbered((index) => `const C${index}: u32 = ${index} + 1;`).join('\n')}`;

  async function cancelled(ask) {
    const document = await vscode.workspace.openTextDocument({ language: 'rust', content });
    const documents = new Documents(new Runtime(extension().extensionUri));
    const source = new vscode.CancellationTokenSource();
    try {
      const answer = ask(documents, document, source.token);
      await until(() => documents.usage.parsedItems > 0);
      source.cancel();
      const parsed = documents.usage.parsedItems;
      const found = await answer;
      assert.isBelow(parsed, COUNT);
      assert.equal(documents.usage.parsedItems, parsed);
      return found;
    } finally {
      documents.dispose();
    }
  }

  it('gives no hover, and parses no more', async () => {
    const ask = (documents, document, token) =>
      new HoverProvider(documents).provideHover(document, new vscode.Position(0, 7), token);
    assert.isUndefined(await cancelled(ask));
  });

  it('gives no hints, and parses no more', async () => {
    const ask = (documents, document, token) =>
      new InlayHintProvider(documents).provideInlayHints(document, new vscode.Range(1, 0, COUNT, 0), token);
    assert.deepEqual(await cancelled(ask), []);
  });
});
