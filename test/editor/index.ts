// The entry point inside an extension host. It is bundled without Node's API, so it also runs in the web worker host.
import './global';
import 'mocha';
import { readWorkspaceJson, writeWorkspaceFile } from './helpers';

export async function run() {
  const results = [];
  mocha.setup({ ui: 'bdd', timeout: 120_000, reporter: function Silent() {} });
  const { expansions } = await import('./snippets');
  await import('./providers');
  await import('./commands');
  await import('./files');
  await import('./crates');
  await import('./worker');
  expansions.requests = await readWorkspaceJson('input.json');
  await new Promise((resolve) => {
    mocha
      .run(resolve)
      .on('pass', (test) => results.push({ title: test.fullTitle() }))
      .on('fail', (test, error) => results.push({ title: test.fullTitle(), error: error.message }));
  });
  await writeWorkspaceFile(
    'output.json',
    JSON.stringify({ results, expansions: expansions.texts, isWeb: typeof importScripts === 'function' }),
  );
}
