// Builds everything that ships into dist/, and the snippets into snippets/rust.json.
import { isAscii } from 'node:buffer';
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { bundle, copyAssets, root } from './bundle.mjs';

const isDebug = process.argv.includes('--debug');
// V8 checks a `\p{…}` literal when it loads a script, at about a millisecond each. This defers that to its use.
const common = { minify: !isDebug, sourcemap: isDebug, supported: { 'regexp-unicode-property-escapes': false } };
const browser = { platform: 'browser' };

/** esbuild copies all of `vscode` for each file that imports it. One module that names what is used spares that at start-up. */
const vscodeRequiredOnce = {
  name: 'vscode-required-once',
  setup(bundler) {
    bundler.onResolve({ filter: /^vscode$/ }, ({ path, namespace }) =>
      namespace === 'api' ? { path, external: true } : { path, namespace: 'api' },
    );
    bundler.onLoad({ filter: /./, namespace: 'api' }, () => {
      const files = readdirSync(join(root, 'src'), { recursive: true }).filter((name) => name.endsWith('.ts'));
      const uses = files.flatMap((name) => [
        ...readFileSync(join(root, 'src', name), 'utf8').matchAll(/\bvscode\.(\w+)/g),
      ]);
      return {
        contents: `export const { ${[...new Set(uses.map(([, name]) => name))].join(', ')} } = require('vscode');`,
      };
    });
  },
};

function declarationsOf(path) {
  return ts.transpileDeclaration(readFileSync(join(root, path), 'utf8'), {}).outputText;
}

rmSync(join(root, 'dist'), { recursive: true, force: true });
copyAssets('dist');
execFileSync(process.execPath, ['scripts/tool.mjs', 'scripts/write-snippets.ts'], { cwd: root, stdio: 'inherit' });
await Promise.all([
  bundle({
    ...common,
    entryPoints: ['src/node-entry.ts'],
    outfile: 'dist/node-entry.js',
    plugins: [vscodeRequiredOnce],
  }),
  bundle({
    ...common,
    ...browser,
    entryPoints: ['src/web-entry.ts'],
    outfile: 'dist/extension.js',
    plugins: [vscodeRequiredOnce],
  }),
  // It needs nothing of Node's, so the desktop and the web host share it.
  bundle({ ...common, ...browser, entryPoints: ['src/worker/serve.ts'], outfile: 'dist/worker.js' }),
  bundle({ ...common, entryPoints: ['src/worker/node.ts'], outfile: 'dist/node-worker.js' }),
  bundle({ ...common, ...browser, entryPoints: ['src/worker/web.ts'], outfile: 'dist/web-worker.js', format: 'iife' }),
  bundle({
    entryPoints: ['src/library.ts'],
    outfile: 'dist/core.js',
    define: { IDIOMS: readFileSync(join(root, 'dist/idioms.json'), 'utf8') },
  }),
  bundle({
    ...common,
    entryPoints: { inspector: 'src/inspector/main.ts' },
    outdir: 'dist',
    platform: 'browser',
    format: 'iife',
  }),
]);
if (!isDebug && !isAscii(readFileSync(join(root, 'dist/worker.js'))))
  throw new Error('dist/worker.js must be ASCII. Write the other characters of a regular expression as escapes.');
const entry = declarationsOf('src/library.ts').replace(/^(import|export) type .*\n/gm, '');
writeFileSync(join(root, 'dist/core.d.ts'), declarationsOf('src/core/outcome.ts') + entry);
